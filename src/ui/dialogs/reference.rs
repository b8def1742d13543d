//! The reference entry of what is selected, from the same descriptions as the manual's pages.

use egui::{Context, Label, RichText};

use super::{Answer, buttons, modal};
use crate::grid::Element;
use crate::relay::blocks;
use crate::relay::fbd::Part;
use crate::stepper::motor;
use crate::stepper::table::{Action, Drive, Output};
use crate::ui::document::Document;
use crate::ui::ladder::help_of;
use crate::ui::widgets::{capitalised, fixed_width, section};

pub struct Reference {
    title: String,
    text: String,
    /// Each with its heading, and rows of a term and its meaning.
    tables: Vec<(&'static str, Vec<(String, String)>)>,
}

impl Reference {
    /// `None` where nothing is selected.
    pub fn of(document: &Document) -> Option<Self> {
        let pos = document.cursor();
        if let Some(op) = document.instruction_at(pos).map(|instruction| instruction.op()) {
            let operands = op.slots.iter().map(|slot| {
                (
                    slot.name.to_owned(),
                    format!("{}{}", slot.letters(), if slot.is_written { ". It is written" } else { "" }),
                )
            });
            let forms = crate::stepper::table::Op::all()
                .iter()
                .filter(|form| form.action == op.action)
                .map(|form| (form.name.clone(), format!("{:04X}H", form.code)));
            let commands = motor::COMMANDS
                .iter()
                .enumerate()
                .map(|(code, (name, meaning))| (format!("{code}  {name}"), (*meaning).to_owned()));
            let commands = commands.filter(|_| op.action == Action::Output(Output::Motor(Drive::Spin)));
            return Some(Self {
                title: op.usage(),
                text: op.explanation(),
                tables: vec![
                    ("Operands", operands.collect()),
                    ("Commands", commands.collect()),
                    ("Forms and opcodes", forms.collect()),
                ],
            });
        }
        let program = &document.relay()?.program;
        let drawn = match (
            document.picked().node().and_then(|id| program.node(id)).map(|node| &node.part),
            program.ladder().cell(pos).element,
        ) {
            (Some(Part::Gate(gate)), _) => {
                let open = format!(
                    "An input with no wire counts as {}",
                    if gate.open_level() { "on" } else { "off" }
                );
                return Some(Self {
                    title: gate.keyword().to_owned(),
                    text: format!("{}.", gate.help().trim_end_matches('.')),
                    tables: vec![("Inputs", vec![(format!("Up to {}", gate.inputs()), open)])],
                });
            }
            (_, Element::Empty) => program
                .ladder()
                .coil(pos.line)
                .filter(|_| pos.column == program.ladder().columns())
                .map(|coil| help_of(Err(coil.action))),
            (_, element) => Some(help_of(Ok(element))),
        };
        let Some(address) = document.address() else {
            return drawn.map(|(title, text)| Self { title, text, tables: Vec::new() });
        };
        let spec = blocks::spec(address.kind());
        let modes = spec
            .iter()
            .flat_map(|spec| spec.modes)
            .map(|mode| (format!("{}  {}", mode.number, mode.name), mode.help.to_owned()));
        let params = spec.iter().flat_map(|spec| spec.params).map(|param| {
            let modes = if param.modes.is_empty() {
                String::new()
            } else {
                format!(" In mode {}.", format!("{:?}", param.modes).replace(['[', ']'], ""))
            };
            (
                param.label.to_owned(),
                format!("{}. {}{modes}", param.takes_in_words().replace('`', ""), param.help)
                    .replace("  ", " "),
            )
        });
        let text = drawn
            .filter(|_| spec.is_none() || pos.column < program.ladder().columns())
            .map(|(title, text)| format!("{title}. {text}"))
            .unwrap_or_default();
        Some(Self {
            title: format!("{address}: {}", address.description()),
            text,
            tables: vec![("Modes", modes.collect()), ("Parameters", params.collect())],
        })
    }

    /// Is answered when the keys are asked for.
    pub fn show(&self, ctx: &Context) -> Answer<()> {
        modal(ctx, &capitalised(&self.title), 680.0, |ui| {
            (!self.text.is_empty()).then(|| ui.label(&self.text));
            for (heading, rows) in self.tables.iter().filter(|(_, rows)| !rows.is_empty()) {
                section(ui, heading);
                for (term, meaning) in rows {
                    ui.horizontal_top(|ui| {
                        fixed_width(ui, 200.0, |ui| {
                            ui.vertical(|ui| ui.add(Label::new(RichText::new(term).weak()).truncate()))
                        });
                        ui.add(Label::new(meaning).wrap());
                    });
                }
            }
            ui.add_space(6.0);
            if ui.link("Keyboard shortcuts").clicked() { Answer::Given(()) } else { buttons(ui, true, &[]) }
        })
    }
}
