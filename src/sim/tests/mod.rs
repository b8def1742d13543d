mod network;
mod past;
mod skipping;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{Simulator, Stimulus};
use crate::channel::Channel;
use crate::checker::findings;
use crate::project::{EXAMPLES, Project};
use crate::scenario::TestBench;
use crate::testing::{all_tests_pass, at, passes, project};

const TIMED: &str = "T01 mode=1 base=0.01s preset=9999; ladder; --- --- --- (T01)";

fn simulator(project: &Project) -> Simulator {
    Simulator::new(project, 0, "2026-01-05T12:00".parse().unwrap()).unwrap()
}

fn failure(listing: &str) -> (usize, String) {
    let project = project(listing);
    let failure = TestBench::new(&project, 0)
        .unwrap()
        .run(&project.checks().tests[0], &AtomicBool::new(false))
        .unwrap_err();
    (failure.step, failure.to_string())
}

#[test]
fn every_example_is_clean_and_passes_its_tests() {
    for example in EXAMPLES {
        let project = example.load().unwrap().project;
        // That a relay on a link cannot be monitored is worth knowing, and no fault.
        let found = (0..project.stations().count()).flat_map(|station| findings(&project, station));
        assert_eq!(
            found.filter(|finding| !finding.message.contains("cannot be monitored")).collect::<Vec<_>>(),
            [],
            "{}",
            example.title
        );
        let listing = crate::project::listing::format(&project);
        assert!(listing.contains("\ncomment ") || listing.contains("\n; "));
        all_tests_pass(&project);
    }
}

#[test]
fn a_failure_names_the_time_and_both_values() {
    let found = failure(&format!("symbol T01 Delay; {TIMED}; test t; wait 1.5s; expect Delay 20..30"));
    assert_eq!(
        found,
        (1, "at 00:00:01.50: expected Delay (T01) to be 20..30, but it is 149 (1.49 s)".to_owned())
    );
}

#[test]
fn a_wait_is_as_many_scans_as_fit() {
    passes(
        TIMED,
        "scan; wait 4.9s; expect T01 490; wait 19ms; expect T01 491; period 20ms; wait 0.5min; expect T01 3491",
    );
}

#[test]
fn a_rule_is_checked_after_every_scan() {
    let found =
        failure("never Q01 & !(I02 | I03); ladder; I01 D --- (Q01); test t; scan 3; set I01 on; scan 5");
    assert_eq!(found, (2, "at 00:00:00.04: the rule `never Q01 & !(I02 | I03)` is broken".to_owned()));
}

#[test]
fn a_step_that_cannot_be_read_fails_with_an_example() {
    for (step, remedy) in [
        ("wait 5", "like 2.5s"),
        ("expect Q01", "expect Q01 on"),
        ("jump", "Use one of"),
        ("set Pump on", "spelling"),
    ] {
        let (_, message) = failure(&format!("ladder; test t; {step}"));
        assert!(message.contains(remedy), "{message}");
    }
}

#[test]
fn the_simulator_follows_speed_and_pause() {
    let mut simulator = simulator(&project(TIMED));
    simulator.speed = 0.5;
    (0..10).for_each(|_| simulator.advance(Duration::from_millis(16)));
    assert_eq!(simulator.time(), Duration::from_millis(80));
    simulator.paused = true;
    simulator.advance(Duration::from_secs(1));
    simulator.scan();
    assert_eq!(simulator.snapshot().number(at("T01")), Some(8));
}

#[test]
fn the_shortest_press_is_seen_by_one_scan() {
    let mut simulator = simulator(&project("ladder; I01 --- --- (P Q01)"));
    simulator.push(Channel::Bit(at("I01")), true, true);
    simulator.push(Channel::Bit(at("I01")), false, false);
    simulator.scan();
    assert_eq!(["I01", "Q01"].map(|name| simulator.snapshot().bit(at(name))), [Some(false), Some(true)]);
}

