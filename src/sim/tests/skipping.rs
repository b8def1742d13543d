//! Skipping idle time changes nothing but how long a test takes.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::relay::{Command, Value};
use crate::sim::relays::SimulatedRelays;
use crate::testing::{at, passes, project, seeded};

/// A declaration and its coil. `#` stands for a random number from 0 to 40, `@` for a bit and `$` for a value.
const BLOCKS: [(&str, &str); 33] = [
    ("T01 mode=1 base=0.1s preset=#", "T01"),
    ("T02 mode=2 base=1s preset=# reset=@", "T02"),
    ("T03 mode=3 base=0.01s preset=$ reset=@", "T03"),
    ("T04 mode=4 base=0.1s preset=#", "T04"),
    ("T05 mode=5 base=0.1s preset=#", "T05"),
    ("T06 mode=6 base=1min preset=# reset=@", "T06"),
    ("T07 mode=7 base=0.1s preset=#; T08 mode=7 base=0.01s preset=#", "P T07"),
    ("T0E mode=8 base=0.1s preset=# pause=@ reset=@", "T0E"),
    ("C01 mode=2 preset=# down=@", "C01"),
    ("C02 mode=7 input=I01 preset=# reset=@", "C02"),
    ("C03 mode=8 input=I02 interval=# on=2 off=1", "C03"),
    ("C04 mode=9 preset=#", "C04"),
    ("R01 mode=1 days=SA-SU on=01:59 off=03:10", "R01"),
    ("R02 mode=2 days=SU-MO on=02:30 off=06:00", "R02"),
    ("R03 mode=3 on=03-30 off=04-02", "R03"),
    ("R04 mode=4 day=SU at=01:59:#", "R04"),
    ("R05 mode=5 lon=10 lat=# offset=-#", "R05"),
    ("G01 mode=5 x=$ ref=#", "G01"),
    ("G02 mode=1 x=$ y=$ ref=1", "G02"),
    ("F01 mode=1 input=$ sampling=3", "F01"),
    ("F02 mode=1 input=$ sampling=2", "F02"),
    ("F03 mode=2 input=$ base=0.1s time=#", "F03"),
    ("F04 mode=3 input=$", "F04"),
    ("AS01 v1=$ v2=$ v3=# error=N02", "AS01"),
    ("MD01 v1=$ v2=# v3=$ error=M01", "MD01"),
    ("PI01 sv=# pv=$ ts=# kp=50 ti=9 td=3", "PI01"),
    ("MX01 v0=$ v1=# v2=$ v3=# s1=@ s2=@", "MX01"),
    ("AR01 mode=1 level1=# level2=$ start=# rate=30 gain=50 sel=@ stop=@", "AR01"),
    ("AR02 mode=2 level0=# level1=$ max=50 ta=# s2=@", "AR02"),
    ("DR65 preset=$", "DR65"),
    ("DRDE preset=$", "DRDE"),
    (
        "P01 mode=1 s1=@ width1=#0 period1=1#0 width2=# period2=900; P02 mode=2 frequency=9 pulses=#",
        "P01); @ --- --- (P02",
    ),
    ("S01 count=2 input=@ first=N03", "S01"),
];
const BITS: [&str; 26] = [
    "I01", "i01", "I02", "i02", "i03", "I04", "i05", "M32", "m33", "M01", "n01", "N03", "Q01", "q03", "T01",
    "t02", "T05", "T08", "t0E", "C01", "r01", "R04", "R05", "g01", "F03", "i06",
];
const VALUES: [&str; 16] = [
    "A01", "7", "T01", "T02", "T08", "T0E", "C01", "C03", "F01", "AS01", "PI01", "AR01", "DRDF", "DRDE",
    "DRE0", "AQ01",
];
const SETUP: &str = "model SMT-CD-T20-V4; expansion 2ao=1; daylight europe; setting last-on=N01-N04;
                     switch I03 pattern=7s,350ms; switch I04 follows=Q03 after=1.5s; switch I05 towards=Q03 away=M01 travel=2s";

