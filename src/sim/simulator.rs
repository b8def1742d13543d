//! The simulator that a user operates: real time goes in, scans come out.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::SCAN_PERIOD;
use super::rule::{self, Rules};
use crate::project::Project;
use crate::relay::{Address, Command, Finding, Machine, Refusal, Snapshot, Value};

/// How long one call may compute. Past it, virtual time falls behind rather than the window freezing.
const BUDGET: Duration = Duration::from_millis(8);

pub struct Simulator {
    machine: Machine,
    rules: Rules,
    normally_closed: BTreeSet<Address>,
    time: Duration,
    /// Virtual time that has passed but does not yet fill a scan.
    owed: Duration,
    /// Buttons that went down since the last scan, each with its release if that came already.
    presses: BTreeMap<Address, Option<Command>>,
    broken_rule: Option<String>,
    pub paused: bool,
    /// Virtual seconds for each real one.
    pub speed: f64,
}

impl Simulator {
    /// Starts in RUN, with each switch at rest.
    pub fn new(project: &Project) -> Result<Self, Vec<Finding>> {
        let mut simulator = Self {
            machine: Machine::new(&project.program)?,
            rules: rule::compile(project)?,
            normally_closed: BTreeSet::new(),
            time: Duration::ZERO,
            owed: Duration::ZERO,
            presses: BTreeMap::new(),
            broken_rule: None,
            paused: false,
            speed: 1.0,
        };
        simulator.rewire(project);
        simulator.obey(Command::Run);
        Ok(simulator)
    }

    /// Follows an edit. New presets take effect in mid-run; new logic starts again with the inputs as they are.
    pub fn update(&mut self, project: &Project) -> Result<(), Vec<Finding>> {
        let mut machine = Machine::new(&project.program)?;
        self.rules = rule::compile(project)?;
        let restarts = !machine.take_over(&self.machine);
        if restarts {
            machine.copy_inputs(&self.machine);
        }
        self.machine = machine;
        if restarts {
            (self.time, self.broken_rule) = (Duration::ZERO, None);
            self.obey(Command::Run);
        }
        self.rewire(project);
        Ok(())
    }

    pub fn time(&self) -> Duration {
        self.time
    }

    pub fn snapshot(&self) -> Snapshot {
        self.machine.snapshot()
    }

    /// The rule that is broken now. The scan that breaks one pauses the simulator.
    pub fn broken_rule(&self) -> Option<&str> {
        self.broken_rule.as_deref()
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        self.machine.apply(command)
    }

    /// Holds a push button down, or lets it go. However short the press, one scan sees it.
    pub fn push(&mut self, input: Address, level: bool, down: bool) {
        let write = Command::Write(input, Value::Bit(level));
        match self.presses.get_mut(&input) {
            Some(release) if !down => *release = Some(write),
            _ => {
                self.presses.extend(down.then_some((input, None)));
                self.obey(write);
            }
        }
    }

    pub fn power_cycle(&mut self) {
        self.machine.power_cycle();
    }

    /// Lets `real` time pass, unless paused.
    pub fn advance(&mut self, real: Duration) {
        let started = Instant::now();
        self.owed += real.mul_f64(self.speed);
        let mut scans = 0_u32;
        while self.owed >= SCAN_PERIOD && !self.paused {
            scans += 1;
            // Looked at rarely, so that at ordinary speeds a busy computer drops no scan.
            if scans.is_multiple_of(256) && started.elapsed() > BUDGET {
                break;
            }
            self.owed -= SCAN_PERIOD;
            self.scan();
        }
        if self.owed >= SCAN_PERIOD {
            self.owed = Duration::ZERO;
        }
    }

    pub fn scan(&mut self) {
        self.machine.scan(SCAN_PERIOD);
        self.time += SCAN_PERIOD;
        let broken = self.rules.broken(&self.machine).filter(|_| self.machine.is_running());
        if broken != self.broken_rule.as_deref() {
            self.paused |= broken.is_some();
            self.broken_rule = broken.map(str::to_owned);
        }
        std::mem::take(&mut self.presses).into_values().flatten().for_each(|release| self.obey(release));
    }

    /// Puts each switch whose wiring changed to its new rest.
    fn rewire(&mut self, project: &Project) {
        let wired: BTreeSet<_> = project.normally_closed_inputs().collect();
        for input in &wired ^ &self.normally_closed {
            self.obey(Command::Write(input, Value::Bit(wired.contains(&input))));
        }
        self.normally_closed = wired;
    }

    /// For commands that can be refused only when a file calls something a switch that is none.
    fn obey(&mut self, command: Command) {
        let _ = self.machine.apply(command);
    }
}
