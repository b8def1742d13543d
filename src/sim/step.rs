//! The steps of the test language.

use std::time::Duration;

use super::expectation::{Expectation, Expected};
use super::{Act, Channel, Mood, axis};
use crate::modbus::Table;
use crate::project::listing::{Token, parse_duration, small, tokens, without_comment};
use crate::project::{Project, split_step};
use crate::relay::hmi::ROWS;
use crate::relay::{Address, Command, Fault, Keystroke, Refusal, Value, parse_date_time};

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Act(Act),
    Scan(u64),
    Wait(Duration),
    Pulse(Channel, u64),
    Key(Keystroke),
    Expect(Expectation),
}

/// Each step's name, and an example for when it is written wrongly.
const STEPS: [(&str, &str); 22] = [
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
    ("press", "press OK"),
    ("motor", "motor SSTOP"),
    ("period", "period 5ms"),
    ("clock", "clock 2026-06-21 04:00:00"),
    ("frequency", "frequency I01 500"),
    ("break", "break AT01"),
    ("mend", "mend AT01"),
    ("error", "error EXT"),
    ("wire", "wire"),
    ("device", "device 2 register 0x0003 1234"),
    ("at", "at Pump expect Q01 on"),
];

pub fn example_steps(project: &Project) -> Vec<&'static str> {
    let stepper = [
        "set X0 on",
        "set D354 2000",
        "scan 5",
        "wait 2.5s",
        "pulse X0 20",
        "expect Y0 on",
        "expect D363:32 990..1010",
        "expect error 0x2036",
        "stop",
        "run",
        "power-cycle",
        "frequency X0 500",
        "motor SSTOP",
        "suspend",
        "resume",
        "wire",
    ];
    if project.stepper.is_some() {
        stepper.into()
    } else {
        STEPS.into_iter().filter(|&(name, _)| name != "motor").map(|(_, example)| example).collect()
    }
}

/// The step, and the station that it is for: `own`, unless it names another.
pub fn parse(text: &str, whole: &Project, own: usize) -> Result<(usize, Step), String> {
    let Some((name, step)) = split_step(without_comment(text)).filter(|(_, step)| !step.is_empty()) else {
        return parse_for(text, whole.station(own)).map(|step| (own, step));
    };
    let names = || whole.stations().map(Project::station_name).collect::<Vec<_>>().join(", ");
    let station = whole
        .station_named(&name)
        .ok_or_else(|| format!("there is no station `{name}`. Use one of {}", names()))?;
    parse_for(step, whole.station(station)).map(|step| (station, step))
}

