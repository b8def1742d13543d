//! Stepper controllers, as tests speak of them.

use std::collections::BTreeSet;

use super::expectation::{Expectation, Expected};
use super::step::Step;
use super::vocabulary::{Exercisable, Vocabulary};
use crate::channel::Channel;
use crate::project::StepperProject;
use crate::relay::parse_date_time;
use crate::sim::Stimulus;
use crate::stepper::table::{Action, Output};
use crate::stepper::{Assembly, Command, Probe, Program, Width, list};

impl Vocabulary for StepperProject {
    fn step(&self, name: &str, words: &[&str]) -> Option<Result<Step, String>> {
        step(name, words, &self.program)
    }

    fn example_steps(&self) -> Vec<&'static str> {
        vec![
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
        ]
    }

    fn exercisables(&self) -> Vec<Exercisable> {
        let assembly = Assembly::of(&self.program);
        let counted = assembly.stored().iter().zip(&assembly.places).filter_map(|(step, &place)| {
            let (name, lacks) = match (step.action(), step.operands()) {
                (Action::Contact(..), [bit]) => (
                    self.program.symbols.label(Probe::bit(bit.fixed()?)),
                    ("never changed", Some("never changed")),
                ),
                (Action::Output(_), _) => (step.to_string(), ("never had power", None)),
                _ => return None,
            };
            Some(Exercisable { place, name, lacks })
        });
        // A contact of a ladder may stand for several steps.
        let mut places = BTreeSet::new();
        let mut all: Vec<_> =
            counted.filter(|item| item.name != "M108" && places.insert(item.place)).collect();
        all.sort_by_key(|item| {
            (item.place.pos_in_grid(self.program.ladder().map_or(0, |ladder| ladder.columns())), item.place)
        });
        all
    }
}

fn step(name: &str, words: &[&str], program: &Program) -> Option<Result<Step, String>> {
    let (probe, stimulus) = (
        |word| Probe::parse(word, |word| program.symbols.resolve(word)),
        |command| Step::Act(Stimulus::Stepper(command)),
    );
    Some(match (name, words) {
        ("set", &[word, value]) => probe(word)
            .and_then(|probe| probe.read_value(value))
            .map(|(probe, raw)| stimulus(Command::Write(probe, raw))),
        ("run" | "stop", []) => Ok(stimulus(Command::Switch(name == "run"))),
        ("suspend" | "resume", []) => Ok(Step::Act(Stimulus::Suspend(name == "suspend"))),
        ("clock", [_, _]) => parse_date_time(&words.join(" ")).map(|time| stimulus(Command::SetClock(time))),
        ("frequency", &[word, hertz]) => {
            let hertz = hertz.parse().ok()?;
            program.symbols.resolve(word).map(|input| stimulus(Command::Feed(input, hertz)))
        }
        ("motor", [word]) => match list::op_named(word)?.action {
            Action::Output(Output::Motor(drive)) => Ok(stimulus(Command::Motor(drive))),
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
