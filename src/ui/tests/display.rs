//! The screen designer, and the display and keys of the relay's front.

use egui::{Key, Vec2};

use super::user::User;
use crate::relay::blocks::Block;
use crate::testing::at;

fn lines(user: &User) -> [String; 4] {
    user.project().as_relay().program.blocks.get(&at("H01")).and_then(Block::screen).unwrap().lines.clone()
}

#[test]
fn a_screen_is_typed_and_its_field_is_inserted_dragged_and_undone() {
    let mut user =
        User::editing("symbol T01 Delay; T01 mode=1 base=0.1s preset=50; ladder; I01 --- --- (T01)");
    user.click("Screens");
    user.click("New screen");
    user.keys("Wait⏎t= ");
    user.fill("Field to insert", "Delay.preset");
    user.click("With its unit");
    user.expect("Design: Wait | t= 005.0Sec");
    let field = user.find("Field T01.preset.unit").rect();
    user.drag_between(field.center(), field.center() + Vec2::new(0.0, 2.0 * (field.height() + 2.0)));
    assert_eq!(lines(&user), ["Wait", "t=", "", "   {T01.preset.unit}"]);
    user.ctrl(Key::Z);
    assert_eq!(lines(&user)[1], "t= {T01.preset.unit}");
}

#[test]
fn a_letter_that_the_display_lacks_is_a_finding() {
    let mut user = User::editing("H01 mode=1; ladder");
    user.click("Screens");
    user.keys("Да");
    user.expect("the display lacks `Да`");
    user.click("Cyrillic");
    user.expect("Design: Да");
    user.expect("Problems (0)");
}

#[test]
fn the_fronts_keys_change_a_preset_in_the_simulator_as_an_edit_that_can_be_undone() {
    let listing = "C01 mode=1 preset=5; H01 mode=2 line1=\"{C01.preset}\"; ladder; --- --- --- (H01); I01 --- --- (C01)";
    let mut user = User::editing(listing);
    user.key(Key::F5);
    user.wait_for("Display: 000005");
    ["Key SEL", "Key SEL", "Key UP", "Key OK", "Key OK"].into_iter().for_each(|key| user.click(key));
    user.wait_for("Display: 000006");
    assert_eq!(user.project().as_relay().program.blocks[&at("C01")].to_string(), "mode=1 preset=6");
    user.ctrl(Key::Z);
    assert_eq!(user.project(), &crate::testing::project(listing));
}

#[test]
fn a_text_message_appears_in_the_event_list() {
    let mut user = User::editing("H01 mode=2 phone=\"+4412\" line2=\"Flood\"; ladder; --- --- --- (H01)");
    user.key(Key::F5);
    user.wait_for("Messages");
    user.click("Messages");
    user.expect("+4412");
}

#[test]
fn a_ladder_that_is_keyed_in_is_an_edit_and_the_simulation_outlives_its_unfinished_state() {
    let mut user = User::editing("ladder");
    ["Simulate", "Time of one scan", "50 ms scan", "Stop"].into_iter().for_each(|label| user.click(label));
    assert_eq!(user.window.state_mut().live.simulator().unwrap().timeline().period().as_millis(), 50);
    for key in "ESC OK SEL OK SEL SEL SEL OK SEL SEL SEL OK SEL OK".split(' ') {
        user.click(&format!("Key {key}"));
    }
    user.click("Key DEL");
    assert_eq!(user.project().as_relay().program.ladder().coil(0), None);
    user.ctrl(egui::Key::Z);
    assert_eq!(crate::testing::lines(user.project().as_relay().program.ladder()), "I01 --- --- (Q01)");
    user.ctrl(egui::Key::Z);
    assert_eq!(crate::testing::lines(user.project().as_relay().program.ladder()), "I01 --- ---");
    user.click("Key ESC");
    assert_eq!(
        user.window.state_mut().live.simulator().unwrap().machine().unwrap().program().ladder().coil(0),
        None
    );
}
