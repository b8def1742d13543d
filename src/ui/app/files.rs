//! Opening and closing documents, without ever losing an edit.

use std::path::Path;

use super::App;
use super::file_watch::FileWatch;
use super::saving::Overwrite;
use crate::exchange::{self, card};
use crate::project::{self, FileError, FileOrigin, Loaded, SyntaxError};
use crate::ui::dialogs::{Dialog, FileChoice, Purpose};
use crate::ui::document::{Document, name_of, title_of};
use crate::ui::live::Mode;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{PendingAction, ProjectSource};
use crate::ui::workspace::Workspace;

impl App {
    pub(super) fn relay(&self) -> Option<&project::RelayProject> {
        self.document()?.relay()
    }

    pub fn document(&self) -> Option<&Document> {
        self.workspace.as_ref().map(|workspace| &workspace.document)
    }

    pub(super) fn ask_to_close_project(&mut self, pending: PendingAction) {
        match self.document().filter(|document| document.history().is_modified()) {
            Some(document) => self.dialog = Some(Dialog::Unsaved(document.title.clone(), pending)),
            None => self.close_project(pending),
        }
    }

    /// Whatever is unsaved may go. If the next document cannot be read, the present one stays all the same.
    pub fn close_project(&mut self, pending: PendingAction) {
        match pending {
            PendingAction::Quit => self.ask_to_quit(),
            PendingAction::Close => {
                self.replace_document(None);
                self.recovered = self.autosave.orphans();
            }
            PendingAction::Open(source) => {
                if let Err(why) = self.open(source) {
                    let text = format!("{why}\n\nThe file was not changed.");
                    self.dialog = Some(Dialog::Message("The file cannot be opened", text));
                }
            }
        }
    }

    fn open(&mut self, source: ProjectSource) -> Result<(), Box<dyn std::error::Error>> {
        let document = match source {
            ProjectSource::File(path) => {
                let path = std::path::absolute(&path).unwrap_or(path);
                let Loaded { project, stamp, .. } = self.read_project(&path)?;
                self.preferences.remember(&path);
                let has_report = !project.checks().unconfirmed.is_empty();
                let document = Document::new(project, title_of(&path), Some(FileOrigin { path, stamp }));
                if has_report && document.project_file().is_none() {
                    self.dialog = Some(Dialog::Report);
                }
                self.replace_document(Some(document));
                self.offer_recovery_copy();
                return Ok(());
            }
            ProjectSource::Example(example) => {
                Document::new(example.load()?.project, example.title.to_owned(), None)
            }
            ProjectSource::Fresh(project) => Document::new(project, "Untitled".to_owned(), None),
            ProjectSource::Converted(project, title) => {
                let mut document = Document::new(project, title, None);
                document.mark_unsaved();
                document
            }
            ProjectSource::Uploaded(project) => {
                let mut document = Document::new(project, "Uploaded".to_owned(), None);
                document.mark_unsaved();
                self.replace_document(Some(document));
                self.monitor();
                self.tell(Notice::news("uploaded. This is a copy of what the device holds, not yet saved"));
                return Ok(());
            }
            ProjectSource::Recovered(index) => return self.recover(index),
        };
        self.replace_document(Some(document));
        Ok(())
    }

    /// Tells the user where its text may have been misread.
    pub(super) fn read_project(&mut self, path: &Path) -> Result<Loaded, FileError> {
        exchange::open(path).inspect(|loaded| self.warn_of(path, &loaded.warnings))
    }

    pub(super) fn warn_of(&mut self, path: &Path, warnings: &[SyntaxError]) {
        let Some((first, others)) = warnings.split_first() else { return };
        let lines: Vec<_> = others.iter().take(12).map(|other| other.line.to_string()).collect();
        let more =
            if lines.is_empty() { String::new() } else { format!(". Look at line {} too", lines.join(", ")) };
        self.tell(Notice::fault(format!("in {}, {first}{more}", name_of(path))));
    }

    pub(super) fn replace_document(&mut self, document: Option<Document>) {
        if self.live.mode() != Mode::Edit {
            self.live.edit();
        }
        // The link was armed with the old project in mind.
        self.live.link.iter().for_each(|link| link.set_armed(false));
        self.autosave.forget();
        self.file_watch = FileWatch::default();
        self.ctx.data_mut(|data| data.remove_by_type::<egui::scroll_area::State>());
        self.leave_unsuited_local_device(document.as_ref());
        self.workspace = document.map(Workspace::new);
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        let near = self
            .document()
            .and_then(|document| Some(&document.file.as_ref()?.path))
            .or(self.preferences.recent.first());
        let folder =
            near.and_then(|path| path.parent()).map(Path::to_owned).or_else(|| std::env::current_dir().ok());
        let folder = if let Purpose::Backup(_) = purpose { Some(self.backups()) } else { folder };
        let title = self.document().map_or("", |document| &document.title);
        let system = self.host.system_dialogs.then_some(&self.ctx);
        self.dialog =
            Some(Dialog::File(FileChoice::new(purpose, &folder.unwrap_or_default(), title, system)));
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: &Path) {
        match purpose {
            Purpose::Open => {
                self.ask_to_close_project(PendingAction::Open(ProjectSource::File(path.to_owned())))
            }
            Purpose::Write(export) => self.export(export, path),
            Purpose::ImportSymbols => self.import_symbols(path),
            Purpose::Backup(area) => self.ask_to_restore(area, path),
            Purpose::ImportCard | Purpose::AddStation => {
                let outcome = self.take_in(&purpose, path);
                self.report(outcome);
            }
            Purpose::Compare => match self.read_project(path) {
                Ok(other) => self.compare_with(name_of(path), &other.project, false),
                Err(why) => self.tell(Notice::fault(why)),
            },
            Purpose::Save(_) | Purpose::Export(_) => {
                self.write_project(purpose, path, Overwrite::IfUnchanged)
            }
        }
    }

    fn take_in(&mut self, purpose: &Purpose, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        let added = matches!(purpose, Purpose::AddStation).then(|| self.read_project(path)).transpose()?;
        let Some(Workspace { document, .. }) = &mut self.workspace else { return Ok(()) };
        if let Some(added) = added {
            return Ok(document.add_station(&added.project, &title_of(path))?);
        }
        let read = card::read(&project::read_text(path)?.text)
            .map_err(|why| FileError::Syntax(path.to_owned(), why))?;
        document.edit_as(|project: &mut project::RelayProject| project.program.network.ethernet = read);
        Ok(())
    }
}
