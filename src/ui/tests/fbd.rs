//! The diagram editor, by mouse and by keyboard.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};

use super::user::User;
use crate::project::listing;
use crate::relay::fbd::{NodeId, Spot};
use crate::testing::{at, logic};

const SEAL_IN: &str = "fbd; B001 = OR(I01, Q01) @ 18,4; B002 = AND(B001, B003) @ 48,4; B003 = NOT(I02) @ 34,14; Q01 = B002 @ 64,6";

impl User {
    fn logic(&self) -> String {
        logic(self.project())
    }

    /// A point of the canvas, from its corner.
    fn on_canvas(&self, x: f32, y: f32) -> Pos2 {
        self.find("Function block diagram").rect().min + vec2(x, y)
    }

    fn drop_on_canvas(&mut self, label: &str, x: f32, y: f32) {
        self.drag_between(self.centre(label), self.on_canvas(x, y));
    }

    fn place_of(&self, number: &str) -> Spot {
        self.project().as_relay().program.node(NodeId::Block(at(number))).unwrap().at
    }
}

#[test]
fn a_circuit_is_dragged_together_rewired_undone_and_simulated() {
    let mut user = User::at_start_screen();
    user.click("New FBD project");
    user.click("Create");
    for (tool, x, y) in [
        ("Input", 80.0, 60.0),
        ("Input", 80.0, 200.0),
        ("SR", 300.0, 100.0),
        ("Timer", 480.0, 250.0),
        ("Output", 680.0, 60.0),
    ] {
        user.drop_on_canvas(&format!("Draw: {tool}"), x, y);
    }
    user.drag("Output pin of flag I01", "Set pin of B001");
    user.drag("Reset pin of B001", "Output pin of flag I02");
    user.drag("Output pin of B001", "block B002");
    user.drag("Output pin of B002", "Input pin of Q01");
    let delayed = "B001 = SR(I01, I02); B002 = T01(B001); Q01 = B002";
    assert_eq!(user.logic(), delayed);
    user.expect("Problems (0)");

    user.drag("Input pin of Q01", "Output pin of B001");
    assert_eq!(user.logic(), "B001 = SR(I01, I02); B002 = T01(B001); Q01 = B001");
    user.drop_on_canvas("Reset pin of B001", 200.0, 400.0);
    user.drag("Set pin of B001", "Reset pin of B001");
    assert_eq!(user.logic(), "B001 = SR(Nop, I01); B002 = T01(B001); Q01 = B001");
    (0..3).for_each(|_| user.ctrl(Key::Z));
    assert_eq!(user.logic(), delayed);

    user.click("block B002");
    user.keys("1⏎");
    user.click("Simulate");
    user.click("flag I01");
    user.expect("block B001, on: SR");
    user.expect("coil Q01, off");
    user.frames(55);
    user.expect("block B002: timer T01, on, 1.0 s");
    user.expect("coil Q01, on");
}

#[test]
fn a_refused_wire_says_why_and_changes_nothing() {
    let mut user = User::editing(
        "T01 mode=2 base=1s preset=1; fbd; B001 = AND(I01) @ 18,4; B002 = T01(B001) @ 40,4; in1 = A01 @ 4,20",
    );
    let before = user.project().clone();
    for (from, to, why) in [
        ("Output pin of B002", "Input 2 pin of B001", "would close a loop"),
        ("Value pin of flag A01", "Input 2 pin of B001", "A01 is a number"),
        ("Output pin of B001", "Time pin of B002", "this pin takes a number"),
        ("Output pin of B001", "Output pin of B002", "Two outputs cannot be joined"),
    ] {
        user.drag(from, to);
        user.expect(why);
        assert_eq!(user.project(), &before);
    }
    user.drag("Value pin of flag A01", "Time pin of B002");
    user.drag("Output pin of B002", "Reset pin of B002");
    assert_eq!(
        user.project().as_relay().program.blocks[&at("T01")].to_string(),
        "mode=2 base=1s preset=A01 reset=B002"
    );
}

#[test]
fn a_seal_in_takes_23_keys() {
    const KEYS: &str = "or⏎i1⏎q1⏎→and⏎←/i2⏎→q1⏎";
    let mut user = User::editing("fbd");
    user.keys(KEYS);
    assert_eq!(user.logic(), "B001 = OR(I01, Q01); B002 = AND(B001, B003); B003 = NOT(I02); Q01 = B002");
    assert_eq!(KEYS.chars().count(), 23);
}

#[test]
fn new_names_take_free_addresses_and_a_wrong_address_is_explained() {
    let mut user = User::editing("fbd");
    user.keys("Start⏎timer⏎Red⏎");
    assert_eq!(user.logic(), "B001 = T01(I01); Q01 = B001");
    assert_eq!(
        [at("I01"), at("Q01")].map(|address| user.project().as_relay().symbols.name(address)),
        ["Start", "Red"]
    );
    user.keys("x01");
    user.expect("which is not fitted");
}

