//! The running relay that the scan thread, the saver and all clients share.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::Role;
use super::guard::Guard;
use super::lateness::Lateness;
use super::log::LogFiles;
use super::saver::Saver;
use super::store::{ENGLISH, State, Store};
use crate::modbus::Exception;
use crate::online::FieldStatus;
use crate::online::soft::image::ProjectImage;
use crate::relay::network::FieldModule;
use crate::relay::registers::{Cell, SystemSetting, exception};
use crate::relay::{
    Address, Command, Fault, Machine, Model, Program, Refusal, Snapshot, StorageFault, Value,
};
use crate::sim::SCAN_PERIOD;

/// Microseconds that the clock may be off before it is put right.
const CLOCK_SLACK: i64 = 500_000;

pub struct Core {
    pub machine: Machine,
    pub image: Option<Arc<ProjectImage>>,
    pub(super) clock_offset: Option<i64>,
    panel_settings: u16,
    /// Inputs that were written to an emulated relay, each with the level that it goes back to after one scan.
    presses: Vec<(Address, bool)>,
    pub unknown_cells: BTreeMap<Cell, u16>,
    scans: u64,
    /// It emulates a vendor's relay, which runs with an empty program too.
    pub is_vendor_only: bool,
    pub lateness: Lateness,
    /// How the field modules stand.
    pub contacts: Vec<(FieldModule, FieldStatus)>,
    pub storage_fault: Option<StorageFault>,
}

impl Core {
    pub fn checksum(&self) -> u32 {
        self.image.as_ref().map_or(0, |image| image.checksum)
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = self.machine.snapshot();
        snapshot.storage_fault = self.storage_fault;
        snapshot
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Exception> {
        let lacks_program = self.image.is_none() && !self.is_vendor_only;
        if command == Command::Run && lacks_program {
            return Err(exception::OTHER);
        }
        let before = self.machine.clock().standard();
        self.machine.apply(command).map_err(|why| {
            if matches!(why, Refusal::Faulted(_)) { exception::OTHER } else { exception::RANGE }
        })?;
        if matches!(command, Command::SetClock(_)) || self.machine.clock().standard() != before {
            self.note_clock();
        }
        // Only the keypad gets this far without a program.
        if self.machine.is_running() && lacks_program {
            return self.apply(Command::Fail(Some(Fault::Program)));
        }
        Ok(())
    }

    pub fn press(&mut self, input: Address, level: bool) -> Result<(), Exception> {
        self.presses.push((input, self.machine.bit(input)));
        self.apply(Command::Write(input, Value::Bit(level)))
    }

    pub fn scan(&mut self, period: Duration) {
        let expected = self.machine.clock().standard() + period.as_micros() as i64;
        self.machine.scan(period);
        self.scans += 1;
        while let Some((input, level)) = self.presses.pop() {
            self.machine.runtime.receive(input, Value::Bit(level));
        }
        if (self.machine.clock().standard() - expected).abs() > CLOCK_SLACK {
            self.note_clock();
        } else {
            self.follow_computer_clock();
        }
    }

    /// Remembers a clock that was set, or that the program corrected.
    pub(super) fn note_clock(&mut self) {
        self.clock_offset =
            Some(self.machine.clock().standard() / 1000 - jiff::Timestamp::now().as_millisecond());
    }

    /// The computer's clock may be stepped at any time, as when it first reaches a time server.
    fn follow_computer_clock(&mut self) {
        let mut wanted = *self.machine.clock();
        match self.clock_offset {
            Some(offset) => wanted.set_standard(
                jiff::Timestamp::now().as_microsecond().saturating_add(offset.saturating_mul(1000)),
            ),
            None => wanted.set(jiff::ZonedDateTime::now().datetime()),
        }
        if (wanted.wall() - self.machine.clock().wall()).abs() > CLOCK_SLACK {
            self.machine.runtime.synchronise(wanted.standard());
        }
    }

    pub fn require_stop(&self) -> Result<(), Exception> {
        if self.machine.is_running() { Err(exception::RUNNING) } else { Ok(()) }
    }

    pub(super) fn state(&self) -> State {
        let mut state = State::default();
        (state.program, state.running, state.retained) =
            (self.checksum(), self.machine.is_running(), self.machine.runtime.retained());
        (state.clock_offset, state.panel_settings) = (self.clock_offset, self.panel_settings);
        state
    }
}

/// Whoever needs both locks takes `saver` first. A scan never waits for the disk.
pub struct Controller {
    pub model: &'static Model,
    pub guard: Guard,
    core: Mutex<Core>,
    saver: Mutex<Saver>,