#[test]
fn a_normally_closed_switch_starts_on() {
    let simulator = simulator(&project("switch I02 momentary normally-closed; ladder"));
    assert_eq!(["I01", "I02"].map(|name| simulator.snapshot().bit(at(name))), [Some(false), Some(true)]);
}

#[test]
fn a_new_preset_takes_effect_in_mid_run_and_new_logic_starts_again() {
    let mut simulator = simulator(&project(TIMED));
    (0..11).for_each(|_| simulator.scan());
    simulator.update(&project(&TIMED.replace("9999", "500")), 0).unwrap();
    assert_eq!(simulator.snapshot().number(at("T01")), Some(10));
    simulator.update(&project(&TIMED.replace("--- (", "i01 (")), 0).unwrap();
    assert_eq!((simulator.snapshot().number(at("T01")), simulator.time()), (Some(0), Duration::ZERO));
}

#[test]
fn a_broken_rule_pauses_the_simulator() {
    let mut simulator = simulator(&project("never Q01; ladder; I01 --- --- (Q01)"));
    simulator.stimulate(Stimulus::write(Channel::Bit(at("I01")), 1)).unwrap();
    simulator.advance(Duration::from_secs(1));
    assert_eq!(
        (simulator.paused, simulator.broken_rule(), simulator.time()),
        (true, Some("Q01"), Duration::from_millis(10))
    );
}

#[test]
fn a_value_with_its_unit_is_real() {
    passes(TIMED, "set A01 2.5V; scan; wait 2s; expect A01 250; expect T01 2s; expect T01 1.9s..2.1s");
}

#[test]
fn wired_inputs_move_by_themselves_and_only_once_wired() {
    let program = "switch I01 pattern=1s,200ms; switch I02 normally-closed follows=Q01 after=300ms; ladder; I03 --- --- (Q01)";
    passes(program, "wait 1.1s; expect I01 off; expect I02 off");
    passes(
        program,
        "wire; wait 990ms; expect I01 off; scan; expect I01 on; wait 200ms; expect I01 off; wait 1201s; expect I01 on",
    );
    passes(
        program,
        "wire; expect I02 on; set I03 on; scan 30; expect I02 on; scan; expect I02 off; set I03 off; scan 31; expect I02 on",
    );
}

#[test]
fn flat_out_covers_a_day_at_a_time() {
    let mut simulator = simulator(&project("ladder; I01 --- --- (Q01)"));
    simulator.speed = f64::INFINITY;
    simulator.advance(Duration::from_millis(16));
    assert_eq!(simulator.snapshot().clock, "2026-01-06T12:00".parse().ok());
}

#[test]
fn a_rule_that_cannot_be_read_for_certain_blocks_tests_and_proofs_but_not_the_simulator() {
    let ladder = "symbol I03 m1; ladder; I01 i02 --- (Q01)";
    for (listing, is_error, words) in [
        (format!("never Q01 & i02; {ladder}"), false, "Write I02 for on, or !I02 for off"),
        (format!("never Q01 & !i2; {ladder}"), false, "!I02"),
        (format!("never Q01 & Motr; {ladder}"), true, "Motr"),
        ("model SMSD-1.5Modbus; never Y0 & x1; contacts 3; ladder; X0 x1 --- (Y0)".to_owned(), false, "!X1"),
    ] {
        let project = project(&listing);
        let finding = findings(&project, 0).remove(0);
        assert!(finding.is_error() == is_error && finding.message.contains(words), "{finding}");
        assert!(TestBench::new(&project, 0).is_err());
        assert!(
            crate::prove::prove(&project, 0, 0, Duration::from_secs(5), &AtomicBool::new(false)).is_err()
        );
        simulator(&project).scan();
    }
    for listing in [&format!("never Q01 & m1; {ladder}"), "model SMSD-1.5Modbus; never y0 & x1; il; END"] {
        assert!(TestBench::new(&project(listing), 0).is_ok());
    }
}
