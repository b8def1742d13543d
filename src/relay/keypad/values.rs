//! A block's parameters as the keypad shows them and takes them.

use super::{Entry, Target, Wheel, contact_kinds};
use crate::relay::blocks::{BitSource, Block, Form, MomentForm, Param, ParamSpec};
use crate::relay::hmi::Digits;
use crate::relay::{Address, Family, Kind, Program};

/// In the order in which SEL offers them. The SG2 lacks the last three.
const PRESET_KINDS: [Kind; 15] = {
    use Kind::*;
    [V, A, T, C, AT, AQ, DR, AS, MD, PI, MX, AR, F, NI, NQ]
};
const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const NO_CONTACT: &[&str] = &["Low"];
const NO_COIL: &[&str] = &["Nop"];

/// What a relay has in a parameter that nobody has set.
fn factory_value(param: &ParamSpec) -> Param {
    let parsed = |text| param.parse(text).unwrap_or(Param::Nothing);
    match param.form {
        Form::Number { .. } if param.key == "zone" => Param::Nothing,
        Form::Number { .. } => Param::Number(param.omitted),
        Form::Choice(_) => Param::Choice(0),
        Form::Coil(kinds) if param.key != "error" => Param::Coil(Address::fixed(kinds[0], 1)),
        Form::Coil(_) | Form::Bit => Param::Nothing,
        Form::Moment(MomentForm::Day | MomentForm::Days) => parsed("SU"),
        Form::Moment(MomentForm::Date) => parsed("01-01"),
        Form::Moment(_) => parsed("00:00"),
    }
}

/// What the old mode shares with the new one stays, and nothing else does.
fn in_mode(old: &Block, mode: u8) -> Block {
    let mut block = old.clone();
    block.set_mode(mode);
    block.spec().params.iter().for_each(|param| block.set(param, Param::Nothing));
    for param in block.params() {
        let value = match (old.is_given(param).then(|| old.get(param)), &param.form) {
            (Some(Param::Number(number)), Form::Number { range, .. }) => {
                Param::Number(number.clamp(*range.start(), *range.end()))
            }
            (kept, _) => kept.unwrap_or_else(|| factory_value(param)),
        };
        block.set(param, value);
    }
    block
}

/// A relay holds every block, whether or not the program uses it.
pub fn block_at(program: &Program, address: Address) -> Option<Block> {
    program.blocks.get(&address).cloned().or_else(|| Some(in_mode(&Block::bare(address.kind())?, 1)))
}

pub fn mode_entry(program: &Program, block: &Block) -> Entry {
    let is_there = |number: &u8| {
        block
            .spec()
            .mode(*number)
            .is_some_and(|mode| !mode.needs_ismart || program.model.family == Family::ISmart)
    };
    let (first, last) = ((0..10).find(is_there).unwrap_or(1), (0..10).rfind(is_there).unwrap_or(1));
    let text = DIGITS.get(usize::from(block.mode())).unwrap_or(&"?");
    Entry::new(*text, Wheel::Words(&DIGITS[first.into()..=last.into()]))
}

fn constant_entry(
    program: &Program,
    address: Address,
    block: &Block,
    param: &ParamSpec,
    raw: i32,
) -> Option<Entry> {
    Some(match (address.kind(), param.key) {
        (Kind::MU, "id") => Entry::new(format!("{raw:02X}"), Wheel::Hex),
        (Kind::MU, _) => Entry::new(format!("{raw:04X}"), Wheel::Hex),
        (Kind::R, "lon") => Entry::signed(raw, 3, ['E', 'W']),
        (Kind::R, "lat") => Entry::signed(raw, 2, ['N', 'S']),
        (Kind::R, "offset") => Entry::signed(raw, 2, ['+', '-']),
        _ => Entry::new(Digits::of_param(program, address, block, param)?.text(raw), Wheel::Decimal),
    })
}

/// A parameter as it is entered, the room for it, and its unit.
pub fn param_entry(
    program: &Program,
    address: Address,
    block: &Block,
    param: &ParamSpec,
) -> (Entry, usize, &'static str) {
    let (text, value) = (block.text_of(param), block.get(param));
    let entry = match (&param.form, value) {
        (_, Param::ValueOf(_)) => Entry::new(text, Wheel::Address(&[])),
        (_, Param::Number(raw)) => {
            constant_entry(program, address, block, param, raw).unwrap_or(Entry::new(text, Wheel::Decimal))
        }
        (Form::Choice(_), Param::Choice(base)) if param.key == "base" => {
            Entry::word(&DIGITS[1..=4], base.into())
        }
        (Form::Choice(words), _) => Entry::new(text, Wheel::Words(words)),
        (Form::Bit, Param::Nothing) => Entry::word(NO_CONTACT, 0),
        (Form::Bit, Param::Bit(BitSource::Hi)) => Entry::word(&["Hi"], 0),
        (Form::Bit, _) => Entry::new(text, Wheel::Address(contact_kinds(program.model.family))),
        (Form::Coil(_), Param::Nothing) => Entry::word(NO_COIL, 0),
        (Form::Coil(kinds), _) => Entry::new(text, Wheel::Address(if kinds.len() > 1 { kinds } else { &[] })),
        (Form::Moment(form), _) => Entry::new(
            if block.is_given(param) { text } else { param.format(factory_value(param)) },
            if matches!(form, MomentForm::Day | MomentForm::Days) { Wheel::Weekdays } else { Wheel::Decimal },
        ),
        _ => Entry::new(text, Wheel::Decimal),
    };
    let width = match param.form {
        Form::Number { follows, .. } => {
            let digits =
                constant_entry(program, address, block, param, 0).map_or(0, |entry| entry.text.len());
            digits.max(if follows { 4 } else { 0 })
        }
        Form::Coil(_) => entry.text.len().max(3),
        Form::Bit => 3,
        _ => entry.text.len(),
    };
    (entry, width, Digits::of_param(program, address, block, param).map_or("", |digits| digits.unit()))
}

