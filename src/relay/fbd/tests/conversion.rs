//! Ladders against their converted twins.

use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::grid::Line;
use crate::project::{EXAMPLES, Project};
use crate::relay::fbd::{ExecutionOrder, convert};
use crate::relay::{Coil, CoilAction, Command, Ladder, Logic, Machine, Program, Value};
use crate::testing::naive::NaiveRelay;
use crate::testing::{all_tests_pass, at, logic, project, random, seeded};

const BLOCKS: [&str; 9] = ["T01", "T03", "T0E", "C01", "C02", "G01", "AS01", "MD01", "S01"];
const CONTACTS: [&str; 17] = [
    "I01", "I02", "I03", "I04", "Q01", "Q02", "M01", "N01", "N02", "Q05", "T01", "T02", "T03", "T0E", "C01",
    "C02", "G01",
];

fn converted(text: &str) -> (String, Vec<String>) {
    let (diagram, differences) = project(text).as_relay().converted_to_fbd().unwrap();
    (logic(&diagram.clone().into()), differences.iter().map(ToString::to_string).collect())
}

#[test]
fn a_seal_in_becomes_three_gates() {
    let (logic, differences) = converted("ladder; I01 i02 --- (Q01); Q01 +");
    assert_eq!(logic, "B001 = OR(I01, Q01); B002 = NOT(I02); B003 = AND(B001, B002); Q01 = B003");
    assert!(differences.is_empty());
}

#[test]
fn a_contact_below_its_coil_is_a_wire_and_one_above_its_block_is_carried() {
    let (logic, differences) =
        converted("T01 base=1s preset=1; ladder; I01 I02 --- (M01); M01 t01 --- (T01)");
    assert_eq!(
        logic,
        "B001 = AND(I01, I02); B002 = NOT(N7F); B003 = AND(B001, B002); B004 = T01(B003); M01 = B001; N7F = B004"
    );
    assert!(differences.is_empty());
}

#[test]
fn each_difference_has_its_place_and_reason() {
    for (text, expected) in [
        (
            "AS01 v1=AS02 v2=0 v3=0; AS02 v1=A01 v2=0 v3=0; ladder; --- --- --- (AS01); --- --- --- (AS02)",
            "line 001, coil: AS01 takes AS02 before line 002 works it out",
        ),
        (
            "C01 mode=3 preset=1; ladder; C01 --- --- (Q01); I01 --- --- (C01)",
            "line 001, cell 1: C01 is read above its coil, through N7F",
        ),
        (
            "S01 count=2 input=I02 first=M01; ladder; I01 --- --- (S01); M02 --- --- (Q01)",
            "line 002, cell 1: the ladder sees here what S01 has just written to M02",
        ),
        (
            "S01 count=2 input=I02 first=M01; ladder; I01 --- --- (S01); I03 --- --- (M02)",
            "line 001, coil: S01 drives M02, which line 002, coil writes too",
        ),
    ] {
        let differences = converted(text).1;
        assert!(differences.len() == 1 && differences[0].contains(expected), "{differences:#?}");
    }
}

#[test]
fn what_cannot_be_converted_says_why() {
    assert!(
        project("ladder; I01")
            .as_relay()
            .converted_to_fbd()
            .unwrap_err()
            .starts_with("the ladder has errors")
    );
    let long = format!("ladder; {}", "i01 i02 i03 (Q01); ".repeat(126));
    assert!(
        project(&long)
            .as_relay()
            .converted_to_fbd()
            .unwrap_err()
            .starts_with("the diagram would need 504 blocks")
    );
}

#[test]
fn every_ladder_example_passes_its_tests_as_a_diagram() {
    for example in EXAMPLES
        .iter()
        .map(|example| example.load().unwrap().project)
        .filter(|project| project.relay().is_some_and(|own| !own.program.is_fbd()))
    {
        let (diagram, differences) = example.as_relay().converted_to_fbd().unwrap();
        assert_eq!(
            (differences, crate::checker::findings(&diagram.clone().into(), 0)),
            (vec![], crate::checker::findings(&example, 0))
        );
        all_tests_pass(&diagram.clone().into());
    }
}

