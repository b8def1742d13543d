//! Shows what a symbol file holds before it is taken.

use egui::{Context, Grid, Label, ScrollArea};
use encoding_rs::Encoding;
use lucide_icons::Icon;

use super::{Answer, buttons, modal};
use crate::exchange::symbols::{self, Imported};
use crate::project::{self, Project, SyntaxError};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, counted, drop_down, row};

const CODE_PAGES: [(&Encoding, &str); 8] = [
    (encoding_rs::WINDOWS_1252, "Western European"),
    (encoding_rs::WINDOWS_1250, "Central European"),
    (encoding_rs::WINDOWS_1251, "Cyrillic"),
    (encoding_rs::WINDOWS_1253, "Greek"),
    (encoding_rs::WINDOWS_1254, "Turkish"),
    (encoding_rs::WINDOWS_1257, "Baltic"),
    (encoding_rs::GBK, "Simplified Chinese"),
    (encoding_rs::BIG5, "Traditional Chinese"),
];

pub struct Import {
    bytes: Vec<u8>,
    /// `None` for Unicode.
    code_page: Option<&'static Encoding>,
    /// With the project that has them in it.
    outcome: Result<(Imported, Project), SyntaxError>,
}

impl Import {
    pub fn new(bytes: Vec<u8>, code_page: Option<&'static Encoding>, project: &Project) -> Self {
        let decoded = project::decode(&bytes, code_page);
        let code_page = code_page.or(decoded.as_ref().ok().and_then(|text| text.guessed));
        let outcome = decoded.and_then(|project::Text { text, .. }| {
            let mut project = project.clone();
            symbols::import(&mut project, &text).map(|imported| (imported, project))
        });
        Self { bytes, code_page, outcome }
    }

    pub fn show(&mut self, ctx: &Context, project: &Project) -> Answer<Project> {
        modal(ctx, "Import symbols", 560.0, |ui| {
            if let Some(present) = self.code_page {
                widgets::note(
                    ui,
                    "This file does not say which code page it is in. If letters look wrong, choose another.",
                );
                let pages =
                    CODE_PAGES.map(|(page, name)| (page, format!("{name} ({})", page.name()), String::new()));
                if let Some(chosen) = row(ui, "Code page", "", |ui| {
                    drop_down(ui, "Code page of the file", 260.0, (present, present.name()), pages)
                }) {
                    *self = Self::new(std::mem::take(&mut self.bytes), Some(chosen), project);
                }
            }
            let (Imported { rows, changed }, imported) = match &self.outcome {
                Ok(outcome) => outcome,
                Err(why) => {
                    widgets::message(
                        ui,
                        (Icon::CircleX, Colours::of(ui).error),
                        &widgets::sentence(&format!("nothing can be imported. In the file, {why}")),
                    );
                    return buttons(ui, true, &[]).map(|()| project.clone());
                }
            };
            ui.label(format!(
                "{}, which change {}.",
                counted(rows.len(), "row"),
                counted(*changed, "symbol")
            ));
            ScrollArea::vertical().max_height(240.0).auto_shrink([false, true]).show(ui, |ui| {
                Grid::new("rows").striped(true).max_col_width(300.0).show(ui, |ui| {
                    for [address, name, comment] in rows {
                        ui.weak(address);
                        [name, comment].into_iter().for_each(|text| _ = ui.add(Label::new(text).extend()));
                        ui.end_row();
                    }
                });
            });
            buttons(ui, true, &[((), "Import")]).map(|()| imported.clone())
        })
    }
}
