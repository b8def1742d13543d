//! Runs tests.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::rig::{Rig, Station};
use super::step::{self, Step};
use super::{SCAN_PERIOD, format_time};
use crate::project::{Project, Test};
use crate::relay::blocks::Scale;
use crate::relay::{Address, Command, Finding, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// Counted from 0.
    pub step: usize,
    pub time: Duration,
    pub message: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}: {}", format_time(self.time), self.message)
    }
}

/// A compiled project, on which each test starts from a factory-fresh relay.
pub struct Bench<'a> {
    project: &'a Project,
    own: usize,
    fresh: Rig,
}

impl<'a> Bench<'a> {
    /// For the tests of station `own`.
    pub fn new(project: &'a Project, own: usize) -> Result<Self, Vec<Finding>> {
        Ok(Self { project, own, fresh: Rig::new(project, own)? })
    }

    /// Setting `cancel` ends a long wait with a failure.
    pub fn run(&self, test: &Test, cancel: &AtomicBool) -> Result<(), Failure> {
        let mut run = Run {
            project: self.project,
            cancel,
            station: self.own,
            rig: self.fresh.clone(),
            period: SCAN_PERIOD,
        };
        test.steps.iter().enumerate().try_for_each(|(index, text)| {
            let done =
                step::parse(text, self.project, self.own).and_then(|(station, step)| run.step(station, step));
            done.map_err(|message| Failure { step: index, time: run.rig.time, message })
        })
    }
}

struct Run<'a> {
    project: &'a Project,
    cancel: &'a AtomicBool,
    rig: Rig,
    /// The one that the present step is for.
    station: usize,
    period: Duration,
}

impl Run<'_> {
    fn step(&mut self, station: usize, step: Step) -> Result<(), String> {
        self.station = station;
        let (project, Station { machine, plant, .. }) =
            (self.project.station(station), &mut self.rig.stations[station]);
        let mismatch = |address, expected: String, actual: String| {
            Err(format!("expected {} to be {expected}, but it is {actual}", project.label(address)))
        };
        match step {
            Step::Do(command) => self.apply(command)?,
            Step::Scan(times) => self.scan(times)?,
            Step::Wait(time) => self.scan((time.as_micros() / self.period.as_micros()) as u64)?,
            Step::Pulse(address, times) => (0..times).try_for_each(|_| self.pulse(address))?,
            Step::Key(stroke) => {
                self.apply(Command::Press(stroke))?;
                self.scan(1)?;
                stroke
                    .key
                    .input()
                    .map_or(Ok(()), |input| self.apply(Command::Write(input, Value::Bit(false))))?;
                self.scan(1)?;
            }
            Step::ExpectLcd(row, text) => {
                let shown = machine.display().unwrap_or_default().text(row);
                if !shown.contains(&text) {
                    return Err(format!(
                        "expected row {} of the display to contain \"{text}\", but it is \"{shown}\"",
                        row + 1
                    ));
                }
            }
            Step::ExpectMessage(text) => match machine.snapshot().messages.pop() {
                Some(last) if last.text.contains(&text) => {}
                Some(last) => {
                    return Err(format!(
                        "expected the last text message to contain \"{text}\", but it is {:?}",
                        last.text
                    ));
                }
                None => return Err("expected a text message, but none was sent".to_owned()),
            },
            Step::ExpectBit(address, on) if machine.bit(address) == on => {}
            Step::ExpectBit(address, on) => {
                return mismatch(address, Value::Bit(on).to_string(), Value::Bit(!on).to_string());
            }
            Step::ExpectNumber(address, expected) if expected.matches(machine.number(address)) => {}
            Step::ExpectNumber(address, expected) => {
                let (actual, scale) = (machine.number(address), project.program.scale(address));
                let real = if scale == Scale::PLAIN {
                    String::new()
                } else {
                    format!(" ({})", scale.format(actual))
                };
                return mismatch(address, expected.to_string(), format!("{actual}{real}"));
            }
            Step::PowerCycle => machine.power_cycle(),
            Step::Period(period) => self.period = period,
            Step::Wire => plant.rewire(project, machine),
            Step::ExpectRecord(address, expected) => {
                match machine.records().iter().rfind(|record| record.point.value == address) {
                    Some(record) if expected.matches(record.value) => {}
                    found => {
                        let found = found
                            .map_or("there is none".to_owned(), |record| format!("it is {}", record.value));
                        return Err(format!(
                            "expected the last record of {} to be {expected}, but {found}",
                            project.label(address)
                        ));
                    }
                }
            }
            Step::Device(id, mood) => self.rig.bus.devices.entry(id).or_default().mood = mood,
            Step::SetCell(id, cell, word) => {
                _ = self.rig.bus.devices.entry(id).or_default().cells.insert(cell, word)
            }
            Step::ExpectCell(id, cell @ (table, number), word) => {
                let actual = self
                    .rig
                    .bus
                    .devices
                    .get(&id)
                    .and_then(|device| device.cells.get(&cell))
                    .copied()
                    .unwrap_or(0);
                if actual != word {
                    return Err(format!(
                        "expected {} {number} of device {id} to be {word}, but it is {actual}",
                        table.noun()
                    ));
                }
            }
        }
        Ok(())
    }

    fn apply(&mut self, command: Command) -> Result<(), String> {
        self.rig.stations[self.station].machine.apply(command).map_err(|refusal| refusal.to_string())
    }

    fn pulse(&mut self, address: Address) -> Result<(), String> {
        [true, false].into_iter().try_for_each(|on| {
            self.apply(Command::Write(address, Value::Bit(on)))?;
            self.scan(1)
        })
    }

    fn scan(&mut self, times: u64) -> Result<(), String> {
        let is_cancelled = || self.cancel.load(Ordering::Relaxed);
        self.rig.run(self.period, times, || !is_cancelled());
        match self.rig.broken_rule() {
            Some(rule) => Err(format!("the rule `never {rule}` is broken")),
            None if is_cancelled() => Err("cancelled".to_owned()),
            None => Ok(()),
        }
    }
}
