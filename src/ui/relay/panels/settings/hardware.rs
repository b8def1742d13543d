//! The model, the grid and the modules.

use egui::Ui;

use crate::relay::{self, Expansion, Finding, Logic, Model, Module, Program};
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{self, choice, counted, drop_down, row, section};

/// Returns a new choice.
pub fn choose_model(ui: &mut Ui, present: &'static Model) -> Option<&'static Model> {
    row(ui, "Model", "The base unit", |ui| {
        let models = Model::all().iter().map(|model| (model, model.name.to_owned(), model.summary()));
        let chosen = drop_down(ui, "Model of the relay", 200.0, (present, present.name), models);
        widgets::note(ui, present.summary());
        chosen
    })
}

/// Returns a new choice.
pub fn choose_contacts(ui: &mut Ui, model: &Model, present: usize) -> Option<usize> {
    row(ui, "Each line", "How many contacts fit before the coil", |ui| {
        let chosen = choice(
            ui,
            present,
            &[(3, "3 contacts", "Narrow lines, and the most of them"), (5, "5 contacts", "Wide lines")],
        );
        widgets::note(ui, format!("Up to {} lines.", model.max_lines(present)));
        chosen
    })
}

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let mut program = scene.project().program.clone();
    section(ui, "Relay");
    program.model = choose_model(ui, program.model).unwrap_or(program.model);
    match (!program.is_fbd())
        .then(|| choose_contacts(ui, program.model, program.ladder().columns()))
        .flatten()
        .map(|columns| program.ladder().with_columns(columns))
    {
        Some(Ok(ladder)) => program.logic = Logic::Ladder(ladder),
        Some(Err(lines)) => {
            let lines: Vec<_> = lines.iter().map(|line| format!("{:03}", line + 1)).collect();
            let text = format!(
                "nothing was changed. The rungs at line {} need more than 3 cells: shorten them first",
                lines.join(", ")
            );
            scene.ask(Request::Tell(Notice::fault(text)));
        }
        None => {}
    }
    modules(ui, &mut program);
    if program != scene.project().program {
        let errors = |program: &Program| relay::check(program).into_iter().filter(Finding::is_error).count();
        if let Some(more @ 1..) = errors(&program).checked_sub(errors(&scene.project().program)) {
            scene.ask(Request::Tell(Notice::news(format!(
                "nothing was deleted, but {} no longer fit. See Problems",
                counted(more, "thing")
            ))));
            scene.ask(Request::ShowProblems);
        }
        scene.document.edit(|project| project.program = program);
    }
}

fn modules(ui: &mut Ui, program: &mut Program) {
    section(ui, "Expansion modules");
    let (model, mut most) = (program.model, Expansion::MOST);
    for ((module, (_, fitted)), (_, most)) in
        Module::ALL.iter().zip(program.expansion.counts()).zip(most.counts())
    {
        let text = |count: u8| if count == 0 { "none".to_owned() } else { counted(count.into(), "module") };
        let options =
            (0..=if model.expandable { *most } else { 0 }).map(|count| (count, text(count), String::new()));
        row(ui, module.label, module.part_numbers(model.family), |ui| {
            ui.horizontal(|ui| {
                *fitted = drop_down(
                    ui,
                    &format!("{} modules", module.label),
                    104.0,
                    (*fitted, &text(*fitted)),
                    options,
                )
                .unwrap_or(*fitted);
                ui.add(egui::Label::new(egui::RichText::new(module.adds).weak()).truncate());
            });
        });
    }
}
