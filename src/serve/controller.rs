//! The running relay that the scan thread, the saver and all clients share.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Role;
use super::guard::Guard;
use super::lateness::Lateness;
use super::log::LogFiles;
use super::store::{State, Store};
use crate::modbus::Exception;
use crate::online::Contact;
use crate::online::soft::image::Image;
use crate::project::Project;
use crate::relay::network::FieldModule;
use crate::relay::registers::exception;
use crate::relay::{Command, Fault, Machine, Model, Program, Refusal};
use crate::sim::SCAN_PERIOD;

const SAVE_PERIOD: Duration = Duration::from_millis(100);
/// A retentive timer or a register may change with every scan. Saving them less often spares flash memory.
const TIMER_SAVE_PERIOD: Duration = Duration::from_secs(1);
/// Microseconds that the clock may be off before it is put right.
const CLOCK_SLACK: i64 = 500_000;

pub struct Core {
    pub machine: Machine,
    pub image: Option<Arc<Image>>,
    clock_offset: Option<i64>,
    pub panel_settings: u16,
    scans: u64,
    /// It emulates a vendor's relay, which runs with an empty program too.
    pub is_vendor_only: bool,
    pub lateness: Lateness,
    /// How the field modules stand.
    pub contacts: Vec<(FieldModule, Contact)>,
}

impl Core {
    pub fn checksum(&self) -> u32 {
        self.image.as_ref().map_or(0, |image| image.checksum)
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

    pub fn scan(&mut self, period: Duration) {
        let expected = self.machine.clock().standard() + period.as_micros() as i64;
        self.machine.scan(period);
        self.scans += 1;
        if (self.machine.clock().standard() - expected).abs() > CLOCK_SLACK {
            self.note_clock();
        } else {
            self.follow_computer_clock();
        }
    }

    /// Remembers a clock that was set, or that the program corrected.
    fn note_clock(&mut self) {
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
            self.machine.synchronise(wanted.standard());
        }
    }

    pub fn require_stop(&self) -> Result<(), Exception> {
        if self.machine.is_running() { Err(exception::RUNNING) } else { Ok(()) }
    }

    fn state(&self) -> State {
        let mut state = State::default();
        (state.program, state.running, state.retained) =
            (self.checksum(), self.machine.is_running(), self.machine.retained());
        (state.clock_offset, state.panel_settings) = (self.clock_offset, self.panel_settings);
        state
    }
}

struct Saver {
    store: Store,
    saved: State,
    failing: bool,
}

/// Whoever needs both locks takes `saver` first. A scan never waits for the disk.
pub struct Controller {
    pub model: &'static Model,
    pub guard: Guard,
    core: Mutex<Core>,
    saver: Mutex<Saver>,
    log: LogFiles,
    log_is_failing: AtomicBool,
    pub scanned: Condvar,
    pub report: fn(&str),
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The program must be right for its own model, and fit this one.
fn machine_for(image: Option<&Image>, model: &'static Model) -> Result<Machine, String> {
    let Some(Image { project, .. }) = image else { return Ok(Machine::empty(model)) };
    Machine::new(&Program { model, ..project.program.clone() })
        .and_then(|_| Machine::new(&project.program))
        .map_err(|errors| errors.first().map(ToString::to_string).unwrap_or_default())
}

impl Controller {
    pub fn open(folder: &Path, role: &Role, report: fn(&str)) -> io::Result<Self> {
        let (model, guard) = (role.model, Guard::new(role.password.as_deref())?);
        let store = Store::open(folder)?;
        let (image, saved) = (store.program()?, store.state()?);
        let machine = machine_for(image.as_ref(), model).map_err(|why| {
            io::Error::other(format!("the stored program cannot run on the {}: {why}", model.name))
        })?;
        let (clock_offset, panel_settings) = (saved.clock_offset, saved.panel_settings);
        let mut core = Core {
            machine,
            image: image.map(Arc::new),
            clock_offset,
            panel_settings,
            scans: 0,
            is_vendor_only: role.is_vendor_only,
            lateness: Lateness::default(),
            contacts: Vec::new(),
        };
        // After a kill between the two files the program is new, and starts fresh and stopped.
        if [Some(saved.program), saved.edited].contains(&Some(core.checksum())) {
            core.machine.restore(&saved.retained);
            if saved.running {
                let _no_program = core.apply(Command::Run);
            }
        }
        core.follow_computer_clock();
        let log = LogFiles { folder: folder.join("log"), cap: role.log_cap };
        let saver = Mutex::new(Saver { store, saved, failing: false });
        Ok(Self {
            model,
            guard,
            core: Mutex::new(core),
            saver,
            log,
            log_is_failing: false.into(),
            scanned: Condvar::new(),
            report,
        })
    }

