//! The project's parameters beside the relay's, to write or to take over.

use std::collections::{BTreeMap, BTreeSet};

use egui::{Checkbox, Context, Grid, Label, RichText, ScrollArea, Ui};
use lucide_icons::Icon;

use super::{Answer, buttons, modal};
use crate::online::parameters::{CAVEAT, Change, Comparison};
use crate::online::{Event, Status};
use crate::project::RelayProject;
use crate::relay::registers::Setting;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, capitalised, counted, sentence};

const NO_LOGIC: &str = "Logic cannot be sent to this relay or read from it. ";

#[derive(Clone, Copy)]
pub enum ParameterAction {
    Write,
    Take,
    Arm(bool),
    Routes,
}

#[derive(Default)]
pub struct Parameters {
    /// `None` while the relay is being read or written.
    comparison: Option<Comparison>,
    ticked: BTreeSet<Setting>,
    outcomes: BTreeMap<Setting, Result<(), String>>,
    fault: Option<String>,
}

impl Parameters {
    /// Returns whether the relay is to be read again.
    pub fn hear(&mut self, event: Event) -> bool {
        match event {
            Event::Compared(comparison) => {
                self.ticked = comparison
                    .changes
                    .iter()
                    .filter(|change| change.is_due())
                    .map(|change| change.setting)
                    .collect();
                self.comparison = Some(comparison);
            }
            Event::ParametersWritten(outcomes) => {
                self.outcomes =
                    outcomes.into_iter().map(|(change, outcome)| (change.setting, outcome)).collect();
                return true;
            }
            Event::Failed(why) | Event::Remark(why) => self.fault = Some(why),
            Event::Downloaded | Event::Uploaded(_) | Event::Done(_) => {}
        }
        false
    }

    /// The dialog then waits for the relay.
    pub fn take_ticked(&mut self) -> Vec<Change> {
        let changes = self.comparison.take().unwrap_or_default().changes;
        changes.into_iter().filter(|change| self.ticked.contains(&change.setting)).collect()
    }

    pub fn show(
        &mut self,
        ctx: &Context,
        project: &RelayProject,
        status: &Status,
    ) -> Answer<ParameterAction> {
        modal(ctx, "Parameters in the relay", 720.0, |ui| {
            let (colours, mut wish) = (Colours::of(ui), None);
            if status.is_vendor() {
                ui.horizontal_wrapped(|ui| {
                    ui.label(NO_LOGIC);
                    wish = ui.button("Ways to get it there…").clicked().then_some(ParameterAction::Routes);
                });
            }
            widgets::note(ui, sentence(CAVEAT));
            if let Some(warning) = self.comparison.as_ref().and_then(|comparison| comparison.warning.as_ref())
            {
                widgets::message(ui, (Icon::TriangleAlert, colours.warning), &sentence(warning));
            }
            ui.add_space(4.0);
            match (&self.fault, self.comparison.is_some()) {
                (Some(why), _) => widgets::message(ui, (Icon::CircleX, colours.error), &sentence(why)),
                (None, false) => drop(ui.horizontal(|ui| (ui.spinner(), ui.label("Talking to the relay…")))),
                (None, true) => {
                    _ = ScrollArea::vertical()
                        .max_height(340.0)
                        .auto_shrink([false, true])
                        .show(ui, |ui| self.table(ui, project))
                }
            }
            self.summary(ui);
            let has_work = self.comparison.is_some() && !self.ticked.is_empty() && status.is_up();
            // Not a button that turns into Write, which a double click would press too.
            let mut armed = status.armed;
            if has_work && ui.checkbox(&mut armed, "Arm the link to write").changed() {
                wish = Some(ParameterAction::Arm(armed));
            }
            let answers = [
                (ParameterAction::Write, "Write to the relay"),
                (ParameterAction::Take, "Take into the project"),
            ];
            let answer =
                buttons(ui, false, if has_work { &answers[usize::from(!status.armed)..] } else { &[] });
            wish.map_or(answer, Answer::Given)
        })
    }

    fn summary(&self, ui: &mut Ui) {
        let (colours, written) =
            (Colours::of(ui), self.outcomes.values().filter(|outcome| outcome.is_ok()).count());
        if written > 0 {
            widgets::message(
                ui,
                (Icon::CircleCheck, colours.power),
                &format!("{} written and verified.", counted(written, "parameter")),
            );
        }
        for (setting, why) in
            self.outcomes.iter().filter_map(|(setting, outcome)| Some((setting, outcome.as_ref().err()?)))
        {
            widgets::message(ui, (Icon::CircleX, colours.error), &sentence(&format!("{setting}: {why}")));
        }
    }

    fn table(&mut self, ui: &mut Ui, project: &RelayProject) {
        let (Some(comparison), colours) = (&self.comparison, Colours::of(ui)) else { return };

        Grid::new("parameters").striped(true).min_col_width(150.0).max_col_width(250.0).show(ui, |ui| {
            if !comparison.changes.is_empty() {
                ["", "In the relay", "In the project"].into_iter().for_each(|title| _ = ui.weak(title));
                ui.end_row();
            }
            for change in &comparison.changes {
                let name = match change.setting {
                    Setting::Preset(address) | Setting::Scale(address) => {
                        project.symbols.name(address).to_owned()
                    }
                    Setting::System(_) => String::new(),
                    Setting::Character(index) => {
                        project.program.characters.keys().skip(index).take(1).collect()
                    }
                };
                let mut is_ticked = self.ticked.remove(&change.setting);
                let tick = Checkbox::new(
                    &mut is_ticked,
                    format!("{}  {name}", capitalised(&change.setting.to_string())).trim_end().to_owned(),
                );
                ui.add_enabled(change.differs(), tick).on_disabled_hover_text("They are the same");
                self.ticked.extend(is_ticked.then_some(change.setting));
                let ink = if change.differs() { colours.warning } else { colours.weak };
                [&change.old_text, &change.new_text]
                    .into_iter()
                    .for_each(|text| _ = ui.add(Label::new(RichText::new(text).color(ink)).wrap()));
                ui.end_row();
            }
        });
        for (what, why) in &comparison.troubled {
            widgets::message(ui, (Icon::CircleX, colours.error), &sentence(&format!("{what}: {why}")));
        }
        if !comparison.unreached.is_empty() {
            widgets::section(ui, "Out of reach: set these on the keypad");
            comparison
                .unreached
                .iter()
                .for_each(|(what, why)| _ = ui.label(sentence(&format!("{what}: {why}"))));
        }
    }
}
