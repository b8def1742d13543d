//! Keeps a recovery copy of unsaved work, and offers it after a crash.

use std::path::PathBuf;

use crate::project::{Orphan, Recovery};
use crate::ui::document::Document;

/// Seconds from an edit to its recovery copy.
pub(super) const RECOVERY_DELAY: f64 = 1.0;

pub struct Autosave {
    recovery: Recovery,
    /// The revision that the recovery copy holds.
    pub(super) kept: Option<u64>,
    pub(super) due: Option<f64>,
}

impl Autosave {
    pub fn new(folder: PathBuf) -> Self {
        Self { recovery: Recovery::new(folder), kept: None, due: None }
    }

    pub fn orphans(&self) -> Vec<Orphan> {
        self.recovery.orphans()
    }

    pub(super) fn keep(&mut self, document: &Document) -> Result<(), String> {
        (self.kept, self.due) = (Some(document.history().revision()), None);
        let kept = self.recovery.keep(document.whole(), &document.title, document.file.as_ref());
        kept.map_err(|why| format!("no recovery copy can be kept: {why}. Save your work often"))
    }

    pub fn forget(&mut self) {
        self.recovery.forget();
        (self.kept, self.due) = (None, None);
    }
}
