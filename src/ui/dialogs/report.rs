//! What an import could not carry over for certain. The checker warns of each point until it is confirmed here.

use egui::{Context, Label};

use super::{Answer, buttons, modal};
use crate::ui::widgets::{self, sentence};

/// Returns the point that the user has confirmed.
pub fn show(ctx: &Context, project: &crate::project::Project) -> Answer<usize> {
    modal(ctx, "Import report", 640.0, |ui| {
        widgets::note(
            ui,
            "Check each point against the original before this program moves anything. Each stays a warning until you confirm it.",
        );
        let mut confirmed = None;
        for (index, point) in project.checks().import_warnings().enumerate() {
            ui.separator();
            ui.horizontal_top(|ui| {
                let button = ui.button("Confirm").accessible_name(format!("Confirm point {}", index + 1));
                confirmed =
                    button.on_hover_text("I have checked this").clicked().then_some(index).or(confirmed);
                ui.add(Label::new(sentence(&point.message)).wrap().selectable(true));
            });
        }
        match (buttons::<usize>(ui, false, &[]), confirmed) {
            (_, Some(index)) => Answer::Given(index),
            (answer, None) => answer,
        }
    })
}
