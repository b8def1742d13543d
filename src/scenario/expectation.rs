//! What a test can expect.

use std::fmt;

use crate::channel::Channel;
use crate::modbus::Table;
use crate::relay::Address;
use crate::sim::sim_state::SimState;

#[derive(Clone, Debug, PartialEq)]
pub enum Expectation {
    Value(Channel, Expected),
    /// A row of the display, counted from 0, contains this.
    Lcd(usize, String),
    /// The last text message does.
    Message(String),
    /// Its last record has such a value.
    Record(Address, Expected),
    /// Of an emulated device.
    Cell(u8, (Table, u16), u16),
    /// A stepper controller has stopped with this code.
    Fault(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Expected {
    pub low: f64,
    pub high: f64,
    /// It was written in hexadecimal, so it also matches a negative number with the same 16 bits.
    pub is_pattern: bool,
}

impl Expected {
    pub fn exactly(number: i32) -> Self {
        Self { low: number.into(), high: number.into(), is_pattern: false }
    }

    fn matches(self, actual: f64) -> bool {
        let pattern = (self.is_pattern && (-32768.0..0.0).contains(&actual)).then_some(actual + 65536.0);
        [actual].into_iter().chain(pattern).any(|number| (self.low..=self.high).contains(&number))
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [low, high] = [self.low, self.high].map(|number| {
            if number.fract() == 0.0 { number.to_string() } else { (number as f32).to_string() }
        });
        if low == high { low.fmt(f) } else { write!(f, "{low}..{high}") }
    }
}

impl Expectation {
    /// Says how it is not met.
    pub fn check(&self, sim_state: &SimState, station: usize) -> Result<(), String> {
        let (project, relay) = (sim_state.project.station(station), sim_state.relay(station));
        let (is_met, what, actual) = match *self {
            Self::Value(channel, expected) => {
                let (raw, name) = (sim_state.sample_at(station, channel), channel.label(project));
                let (name, real) = (name.trim_end_matches(" value"), channel.format(project, raw));
                let is_raw = channel.item().is_none() || channel.is_bit() || real == raw.to_string();
                let wanted = if channel.is_bit() {
                    channel.format(project, expected.low as i32)
                } else {
                    expected.to_string()
                };
                (
                    expected.matches(channel.number(raw)),
                    format!("{name} to be {wanted}"),
                    format!("it is {}", if is_raw { real } else { format!("{raw} ({real})") }),
                )
            }
            Self::Lcd(row, ref text) => {
                let shown = relay.and_then(|relay| relay.display()).unwrap_or_default().text(row);
                (
                    shown.contains(text),
                    format!("row {} of the display to contain \"{text}\"", row + 1),
                    format!("it is \"{shown}\""),
                )
            }
            Self::Message(ref text) => match relay.and_then(|relay| relay.snapshot().messages.pop()) {
                Some(last) => (
                    last.text.contains(text),
                    format!("the last text message to contain \"{text}\""),
                    format!("it is {:?}", last.text),
                ),
                None => (false, "a text message".to_owned(), "none was sent".to_owned()),
            },
            Self::Record(address, expected) => {
                let last = relay
                    .and_then(|relay| relay.records().iter().rfind(|record| record.point.value == address));
                let actual =
                    last.map_or("there is none".to_owned(), |record| format!("it is {}", record.value));
                (
                    last.is_some_and(|record| expected.matches(record.value.into())),
                    format!("the last record of {} to be {expected}", Channel::Bit(address).label(project)),
                    actual,
                )
            }
            Self::Cell(id, cell @ (table, number), word) => {
                let actual = sim_state
                    .bus()
                    .and_then(|bus| bus.devices.get(&id)?.cells.get(&cell).copied())
                    .unwrap_or(0);
                (
                    actual == word,
                    format!("{} {number} of device {id} to be {word}", table.noun()),
                    format!("it is {actual}"),
                )
            }
            Self::Fault(code) => {
                let fault = sim_state.fault();
                (
                    fault.is_some_and(|fault| fault.code == Some(code)),
                    format!("error {code:04X}H"),
                    fault.map_or("the program has not stopped".to_owned(), |fault| {
                        format!("there is {fault}")
                    }),
                )
            }
        };
        let stopped = sim_state
            .fault()
            .filter(|_| !matches!(self, Self::Fault(_)))
            .map(|fault| format!(". The program has stopped with {fault}"))
            .unwrap_or_default();
        if is_met { Ok(()) } else { Err(format!("expected {what}, but {actual}{stopped}")) }
    }
}
