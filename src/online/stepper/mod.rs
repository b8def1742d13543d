//! The driver for an SMSD stepper controller.

mod bus;
mod coding;
mod halt;
mod jog;
mod operands;
mod order;
mod rom;
pub mod state;
mod stored;
mod transfer;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::reading::POLL_PERIOD;
use super::{DeviceInfo, Error, Reading};
use crate::modbus::Table::{Coils, Holding, InputRegisters, Inputs};
use crate::stepper::registers::*;
use crate::stepper::{Debugger, Fault, Instruction, Probe, Snapshot};
use operands::Part;

pub use bus::ControllerBus;
pub use halt::{Halt, Halted};
pub use order::ControllerCommand;
pub use stored::Stored;
pub use transfer::{Downloaded, Transfer};

pub use state::{ControllerState, Setup};

/// The clock and the settings are read no more often.
const SETUP_PERIOD: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
struct State {
    is_running: bool,
    fault: Option<Fault>,
    has_flat_battery: bool,
    suspended: Option<usize>,
}

pub struct Controller {
    state: (Instant, State),
    setup: (Instant, Setup),
    values: BTreeMap<Part, (Instant, Vec<u16>)>,
    debugger: Option<Debugger>,
    held: [Option<Arc<[Instruction]>>; 2],
    /// Something was written, so the state and the setup are asked for next.
    is_outdated: bool,
    /// The program is suspended because the user has stopped the motor.
    is_halted: bool,
}

impl ControllerBus<'_> {
    fn state(&mut self) -> Result<State, Error> {
        let (is_running, [_, battery, _, _, program], [is_debugging, is_suspended]) =
            (self.bit(Inputs, SWITCH)?, self.words(Inputs, ERROR_FLAGS)?, self.words(Inputs, DEBUG)?);
        let mut word = |register| self.words(InputRegisters, register).map(|[word]| word);
        let fault = if program == 0 {
            None
        } else {
            Some(Fault { code: Some(word(PROGRAM_ERROR)?), step: word(ERROR_STEP)?.into() })
        };
        let suspended = if is_debugging & is_suspended == 0 { None } else { Some(word(DEBUG)?.into()) };
        Ok(State { is_running, fault, has_flat_battery: battery != 0, suspended })
    }

    fn setup(&mut self) -> Result<Setup, Error> {
        Ok(Setup {
            mode: self.words(Holding, MODE).map(|[mode]| Mode::ALL.get(usize::from(mode)).copied())?,
            port: Port::of_words(self.bit(Coils, PORT)?, self.words(Holding, PORT)?),
            is_protected: self.words(Coils, Area::Main.readable_coil())?.map(|is_readable| is_readable == 0),
            clock: self.clock()?,
            versions: self.words(InputRegisters, VERSIONS)?,
        })
    }
}

impl Controller {
    /// Reads only. Another device lacks some of these registers, so nothing is ever written to one.
    pub fn identify(bus: &mut ControllerBus) -> Result<Self, Error> {
        let found = bus.state().and_then(|state| Ok((state, bus.setup()?)));
        let (state, setup) = found.map_err(|error| {
            if error.is_of_link() {
                error
            } else {
                Error::Declined(
                    "a device answers, but not as a stepper controller does. Check the ID".to_owned(),
                )
            }
        })?;
        Ok(Self {
            state: (Instant::now(), state),
            setup: (Instant::now(), setup),
            values: BTreeMap::new(),
            debugger: None,
            held: [None, None],
            is_outdated: false,
            is_halted: false,
        })
    }

    /// Reads what is oldest, and nothing more, so that a stop never waits long.
    pub fn poll(&mut self, bus: &mut ControllerBus, wanted: &BTreeSet<Probe>) -> Result<Reading, Error> {
        let parts: BTreeSet<_> = wanted
            .iter()
            .map(|&probe| Part::of(probe))
            .filter(|part| self.debugger.is_some() || matches!(part, Part::Run(_)))
            .collect();
        self.values.retain(|part, _| parts.contains(part));
        let asked = Instant::now();
        match parts.iter().map(|part| (self.values.get(part).map(|&(time, _)| time), part)).min() {
            Some((time, &part)) if !self.is_outdated && time < Some(self.state.0) => {
                _ = self.values.insert(part, (asked, bus.read_part(part)?))
            }
            _ if self.setup.0.elapsed() > SETUP_PERIOD && !self.is_outdated => {
                self.setup = (asked, bus.setup()?)
            }
            _ => {
                if std::mem::take(&mut self.is_outdated) {
                    self.setup.0 = asked.checked_sub(SETUP_PERIOD).unwrap_or(asked);
                }
                self.state = (asked, bus.state()?);
                self.is_halted &= self.state.1.suspended.is_some();
                if self.debugger.is_some() && !bus.bit(Inputs, DEBUG)? {
                    self.debugger = None;
                }
            }
        }
        let oldest = self.values.values().map(|&(time, _)| time).fold(self.state.0, Instant::min);
        let due = if self.values.len() < parts.len() { asked } else { oldest + POLL_PERIOD };
        let snapshot = Arc::new(crate::relay::Snapshot::unknown(self.state.1.is_running));
        Ok(Reading {
            snapshot,
            device_info: DeviceInfo::Stepper(self.controller_state()),
            other_presets: Vec::new(),
            oldest,
            heard: Instant::now(),
            due,
        })
    }

    pub fn controller_state(&self) -> ControllerState {
        let ((_, state), (_, setup)) = (&self.state, &self.setup);
        let mut snapshot = Snapshot::unknown(state.is_running);
        (snapshot.fault, snapshot.suspended, snapshot.clock) = (state.fault, state.suspended, setup.clock);
        snapshot.is_halted = self.is_halted && state.suspended.is_some();
        // Pairs last, so that both their words are of one reading.
        self.values.iter().for_each(|(part, (_, words))| part.record(words, &mut snapshot));
        let held = setup.mode.and_then(|mode| self.held.get(mode as usize)?.clone());
        ControllerState {
            snapshot: Arc::new(snapshot),
            setup: setup.clone(),
            has_flat_battery: state.has_flat_battery,
            debugger: self.debugger,
            held,
        }
    }

    /// Everything wanted, read afresh.
    pub fn read(&mut self, bus: &mut ControllerBus, wanted: &[Probe]) -> Result<ControllerState, Error> {
        let parts: BTreeSet<_> = wanted.iter().map(|&probe| Part::of(probe)).collect();
        let read = |bus: &mut ControllerBus| {
            parts.iter().map(|&part| Ok((part, (Instant::now(), bus.read_part(part)?)))).collect()
        };
        self.values = if parts.iter().all(|part| matches!(part, Part::Run(_))) {
            read(bus)
        } else {
            bus.with_window(read)
        }?;
        (self.state.1, self.setup.1) = (bus.state()?, bus.setup()?);
        Ok(self.controller_state())
    }

    /// The motor has been stopped over this controller's link.
    pub fn note_halt(&mut self, halted: Halted) {
        (self.is_halted, self.is_outdated) = (halted == Halted::MotorAndProgram, true);
    }

    /// A breakpoint must not outlive the link. A suspended program stays so, since going on could move the machine.
    pub fn part(&mut self, bus: &mut ControllerBus) -> Result<(), Error> {
        if self.debugger.is_some() && bus.state()?.suspended.is_none() {
            self.obey(bus, ControllerCommand::Debug(None), &|| true)
        } else {
            Ok(())
        }
    }
}
