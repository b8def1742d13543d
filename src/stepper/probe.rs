//! An address as it is looked at: a bit, a register, a pair or a float.

use std::fmt;

use super::{Address, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    Bit,
    Word,
    Long,
    Float,
}

/// One way to look at an address: its contact, `D10`, `D10:32` or `D10:f`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Probe {
    pub address: Address,
    pub width: Width,
}

impl Probe {
    /// The value where there is one, and else the contact.
    pub fn of(address: Address) -> Self {
        let width = match address.kind() {
            Kind::C => Width::Long,
            kind if kind.has_value() => Width::Word,
            _ => Width::Bit,
        };
        Self { address, width }
    }

    pub fn bit(address: Address) -> Self {
        Self { address, width: Width::Bit }
    }

    pub const fn long(address: Address) -> Self {
        Self { address, width: Width::Long }
    }

    pub fn parse(text: &str, address: impl FnOnce(&str) -> Result<Address, String>) -> Result<Self, String> {
        let (word, suffix) = text.rsplit_once(':').unwrap_or((text, ""));
        let address = address(word)?;
        match &*suffix.to_ascii_lowercase() {
            "" => Ok(Self::of(address)),
            "32" if address.upper().is_some() || address.kind() == Kind::C => Ok(Self::long(address)),
            "f" if address.upper().is_some() => Ok(Self { address, width: Width::Float }),
            _ => Err(format!(
                "`{text}` is not a pair of registers. Write one like D10:32, or D10:f for a float"
            )),
        }
    }

    /// Of its 32 bits.
    pub fn number(self, raw: i32) -> f64 {
        if self.width == Width::Float { f32::from_bits(raw.cast_unsigned()).into() } else { raw.into() }
    }

    pub fn format(self, raw: i32) -> String {
        match self.width {
            Width::Bit => if raw == 0 { "off" } else { "on" }.to_owned(),
            Width::Float => format!("{:?}", f32::from_bits(raw.cast_unsigned())),
            Width::Word | Width::Long => raw.to_string(),
        }
    }

    /// A value for it. `on` and `off` mean the contact of a timer or counter, which the result then names.
    pub fn read_value(self, text: &str) -> Result<(Self, i32), String> {
        let lower = text.to_ascii_lowercase();
        let number = lower
            .strip_prefix("0x")
            .map_or_else(|| lower.parse().ok(), |digits| i64::from_str_radix(digits, 16).ok());
        let is_hex = lower.starts_with("0x");
        match (self.width, &*lower, number) {
            (_, "on" | "off", _) if self.address.kind().has_contact() => {
                Ok((Self::bit(self.address), (lower == "on").into()))
            }
            (Width::Bit, _, Some(level @ (0 | 1))) => Ok((self, level as i32)),
            (Width::Bit, ..) => Err(format!("{self} is a bit. Give it on or off")),
            // `1,500` may be one and a half, or fifteen hundred.
            (Width::Float, ..) => lower
                .replacen(
                    ',',
                    ".",
                    usize::from(lower.split_once(',').is_some_and(|(_, rest)| rest.len() != 3)),
                )
                .parse::<f32>()
                .ok()
                .filter(|number| number.is_finite())
                .map(|number| (self, number.to_bits().cast_signed()))
                .ok_or_else(|| format!("{self} takes a number such as 1.5")),
            (Width::Word, _, Some(number @ -0x8000..=0xFFFF)) if is_hex || number <= 0x7FFF => {
                Ok((self, (number as i16).into()))
            }
            (Width::Word, ..) => {
                Err(format!("{self} takes -32768 to 32767, or up to 0xFFFF. Write {self}:32 for a pair"))
            }
            (Width::Long, _, Some(number @ -0x8000_0000..=0xFFFF_FFFF))
                if is_hex || number <= 0x7FFF_FFFF =>
            {
                Ok((self, number as i32))
            }
            (Width::Long, ..) => Err(format!("{self} takes a whole number of 32 bits")),
        }
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = match self.width {
            Width::Long if self.address.kind() != Kind::C => ":32",
            Width::Float => ":f",
            _ => "",
        };
        write!(f, "{}{suffix}", self.address)
    }
}