#[test]
fn a_band_selects_and_the_selection_moves_aligns_duplicates_and_is_deleted() {
    let mut user = User::editing(SEAL_IN);
    user.drag_between(
        user.centre("block B003") + vec2(-20.0, 70.0),
        user.centre("block B002") + vec2(10.0, -10.0),
    );
    user.expect("2 things");
    user.drag_between(user.centre("block B003"), user.centre("block B003") + vec2(17.0, 79.0));
    assert_eq!([user.place_of("B002"), user.place_of("B003")], [Spot::new(50, 14), Spot::new(36, 24)]);
    user.click("Align left");
    assert_eq!(user.place_of("B002"), Spot::new(36, 14));
    user.ctrl(Key::J);
    assert!(user.logic().contains("B004 = AND(B001, B005); B005 = NOT(I02)"));
    user.key(Key::Delete);
    assert_eq!(user.logic(), logic(&crate::testing::project(SEAL_IN)));
}

#[test]
fn blocks_go_through_the_clipboard_as_text() {
    let mut user = User::editing(SEAL_IN);
    user.ctrl(Key::A);
    user.send([Event::Cut]);
    assert!(user.clipboard.starts_with("fbd\nB001 = OR(I01, Q01)") && user.logic().is_empty());
    user.send([Event::Paste(user.clipboard.clone())]);
    assert_eq!(user.logic(), logic(&crate::testing::project(SEAL_IN)));
    user.send([Event::Paste("ladder\nI01 --- --- (Q01)".to_owned())]);
    user.frames(2);
    user.expect("it is part of a ladder");
}

#[test]
fn a_wire_is_cut_and_joined_and_a_label_gets_its_flag() {
    let mut user = User::editing(SEAL_IN);
    user.click("Input 1 pin of B002");
    user.click("Cut or join wire");
    user.expect("label B001");
    user.ctrl(Key::B);
    assert!(!user.sees("label B001"));
    user.click("label I02");
    user.ctrl(Key::B);
    user.expect("Output pin of flag I02");
    assert_eq!(user.logic(), logic(&crate::testing::project(SEAL_IN)));
}

#[test]
fn a_comment_is_typed_and_stays_with_its_circuit_in_a_new_layout() {
    let mut user = User::editing(SEAL_IN);
    user.click("block B001");
    user.keys(";Holds itself⏎");
    user.ctrl(Key::L);
    assert!(listing::format(user.project()).contains("comment @ 2,2 Holds itself"));
    assert!(user.place_of("B001").x < user.place_of("B002").x);
}

#[test]
fn a_truth_table_is_set_by_clicking_its_rows() {
    let mut user = User::editing("fbd; B001 = BOOLEAN(0000, I01, I02)");
    user.click("block B001");
    user.click("Output for inputs 1100");
    user.click("Output for inputs 1010");
    assert_eq!(user.logic(), "B001 = BOOLEAN(0028, I01, I02)");
}

#[test]
fn clicks_find_their_block_after_a_zoom_and_a_pan_and_fit_brings_all_into_view() {
    let mut user = User::editing(&format!("{SEAL_IN}; B009 = NOT(I03) @ 150,90"));
    assert!(!user.sees("block B009"));
    user.ctrl(Key::Num9);
    let (from, before) = (user.on_canvas(600.0, 30.0), user.centre("block B009"));
    user.button(from, PointerButton::Secondary, true);
    user.send([Event::PointerMoved(from - vec2(40.0, 0.0))]);
    user.button(from - vec2(40.0, 0.0), PointerButton::Secondary, false);
    assert_eq!(user.centre("block B009"), before - vec2(40.0, 0.0));
    user.click("block B009");
    user.press(Modifiers::SHIFT, Key::ArrowDown);
    assert_eq!(user.place_of("B009"), Spot::new(150, 91));
}

#[test]
fn a_finding_leads_to_its_block_and_limits_are_live() {
    let mut user = User::editing(&format!("{SEAL_IN}; B009 = AND() @ 300,200"));
    user.expect("4 of 500 blocks");
    user.expect("28 of 10000 bytes");
    user.click("error: block B009");
    user.expect("Input 1 pin of B009");
    user.key(Key::Delete);
    user.expect("20 of 10000 bytes");
}

#[test]
fn the_parameter_list_edits_and_shows_live_values() {
    let mut user = User::editing("T01 mode=1 base=1s preset=9; fbd; B001 = T01(Hi); Q01 = B001");
    user.click("Parameters");
    user.fill("Time of T01", "1");
    user.click("Simulate");
    user.click("Parameters");
    user.frames(55);
    user.expect("on, 1 s");
}

#[test]
fn a_ladder_is_converted_with_its_differences_shown() {
    let mut user = User::editing("C01 mode=3 preset=1; ladder; C01 --- --- (Q01); I01 --- --- (C01)");
    user.ctrl(Key::K);
    user.keys("convert⏎");
    user.expect("Line 001, cell 1: C01 is read above its coil");
    user.click("Open the diagram");
    assert_eq!(user.logic(), "B001 = C01(I01); Q01 = N7F; N7F = B001");
    user.expect("coil Last C01 (N7F)");
}

#[test]
fn a_diagram_is_downloaded_monitored_and_forced() {
    let mut user = User::editing("fbd; B300 = NOT(I01); Q01 = B300");
    user.ctrl(Key::K);
    user.keys("without hardware⏎");
    user.wait_for("read-only");
    user.click("Arm");
    user.wait_for("armed");
    user.click("Download");
    user.wait_for("block B300, off");
    user.click("Run");
    user.wait_for("coil Q01, on");
    user.click("block B300");
    user.click("Force off B300");
    user.wait_for("block B300, off, forced");
    user.wait_for("coil Q01, off");
}
