//! The inspector of an instruction, in either language.

use egui::{Id, Label, RichText, Ui};
use lucide_icons::Icon;

use super::entry::put;
use super::values::{controls, set_watched};
use crate::stepper::ladder::{cell_text, parse_coil, parse_contact};
use crate::stepper::table::{Action, Output};
use crate::stepper::{Address, Probe, Program, Width, motor, special};
use crate::ui::ladder::line_comment;
use crate::ui::live::Mode;
use crate::ui::scene::StepperScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, note, row, section};

pub fn name_field(address: Address) -> Id {
    Id::unique(("operand name", address))
}

pub fn inspector(ui: &mut Ui, scene: &mut StepperScene) {
    let (program, pos) = (scene.project().program.clone(), scene.document.cursor());
    let place = scene.document.place_at(pos);
    section(
        ui,
        &scene.document.step_at(place).map_or(place.to_string(), |step| format!("{place}, step {step}")),
    );
    match scene.document.instruction_at(pos) {
        None if scene.live.mode != crate::ui::live::Mode::Edit => {
            note(ui, "Click an instruction to see and set its operands.")
        }
        None if program.ladder().is_some() => {
            note(ui, "Type an operand or an instruction to draw here, or press Enter for a list.")
        }
        None => note(ui, "Type an instruction and its operands, such as LD X0. Tab completes a word."),
        Some(instruction) => {
            ui.add(Label::new(RichText::new(instruction.op().usage()).heading()).truncate());
            note(ui, instruction.op().explanation());
            if let Some(ladder) = program.ladder().filter(|_| scene.live.mode == Mode::Edit) {
                let parse = if pos.column == ladder.columns() { parse_coil } else { parse_contact };
                let field = Field::new(Id::unique(("instruction", pos)), "Text of this cell");
                let changed = row(ui, "Text", "As it is typed on the cell", |ui| {
                    field.value(ui, &cell_text(&instruction, &program.symbols), |text| {
                        parse(text, &program.symbols)
                    })
                });
                changed.into_iter().for_each(|changed| {
                    scene.document.edit(|project| put(&mut project.program, pos, changed))
                });
            }
            let mut probes: Vec<_> = instruction.probes().collect();
            probes.sort();
            probes.dedup_by_key(|probe| probe.address);
            probes.iter().for_each(|&probe| operand(ui, scene, &program, probe));
            if instruction.action() == Action::Output(Output::Motor(crate::stepper::table::Drive::Spin))
                || probes.iter().any(|probe| probe.address == special::COMMAND)
            {
                section(ui, "Commands in D376");
                motor::COMMANDS
                    .iter()
                    .enumerate()
                    .for_each(|(code, (_, meaning))| note(ui, format!("{code}  {meaning}")));
            }
        }
    }
    if program.ladder().is_some() {
        line_comment(ui, scene.document, pos.line);
    }
    widgets::findings(ui, &scene.document.findings_at(pos));
}

fn operand(ui: &mut Ui, scene: &mut StepperScene, program: &Program, probe: Probe) {
    let (address, is_watched) = (probe.address, program.watch.contains(&probe));
    ui.separator();
    ui.horizontal(|ui| {
        let (icon, name) = if is_watched {
            (Icon::EyeOff, format!("Stop watching {probe}"))
        } else {
            (Icon::Eye, format!("Watch {probe}"))
        };
        widgets::icon_button(ui, icon, &name).clicked().then(|| set_watched(scene, probe, !is_watched));
        ui.add(Label::new(format!("{probe}  {}", special::description(address))).wrap());
    });
    if scene.live.mode != Mode::Edit {
        ui.horizontal(|ui| controls(ui, scene, probe));
        (probe.width != Width::Bit && address.kind().has_contact())
            .then(|| ui.horizontal(|ui| controls(ui, scene, Probe::bit(address))));
    }
    row(ui, "Name", "Usable in place of the address. Key: F2", |ui| name(ui, scene, address, f32::INFINITY));
    row(ui, "Note", "What is wired there, or what it is for", |ui| remark(ui, scene, address));
}

pub fn name(ui: &mut Ui, scene: &mut StepperScene, address: Address, width: f32) {
    let symbols = scene.project().program.symbols.clone();
    let parse = |text: &str| symbols.clone().set(address, text, "").map(|()| text.to_owned());
    if let Some(name) = Field::new(name_field(address), &format!("Name of {address}")).width(width).value(
        ui,
        symbols.name(address),
        parse,
    ) {
        scene.document.edit(|project| _ = project.name_operand(address, &name, symbols.note(address)));
    }
}

pub fn remark(ui: &mut Ui, scene: &mut StepperScene, address: Address) {
    let symbols = scene.project().program.symbols.clone();
    if let Some(note) = Field::new(Id::unique(("operand note", address)), &format!("Note on {address}"))
        .text(ui, symbols.note(address))
    {
        scene.document.edit(|project| _ = project.name_operand(address, symbols.name(address), note.trim()));
    }
}
