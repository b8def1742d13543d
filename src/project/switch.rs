//! What is wired to an input in the simulator, and its line in a listing.

use std::fmt;
use std::time::Duration;

use super::listing::{format_duration, parse_duration};
use crate::relay::Address;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Switch {
    pub actuator: Actuator,
    /// The input is on at rest, and off while operated.
    pub normally_closed: bool,
}

/// What operates a switch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Actuator {
    /// A hand, and it stays where it is put.
    #[default]
    Latching,
    /// A hand, and it springs back.
    Momentary,
    /// At rest for the first time, operated for the second, and so on, over and over.
    Pattern(Vec<Duration>),
    /// It takes the state of `output` once that has lasted for `delay`, as a contactor's auxiliary contact does.
    Follows { output: Address, delay: Duration },
    /// A limit switch. `towards` moves a load onto it and `away` moves the load back, each in `travel`.
    Limit { towards: Address, away: Address, travel: Duration, starts_there: bool },
}

impl Actuator {
    pub fn reads(&self) -> Vec<Address> {
        match *self {
            Self::Follows { output, .. } => vec![output],
            Self::Limit { towards, away, .. } => vec![towards, away],
            _ => Vec::new(),
        }
    }

    /// Reads times between commas.
    pub fn pattern(text: &str) -> Result<Self, String> {
        // A comma after a digit is a decimal one, since each time ends with its unit.
        let mut follows_digit = false;
        let parts =
            text.split(|c: char| !std::mem::replace(&mut follows_digit, c.is_ascii_digit()) && c == ',');
        let times = parts.map(parse_duration).collect::<Result<Vec<_>, _>>()?;
        if times.len() % 2 == 1 || times.contains(&Duration::ZERO) {
            return Err(
                "a pattern is pairs of times above 0, at rest and then operated, such as 3s,500ms".to_owned()
            );
        }
        Ok(Self::Pattern(times))
    }
}

pub fn format_pattern(times: &[Duration]) -> String {
    times.iter().copied().map(format_duration).collect::<Vec<_>>().join(",")
}

impl Switch {
    pub(super) fn parse(flags: &[String], pairs: &[(&str, &str)]) -> Result<Self, String> {
        let (mut switch, mut starts_there) = (Self::default(), false);
        for flag in flags {
            match flag.to_ascii_lowercase().as_str() {
                "momentary" => switch.actuator = Actuator::Momentary,
                "latching" => switch.actuator = Actuator::Latching,
                "normally-closed" => switch.normally_closed = true,
                "normally-open" => switch.normally_closed = false,
                "starts-there" => starts_there = true,
                _ => {
                    return Err(format!(
                        "`{flag}` is not known here. Use momentary, latching, normally-closed or normally-open"
                    ));
                }
            }
        }
        let mut pairs = pairs.to_vec();
        pairs.sort_unstable();
        switch.actuator = match pairs[..] {
            [] => switch.actuator,
            [("pattern", times)] => Actuator::pattern(times)?,
            [("after", delay), ("follows", output)] => {
                Actuator::Follows { output: output.parse()?, delay: parse_duration(delay)? }
            }
            [("away", away), ("towards", towards), ("travel", travel)] => Actuator::Limit {
                towards: towards.parse()?,
                away: away.parse()?,
                travel: parse_duration(travel)?,
                starts_there,
            },
            _ => {
                return Err(
                    "write `pattern=3s,1s`, `follows=Q01 after=1s` or `towards=Q01 away=Q02 travel=8s`"
                        .to_owned(),
                );
            }
        };
        Ok(switch)
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rest = if self.normally_closed { "normally-closed" } else { "normally-open" };
        match &self.actuator {
            Actuator::Latching => write!(f, "latching {rest}"),
            Actuator::Momentary => write!(f, "momentary {rest}"),
            Actuator::Pattern(times) => write!(f, "{rest} pattern={}", format_pattern(times)),
            Actuator::Follows { output, delay } => {
                write!(f, "{rest} follows={output} after={}", format_duration(*delay))
            }
            Actuator::Limit { towards, away, travel, starts_there } => {
                let start = if *starts_there { " starts-there" } else { "" };
                write!(f, "{rest}{start} towards={towards} away={away} travel={}", format_duration(*travel))
            }
        }
    }
}
