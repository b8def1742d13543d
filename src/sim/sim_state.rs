//! All that is simulated, as one value that can be kept and gone back to.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::relays::SimulatedRelays;
use super::station::Station;
use super::stepper::SimulatedStepper;
use super::{Bus, SCAN_PERIOD, Stimulus};
use crate::channel::Channel;
use crate::project::Project;
use crate::relay::{Finding, Machine};
use crate::stepper::{self, Debugger, Fault};

#[derive(Clone)]
enum Devices {
    Relays(SimulatedRelays),
    Stepper(Box<SimulatedStepper>),
}

#[derive(Clone)]
pub struct SimState {
    pub project: Arc<Project>,
    /// The station that is looked at.
    pub own: usize,
    pub period: Duration,
    devices: Devices,
}

/// Is shown the time and the values after each scan, and says whether to go on.
pub type Observer<'a> = &'a mut dyn FnMut(Duration, &dyn Fn(Channel) -> i32) -> bool;

impl SimState {
    pub fn new(whole: &Project, own: usize) -> Result<Self, Vec<Finding>> {
        let devices = match whole {
            Project::Relay(_) => Devices::Relays(SimulatedRelays::new(whole, own)?),
            Project::Stepper(own) => Devices::Stepper(Box::new(SimulatedStepper::new(whole, &own.program)?)),
        };
        Ok(Self { project: Arc::new(whole.clone()), own, period: SCAN_PERIOD, devices })
    }

    /// Carries on from `old` as far as the programs allow. New presets take effect in mid-run;
    /// new logic starts its station again with the inputs as they are.
    pub fn take_over(&mut self, old: &Self) {
        self.period = old.period;
        match (&mut self.devices, &old.devices) {
            (Devices::Relays(rig), Devices::Relays(old)) => rig.take_over(old, &self.project),
            (Devices::Stepper(axis), Devices::Stepper(old)) => {
                let steps = axis.machine.steps().to_vec();
                (axis.machine, axis.time) = (old.machine.clone(), old.time);
                if steps != old.machine.steps() {
                    axis.machine.load(steps);
                }
                axis.wire();
            }
            _ => {}
        }
    }

    pub fn time(&self) -> Duration {
        match &self.devices {
            Devices::Relays(rig) => rig.time,
            Devices::Stepper(axis) => axis.time,
        }
    }

    pub fn relay(&self, station: usize) -> Option<&Machine> {
        if let Devices::Relays(rig) = &self.devices {
            Some(&rig.stations.get(station)?.machine)
        } else {
            None
        }
    }

    pub(super) fn rig_mut(&mut self) -> Option<&mut SimulatedRelays> {
        if let Devices::Relays(rig) = &mut self.devices { Some(rig) } else { None }
    }

    pub fn bus(&self) -> Option<&Bus> {
        if let Devices::Relays(rig) = &self.devices { Some(&rig.bus) } else { None }
    }

    pub fn stepper(&self) -> Option<&stepper::Machine> {
        if let Devices::Stepper(axis) = &self.devices { Some(&axis.machine) } else { None }
    }

    pub fn fault(&self) -> Option<Fault> {
        self.stepper()?.fault()
    }

    pub fn is_suspended(&self) -> bool {
        self.stepper().is_some_and(stepper::Machine::is_suspended)
    }

    pub fn broken_rule(&self) -> Option<&str> {
        match &self.devices {
            Devices::Relays(rig) => rig.broken_rule(),
            Devices::Stepper(axis) => axis.rules.text(axis.broken?),
        }
    }

    pub fn sample_at(&self, station: usize, channel: Channel) -> i32 {
        match &self.devices {
            Devices::Relays(rig) => channel.in_relay(&rig.stations[station].machine),
            Devices::Stepper(axis) => axis.sample(channel),
        }
    }

    pub fn sample(&self, channel: Channel) -> i32 {
        self.sample_at(self.own, channel)
    }

    /// No change of these is skipped over from now on.
    pub fn observe(&mut self, channels: impl Iterator<Item = Channel>) {
        let is_restless =
            |channel: &Channel| !matches!(channel, Channel::Bit(address) if !address.is_special());
        let (addresses, own): (BTreeSet<_>, _) = (
            channels.filter(is_restless).filter_map(|channel| channel.item()?.address()).collect(),
            self.own,
        );
        self.rig_mut().into_iter().for_each(|rig| rig.stations[own].machine.observe(&addresses));
    }

    pub fn stimulate(&mut self, station: usize, stimulus: Stimulus) -> Result<(), String> {
        let project = self.project.station(station);
        match (&mut self.devices, stimulus) {
            (_, Stimulus::Period(period)) => self.period = period,
            (Devices::Relays(rig), Stimulus::Relay(command)) => {
                rig.stations[station].machine.apply(command).map_err(|why| why.to_string())?
            }
            (Devices::Relays(rig), Stimulus::PowerCycle) => rig.stations[station].machine.power_cycle(),
            (Devices::Relays(rig), Stimulus::Wire) => {
                let Station { plant, machine, .. } = &mut rig.stations[station];
                project.relay().into_iter().for_each(|own| plant.rewire(own, machine));
            }
            (Devices::Relays(rig), Stimulus::Device(id, behaviour)) => {
                rig.bus.devices.entry(id).or_default().behaviour = behaviour
            }
            (Devices::Relays(rig), Stimulus::SetCell(id, cell, word)) => {
                _ = rig.bus.devices.entry(id).or_default().cells.insert(cell, word)
            }
            (Devices::Stepper(axis), Stimulus::Stepper(command)) => axis.machine.apply(command)?,
            (Devices::Stepper(axis), Stimulus::Suspend(is_suspended)) => {
                axis.machine.set_halted(is_suspended)
            }
            (Devices::Stepper(axis), Stimulus::PowerCycle) => axis.machine.power_cycle(),
            (Devices::Stepper(axis), Stimulus::Wire) => axis.wire(),
            _ => return Err("that is for another kind of device".to_owned()),
        }
        Ok(())
    }

    /// Makes up to `scans` scans. Returns whether a broken rule, a fault or the debugger ended them.
    pub fn run(&mut self, scans: u64, debugger: &Debugger, observer: Observer) -> bool {
        let (own, period) = (self.own, self.period);
        let axis = match &mut self.devices {
            Devices::Relays(rig) => {
                return rig.run(period, scans, |rig| {
                    observer(rig.time, &|channel| channel.in_relay(&rig.stations[own].machine))
                });
            }
            Devices::Stepper(axis) => axis,
        };
        for _ in 0..scans {
            let is_halted = axis.scan(period, debugger);
            if !(axis.machine.is_suspended() || observer(axis.time, &|channel| axis.sample(channel)))
                || is_halted
            {
                return is_halted;
            }
        }
        false
    }
}
