//! The inspector, the problem list and the other tabs.

use egui::{Event, Key};

use super::user::User;
use crate::relay::Kind;
use crate::testing::at;

#[test]
fn changing_a_blocks_mode_leaves_its_wires_and_contacts_where_they_were() {
    let mut user = User::editing("T01 mode=2 base=1s preset=5 reset=i02; ladder; I01 --- --- (T01); I03 +");
    user.keys("⇥");
    for mode in ["0  Plain relay", "3  Off-delay"] {
        user.click("Mode of the block");
        user.click(mode);
    }
    assert_eq!(
        user.project().as_relay().program.blocks[&at("T01")].to_string(),
        "mode=3 base=1s preset=5 reset=i02"
    );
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
    assert_eq!(
        user.project().as_relay().program.blocks[&at("T01")].to_string(),
        "mode=2 base=0.1s preset=25 reset=i02"
    );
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
    assert_eq!(
        (&*user.project().checks().rules[0], &*user.project().checks().tests[0].steps[0]),
        ("Go & I02", "pulse Go")
    );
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
    assert_eq!(["I01", "I02"].map(|name| user.project().as_relay().symbols.name(at(name))), ["Start", ""]);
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
    let program = &user.project().as_relay().program;
    assert_eq!((program.ladder().columns(), program.settings.c_keep, program.analog[1].gain), (5, true, 25));
    user.ctrl(Key::Z);
    assert_eq!(user.project().as_relay().program.analog[1].gain, 10);
}

#[test]
fn the_symbol_table_names_inputs_before_they_are_used() {
    let mut user = User::editing("");
    user.click("Symbols");
    user.fill("Name of I03", "Guard");
    user.click("Program");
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
    user.expect("Step 3, \"expect Q01 off\", failed at 00:00:00.01: expected Q01 to be off, but it is on");
    user.fill("Rule 1", "Q01 & !I01");
    assert_eq!(user.project().checks().rules, ["Q01 & !I01"]);
    user.expect("test 1: not run");
}

#[test]
fn a_refused_entry_is_announced_even_when_its_field_is_left() {
    let mut user = User::editing("T01 mode=1 base=1s preset=5; ladder; I01 --- --- (T01)");
    user.keys("⇥30 secs");
    user.click("line 001, cell 1");
    user.wait_for("Time of T01 was not changed");
}

#[test]
fn steps_are_in_the_project_while_they_are_still_being_typed() {
    let mut user = User::editing("ladder; test t");
    user.click("Tests");
    user.click("Steps of the test");
    user.keys("scan⏎");
    user.frames(50);
    user.keys("stop");
    user.frames(50);
    assert_eq!(*user.project().checks().tests[0].steps, ["scan", "stop"]);
}

#[test]
fn every_block_and_mode_has_a_form_and_starts_without_errors() {
    for kind in Kind::ALL.iter().filter(|kind| kind.has_coil() && !kind.can_latch()) {
        let mut user = User::editing("model SMT-CD-T20-V4; ladder; I03");
        user.keys(&format!("({}01⏎", kind.prefix()));
        if *kind == Kind::S {
            user.fill("First bit of S01", "q3");
        }
        let address = kind.addresses().next().unwrap();
        let modes = user.project().as_relay().program.blocks[&address].spec().modes;
        for mode in modes {
            if modes.len() > 1 {
                user.click("Mode of the block");
                user.click(&format!("{}  {}", mode.number, mode.name));
            }
            let block = &user.project().as_relay().program.blocks[&address];
            assert_eq!(block.mode(), mode.number);
            block
                .params()
                .filter(|param| !param.usual.is_empty())
                .for_each(|param| user.expect(&format!("{} of {address}", param.label)));
            assert!(!user.sees("error: "), "{address} in mode {}", mode.number);
        }
    }
}

#[test]
fn a_comparators_reference_is_in_the_units_of_what_it_watches() {
    let mut user = User::editing("expansion 4pt=1; G01 mode=5 x=A01 ref=0; ladder; I01 --- --- (G01)");
    user.keys("⇥");
    user.fill("Reference of G01", "2.5");
    assert_eq!(user.project().as_relay().program.blocks[&at("G01")].to_string(), "mode=5 x=A01 ref=250");
    user.fill("X of G01", "at1");
    user.fill("Reference of G01", "21.5 C");
    assert_eq!(user.project().as_relay().program.blocks[&at("G01")].to_string(), "mode=5 x=AT01 ref=215");
}

#[test]
fn a_pid_controller_starts_from_the_tuning_table() {
    let mut user = User::editing("PI01 sv=1 pv=A01; ladder; I01 --- --- (PI01)");
    user.keys("⇥");
    user.click("Starting point for tuning");
    user.click("Pressure, slow");
    assert_eq!(
        user.project().as_relay().program.blocks[&at("PI01")].to_string(),
        "sv=1 pv=A01 ts=100 kp=1500 ti=5 td=400"
    );
}

#[test]
fn another_model_lists_what_no_longer_fits_and_deletes_nothing() {
    let mut user = User::editing("ladder; I0C --- --- (Q08)");
    user.click("Settings");
    user.click("Model of the relay");
    user.click("SMT-ED-R12-V4");
    user.expect("the SMT-ED-R12-V4 has no Q08");
    user.expect("2 things no longer fit");
    assert_eq!(user.lines(), "I0C --- --- (Q08)");
}

#[test]
fn analog_outputs_registers_and_summer_time_are_set_in_the_settings() {
    let mut user = User::editing("expansion 2ao=1");
    user.click("Settings");
    user.click("Europe");
    user.click("Signal of AQ02");
    user.click("0-20 mA, held in STOP");
    user.fill("Preset of AQ02", "a1");
    user.fill("Add a register", "dr10");
    user.fill("Preset of DR10", "40000");
    let expected = "expansion 2ao=1; daylight europe; AQ02 preset=A01; DR10 preset=40000; DRD1 preset=3";
    assert_eq!(user.project(), &crate::testing::project(expected));
}

#[test]
fn an_input_is_made_a_limit_switch() {
    let mut user = User::editing("ladder; I01 --- --- (Q01)");
    user.click("Device on the input");
    user.click("Limit switch");
    user.fill("Travel of I01", "12 s");
    assert_eq!(
        user.project().as_relay().switch(at("I01")).to_string(),
        "normally-open towards=Q01 away=Q02 travel=12s"
    );
}
