//! The model, its modules and its system settings.

use egui::{Id, ScrollArea, Ui};

use crate::relay::blocks::Scale;
use crate::relay::{AnalogScale, Expansion, Kind, Model, Place, Program};
use crate::ui::fields::Field;
use crate::ui::scene::{Notice, Request, Scene};
use crate::ui::theme::Colours;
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

pub fn settings(ui: &mut Ui, scene: &mut Scene) {
    let mut program = scene.project().program.clone();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(ui.available_width().min(620.0));
        section(ui, "Relay");
        program.model = choose_model(ui, program.model).unwrap_or(program.model);
        match choose_contacts(ui, program.model, program.ladder.columns())
            .map(|columns| program.ladder.with_columns(columns))
        {
            Some(Ok(ladder)) => program.ladder = ladder,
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
        modules(ui, &mut program.expansion);
        system(ui, &mut program);
        analog(ui, &mut program);
        for finding in scene.document.findings().iter().filter(|finding| finding.place == Place::Settings) {
            widgets::message(
                ui,
                Colours::of(ui).severity(finding.severity),
                &widgets::sentence(&finding.message),
            );
        }
    });
    if program != scene.project().program {
        scene.document.edit(|project| project.program = program);
    }
}

fn modules(ui: &mut Ui, expansion: &mut Expansion) {
    section(ui, "Expansion modules");
    for (label, help, fitted, most) in [
        (
            "Digital",
            "Each adds four X inputs and four Y outputs",
            &mut expansion.digital,
            Expansion::MOST.digital,
        ),
        ("Analog in", "Adds A05 to A08", &mut expansion.analog_in, Expansion::MOST.analog_in),
    ] {
        let text = |count: u8| if count == 0 { "none".to_owned() } else { counted(count.into(), "module") };
        let options = (0..=most).map(|count| (count, text(count), String::new()));
        row(ui, label, help, |ui| {
            ui.horizontal(|ui| {
                *fitted =
                    drop_down(ui, &format!("{label} modules"), 110.0, (*fitted, &text(*fitted)), options)
                        .unwrap_or(*fitted);
                ui.weak(help);
            });
        });
    }
}

fn system(ui: &mut Ui, program: &mut Program) {
    section(ui, "System");
    let settings = &mut program.settings;
    for (on, label, help) in [
        (&mut settings.m_keep, "M keep", "M01 to M3F, T0E and T0F survive a power loss"),
        (&mut settings.c_keep, "C keep", "Retentive counters survive STOP as well"),
        (&mut settings.z_keys, "Z keys", "The arrow keys act as the inputs Z01 to Z04"),
    ] {
        if label != "Z keys" || program.model.z_keys {
            ui.horizontal(|ui| {
                widgets::fixed_width(ui, widgets::LABEL_WIDTH, |ui| {
                    ui.checkbox(on, label).on_hover_text(help)
                });
                ui.weak(help);
            });
        }
    }
}

fn analog(ui: &mut Ui, program: &mut Program) {
    let inputs: Vec<_> = program.available(Kind::A).collect();
    if !inputs.is_empty() {
        section(ui, "Analog inputs");
        widgets::note(ui, "V = A × gain + offset, with A in hundredths of a volt.");
    }
    for input in inputs {
        let scale = &mut program.analog[input.offset()];
        let terms = [
            ("gain", &mut scale.gain, AnalogScale::GAIN),
            ("offset", &mut scale.offset, AnalogScale::OFFSET),
        ];
        row(ui, &input.to_string(), "", |ui| {
            ui.horizontal(|ui| {
                for (name, value, range) in terms {
                    ui.weak(name);
                    let (label, wanted) = (
                        format!("The {name} of {input}"),
                        format!("use {} to {}", range.start(), range.end()),
                    );
                    let parse = |text: &str| {
                        Scale::PLAIN.parse(text).filter(|number| range.contains(number)).ok_or(wanted)
                    };
                    *value = Field::new(Id::unique((input, name)), &label)
                        .width(60.0)
                        .value(ui, &value.to_string(), parse)
                        .unwrap_or(*value);
                }
            });
        });
    }
}
