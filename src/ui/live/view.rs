//! What panels see of the simulator or of a device.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::Mode;
use crate::channel::Channel;
use crate::diagram::{self, StepperLive};
use crate::modbus::Traffic;
use crate::online::stepper::state::ControllerState;
use crate::online::{DeviceInfo, FieldStatus, Status};
use crate::project::RelayProject;
use crate::relay::blocks::{Scale, output};
use crate::relay::hmi::Lcd;
use crate::relay::network::FieldModule;
use crate::relay::registers::Map;
use crate::relay::{Address, Item, Kind, Place, Record, Snapshot, Value};
use crate::sim::Bus;
use crate::stepper::{self, Probe};

pub struct SimulatorState {
    pub time: Duration,
    pub paused: bool,
    pub speed: f64,
    pub period: Duration,
    pub broken_rule: Option<String>,
    /// What it pauses at, and whether that is true now.
    pub condition: Option<(String, bool)>,
    pub is_rewound: bool,
    pub can_be_recorded: bool,
    pub bus: Bus,
    pub records: Vec<Record>,
    /// While field I/O is armed.
    pub field: Option<Vec<(FieldModule, FieldStatus)>>,
}

/// The live values of one frame.
#[derive(Default)]
pub struct LiveView {
    pub mode: Mode,
    /// Of a stepper controller, this holds only the mode.
    pub snapshot: Option<Arc<Snapshot>>,
    pub stepper: Option<Arc<stepper::Snapshot>>,
    /// Whether the snapshot is of the program on the screen. Of a vendor's relay, that can only be assumed.
    pub same_program: bool,
    /// The age of a snapshot that can no longer be taken for the present.
    pub stale: Option<Duration>,
    pub simulator: Option<SimulatorState>,
    /// Where the link leads, and how it is.
    pub link: Option<(String, Status)>,
    /// The device is inside this window.
    pub is_local_device: bool,
    /// With the map, if it is a relay's.
    pub traffic: Option<(Traffic, Option<Arc<Map>>)>,
    /// All that has been looked at in this frame, which is what a device is asked for.
    pub shown: RefCell<BTreeSet<Item>>,
    pub probes: RefCell<BTreeSet<Probe>>,
}

impl LiveView {
    pub fn status(&self) -> Option<&Status> {
        self.link.as_ref().map(|(_, status)| status)
    }

    /// Whether there are values, and they can be taken for the present.
    pub fn is_current(&self) -> bool {
        match self.mode {
            Mode::Edit => false,
            Mode::Simulate => true,
            Mode::Online => {
                self.stale.is_none() && self.status().is_some_and(|status| status.reading.is_some())
            }
        }
    }

    /// Of the device that is being watched.
    pub fn device_info(&self) -> Option<&DeviceInfo> {
        self.status().filter(|_| self.mode == Mode::Online)?.device_info()
    }

    pub fn is_vendor(&self) -> bool {
        matches!(self.device_info(), Some(DeviceInfo::Vendor(_)))
    }

    /// The stepper controller that is being watched.
    pub fn controller(&self) -> Option<&ControllerState> {
        self.status().filter(|_| self.mode == Mode::Online)?.stepper()
    }

    pub fn can_write(&self) -> bool {
        self.mode == Mode::Simulate || (self.is_current() && self.status().is_some_and(|status| status.armed))
    }

    /// `places` are those of the steps.
    pub fn for_stepper<'a>(&'a self, places: &'a [Place]) -> Option<StepperLive<'a>> {
        Some(StepperLive {
            snapshot: self.stepper.as_ref()?,
            same_program: self.same_program,
            shown: &self.probes,
            places,
        })
    }

    pub fn operand(&self, probe: Probe) -> Option<i32> {
        self.for_stepper(&[])?.value(probe)
    }

    pub fn channel(&self, channel: Channel) -> Option<i32> {
        match channel {
            Channel::Bit(address) => self.bit(address).map(i32::from),
            Channel::Number(address) => self.number(address),
            Channel::Stepper(probe) => self.operand(probe),
        }
    }

    pub fn for_drawing(&self) -> Option<diagram::Live<'_>> {
        Some(diagram::Live {
            snapshot: self.snapshot.as_ref()?,
            same_program: self.same_program,
            shown: &self.shown,
        })
    }

    fn showing(&self, item: Item) -> Option<&Snapshot> {
        let snapshot = self.snapshot.as_deref()?;
        self.shown.borrow_mut().insert(item);
        Some(snapshot)
    }

    pub fn clock(&self) -> Option<jiff::civil::DateTime> {
        self.showing(Item::Clock)?.clock
    }

    pub fn display(&self) -> Option<&Lcd> {
        self.showing(Item::Display)?.display.as_ref()
    }

    pub fn bit(&self, address: Address) -> Option<bool> {
        // In another program a block's number means something else.
        self.showing(Item::Bit(address))?
            .bit(address)
            .filter(|_| self.same_program || address.kind() != Kind::B)
    }

    pub fn number(&self, address: Address) -> Option<i32> {
        self.showing(Item::Number(address))?.number(address)
    }

    pub fn is_forced(&self, address: Address) -> bool {
        self.snapshot.as_ref().is_some_and(|snapshot| snapshot.is_forced(address))
    }

    /// The units of a value are those of the program that runs, which may not be the one on the screen.
    pub fn scale(&self, own: &RelayProject, address: Address) -> Scale {
        let mode = Address::OUTPUT_MODES.plus(address.number() - 1).filter(|_| address.kind() == Kind::AQ);
        if let Some(mode) = mode.and_then(|register| self.number(register)) {
            return output::scale(mode);
        }
        match self.device_info() {
            Some(DeviceInfo::Soft { project, .. }) => {
                project.as_ref().map_or(Scale::PLAIN, |project| project.scale(address))
            }
            _ => own.scale(address),
        }
    }

    /// Such as `on, forced`, or `off, 2.5 s, as of 12 s ago`.
    pub fn described(&self, own: &RelayProject, address: Address) -> String {
        let kind = address.kind();
        let bit = kind.has_contact().then(|| self.bit(address).map(|on| Value::Bit(on).to_string()));
        let number =
            kind.has_value().then(|| self.number(address).map(|raw| self.scale(own, address).format(raw)));
        let parts = bit.into_iter().chain(number).map(|part| part.unwrap_or_else(|| "unknown".to_owned()));
        let forced = self.is_forced(address).then(|| "forced".to_owned());
        let age = self.stale.map(|age| format!("as of {} s ago", age.as_secs()));
        let is_inferred = self.snapshot.as_ref().is_some_and(|snapshot| snapshot.inferred.contains(&address));
        parts
            .chain(forced)
            .chain(is_inferred.then(|| "inferred".to_owned()))
            .chain(age)
            .collect::<Vec<_>>()
            .join(", ")
    }
}
