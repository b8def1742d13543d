//! A project's relays on one virtual clock, with their rules and what is wired to them. Idle time is skipped, exactly.

use std::sync::Arc;
use std::time::Duration;

use super::bus::Bus;
use super::station::Station;
use super::wiring::Wiring;
use crate::project::{Project, RelayProject};
use crate::relay::{Finding, Place};

/// A program that is never idle is asked whether it is at most this often, in scans.
const LONGEST_PATIENCE: u64 = 64;

#[derive(Clone)]
pub struct SimulatedRelays {
    pub stations: Vec<Station>,
    pub bus: Bus,
    pub time: Duration,
    pub(super) wiring: Arc<Wiring>,
    scratch: Vec<u8>,
}

impl SimulatedRelays {
    /// The errors are placed as station `own` sees them.
    pub fn new(whole: &Project, own: usize) -> Result<Self, Vec<Finding>> {
        let build = |(index, (station, relay)): (usize, (&Project, &RelayProject))| {
            let abroad = |error: Finding| {
                Finding::error(
                    Place::Network,
                    format!(
                        "station {} has an error at {}: {}",
                        station.station_name(),
                        error.place,
                        error.message
                    ),
                )
            };
            Station::new(station, &relay.program).map_err(|errors| {
                if index == own { errors } else { errors.into_iter().map(abroad).collect() }
            })
        };
        let stations =
            whole.stations().zip(whole.relays()).enumerate().map(build).collect::<Result<_, _>>()?;
        Ok(Self {
            stations,
            bus: Bus::default(),
            time: Duration::ZERO,
            wiring: Arc::new(Wiring::of(whole)),
            scratch: Vec::new(),
        })
    }

    pub fn take_over(&mut self, old: &Self, whole: &Project) {
        let mut carries_on = true;
        for ((station, project), old) in self
            .stations
            .iter_mut()
            .zip(whole.relays())
            .zip(old.stations.iter().map(Some).chain(std::iter::repeat(None)))
        {
            if let Some(old) = old {
                if !station.machine.take_over(&old.machine) {
                    station.machine.runtime.copy_inputs(&old.machine.runtime);
                    carries_on = false;
                }
                station.plant = old.plant.clone();
            }
            station.plant.rewire(project, &mut station.machine);
        }
        self.bus = old.bus.clone();
        if carries_on || self.stations.len() > 1 {
            self.time = old.time
        } else {
            self.bus.forget_requests()
        }
        self.bus.keep_requests_of(self.stations.len());
    }

    pub fn broken_rule(&self) -> Option<&str> {
        self.stations.iter().find_map(|station| station.rules.text(station.broken?))
    }

    /// Returns whether the scan broke a rule that was not broken before.
    pub fn scan(&mut self, period: Duration) -> bool {
        for Station { machine, plant, .. } in &mut self.stations {
            plant.advance(machine, period);
            machine.scan(period);
        }
        self.after(period).0
    }

    /// Makes up to `scans` scans, with the result of making them one by one. It ends early, and returns true,
    /// when a rule is newly broken; or false when `go_on`, which sees each scan that may have changed anything, says no.
    pub fn run(&mut self, period: Duration, mut scans: u64, mut go_on: impl FnMut(&Self) -> bool) -> bool {
        let (mut patience, is_restless) = (0, self.wiring.is_restless());
        while scans > 0 {
            let plain = patience.min(scans - 1);
            for _ in 0..plain {
                let is_broken = self.scan(period);
                if !go_on(self) || is_broken {
                    return is_broken;
                }
            }
            scans -= plain + 1;
            let mut idle = scans;
            for Station { machine, plant, .. } in &mut self.stations {
                plant.advance(machine, period);
                idle = idle.min(machine.probe(period, &mut self.scratch));
            }
            match self.after(period) {
                (is_broken, _) if !go_on(self) || is_broken => return is_broken,
                (_, is_stirred) if is_stirred || is_restless => idle = 0,
                _ => {
                    idle = self
                        .stations
                        .iter_mut()
                        .fold(idle, |idle, station| idle.min(station.idle_scans(period)))
                }
            }
            if idle > 0 {
                let passed = Duration::from_micros((period.as_micros() as u64).saturating_mul(idle));
                for Station { machine, plant, .. } in &mut self.stations {
                    plant.advance(machine, passed);
                    machine.leap(period, idle);
                }
                self.time = self.time.saturating_add(passed);
                scans -= idle;
                if !go_on(self) {
                    break;
                }
            }
            patience = if idle > 0 { 1 } else { (patience + patience / 2 + 1).min(LONGEST_PATIENCE) };
        }
        false
    }

    /// Returns whether a rule is newly broken, and whether anything went from one station to another.
    fn after(&mut self, period: Duration) -> (bool, bool) {
        self.time = self.time.saturating_add(period);
        let is_broken =
            self.stations.iter_mut().fold(false, |is_broken, station| is_broken | station.judge());
        let was_busy =
            !self.bus.is_idle() || self.stations.iter().any(|station| station.machine.runtime.has_errands());
        if was_busy {
            self.bus.carry(&mut self.stations, self.time);
        }
        (is_broken, self.wiring.carry(&mut self.stations) || was_busy)
    }
}
