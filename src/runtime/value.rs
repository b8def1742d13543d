//! The value of a bit or a number.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::ops::RangeInclusive;
use core::str::FromStr;

use super::{Address, Kind, blocks};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Bit(bool),
    Number(i32),
}

impl Value {
    /// Reads a value for `address`. Where the address is only a bit, 0 and 1 mean off and on.
    pub fn parse_for(address: Address, text: &str) -> Result<Self, String> {
        match (text.parse()?, address.kind().has_value()) {
            (Self::Number(number @ (0 | 1)), false) => Ok(Self::Bit(number == 1)),
            (value, _) => Ok(value),
        }
    }

    /// The nearest that an address of this kind takes.
    pub fn within(self, kind: Kind) -> Self {
        match (self, value_range(kind)) {
            (Self::Number(number), Some(range)) => Self::Number(number.clamp(*range.start(), *range.end())),
            _ => self,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bit(on) => f.pad(if *on { "on" } else { "off" }),
            Self::Number(number) => number.fmt(f),
        }
    }
}

impl FromStr for Value {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "on" => Ok(Self::Bit(true)),
            "off" => Ok(Self::Bit(false)),
            _ => parse_number(text)
                .map(Self::Number)
                .ok_or_else(|| format!("`{text}` is not a value. Write on, off or a whole number")),
        }
    }
}

/// What can be written to a current value of this kind.
pub fn value_range(kind: Kind) -> Option<RangeInclusive<i32>> {
    Some(match kind {
        Kind::T => 0..=blocks::timer::MAX,
        Kind::C => 0..=blocks::counter::MAX,
        Kind::A => 0..=999,
        Kind::AT => -1000..=6000,
        Kind::AQ => 0..=1000,
        Kind::AS | Kind::MD | Kind::PI | Kind::MX => blocks::WORD,
        Kind::AR => 0..=32767,
        Kind::F => blocks::filter::INPUT,
        Kind::NI | Kind::NQ => -32768..=blocks::counter::MAX,
        Kind::DR => -32768..=65535,
        _ => return None,
    })
}

/// A decimal number, or a hexadecimal one after `0x`.
pub fn parse_number(text: &str) -> Option<i32> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) if digits.starts_with(['+', '-']) => None,
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(u32::cast_signed),
        None => text.parse().ok(),
    }
}
