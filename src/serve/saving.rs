//! When the soft relay saves its program and its state.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::controller::{Controller, machine_for};
use super::saver::{Part, Saver};
use super::store::State;
use crate::modbus::Exception;
use crate::online::soft::image::ProjectImage;
use crate::project::RelayProject;
use crate::relay::registers::exception;
use crate::relay::{Program, StorageFault};

impl Controller {
    /// Takes note of how a write went. The first failure is reported, and clients see it until a write succeeds.
    fn note(&self, saver: &mut Saver, part: Part, written: io::Result<()>) -> Result<(), Exception> {
        let was_failing = std::mem::replace(&mut saver.is_failing[part as usize], written.is_err());
        if let (false, Err(why)) = (was_failing, &written) {
            let what = ["the mode and retained values", "the program", "the data log"][part as usize];
            (self.report)(&format!("cannot store {what}: {why}. Check the state folder"));
        }
        let mut core = self.core();
        let is_stop_lost = saver.is_failing[Part::State as usize]
            && saver.saved.running
            && !core.machine.is_running()
            && !saver.is_stop_noted;
        let fault = if is_stop_lost { StorageFault::StopNotStored } else { StorageFault::Unwritable };
        core.storage_fault = saver.is_failing.contains(&true).then_some(fault);
        written.map_err(|_| exception::OTHER)
    }

    /// Replaces the program, or clears it. Retained values and forces go with the old one.
    pub fn install(&self, image: Option<ProjectImage>) -> Result<(), Exception> {
        let mut machine = machine_for(image.as_ref(), self.model).map_err(|_| exception::RANGE)?;
        self.save_log();
        let mut saver = self.saver();
        // Held across the write so that nobody starts the relay meanwhile. In STOP no scan is delayed.
        let mut core = self.core();
        core.require_stop()?;
        let written = saver.store.save_program(image.as_ref());
        if written.is_ok() {
            machine.runtime.copy_inputs(&core.machine.runtime);
            (core.machine, core.image) = (machine, image.map(Arc::new));
            // Under another rule for daylight saving, the time shown stays and the standard time behind it changes.
            if core.clock_offset.is_some() {
                core.note_clock();
            }
        }
        drop(core);
        self.note(&mut saver, Part::Program, written)
    }

    /// Stores the program that `plan` gives, and only then calls `carry_out` to make it the running one.
    /// No other change comes between the two. The relay may be running, so the disk is written without holding it up.
    pub fn amend(
        &self,
        plan: impl FnOnce() -> Result<Program, Exception>,
        carry_out: impl FnOnce(Program) -> Result<(), Exception>,
    ) -> Result<(), Exception> {
        let mut saver = self.saver();
        let program = plan()?;
        self.store_amended(&mut saver, program.clone())?;
        let outcome = carry_out(program);
        // A scan between the two may have given a key another meaning.
        let running = self.core().machine.program().clone();
        let _shows_as_storage_fault = self.store_amended(&mut saver, running);
        outcome
    }

    fn store_amended(&self, saver: &mut Saver, program: Program) -> Result<(), Exception> {
        let core = self.core();
        let mut project = core
            .image
            .as_ref()
            .map_or_else(|| RelayProject::new(self.model, 3), |image| image.project.clone());
        let mut state = core.state();
        drop(core);
        if project.program == program {
            return Ok(());
        }
        project.program = program;
        let image = ProjectImage::of(project);
        state.edited = Some(image.checksum);
        let written = saver.save_state(state).and_then(|()| saver.store.save_program(Some(&image)));
        self.note(saver, Part::Program, written).map(|()| self.core().image = Some(Arc::new(image)))
    }

    pub fn save_until(&self, stop: &AtomicBool) {
        let mut last_full = Instant::now();
        while !stop.load(Ordering::Relaxed) {
            std::thread::sleep(SAVE_PERIOD);
            if last_full.elapsed() >= TIMER_SAVE_PERIOD {
                last_full = Instant::now();
                self.save_all();
                self.save_log();
                self.retry_program();
            } else {
                self.save_steps();
            }
        }
    }

    /// Only another write shows that the disk has room again.
    fn retry_program(&self) {
        let mut saver = self.saver();
        if saver.is_failing[Part::Program as usize] {
            let (image, state) = {
                let core = self.core();
                (core.image.clone(), core.state())
            };
            let written = saver.save_state(state).and_then(|()| saver.store.save_program(image.as_deref()));
            let _still_failing = self.note(&mut saver, Part::Program, written);
        }
    }

    pub fn save_log(&self) {
        let mut saver = self.saver();
        let mut core = self.core();
        let (records, image) = (Vec::from(core.machine.take_records()), core.image.clone());
        drop(core);
        let Some(image) = image.filter(|_| !records.is_empty()) else { return };
        let written = saver.log.append(&image.project, &records);
        let _shows_as_storage_fault = self.note(&mut saver, Part::Log, written);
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
        let mut saver = self.saver();
        let state = self.core().state();
        if changed(&saver.saved, &state) || saver.is_failing[Part::State as usize] || saver.is_stop_noted {
            let written = saver.save_state(state);
            let _shows_as_storage_fault = self.note(&mut saver, Part::State, written);
        }
    }
}

const SAVE_PERIOD: Duration = Duration::from_millis(100);

/// A retentive timer or a register may change with every scan. Saving them less often spares flash memory.
const TIMER_SAVE_PERIOD: Duration = Duration::from_secs(1);
