//! The presets of the data registers.

use egui::{Id, Ui};

use crate::relay::blocks::Block;
use crate::relay::{Kind, Place};
use crate::ui::relay::inspector::preset_field;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::{Field, parse_address};
use crate::ui::widgets::{self, section};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    section(ui, "Data register presets");
    widgets::note(ui, "A register takes its preset while its coil is on. DRD0 to DRD8 need no coil.");
    let program = scene.project().program.clone();
    let active = program.active_blocks();
    for &register in program.blocks.keys().filter(|address| address.kind() == Kind::DR) {
        ui.horizontal_top(|ui| {
            let name = egui::Label::new(widgets::address_line(scene.project(), register)).truncate();
            widgets::fixed_width(ui, 190.0, |ui| ui.add(name));
            ui.vertical(|ui| {
                ui.set_width(170.0);
                preset_field(ui, scene, register);
            });
            if !active.contains_key(&register) {
                ui.weak("has no coil yet");
            }
        });
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Block(register)),
        );
    }
    let (project, is_register) = (scene.project(), (|kind| kind == Kind::DR) as fn(Kind) -> bool);
    let field = Field::new(Id::unique("add register"), "Add a register")
        .hint("Add a register, such as DR01")
        .width(200.0);
    let added = field
        .value_or_address(ui, "", (project, is_register), |text| parse_address(project, text, is_register));
    if let Some((register, block)) =
        added.filter(|register| !program.blocks.contains_key(register)).zip(Block::starter(Kind::DR))
    {
        scene.document.edit(|project| project.set_block(register, block));
    }
}
