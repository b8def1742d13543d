//! What the soft relay keeps on its disk, and what it does when that fails.
//!
//! A change to the program is stored before it takes effect, so a refusal means that nothing has changed.
//! Everything else acts whether or not it can be stored, above all STOP.

use std::io;

use super::log::LogFiles;
use super::store::{State, Store};

#[derive(Clone, Copy)]
pub enum Part {
    State,
    Program,
    Log,
}

pub struct Saver {
    pub(super) store: Store,
    pub(super) log: LogFiles,
    pub(super) saved: State,
    /// For each part, whether its last write failed.
    pub(super) is_failing: [bool; 3],
    /// `saved` says RUN, but a later STOP is noted beside it.
    pub(super) is_stop_noted: bool,
}

impl Saver {
    pub fn new(store: Store, saved: State, was_stopped: bool, log: LogFiles) -> Self {
        Self { store, log, is_stop_noted: was_stopped && saved.running, saved, is_failing: [false; 3] }
    }

    pub(super) fn save_state(&mut self, state: State) -> io::Result<()> {
        let outcome = self.store.save_state(&state);
        match outcome {
            Ok(()) => (self.saved, self.is_stop_noted) = (state, false),
            Err(_) if self.saved.running && !state.running && !self.is_stop_noted => {
                self.is_stop_noted = self.store.note_stop().is_ok()
            }
            Err(_) => {}
        }
        outcome
    }
}
