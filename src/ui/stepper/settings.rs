//! The model and the language of a stepper controller's project.

use egui::{ScrollArea, Ui};

use crate::project::DeviceProject;
use crate::stepper::ladder::COLUMNS;
use crate::stepper::{Model, Source};
use crate::ui::live::Mode;
use crate::ui::scene::StepperScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::{capitalised, drop_down, note, row, section};

/// Returns a new choice.
pub fn choose_model(ui: &mut Ui, present: Model) -> Option<Model> {
    row(ui, "Model", "They differ in the motor's current", |ui| {
        let chosen = drop_down(
            ui,
            "Model of the controller",
            200.0,
            (present, present.name()),
            Model::ALL.map(|model| (model, model.name().to_owned(), String::new())),
        );
        note(
            ui,
            format!(
                "Stepper controller for {} to {} mA, with 8 inputs and 10 outputs",
                present.currents(false).start(),
                present.currents(false).end()
            ),
        );
        chosen
    })
}

pub fn settings(ui: &mut Ui, scene: &mut StepperScene) {
    let program = scene.project().program.clone();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        section(ui, "Project");
        choose_model(ui, program.model)
            .into_iter()
            .for_each(|model| scene.document.edit(|project| project.program.model = model));
        row(ui, "Language", "", |ui| {
            ui.horizontal(|ui| {
                ui.label(capitalised(scene.project().language().name()));
                scene.controls.button(ui, Action::Translate);
            })
        });
        if let Some(ladder) = program.ladder() {
            let options = COLUMNS.map(|columns| (columns, format!("{columns} contacts"), String::new()));
            let choose = |ui: &mut Ui| {
                drop_down(
                    ui,
                    "Contacts on a line",
                    120.0,
                    (ladder.columns(), &format!("{} contacts", ladder.columns())),
                    options,
                )
            };
            match row(ui, "Each line", "How many contacts fit before the coil", |ui| {
                ui.add_enabled_ui(scene.live.mode == Mode::Edit, choose).inner
            })
            .map(|columns| ladder.with_columns(columns))
            {
                Some(Ok(changed)) => {
                    scene.document.edit(|project| project.program.source = Source::Ladder(changed))
                }
                Some(Err(lines)) => scene.report(Err(format!(
                    "the rung at line {} is too wide for that. Split it first",
                    lines[0] + 1
                ))),
                None => {}
            }
        }
        section(ui, "The controller that is connected");
        super::controller::show(ui, scene);
    });
}
