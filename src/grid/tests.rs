use proptest::prelude::*;

use super::{Area, Element, Flaw, Pos};
use crate::relay::{Coil, CoilAction, Contact, Ladder};
use crate::testing::naive::NaiveRelay;
use crate::testing::{at, ladder, lines, project, random, seeded};

const SEAL_IN: &str = "I01 i02 --- (Q01); Q01 +";

fn after(before: &str, edit: impl FnOnce(&mut Ladder)) -> String {
    let mut ladder = ladder(before);
    edit(&mut ladder);
    lines(&ladder)
}

fn cell(line: usize, column: usize) -> Area {
    Area::between(Pos::new(line, column), Pos::new(line, column))
}

fn flaws(text: &str) -> Vec<Flaw> {
    let ladder = ladder(text);
    ladder.networks().flat_map(|network| ladder.flaws(network)).collect()
}

#[test]
fn a_new_coil_wires_itself_to_the_last_contact_but_never_to_the_rail() {
    let coil = Coil { action: CoilAction::Output, address: at("Q01") };
    assert_eq!(after("I01", |ladder| ladder.set_coil(0, coil)), "I01 --- --- (Q01)");
    assert_eq!(after("", |ladder| ladder.set_coil(0, coil)), "... ... ... (Q01)");
    let contact = Element::Contact(Contact::Open(at("I01")));
    assert_eq!(
        after("... ... ... (Q01)", |ladder| ladder.set_element(Pos::new(0, 0), contact)),
        "I01 --- --- (Q01)"
    );
}

#[test]
fn deleting_a_branch_takes_its_links_along() {
    assert_eq!(after(SEAL_IN, |ladder| ladder.clear(&cell(1, 0))), "I01 i02 --- (Q01)");
    assert_eq!(after(SEAL_IN, |ladder| ladder.delete_lines(1..2)), "I01 i02 --- (Q01)");
    assert_eq!(
        after("I01 I02 I03 (Q01); ... + I04 +", |ladder| ladder.clear(&cell(1, 1))),
        "I01 I02 I03 (Q01)"
    );
    assert_eq!(
        after("I01 --- --- (Q01); ... +; I02 +", |ladder| ladder.clear(&cell(2, 0))),
        "I01 --- --- (Q01)"
    );
}

#[test]
fn deleting_the_middle_branch_keeps_the_outer_ones_joined() {
    let three = "I01 --- --- (Q01); I02 +; I03 +";
    assert_eq!(after(three, |ladder| ladder.delete_lines(1..2)), "I01 --- --- (Q01); I03 +");
    assert_eq!(after(three, |ladder| ladder.clear(&cell(1, 0))), "I01 --- --- (Q01); ... +; I03 +");
}

#[test]
fn deleting_the_head_of_a_network_does_not_join_its_branch_to_a_stranger() {
    let two = "I05 --- --- (Q02); I01 --- --- (Q01); Q01 +";
    assert_eq!(after(two, |ladder| ladder.delete_lines(1..2)), "I05 --- --- (Q02); Q01");
}

#[test]
fn lines_move_as_whole_networks() {
    let moved = after("I05 --- --- (Q02); I01 i02 --- (Q01); Q01 +", |ladder| {
        assert_eq!(ladder.move_networks(2..3, true), -1)
    });
    assert_eq!(moved, "I01 i02 --- (Q01); Q01 +; I05 --- --- (Q02)");
}

#[test]
fn pasted_lines_never_split_a_network() {
    let piece = ladder("I05 --- --- (Q02)").copy(&Area { lines: 0..1, columns: 0..4 });
    let pasted =
        after(SEAL_IN, |ladder| assert_eq!(ladder.paste(Pos::new(1, 0), &piece).unwrap().lines, 0..1));
    assert_eq!(pasted, "I05 --- --- (Q02); I01 i02 --- (Q01); Q01 +");
}

#[test]
fn narrowing_names_the_networks_that_do_not_fit() {
    let wide = project("contacts 5; ladder; I01 --- I02 --- I03 (Q01); I01 I02 I03 I04 --- (Q02)")
        .as_relay()
        .program
        .ladder()
        .clone();
    assert_eq!(wide.with_columns(3), Err(vec![1]));
    let mut fitting = wide;
    fitting.delete_lines(1..2);
    assert_eq!(lines(&fitting.with_columns(3).unwrap()), "I01 I02 I03 (Q01)");
}

#[test]
fn each_break_in_the_wiring_is_found_beside_it() {
    assert_eq!(flaws(SEAL_IN), []);
    assert_eq!(flaws("I01 ... --- (Q01)"), [Flaw::DeadEnd(Pos::new(0, 0)), Flaw::Unfed(Pos::new(0, 2))]);
    assert_eq!(flaws("I01 --- --- (Q01); ... +"), [Flaw::StrayLink(Pos::new(1, 0))]);
}

#[test]
fn a_path_that_real_wiring_would_conduct_backwards_is_found() {
    // I04 could feed Q01 leftwards through I03.
    assert_eq!(flaws("I01 I02 --- (Q01); ... + I03 --- (Q02); I04 --- +"), [Flaw::Backwards(Pos::new(1, 1))]);
    assert_eq!(flaws("I01 I02 --- (Q01); ... + I03 +"), []);
}

/// What the relays do as the inputs run through every combination.
fn behaviour(ladder: &Ladder) -> Vec<Vec<String>> {
    let mut relay = NaiveRelay::default();
    let scan = |inputs: u8| {
        (0..).zip(random::INPUTS).for_each(|(bit, name)| relay.set(at(name), inputs >> bit & 1 == 1));
        relay.scan(ladder);
        relay.on.iter().map(ToString::to_string).collect()
    };
    (0..32).map(scan).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn inserting_a_line_or_changing_the_width_keeps_the_logic(ladder in random::ladder(&random::INPUTS), line in 1..8_usize) {
        let expected = behaviour(&ladder);
        let mut longer = ladder.clone();
        longer.insert_line(line);
        prop_assert_eq!(&behaviour(&longer), &expected);
        if let Ok(other) = ladder.with_columns(8 - ladder.columns()) {
            prop_assert_eq!(&behaviour(&other), &expected, "{} became {}", lines(&ladder), lines(&other));
        }
    }
}
