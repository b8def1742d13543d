use std::collections::{BTreeSet, VecDeque};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;

use super::{Verdict, prove};
use crate::project::{EXAMPLES, Project};
use crate::relay::{Command, Logic, Machine, Value};
use crate::scenario::TestBench;
use crate::sim::SCAN_PERIOD;
use crate::testing::{SeededRandom, at, project, random, seeded};

/// A counterexample is replayed here again.
fn verdict(project: &Project) -> Verdict {
    let verdict = prove(project, 0, 0, Duration::from_secs(120), &AtomicBool::new(false)).unwrap();
    if let Verdict::Violated(test, _) = &verdict {
        let failure = TestBench::new(project, 0).unwrap().run(test, &AtomicBool::new(false)).unwrap_err();
        assert!(failure.message.contains("is broken"), "{failure}");
    }
    verdict
}

/// Tries all inputs, STOP and power loss from each state that the real engine reaches.
/// States are told apart by what two scans in a row show, which is what edges remember. It gives up after `most`.
fn can_both_be_on(project: &Project, both: [&str; 2], shown: &[&str], most: usize) -> bool {
    let (both, shown): (_, Vec<_>) = (both.map(at), shown.iter().map(|name| at(name)).collect());
    let look = |machine: &Machine| {
        shown.iter().map(|&address| (machine.bit(address), machine.number(address))).collect::<Vec<_>>()
    };
    let terminals: Vec<_> = ["I01", "I02"].map(at).into();
    let mut fresh = Machine::new(&project.as_relay().program).unwrap();
    fresh.apply(Command::Run).unwrap();
    let (mut open, mut seen) = (VecDeque::from([fresh]), BTreeSet::new());
    while let Some(before) = open.pop_front().filter(|_| seen.len() < most) {
        for (levels, upset) in (0..4).flat_map(|levels| (0..3).map(move |upset| (levels, upset))) {
            let mut machine = before.clone();
            for (bit, &input) in terminals.iter().enumerate() {
                machine.apply(Command::Write(input, Value::Bit(levels >> bit & 1 != 0))).unwrap();
            }
            match upset {
                1 => machine.power_cycle(),
                2 => machine.apply(Command::Stop).and_then(|()| machine.apply(Command::Run)).unwrap(),
                _ => {}
            }
            let start = look(&machine);
            machine.scan(SCAN_PERIOD);
            if both.iter().all(|&address| machine.bit(address)) {
                return true;
            }
            if seen.insert((start, levels, look(&machine))) {
                open.push_back(machine);
            }
        }
    }
    false
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn on_plain_logic_the_prover_agrees_with_brute_force(
        ladder in random::sound_ladder(&["I01", "I02", "Q01", "Q02", "M01", "N01"]),
        both in select(vec![["Q01", "Q02"], ["Q01", "M01"], ["N01", "I01"], ["M01", "N01"]]),
    ) {
        let mut project = project(&format!("never {} & {}", both[0], both[1]));
        project.as_relay_mut().program.logic = Logic::Ladder(ladder);
        let expected = if can_both_be_on(&project, both, &random::RELAYS, usize::MAX) { "violated" } else { "proved" };
        prop_assert_eq!(verdict(&project).word(), expected);
    }
}

