//! Offers unsaved work again, and keeps it through a fault.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::Duration;

use super::App;
use super::autosave::RECOVERY_DELAY;
use crate::project::FileOrigin;
use crate::ui::dialogs::Dialog;
use crate::ui::document::Document;
use crate::ui::scene::notice::Notice;

impl App {
    pub(super) fn keep_recovery_copy(&mut self) {
        let document = self.workspace.as_ref().map(|workspace| &workspace.document);
        let Some(document) = document.filter(|document| document.history().is_modified() && !self.quitting)
        else {
            return self.autosave.forget();
        };
        if self.autosave.kept == Some(document.history().revision()) {
            return;
        }
        let now = self.ctx.input(|input| input.time);
        let wait = *self.autosave.due.get_or_insert(now + RECOVERY_DELAY) - now;
        if wait > 0.0 {
            self.ctx.request_repaint_after(Duration::from_secs_f64(wait));
        } else {
            let outcome = self.autosave.keep(document);
            self.report(outcome);
        }
    }

    /// An edit is committed whole or not at all, so the document is sound wherever `work` panics.
    pub fn keeping_work_on_panic(&mut self, work: impl FnOnce(&mut Self)) {
        let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(self))) else { return };
        let unsaved = self
            .workspace
            .as_ref()
            .map(|open| &open.document)
            .filter(|document| document.history().is_modified());
        if let Some(Err(why)) = unsaved.map(|document| self.autosave.keep(document)) {
            eprintln!("rungsmith: {why}");
        }
        resume_unwind(panic)
    }

    pub(super) fn recover(&mut self, index: usize) -> Result<(), Box<dyn std::error::Error>> {
        let Some(orphan) = self.recovered.get(index) else { return Ok(()) };
        let mut document = Document::new(orphan.load()?, orphan.title.clone(), orphan.origin.clone());
        document.mark_unsaved();
        self.replace_document(Some(document));
        // The old copy goes only once this window has one of its own.
        if self.workspace.as_ref().is_some_and(|workspace| self.autosave.keep(&workspace.document).is_ok()) {
            self.recovered.remove(index).discard();
        }
        Ok(())
    }

    /// For the file that has just been opened.
    pub(super) fn offer_recovery_copy(&mut self) {
        self.recovered = self.autosave.orphans();
        let Some(FileOrigin { path, stamp }) = self.document().and_then(|document| document.file.as_ref())
        else {
            return;
        };
        match self.recovered.iter().position(|orphan| orphan.is_of(path)) {
            Some(index) => {
                let is_outdated =
                    self.recovered[index].origin.as_ref().is_some_and(|origin| origin.stamp != *stamp);
                self.dialog = Some(Dialog::Recover { index, is_outdated });
            }
            None if self.recovered.is_empty() => {}
            None => self
                .tell(Notice::news("unsaved work on another project is waiting. Close this one to see it")),
        }
    }
}
