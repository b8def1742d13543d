//! One simulated relay, with its rules and what is wired to it.

use std::time::Duration;

use super::plant::Plant;
use crate::channel::Channel;
use crate::project::Project;
use crate::relay::{Address, Command, Finding, Machine, Program};
use crate::rule::{self, Rules};

#[derive(Clone)]
pub struct Station {
    pub machine: Machine,
    pub rules: Rules,
    pub plant: Plant,
    /// The rule that the last scan left broken.
    pub(super) broken: Option<usize>,
}

impl Station {
    /// Factory-fresh and in RUN, with nothing wired.
    pub(super) fn new(project: &Project, program: &Program) -> Result<Self, Vec<Finding>> {
        let mut machine = Machine::new(program)?;
        let _never_refused = machine.apply(Command::Run);
        Ok(Self { machine, rules: rule::compile(project).0, plant: Plant::default(), broken: None })
    }

    /// How many scans pass before something that the program does not know of changes.
    pub(super) fn idle_scans(&mut self, period: Duration) -> u64 {
        let watches_blink =
            self.rules.channels.contains(&Channel::Bit(Address::BLINK)) || self.plant.reads(Address::BLINK);
        let blink = if watches_blink { self.machine.runtime.until_blink() } else { u64::MAX };
        self.plant.quiet(&self.machine).min(blink).saturating_sub(1) / (period.as_micros() as u64).max(1)
    }

    /// Returns whether a rule is broken that was not before.
    pub(super) fn judge(&mut self) -> bool {
        let broken = self
            .rules
            .broken(&|channel| channel.in_relay(&self.machine))
            .filter(|_| self.machine.is_running());
        std::mem::replace(&mut self.broken, broken) != broken && broken.is_some()
    }
}
