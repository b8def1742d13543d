//! The value of one parameter, and its text in a listing.

use super::moment::Moment;
use super::{Form, ParamSpec, parse_number};
use crate::relay::{Address, Contact};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitSource {
    Hi,
    Open(Address),
    Closed(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    /// `Lo` for a contact, none for a coil, and not given for anything else.
    Nothing,
    Number(i32),
    /// The current value of an address.
    ValueOf(Address),
    Bit(BitSource),
    Coil(Address),
    Choice(u8),
    Moment(Moment),
}

impl Param {
    /// The address that it reads.
    pub fn source(self) -> Option<Address> {
        match self {
            Self::ValueOf(address) | Self::Bit(BitSource::Open(address) | BitSource::Closed(address)) => {
                Some(address)
            }
            _ => None,
        }
    }

    /// The address that it reads or writes.
    pub fn address(self) -> Option<Address> {
        if let Self::Coil(address) = self { Some(address) } else { self.source() }
    }

    /// The number that a block's `step` receives for it, unless that depends on an address.
    pub fn code(self) -> Option<i32> {
        match self {
            Self::Number(number) => Some(number),
            Self::Choice(index) => Some(index.into()),
            Self::Moment(moment) => Some(moment.code()),
            Self::Bit(BitSource::Hi) => Some(1),
            Self::Nothing | Self::Coil(_) => Some(0),
            Self::ValueOf(_) | Self::Bit(_) => None,
        }
    }
}

impl ParamSpec {
    pub fn parse(&self, text: &str) -> Result<Param, String> {
        let (key, is) = (self.key, |word: &str| text.eq_ignore_ascii_case(word));
        match self.form {
            Form::Number { follows: true, .. } if text.starts_with(char::is_alphabetic) => {
                text.parse().map(Param::ValueOf)
            }
            Form::Number { follows, .. } => parse_number(text).map(Param::Number).ok_or_else(|| {
                format!(
                    "`{key}={text}` needs a whole number in the relay's own units{}",
                    if follows { ", or an address" } else { "" }
                )
            }),
            Form::Bit if is("lo") => Ok(Param::Nothing),
            Form::Bit if is("hi") => Ok(Param::Bit(BitSource::Hi)),
            Form::Bit => match text.parse()? {
                Contact::Open(address) => Ok(Param::Bit(BitSource::Open(address))),
                Contact::Closed(address) => Ok(Param::Bit(BitSource::Closed(address))),
                Contact::Rising | Contact::Falling => {
                    Err(format!("`{key}={text}` needs a contact, Lo or Hi"))
                }
            },
            Form::Coil(_) if is("nop") || is("lo") => Ok(Param::Nothing),
            Form::Coil(_) => text.parse().map(Param::Coil),
            Form::Choice(words) => (0..)
                .zip(words)
                .find(|(_, word)| text.replace(',', ".").eq_ignore_ascii_case(word))
                .map(|(index, _)| Param::Choice(index))
                .ok_or_else(|| format!("`{key}={text}` must be one of {}", words.join(", "))),
            Form::Moment(form) => Moment::parse(form, text)
                .map(Param::Moment)
                .ok_or_else(|| format!("`{key}={text}` is not valid. Write it like {}", form.example())),
        }
    }

    pub fn format(&self, value: Param) -> String {
        match (value, &self.form) {
            (Param::Nothing, Form::Bit) => "Lo".to_owned(),
            (Param::Nothing, _) => String::new(),
            (Param::Number(number), _) => number.to_string(),
            (Param::ValueOf(address) | Param::Coil(address), _) => address.to_string(),
            (Param::Bit(BitSource::Hi), _) => "Hi".to_owned(),
            (Param::Bit(BitSource::Open(address)), _) => Contact::Open(address).to_string(),
            (Param::Bit(BitSource::Closed(address)), _) => Contact::Closed(address).to_string(),
            (Param::Choice(index), Form::Choice(words)) => words[usize::from(index)].to_owned(),
            (Param::Choice(index), _) => index.to_string(),
            (Param::Moment(moment), _) => moment.to_string(),
        }
    }

    /// Whether `value` is of this parameter's form.
    pub fn takes(&self, value: Param) -> bool {
        match (&self.form, value) {
            (Form::Moment(form), Param::Moment(moment)) => moment.form() == *form,
            (Form::Number { follows, .. }, Param::ValueOf(_)) => *follows,
            (Form::Choice(words), Param::Choice(index)) => usize::from(index) < words.len(),
            (Form::Number { .. }, Param::Number(_))
            | (Form::Bit, Param::Bit(_))
            | (Form::Coil(_), Param::Coil(_)) => true,
            _ => false,
        }
    }
}
