//! The parameters of one block, and their text.

use std::collections::BTreeMap;
use std::fmt;

use super::{Form, Mode, ParamSpec, Scale, Spec, Unit, timer};
use crate::relay::{Address, Contact, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitSource {
    Lo,
    Hi,
    Open(Address),
    Closed(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    Number(i32),
    /// The current value of an address.
    ValueOf(Address),
    Bit(BitSource),
    Choice(u8),
}

impl Param {
    pub fn address(self) -> Option<Address> {
        match self {
            Self::ValueOf(address) | Self::Bit(BitSource::Open(address) | BitSource::Closed(address)) => {
                Some(address)
            }
            _ => None,
        }
    }
}

/// Holds whatever was entered, valid or not. Parameters that the mode does not use are kept,
/// so changing the mode and back loses nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    spec: &'static Spec,
    pub mode: u8,
    params: BTreeMap<&'static str, Param>,
}

impl Block {
    /// The parameters of a newly drawn block, if `kind` is a block.
    pub fn starter(kind: Kind) -> Option<Self> {
        let spec = super::spec(kind)?;
        Self::parse(spec, spec.starter.split(' ').filter_map(|pair| pair.split_once('='))).ok()
    }

    pub fn parse<'a>(
        spec: &'static Spec,
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, String> {
        let mut mode = None;
        let mut params = BTreeMap::new();
        for (key, text) in pairs {
            let repeated = if key == "mode" {
                mode.replace(text.parse().map_err(|_| format!("`mode={text}` needs a mode's number"))?)
                    .is_some()
            } else {
                let param = spec.param(key).ok_or_else(|| {
                    let keys: Vec<_> = spec.params.iter().map(|param| param.key).collect();
                    format!("`{key}` is not a parameter of this block. It has mode, {}", keys.join(", "))
                })?;
                params.insert(param.key, parse_param(param, text)?).is_some()
            };
            if repeated {
                return Err(format!("`{key}` is given twice. Remove one"));
            }
        }
        params.retain(|_, param| *param != Param::Bit(BitSource::Lo));
        Ok(Self { spec, mode: mode.unwrap_or(1), params })
    }

    pub fn spec(&self) -> &'static Spec {
        self.spec
    }

    pub fn mode_spec(&self) -> Option<&'static Mode> {
        self.spec.mode(self.mode)
    }

    pub fn uses(&self, param: &ParamSpec) -> bool {
        param.modes.contains(&self.mode)
    }

    pub fn is_given(&self, param: &ParamSpec) -> bool {
        self.params.contains_key(param.key)
    }

    pub fn get(&self, param: &ParamSpec) -> Param {
        self.params.get(param.key).copied().unwrap_or(match param.form {
            Form::Number { .. } => Param::Number(0),
            Form::Bit => Param::Bit(BitSource::Lo),
            Form::Choice { default, .. } => Param::Choice(default),
        })
    }

    /// The parameter called `key`, if the present mode uses it.
    pub fn active(&self, key: &str) -> Option<Param> {
        self.spec.param(key).filter(|param| self.uses(param)).map(|param| self.get(param))
    }

    pub fn choice(&self, key: &str) -> usize {
        match self.spec.param(key).map(|param| self.get(param)) {
            Some(Param::Choice(index)) => index.into(),
            _ => 0,
        }
    }

    pub fn set(&mut self, param: &'static ParamSpec, value: Param) {
        if value == Param::Bit(BitSource::Lo) {
            self.params.remove(param.key);
        } else {
            self.params.insert(param.key, value);
        }
    }

    /// The addresses that the block reads in its present mode.
    pub fn reads(&self) -> impl Iterator<Item = Address> {
        self.spec.params.iter().filter(|param| self.uses(param)).filter_map(|param| self.get(param).address())
    }

    pub fn scale(&self, unit: Unit) -> Scale {
        match unit {
            Unit::Plain => Scale::PLAIN,
            Unit::TimeBase => timer::BASES[self.choice("base")].scale,
        }
    }

    /// The scale of the current value, which is that of the preset.
    pub fn value_scale(&self) -> Scale {
        match self.spec.param("preset").map(|param| &param.form) {
            Some(Form::Number { unit, .. }) => self.scale(*unit),
            _ => Scale::PLAIN,
        }
    }

    /// A parameter as the listing writes it.
    pub fn text_of(&self, param: &ParamSpec) -> String {
        match (self.get(param), &param.form) {
            (Param::Number(number), _) => number.to_string(),
            (Param::ValueOf(address), _) => address.to_string(),
            (Param::Bit(BitSource::Lo), _) => "Lo".to_owned(),
            (Param::Bit(BitSource::Hi), _) => "Hi".to_owned(),
            (Param::Bit(BitSource::Open(address)), _) => Contact::Open(address).to_string(),
            (Param::Bit(BitSource::Closed(address)), _) => Contact::Closed(address).to_string(),
            (Param::Choice(index), Form::Choice { words, .. }) => words[usize::from(index)].to_owned(),
            (Param::Choice(index), _) => index.to_string(),
        }
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "mode={}", self.mode)?;
        let mut given = self.spec.params.iter().filter(|param| self.is_given(param));
        given.try_for_each(|param| write!(f, " {}={}", param.key, self.text_of(param)))
    }
}

/// A decimal number, or a hexadecimal one after `0x`.
pub fn parse_number(text: &str) -> Option<i32> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) if digits.starts_with(['+', '-']) => None,
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(u32::cast_signed),
        None => text.parse().ok(),
    }
}

fn parse_param(param: &ParamSpec, text: &str) -> Result<Param, String> {
    let key = param.key;
    match param.form {
        Form::Number { .. } if text.starts_with(char::is_alphabetic) => text.parse().map(Param::ValueOf),
        Form::Number { .. } => parse_number(text).map(Param::Number).ok_or_else(|| {
            format!("`{key}={text}` needs a whole number in the relay's own units, or an address")
        }),
        Form::Bit if text.eq_ignore_ascii_case("lo") => Ok(Param::Bit(BitSource::Lo)),
        Form::Bit if text.eq_ignore_ascii_case("hi") => Ok(Param::Bit(BitSource::Hi)),
        Form::Bit => match text.parse()? {
            Contact::Open(address) => Ok(Param::Bit(BitSource::Open(address))),
            Contact::Closed(address) => Ok(Param::Bit(BitSource::Closed(address))),
            Contact::Rising | Contact::Falling => Err(format!("`{key}={text}` needs a contact, Lo or Hi")),
        },
        Form::Choice { words, .. } => (0..)
            .zip(words)
            .find(|(_, word)| word.eq_ignore_ascii_case(text))
            .map(|(index, _)| Param::Choice(index))
            .ok_or_else(|| format!("`{key}={text}` must be one of {}", words.join(", "))),
    }
}
