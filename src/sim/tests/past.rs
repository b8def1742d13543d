//! The trace, rewinding, recording, coverage and the question why.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::simulator;
use crate::channel::Channel;
use crate::project::{EXAMPLES, Project, Test};
use crate::scenario::{Coverage, TestBench};
use crate::sim::{Simulator, Stimulus, Timeline};
use crate::testing::{SeededRandom, all_tests_pass, at, project};
use crate::trace::{Trace, Trigger};
use crate::why::Case;

const MOTOR: &str = "symbol I01 Start; symbol I02 Stop; symbol Q01 Motor; symbol Q02 Fan; T01 mode=1 base=0.1s preset=20; ladder; \
                     I01 i02 --- (Q01); Q01 +; Q01 --- --- (T01); T01 I03 --- (Q02)";

fn seconds(seconds: f64) -> Duration {
    Duration::from_millis((seconds * 1000.0).round() as u64)
}

fn played(project: &Project, steps: &str) -> Timeline {
    let test = Test { name: "t".to_owned(), steps: steps.split("; ").map(str::to_owned).collect() };
    let (outcome, timeline) =
        TestBench::new(project, 0).unwrap().with_trace().play(&test, &AtomicBool::new(false));
    outcome.map(|()| timeline).unwrap()
}

fn why(listing: &str, steps: &str, name: &str) -> String {
    let project = project(listing);
    let simulator = Simulator::after(played(&project, steps));
    Case {
        project: project.as_relay(),
        snapshot: &simulator.snapshot(),
        timeline: Some(simulator.timeline()),
        wants: &|_| (),
    }
    .explain(at(name))
    .text
}

#[test]
fn why_follows_the_contacts_back_to_the_inputs() {
    let answers = [
        ("scan", "Q01", "Motor is off because Start (I01) is off."),
        (
            "pulse Start; wait 12.37s; set Stop on; scan",
            "Q01",
            "Motor is off because Stop (I02) opened at 12.40 s and broke the seal-in.",
        ),
        ("pulse Start", "Q01", "Motor is on because Start (I01) closed at 0.01 s and sealed it in."),
        (
            "set I03 on; pulse Start; wait 0.5s",
            "Q02",
            "Fan is off because T01 is off, as it is still timing, at 0.5 s of 2.0 s.",
        ),
        (
            "set I03 on; scan; pulse Start; wait 3s",
            "Q02",
            "Fan is on because T01 ran out at 2.02 s. That was after Motor (Q01) came on at 0.02 s, after Start (I01) closed at 0.02 s.",
        ),
        ("force Motor on; scan", "Q01", "Motor is on because it is forced."),
        ("pulse Start; stop", "Q01", "Motor is off because the relay is in STOP."),
    ];
    for (steps, name, answer) in answers {
        assert_eq!(why(MOTOR, steps, name), answer);
    }
}

#[test]
fn why_looks_through_gates_and_names_latches() {
    let gates = "fbd; B001 = OR(I01, Q01); B002 = NOT(I02); B003 = AND(B001, B002); Q01 = B003";
    assert!(
        why(gates, "pulse I01; wait 1s; set I02 on; scan", "Q01")
            .starts_with("Q01 is off because I02 came on at 1.03 s")
    );
    let through_a_timer = "T01 mode=3 base=1s preset=2; fbd; B001 = OR(I01, Q01); B002 = AND(B001, I02); B003 = T01(B002); Q01 = B003";
    assert!(
        why(through_a_timer, "set I02 on; scan; pulse I01; wait 1s", "B002")
            .contains("I01 came on at 0.02 s. Now Q01 is on")
    );
    let latch = "ladder; I01 --- --- (S M01); I02 --- --- (R M01)";
    assert_eq!(
        why(latch, "scan; pulse I01; wait 1s", "M01"),
        "M01 is on because I01 closed at 0.02 s and set it."
    );
}

