//! The vocabulary in which blocks describe themselves.

use std::ops::RangeInclusive;

#[derive(Debug, PartialEq, Eq)]
pub struct Spec {
    pub modes: &'static [Mode],
    pub params: &'static [ParamSpec],
    /// The parameters of a newly drawn block, as listing text.
    pub starter: &'static str,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Mode {
    pub number: u8,
    pub name: &'static str,
    pub help: &'static str,
    pub sketch: Sketch,
}

/// A timing sketch: named traces, one character a step, `#` for on and `_` for off.
pub type Sketch = &'static [(&'static str, &'static str)];

#[derive(Debug, PartialEq, Eq)]
pub struct ParamSpec {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// The modes that use it.
    pub modes: &'static [u8],
    pub form: Form,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    /// A constant, or the current value of an address clamped to the range. 0 when omitted.
    Number { range: RangeInclusive<i32>, unit: Unit },
    /// A contact, `Lo` or `Hi`. `Lo` when omitted.
    Bit,
    /// One of a few words; `default` is an index into them.
    Choice { words: &'static [&'static str], default: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Plain,
    /// Multiples of the block's `base` parameter.
    TimeBase,
}

/// How a raw integer reads in real units: 50 with one decimal and `s` is 5.0 s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub decimals: u8,
    pub unit: &'static str,
}

impl Scale {
    pub const PLAIN: Self = Self { decimals: 0, unit: "" };
    pub const VOLTS: Self = Self { decimals: 2, unit: "V" };

    pub fn digits(self, raw: i32) -> String {
        format!("{:.*}", usize::from(self.decimals), f64::from(raw) / 10f64.powi(self.decimals.into()))
    }

    pub fn format(self, raw: i32) -> String {
        format!("{} {}", self.digits(raw), self.unit).trim_end().to_owned()
    }

    /// Reads `5`, `5.0 s` or `5,0`. A value finer than the scale can hold is refused, not rounded.
    pub fn parse(self, text: &str) -> Option<i32> {
        let text = text.trim();
        let digits = text.strip_suffix(self.unit).unwrap_or(text).trim_end();
        let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
        let decimals = usize::from(self.decimals);
        // "1,000" may mean a thousand, so three digits after the mark are never read as a fraction.
        let significant = fraction.trim_end_matches('0');
        if fraction.len() >= 3
            || significant.len() > decimals
            || !digits.contains(|c: char| c.is_ascii_digit())
        {
            return None;
        }
        format!("{whole}{significant:0<decimals$}").parse().ok()
    }
}

impl Spec {
    pub fn mode(&self, number: u8) -> Option<&'static Mode> {
        self.modes.iter().find(|mode| mode.number == number)
    }

    pub fn param(&self, key: &str) -> Option<&'static ParamSpec> {
        self.params.iter().find(|param| param.key == key)
    }
}
