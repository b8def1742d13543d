//! The steps of the test language.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::project::Project;
use crate::project::listing::{Token, tokens, without_comment};
use crate::relay::blocks::parse_number;
use crate::relay::{Address, Command, Kind, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Do(Command),
    Scan(u64),
    Wait(Duration),
    Pulse(Address, u64),
    /// The Z input that the key feeds, if it is an arrow.
    Key(Option<Address>),
    ExpectBit(Address, bool),
    ExpectNumber(Address, RangeInclusive<i32>),
    PowerCycle,
    Period(Duration),
}

/// Each step's name, and an example for when it is written wrongly.
const STEPS: [(&str, &str); 12] = [
    ("set", "set I01 on"),
    ("scan", "scan 5"),
    ("wait", "wait 2.5s"),
    ("pulse", "pulse I01 20"),
    ("expect", "expect Q01 on"),
    ("stop", "stop"),
    ("run", "run"),
    ("power-cycle", "power-cycle"),
    ("force", "force Q01 on"),
    ("release", "release Q01"),
    ("key", "key UP"),
    ("period", "period 5ms"),
];

/// In the order of Z01 to Z04, then the keys that are no inputs.
const KEYS: [&str; 8] = ["UP", "LEFT", "DOWN", "RIGHT", "SEL", "OK", "ESC", "DEL"];

pub fn example_steps() -> impl Iterator<Item = &'static str> {
    STEPS.into_iter().map(|(_, example)| example)
}

pub fn parse(text: &str, project: &Project) -> Result<Step, String> {
    let tokens = tokens(without_comment(text))?;
    let words: Vec<_> =
        tokens.iter().map(|token| if let Token::Word(word) = token { word.as_str() } else { "" }).collect();
    let name = words.first().unwrap_or(&"").to_ascii_lowercase();
    let address = |word| address(word, project);
    let command =
        |command: Command| command.validate().map(|()| Step::Do(command)).map_err(|why| why.to_string());
    let write = |make: fn(Address, Value) -> Command, word, value| {
        let address = address(word)?;
        command(make(address, Value::parse_for(address, value)?))
    };
    match (name.as_str(), words.get(1..).unwrap_or_default()) {
        _ if words.is_empty() => Ok(Step::Scan(0)),
        _ if words.contains(&"") => Err(misspelt(&name)),
        ("set", &[word, value]) => write(Command::Write, word, value),
        ("force", &[word, value]) => write(Command::Force, word, value),
        ("release", []) => command(Command::ReleaseAll),
        ("release", &[word]) => command(Command::Release(address(word)?)),
        ("run", []) => command(Command::Run),
        ("stop", []) => command(Command::Stop),
        ("power-cycle", []) => Ok(Step::PowerCycle),
        ("scan", times @ ([] | [_])) => Ok(Step::Scan(count(times.first())?)),
        ("wait", time @ ([_] | [_, _])) => Ok(Step::Wait(duration(&time.concat())?)),
        ("period", time @ ([_] | [_, _])) => match duration(&time.concat())? {
            Duration::ZERO => Err("a scan period cannot be 0. Give at least 0.001ms".to_owned()),
            period => Ok(Step::Period(period)),
        },
        ("pulse", [word, times @ ..]) if times.len() <= 1 => {
            let address = address(word)?;
            command(Command::Write(address, Value::Bit(true)))?;
            Ok(Step::Pulse(address, count(times.first())?))
        }
        ("key", [key]) => match (1..).zip(KEYS).find(|(_, name)| name.eq_ignore_ascii_case(key)) {
            Some((number, _)) => Ok(Step::Key(Address::new(Kind::Z, number))),
            None => Err(format!("`{key}` is not a key. Use one of {}", KEYS.join(", "))),
        },
        ("expect", &[word, value]) => expectation(address(word)?, value),
        _ => Err(misspelt(&name)),
    }
}

fn misspelt(name: &str) -> String {
    match STEPS.iter().find(|(known, _)| *known == name) {
        Some((_, example)) => format!("this `{name}` step cannot be read. Write it like `{example}`"),
        None => format!("`{name}` is not a step. Use one of {}", STEPS.map(|(name, _)| name).join(", ")),
    }
}

pub(super) fn address(word: &str, project: &Project) -> Result<Address, String> {
    let address = project.symbols.resolve(word)?;
    project.program.lacks(address).map_or(Ok(address), Err)
}

fn expectation(address: Address, text: &str) -> Result<Step, String> {
    let range = match text.split_once("..") {
        Some((low, high)) => match (parse_number(low), parse_number(high)) {
            (Some(low), Some(high)) if low <= high => low..=high,
            _ => return Err(format!("`{text}` is not a range. Write the lower number first, like 24..26")),
        },
        None => match Value::parse_for(address, text)? {
            Value::Bit(on) if address.kind().has_contact() => return Ok(Step::ExpectBit(address, on)),
            Value::Bit(_) => return Err(format!("{address} is a number. Expect a number or a range")),
            Value::Number(number) => number..=number,
        },
    };
    if address.kind().has_value() {
        Ok(Step::ExpectNumber(address, range))
    } else {
        Err(format!("{address} is a bit. Expect on or off"))
    }
}

fn count(word: Option<&&str>) -> Result<u64, String> {
    word.map_or(Ok(1), |word| {
        word.parse().map_err(|_| format!("`{word}` is not a count. Write a whole number"))
    })
}

/// Exact decimal arithmetic: `4.9s` must be 490 scans, which floating point would not promise.
fn duration(text: &str) -> Result<Duration, String> {
    let micros = || {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let unit: u128 = match unit.to_ascii_lowercase().as_str() {
            "ms" => 1_000,
            "s" => 1_000_000,
            "min" => 60_000_000,
            "h" => 3_600_000_000,
            "d" => 86_400_000_000,
            _ => return None,
        };
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits: u64 = format!("{whole}{fraction}").parse().ok()?;
        u64::try_from(u128::from(digits) * unit / 10_u128.checked_pow(u32::try_from(fraction.len()).ok()?)?)
            .ok()
    };
    micros()
        .map(Duration::from_micros)
        .ok_or_else(|| format!("`{text}` is not a time. Write one like 2.5s, in ms, s, min, h or d"))
}
