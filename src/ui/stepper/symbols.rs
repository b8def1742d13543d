//! The names of a stepper controller's operands, and where each is used.

use std::collections::BTreeSet;

use egui::{Id, Label, ScrollArea, Ui};

use super::inspector::{name, name_field, remark};
use super::values::value;
use crate::stepper::{Address, Kind, special};
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, counted, fixed_width};

/// The terminals, whatever is used or named, and `added`.
pub fn symbols(ui: &mut Ui, scene: &mut StepperScene, added: &mut Option<Address>) {
    let (program, assembly) = (&scene.project().program, scene.document.assembly());
    let terminals =
        Kind::X.addresses().take(special::INPUTS).chain(Kind::Y.addresses().take(special::OUTPUTS));
    let used =
        assembly.steps.iter().flat_map(|step| step.operands().iter().filter_map(|operand| operand.base()));
    let mut counts = std::collections::BTreeMap::<_, usize>::new();
    used.for_each(|address| *counts.entry(address).or_default() += 1);
    let listed: BTreeSet<_> = terminals
        .chain(counts.keys().copied())
        .chain(program.symbols.iter().map(|(address, ..)| address))
        .chain(*added)
        .collect();
    ui.horizontal_wrapped(|ui| {
        if let Some(address) = Field::new(Id::unique("add operand"), "Name another address")
            .hint("Another address, such as D10")
            .width(200.0)
            .value(ui, "", str::parse)
        {
            *added = Some(address);
            ui.memory_mut(|memory| memory.request_focus(name_field(address)));
        }
        [Action::ImportSymbols, Action::ExportSymbols]
            .into_iter()
            .for_each(|action| scene.controls.button(ui, action));
    });
    ui.add_space(4.0);
    let note_width = (ui.available_width() - 560.0).max(120.0);
    let columns = [
        ("Address", 64.0),
        ("Name", 160.0),
        ("Note", note_width),
        ("Uses", 60.0),
        (if scene.live.mode == Mode::Edit { "Kind" } else { "Value" }, 220.0),
    ];
    ui.horizontal(|ui| {
        columns.into_iter().for_each(|(title, width)| _ = fixed_width(ui, width, |ui| ui.weak(title)))
    });
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        for address in listed {
            ui.horizontal_top(|ui| {
                fixed_width(ui, columns[0].1, |ui| ui.label(address.to_string()));
                fixed_width(ui, columns[1].1, |ui| ui.vertical(|ui| name(ui, scene, address, 150.0)));
                fixed_width(ui, note_width, |ui| remark(ui, scene, address));
                fixed_width(ui, columns[3].1, |ui| {
                    counts.get(&address).map(|count| ui.weak(count.to_string()))
                });
                let last = if scene.live.mode == Mode::Edit || !ui.is_rect_visible(ui.min_rect()) {
                    special::description(address).to_owned()
                } else {
                    value(scene.live, special::usual_probe(address))
                };
                fixed_width(ui, columns[4].1, |ui| ui.add(Label::new(last).truncate()));
            });
        }
    });
}

pub fn cross_reference(ui: &mut Ui, scene: &mut StepperScene) {
    const MOST_SHOWN: usize = 100;
    let (program, assembly) = (&scene.project().program, scene.document.assembly());
    let Some(address) = scene.document.operand() else {
        return drop(
            ui.weak("Put the cursor on an instruction to see where its operand is written and read."),
        );
    };
    let (uses, title) = (
        assembly.each_use().filter(|&(own, _)| own == address).map(|(_, found)| found).collect::<Vec<_>>(),
        program.symbols.label(crate::stepper::Probe::of(address)),
    );
    ScrollArea::vertical().id_salt("uses").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        ui.label(format!("{title}, {}", counted(uses.len(), "use")));
        for (verb, writes) in [("Written at", true), ("Read at", false)] {
            widgets::row(ui, verb, "", |ui| {
                ui.horizontal_wrapped(|ui| {
                    for &(place, _) in uses.iter().filter(|&&(_, own)| own == writes).take(MOST_SHOWN) {
                        ui.button(place.to_string())
                            .on_hover_text("Go there")
                            .clicked()
                            .then(|| scene.ask(Request::GoTo(place)));
                    }
                });
            });
        }
    });
}
