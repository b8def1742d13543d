//! The simulator that a user operates: real time goes in, scans come out.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use jiff::civil::DateTime;

use super::SCAN_PERIOD;
use super::bus::Bus;
use super::rig::{Rig, Station};
use crate::project::Project;
use crate::relay::{Address, Command, Finding, Keystroke, Machine, Program, Refusal, Snapshot, Value};

/// How long one call may compute. Past it, virtual time falls behind rather than the window freezing.
const BUDGET: Duration = Duration::from_millis(12);
/// What one call is given when it runs flat out. An idle program would otherwise run through centuries.
const LONGEST_STRIDE: Duration = Duration::from_secs(24 * 3600);

pub struct Simulator {
    rig: Rig,
    /// The station that is operated.
    own: usize,
    /// Virtual time that has passed but does not yet fill a scan.
    owed: Duration,
    /// Buttons that went down since the last scan, each with its release if that came already.
    presses: BTreeMap<Address, Option<Command>>,
    pub paused: bool,
    /// Virtual seconds for each real one. Infinite is flat out.
    pub speed: f64,
}

impl Simulator {
    /// Starts in RUN, with each switch at rest and the clocks at `now`.
    pub fn new(whole: &Project, own: usize, now: DateTime) -> Result<Self, Vec<Finding>> {
        let mut rig = Rig::new(whole, own)?;
        for (Station { machine, plant, .. }, project) in rig.stations.iter_mut().zip(whole.stations()) {
            plant.rewire(project, machine);
            let _computers_clock_is_absurd = machine.apply(Command::SetClock(now));
        }
        Ok(Self { rig, own, owed: Duration::ZERO, presses: BTreeMap::new(), paused: false, speed: 1.0 })
    }

    /// Follows an edit. New presets take effect in mid-run; new logic starts its station again with the inputs as they are.
    pub fn update(&mut self, whole: &Project, own: usize) -> Result<(), Vec<Finding>> {
        let mut rig = Rig::new(whole, own)?;
        let (mut before, mut carries_on) = (std::mem::take(&mut self.rig.stations).into_iter(), true);
        for (station, project) in rig.stations.iter_mut().zip(whole.stations()) {
            if let Some(old) = before.next() {
                if !station.machine.take_over(&old.machine) {
                    station.machine.copy_inputs(&old.machine);
                    carries_on = false;
                }
                station.plant = old.plant;
            }
            station.plant.rewire(project, &mut station.machine);
        }
        rig.bus = std::mem::take(&mut self.rig.bus);
        match carries_on || rig.stations.len() > 1 {
            true => rig.time = self.rig.time,
            false => rig.bus.forget_requests(),
        }
        (self.rig, self.own) = (rig, own);
        Ok(())
    }

    /// That of the station on the screen.
    pub fn machine(&self) -> &Machine {
        &self.rig.stations[self.own].machine
    }

    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.rig.stations[self.own].machine
    }

    pub fn bus(&self) -> &Bus {
        &self.rig.bus
    }

    pub fn bus_mut(&mut self) -> &mut Bus {
        &mut self.rig.bus
    }

    pub fn time(&self) -> Duration {
        self.rig.time
    }

    pub fn snapshot(&self) -> Snapshot {
        self.machine().snapshot()
    }

    /// The rule that is broken now. The scan that breaks one pauses the simulator.
    pub fn broken_rule(&self) -> Option<&str> {
        self.rig.broken_rule()
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        self.machine_mut().apply(command)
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
        self.machine().program()
    }

    pub fn power_cycle(&mut self) {
        self.machine_mut().power_cycle();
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
