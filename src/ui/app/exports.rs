//! Writes printouts and tables on a thread of their own, and reads symbol files.

use std::path::Path;
use std::sync::mpsc;

use super::App;
use crate::exchange::plcopen;
use crate::project::{self, Output};
use crate::relay::Finding;
use crate::ui::dialogs::{Dialog, Import, Purpose};
use crate::ui::scene::export::Export;
use crate::ui::scene::notice::Notice;
use crate::ui::widgets::sentence;

impl App {
    /// What PLCopen cannot hold is shown before a file is chosen.
    pub(super) fn export_plcopen(&mut self) {
        match self.relay().map(|own| plcopen::export(own, "", Default::default())) {
            Some(Ok((_, losses))) if !losses.is_empty() => {
                let line = |loss: &Finding| sentence(&format!("{}: {}", loss.place, loss.message));
                self.dialog = Some(Dialog::Losses(losses.iter().map(line).collect::<Vec<_>>().join("\n\n")));
            }
            Some(Err(why)) => self.tell(Notice::fault(why)),
            _ => self.choose_file(Purpose::Write(Export::PlcOpen)),
        }
    }

    pub(super) fn export(&mut self, export: Export, path: &Path) {
        let Some(document) = self.document() else { return };
        let source = document.file.as_ref().map(|file| file.path.as_path());
        let output = match Output::new(path, export.content(), source.as_slice()) {
            Ok(output) => output.keeping(self.versions()),
            Err(why) => return self.tell(Notice::fault(why)),
        };
        let (project, title, ctx) = (document.project().alone(), document.title.clone(), self.ctx.clone());
        let (sender, receiver) = mpsc::channel();
        self.exports.push(receiver);
        std::thread::spawn(move || {
            let _window_is_gone =
                sender.send(export.write(&project, title, &output).unwrap_or_else(Notice::fault));
            ctx.request_repaint();
        });
    }

    pub(super) fn attend_exports(&mut self) {
        for receiver in std::mem::take(&mut self.exports) {
            match receiver.try_recv() {
                Ok(notice) => self.tell(notice),
                Err(mpsc::TryRecvError::Empty) => self.exports.push(receiver),
                Err(mpsc::TryRecvError::Disconnected) => {
                    self.tell(Notice::fault("the file could not be made"))
                }
            }
        }
    }

    pub(super) fn import_symbols(&mut self, path: &Path) {
        match (project::read_bytes(path), self.document()) {
            (Ok(bytes), Some(document)) => {
                self.dialog = Some(Dialog::Import(Box::new(Import::new(bytes, None, document.project()))))
            }
            (outcome, _) => self.report(outcome.map(drop)),
        }
    }
}