#[test]
fn the_trace_has_each_change_even_where_time_was_skipped() {
    let project = project(&format!("watch T01; {MOTOR}"));
    let trace = played(&project, "set I03 on; wait 1h; pulse Start; wait 1h").trace;
    let fan = trace.lane(Channel::Bit(at("Q02"))).unwrap();
    assert_eq!(
        fan.changes(0..fan.len()).collect::<Vec<_>>(),
        [(Duration::ZERO, Some(0)), (seconds(3602.01), Some(1))]
    );
    let trigger = Trigger::new("Motor & T01 > 9", &project, &trace).unwrap();
    assert_eq!(trigger.first_rise(&trace, Duration::ZERO), Some(seconds(3601.01)));
    assert_eq!(trigger.first_rise(&trace, seconds(3602.0)), None);
}

#[test]
fn a_full_trace_gives_up_its_oldest_part() {
    let (mut trace, channel) = (Trace::default(), Channel::Number(at("DR01")));
    trace.follow([channel]);
    (0..2_100_000).for_each(|tick| trace.sample(Duration::from_millis(tick), |_| Some(tick as i32)));
    let lane = trace.lane(channel).unwrap();
    assert!(lane.len() < 2_000_000 && trace.start > Duration::ZERO);
    assert_eq!([lane.value_at(Duration::ZERO), lane.value_at(seconds(2000.0))], [None, Some(2_000_000)]);
}

#[test]
fn traces_are_written_as_csv_and_vcd() {
    let project = project("symbol I01 \"=Go, now\"; ladder; I01 --- --- (Q01)");
    let (trace, channels) = (played(&project, "wait 1s; pulse I01").trace, [Channel::Bit(at("I01"))]);
    let csv = String::from_utf8(crate::exchange::trace::csv(&project, &channels, &[("t", &trace)])).unwrap();
    assert_eq!(
        csv.trim_start_matches('\u{feff}').lines().collect::<Vec<_>>(),
        [
            r#""Run","Seconds","'=Go, now (I01)""#,
            r#""t","0.000000","0""#,
            r#""t","1.010000","1""#,
            r#""t","1.020000","0""#
        ]
    );
    let vcd = String::from_utf8(crate::exchange::trace::vcd(&project, &channels, &[("t", &trace)])).unwrap();
    assert!(vcd.ends_with("$var wire 1 r0c0 Go_now_I01 $end\n$upscope $end\n$enddefinitions $end\n#0\n0r0c0\n#1010000\n1r0c0\n#1020000\n0r0c0\n"), "{vcd}");
}

/// Operates inputs at random, and calls `after` between scans.
fn operate(
    simulator: &mut Simulator,
    project: &Project,
    dice: &mut SeededRandom,
    mut after: impl FnMut(&Simulator),
) {
    for _ in 0..60 {
        let input = if project.stepper().is_some() {
            format!("X{}", dice.below(2))
        } else {
            format!("I0{}", 1 + dice.below(4))
        };
        let write = Stimulus::write(Channel::parse(&input, project, true).unwrap(), dice.below(2) as i32);
        let _wired_inputs_refuse =
            simulator.stimulate(if dice.below(25) == 0 { Stimulus::PowerCycle } else { write });
        after(simulator);
        (0..1 + dice.below(60)).for_each(|_| simulator.scan());
    }
}

#[test]
fn going_back_gives_the_state_that_was_there() {
    let state = |simulator: &Simulator| {
        (simulator.time(), simulator.snapshot(), simulator.timeline().stepper().cloned())
    };
    for (seed, example) in (0..).zip(EXAMPLES) {
        let (project, mut dice, mut states) =
            (example.load().unwrap().project, SeededRandom::new(seed), Vec::new());
        let mut simulator = simulator(&project);
        operate(&mut simulator, &project, &mut dice, |simulator| states.push(state(simulator)));
        for expected in (0..8).map(|_| &states[dice.below(states.len())]) {
            simulator.seek(expected.0);
            assert!(state(&simulator) == *expected, "{} at {:?}", example.title, expected.0);
        }
    }
}

