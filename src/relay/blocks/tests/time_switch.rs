//! 2026-01-05 is a Monday.

use std::sync::atomic::AtomicBool;

use super::block;
use crate::relay::{Command, Machine};
use crate::scenario::TestBench;
use crate::sim::SCAN_PERIOD;
use crate::testing::{at, passes, project};

/// Asserts the contact at each time.
#[track_caller]
fn switch(parameters: &str, expected: &[(&str, &str)]) {
    let steps: Vec<_> =
        expected.iter().map(|(time, state)| format!("clock {time}; scan; expect R01 {state}")).collect();
    block(&format!("R01 {parameters}"), &format!("{}; set I08 off; scan; expect R01 off", steps.join("; ")));
}

#[test]
fn mode_0_follows_its_coil() {
    switch("mode=0", &[("2026-01-05 00:00", "on")]);
}

#[test]
fn mode_1_is_on_from_its_on_time_until_its_off_time() {
    let times = [
        ("05 07:59:59", "off"),
        ("05 08:00", "on"),
        ("09 16:59:59", "on"),
        ("09 17:00", "off"),
        ("10 12:00", "off"),
    ];
    let times = times.map(|(time, state)| (format!("2026-01-{time}"), state));
    switch(
        "mode=1 days=MO-FR on=08:00 off=17:00",
        &times.each_ref().map(|(time, state)| (time.as_str(), *state)),
    );
    switch(
        "mode=1 days=MO-SU on=08:00 off=08:00",
        &[("2026-01-05 08:00", "off"), ("2026-01-05 12:00", "off")],
    );
}

#[test]
fn mode_1_days_may_wrap_and_a_period_may_run_past_midnight() {
    let expected = [
        ("2026-01-10 01:00", "off"),
        ("2026-01-10 22:00", "on"),
        ("2026-01-12 01:00", "on"),
        ("2026-01-13 05:59", "on"),
        ("2026-01-13 22:00", "off"),
    ];
    switch("mode=1 days=SA-MO on=22:00 off=06:00", &expected);
}

#[test]
fn mode_2_is_one_period_a_week() {
    let expected = [
        ("2026-01-06 07:59", "off"),
        ("2026-01-06 08:00", "on"),
        ("2026-01-08 03:00", "on"),
        ("2026-01-10 17:00", "off"),
    ];
    switch("mode=2 days=TU-SA on=08:00 off=17:00", &expected);
    switch(
        "mode=2 days=FR-MO on=18:00 off=06:00",
        &[("2026-01-11 12:00", "on"), ("2026-01-12 06:00", "off")],
    );
    switch(
        "mode=2 days=WE-WE on=17:00 off=08:00",
        &[("2026-01-07 12:00", "off"), ("2026-01-06 12:00", "on")],
    );
}

#[test]
fn mode_3_runs_from_the_start_of_one_date_to_the_start_of_another() {
    let expected = [
        ("2026-02-28 23:59", "off"),
        ("2026-03-01 00:00", "on"),
        ("2026-04-01 00:00", "off"),
        ("2027-03-10 00:00", "off"),
    ];
    switch("mode=3 on=2026-03-01 off=2026-04-01", &expected);
    switch(
        "mode=3 on=2010-11-11 off=2009-02-17",
        &[("2009-02-16 12:00", "on"), ("2010-01-01 12:00", "off"), ("2026-01-01 12:00", "on")],
    );
    switch("mode=3 on=2010-11-11 off=2010-11-11", &[("2010-11-11 12:00", "off")]);
    switch(
        "mode=3 on=11-01 off=02-29",
        &[("2027-01-15 12:00", "on"), ("2027-02-28 12:00", "on"), ("2027-03-01 00:00", "off")],
    );
}

#[test]
fn mode_4_puts_the_clock_back_once_a_week() {
    block(
        "R01 mode=4 day=MO at=08:00:20",
        "clock 2026-01-05 08:00:19; wait 990ms; expect R01 off; scan 2; expect R01 on; expect DRDF 0;
         wait 19.98s; expect R01 on; scan; expect R01 off; expect DRDF 20;
         wait 14d; wait 40s; expect DRDD 8; expect DRDE 0; expect DRDF 20",
    );
    block("R01 mode=4 day=MO at=08:00:20", "set I08 off; clock 2026-01-05 08:00:19; wait 2s; expect DRDF 21");
}

#[test]
fn mode_4_puts_the_clock_forward_from_30_seconds() {
    block(
        "R01 mode=4 day=SU at=23:59:40",
        "clock 2026-01-11 23:59:39; wait 1s; expect R01 on; scan; expect R01 off; expect DRDB 12; expect DRDF 0",
    );
}

