//! The simulator that a user operates: real time goes in, scans come out.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use jiff::civil::DateTime;

use super::SCAN_PERIOD;
use super::rig::Rig;
use crate::project::Project;
use crate::relay::{Address, Command, Finding, Keystroke, Program, Refusal, Snapshot, Value};

/// How long one call may compute. Past it, virtual time falls behind rather than the window freezing.
const BUDGET: Duration = Duration::from_millis(12);
/// What one call is given when it runs flat out. An idle program would otherwise run through centuries.
const LONGEST_STRIDE: Duration = Duration::from_secs(24 * 3600);

pub struct Simulator {
    rig: Rig,
    /// Virtual time that has passed but does not yet fill a scan.
    owed: Duration,
    /// Buttons that went down since the last scan, each with its release if that came already.
    presses: BTreeMap<Address, Option<Command>>,
    pub paused: bool,
    /// Virtual seconds for each real one. Infinite is flat out.
    pub speed: f64,
}

impl Simulator {
    /// Starts in RUN, with each switch at rest and the clock at `now`.
    pub fn new(project: &Project, now: DateTime) -> Result<Self, Vec<Finding>> {
        let mut rig = Rig::new(project)?;
        rig.plant.rewire(project, &mut rig.machine);
        let mut simulator =
            Self { rig, owed: Duration::ZERO, presses: BTreeMap::new(), paused: false, speed: 1.0 };
        simulator.obey(Command::SetClock(now));
        Ok(simulator)
    }

    /// Follows an edit. New presets take effect in mid-run; new logic starts again with the inputs as they are.
    pub fn update(&mut self, project: &Project) -> Result<(), Vec<Finding>> {
        let mut rig = Rig::new(project)?;
        if rig.machine.take_over(&self.rig.machine) {
            (self.rig.machine, self.rig.rules) = (rig.machine, rig.rules);
        } else {
            rig.machine.copy_inputs(&self.rig.machine);
            rig.plant = std::mem::take(&mut self.rig.plant);
            self.rig = rig;
        }
        self.rig.plant.rewire(project, &mut self.rig.machine);
        Ok(())
    }

    pub fn time(&self) -> Duration {
        self.rig.time
    }

    pub fn snapshot(&self) -> Snapshot {
        self.rig.machine.snapshot()
    }

    /// The rule that is broken now. The scan that breaks one pauses the simulator.
    pub fn broken_rule(&self) -> Option<&str> {
        self.rig.broken_rule()
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        self.rig.machine.apply(command)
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

    /// Presses a key. The input of an arrow is let go like a push button.
    pub fn press(&mut self, stroke: Keystroke) {
        self.presses.extend(stroke.key.input().map(|input| (input, None)));
        self.obey(Command::Press(stroke));
    }

    /// The keypad may have changed it.
    pub fn program(&self) -> &Program {
        self.rig.machine.program()
    }

    pub fn power_cycle(&mut self) {
        self.rig.machine.power_cycle();
    }

    /// Lets `real` time pass, unless paused.
    pub fn advance(&mut self, real: Duration) {
        if self.paused {
            return;
        }
        let started = Instant::now();
        self.owed += Duration::try_from_secs_f64(real.as_secs_f64() * self.speed)
            .unwrap_or(LONGEST_STRIDE)
            .min(LONGEST_STRIDE);
        let scans = (self.owed.as_nanos() / SCAN_PERIOD.as_nanos()) as u32;
        self.owed -= SCAN_PERIOD * scans;
        if scans > 0 {
            self.scan();
        }
        if scans > 1 && !self.paused {
            self.paused = self.rig.run(SCAN_PERIOD, (scans - 1).into(), || started.elapsed() < BUDGET);
        }
    }

    pub fn scan(&mut self) {
        self.paused |= self.rig.scan(SCAN_PERIOD);
        std::mem::take(&mut self.presses).into_values().flatten().for_each(|release| self.obey(release));
    }

    /// For commands that can be refused only when a file calls something a switch that is none,
    /// or the computer's clock is absurd.
    fn obey(&mut self, command: Command) {
        let _ = self.apply(command);
    }
}
