//! Moving an address.

use crate::testing::{at, project};

/// `@` stands for the address, and `!` for its closed contact.
fn with(listing: &str, address: &str) -> crate::project::Project {
    project(&listing.replace('@', address).replace('!', &address.to_lowercase()))
}

#[track_caller]
fn moves(listing: &str, from: &str, to: &str) {
    let mut project = with(listing, from);
    project.as_relay_mut().move_address(at(from), at(to)).unwrap();
    assert_eq!(project, with(listing, to));
}

#[test]
fn a_move_reaches_the_ladder_parameters_screens_tests_rules_and_the_watch_list() {
    moves(
        "symbol @ Start; switch @ momentary; watch @; never @ & Q02; T01 mode=2 base=1s preset=5 reset=!; H01 mode=1 line1=\"Go {@}\";
         ladder; @ --- --- (Q01); ! --- --- (T01); test t; pulse @; pulse Start; expect lcd 1 Go",
        "I01",
        "I05",
    );
    moves(
        "@ mode=1 base=1s preset=5; C01 mode=1 preset=@; H01 mode=1 line1=\"{@.preset.unit}\";
         ladder; I01 --- --- (@); @ --- --- (C01); test t; expect @ 0",
        "T01",
        "T1F",
    );
}

#[test]
fn a_move_reaches_a_diagram() {
    let listing = "T01 mode=2 base=1s preset=5 reset=@; fbd; B001 = AND(I01, @); B002 = T01(B001); @ = B002";
    let mut project = with(listing, "M01");
    project.as_relay_mut().move_address(at("M01"), at("Q03")).unwrap();
    assert_eq!(crate::testing::logic(&project), crate::testing::logic(&with(listing, "Q03")));
    assert_eq!(project.as_relay().program.blocks, with(listing, "Q03").as_relay().program.blocks);
}

#[test]
fn a_move_that_would_change_the_logic_is_refused_and_changes_nothing() {
    let listing =
        "symbol I03 Spare; T01 mode=1 base=1s preset=5; ladder; I01 I02 --- (Q01); Q01 --- --- (T01)";
    for (from, to, why) in [
        ("I01", "I02", "is in use"),
        ("I01", "I03", "is in use"),
        ("Q01", "I04", "cannot stand in"),
        ("T01", "C01", "cannot stand in"),
        ("I01", "X01", "X01"),
    ] {
        let mut moved = project(listing);
        assert!(moved.as_relay_mut().move_address(at(from), at(to)).unwrap_err().contains(why));
        assert_eq!(moved, project(listing));
    }
}

#[test]
fn a_loose_flag_that_stands_in_the_way_is_named() {
    let why = project("fbd; in1 = Q01; B001 = NOT(I02); M01 = B001")
        .as_relay_mut()
        .move_address(at("I02"), at("Q01"))
        .unwrap_err();
    assert!(why.contains("in use by input flag 1"), "{why}");
}
