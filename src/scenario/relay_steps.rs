//! The steps of the test language that are for relays.

use super::expectation::{Expectation, Expected};
use super::step::{Step, misspelt};
use crate::channel::Channel;
use crate::channel::relay::address;
use crate::modbus::Table;
use crate::project::RelayProject;
use crate::project::listing::small;
use crate::relay::hmi::ROWS;
use crate::relay::{Address, Command, Fault, Refusal, Value, parse_date_time};
use crate::sim::{Behaviour, Stimulus};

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

pub fn parse(name: &str, words: &[&str], project: &RelayProject) -> Result<Option<Step>, String> {
    let address = |word| address(word, project);
    let command = |command: Command| {
        command.validate().map(|()| Step::Act(Stimulus::Relay(command))).map_err(|why| why.to_string())
    };
    let write = |make: fn(Address, Value) -> Command, word, value| {
        let address = address(word)?;
        command(make(address, self::value(project, address, value)?))
    };
    let step = match (name, words) {
        _ if words.contains(&"") => return Ok(None),
        ("set", &[word, value]) => write(Command::Write, word, value),
        ("force", &[word, value]) => write(Command::Force, word, value),
        ("release", []) => command(Command::ReleaseAll),
        ("release", &[word]) => command(Command::Release(address(word)?)),
        ("run", []) => command(Command::Run),
        ("stop", []) => command(Command::Stop),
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
        ("device", [id, behaviour]) => {
            let behaviour =
                Behaviour::ALL.into_iter().find(|known| known.word().eq_ignore_ascii_case(behaviour));
            let step = small("", id)
                .ok()
                .zip(behaviour)
                .map(|(id, behaviour)| Step::Act(Stimulus::Device(id, behaviour)));
            step.ok_or_else(|| "write it like `device 2 silent`, with answers, silent or refuses".to_owned())
        }
        ("device", &[id, noun, number, value]) => {
            cell([id, noun, number, value], |id, cell, word| Step::Act(Stimulus::SetCell(id, cell, word)))
                .ok_or_else(|| misspelt(name))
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
            command(Command::Feed(address(word)?, hertz.parse().map_err(|_| misspelt(name))?))
        }
        ("break" | "mend", &[word]) => command(Command::BreakSensor(address(word)?, name == "break")),
        _ => return Ok(None),
    };
    step.map(Some)
}

/// A bare number is raw. One with its unit, such as `2.5s`, is real.
fn value(project: &RelayProject, address: Address, text: &str) -> Result<Value, String> {
    let scale = project.scale(address);
    let real = scale.parse(text).filter(|_| text.ends_with(char::is_alphabetic));
    Value::parse_for(address, text).or_else(|why| match real {
        Some(raw) => Ok(Value::Number(raw)),
        None if scale.unit.is_empty() => Err(why),
        None => Err(format!("{why}, or one with its unit: 25 is {}", scale.format(25).replace(' ', ""))),
    })
}

fn expectation(project: &RelayProject, address: Address, text: &str) -> Result<Step, String> {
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
