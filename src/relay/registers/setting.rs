//! The parts of a program that the map can read and write, and their words.

use std::fmt;

use super::{ClockFormat, SystemSetting};
use crate::relay::blocks::{Block, Form, Param, WEEKDAYS};
use crate::relay::hmi::Glyph;
use crate::relay::{Address, AnalogScale, Kind, Program};

const STAGES: [&str; 16] = [
    "width1", "period1", "width2", "period2", "width3", "period3", "width4", "period4", "width5", "period5",
    "width6", "period6", "width7", "period7", "width8", "period8",
];
/// Stands for a user character that came over the wire without a letter. It sorts after all that have one.
const FIRST_NAMELESS: u32 = 0xF0000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Preset(Address),
    /// The gain and offset of an analog input.
    Scale(Address),
    /// Counted from 0, in the order of their letters.
    Character(usize),
    System(SystemSetting),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Preset(address) => write!(f, "{address} preset"),
            Self::Scale(input) => write!(f, "{input} gain and offset"),
            Self::Character(index) => write!(f, "user character {}", index + 1),
            Self::System(setting) => f.write_str(setting.name()),
        }
    }
}

impl Setting {
    /// In words. 0 for a kind that has no presets in the map.
    pub fn len(self) -> u16 {
        match self {
            Self::Preset(address) => match address.kind() {
                Kind::T | Kind::G => 1,
                Kind::C => 5,
                Kind::R => 3,
                Kind::P => 16,
                _ => 0,
            },
            Self::Scale(_) => 2,
            Self::Character(_) => 16,
            Self::System(_) => 1,
        }
    }

    /// The bits of its words that are its own.
    pub fn mask(self) -> u16 {
        if let Self::System(setting) = self { setting.mask() } else { u16::MAX }
    }

    /// The parameters of `block` that its presets carry, in their order.
    pub fn keys(block: &Block) -> &'static [&'static str] {
        match (block.spec().kind, block.mode()) {
            (Kind::T, 1..) | (Kind::C, 1..=7) => &["preset"],
            (Kind::C, 8) => &["interval", "on", "off"],
            (Kind::R, 1 | 2) => &["days", "on", "off"],
            (Kind::R, 3) => &["on", "off"],
            (Kind::G, 1 | 4..) => &["ref"],
            (Kind::P, 1 | 3) => &STAGES,
            _ => &[],
        }
    }

    /// `None` if `program` has no such thing, or a value in it follows an address.
    pub fn words(self, program: &Program, clock: ClockFormat) -> Option<Vec<u16>> {
        let mut words = match self {
            Self::System(setting) => vec![setting.bits(program)?],
            Self::Character(index) => program.characters.values().nth(index)?.0.into(),
            Self::Scale(input) => {
                vec![program.analog[input.offset()].gain as u16, program.analog[input.offset()].offset as u16]
            }
            Self::Preset(address) => {
                let block = program.blocks.get(&address)?;
                let codes: Vec<i32> =
                    Self::keys(block).iter().map(|key| block.constant(key)).collect::<Option<_>>()?;
                let (long, day) = (
                    |code: i32| [code as u16, (code >> 16) as u16],
                    |day: i32| clock.weekday_code(day as u8).into(),
                );
                let fields = |fields: [i32; 6]| clock.pack(&fields.map(|field| field as u8));
                match (address.kind(), &codes[..]) {
                    (_, []) => return None,
                    (Kind::C, &[preset]) => long(preset).into(),
                    (Kind::C, &[interval, on, off]) => {
                        [&[interval as u16][..], &long(on), &long(off)].concat()
                    }
                    (Kind::R, &[days, on, off]) => fields([
                        day(days / 7),
                        day(days % 7),
                        on / 3600,
                        on / 60 % 60,
                        off / 3600,
                        off / 60 % 60,
                    ]),
                    (Kind::R, &[on, off]) => fields([
                        on / 10_000 % 100,
                        off / 10_000 % 100,
                        on / 100 % 100,
                        on % 100,
                        off / 100 % 100,
                        off % 100,
                    ]),
                    _ => codes.iter().map(|&code| code as u16).collect(),
                }
            }
        };
        words.resize(self.len().into(), 0);
        Some(words)
    }

    /// `program` with these words in it, unless they make no sense in the mode that its block has there.
    pub fn stored(self, program: &Program, words: &[u16], clock: ClockFormat) -> Option<Program> {
        let mut program = program.clone();
        match (self, words) {
            (Self::Scale(input), &[gain, offset]) => {
                program.analog[input.offset()] =
                    Some(AnalogScale { gain: gain.into(), offset: offset.cast_signed().into() })
                        .filter(|scale| scale.is_valid())?
            }
            (Self::System(setting), &[word]) => setting.store(&mut program, word)?,
            (Self::Character(index), _) => {
                let mut nameless = (FIRST_NAMELESS..).filter_map(char::from_u32);
                while program.characters.len() <= index {
                    program.characters.entry(nameless.next()?).or_default();
                }
                *program.characters.values_mut().nth(index)? = Glyph(words.try_into().ok()?);
            }
            (Self::Preset(address), _) => {
                let block = program.blocks.get_mut(&address)?;
                for (key, text) in Self::keys(block).iter().zip(texts(block, words, clock)?) {
                    let param = block.param(key)?;
                    let value = param.parse(&text).ok()?;
                    if matches!((&param.form, value), (Form::Number { range, .. }, Param::Number(number)) if !range.contains(&number))
                    {
                        return None;
                    }
                    if block.get(param) != value {
                        block.set(param, value);
                    }
                }
            }
            _ => return None,
        }
        (self.words(&program, clock)? == words).then_some(program)
    }
}

/// The parameters in these words, as a listing writes them.
fn texts(block: &Block, words: &[u16], clock: ClockFormat) -> Option<Vec<String>> {
    let long = |low: u16, high: u16| (u32::from(high) << 16 | u32::from(low)).to_string();
    let day = |code| Some(WEEKDAYS[usize::from(clock.weekday_of(code)?)]);
    Some(match (block.spec().kind, block.mode(), words) {
        (Kind::C, 8, &[interval, a, b, c, d]) => vec![interval.to_string(), long(a, b), long(c, d)],
        (Kind::C, _, &[low, high, ..]) => vec![long(low, high)],
        (Kind::R, mode, _) => {
            let [a, b, c, d, e, f] = clock.unpack(words)?.try_into().ok()?;
            match mode {
                3 => vec![format!("20{a:02}-{c}-{d}"), format!("20{b:02}-{e}-{f}")],
                _ => vec![format!("{}-{}", day(a)?, day(b)?), format!("{c}:{d}"), format!("{e}:{f}")],
            }
        }
        _ => words.iter().map(u16::to_string).collect(),
    })
}