/// Every sort of block, wired to one another at random.
fn with_blocks() -> impl Strategy<Value = Project> {
    let bit = || {
        (select(CONTACTS.to_vec()), any::<bool>())
            .prop_map(|(at, closed)| if closed { at.to_lowercase() } else { at.to_owned() })
    };
    let value = || select(vec!["2", "3", "4", "T01", "C01", "AS01", "MD01"]);
    let coils = vec(prop::option::weighted(0.6, select(BLOCKS.to_vec())), 8);
    (random::ladder(&CONTACTS), coils, [bit(), bit(), bit(), bit()], [value(), value(), value(), value()], 1..7).prop_map(
        |(ladder, coils, [a, b, c, d], [v, w, x, y], mode)| {
            let mut project = project(&format!(
                "T01 mode=7 base=0.01s preset=2; T02 mode=7 base=0.01s preset=3; T03 mode={mode} base=0.01s preset={v} reset={a};
                 T0E mode=2 base=0.01s preset=3; C01 mode={mode} preset=2 reset={b}; C02 mode=2 preset={w} down={c};
                 G01 mode=5 x={x} ref=2; AS01 v1={y} v2=1 v3=0; MD01 v1={x} v2=3 v3={w} error=N02; S01 count=2 input={d} first=Q05"
            ));
            let block_coil = |name| Coil { action: if name == "T01" { CoilAction::FlipFlop } else { CoilAction::Output }, address: at(name) };
            let lines = ladder.lines().zip(coils).map(|(line, block)| Line { coil: block.map(block_coil).or(line.coil), ..line.clone() });
            project.as_relay_mut().program.logic = Logic::Ladder(Ladder::from_lines(ladder.columns(), lines));
            project
        },
    )
}

fn started(program: &Program) -> Machine {
    let mut machine = Machine::unchecked(program);
    machine.apply(Command::Run).unwrap();
    machine
}

fn scan(machine: &mut Machine, inputs: u8) {
    for (bit, input) in random::INPUTS.into_iter().enumerate() {
        machine.apply(Command::Write(at(input), Value::Bit(inputs >> bit & 1 != 0))).unwrap();
    }
    machine.scan(Duration::from_millis(10));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_twin_of_contacts_and_coils_follows_the_naive_model(
        ladder in random::ladder(&[&random::INPUTS[..], &random::RELAYS].concat()),
        scans in vec(any::<u8>(), 30),
    ) {
        let twin = convert(&Program { logic: Logic::Ladder(ladder.clone()), ..project("").as_relay().program.clone() }, |_| true).unwrap();
        prop_assert!(twin.differences.is_empty());
        let (mut diagram, mut naive) = (started(&twin.program), NaiveRelay::default());
        for inputs in scans {
            random::INPUTS.into_iter().enumerate().for_each(|(bit, input)| naive.set(at(input), inputs >> bit & 1 != 0));
            naive.scan(&ladder);
            scan(&mut diagram, inputs);
            prop_assert_eq!(random::RELAYS.map(|relay| diagram.bit(at(relay))), random::RELAYS.map(|relay| naive.on.contains(&at(relay))));
        }
    }

    #[test]
    fn a_twin_with_no_warning_gives_the_same_trace(project in with_blocks(), scans in vec(any::<u8>(), 40)) {
        let twin = convert(&project.as_relay().program, |_| true).unwrap();
        prop_assert!(ExecutionOrder::of(&twin.program).loops.is_empty());
        prop_assume!(twin.differences.is_empty());
        let mut both = [&project.as_relay().program, &twin.program].map(started);
        for inputs in scans {
            for machine in &mut both {
                if inputs >= 248 {
                    machine.power_cycle();
                }
                scan(machine, inputs);
            }
            for address in CONTACTS.into_iter().chain(BLOCKS).map(at) {
                let [ladder, diagram] = both.each_ref().map(|machine| (machine.bit(address), machine.number(address)));
                prop_assert_eq!(ladder, diagram, "{}", address);
            }
        }
    }
}
