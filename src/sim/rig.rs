//! A relay on virtual time, with its rules and what is wired to it. Idle time is skipped, exactly.

use std::time::Duration;

use super::plant::Plant;
use super::rule::{self, Rules};
use crate::project::Project;
use crate::relay::{Address, Command, Finding, Machine};

/// A program that is never idle is asked whether it is at most this often, in scans.
const LONGEST_PATIENCE: u64 = 64;

#[derive(Clone)]
pub struct Rig {
    pub machine: Machine,
    pub rules: Rules,
    pub plant: Plant,
    pub time: Duration,
    /// The rule that the last scan left broken.
    broken: Option<usize>,
    scratch: Vec<u8>,
}

impl Rig {
    /// Factory-fresh and in RUN, with nothing wired.
    pub fn new(project: &Project) -> Result<Self, Vec<Finding>> {
        let mut machine = Machine::new(&project.program)?;
        let _never_refused = machine.apply(Command::Run);
        let rules = rule::compile(project)?;
        Ok(Self {
            machine,
            rules,
            plant: Plant::default(),
            time: Duration::ZERO,
            broken: None,
            scratch: Vec::new(),
        })
    }

    pub fn broken_rule(&self) -> Option<&str> {
        self.rules.text(self.broken?)
    }

    /// Returns whether the scan broke a rule that was not broken before.
    pub fn scan(&mut self, period: Duration) -> bool {
        self.plant.advance(&mut self.machine, period);
        self.machine.scan(period);
        self.after(period)
    }

    /// Makes up to `scans` scans, with the result of making them one by one. It ends early, and returns true,
    /// when a rule is newly broken; or false when `go_on`, which is asked now and then, says no.
    pub fn run(&mut self, period: Duration, mut scans: u64, mut go_on: impl FnMut() -> bool) -> bool {
        let watches_blink = self.rules.read(Address::BLINK) || self.plant.reads(Address::BLINK);
        let (mut patience, mut rounds) = (0, 0_u32);
        while scans > 0 {
            rounds = rounds.wrapping_add(1);
            if rounds.is_multiple_of(32) && !go_on() {
                break;
            }
            let plain = patience.min(scans - 1);
            if (0..plain).any(|_| self.scan(period)) {
                return true;
            }
            self.plant.advance(&mut self.machine, period);
            let quiet = self.machine.probe(period, &mut self.scratch);
            if self.after(period) {
                return true;
            }
            scans -= plain + 1;
            let idle = self.idle_scans(period, watches_blink).min(quiet).min(scans);
            if idle > 0 {
                let passed = Duration::from_micros((period.as_micros() as u64).saturating_mul(idle));
                self.plant.advance(&mut self.machine, passed);
                self.machine.leap(period, idle);
                self.time = self.time.saturating_add(passed);
                scans -= idle;
            }
            patience = if idle > 0 { 1 } else { (patience + patience / 2 + 1).min(LONGEST_PATIENCE) };
        }
        false
    }

    /// How many scans pass before something that the program does not know of changes.
    fn idle_scans(&mut self, period: Duration, watches_blink: bool) -> u64 {
        let blink = if watches_blink { self.machine.until_blink() } else { u64::MAX };
        self.plant.quiet(&self.machine).min(blink).saturating_sub(1) / (period.as_micros() as u64).max(1)
    }

    fn after(&mut self, period: Duration) -> bool {
        self.time = self.time.saturating_add(period);
        let broken = self.rules.broken(&self.machine).filter(|_| self.machine.is_running());
        std::mem::replace(&mut self.broken, broken) != broken && broken.is_some()
    }
}
