//! Opening, saving and closing documents, without ever losing an edit.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::app::App;
use super::dialogs::{Dialog, FileChoice, Purpose};
use super::document::{Document, name_of, title_of};
use super::live::Mode;
use super::scene::{Departure, Notice, Source};
use super::workspace::Workspace;
use crate::exchange::{self, card};
use crate::project::{self, FileError, Format, Loaded, Orphan, Project, Recovery, SyntaxError};

/// Seconds from an edit to its recovery copy.
const RECOVERY_DELAY: f64 = 1.0;

pub struct Autosave {
    recovery: Recovery,
    /// The revision that the recovery copy holds.
    kept: Option<u64>,
    due: Option<f64>,
}

impl Autosave {
    pub fn new(folder: PathBuf) -> Self {
        Self { recovery: Recovery::new(folder), kept: None, due: None }
    }

    pub fn orphans(&self) -> Vec<Orphan> {
        self.recovery.orphans()
    }

    fn keep(&mut self, document: &Document) -> Result<(), String> {
        (self.kept, self.due) = (Some(document.history().revision()), None);
        let kept = self.recovery.keep(document.whole(), &document.title, document.path.as_deref());
        kept.map_err(|why| format!("no recovery copy can be kept: {why}. Save your work often"))
    }

    fn forget(&mut self) {
        self.recovery.forget();
        (self.kept, self.due) = (None, None);
    }
}