#[test]
fn sunrise_and_sunset_are_right_to_3_minutes_in_both_hemispheres() {
    // From the Python package astral 3.2, in the zone nearest to the longitude.
    let dates = ["2026-03-20", "2026-06-21", "2031-11-03", "2026-12-21"];
    let sites = [
        (130, 30, [[625, 1831], [520, 1924], [635, 1732], [712, 1724]]),
        (0, 51, [[603, 1813], [346, 2018], [655, 1631], [801, 1555]]),
        (151, -34, [[559, 1808], [701, 1654], [454, 1825], [441, 1906]]),
        (-74, 41, [[559, 1808], [424, 1931], [629, 1649], [718, 1631]]),
        (-58, -35, [[555, 1803], [700, 1648], [448, 1824], [435, 1905]]),
        (104, 1, [[608, 1815], [601, 1811], [545, 1750], [600, 1804]]),
        (170, -46, [[542, 1753], [723, 1601], [415, 1833], [345, 1930]]),
        (-150, 61, [[601, 1815], [224, 2140], [733, 1553], [913, 1444]]),
    ];
    let minutes = |hhmm: i32| hhmm / 100 * 60 + hhmm % 100;
    for (longitude, latitude, days) in sites {
        let program =
            project(&format!("R01 mode=5 lon={longitude} lat={latitude}; ladder; --- --- --- (R01)"))
                .as_relay()
                .program
                .clone();
        let mut machine = Machine::new(&program).unwrap();
        machine.apply(Command::Run).unwrap();
        for (date, [rise, set]) in dates.into_iter().zip(days.map(|day| day.map(minutes))) {
            for (minute, is_up) in [(rise - 3, false), (rise + 3, true), (set - 3, true), (set + 3, false)] {
                machine
                    .apply(Command::SetClock(
                        format!("{date}T{:02}:{:02}", minute / 60, minute % 60).parse().unwrap(),
                    ))
                    .unwrap();
                machine.scan(SCAN_PERIOD);
                assert_eq!(
                    machine.bit(at("R01")),
                    is_up,
                    "{longitude}, {latitude} on {date} at minute {minute}"
                );
            }
            let found = ["DRCE", "DRCF"].map(|register| minutes(machine.number(at(register))));
            assert!(
                (found[0] - rise).abs() <= 3 && (found[1] - set).abs() <= 3,
                "{longitude}, {latitude} on {date}: {found:?}"
            );
        }
    }
}

#[test]
fn the_offset_moves_the_contact_but_not_the_registers_and_the_zone_moves_both() {
    let morning =
        "clock 2026-03-20 06:50; scan; expect R01 off; expect DRCE 623..627; wait 10min; expect R01 on";
    block("R01 mode=5 lon=130 lat=30 offset=30", morning);
    block(
        "R01 mode=5 lon=130 lat=30 zone=850",
        "clock 2026-03-20 06:00; scan; expect R01 on; expect DRCE 553..557",
    );
    block(
        "R01 mode=5 lon=0 lat=51; daylight europe",
        "clock 2026-06-21 04:30; scan; expect R01 off; expect DRCE 444..448",
    );
}

#[test]
fn a_polar_day_is_on_and_a_polar_night_off() {
    let day = "scan; expect R01 on; expect DRCE 0; expect DRCF 2400";
    let night = "scan; expect R01 off; expect DRCE 0; expect DRCF 0";
    for (latitude, june, december) in [(78, day, night), (-90, night, day)] {
        block(
            &format!("R01 mode=5 lon=16 lat={latitude}"),
            &format!("clock 2026-06-21 00:00; {june}; clock 2026-12-21 12:00; {december}"),
        );
    }
}

#[test]
fn daylight_saving_really_moves_the_clock() {
    for (rule, spring, autumn, repeated) in [
        ("europe", "2026-03-29 01:59:59", "2026-10-25 02:59:59", 2),
        ("usa", "2026-03-08 01:59:59", "2026-11-01 01:59:59", 1),
        ("summer=05-1 winter=10-last hour=2", "2009-05-03 01:59:59", "2009-10-25 01:59:59", 1),
        ("summer=10-1 winter=04-5 hour=2", "2026-10-04 01:59:59", "2027-04-25 01:59:59", 1),
    ] {
        let steps = format!(
            "clock {spring}; scan; expect M33 off; wait 1s; expect DRDD 3; expect M33 on;
             clock {autumn}; scan; expect M33 on; wait 1s; expect DRDD {repeated}; expect M33 off; wait 1h; expect DRDD {}",
            repeated + 1
        );
        passes(&format!("daylight {rule}; ladder"), &steps);
    }
}

#[test]
fn the_clock_runs_in_stop_and_through_a_power_cycle() {
    let steps = "stop; wait 100d; power-cycle; run; scan;
                 expect DRD9 26; expect DRDA 4; expect DRDB 15; expect DRDC 3; expect DRDD 13; expect DRDE 0; expect DRDF 0";
    passes("daylight europe; ladder", steps);
    passes("ladder", "set M33 on; wait 200d; expect M33 on; expect DRDD 12");
}

#[test]
fn a_date_that_does_not_exist_is_refused() {
    for step in ["clock 2026-02-30 00:00:00", "clock 1999-01-01 00:00:00"] {
        let project = project(&format!("ladder; test t; {step}"));
        assert!(
            TestBench::new(&project, 0)
                .unwrap()
                .run(&project.checks().tests[0], &AtomicBool::new(false))
                .is_err()
        );
    }
    for parameters in
        ["mode=3 on=02-30", "mode=1 on=24:00", "mode=1 days=MO-XX", "mode=1 on=03-01", "mode=4 at=08:00:60"]
    {
        assert!(
            crate::project::listing::parse(&format!("model SMT-CD-R20-V4\nR01 {parameters}")).is_err(),
            "{parameters}"
        );
    }
}