/// A register or coil of an emulated device, and a value for it.
fn cell(words: [&str; 4], step: impl Fn(u8, (Table, u16), u16) -> Step) -> Option<Step> {
    let [id, noun, number, value] = words;
    let (table, word) = match (&*noun.to_ascii_lowercase(), value.parse().ok()?) {
        ("register", Value::Number(number @ -32768..=65535)) => (Table::Holding, number as u16),
        ("coil", Value::Bit(on)) => (Table::Coils, on.into()),
        _ => return None,
    };
    Some(step(small("", id).ok()?, (table, small("", number).ok()?), word))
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
    if let Some(step) =
        project.stepper.as_ref().and_then(|program| axis::step(&name, words.get(1..)?, program))
    {
        return step;
    }
    let address = |word| address(word, project);
    let command = |command: Command| {
        command.validate().map(|()| Step::Act(Act::Relay(command))).map_err(|why| why.to_string())
    };
    let write = |make: fn(Address, Value) -> Command, word, value| {
        let address = address(word)?;
        command(make(address, self::value(project, address, value)?))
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
        ("power-cycle", []) => Ok(Step::Act(Act::PowerCycle)),
        ("scan", times @ ([] | [_])) => Ok(Step::Scan(count(times.first())?)),
        ("wait", time @ ([_] | [_, _])) => Ok(Step::Wait(parse_duration(&time.concat())?)),
        ("period", time @ ([_] | [_, _])) => match parse_duration(&time.concat())? {
            Duration::ZERO => Err("a scan period cannot be 0. Give at least 0.001ms".to_owned()),
            period => Ok(Step::Act(Act::Period(period))),
        },
        ("pulse", [word, times @ ..]) if times.len() <= 1 => {
            let channel = Channel::parse(word, project, true)?;
            if project.stepper.is_none() {
                command(Command::Write(address(word)?, Value::Bit(true)))?;
            }
            channel
                .is_bit()
                .then_some(Step::Pulse(channel, count(times.first())?))
                .ok_or_else(|| format!("{word} is a number. Pulse a bit"))
        }
        ("key", [key]) => key.parse().map(Step::Key),
        ("press", [key]) => command(Command::Press(key.parse()?)),
        ("error", [name]) => {
            let names = Fault::ALL.map(|fault| fault.name().trim_end_matches('.'));
            let fault = names
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name))
                .map(|index| Fault::ALL[index]);
            let known = || format!("`{name}` is not an error. Use one of {}, or none", names.join(", "));
            if fault.is_none() && !name.eq_ignore_ascii_case("none") {
                Err(known())
            } else {
                command(Command::Fail(fault))
            }
        }
        ("device", [id, mood]) => {
            let mood = Mood::ALL.into_iter().find(|known| known.word().eq_ignore_ascii_case(mood));
            let step = small("", id).ok().zip(mood).map(|(id, mood)| Step::Act(Act::Device(id, mood)));
            step.ok_or_else(|| "write it like `device 2 silent`, with answers, silent or refuses".to_owned())
        }
        ("device", &[id, noun, number, value]) => {
            cell([id, noun, number, value], |id, cell, word| Step::Act(Act::SetCell(id, cell, word)))
                .ok_or_else(|| misspelt(&name))
        }
        ("expect", &[device, id, noun, number, value]) if device.eq_ignore_ascii_case("device") => {
            cell([id, noun, number, value], |id, cell, word| Step::Expect(Expectation::Cell(id, cell, word)))
                .ok_or_else(|| "write it like `expect device 2 coil 3 on`".to_owned())
        }
        ("expect", &[log, word, value]) if log.eq_ignore_ascii_case("log") => {
            match expectation(project, address(word)?, value)? {
                Step::Expect(Expectation::Value(Channel::Number(address), expected)) => {
                    Ok(Step::Expect(Expectation::Record(address, expected)))
                }
                _ => Err("the log holds numbers. Write it like `expect log C01 25`".to_owned()),
            }
        }
        ("expect", [lcd, row, text]) if lcd.eq_ignore_ascii_case("lcd") => match row.parse::<usize>() {
            _ if !project.program.model.display => {
                Err(format!("the {} has no display", project.program.model.name))
            }
            Ok(row @ 1..=ROWS) => Ok(Step::Expect(Expectation::Lcd(row - 1, (*text).to_owned()))),
            _ => Err(format!("`{row}` is not a row of the display. Use 1 to {ROWS}")),
        },
        ("expect", [sms, text]) if sms.eq_ignore_ascii_case("sms") && address(sms).is_err() => {
            Ok(Step::Expect(Expectation::Message((*text).to_owned())))
        }
        ("expect", &[word, value]) => expectation(project, address(word)?, value),
        ("clock", time @ [_, _]) => command(Command::SetClock(parse_date_time(&time.join(" "))?)),
        ("frequency", &[word, hertz]) => {
            command(Command::Feed(address(word)?, hertz.parse().map_err(|_| misspelt(&name))?))
        }
        ("break" | "mend", &[word]) => command(Command::BreakSensor(address(word)?, name == "break")),
        ("wire", []) => Ok(Step::Act(Act::Wire)),
        _ => Err(misspelt(&name)),
    }
}

fn misspelt(name: &str) -> String {
    match STEPS.iter().find(|(known, _)| *known == name) {
        Some((_, example)) => {
            let quotes = if example.contains("01") { ". A name with spaces goes in quotes" } else { "" };
            format!("this `{name}` step cannot be read. Write it like `{example}`{quotes}")
        }
        None => format!("`{name}` is not a step. Use one of {}", STEPS.map(|(name, _)| name).join(", ")),
    }
}

pub(super) fn address(word: &str, project: &Project) -> Result<Address, String> {
    let address = project.symbols.resolve(word)?;
    project.program.lacks(address).map_or(Ok(address), Err)
}

/// A bare number is raw. One with its unit, such as `2.5s`, is real.
fn value(project: &Project, address: Address, text: &str) -> Result<Value, String> {
    let scale = project.scale(address);
    let real = scale.parse(text).filter(|_| text.ends_with(char::is_alphabetic));
    Value::parse_for(address, text).or_else(|why| match real {
        Some(raw) => Ok(Value::Number(raw)),
        None if scale.unit.is_empty() => Err(why),
        None => Err(format!("{why}, or one with its unit: 25 is {}", scale.format(25).replace(' ', ""))),
    })
}

fn expectation(project: &Project, address: Address, text: &str) -> Result<Step, String> {
    let (kind, (low, high)) = (address.kind(), text.split_once("..").unwrap_or((text, text)));
    match (value(project, address, low)?, value(project, address, high)?) {
        _ if !kind.has_contact() && !kind.has_value() => Err(Refusal::NothingThere(address).to_string()),
        (Value::Bit(on), _) if low == text && kind.has_contact() => {
            Ok(Step::Expect(Expectation::Value(Channel::Bit(address), Expected::exactly(on.into()))))
        }
        _ if !kind.has_value() => Err(format!("{address} is a bit. Expect on or off")),
        (Value::Number(low), Value::Number(high)) if low <= high => Ok(Step::Expect(Expectation::Value(
            Channel::Number(address),
            Expected {
                low: low.into(),
                high: high.into(),
                is_pattern: text.to_ascii_lowercase().contains("0x"),
            },
        ))),
        _ => Err(format!(
            "{address} is a number. Expect one, or a range with the lower number first, like 24..26"
        )),
    }
}

fn count(word: Option<&&str>) -> Result<u64, String> {
    word.map_or(Ok(1), |word| {
        word.parse().map_err(|_| format!("`{word}` is not a count. Write a whole number"))
    })
}