    pub scanned: Condvar,
    pub report: fn(&str),
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The program must be right for its own model, and fit this one.
pub(super) fn machine_for(image: Option<&ProjectImage>, model: &'static Model) -> Result<Machine, String> {
    let Some(ProjectImage { project, .. }) = image else { return Ok(Machine::empty(model)) };
    Machine::new(&Program { model, ..project.program.clone() })
        .and_then(|_| Machine::new(&project.program))
        .map_err(|errors| errors.first().map(ToString::to_string).unwrap_or_default())
}

impl Controller {
    pub fn open(folder: &Path, role: &Role, report: fn(&str)) -> io::Result<Self> {
        let (model, guard) = (role.model, Guard::new(role.password.as_deref())?);
        let store = Store::open(folder)?;
        let (image, (saved, was_stopped)) = (store.program()?, store.state()?);
        // What has been keyed in so far may have errors. It is kept, and does not start.
        let keyed = image
            .as_ref()
            .map(|image| &image.project.program)
            .filter(|program| Machine::new(program).is_err());
        let unfinished = keyed.map(|program| {
            report("the stored program has errors, and will not run until they are mended");
            let mut machine = Machine::empty(model);
            machine.hold(program.clone());
            Ok(machine)
        });
        let machine = unfinished.unwrap_or_else(|| machine_for(image.as_ref(), model)).map_err(|why| {
            io::Error::other(format!("the stored program cannot run on the {}: {why}", model.name))
        })?;
        let (clock_offset, panel_settings) = (saved.clock_offset, saved.panel_settings);
        let mut core = Core {
            machine,
            image: image.map(Arc::new),
            clock_offset,
            panel_settings,
            presses: Vec::new(),
            unknown_cells: BTreeMap::new(),
            scans: 0,
            is_vendor_only: role.is_vendor_only,
            lateness: Lateness::default(),
            contacts: Vec::new(),
            storage_fault: None,
        };
        // After a kill between the two files the program is new, and starts fresh and stopped.
        if [Some(saved.program), saved.edited].contains(&Some(core.checksum())) {
            core.machine.restore(&saved.retained);
            if saved.running {
                let _no_program = core.apply(Command::Run);
            }
            // These values are from before the STOP, which clears some of them.
            if was_stopped {
                core.apply(Command::Stop).map_err(|_| io::Error::other("the relay did not stop"))?;
            }
        }
        core.follow_computer_clock();
        let log = LogFiles { folder: folder.join("log"), cap: role.log_cap };

        let saver = Mutex::new(Saver::new(store, saved, was_stopped, log));
        let controller =
            Self { model, guard, core: Mutex::new(core), saver, scanned: Condvar::new(), report };
        controller.move_language_into_program();
        Ok(controller)
    }

    /// A state file may hold a language of the menus from before projects had one. It stays there until it is stored.
    fn move_language_into_program(&self) {
        let (mut program, word) = {
            let core = self.core();
            (core.machine.program().clone(), core.panel_settings)
        };
        if word != ENGLISH && SystemSetting::Language.store(&mut program, word).is_some() {
            let _shows_as_storage_fault = self.amend(
                || Ok(program),
                |program| {
                    let mut core = self.core();
                    core.machine.amend(program).then(|| core.panel_settings = ENGLISH).ok_or(exception::RANGE)
                },
            );
        }
    }

    pub fn core(&self) -> MutexGuard<'_, Core> {
        lock(&self.core)
    }

    pub(super) fn saver(&self) -> MutexGuard<'_, Saver> {
        lock(&self.saver)
    }

    /// A write is answered only after a scan has seen it, so even the quickest on-and-off is not missed.
    pub fn await_scan(&self) {
        let core = self.core();
        let scans = core.scans;
        drop(self.scanned.wait_timeout_while(core, 20 * SCAN_PERIOD, |core| core.scans == scans));
    }
}
