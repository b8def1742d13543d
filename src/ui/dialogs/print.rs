//! Asks what to print, and on which paper.

use std::collections::BTreeSet;

use egui::{Checkbox, Context};

use super::{Answer, buttons, modal};
use crate::exchange::print::{Paper, Section};
use crate::project::Project;
use crate::ui::widgets::{choice, row, sentence};

#[derive(Clone)]
pub struct PrintChoice {
    pub paper: Paper,
    pub sections: BTreeSet<Section>,
}

impl PrintChoice {
    pub fn show(&mut self, ctx: &Context, project: &Project) -> Answer<()> {
        modal(ctx, "Print to PDF", 420.0, |ui| {
            let papers = [(Paper::A4, "A4", "210 by 297 mm"), (Paper::Letter, "Letter", "8.5 by 11 inches")];
            self.paper = row(ui, "Paper", "", |ui| choice(ui, self.paper, &papers)).unwrap_or(self.paper);
            row(ui, "Print", "", |ui| {
                for section in
                    Section::DOCUMENTATION.into_iter().chain([Section::KeypadEntry]).filter(|&section| {
                        project.relay().is_some()
                            || !matches!(section, Section::Screens | Section::KeypadEntry)
                    })
                {
                    let (mut is_on, obstacle) = (self.sections.remove(&section), section.obstacle(project));
                    ui.add_enabled(obstacle.is_none(), Checkbox::new(&mut is_on, section.title()))
                        .on_disabled_hover_text(sentence(obstacle.unwrap_or_default()));
                    self.sections.extend(is_on.then_some(section));
                }
            });
            let answers = if self.sections.is_empty() { &[][..] } else { &[((), "Choose a file…")] };
            buttons(ui, true, answers)
        })
    }
}
