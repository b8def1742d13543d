//! The symbol table, its files, and printing.

use egui::{Event, Key};

use super::user::User;
use crate::testing::at;

const MOTOR: &str =
    "symbol I01 Start; symbol I02 Halt; watch I01; ladder; I01 i02 --- (Q01); Q01 +; I01 --- --- (Q02)";

fn at_table() -> User {
    let mut user = User::editing(MOTOR);
    user.click("Symbols");
    user
}

#[test]
fn the_table_sorts_filters_and_notes_a_long_name() {
    let mut user = at_table();
    user.click("Sort by name");
    assert!(user.centre("Name of I02").y < user.centre("Name of I01").y);
    user.fill("Name of I01", "Start the whole line");
    user.expect("Longer than the 12 characters");
    user.fill("Filter", "hal");
    assert!(user.sees("Name of I02") && !user.sees("Name of I01"));
}

#[test]
fn moving_an_address_is_one_undo_step() {
    let mut user = at_table();
    let before = user.project().clone();
    user.fill("Address I01", "i7");
    assert_eq!(user.lines(), "I07 i02 --- (Q01); Q01 +; I07 --- --- (Q02)");
    assert_eq!(
        (user.project().as_relay().symbols.name(at("I07")), &user.project().as_relay().watch[..]),
        ("Start", &[at("I07")][..])
    );
    user.ctrl(Key::Z);
    assert_eq!(user.project(), &before);
}

#[test]
fn rows_are_pasted_whole_or_not_at_all() {
    let mut user = at_table();
    user.send([Event::Paste("q1\tMotor\nQ99\tLamp\n".to_owned())]);
    user.wait_for("line 2");
    assert_eq!(user.project().as_relay().symbols.name(at("Q01")), "");
    user.send([Event::Paste("q1\tMotor\nQ02\tLamp\n".to_owned())]);
    assert_eq!(
        ["Q01", "Q02"].map(|name| user.project().as_relay().symbols.name(at(name))),
        ["Motor", "Lamp"]
    );
}

#[test]
fn the_usage_map_leads_to_each_reader() {
    let mut user = at_table();
    user.click("Usage map");
    ["Q01: written and read", "Q02: written", "I03: free"].into_iter().for_each(|text| user.expect(text));
    user.click("I01: read");
    user.click("Read at line 003");
    user.expect("LINE 003, CELL 1");
}

#[test]
fn symbols_go_out_to_a_file_and_come_in_after_a_preview() {
    let mut user = at_table();
    let path = user.path("names é.csv");
    user.click("Export symbols");
    user.give_path(&path);
    user.wait_for("rote 2 symbols");
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("Halt", "Stop")).unwrap();
    user.click("Import symbols");
    user.give_path(&path);
    user.expect("2 rows, which change 1 symbol.");
    user.click("Import");
    assert_eq!(user.project().as_relay().symbols.name(at("I02")), "Stop");
}

#[test]
fn the_print_dialog_writes_a_pdf() {
    let mut user = User::editing(MOTOR);
    let path = user.path("Схема.pdf");
    user.ctrl(Key::P);
    user.click("Keypad entry");
    user.click("Choose a file");
    user.give_path(&path);
    user.wait_for("pages to");
    assert!(std::fs::read(path).unwrap().starts_with(b"%PDF"));
}
