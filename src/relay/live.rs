//! What a running relay shows and what it can be told, whether it is simulated or on a wire.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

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
            _ => blocks::parse_number(text)
                .map(Self::Number)
                .ok_or_else(|| format!("`{text}` is not a value. Write on, off or a whole number")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Run,
    Stop,
    /// An input stays as written. Anything else is written once, and the program may overwrite it.
    Write(Address, Value),
    Force(Address, Value),
    Release(Address),
    ReleaseAll,
}

/// Why a command makes no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{0} is a number. Give it a whole number")]
    NotABit(Address),
    #[error("{0} is a bit. Give it on or off")]
    NotANumber(Address),
    #[error("{} takes {} to {}", .0, .1.start(), .1.end())]
    OutOfRange(Address, RangeInclusive<i32>),
    #[error("{0} is worked out from its analog input. Write that input instead")]
    Derived(Address),
    #[error("the current value of {0} cannot be held. Force its contact on or off, or set the value once")]
    CannotHold(Address),
    #[error(
        "the contact of {0} follows its block and cannot be written once. Force it, or set the current value"
    )]
    FollowsBlock(Address),
}

impl Command {
    pub fn validate(self) -> Result<(), Refusal> {
        let (address, value, held) = match self {
            Self::Write(address, value) => (address, value, false),
            Self::Force(address, value) => (address, value, true),
            _ => return Ok(()),
        };
        let kind = address.kind();
        let is_block = blocks::spec(kind).is_some();
        match value {
            Value::Bit(_) if !kind.has_contact() => Err(Refusal::NotABit(address)),
            Value::Bit(_) if is_block && !held => Err(Refusal::FollowsBlock(address)),
            Value::Bit(_) => Ok(()),
            Value::Number(_) if is_block && held => Err(Refusal::CannotHold(address)),
            Value::Number(number) => {
                let range = match kind {
                    Kind::T => 0..=blocks::timer::MAX,
                    Kind::C => 0..=blocks::counter::MAX,
                    Kind::A => 0..=999,
                    Kind::V => return Err(Refusal::Derived(address)),
                    _ => return Err(Refusal::NotANumber(address)),
                };
                if range.contains(&number) { Ok(()) } else { Err(Refusal::OutOfRange(address, range)) }
            }
        }
    }
}

/// The state of a relay at the end of one scan. What the source did not report is unknown, never off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    pub running: bool,
    bits: Vec<Option<bool>>,
    numbers: Vec<Option<i32>>,
    /// Whether each edge contact passed power, in reading order.
    pub edges: Vec<bool>,
    pub forces: BTreeMap<Address, Value>,
}

impl Snapshot {
    pub fn unknown(running: bool) -> Self {
        Self {
            running,
            bits: vec![None; Address::COUNT],
            numbers: vec![None; Address::COUNT],
            edges: Vec::new(),
            forces: BTreeMap::new(),
        }
    }

    pub fn bit(&self, address: Address) -> Option<bool> {
        self.bits[address.index()]
    }

    pub fn number(&self, address: Address) -> Option<i32> {
        self.numbers[address.index()]
    }

    pub fn record(&mut self, address: Address, value: Value) {
        match value {
            Value::Bit(on) => self.bits[address.index()] = Some(on),
            Value::Number(number) => self.numbers[address.index()] = Some(number),
        }
    }

    pub fn is_forced(&self, address: Address) -> bool {
        self.forces.contains_key(&address)
    }
}
