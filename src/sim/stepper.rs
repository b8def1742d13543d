//! A stepper controller on virtual time.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::channel::Channel;
use crate::project::Project;
use crate::relay::Finding;
use crate::rule::{self, Rules};
use crate::stepper::{Address, Assembly, Command, Debugger, Machine, Program, Switch};

#[derive(Clone)]
pub struct SimulatedStepper {
    pub machine: Machine,
    pub rules: Rules,
    pub broken: Option<usize>,
    pub time: Duration,
    switches: BTreeMap<Address, Switch>,
}

impl SimulatedStepper {
    /// Factory-fresh and in RUN, with nothing wired.
    pub fn new(project: &Project, program: &Program) -> Result<Self, Vec<Finding>> {
        let assembly = Assembly::of(program);
        if !assembly.unreadable.is_empty() {
            return Err(assembly.unreadable);
        }
        let mut machine = Machine::new(assembly.stored().to_vec());
        let _never_refused = machine.apply(Command::Switch(true));
        Ok(Self {
            machine,
            rules: rule::compile(project).0,
            broken: None,
            time: Duration::ZERO,
            switches: program.switches.clone(),
        })
    }

    /// Connects the project's switches.
    pub fn wire(&mut self) {
        self.machine.wire(&self.switches);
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