impl App {
    pub(super) fn document(&self) -> Option<&Document> {
        self.workspace.as_ref().map(|workspace| &workspace.document)
    }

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
    pub(super) fn keeping_work_on_panic(&mut self, work: impl FnOnce(&mut Self)) {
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

    pub(super) fn ask_to_depart(&mut self, departure: Departure) {
        match self.document().filter(|document| document.history().is_modified()) {
            Some(document) => self.dialog = Some(Dialog::Unsaved(document.title.clone(), departure)),
            None => self.depart(departure),
        }
    }

    /// Whatever is unsaved may go. If the next document cannot be read, the present one stays all the same.
    pub(super) fn depart(&mut self, departure: Departure) {
        match departure {
            Departure::Quit => self.ask_to_quit(),
            Departure::Close => self.replace_document(None),
            Departure::Open(source) => {
                if let Err(why) = self.open(source) {
                    let text = format!("{why}\n\nThe file was not changed.");
                    self.dialog = Some(Dialog::Message("The file cannot be opened", text));
                }
            }
        }
    }

    fn open(&mut self, source: Source) -> Result<(), Box<dyn std::error::Error>> {
        let document = match source {
            Source::File(path) => {
                let path = std::path::absolute(&path).unwrap_or(path);
                let project = self.read_project(&path)?;
                self.preferences.remember(&path);
                // Saving over a listing would drop its `#` comments, so a listing is only ever read.
                let is_project = Format::of(&path).is_ok_and(|format| format == Format::Project);
                if !is_project && !project.unconfirmed.is_empty() {
                    self.dialog = Some(Dialog::Report);
                }
                Document::new(project, title_of(&path), is_project.then_some(path))
            }
            Source::Example(example) => {
                Document::new(example.load()?.project, example.title.to_owned(), None)
            }
            Source::Fresh(project) => Document::new(*project, "Untitled".to_owned(), None),
            Source::Converted(project, title) => {
                let mut document = Document::new(*project, title, None);
                document.mark_unsaved();
                document
            }
            Source::Uploaded(project) => {
                let mut document = Document::new(*project, "Uploaded".to_owned(), None);
                document.mark_unsaved();
                self.replace_document(Some(document));
                self.monitor();
                self.tell(Notice::news("uploaded. This is a copy of what the device holds, not yet saved"));
                return Ok(());
            }
            Source::Recovered(index) => return self.recover(index),
        };
        self.replace_document(Some(document));
        Ok(())
    }

    /// Tells the user where its text may have been misread.
    fn read_project(&mut self, path: &Path) -> Result<Project, FileError> {
        let Loaded { project, warnings, .. } = exchange::open(path)?;
        self.warn_of(path, &warnings);
        Ok(project)
    }

    fn warn_of(&mut self, path: &Path, warnings: &[SyntaxError]) {
        let Some((first, others)) = warnings.split_first() else { return };
        let lines: Vec<_> = others.iter().take(12).map(|other| other.line.to_string()).collect();
        let more =
            if lines.is_empty() { String::new() } else { format!(". Look at line {} too", lines.join(", ")) };
        self.tell(Notice::fault(format!("in {}, {first}{more}", name_of(path))));
    }

    fn recover(&mut self, index: usize) -> Result<(), Box<dyn std::error::Error>> {
        let orphan = &self.recovered[index];
        let mut document = Document::new(orphan.load()?, orphan.title.clone(), orphan.origin.clone());
        document.mark_unsaved();
        self.replace_document(Some(document));
        // The old copy goes only once this window has one of its own.
        if self.workspace.as_ref().is_some_and(|workspace| self.autosave.keep(&workspace.document).is_ok()) {
            self.recovered.remove(index).discard();
        }
        Ok(())
    }

    fn replace_document(&mut self, document: Option<Document>) {
        if self.live.mode() != Mode::Edit {
            self.live.edit();
        }
        // The link was armed with the old project in mind.
        self.live.link.iter().for_each(|link| link.set_armed(false));
        self.autosave.forget();
        self.ctx.data_mut(|data| data.remove_by_type::<egui::scroll_area::State>());
        self.leave_unsuited_practice(document.as_ref());
        self.workspace = document.map(Workspace::new);
    }

    pub(super) fn save(&mut self, then: Option<Departure>) {
        match self.document().and_then(|document| document.path.clone()) {
            Some(path) => self.use_file(Purpose::Save(then), &path),
            None => self.choose_file(Purpose::Save(then)),
        }
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        let near =
            self.document().and_then(|document| document.path.as_ref()).or(self.preferences.recent.first());
        let folder =
            near.and_then(|path| path.parent()).map(Path::to_owned).or_else(|| std::env::current_dir().ok());
        let title = self.document().map_or("", |document| &document.title);
        let system = self.host.system_dialogs.then_some(&self.ctx);
        self.dialog =
            Some(Dialog::File(FileChoice::new(purpose, &folder.unwrap_or_default(), title, system)));
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: &Path) {
        match purpose {
            Purpose::Open => self.ask_to_depart(Departure::Open(Source::File(path.to_owned()))),
            Purpose::Write(export) => self.export(export, path),
            Purpose::ImportSymbols => self.import_symbols(path),
            Purpose::ImportCard | Purpose::AddStation => {
                let outcome = self.take_in(&purpose, path);
                self.report(outcome);
            }
            Purpose::Compare => match self.read_project(path) {
                Ok(other) => self.compare_with(name_of(path), &other, false),
                Err(why) => self.tell(Notice::fault(why)),
            },
            Purpose::Save(_) | Purpose::Export(_) => self.write_project(purpose, path),
        }
    }

    fn take_in(&mut self, purpose: &Purpose, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        let added = matches!(purpose, Purpose::AddStation).then(|| self.read_project(path)).transpose()?;
        let Some(Workspace { document, .. }) = &mut self.workspace else { return Ok(()) };
        if let Some(added) = added {
            return Ok(document.add_station(&added, &title_of(path))?);
        }
        let read = card::read(&project::read_text(path)?.text)
            .map_err(|why| FileError::Syntax(path.to_owned(), why))?;
        document.edit(|project| project.program.network.ethernet = read);
        Ok(())
    }

    fn write_project(&mut self, purpose: Purpose, path: &Path) {
        let Some(Workspace { document, .. }) = &mut self.workspace else { return };
        if let Err(why) = project::save(document.whole(), path) {
            let text = format!("{why}\n\nYour work is still here in the window.");
            self.dialog = Some(Dialog::Message("The file was not saved", text));
            return;
        }
        if let Purpose::Save(then) = purpose {
            document.saved_as(path);
            self.preferences.remember(path);
            if let Some(departure) = then {
                return self.depart(departure);
            }
        }
        self.tell(Notice::news(format!("saved {}", path.display())));
    }
}
