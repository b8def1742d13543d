//! Says how a ladder and its diagram differ, before the diagram is opened.

use egui::Context;

use super::{Answer, buttons, modal};
use crate::project::Project;
use crate::relay::fbd::Budget;
use crate::relay::{Finding, Program};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, capitalised, counted, sentence};

pub struct Converted {
    pub title: String,
    pub whole: Project,
    /// The station that was converted.
    pub program: Program,
    pub differences: Vec<Finding>,
}

impl Converted {
    pub fn show(&self, ctx: &Context) -> Answer<()> {
        modal(ctx, "Convert to FBD", 560.0, |ui| {
            let program = &self.program;
            let (budget, family) = (Budget::of(program), program.model.family);
            ui.label(format!(
                "The diagram takes {} of {} blocks and {} of {} bytes.",
                budget.blocks,
                family.blocks(),
                budget.bytes,
                family.block_bytes()
            ));
            ui.label(match self.differences.len() {
                0 => "It behaves like the ladder, scan for scan.".to_owned(),
                count => format!("It may behave differently in {}:", counted(count, "place")),
            });
            for difference in &self.differences {
                let text = format!(
                    "{}: {}",
                    capitalised(&difference.place.to_string()),
                    sentence(&difference.message)
                );
                widgets::message(ui, Colours::of(ui).severity(difference.severity), &text);
            }
            widgets::note(
                ui,
                "A contact below its coil becomes a wire from what drives that coil, so forcing the coil no longer reaches it. The diagram opens as a new project, with the same names and tests.",
            );
            buttons(ui, true, &[((), "Open the diagram")])
        })
    }
}
