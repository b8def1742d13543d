//! Notices when another program or window changes the open file.

use std::time::SystemTime;

use egui::Event;

use super::App;
use crate::exchange;
use crate::project::{self, FileOrigin, Stamp};
use crate::ui::document::name_of;
use crate::ui::live::Mode;
use crate::ui::scene::notice::Notice;

/// Seconds between looks, in frames that are drawn anyway. An idle window is not woken for this.
const LOOKING_PERIOD: f64 = 1.0;

#[derive(Default)]
pub struct FileWatch {
    last_look: f64,
    /// The file's length and date when it was last read; nothing while it is missing.
    seen: Option<Option<(u64, SystemTime)>>,
    /// The new content of an unedited document's file, which waits until it is safe to load.
    waiting: Option<Vec<u8>>,
}

impl App {
    pub(super) fn watch_file(&mut self) {
        let (now, is_back) = self.ctx.input(|input| {
            let is_back = |event: &Event| {
                matches!(event, Event::WindowFocused(true) | Event::PointerButton { pressed: true, .. })
            };
            (input.time, input.events.iter().any(is_back))
        });
        if is_back || now - self.file_watch.last_look >= LOOKING_PERIOD {
            self.file_watch.last_look = now;
            self.look_at_file();
        }
        // A running simulation may be switching real outputs, and a field holds text that is no edit yet.
        let is_typing = self.ctx.text_edit_focused()
            || self.workspace.as_ref().is_some_and(|open| open.editors.is_typing());
        if self.live.mode() == Mode::Edit
            && self.dialog.is_none()
            && !is_typing
            && let Some(bytes) = self.file_watch.waiting.take()
        {
            self.reload(&bytes);
        }
    }

    fn look_at_file(&mut self) {
        let Some(document) = self.workspace.as_mut().map(|open| &mut open.document) else { return };
        let Some(FileOrigin { path, stamp }) = document.file.clone() else { return };
        let found = path.metadata().ok().filter(|found| found.is_file());
        let seen = found.and_then(|found| Some((found.len(), found.modified().ok()?)));
        if self.file_watch.seen.replace(seen) == Some(seen) {
            return;
        }
        self.file_watch.waiting = None;
        match seen.and_then(|_| project::read_bytes(&path).ok()) {
            Some(bytes) if Some(Stamp::of(&bytes)) == stamp => {}
            Some(bytes) => {
                self.file_watch.waiting = Some(bytes);
                if self.live.mode() != Mode::Edit {
                    self.tell(Notice::fault(format!(
                        "{} has changed on the disk. Go back to Edit to see to it",
                        name_of(&path)
                    )));
                }
            }
            None => {
                document.mark_unsaved();
                self.tell(Notice::fault(format!(
                    "{} is gone from the disk, or cannot be read. Save to keep what is in this window",
                    name_of(&path)
                )));
            }
        }
    }

    fn reload(&mut self, bytes: &[u8]) {
        let Some(document) = self.workspace.as_mut().map(|open| &mut open.document) else { return };
        let (Some(FileOrigin { path, stamp }), found) = (document.file.clone(), Some(Stamp::of(bytes)))
        else {
            return;
        };
        let name = name_of(&path);
        match exchange::read(&path, bytes) {
            // The document has been saved meanwhile.
            _ if stamp == found || project::read_bytes(&path).is_ok_and(|now| now != bytes) => {}
            Ok(loaded) if loaded.project == *document.whole() => document.saved_as(FileOrigin { path, stamp: found }),
            _ if document.history().is_modified() => self.tell(Notice::fault(format!(
                "{name} has changed on the disk, and this window has other changes. Nothing is overwritten without asking"
            ))),
            Ok(loaded) => {
                document.replace(loaded.project);
                document.saved_as(FileOrigin { path: path.clone(), stamp: found });
                // The link was armed with the old program in mind.
                self.live.link.iter().for_each(|link| link.set_armed(false));
                self.tell(Notice::news(format!("{name} has changed on the disk, and was loaded again. Undo brings back what was here")));
                self.warn_of(&path, &loaded.warnings);
            }
            Err(why) => {
                document.mark_unsaved();
                self.tell(Notice::fault(format!("{name} has changed on the disk, and cannot be loaded again: {why}")));
            }
        }
    }
}
