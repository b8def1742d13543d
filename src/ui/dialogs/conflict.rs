//! Asks what to do about two versions of one file.

use std::path::PathBuf;

use egui::Context;

use super::{Answer, Purpose, question};
use crate::project::Orphan;
use crate::ui::document::{name_of, title_of};
use crate::ui::widgets::date_and_time;

/// A save that has found its file changed.
pub struct Conflict {
    pub purpose: Purpose,
    pub path: PathBuf,
    /// A free name beside it.
    pub spare: PathBuf,
}

#[derive(Clone, Copy)]
pub enum Resolution {
    Compare,
    KeepBoth,
    Overwrite,
}

impl Conflict {
    pub fn new(purpose: Purpose, path: PathBuf) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let mut names =
            (2..).map(|number| path.with_file_name(format!("{} ({number}).{extension}", title_of(&path))));
        Self { purpose, spare: names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default(), path }
    }

    pub fn show(&self, ctx: &Context) -> Answer<Resolution> {
        let text = format!(
            "\"{}\" has changed on the disk since this window read it.\n\n\
             Keep both saves your work as \"{}\". Overwrite replaces the file, and what it holds now goes to File > Earlier versions.",
            name_of(&self.path),
            name_of(&self.spare)
        );
        let answers = [
            (Resolution::KeepBoth, "Keep both"),
            (Resolution::Compare, "Compare"),
            (Resolution::Overwrite, "Overwrite"),
        ];
        question(ctx, "The file has changed", &text, false, &answers)
    }
}

/// Answers whether to recover the work, or else to discard it.
pub fn offer_recovery(ctx: &Context, orphan: &Orphan, is_outdated: bool) -> Answer<bool> {
    let text = format!(
        "\"{}\" had unsaved changes when Rungsmith ended on {}.{} Cancel keeps them for later.",
        orphan.title,
        date_and_time(orphan.written),
        if is_outdated { " The file may have changed since, so saving them will ask first." } else { "" }
    );
    question(ctx, "Recover unsaved work?", &text, false, &[(true, "Recover"), (false, "Discard them")])
}
