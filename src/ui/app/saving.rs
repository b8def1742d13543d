//! Saving, and what happens when the file is no longer the one that was opened.

use std::path::Path;

use super::App;
use crate::project::{self, Content, FileError, FileOrigin, Output, Project, Stamp, Versions};
use crate::ui::dialogs::{Conflict, Dialog, EarlierVersions, Purpose, Resolution};
use crate::ui::document::name_of;
use crate::ui::scene::PendingAction;
use crate::ui::scene::notice::Notice;
use crate::ui::workspace::Workspace;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    /// If it is the document's own file, that must still hold what was read from it.
    IfUnchanged,
    Always,
}

impl App {
    pub(super) fn versions(&self) -> Versions {
        Versions::in_data_folder(&self.host.data)
    }

    pub(super) fn save(&mut self, then: Option<PendingAction>) {
        match self.document().and_then(|document| document.project_file()).map(Path::to_owned) {
            Some(path) => self.write_project(Purpose::Save(then), &path, Overwrite::IfUnchanged),
            None => self.choose_file(Purpose::Save(then)),
        }
    }

    pub(super) fn write_project(&mut self, purpose: Purpose, path: &Path, overwrite: Overwrite) {
        let versions = self.versions();
        let Some(Workspace { document, .. }) = &mut self.workspace else { return };
        let own = document.file.as_ref().filter(|file| project::is_same_file(&file.path, path));
        // Where it is not known what the file held, anything in it counts as a change.
        let expected = own
            .filter(|_| overwrite == Overwrite::IfUnchanged)
            .map(|file| file.stamp.unwrap_or(Stamp::of(&[])));
        let (is_own, output) = (own.is_some(), Output::new(path, Content::Program, &[]));
        let outcome = output.and_then(|output| {
            let text = output.text_for(document.whole())?;
            Ok((output.keeping(versions.clone()).expecting(expected).write(text.as_bytes())?, text))
        });
        let (written, text) = match outcome {
            Ok(outcome) => outcome,
            Err(FileError::Changed(path)) => {
                return self.dialog = Some(Dialog::Conflict(Conflict::new(purpose, path)));
            }
            Err(why) => {
                let text = format!("{why}\n\nYour work is still here in the window.");
                return self.dialog = Some(Dialog::Message("The file was not saved", text));
            }
        };
        // A checkout or another program may replace it without asking.
        let kept = written.replaced.transpose().and(versions.keep(path, text.as_bytes()));
        let origin = FileOrigin { path: path.to_owned(), stamp: Some(written.stamp) };
        match purpose {
            Purpose::Save(then) => {
                document.saved_as(origin);
                self.preferences.remember(path);
                if let Some(pending) = then {
                    return self.close_project(pending);
                }
            }
            _ if is_own => document.file = Some(origin),
            _ => {}
        }
        self.tell(match kept {
            Ok(_) => Notice::news(format!("saved {}", path.display())),
            Err(why) => Notice::fault(format!(
                "saved {}, but its earlier versions cannot be kept: {why}",
                path.display()
            )),
        });
    }

    pub(super) fn resolve(&mut self, conflict: &mut Conflict, resolution: Resolution) {
        let (purpose, path) = (std::mem::replace(&mut conflict.purpose, Purpose::Open), &conflict.path);
        match resolution {
            Resolution::KeepBoth => self.write_project(purpose, &conflict.spare, Overwrite::IfUnchanged),
            Resolution::Overwrite => self.write_project(purpose, path, Overwrite::Always),
            Resolution::Compare => match self.read_project(path) {
                Ok(other) => {
                    self.compare_with(format!("{} on the disk", name_of(path)), &other.project, false)
                }
                Err(why) => self.tell(Notice::fault(why)),
            },
        }
    }

    pub(super) fn show_versions(&mut self) {
        let Some((document, file)) = self.document().and_then(|open| Some((open, open.file.as_ref()?)))
        else {
            return;
        };
        let dialog =
            EarlierVersions::new(name_of(&file.path), &self.versions().of(&file.path), document.whole());
        self.dialog = Some(Dialog::Versions(dialog));
    }

    pub(super) fn restore(&mut self, title: &str, earlier: Project) {
        let Some(open) = &mut self.workspace else { return };
        open.document.replace(earlier);
        self.tell(Notice::news(format!("this is {title}. Save to keep it, or undo")));
    }
}
