//! The trace, why, recorded tests, proofs and comparisons in the window.

use egui::{Key, Modifiers, PointerButton, vec2};

use super::SEAL_IN;
use super::user::User;

fn sealed_in() -> User {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.key(Key::F5);
    user.frames(120);
    user.keys(" ");
    user.frames(5);
    user.keys(" ");
    user.frames(30);
    user.expect("Lamp Q01: on");
    user
}

#[test]
fn a_click_in_the_trace_shows_that_moment() {
    let mut user = sealed_in();
    user.ctrl(Key::Num8);
    user.frames(30);
    let start = user.find("Timing diagram").rect().left_top();
    user.click_at(start + vec2(12.0, 12.0), PointerButton::Primary);
    user.expect("Lamp Q01: off");
    user.click("Go to the end of the trace");
    user.expect("Lamp Q01: on");
}

#[test]
fn why_is_answered_for_the_coil_under_the_cursor() {
    let mut user = sealed_in();
    user.keys("⇥");
    user.ctrl(Key::I);
    user.expect("Q01 is on because I01 closed at");
    user.click("Close the explanation");
    assert!(!user.sees("because"));
}

#[test]
fn a_simulation_becomes_a_test_whose_coverage_is_shown() {
    let mut user = sealed_in();
    user.click("Save as a test");
    assert!(user.project().checks().tests[0].steps.iter().any(|step| step == "expect Q01 on"));
    user.ctrl(Key::T);
    user.wait_for("1 passed, 0 failed");
    user.wait_for("I02 never blocked the power");
}

#[test]
fn a_failure_leads_to_its_moment() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}; test t; wait 3s; pulse I01; expect Q01 off"));
    user.ctrl(Key::T);
    user.wait_for("0 passed, 1 failed");
    user.click("Show that moment");
    user.expect("00:00:03.02");
    user.expect("Lamp Q01: on");
}

#[test]
fn a_violated_rule_is_shown_and_kept_as_a_test() {
    let mut user = User::editing(&format!("never Q01 & I02; never Q01 & !I01; ladder; {SEAL_IN}"));
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::T);
    user.wait_for("Violated");
    user.expect("Proved.");
    user.click("Show how, rule 2");
    user.expect("Lamp Q01: on");
    user.click("Tests");
    user.click("Add as a test, rule 2");
    assert_eq!(user.project().checks().tests[0].name, "never Q01 & !I01");
    user.expect("Proved.");
}

#[test]
fn another_file_is_shown_beside_the_project() {
    let mut user = User::editing(&format!("ladder; I03 --- --- (Q02); {SEAL_IN}"));
    let other = user.path("old.lad");
    crate::project::save(&crate::testing::project(&format!("ladder; {SEAL_IN}")), &other).unwrap();
    user.click("File");
    user.click("Compare with a file…");
    user.give_path(&other);
    user.expect("1 difference from old.lad");
    user.click("Close comparison");
    assert!(!user.sees("difference"));
}

#[test]
fn rules_are_typed_one_after_another() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.click("Tests");
    user.fill("Rule 1", "Q01 & I02");
    user.keys("Q02⏎");
    assert_eq!(user.project().checks().rules, ["Q01 & I02", "Q02"]);
}

#[test]
fn the_drawer_keeps_its_height_after_an_empty_trace() {
    let mut user = User::editing(&format!("ladder; {SEAL_IN}"));
    user.ctrl(Key::Num8);
    user.frames(5);
    assert!(user.centre("Problems").y < 500.0);
}
