//! What a relay can be told, and why it may refuse.

use core::ops::RangeInclusive;

use jiff::civil::DateTime;

use super::blocks::State;
use super::{Address, Fault, Keystroke, Kind, Value, value_range};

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
        Value::Bit(_) if (State::fresh(kind).is_some() || kind == Kind::B) && !held => {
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
