//! Runs tests.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::rule::{self, Rules};
use super::step::{self, Step};
use super::{SCAN_PERIOD, format_time};
use crate::project::{Project, Test};
use crate::relay::{Address, Command, Finding, Machine, Value};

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
    fresh: Machine,
    rules: Rules,
}

impl<'a> Bench<'a> {
    pub fn new(project: &'a Project) -> Result<Self, Vec<Finding>> {
        Ok(Self { project, fresh: Machine::new(&project.program)?, rules: rule::compile(project)? })
    }

    /// Setting `cancel` ends a long wait with a failure.
    pub fn run(&self, test: &Test, cancel: &AtomicBool) -> Result<(), Failure> {
        let mut run = Run {
            bench: self,
            cancel,
            machine: self.fresh.clone(),
            time: Duration::ZERO,
            period: SCAN_PERIOD,
        };
        let start = run.apply(Command::Run).map_err(|message| Failure { step: 0, time: run.time, message });
        start?;
        test.steps.iter().enumerate().try_for_each(|(index, text)| {
            let done = step::parse(text, self.project).and_then(|step| run.step(step));
            done.map_err(|message| Failure { step: index, time: run.time, message })
        })
    }
}

struct Run<'a> {
    bench: &'a Bench<'a>,
    cancel: &'a AtomicBool,
    machine: Machine,
    time: Duration,
    period: Duration,
}

impl Run<'_> {
    fn step(&mut self, step: Step) -> Result<(), String> {
        let mismatch = |address, expected: &dyn fmt::Display, actual: Value| {
            Err(format!(
                "expected {} to be {expected}, but it is {actual}",
                self.bench.project.label(address)
            ))
        };
        match step {
            Step::Do(command) => self.apply(command),
            Step::Scan(times) => self.scan(times),
            Step::Wait(time) => self.scan((time.as_micros() / self.period.as_micros()) as u64),
            Step::Pulse(address, times) => (0..times).try_for_each(|_| self.pulse(address)),
            Step::Key(Some(input)) => self.pulse(input),
            Step::Key(None) => self.scan(2),
            Step::ExpectBit(address, on) if self.machine.bit(address) == on => Ok(()),
            Step::ExpectBit(address, on) => mismatch(address, &Value::Bit(on), Value::Bit(!on)),
            Step::ExpectNumber(address, range) => match (self.machine.number(address), range.into_inner()) {
                (actual, (low, high)) if (low..=high).contains(&actual) => Ok(()),
                (actual, (low, high)) if low == high => mismatch(address, &low, Value::Number(actual)),
                (actual, (low, high)) => mismatch(address, &format!("{low}..{high}"), Value::Number(actual)),
            },
            Step::PowerCycle => {
                self.machine.power_cycle();
                Ok(())
            }
            Step::Period(period) => {
                self.period = period;
                Ok(())
            }
        }
    }

    fn apply(&mut self, command: Command) -> Result<(), String> {
        self.machine.apply(command).map_err(|refusal| refusal.to_string())
    }

    fn pulse(&mut self, address: Address) -> Result<(), String> {
        [true, false].into_iter().try_for_each(|on| {
            self.apply(Command::Write(address, Value::Bit(on)))?;
            self.scan(1)
        })
    }

    fn scan(&mut self, times: u64) -> Result<(), String> {
        for _ in 0..times {
            if self.cancel.load(Ordering::Relaxed) {
                return Err("cancelled".to_owned());
            }
            self.machine.scan(self.period);
            self.time = self.time.saturating_add(self.period);
            if let Some(rule) = self.bench.rules.broken(&self.machine).filter(|_| self.machine.is_running()) {
                return Err(format!("the rule `never {rule}` is broken"));
            }
        }
        Ok(())
    }
}