#[test]
fn a_recording_of_any_example_passes_as_a_test() {
    for (seed, example) in (0..).zip(EXAMPLES) {
        let mut project = example.load().unwrap().project;
        let mut simulator = simulator(&project);
        operate(&mut simulator, &project, &mut SeededRandom::new(seed), |_| ());
        project.checks_mut().tests =
            vec![Test { name: example.title.to_owned(), steps: simulator.recording().unwrap().into() }];
        all_tests_pass(&project);
    }
}

#[test]
fn carrying_on_from_the_past_replaces_the_future() {
    let mut simulator = Simulator::after(played(&project(MOTOR), "set I03 on; pulse Start; wait 5s"));
    assert_eq!(simulator.snapshot().bit(at("Q02")), Some(true));
    simulator.seek(seconds(1.01));
    assert_eq!(
        (simulator.snapshot().bit(at("Q02")), simulator.snapshot().number(at("T01"))),
        (Some(false), Some(10))
    );
    simulator.stimulate(Stimulus::write(Channel::Bit(at("I02")), 1)).unwrap();
    (0..200).for_each(|_| simulator.scan());
    let trace = &simulator.timeline().trace;
    assert_eq!((trace.end, trace.lane(Channel::Bit(at("Q02"))).unwrap().len()), (seconds(3.01), 1));
}

#[test]
fn it_pauses_in_the_scan_in_which_a_condition_comes_true() {
    let mut simulator = simulator(&project(MOTOR));
    simulator.pause_when("T01 >= 15").unwrap();
    simulator.stimulate(Stimulus::write(Channel::Bit(at("I01")), 1)).unwrap();
    while !simulator.paused {
        simulator.advance(Duration::from_secs(1));
    }
    assert_eq!(simulator.time(), seconds(1.51));
    assert!(simulator.pause_when("Motr").unwrap_err().contains("Motr"));
}

fn cover(coverage: &mut Coverage, project: &Project, steps: &str) -> Vec<String> {
    let test = Test { name: "t".to_owned(), steps: steps.split("; ").map(str::to_owned).collect() };
    TestBench::new(project, 0).unwrap().watch(&test, Some(coverage), &mut |_| true).0.unwrap();
    coverage.gaps(project).0.into_iter().map(|(_, words)| words).collect()
}

#[test]
fn coverage_names_what_no_test_has_exercised() {
    let (project, mut coverage) = (project(MOTOR), Coverage::default());
    assert_eq!(
        cover(&mut coverage, &project, "scan; pulse Start; wait 3s"),
        ["Stop (I02) never blocked the power", "I03 never passed power", "Fan (Q02) never had power"]
    );
    assert_eq!(cover(&mut coverage, &project, "set I03 on; pulse Start; wait 3s; pulse Stop"), [""; 0]);
}

#[test]
fn coverage_forgets_nothing_in_a_long_test_or_at_a_stop() {
    let blinking = project("ladder; I02 --- --- (Q02); M32 I01 --- (Q01)");
    assert_eq!(
        cover(&mut Coverage::default(), &blinking, "pulse I02; wait 1h; set I01 on; wait 2s"),
        [""; 0]
    );
    let stepper = project("model SMSD-1.5Modbus; il; LD X0; OUT Y0; END");
    assert_eq!(cover(&mut Coverage::default(), &stepper, "pulse X0; stop; run; scan"), [""; 0]);
}

#[test]
fn a_trace_that_is_cut_says_so() {
    let mut trace = played(&project("ladder; M32 --- --- (Q01)"), "wait 100s").trace;
    assert_eq!(trace.warning(), None);
    // Two bits that change twice a second make 400 changes, so one quarter has to go.
    trace.shrink_to(350);
    assert!(trace.warning().unwrap().contains("starts at 25.00 s"));
}
