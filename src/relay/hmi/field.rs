//! A value on a screen, and how the display writes it.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::DateTime;

use crate::relay::blocks::{self, Block, Form, Param, ParamSpec, Scale, Unit, output};
use crate::relay::{Address, Kind, Program, value_range};

const HUNDREDTHS: Scale = Scale::new(2, "");

/// Where the values come from.
pub trait Values {
    fn bit(&self, address: Address) -> bool;
    fn number(&self, address: Address) -> i32;
    fn now(&self) -> DateTime;
}

/// The values of a design, where nothing runs.
pub struct Blank;

impl Values for Blank {
    fn bit(&self, _: Address) -> bool {
        false
    }

    fn number(&self, _: Address) -> i32 {
        0
    }

    fn now(&self) -> DateTime {
        jiff::civil::datetime(2026, 1, 5, 12, 0, 0, 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Bit(Address),
    Value(Address),
    /// A parameter of a block, by its key.
    Param(Address, &'static str),
    Time,
    Date,
    Day,
}

impl Source {
    pub fn address(self) -> Option<Address> {
        match self {
            Self::Bit(address) | Self::Value(address) | Self::Param(address, _) => Some(address),
            Self::Time | Self::Date | Self::Day => None,
        }
    }

    /// All that a screen can show of an address.
    pub fn all_of(program: &Program, address: Address) -> Vec<Self> {
        let kind = address.kind();
        let params = program
            .blocks
            .get(&address)
            .into_iter()
            .flat_map(Block::shown_params)
            .filter(|param| can_show(param));
        let value = kind.has_value().then_some(Self::Value(address));
        value
            .into_iter()
            .chain(params.map(|param| Self::Param(address, param.key)))
            .chain(kind.has_contact().then_some(Self::Bit(address)))
            .collect()
    }
}

fn can_show(param: &ParamSpec) -> bool {
    matches!(param.form, Form::Number { .. } | Form::Moment(_))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub source: Source,
    pub has_unit: bool,
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source {
            Source::Bit(address) if address.kind().has_value() => write!(f, "{address}.bit"),
            Source::Bit(address) | Source::Value(address) => address.fmt(f),
            Source::Param(address, key) => write!(f, "{address}.{key}"),
            Source::Time => f.write_str("time"),
            Source::Date => f.write_str("date"),
            Source::Day => f.write_str("day"),
        }?;
        f.write_str(if self.has_unit { ".unit" } else { "" })
    }
}

impl FromStr for Field {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_ascii_lowercase();
        let (name, has_unit) = lower.strip_suffix(".unit").map_or((&*lower, false), |name| (name, true));
        let (address, key) = name.split_once('.').unwrap_or((name, ""));
        let source = match name {
            "time" => Source::Time,
            "date" => Source::Date,
            "day" => Source::Day,
            _ => {
                let address: Address = address.to_ascii_uppercase().parse()?;
                // A comparator's preset is its reference.
                let (kind, key) =
                    (address.kind(), if (address.kind(), key) == (Kind::G, "preset") { "ref" } else { key });
                let params = blocks::spec(kind).map_or(&[][..], |spec| spec.params);
                match params.iter().find(|param| param.key == key && can_show(param)) {
                    Some(param) => Source::Param(address, param.key),
                    None if key.is_empty() && kind.has_value() => Source::Value(address),
                    None if matches!(key, "" | "bit") && kind.has_contact() => Source::Bit(address),
                    None => {
                        return Err(format!(
                            "{address} has nothing of that name to show. Write a field like {{C01}} or {{C01.preset}}"
                        ));
                    }
                }
            }
        };
        Ok(Self { source, has_unit })
    }
}

/// A number as the display writes it: with leading zeros, as wide as its range needs.
#[derive(Clone, Debug)]
pub struct Digits {
    pub scale: Scale,
    pub range: RangeInclusive<i32>,
}

impl Digits {
    pub fn of_value(program: &Program, address: Address, values: &dyn Values) -> Self {
        let mode = Address::OUTPUT_MODES.plus(address.number() - 1).filter(|_| address.kind() == Kind::AQ);
        let scale = match mode {
            Some(register) => output::scale(values.number(register)),
            None if address.kind() == Kind::V => HUNDREDTHS,
            None => program.scale(address),
        };
        let range = match address.kind() {
            Kind::DR => Some(program.settings.register_range()),
            kind => value_range(kind),
        };
        Self { scale, range: range.unwrap_or(0..=999_999) }
    }

    pub fn of_param(program: &Program, address: Address, block: &Block, param: &ParamSpec) -> Option<Self> {
        let Form::Number { range, unit, .. } = &param.form else { return None };
        // The relay does not know what a value that it is given stands for.
        let scale = match unit {
            _ if address.kind() == Kind::G => HUNDREDTHS,
            Unit::Like(_) => Scale::PLAIN,
            unit => program.scale_of(block, *unit),
        };
        let is_of_volts =
            address.kind() == Kind::G && program.scale_of(block, Unit::Like("x")) == Scale::VOLTS;
        Some(Self {
            scale: if is_of_volts { Scale::VOLTS } else { scale },
            range: program.range_of(address, range),
        })
    }

    /// A number that does not fit is never shown in part.
    pub fn text(&self, raw: i32) -> String {
        let width = self.scale.digits(self.range.start().abs().max(*self.range.end())).len();
        let sign = match (*self.range.start() < 0, raw < 0) {
            (_, true) => "-",
            (true, false) => " ",
            (false, false) => "",
        };
        let (text, room) = (
            format!("{sign}{:0>width$}", self.scale.digits(raw.saturating_abs())),
            width + usize::from(*self.range.start() < 0),
        );
        if text.len() > room { "#".repeat(room) } else { text }
    }

    pub fn unit(&self) -> &'static str {
        match self.scale.unit {
            "s" => "Sec",
            "min" => "Min",
            unit => unit,
        }
    }
}

impl Field {
    /// Its width does not depend on the values. `None` if the block has no such parameter in its mode.
    pub fn text(self, program: &Program, values: &dyn Values) -> Option<String> {
        let clock = |pattern| Some(values.now().strftime(pattern).to_string());
        let (digits, raw) = match self.source {
            Source::Bit(address) => return Some(if values.bit(address) { "ON " } else { "OFF" }.to_owned()),
            Source::Time => return clock("%H:%M"),
            Source::Date => return clock("%y.%m.%d"),
            Source::Day => return clock("%^a").map(|day| day[..2].to_owned()),
            Source::Value(address) => (Digits::of_value(program, address, values), values.number(address)),
            Source::Param(address, key) => {
                let block = program.blocks.get(&address)?;
                let param = block.param(key)?;
                let Some(digits) = Digits::of_param(program, address, block, param) else {
                    return Some(block.text_of(param));
                };
                let raw = match block.get(param) {
                    Param::ValueOf(source) => {
                        values.number(source).clamp(*digits.range.start(), *digits.range.end())
                    }
                    constant => constant.code()?,
                };
                (digits, raw)
            }
        };
        // An analog output may change from volts to milliamps.
        let room =
            if matches!(self.source, Source::Value(address) if address.kind() == Kind::AQ) { 2 } else { 0 };
        Some(if self.has_unit {
            format!("{}{:room$}", digits.text(raw), digits.unit())
        } else {
            digits.text(raw)
        })
    }

    /// Whether the keypad can change it.
    pub fn is_editable(self) -> bool {
        match self.source {
            Source::Bit(address) => matches!(address.kind(), Kind::M | Kind::N),
            source => matches!(source, Source::Param(..)),
        }
    }
}
