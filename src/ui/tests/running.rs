//! Simulating and monitoring.

use egui::{Key, PointerButton};

use super::SEAL_IN;
use super::user::User;
use crate::testing::eventually;

fn practising(listing: &str) -> User {
    let mut user = User::editing(listing);
    user.click("Online");
    user.click("Without hardware");
    user.click("Connect");
    user.wait_for("The device holds no program");
    user.click("Arm");
    user.click("Download");
    user.wait_for("The device is in STOP");
    user.click("Run");
    user.wait_for("Live and armed");
    user
}

#[test]
fn a_program_with_an_error_does_not_simulate() {
    let mut user = User::editing("ladder; ...; I01");
    user.key(Key::F5);
    user.expect("EDITING");
    user.expect("The program cannot run yet. At line 002, cell 1");
}

#[test]
fn a_push_button_acts_while_it_is_held() {
    let mut user = User::editing("switch I01 momentary normally-closed; ladder; I01 --- --- (Q01)");
    user.key(Key::F5);
    let button = user.centre("Push button I01: on");
    user.button(button, PointerButton::Primary, true);
    user.frames(30);
    user.expect("Lamp Q01: off");
    user.button(button, PointerButton::Primary, false);
    user.frames(2);
    user.expect("Lamp Q01: on");
}

#[test]
fn the_drawing_cannot_change_while_it_runs() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.key(Key::F5);
    user.keys("-/i5⏎⌫");
    user.key(Key::Delete);
    user.drag("line 001, coil", "line 003, coil");
    assert_eq!(user.lines(), SEAL_IN);
    user.expect("Go back to Edit");
}

#[test]
fn a_power_cycle_drops_the_seal_in() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.key(Key::F5);
    user.keys("  ");
    user.expect("Lamp Q01: on");
    user.click("Power cycle");
    user.expect("Lamp Q01: off");
}

#[test]
fn a_forced_bit_reads_the_same_in_every_view() {
    let mut user = User::editing("ladder; Q01 --- --- (M01); I01 --- --- (Q01)");
    user.key(Key::F5);
    user.click("Force on Q01");
    for view in [
        "normally open contact Q01, on, forced",
        "coil Q01, on, forced",
        "Lamp Q01: on, forced",
        "Value of Q01: on, forced",
        "coil M01, on",
    ] {
        user.expect(view);
    }
}

#[test]
fn a_disarmed_link_moves_nothing() {
    let mut user = practising("ladder; I01 --- --- (Q01)");
    user.click("Arm");
    assert!(["Stop", "Download", "Force on I01", "Toggle I01"].iter().all(|control| !user.can_use(control)));
    user.click("Switch I01: off");
    user.expect("The link is read-only. Arm it first");
}

#[test]
fn a_different_program_on_the_device_is_announced() {
    let mut user = practising("ladder; I01 --- --- (Q01)");
    user.key(Key::F4);
    user.keys("/");
    user.key(Key::F6);
    user.expect("The device holds a different program");
    user.click("Download");
    user.click("Stop and download");
    user.wait_for("The device is in STOP");
}

#[test]
fn disconnecting_with_forces_asks_first() {
    let mut user = practising("ladder; I01 --- --- (Q01)");
    user.click("Force on I01");
    user.wait_for("1 value forced");
    user.click("Disconnect");
    user.expect("The device holds 1 forced value");
    user.click("Leave them forced");
    user.expect("no device");
}

#[test]
fn a_port_that_is_not_in_the_list_can_be_typed() {
    let mut user = User::editing("");
    user.click("Online");
    user.fill("Port name", user.path("no-such-port").to_str().unwrap());
    user.wait_for("no-such-port: ");
    user.expect("Switch I01: unknown");
}

#[test]
fn undo_does_not_change_a_drawing_that_runs() {
    let mut user = User::editing("ladder; I01 --- --- (Q01)");
    user.keys("/");
    user.key(Key::F5);
    user.ctrl(Key::Z);
    assert_eq!(user.lines(), "i01 --- --- (Q01)");
}

#[test]
fn forces_in_the_device_show_and_can_be_released_while_editing() {
    let mut user = practising("ladder; I01 --- --- (Q01)");
    user.click("Force on I01");
    user.key(Key::F4);
    user.wait_for("1 value forced in the device");
    user.click("Device menu");
    user.click("Release all forces");
    eventually(|| {
        user.frames(1);
        !user.sees("forced in the device")
    });
}

#[test]
fn another_project_finds_the_link_disarmed_and_asks_before_replacing_the_program() {
    let mut user = practising("ladder; I01 --- --- (Q01)");
    user.click("Stop");
    user.wait_for("The device is in STOP");
    ["File menu", "Open example", "Conveyor"].into_iter().for_each(|item| user.click(item));
    assert!(!user.can_use("Download"));
    user.click("Arm");
    user.click("Download");
    user.expect("The device holds another program, which will be lost");
}

#[test]
fn levels_sensors_pulses_and_the_clock_are_set_beside_the_relay() {
    let mut user = User::editing(
        "expansion 4ai=1 4pt=1 2ao=1; sensor A05 milliamps; AQ01 preset=A05; G01 mode=5 x=AT01 ref=300; C01 mode=7 input=I02 preset=20;
         R01 mode=3 on=2031-01-01 off=2031-01-02; ladder; --- --- --- (G01); --- --- --- (C01); --- --- --- (R01)",
    );
    user.key(Key::F5);
    user.fill("Level of A05", "12 mA");
    user.expect("Output AQ01: 3.00 V");
    user.fill("Level of AT01", "30");
    user.expect("coil G01, on");
    user.click("Break the sensor of AT01");
    assert!(!user.can_use("Level of AT01"));
    user.fill("Pulses into I02", "1000");
    user.frames(5);
    user.expect("coil C01, on, 20");
    user.fill("The relay's clock", "2031-01-01 06:00");
    user.expect("coil R01, on");
}