    pub fn core(&self) -> MutexGuard<'_, Core> {
        lock(&self.core)
    }

    /// A write is answered only after a scan has seen it, so even the quickest on-and-off is not missed.
    pub fn await_scan(&self) {
        let core = self.core();
        let scans = core.scans;
        drop(self.scanned.wait_timeout_while(core, 20 * SCAN_PERIOD, |core| core.scans == scans));
    }

    /// Replaces the program, or clears it. Retained values and forces go with the old one.
    pub fn install(&self, image: Option<Image>) -> Result<(), Exception> {
        let mut machine = machine_for(image.as_ref(), self.model).map_err(|_| exception::RANGE)?;
        self.save_log();
        let saver = lock(&self.saver);
        // Held across the write so that nobody starts the relay meanwhile. In STOP no scan is delayed.
        let mut core = self.core();
        core.require_stop()?;
        saver.store.save_program(image.as_ref()).map_err(|error| {
            (self.report)(&format!("cannot store the program: {error}"));
            exception::OTHER
        })?;
        machine.copy_inputs(&core.machine);
        (core.machine, core.image) = (machine, image.map(Arc::new));
        // Under another rule for daylight saving, the time shown stays and the standard time behind it changes.
        if core.clock_offset.is_some() {
            core.note_clock();
        }
        Ok(())
    }

    /// Stores what has been changed in the running program, so that a restart and an upload have it too.
    /// The relay may be running, so the disk is written without holding it up.
    pub fn keep_amendments(&self) -> Result<(), Exception> {
        let mut saver = lock(&self.saver);
        let core = self.core();
        let (program, state) = (core.machine.program().clone(), core.state());
        let mut project =
            core.image.as_ref().map_or_else(|| Project::new(self.model, 3), |image| image.project.clone());
        drop(core);
        if project.program == program {
            return Ok(());
        }
        project.program = program;
        let (image, mut state) = (Image::of(project), state);
        state.edited = Some(image.checksum);
        saver.store.save_state(&state).and_then(|()| saver.store.save_program(Some(&image))).map_err(
            |error| {
                (self.report)(&format!("cannot store the changed program: {error}"));
                exception::OTHER
            },
        )?;
        (saver.saved, self.core().image) = (state, Some(Arc::new(image)));
        Ok(())
    }

    pub fn save_until(&self, stop: &AtomicBool) {
        let mut last_full = Instant::now();
        while !stop.load(Ordering::Relaxed) {
            std::thread::sleep(SAVE_PERIOD);
            if last_full.elapsed() >= TIMER_SAVE_PERIOD {
                last_full = Instant::now();
                self.save_all();
                self.save_log();
            } else {
                self.save_steps();
            }
        }
    }

    pub fn save_log(&self) {
        let mut core = self.core();
        let (records, image) = (Vec::from(core.machine.take_records()), core.image.clone());
        drop(core);
        let Some(image) = image.filter(|_| !records.is_empty()) else { return };
        let written = self.log.append(&image.project, &records);
        if let (false, Err(why)) = (self.log_is_failing.swap(written.is_err(), Ordering::Relaxed), written) {
            (self.report)(&format!("cannot write the data log: {why}"));
        }
    }

    pub fn save_all(&self) {
        self.save_if(|saved, state| saved != state);
    }

    /// Saves unless only a timer or a register has changed. Done before each reply, so what a client saw survives a kill.
    pub fn save_steps(&self) {
        self.save_if(|saved, state| {
            let outline =
                |state: &State| (state.program, state.running, state.clock_offset, state.panel_settings);
            outline(saved) != outline(state) || saved.retained.differs_in_steps(&state.retained)
        });
    }

    fn save_if(&self, changed: impl Fn(&State, &State) -> bool) {
        let mut saver = lock(&self.saver);
        let state = self.core().state();
        if !changed(&saver.saved, &state) {
            return;
        }
        match saver.store.save_state(&state) {
            Ok(()) => (saver.saved, saver.failing) = (state, false),
            Err(error) if !std::mem::replace(&mut saver.failing, true) => {
                (self.report)(&format!(
                    "cannot save the mode and retained values: {error}. Check the state folder"
                ));
            }
            Err(_) => {}
        }
    }
}
