use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::steps;
use crate::stepper::table::Op;
use crate::stepper::{Decoded, Instruction, Kind, Layout, Operand, list};
use crate::testing::{SeededRandom, seeded};

#[test]
fn opcodes_are_those_of_appendix_b() {
    let pinned = [
        ("LD", 0x4061),
        ("LDI", 0x4001),
        ("ANDP", 0x4825),
        ("ORB", 0x4008),
        ("MRD", 0x402A),
        ("OUT", 0x2002),
        ("DCNT", 0x3015),
        ("CALLP", 0x280E),
        ("END", 0x6023),
        ("EI", 0x8012),
        ("MOV", 0x2018),
        ("DMOVP", 0x3818),
        ("DAND", 0x3288),
        ("DEADD", 0x2217),
        ("LD=", 0x4264),
        ("DOR>=", 0x5306),
        ("SPIN", 0x2207),
        ("SHIZP", 0x2AA7),
    ];
    pinned.into_iter().for_each(|(name, code)| assert_eq!(Op::named(name).unwrap().code, code, "{name}"));
    assert_eq!(Op::all().iter().map(|op| op.code).collect::<BTreeSet<_>>().len(), Op::all().len());
}

#[test]
fn a_line_has_these_registers() {
    let step = steps("DMOV K100000 D10@B2")[0];
    assert_eq!(
        Layout::Line.encode(&step),
        [0x3018, 0x4B, 0x86A0, 1, 0, 0, 0x44, 10, 0, 0x42, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
    );
    assert_eq!(
        Layout::Block.encode(&step),
        [0x3018, 0x86A0, 1, 0, 0x004B, 10, 0, 2, 0x4244, 0, 0, 0, 0, 0, 0, 0, 0]
    );
    assert_eq!(Layout::Line.encode(&steps("LD X10")[0])[..3], [0x4061, 0x58, 8]);
    assert_eq!(Layout::Line.encode(&steps("DMOV F3 D0")[0])[1..4], [0x46, 0, 0x4040]);
}

fn any_form(op: &'static Op, dice: &mut SeededRandom) -> Instruction {
    let mut operand = |kinds: &str| {
        let kind = Kind::of_letter(kinds.as_bytes()[dice.below(kinds.len())]).unwrap();
        let value = match kind {
            Kind::K | Kind::H => dice.below(1 << 32) as i32 >> dice.below(32),
            Kind::F => ((dice.below(20_000) as f32 - 10_000.0) / 7.0).to_bits().cast_signed(),
            _ => dice.below(400) as i32 >> dice.below(7),
        };
        Operand {
            kind,
            value,
            index: (dice.below(4) == 0).then(|| ["A0", "B7"][dice.below(2)].parse().unwrap()),
        }
    };
    let tries =
        std::iter::repeat_with(|| op.slots.iter().map(|slot| operand(slot.kinds)).collect::<Vec<_>>());
    tries
        .filter(|operands| operands.iter().all(|operand| operand.exists()))
        .find_map(|operands| Instruction::new(op, &operands).ok())
        .unwrap()
}

#[test]
fn every_instruction_comes_back_from_its_registers_and_from_its_text() {
    let mut dice = SeededRandom::new(8);
    for step in (0..12).flat_map(|_| Op::all()).map(|op| any_form(op, &mut dice)) {
        for layout in [Layout::Line, Layout::Block] {
            assert_eq!(layout.decode(&layout.encode(&step)), Decoded::Known(step));
        }
        assert_eq!(list::parse(&step.to_string(), &Default::default()), Ok(Some(step)), "{step}");
    }
}

#[test]
fn no_program_makes_the_machine_panic() {
    let mut dice = SeededRandom::new(9);
    let outputs: Vec<_> =
        Op::all().iter().filter(|op| op.code & 0xE000 == 0x2000 && !op.name.starts_with("CJ")).collect();
    for _ in 0..1500 {
        let body = (0..4).map(|_| any_form(outputs[dice.below(outputs.len())], &mut dice));
        let mut machine = crate::stepper::Machine::new(
            steps("LD M108").into_iter().chain(body).chain(steps("END")).collect(),
        );
        machine.apply(crate::stepper::Command::Switch(true)).unwrap();
        (0..2).for_each(|_| machine.scan(crate::sim::SCAN_PERIOD, &Default::default()));
        assert!(machine.fault().is_none_or(|fault| !fault.to_string().contains("lacks this code")));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_registers_decode_to_something_that_keeps_them(op in 0..Op::all().len(), rest in vec(0..0x5A_u16, 20)) {
        let words = [&[Op::all()[op].code], &rest[..]].concat();
        let decoded = Layout::Line.decode(&words);
        prop_assert!(matches!(decoded, Decoded::Strange(_)) || matches!(decoded, Decoded::Known(step) if step.op().code == words[0]));
        let stored = crate::online::stepper::Stored { layout: Layout::Line, lines: vec![words] };
        prop_assert_eq!(crate::online::stepper::Stored::of_backup(&stored.backup(crate::stepper::Model::Small).into(), Layout::Line), Ok(stored));
    }
}
