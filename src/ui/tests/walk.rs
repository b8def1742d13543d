//! The product's main job, from end to end.

use egui::Key;

use super::user::{FRAME, User};
use crate::relay::Model;
use crate::serve::{Role, SoftRelay};
use crate::testing::at;

fn connect(user: &mut User, relay: &SoftRelay) {
    user.click_last("Network");
    user.fill("Network address", relay.endpoint().to_string().split(',').next().unwrap());
}

#[test]
fn draw_simulate_save_download_monitor_force_and_upload() {
    let mut user = User::at_start_screen();
    user.click("New ladder project");
    user.click("Create");
    user.expect("SMT-CD-R20-V4");
    user.keys("i1⏎/i2⏎(Motor⏎mo⏎|↓⇤mo(t1⏎");
    user.fill("Time of T01", "1.5");
    user.keys(";The fan follows⏎↓⇤t1(Fan⏎");
    for (cell, name) in [("line 001, cell 1", "Start"), ("line 001, cell 2", "Stop")] {
        user.click(cell);
        user.fill("Name of the address", name);
    }
    assert_eq!(user.lines(), "I01 i02 --- (Q01); Q01 +; Q01 --- --- (T01); T01 --- --- (Q02)");
    user.expect("Problems (0)");

    user.click("Simulate");
    user.click("Pause");
    user.click("Switch Start (I01): off");
    user.click("Single scan");
    user.click("Switch Start (I01): on");
    user.expect("line 002, cell 1: normally open contact Motor (Q01), on");
    user.expect("line 003, coil: coil T01, off, 0.0 s");
    user.key(Key::F7);
    user.frames((0.8 / FRAME) as usize);
    user.expect("line 003, coil: coil T01, off, 0.8 s");
    user.frames((0.8 / FRAME) as usize);
    user.expect("Lamp Fan (Q02): on");

    user.click("Save");
    user.give_path(&user.path("motor.ron"));
    let drawn = user.project().clone();
    user.ctrl(Key::W);
    user.click("motor");
    assert_eq!(user.project(), &drawn);

    let relay = SoftRelay::start_local(&user.path("state"), &Role::of(Model::standard())).unwrap();
    user.click("Online");
    connect(&mut user, &relay);
    user.wait_for("The device holds no program");
    assert!(!user.can_use("Download"));
    user.click("Arm");
    user.click("Download");
    user.wait_for("The device is in STOP");
    user.click("Run");
    user.wait_for("Live and armed");
    user.click("Switch Start (I01): off");
    user.wait_for("line 001, coil: coil Motor (Q01), on");
    user.wait_for("line 003, coil: coil T01, on, 1.5 s");
    user.right_click("Lamp Fan (Q02): on");
    user.click("Force off Q02");
    user.wait_for("line 004, coil: coil Fan (Q02), off, forced");
    user.expect("Value of Q02: off, forced");
    user.click("Release Q02");
    user.wait_for("Lamp Fan (Q02): on");
    assert!(!user.sees(", forced"));

    let mut other = User::at_start_screen();
    other.click("Upload from a device");
    connect(&mut other, &relay);
    other.wait_for("Live and read-only");
    assert_eq!(other.project(), &drawn);
    assert_eq!(
        (drawn.as_relay().symbols.name(at("I02")), drawn.as_relay().program.ladder().comment(2)),
        ("Stop", "The fan follows")
    );
}
