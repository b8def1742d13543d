//! Asks for a file: in the system's dialog, or as a typed path where none opens.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use egui::{Context, Id, TextEdit, Ui};
use lucide_icons::Icon;

use super::{Answer, buttons, modal};
use crate::ui::scene::PendingAction;
use crate::ui::scene::export::Export;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, fields};

/// A system dialog that fails looks like one that was cancelled, except that nobody cancels this fast.
const QUICKEST_CANCEL: Duration = Duration::from_secs(1);

pub enum Purpose {
    Open,
    /// Holds what was waiting for the save.
    Save(Option<PendingAction>),
    /// With the extension.
    Export(&'static str),
    Compare,
    Write(Export),
    ImportSymbols,
    ImportCard,
    AddStation,
    /// To put back into a stepper controller.
    Backup(crate::stepper::registers::Area),
}

impl Purpose {
    /// The dialog's title, and the extension of the file to write.
    fn wording(&self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Open => ("Open a project or listing", None),
            Self::Save(_) => ("Save the project", Some("ron")),
            Self::Export(extension) => ("Export as text", Some(extension)),
            Self::Compare => ("Compare with a file", None),
            Self::Write(export) => (export.wording().0, Some(export.wording().1)),
            Self::ImportSymbols => ("Import symbols", None),
            Self::ImportCard => ("Import network settings", None),
            Self::AddStation => ("Add a project as a station", None),
            Self::Backup(_) => ("Choose a backup", None),
        }
    }

    /// The kinds of file to read.
    fn filter(&self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::ImportSymbols => ("Tables", &["csv", "tsv", "txt"]),
            Self::ImportCard => ("Network settings", &["ini"]),
            Self::Backup(_) => ("Backups", &["il"]),
            _ => ("Programs", &["ron", "lad", "il", "xml", "cli", "gen"]),
        }
    }
}

pub struct FileChoice {
    purpose: Purpose,
    text: String,
    system: Option<Receiver<(Option<PathBuf>, Duration)>>,
    /// The field has had the focus, with its text selected.
    focused: bool,
}

impl FileChoice {
    /// With `system`, the system's dialog is tried first.
    pub fn new(purpose: Purpose, folder: &Path, title: &str, system: Option<&Context>) -> Self {
        let (heading, extension) = purpose.wording();
        let name = extension.map(|extension| format!("{title}.{extension}")).unwrap_or_default();
        let text = folder.join(&name).display().to_string();
        let (kind, extensions) = purpose.filter();
        let system = system.cloned().map(|ctx| {
            let (sender, receiver) = mpsc::channel();
            let dialog = rfd::FileDialog::new().set_title(heading).set_directory(folder);
            std::thread::spawn(move || {
                let opened = Instant::now();
                let path = match extension {
                    None => dialog.add_filter(kind, extensions).pick_file(),
                    Some(extension) => {
                        dialog.add_filter(extension, &[extension]).set_file_name(name).save_file()
                    }
                };
                let _given_up = sender.send((path, opened.elapsed()));
                ctx.request_repaint();
            });
            receiver
        });
        Self { purpose, text, system, focused: false }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<(Purpose, PathBuf)> {
        let answer = match self.system.as_ref().map(Receiver::try_recv) {
            // The system asked about replacing the file that it returned, not about one with an added extension.
            Some(Ok((Some(path), _))) if self.completed(&path) == path || !self.completed(&path).exists() => {
                Answer::Given(self.completed(&path))
            }
            Some(Ok((None, waited))) if waited > QUICKEST_CANCEL => Answer::Cancelled,
            Some(Err(TryRecvError::Empty)) => {
                modal(ctx, self.purpose.wording().0, 520.0, |ui| self.waiting(ui))
            }
            ended => {
                if let Some(Ok((Some(path), _))) = ended {
                    self.text = path.display().to_string();
                }
                self.system = None;
                modal(ctx, self.purpose.wording().0, 520.0, |ui| self.typed(ui))
            }
        };
        answer.map(|path| (std::mem::replace(&mut self.purpose, Purpose::Open), path))
    }

    fn completed(&self, path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        match self.purpose.wording().1 {
            Some(wanted) if !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted)) => {
                path.with_added_extension(wanted)
            }
            _ => path,
        }
    }

    fn waiting(&mut self, ui: &mut Ui) -> Answer<PathBuf> {
        ui.label("Choose the file in the system's dialog.");
        match buttons(ui, false, &[((), "Type a path instead")]) {
            Answer::Given(()) => self.system = None,
            Answer::Cancelled => return Answer::Cancelled,
            Answer::Pending => {}
        }
        Answer::Pending
    }

    fn typed(&mut self, ui: &mut Ui) -> Answer<PathBuf> {
        let (id, colours) = (Id::unique("path"), Colours::of(ui));
        if !self.focused && ui.is_visible() && ui.is_enabled() {
            ui.memory_mut(|memory| memory.request_focus(id));
            fields::select_all(ui.ctx(), id, &self.text);
            self.focused = true;
        }
        ui.add(TextEdit::singleline(&mut self.text).id(id).desired_width(f32::INFINITY))
            .accessible_name("Path");
        // File managers copy paths in quotes.
        let typed = self.text.trim().trim_matches('"');
        let typed = typed
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)))
            .unwrap_or_else(|| typed.into());
        let (path, writes) = (self.completed(&typed), self.purpose.wording().1.is_some());
        let obstacle = if typed.as_os_str().is_empty() || typed.is_dir() {
            Some("Type the name of a file.")
        } else if writes && !path.parent().is_some_and(Path::is_dir) {
            Some("There is no such folder.")
        } else if !writes && !path.is_file() {
            Some("There is no such file.")
        } else {
            None
        };
        let replaces = writes && path.exists();
        match obstacle {
            Some(obstacle) => widgets::note(ui, obstacle),
            None if replaces => {
                widgets::message(ui, (Icon::TriangleAlert, colours.warning), "A file of this name exists.")
            }
            None => widgets::note(ui, path.display().to_string()),
        }
        let label = match (writes, replaces) {
            (false, _) => "Open file",
            (true, false) => "Save file",
            (true, true) => "Replace file",
        };
        match buttons(ui, !replaces, &[((), label)]) {
            Answer::Given(()) if obstacle.is_some() => {
                ui.memory_mut(|memory| memory.request_focus(id));
                Answer::Pending
            }
            answer => answer.map(|()| path),
        }
    }
}