#[test]
fn with_timers_counters_and_gates_nothing_that_can_happen_is_proved() {
    const BITS: [&str; 8] = ["I01", "I02", "Q01", "Q02", "M01", "T01", "T02", "C01"];
    let (mut dice, mut counts) = (SeededRandom::new(5), [0; 3]);
    for round in 0..160 {
        let mut pick = |words: &[&'static str]| words[dice.below(words.len())];
        let mut text = format!(
            "setting m-keep={} c-keep={}; never Q01 & Q02",
            pick(&["on", "off"]),
            pick(&["on", "off"])
        );
        for (block, modes) in [
            ("T01", &["1", "2", "3", "4", "5", "6", "8"][..]),
            ("T02", &["1", "3"]),
            ("C01", &["1", "3", "5"]),
        ] {
            let (base, mode) = (if block == "C01" { "" } else { "base=0.01s" }, pick(modes));
            let reset = if ["1", "5"].contains(&mode) && block != "C01" {
                String::new()
            } else {
                format!("reset={}", pick(&["Lo", "I02", "Q02"]))
            };
            text += &format!("; {block} mode={mode} {base} preset={} {reset}", pick(&["1", "2", "3"]));
        }
        text += "; ladder";
        for coil in ["M01", "T01", "Q01", "T02", "C01", "Q02"] {
            let mut contact = || {
                [pick(&BITS)]
                    .map(
                        |bit| if pick(&["", "not"]).is_empty() { bit.to_owned() } else { bit.to_lowercase() },
                    )
                    .concat()
            };
            let cells =
                format!("{} {}", contact(), if coil.starts_with('Q') { contact() } else { "---".to_owned() });
            text += &format!(
                "; {cells} --- ({}{coil})",
                if coil == "M01" { pick(&["", "S ", "P "]) } else { "" }
            );
        }
        let ladder = project(&text);
        let project =
            if round % 3 == 0 { ladder.as_relay().converted_to_fbd().unwrap().0.into() } else { ladder };
        let verdict = verdict(&project);
        assert!(
            verdict.word() != "proved" || !can_both_be_on(&project, ["Q01", "Q02"], &BITS[2..], 150),
            "{text}"
        );
        counts
            [["proved", "violated", "undecided"].iter().position(|word| *word == verdict.word()).unwrap()] +=
            1;
    }
    assert!(counts[0] > 30 && counts[1] > 30 && counts[2] < 16, "{counts:?}");
}

#[test]
fn every_rule_of_the_examples_is_proved() {
    let mut proved = 0;
    for whole in EXAMPLES.iter().map(|example| example.load().unwrap().project) {
        for (station, own) in whole.stations().enumerate() {
            for (index, rule) in own.checks().rules.iter().enumerate() {
                let verdict =
                    prove(&whole, station, index, Duration::from_secs(120), &AtomicBool::new(false));
                assert_eq!(verdict, Ok(Verdict::Proved(Vec::new())), "{rule}");
                proved += 1;
            }
        }
    }
    assert!(proved >= 10);
}

#[test]
fn long_times_large_counts_levels_and_the_clock_are_reached() {
    let faults = [
        "T01 mode=1 base=1min preset=30; ladder; I01 --- --- (T01); T01 --- --- (Q01)",
        "C01 mode=1 preset=700; ladder; I01 --- --- (C01); C01 --- --- (Q01)",
        "G01 mode=5 x=A01 ref=730; ladder; --- --- --- (G01); G01 I01 --- (Q01)",
        "R01 mode=1 days=SA-SU on=03:00 off=03:05; ladder; --- --- --- (R01); R01 --- --- (Q01)",
    ];
    for fault in faults {
        assert_eq!(verdict(&project(&format!("never Q01; {fault}"))).word(), "violated", "{fault}");
    }
    let Verdict::Violated(_, time) = verdict(&project(&format!("never Q01; {}", faults[0]))) else {
        panic!()
    };
    assert_eq!(time.as_secs(), 1800);
}

#[test]
fn a_fault_that_only_power_loss_brings_out_is_found() {
    // M01 is kept and N01 is not.
    let text = "never M01 & !N01; ladder; I01 --- --- (S M01); ... ... ... + (S N01)";
    let Verdict::Violated(test, _) = verdict(&project(text)) else { panic!() };
    assert!(test.steps.iter().any(|step| step == "power-cycle" || step == "stop"), "{test:?}");
}

#[test]
fn what_hangs_on_arithmetic_or_runs_out_of_time_is_undecided() {
    let sum = project(
        "never G01; AS01 v1=1 v2=1 v3=0; G01 mode=5 x=AS01 ref=3; ladder; --- --- --- (AS01); --- --- --- (G01)",
    );
    assert!(matches!(verdict(&sum), Verdict::Undecided(why) if why.contains("G01")));
    let shift = project("never Q01 & Q02; S01 count=3 input=I02 first=Q01; ladder; I01 --- --- (S01)");
    assert!(matches!(verdict(&shift), Verdict::Undecided(why) if why.contains("S01")));
    let sealed = project("never Q01 & Q02; ladder; I01 q02 --- (S Q01); I02 q01 --- (S Q02)");
    assert_eq!(prove(&sealed, 0, 0, Duration::ZERO, &AtomicBool::new(false)).unwrap().word(), "undecided");
}

#[test]
fn a_proof_says_which_relays_it_takes_to_stay_off() {
    let project = project("never Q01; ladder; M05 --- --- (Q01)");
    assert_eq!(verdict(&project).remark(&project).unwrap(), "as long as nothing writes M05");
}

#[test]
fn the_steps_of_a_ring_exclude_one_another_unless_one_is_not_reset() {
    for (forgotten, expected) in [(0, "proved"), (9, "violated")] {
        let step = |step: usize| {
            let reset =
                if step == forgotten { String::new() } else { format!("; ... ... ... + (R N{step:02X})") };
            format!("N{step:02X} I0{} --- (S N{:02X}){reset}", 1 + step % 5, 1 + step % 12)
        };
        let ring = (1..=12).map(step).collect::<Vec<_>>().join("; ");
        assert_eq!(
            verdict(&project(&format!("never N03 & N0A; ladder; M31 --- --- (S N01); {ring}"))).word(),
            expected
        );
    }
}
