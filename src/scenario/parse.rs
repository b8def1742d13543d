//! Reads a step of a test.

use std::time::Duration;

use super::step::{Step, misspelt};
use super::vocabulary;
use crate::channel::Channel;
use crate::project::listing::{Token, parse_duration, tokens, without_comment};
use crate::project::{Project, split_step};
use crate::relay::{Command, Item, Value};
use crate::sim::Stimulus;

/// The step, and the station that it is for: `own`, unless it names another.
pub fn parse(text: &str, whole: &Project, own: usize) -> Result<(usize, Step), String> {
    let Some((name, step)) = split_step(without_comment(text)).filter(|(_, step)| !step.is_empty()) else {
        return parse_for(text, whole.station(own)).map(|step| (own, step));
    };
    let names = || whole.stations().map(|station| station.station_name()).collect::<Vec<_>>().join(", ");
    let station = whole
        .station_named(&name)
        .ok_or_else(|| format!("there is no station `{name}`. Use one of {}", names()))?;
    parse_for(step, whole.station(station)).map(|step| (station, step))
}

/// Joins a value that is typed with spaces, such as `2.4 V .. 2.6 V`. Two numbers never become one.
fn with_value_joined(mut words: Vec<String>) -> Vec<String> {
    let is = |at: usize, names: &[&str]| {
        words.get(at).is_some_and(|word| names.iter().any(|name| name.eq_ignore_ascii_case(word)))
    };
    let takes_value = is(0, &["set", "force", "expect"]) && !is(1, &["lcd", "sms", "device"]);
    let is_numeral = |c: char| c.is_ascii_digit() || "-.,".contains(c);
    let first = (2..words.len()).find(|&at| takes_value && words[at].starts_with(is_numeral));
    let belongs = |pair: &[String]| {
        pair[0].ends_with("..")
            || pair[1].starts_with("..")
            || pair[1].starts_with(|c: char| !is_numeral(c)) && pair[0].ends_with(is_numeral)
    };
    if let Some(first) = first.filter(|&first| words[first..].windows(2).all(belongs)) {
        let value = words.split_off(first).concat();
        words.push(value);
    }
    words
}

fn parse_for(text: &str, project: &Project) -> Result<Step, String> {
    let word = |token| if let Token::Word(word) = token { word } else { String::new() };
    let words = with_value_joined(tokens(without_comment(text))?.into_iter().map(word).collect());
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let name = words.first().unwrap_or(&"").to_ascii_lowercase();
    let rest = words.get(1..).unwrap_or_default();
    if let Some(step) = vocabulary::of(project).step(&name, rest) {
        return step;
    }
    match (name.as_str(), rest) {
        _ if words.is_empty() => Ok(Step::Scan(0)),
        _ if words.contains(&"") => Err(misspelt(&name)),
        ("power-cycle", []) => Ok(Step::Act(Stimulus::PowerCycle)),
        ("scan", times @ ([] | [_])) => Ok(Step::Scan(count(times.first())?)),
        ("wait", time @ ([_] | [_, _])) => Ok(Step::Wait(parse_duration(&time.concat())?)),
        ("period", time @ ([_] | [_, _])) => match parse_duration(&time.concat())? {
            Duration::ZERO => Err("a scan period cannot be 0. Give at least 0.001ms".to_owned()),
            period => Ok(Step::Act(Stimulus::Period(period))),
        },
        ("pulse", [word, times @ ..]) if times.len() <= 1 => {
            let channel = Channel::parse(word, project, true)?;
            if let Some(address) = channel.item().and_then(Item::address) {
                Command::Write(address, Value::Bit(true)).validate().map_err(|why| why.to_string())?;
            }
            channel
                .is_bit()
                .then_some(Step::Pulse(channel, count(times.first())?))
                .ok_or_else(|| format!("{word} is a number. Pulse a bit"))
        }
        ("wire", []) => Ok(Step::Act(Stimulus::Wire)),
        _ => Err(misspelt(&name)),
    }
}

pub fn example_steps(project: &Project) -> Vec<&'static str> {
    vocabulary::of(project).example_steps()
}

fn count(word: Option<&&str>) -> Result<u64, String> {
    word.map_or(Ok(1), |word| {
        word.parse().map_err(|_| format!("`{word}` is not a count. Write a whole number"))
    })
}
