//! The inspector, the problem list and the other tabs.

use egui::{Event, Key};

use super::user::User;
use crate::testing::at;

#[test]
fn changing_a_blocks_mode_leaves_its_wires_and_contacts_where_they_were() {
    let mut user = User::editing("T01 mode=2 base=1s preset=5 reset=i02; ladder; I01 --- --- (T01); I03 +");
    user.keys("⇥");
    for mode in ["0  Plain relay", "3  Off-delay"] {
        user.click("Mode of the block");
        user.click(mode);
    }
    assert_eq!(user.project().program.blocks[&at("T01")].to_string(), "mode=3 base=1s preset=5 reset=i02");
    assert_eq!(user.lines(), "I01 --- --- (T01); I03 +");
}

#[test]
fn parameters_take_real_units_and_names_and_refuse_nonsense() {
    let mut user = User::editing("symbol I02 Stop; T01 mode=2 base=1s preset=5; ladder; I01 --- --- (T01)");
    user.keys("⇥");
    user.fill("Time of T01", "2.5 s");
    user.fill("Reset of T01", "/stop");
    user.fill("Time of T01", "5 days");
    user.expect("Not changed: write a time such as");
    assert_eq!(user.project().program.blocks[&at("T01")].to_string(), "mode=2 base=0.1s preset=25 reset=i02");
}

#[test]
fn a_rename_reaches_every_view_and_one_undo_restores_all() {
    let mut user = User::editing(
        "symbol I01 Start; watch I01; never Start & I02; ladder; I01 --- --- (Q01); test t; pulse Start",
    );
    let before = user.project().clone();
    user.click("Watch");
    user.key(Key::F2);
    user.keys("Go⏎");
    user.expect("normally open contact Go (I01)");
    assert_eq!((&*user.project().rules[0], &*user.project().tests[0].steps[0]), ("Go & I02", "pulse Go"));
    assert!(!user.sees("Start"));
    user.ctrl(Key::Z);
    assert_eq!(user.project(), &before);
}

#[test]
fn text_left_in_a_field_goes_to_the_cell_that_it_was_typed_for() {
    let mut user = User::editing("ladder; I01 I02 --- (Q01)");
    user.key(Key::F2);
    user.keys("Start");
    user.click("line 001, cell 2");
    assert_eq!(["I01", "I02"].map(|name| user.project().symbols.name(at(name))), ["Start", ""]);
}

#[test]
fn problems_appear_while_typing_and_a_click_goes_there() {
    let mut user = User::editing("");
    user.keys("↓↓i1⏎↑↑");
    user.click("error: line 003, cell 1: this leads to no coil");
    user.expect("LINE 003, CELL 1");
    user.keys("(q1⏎");
    user.expect("Problems (0)");
}

#[test]
fn settings_are_edits_and_a_narrower_grid_deletes_nothing() {
    let mut user = User::editing("contacts 5; ladder; I01 I02 I03 I04 --- (Q01)");
    user.click("Settings");
    user.click("3 contacts");
    user.expect("The rungs at line 001 need more than 3 cells");
    user.click("C keep");
    user.fill("The gain of A02", "25");
    let program = &user.project().program;
    assert_eq!((program.ladder.columns(), program.settings.c_keep, program.analog[1].gain), (5, true, 25));
    user.ctrl(Key::Z);
    assert_eq!(user.project().program.analog[1].gain, 10);
}

#[test]
fn the_symbol_table_names_inputs_before_they_are_used() {
    let mut user = User::editing("");
    user.click("Symbols");
    user.fill("Name of I03", "Guard");
    user.click("Ladder");
    user.keys("gu⏎");
    assert_eq!(user.lines(), "I03");
}

#[test]
fn a_test_is_written_and_run_and_its_result_ends_with_the_next_edit() {
    let mut user = User::editing("ladder; I01 --- --- (Q01)");
    user.click("Tests");
    user.click("Add a test");
    user.click("Steps of the test");
    user.send([Event::Paste("set I01 on\n\nscan # once\nexpect Q01 off\n".to_owned())]);
    user.click("Run all tests");
    user.wait_for("0 passed, 1 failed");
    user.expect("Step 3, `expect Q01 off`, failed at 00:00:00.01: expected Q01 to be off, but it is on");
    user.fill("Rule 1", "Q01 & !I01");
    assert_eq!(user.project().rules, ["Q01 & !I01"]);
    user.expect("test 1: not run");
}
