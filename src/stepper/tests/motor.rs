use proptest::prelude::*;

use crate::testing::{self, seeded};

/// From 100 to 1100 microsteps a second takes 1 s and 600 microsteps. Braking takes half of both.
const RAMPS: &str = "set D357:32 1100; set D359:32 100; set D361 1000; set D362 2000; set D374 1; set D375 7";

#[track_caller]
fn moves(test: &str) {
    testing::passes(
        "model SMSD-1.5Modbus; switch X7 from=1000 to=5000; il; FEND; I 1007; IRET; END",
        &format!("{RAMPS}; {test}"),
    );
}

#[test]
fn run_ramps_up_and_shows_each_phase() {
    moves(
        "expect D371 1; motor SPIN; wait 0.5s; expect D383:32 600; expect D363:32 175; expect D371 0x24; wait 1.5s; expect D363:32 1700; expect D371 0x30",
    );
    moves(
        "motor SPIN; wait 1s; set D374 0; motor SPIN; wait 0.5s; expect D363:32 900; wait 1s; expect D363:32 300",
    );
}

#[test]
fn the_four_stops_brake_or_not_and_hold_or_not() {
    for (stop, position, status) in [("HSTOP", 600, 2), ("HHIZ", 600, 1), ("SSTOP", 900, 2), ("SHIZ", 900, 1)]
    {
        moves(&format!(
            "motor SPIN; wait 1s; motor {stop}; wait 1s; expect D363:32 {position}; expect D371 {status}"
        ));
    }
}

#[test]
fn within_a_scan_the_stronger_stop_wins() {
    for (lines, status) in [
        ("HHIZ; SSTOP; SPIN", "1"),
        ("SPIN; SSTOP; HSTOP", "2"),
        ("SSTOP; SPIN; TORQUE", "0x68"),
        ("HSTOPP; SHIZP; SPINP", "2"),
    ] {
        super::passes(
            &format!("LDP X0; {lines}"),
            &format!("{RAMPS}; motor SPIN; wait 1s; pulse X0; expect D371 {status}"),
        );
    }
}

#[test]
fn the_move_commands_end_on_their_targets() {
    moves(
        "set D376 1; set D372:32 2000; motor SPIN; wait 2s; expect D363:32 1700; wait 0.25s; expect D383:32 600; wait 0.26s; expect D363:32 2000; expect D371 2",
    );
    moves("set D376 1; set D374 0; set D372:32 7; motor SPIN; wait 1s; expect D363:32 -7");
    moves("set D363:32 500; set D376 2; set D372:32 -300; motor SPIN; wait 3s; expect D363:32 -300");
    moves(
        "set D376 3; set D372:32 300; motor SPIN; wait 3s; expect D363:32 300; set D372:32 0; motor SPIN; wait 2s; expect D363:32 2000",
    );
    moves("set D363:32 500; set D376 4; motor SPIN; wait 3s; expect D363:32 0; expect D371 2");
}

#[test]
fn the_sensor_commands_stop_on_a_level_or_an_edge() {
    for (command, position) in [(5, 1300), (6, 1300), (7, 1000), (8, 1000), (10, 5001)] {
        moves(&format!(
            "wire; set D376 {command}; motor SPIN; wait 9s; expect D363:32 {position}; expect D371 2"
        ));
    }
    moves(
        "wire; set D376 7; motor SPIN; wait 2s; set D376 9; set D374 0; motor SPIN; wait 1s; expect D363:32 999",
    );
    for (command, level, position) in
        [(5, "on", 0), (7, "on", 0), (9, "off", 0), (6, "on", 600), (8, "on", 600)]
    {
        moves(&format!("set X7 {level}; set D376 {command}; motor SPIN; wait 1s; expect D363:32 {position}"));
    }
}

#[test]
fn a_sensor_without_its_handler_is_not_seen() {
    super::passes("NOP", &format!("{RAMPS}; set D376 7; motor SPIN; set X7 on; wait 1s; expect D363:32 600"));
}

#[test]
fn a_refused_command_sets_its_error_bit_and_moves_nothing() {
    let refusals = [
        ("set D376 11", 0x04),
        ("set D361 0", 0x08),
        ("set D366 6", 0x08),
        ("set D357:32 7", 0x10),
        ("set D357:32 120001", 0x20),
        ("set D366 3; set D379 1; set D377:32 20000; set D357:32 130000", 0x40),
    ];
    for (settings, bit) in refusals {
        moves(&format!("{settings}; motor SPIN; wait 1s; expect D381 {bit}; expect D363:32 0"));
    }
    moves(
        "set D376 1; set D372:32 2000; motor SPIN; scan; motor SPIN; wait 3s; expect D381 4; expect D363:32 2000",
    );
    moves("set D380 4; motor SPIN; wait 1s; set D376 4; motor SPIN; expect D371 1");
}

#[test]
fn the_phase_goes_round_in_four_full_steps() {
    moves("set D366 2; set D376 1; set D372:32 21; motor SPIN; wait 1s; expect D365 5");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_move_lands_exactly(target in -3000..3000, speed in 300..120_000, up in 500..32_000, down in 500..32_000, period in 20..500) {
        moves(&format!(
            "period {period}ms; set D357:32 {speed}; set D361 {up}; set D362 {down}; set D376 2; set D372:32 {target}; \
             motor SPIN; wait 15s; expect D363:32 {target}; expect D371 2"
        ));
    }
}