fn listing() -> impl Strategy<Value = String> {
    (subsequence(BLOCKS.to_vec(), 1..6), prop::collection::vec(any::<u16>(), 64)).prop_map(
        |(blocks, dice)| {
            let declarations: String =
                blocks.iter().map(|(declaration, _)| format!("{declaration};")).collect();
            let rungs: String = blocks.iter().map(|(_, coil)| format!("@ --- --- ({coil}); @ +;")).collect();
            let text = format!(
                "{SETUP}; AQ01 preset=$; {declarations} ladder; {rungs} @ D --- (P N01); @ @ --- (Q03); Q03 +"
            );
            let mut dice = dice.into_iter().map(usize::from).cycle();
            let roll = |letter| match (letter, dice.next().unwrap()) {
                ('#', roll) => (roll % 41).to_string(),
                ('@', roll) => BITS[roll % BITS.len()].to_owned(),
                ('$', roll) => VALUES[roll % VALUES.len()].to_owned(),
                _ => String::from(letter),
            };
            text.chars().map(roll).collect()
        },
    )
}

fn command() -> impl Strategy<Value = Command> {
    let bit = || (select(vec!["I01", "I02", "I06", "M01"]).prop_map(at), any::<bool>().prop_map(Value::Bit));
    prop_oneof![
        8 => bit().prop_map(|(address, value)| Command::Write(address, value)),
        1 => bit().prop_map(|(address, value)| Command::Force(address, value)),
        3 => (0..60).prop_map(|level| Command::Write(at("A01"), Value::Number(level))),
        1 => select(vec![0, 0, 7]).prop_map(|hertz| Command::Feed(at("I01"), hertz)),
        2 => select(vec![Command::Stop, Command::Run, Command::Run, Command::ReleaseAll]),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn skipping_and_plain_scanning_end_in_the_same_state(
        listing in listing(),
        millis in select(vec![10, 10, 7, 250, 61_000]),
        script in prop::collection::vec((command(), 1..900_u64), 1..7),
    ) {
        let (project, period) = (project(&listing), Duration::from_millis(millis));
        let mut skipping = SimulatedRelays::new(&project, 0).unwrap();
        let own = &mut skipping.stations[0];
        own.plant.rewire(project.as_relay(), &mut own.machine);
        // A minute before summer time begins.
        skipping.stations[0].machine.apply(Command::SetClock("2026-03-29T01:59:00".parse().unwrap())).unwrap();
        let mut plain = skipping.clone();
        for (command, scans) in script {
            [&mut skipping, &mut plain].into_iter().for_each(|rig| rig.stations[0].machine.apply(command).unwrap());
            skipping.run(period, scans, |_| true);
            (0..scans).for_each(|_| assert!(!plain.scan(period)));
            prop_assert_eq!(skipping.stations[0].machine.snapshot(), plain.stations[0].machine.snapshot());
            prop_assert!(skipping.stations[0].machine.same_state(&plain.stations[0].machine));
            prop_assert_eq!((&skipping.stations[0].plant, skipping.time), (&plain.stations[0].plant, plain.time));
        }
    }
}

#[test]
fn a_year_on_a_weekday_schedule_is_skipped_through() {
    // Three thousand million scans: this ends only if they are skipped.
    let program =
        "R01 mode=1 days=MO-FR on=08:00 off=17:00; T01 mode=1 base=1s preset=600; C01 mode=2 preset=9999;
                   ladder; --- --- --- (R01); R01 --- --- (T01); T01 --- --- (C01)";
    passes(program, "clock 2026-01-05 00:00:00; wait 364d; expect C01 260; expect DRD9 27; expect DRDB 4");
}

#[test]
fn a_rule_on_the_blinking_relay_is_not_skipped_past() {
    let project = project("never !M32 & Q01; ladder; --- --- --- (Q01)");
    let mut rig = SimulatedRelays::new(&project, 0).unwrap();
    assert!(rig.run(Duration::from_millis(10), 1_000_000, |_| true));
    assert_eq!(rig.time, Duration::from_millis(510));
}

#[test]
fn no_scan_allocates() {
    let fill = |text: String| text.replace('#', "3").replace('@', "M32").replace('$', "T05");
    let declarations: String = BLOCKS.iter().map(|(declaration, _)| format!("{declaration};")).collect();
    let rungs: String = BLOCKS.iter().map(|(_, coil)| format!("@ --- --- ({coil});")).collect();
    let mut machine =
        SimulatedRelays::new(&project(&fill(format!("{SETUP}; {declarations} ladder; {rungs}"))), 0)
            .unwrap()
            .stations
            .remove(0)
            .machine;
    machine.apply(Command::Feed(at("I01"), 300)).unwrap();
    machine.apply(Command::SetClock("2026-03-29T01:59:00".parse().unwrap())).unwrap();
    let counted =
        allocation_counter::measure(|| (0..3000).for_each(|_| machine.scan(Duration::from_millis(70))));
    assert_eq!(counted.count_total, 0);
}