/// The years of a time switch's two dates, and the month and day of each. Year 00 is every year.
pub fn date_entries(block: &Block) -> [Entry; 3] {
    let [on, off] = ["on", "off"].map(|key| block.constant(key).filter(|&code| code > 0).unwrap_or(101));
    let day = |code: i32| format!("{:02}.{:02}", code / 100 % 100, code % 100);
    [format!("{:02}-{:02}", on / 10_000 % 100, off / 10_000 % 100), day(on), day(off)]
        .map(|text| Entry::new(text, Wheel::Decimal))
}

/// What SEL makes of a value that is open: another sort of contact, or a preset that follows another kind of value.
pub fn next_sort(program: &Program, address: Address, param: &ParamSpec, present: &Entry) -> Option<Entry> {
    let (family, is_address) = (program.model.family, matches!(present.wheel, Wheel::Address(_)));
    let first = |kind, kinds| Entry::new(Address::fixed(kind, 1).to_string(), Wheel::Address(kinds));
    match param.form {
        Form::Bit if !is_address => Some(first(Kind::I, contact_kinds(family))),
        Form::Bit if present.text.starts_with(char::is_uppercase) => {
            Some(Entry::new(present.text[..1].to_lowercase() + &present.text[1..], present.wheel))
        }
        Form::Bit => Some(Entry::word(NO_CONTACT, 0)),
        Form::Coil(kinds) if !is_address => Some(first(kinds[0], kinds)),
        Form::Coil(_) if param.key == "error" => Some(Entry::word(NO_COIL, 0)),
        Form::Number { follows: true, .. } => {
            let kinds = match (address.kind(), family) {
                (Kind::MU, _) => &[Kind::DR][..],
                (_, Family::ISmart) => &PRESET_KINDS[..],
                (_, Family::Sg2) => &PRESET_KINDS[..12],
            };
            let next = kinds.iter().position(|&kind| Some(kind) == present.kind()).map_or(0, |at| at + 1);
            let block = block_at(program, address)?;
            let constant =
                || constant_entry(program, address, &block, param, block.get(param).code().unwrap_or(0));
            kinds.get(next).map(|&kind| first(kind, &[])).or_else(constant)
        }
        _ => None,
    }
}

fn parsed(
    program: &Program,
    address: Address,
    block: &Block,
    param: &ParamSpec,
    entry: &Entry,
) -> Option<Param> {
    let value = match (&param.form, entry.wheel) {
        (Form::Choice(_), _) => Param::Choice(entry.number()? as u8),
        (_, Wheel::Words(NO_CONTACT | NO_COIL)) => Param::Nothing,
        (Form::Number { .. }, Wheel::Decimal | Wheel::Hex | Wheel::Signed(_)) => {
            let Digits { scale, range } = Digits::of_param(program, address, block, param)?;
            let number =
                if entry.wheel == Wheel::Decimal { scale.parse(&entry.text) } else { entry.number() };
            Param::Number(number.filter(|number| range.contains(number))?)
        }
        _ => param.parse(&entry.text).ok()?,
    };
    Some(value)
        .filter(|value| value.address().is_none_or(|named| named.number() <= program.count(named.kind())))
}

/// Puts a value into its block. `None` if it is out of range, or no part of a block.
pub fn store(program: &mut Program, target: Target, entry: &Entry) -> Option<()> {
    let (Target::Mode(address)
    | Target::Param(address, _)
    | Target::Years(address)
    | Target::MonthAndDay(address, _)) = target
    else {
        return None;
    };
    let mut block = block_at(program, address)?;
    match target {
        Target::Mode(_) => block = in_mode(&block, entry.text.parse().ok()?),
        Target::Param(_, param) => block.set(param, parsed(program, address, &block, param, entry)?),
        _ => {
            let mut parts = date_entries(&block).map(|entry| entry.text);
            let changed = if let Target::MonthAndDay(_, param) = target {
                1 + usize::from(param.key == "off")
            } else {
                0
            };
            parts[changed].clone_from(&entry.text);
            for ((key, year), day) in ["on", "off"].into_iter().zip(parts[0].split('-')).zip(&parts[1..]) {
                let param = block.param(key)?;
                block.set(param, param.parse(&format!("20{year}-{}", day.replace('.', "-"))).ok()?);
            }
        }
    }
    program.blocks.insert(address, block);
    Some(())
}
