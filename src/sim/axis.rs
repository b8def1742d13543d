//! A stepper controller on virtual time, and the steps of the test language as they apply to it.

use std::time::Duration;

use super::expectation::{Expectation, Expected};
use super::rule::{self, Rules};
use super::step::Step;
use super::{Act, Channel};
use crate::project::Project;
use crate::relay::{Finding, parse_date_time};
use crate::stepper::table::{Action, Output};
use crate::stepper::{Assembly, Command, Debugger, Machine, Probe, Program, Width, list};

#[derive(Clone)]
pub struct Axis {
    pub machine: Machine,
    pub rules: Rules,
    pub broken: Option<usize>,
    pub time: Duration,
}

impl Axis {
    /// Factory-fresh and in RUN, with nothing wired.
    pub fn new(project: &Project, program: &Program) -> Result<Self, Vec<Finding>> {
        let assembly = Assembly::of(program);
        if !assembly.unreadable.is_empty() {
            return Err(assembly.unreadable);
        }
        let mut machine = Machine::new(assembly.stored().to_vec());
        let _never_refused = machine.apply(Command::Switch(true));
        Ok(Self { machine, rules: rule::compile(project).0, broken: None, time: Duration::ZERO })
    }

    pub fn sample(&self, channel: Channel) -> i32 {
        if let Channel::Stepper(probe) = channel { self.machine.value(probe) } else { 0 }
    }

    /// Returns whether the scan ended in a rule newly broken, a fault or the debugger.
    pub fn scan(&mut self, period: Duration, debugger: &Debugger) -> bool {
        let was_sound = self.machine.fault().is_none();
        self.time += if self.machine.is_suspended() { Duration::ZERO } else { period };
        self.machine.scan(period, debugger);
        if self.machine.is_suspended() {
            return true;
        }
        let broken = self.rules.broken(&|channel| self.sample(channel)).filter(|_| self.machine.is_running());
        (std::mem::replace(&mut self.broken, broken) != broken && broken.is_some())
            || (was_sound && self.machine.fault().is_some())
    }
}

/// `None` for a step that is the same on every device, or that is miswritten.
pub fn step(name: &str, words: &[&str], program: &Program) -> Option<Result<Step, String>> {
    let (probe, act) = (
        |word| Probe::parse(word, |word| program.symbols.resolve(word)),
        |command| Step::Act(Act::Stepper(command)),
    );
    Some(match (name, words) {
        ("set", &[word, value]) => probe(word)
            .and_then(|probe| probe.read_value(value))
            .map(|(probe, raw)| act(Command::Write(probe, raw))),
        ("run" | "stop", []) => Ok(act(Command::Switch(name == "run"))),
        ("suspend" | "resume", []) => Ok(Step::Act(Act::Suspend(name == "suspend"))),
        ("clock", [_, _]) => parse_date_time(&words.join(" ")).map(|time| act(Command::SetClock(time))),
        ("frequency", &[word, hertz]) => {
            let hertz = hertz.parse().ok()?;
            program.symbols.resolve(word).map(|input| act(Command::Feed(input, hertz)))
        }
        ("motor", [word]) => match list::op_named(word)?.action {
            Action::Output(Output::Motor(drive)) => Ok(act(Command::Motor(drive))),
            _ => return None,
        },
        ("expect", &[error, code])
            if error.eq_ignore_ascii_case("error") && (code.starts_with("0x") || probe(error).is_err()) =>
        {
            let code = code.strip_prefix("0x").and_then(|digits| u16::from_str_radix(digits, 16).ok());
            code.map(|code| Step::Expect(Expectation::Fault(code)))
                .ok_or_else(|| "write it like `expect error 0x2036`".to_owned())
        }
        ("expect", &[word, value]) => probe(word).and_then(|probe| {
            let (low, high) = value.split_once("..").unwrap_or((value, value));
            let ((probe, low), (_, high)) = (probe.read_value(low)?, probe.read_value(high)?);
            let expected = Expected { low: probe.number(low), high: probe.number(high), is_pattern: false };
            let is_sound = expected.low <= expected.high && (probe.width != Width::Bit || low == high);
            is_sound
                .then_some(Step::Expect(Expectation::Value(Channel::Stepper(probe), expected)))
                .ok_or_else(|| "write a range with the lower number first, like 24..26".to_owned())
        }),
        ("force" | "release", _) => Err("this controller holds no forces. Use `set`".to_owned()),
        ("key" | "press" | "break" | "mend" | "error" | "device" | "expect", _) => {
            Err("that step is for relays, or is miswritten. Here it is like `expect D10:32 500`".to_owned())
        }
        _ => return None,
    })
}
