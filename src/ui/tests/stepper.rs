//! The stepper controller's editors, simulator and link.

use egui::{Key, Modifiers};

use super::user::User;
use crate::stepper::Assembly;

const BLINK: &str = "model SMSD-1.5Modbus; il; LD X0; OUT Y0; INC D0; END";

fn steps(user: &User) -> String {
    let assembly = Assembly::of(&user.project().stepper().unwrap().program);
    assembly.steps.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn a_list_is_typed_completed_checked_and_undone() {
    let mut user = User::editing("model SMSD-1.5Modbus; symbol X3 Start; il; ; END");
    user.keys("ld sta");
    user.key(Key::Tab);
    user.keys("⏎pls m0");
    user.expect("no instruction `pls`");
    user.keys("⌫⌫⌫⌫⌫⌫out y0");
    assert_eq!(steps(&user), "LD X3; OUT Y0; END");
    user.expect("No problems");
    while user.can_use("Undo") {
        user.ctrl(Key::Z);
    }
    assert_eq!(steps(&user), "END");
}

#[test]
fn a_ladder_is_typed_and_a_new_name_takes_no_address_that_is_drawn() {
    let mut user = User::editing("model SMSD-1.5Modbus; ladder");
    user.keys("x0⏎guard");
    user.key(Key::Tab);
    user.keys("d0 >= k5⏎(mov k1 d1⏎");
    assert_eq!(steps(&user), "LD X0; AND X1; AND>= D0 K5; MOV K1 D1; END");
    user.click("Other language");
    user.click("Settings");
    user.click("Change the language");
    assert!(user.project().has_list() && steps(&user).starts_with("LD X0; AND X1"));
    user.ctrl(Key::Z);
    assert!(!user.project().has_list());
}

#[test]
fn the_simulator_stops_at_a_breakpoint_and_steps() {
    let mut user = User::editing(BLINK);
    user.keys("↓");
    user.press(Modifiers::COMMAND, Key::F8);
    user.key(Key::F5);
    user.wait_for("Suspended before step 1");
    user.key(Key::F10);
    user.expect("Suspended before step 2");
}

#[test]
fn a_run_time_error_is_shown_in_words() {
    let mut user = User::editing("model SMSD-1.5Modbus; il; LD M108; DIV K1 D0 D1; END");
    user.key(Key::F5);
    user.wait_for("division by zero");
}

#[test]
fn the_simulated_motor_jogs_onto_a_limit_switch_that_is_placed_in_the_window() {
    let mut user = User::editing(BLINK);
    user.click("Motor");
    user.click("Limit");
    user.fill("Limit switch X0 from", "150");
    user.fill("Limit switch X0 to", "900");
    user.key(Key::F5);
    user.click("Motor");
    user.click("Jog forward");
    user.wait_for("Position: 200");
    user.expect("Lamp Y0: on");
    assert!(user.can_use("Save as a test"));
    user.fill("Limit switch X0 to", "800");
    assert!(!user.can_use("Save as a test"));
}

#[test]
fn a_program_is_downloaded_monitored_and_debugged_and_the_stop_needs_no_arming() {
    let mut user = User::editing(BLINK);
    user.click("Online");
    user.click("Without hardware");
    user.click("Connect");
    user.wait_for("The controller is in STOP");
    user.click("Arm");
    user.click("Download");
    user.click("Erase and download");
    user.wait_for("Downloaded and verified");
    user.key(Key::F9);
    user.wait_for("ONLINE, RUN");
    user.click("Switch X0");
    user.wait_for("Lamp Y0: on");
    user.click("Debugger");
    user.wait_for("with the debugger on");
    user.key(Key::F7);
    user.wait_for("Suspended before step 0");
    user.click("Arm");
    user.expect("Motor: Released");
    user.key(Key::F12);
    user.wait_for("Motor: Holding");
}

const RESTLESS: &str =
    "model SMSD-1.5Modbus; il; LD M108; FMOV K20000 D361 K2; DMOV K1000 D357; MOV K0 D376; SPIN; END";

fn stays_stopped_until_resumed(user: &mut User) {
    user.wait_for("Motor: Steady");
    user.key(Key::F12);
    user.wait_for("Outputs stay as they are. This is no emergency stop");
    user.wait_for("Motor: Holding");
    for _ in 0..10 {
        std::thread::sleep(std::time::Duration::from_millis(10));
        user.frames(3);
        user.expect("Motor: Holding");
    }
    user.click("Resume program");
    user.wait_for("Motor: Steady");
}

#[test]
fn a_stopped_motor_stays_stopped_in_the_simulator_and_online() {
    let mut user = User::editing(RESTLESS);
    user.key(Key::F5);
    stays_stopped_until_resumed(&mut user);
    user.key(Key::F4);
    ["Online", "Without hardware", "Connect"].into_iter().for_each(|label| user.click(label));
    user.wait_for("The controller is in STOP");
    ["Arm", "Download", "Erase and download"].into_iter().for_each(|label| user.click(label));
    user.wait_for("Downloaded and verified");
    user.key(Key::F9);
    stays_stopped_until_resumed(&mut user);
}
