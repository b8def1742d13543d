use egui::{Event, Key, Modifiers};

use super::SEAL_IN;
use super::user::User;
use crate::testing::at;
use crate::ui::app::pacing::KeyPacer;

#[track_caller]
fn typing(before: &str, keys: &str, after: &str) -> User {
    let mut user = User::editing(before);
    user.keys(keys);
    assert_eq!(user.lines(), after);
    user
}

#[test]
fn a_seal_in_takes_under_25_keys_and_its_branch_deletes_cleanly() {
    let keys = "Start⏎/Stop(Motor⏎mo|";
    assert!(keys.chars().count() < 25);
    let mut user = typing("", keys, SEAL_IN);
    assert_eq!(
        ["I01", "I02", "Q01"].map(|name| user.project().as_relay().symbols.name(at(name))),
        ["Start", "Stop", "Motor"]
    );
    user.keys("⌫");
    assert_eq!(user.lines(), "I01 i02 --- (Q01)");
    user.expect("Problems (0)");
}

#[test]
fn choosing_the_second_completion_binds_it_and_creates_no_symbol() {
    let user = typing("symbol I03 Pump1; symbol I04 Pump2", "pu↓⏎", "I04");
    assert_eq!(user.project().as_relay().symbols.iter().count(), 2);
}

#[test]
fn case_and_leading_zeros_do_not_matter() {
    typing("symbol M05 Ready", "i1⏎I0C⏎READY⏎q08⏎", "I01 I0C M05 (Q08)");
}

#[test]
fn edges_wires_and_every_kind_of_coil_can_be_typed() {
    typing("", "i1⏎d⏎(s q1⏎-/d⏎(r q1⏎i2(p m1⏎", "I01 D --- (S Q01); --- d --- (R Q01); I02 --- --- (P M01)");
}

#[test]
fn a_slash_turns_over_what_is_there() {
    typing("ladder; I01 --- --- (Q01)", "/⇥//", "i01 --- --- (R Q01)");
}

#[test]
fn an_address_that_cannot_be_used_is_explained_and_not_drawn() {
    typing("", "i13⏎", "").expect("There is no I13. Use I01 to I0C");
    typing("", "x1⏎", "").expect("expansion module 1, which is not fitted");
    typing("", "(i1⏎", "").expect("I01, input, has no coil");
    assert!(!typing("", "i1⎋", "").sees("Typed"));
}

#[test]
fn the_vendor_keys_draw_wires_and_links() {
    let mut user = User::editing("");
    user.ctrl(Key::K);
    user.keys("A and L⏎⏎i1⏎A↓←l");
    assert_eq!(user.lines(), "I01 ---; ... +");
}

#[test]
fn undo_brings_back_the_drawing_the_names_and_the_cursor() {
    let mut user = typing("", "i1⏎Stop⏎↓↓", "I01 I02");
    user.ctrl(Key::Z);
    assert_eq!((user.lines().as_str(), user.project().as_relay().symbols.iter().count()), ("I01", 0));
    user.expect("LINE 001, CELL 2");
    user.ctrl(Key::Y);
    assert_eq!(
        (user.lines().as_str(), user.project().as_relay().symbols.name(at("I02"))),
        ("I01 I02", "Stop")
    );
}

#[test]
fn lines_are_inserted_moved_and_deleted() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}; I03 --- --- (Q02)"));
    user.press(Modifiers::ALT, Key::ArrowDown);
    assert_eq!(user.lines(), format!("I03 --- --- (Q02); {SEAL_IN}"));
    user.key(Key::Insert);
    assert_eq!(user.lines(), format!("I03 --- --- (Q02); ...; {SEAL_IN}"));
    user.press(Modifiers::SHIFT, Key::ArrowUp);
    user.ctrl(Key::Delete);
    assert_eq!(user.lines(), SEAL_IN);
}

#[test]
fn the_clipboard_holds_listing_text() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.ctrl(Key::A);
    user.send([Event::Cut]);
    assert_eq!(
        (user.lines().as_str(), user.clipboard.as_str()),
        ("", "ladder\nI01     i02     ---     (Q01)\nQ01 +\n")
    );
    user.send([Event::Paste(user.clipboard.clone())]);
    user.send([Event::Paste("Dear colleague".to_owned())]);
    assert_eq!(user.lines(), SEAL_IN);
    user.wait_for("Nothing was pasted");
}

#[test]
fn find_goes_to_each_match_and_only_lines_in_view_exist() {
    let mut user = User::editing(&format!(
        "symbol I07 Guard; ladder; {} comment guard closed; ...; i07 --- --- (Q01)",
        "I01 --- --- (M01);".repeat(500)
    ));
    assert!(!user.sees("line 030, cell 1"));
    user.ctrl(Key::F);
    user.keys("guard");
    user.expect("1 of 2");
    user.keys("⏎");
    user.frames(3);
    user.expect("line 502, cell 1: normally closed contact Guard (I07)");
    assert!(!user.sees("line 001, cell 1:"));
}

#[test]
fn keys_that_arrive_together_are_handed_over_one_a_frame() {
    let key = |key, pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    let (mut pacer, held) = (KeyPacer::default(), key(Key::ArrowDown, true));
    let mut events = vec![key(Key::F2, true), key(Key::F2, false), held.clone(), held.clone(), held.clone()];
    assert!(pacer.pace(&mut events));
    assert_eq!(std::mem::take(&mut events), [key(Key::F2, true), key(Key::F2, false)]);
    assert!(!pacer.pace(&mut events));
    assert_eq!(events, [held]);
}

#[test]
fn after_a_block_a_number_is_its_preset_and_anything_else_begins_the_next_rung() {
    let user =
        typing("", "i1(t1⏎2.5 sec⏎t1(c1⏎c1(Pump⏎", "I01 --- --- (T01); T01 --- --- (C01); C01 --- --- (Q01)");
    assert_eq!(
        user.project().as_relay().program.blocks[&at("T01")].to_string(),
        "mode=1 base=0.1s preset=25"
    );
    typing("", "10⏎", "");
}

#[test]
fn slashes_and_brackets_inside_a_name_are_part_of_it() {
    let user = typing("", "Up/Down⏎S1⏎i5/(Lamp (red)⏎", "I01 I02 i05 (Q01)");
    assert_eq!(
        ["I01", "I02", "Q01"].map(|name| user.project().as_relay().symbols.name(at(name))),
        ["Up/Down", "S1", "Lamp (red)"]
    );
}

#[test]
fn the_flip_flop_coil_of_a_timer_is_mode_7_with_its_partner() {
    let user = typing("", "i1(p t1⏎", "I01 --- --- (P T01)");
    user.expect("Time of T02");
    user.expect("Problems (0)");
}

#[test]
fn f1_explains_the_element_under_the_cursor() {
    let elements = [
        ("ladder; i01 --- --- (Q01)", "", "ormally closed"),
        (
            "T01 mode=3 base=1s preset=2; ladder; I01 --- --- (T01)",
            "⇥",
            "On with the coil, and for the time after",
        ),
        ("model SMSD-1.5Modbus; il; LD X0; DECO D0 M0 K3; END", "↓", "Turns on the one bit"),
    ];
    for (listing, keys, words) in elements {
        let mut user = User::editing(listing);
        user.keys(keys);
        user.key(Key::F1);
        assert!(user.window.state().dialog.is_some());
        user.expect(words);
    }
}
