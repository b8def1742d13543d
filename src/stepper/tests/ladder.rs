use std::collections::BTreeSet;

use super::{steps, written};
use crate::grid::{Cell, Element, Line, Pos};
use crate::sim::SCAN_PERIOD;
use crate::stepper::ladder::{self, Ladder};
use crate::stepper::table::{Action, Test};
use crate::stepper::{Address, Command, Instruction, Kind, Machine, Probe};
use crate::testing::{SeededRandom, project};

fn drawn(lines: &str) -> Ladder {
    project(&format!("model SMSD-1.5Modbus; contacts 3; ladder; {lines}"))
        .stepper()
        .unwrap()
        .program
        .clone()
        .ladder()
        .unwrap()
        .clone()
}

#[test]
fn each_shape_compiles_to_its_list() {
    let shapes = [
        ("X0 x1 (Y0); Y0 +", "LD X0; OR Y0; ANI X1; OUT Y0"),
        ("X0 X1 (Y0); ... + X2 +", "LD X0; LD X1; OR X2; ANB; OUT Y0"),
        ("X0 X1 (Y0); X2 X3 +", "LD X0; AND X1; LD X2; AND X3; ORB; OUT Y0"),
        (
            "X0 X1 (Y0); ... + X2 (Y1); ... + X3 (Y2)",
            "LD X0; MPS; AND X1; OUT Y0; MRD; AND X2; OUT Y1; MPP; AND X3; OUT Y2",
        ),
        (
            "[P X0] [>= D0 K5] [INV] (INC D0); ... ... ... + (SET M0)",
            "LDP X0; AND>= D0 K5; INV; INC D0; SET M0",
        ),
        ("--- (Y0); (P 1)", "LD M108; OUT Y0; P 1"),
    ];
    for (lines, list) in shapes {
        assert_eq!(written(&ladder::compile(&drawn(lines)).steps), format!("{list}; END"));
    }
}

#[test]
fn a_backwards_path_is_an_error_at_its_cell() {
    let errors = ladder::compile(&drawn("X0 X1 X2 (Y0); ... + X4; X3 --- + --- (Y1)")).unreadable;
    assert!(errors.len() == 1 && errors[0].message.contains("right to left"), "{errors:?}");
}

#[test]
fn a_rung_without_a_shape_is_named_and_kept_in_a_comment() {
    let found =
        ladder::recover(&steps("LD X0; OUT Y0; LD X1; OUT Y1; OR X2; OUT Y2; END"), |_| String::new());
    assert_eq!(found.shapeless, [2]);
    assert!(found.ladder.comment(1).contains("OR X2"));
}

/// The outputs for each of the sixteen states of X0 to X3.
fn truth_table(steps: &[Instruction]) -> Vec<Vec<bool>> {
    let mut machine = Machine::new(steps.to_vec());
    machine.apply(Command::Switch(true)).unwrap();
    let row = |state: i32| {
        (0..4).for_each(|bit| {
            machine.apply(Command::Write(Probe::bit(Address::fixed(Kind::X, bit)), state >> bit & 1)).unwrap()
        });
        machine.scan(SCAN_PERIOD, &Default::default());
        assert_eq!(machine.fault(), None, "{}", written(steps));
        (0..5).map(|line| machine.value(Probe::bit(Address::fixed(Kind::Y, line))) != 0).collect()
    };
    (0..16).map(row).collect()
}

/// Floods the drawing from the rail, as current would.
fn flooded(ladder: &Ladder, state: i32) -> Vec<bool> {
    let conducts = |line, column| match ladder.cell(Pos::new(line, column)).element {
        Element::Contact(contact) => {
            (state >> contact.operands()[0].value & 1 != 0)
                == matches!(contact.action(), Action::Contact(_, Test::Open))
        }
        element => element == Element::Wire,
    };
    let mut live: BTreeSet<_> = (0..ladder.len()).map(|line| (line, 0)).collect();
    for (line, column) in
        (0..20).flat_map(|_| (0..ladder.len()).flat_map(|line| (0..3).map(move |column| (line, column))))
    {
        if conducts(line, column) && live.contains(&(line, column)) {
            live.insert((line, column + 1));
        }
        let ends = [(line, column + 1), (line.saturating_sub(1), column + 1)];
        if ladder.cell(Pos::new(line, column)).link && ends.iter().any(|end| live.contains(end)) {
            live.extend(ends);
        }
    }
    (0..5).map(|line| ladder.coil(line).is_some() && live.contains(&(line, 3))).collect()
}

#[test]
fn a_ladder_its_list_and_the_ladder_of_that_behave_as_the_drawing_does() {
    let (mut dice, mut branched) = (SeededRandom::new(3), 0);
    let contacts = steps("LD X0; LD X1; LD X2; LD X3; LDI X0; LDI X1");
    for _ in 0..6000 {
        let line = |line: usize| {
            let cell = |_| Cell {
                element: [Element::Empty, Element::Wire, Element::Contact(contacts[dice.below(6)])]
                    [dice.below(6).min(2)],
                link: line > 0 && dice.below(5) < 2,
            };
            Line {
                cells: (0..3).map(cell).collect(),
                coil: (dice.below(3) > 0).then(|| steps(&format!("OUT Y{line}"))[0]),
                comment: String::new(),
            }
        };
        let ladder = Ladder::from_lines(3, (0..4).map(line).collect::<Vec<_>>());
        let assembly = ladder::compile(&ladder);
        if !assembly.unreadable.is_empty() {
            continue;
        }
        let (expected, list): (Vec<_>, _) =
            ((0..16).map(|state| flooded(&ladder, state)).collect(), written(&assembly.steps));
        assert_eq!(truth_table(&assembly.steps), expected, "{list}");
        let again = ladder::recover(&assembly.steps, |_| String::new());
        assert_eq!(
            (again.shapeless, truth_table(&ladder::compile(&again.ladder).steps)),
            (Vec::new(), expected),
            "{list}"
        );
        branched += usize::from(list.contains("MPS") || list.contains("ANB"));
    }
    assert!(branched > 100, "{branched}");
}

#[test]
fn any_list_that_is_drawn_behaves_like_its_drawing() {
    let (mut dice, mut drawn) = (SeededRandom::new(4), 0);
    let words = [
        "LD X0", "LDI X1", "LD X2", "AND X3", "ANI X2", "OR X1", "ORI X3", "INV", "ANB", "ORB", "MPS", "MRD",
        "MPP", "OUT Y0", "OUT Y1", "OUT Y2",
    ];
    for _ in 0..12_000 {
        let middle: Vec<_> = (0..3 + dice.below(5)).map(|_| words[dice.below(words.len())]).collect();
        let list = steps(&format!("LD X0; {}; OUT Y3; END", middle.join("; ")));
        let found = ladder::recover(&list, |_| String::new());
        if found.shapeless.is_empty() {
            let again = ladder::compile(&found.ladder);
            assert_eq!(again.unreadable, [], "{}", written(&list));
            assert_eq!(truth_table(&again.steps), truth_table(&list), "{}", written(&list));
            drawn += 1;
        }
    }
    assert!(drawn > 300, "{drawn}");
}
