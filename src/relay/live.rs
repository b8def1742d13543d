//! What a running relay shows and what it can be told, whether it is simulated or on a wire.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::DateTime;

use super::hmi::Lcd;
use super::{Address, Fault, Keystroke, Kind, Message, blocks};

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
    SetClock(DateTime),
    /// Feeds a high-speed input with this many pulses a second; 0 ends it. Below 0, its phase lags.
    Feed(Address, i32),
    /// Breaks the sensor of a temperature input, or mends it.
    BreakSensor(Address, bool),
    /// Presses a key on the front. An arrow's input stays on until it is written off.
    Press(Keystroke),
    /// Raises a system error, or ends it.
    Fail(Option<Fault>),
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
    #[error("the contact of {0} follows its block and cannot be written once. Force it instead")]
    FollowsBlock(Address),
    #[error("{0} has neither a contact nor a value. Look at the outputs that it drives")]
    NothingThere(Address),
    #[error("the clock runs from 2000 to 2099")]
    ClockOutOfRange,
    #[error("{0} is not a high-speed input. Use I01 or I02 of a DC model")]
    NotFast(Address),
    #[error("{0} has no sensor to break. Use one of AT01 to AT04")]
    NoSensor(Address),
    #[error("the relay shows {0} and cannot run. Clear the error first")]
    Faulted(Fault),
}

impl Command {
    /// In Hz.
    pub const FASTEST_FEED: i32 = 1000;

    /// Refuses what no relay would take. A relay may refuse more, by its model and settings.
    pub fn validate(self) -> Result<(), Refusal> {
        const FEEDS: RangeInclusive<i32> = -Command::FASTEST_FEED..=Command::FASTEST_FEED;
        match self {
            Self::Write(address, value) => validate_value(address, value, false),
            Self::Force(address, value) => validate_value(address, value, true),
            Self::SetClock(time) if !(2000..=2099).contains(&time.year()) => Err(Refusal::ClockOutOfRange),
            Self::Feed(input, _) if !Address::FAST_INPUTS.contains(&input) => Err(Refusal::NotFast(input)),
            Self::Feed(input, hertz) if !FEEDS.contains(&hertz) => Err(Refusal::OutOfRange(input, FEEDS)),
            Self::BreakSensor(input, _) if input.kind() != Kind::AT => Err(Refusal::NoSensor(input)),
            _ => Ok(()),
        }
    }
}

fn validate_value(address: Address, value: Value, held: bool) -> Result<(), Refusal> {
    let kind = address.kind();
    match value {
        _ if !kind.has_contact() && !kind.has_value() => Err(Refusal::NothingThere(address)),
        Value::Bit(_) if !kind.has_contact() => Err(Refusal::NotABit(address)),
        Value::Bit(_) if (blocks::spec(kind).is_some() || kind == Kind::B) && !held => {
            Err(Refusal::FollowsBlock(address))
        }
        Value::Bit(_) => Ok(()),
        Value::Number(_) if kind == Kind::V => Err(Refusal::Derived(address)),
        Value::Number(_) if matches!(kind, Kind::T | Kind::C) && held => Err(Refusal::CannotHold(address)),
        Value::Number(number) => match value_range(kind).ok_or(Refusal::NotANumber(address))? {
            range if range.contains(&number) => Ok(()),
            range => Err(Refusal::OutOfRange(address, range)),
        },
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

/// Something that a snapshot can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Bit(Address),
    Number(Address),
    Clock,
    Display,
}

impl Item {
    /// The part of `address` that takes such a value.
    pub fn of(address: Address, value: Value) -> Self {
        if let Value::Bit(_) = value { Self::Bit(address) } else { Self::Number(address) }
    }

    pub fn address(self) -> Option<Address> {
        if let Self::Bit(address) | Self::Number(address) = self { Some(address) } else { None }
    }

    /// The contact and then the value, as far as the address has them.
    pub fn all_of(address: Address) -> impl Iterator<Item = Self> {
        let kind = address.kind();
        kind.has_contact()
            .then_some(Self::Bit(address))
            .into_iter()
            .chain(kind.has_value().then_some(Self::Number(address)))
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
    /// Their values come from registers whose place is a guess.
    pub inferred: BTreeSet<Address>,
    pub clock: Option<DateTime>,
    /// What feeds each high-speed input, in Hz.
    pub feeds: Option<[i32; 2]>,
    pub display: Option<Lcd>,
    pub fault: Option<Fault>,
    pub storage_fault: Option<StorageFault>,
    /// The latest text messages, oldest first.
    pub messages: Vec<Message>,
}

impl Snapshot {
    pub fn unknown(running: bool) -> Self {
        Self {
            running,
            bits: vec![None; Address::COUNT],
            numbers: vec![None; Address::COUNT],
            edges: Vec::new(),
            forces: BTreeMap::new(),
            inferred: BTreeSet::new(),
            clock: None,
            feeds: None,
            display: None,
            fault: None,
            storage_fault: None,
            messages: Vec::new(),
        }
    }

    pub fn bit(&self, address: Address) -> Option<bool> {
        self.bits[address.index()]
    }

    pub fn number(&self, address: Address) -> Option<i32> {
        self.numbers[address.index()]
    }

    pub fn value(&self, item: Item) -> Option<Value> {
        match item {
            Item::Bit(address) => self.bit(address).map(Value::Bit),
            Item::Number(address) => self.number(address).map(Value::Number),
            Item::Clock | Item::Display => None,
        }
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

/// A soft relay cannot write to its state folder. The discriminant is its two bits in a status word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StorageFault {
    #[error(
        "the soft relay cannot write to its disk, so a restart loses what has changed since. Free some space, or check its state folder"
    )]
    Unwritable = 1,
    #[error(
        "the soft relay cannot write to its disk, not even that it is in STOP, so a restart may bring it back in RUN. Check its state folder"
    )]
    StopNotStored = 3,
}

impl StorageFault {
    pub fn coded(bits: u8) -> Option<Self> {
        [Self::Unwritable, Self::StopNotStored].into_iter().find(|&fault| fault as u8 == bits & 3)
    }
}
