//! Shows what a file for the vendor's editor will hold, before it is written.

use egui::{Context, Label, Ui};
use lucide_icons::Icon;

use super::{Answer, buttons, modal};
use crate::exchange::vendor::{self, Exported};
use crate::project::RelayProject;
use crate::relay::{Finding, Model};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, drop_down, row, section, sentence};

pub struct VendorFile {
    project: RelayProject,
    model: &'static Model,
    outcome: Result<Exported, Vec<Finding>>,
}

fn list(ui: &mut Ui, title: &str, points: impl IntoIterator<Item = String>) {
    let mut points = points.into_iter().peekable();
    if points.peek().is_some() {
        section(ui, title);
        points.for_each(|point| _ = ui.add(Label::new(sentence(&point)).wrap().selectable(true)));
    }
}

fn placed(findings: &[Finding]) -> impl Iterator<Item = String> {
    findings.iter().map(|finding| format!("{}: {}", finding.place, finding.message))
}

impl VendorFile {
    pub fn new(project: RelayProject) -> Self {
        let model = vendor::nearest_model(project.program.model);
        Self { outcome: vendor::export(&project, model), project, model }
    }

    /// Answers with the file's bytes.
    pub fn show(&mut self, ctx: &Context) -> Answer<Vec<u8>> {
        modal(ctx, "Export for the vendor's editor", 620.0, |ui| {
            ui.label("Open the file in the vendor's free editor, and download from there.");
            widgets::message(ui, (Icon::TriangleAlert, Colours::of(ui).warning), &sentence(vendor::CAVEAT));
            let models = vendor::known_models().map(|model| (model, model.name.to_owned(), model.summary()));
            let chosen = row(ui, "File for", "Only the codes of these models are known", |ui| {
                drop_down(ui, "Model that the file names", 180.0, (self.model, self.model.name), models)
            });
            if let Some(model) = chosen {
                (self.model, self.outcome) = (model, vendor::export(&self.project, model));
            }
            match &self.outcome {
                Err(obstacles) => {
                    list(ui, "Nothing can be written, because of these", placed(obstacles));
                    buttons::<()>(ui, true, &[]).map(|()| Vec::new())
                }
                Ok(exported) => {
                    list(ui, "Redrawn in the file", placed(&exported.redrawn).chain(exported.trial()));
                    list(ui, "Set these in the editor", exported.settings.clone());
                    list(ui, "Also", exported.remarks.clone());
                    let label =
                        if exported.redrawn.is_empty() { "Export" } else { "Export the redrawn ladder" };
                    buttons(ui, true, &[((), label)]).map(|()| exported.bytes.clone())
                }
            }
        })
    }
}
