//! The inputs that move by themselves: timed patterns, and switches that answer an output.

use std::time::Duration;

use crate::project::{Actuator, RelayProject, Switch};
use crate::relay::{Address, Command, Machine, Value};
use crate::runtime::blocks::FOR_EVER;

#[derive(Clone, Debug, PartialEq, Eq)]
struct MovingInput {
    input: Address,
    switch: Switch,
    /// Microseconds into the pattern, into the delay, or along the travel.
    position: u64,
    operated: bool,
}

fn micros(time: Duration) -> u64 {
    u64::try_from(time.as_micros()).unwrap_or(u64::MAX)
}

impl MovingInput {
    fn new(input: Address, switch: Switch) -> Self {
        match switch.actuator {
            Actuator::Limit { travel, starts_there: true, .. } => {
                Self { input, switch, position: micros(travel), operated: true }
            }
            _ => Self { input, switch, position: 0, operated: false },
        }
    }

    /// Lets time pass, and returns how long it then stays as it is if the outputs do.
    fn advance(&mut self, machine: &Machine, passed: u64) -> u64 {
        match self.switch.actuator {
            Actuator::Latching | Actuator::Momentary => FOR_EVER,
            Actuator::Pattern(ref times) => {
                let add = |end: &mut u64, &time: &Duration| {
                    *end = end.saturating_add(micros(time));
                    Some(*end)
                };
                let ends = || times.iter().scan(0, add);
                self.position = self.position.saturating_add(passed) % ends().last().unwrap_or(0).max(1);
                let (index, end) =
                    ends().enumerate().find(|&(_, end)| end > self.position).unwrap_or((0, FOR_EVER));
                self.operated = index % 2 == 1;
                end - self.position
            }
            Actuator::Follows { output, delay } => {
                self.position = self.position.saturating_add(passed);
                if passed > 0 && self.position >= micros(delay) {
                    self.operated = machine.bit(output);
                }
                if self.operated == machine.bit(output) {
                    self.position = 0;
                    return FOR_EVER;
                }
                micros(delay).saturating_sub(self.position)
            }
            Actuator::Limit { towards, away, travel, .. } => {
                let travel = micros(travel).max(1);
                let motion = (machine.bit(towards), machine.bit(away));
                self.position = match motion {
                    (true, false) => self.position.saturating_add(passed).min(travel),
                    (false, true) => self.position.saturating_sub(passed),
                    _ => self.position,
                };
                self.operated = self.position >= travel;
                match (motion, self.operated) {
                    ((true, false), false) => travel - self.position,
                    ((false, true), true) => 0,
                    _ => FOR_EVER,
                }
            }
        }
    }

    fn show(&self, machine: &mut Machine) {
        // Refused only where a file calls something a switch that is none.
        let _ = machine
            .apply(Command::Write(self.input, Value::Bit(self.operated != self.switch.normally_closed)));
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plant(Vec<MovingInput>);

impl Plant {
    /// Takes the project's switches. Each one that is new or changed goes to its rest.
    pub fn rewire(&mut self, project: &RelayProject, machine: &mut Machine) {
        let mut before = std::mem::take(&mut self.0);
        for (input, switch) in project.switches() {
            let kept = before.iter().position(|mover| (mover.input, &mover.switch) == (input, switch));
            self.0.push(
                kept.map_or_else(
                    || MovingInput::new(input, switch.clone()),
                    |index| before.swap_remove(index),
                ),
            );
            before.retain(|mover| mover.input != input);
            self.0.last().filter(|_| kept.is_none()).into_iter().for_each(|mover| mover.show(machine));
        }
        before
            .into_iter()
            .for_each(|removed| MovingInput::new(removed.input, Switch::default()).show(machine));
    }

    /// Inputs are written only as they change, so a hand can overrule them meanwhile.
    pub fn advance(&mut self, machine: &mut Machine, passed: Duration) {
        for mover in &mut self.0 {
            let before = mover.operated;
            mover.advance(machine, micros(passed));
            if mover.operated != before {
                mover.show(machine);
            }
        }
    }

    /// For how many microseconds no input changes, if no output does.
    pub fn quiet(&mut self, machine: &Machine) -> u64 {
        let quiet = |mover: &mut MovingInput| {
            let state = (mover.position, mover.operated);
            let quiet = mover.advance(machine, 0);
            (mover.position, mover.operated) = state;
            quiet
        };
        self.0.iter_mut().map(quiet).min().unwrap_or(FOR_EVER)
    }

    pub fn reads(&self, address: Address) -> bool {
        self.0.iter().any(|mover| mover.switch.actuator.reads().contains(&address))
    }
}
