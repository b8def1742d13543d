//! The form of a function block, built from its description.

use egui::{Context, Id, Ui};

use super::parameter::{field_id, parameter};
use super::sketch::sketch;
use crate::relay::blocks::{Block, Form, Param, TUNINGS};
use crate::relay::hmi::{Blank, ScreenLayout};
use crate::relay::{Address, Kind, Model, Place};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::relay::lcd::LcdWidget;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{self, drop_down, fields, row};

/// `is_coil` tells whether the cursor is on the block's coil, and not on one of its contacts.
pub fn show(ui: &mut Ui, scene: &mut RelayScene, address: Address, is_coil: bool) {
    let Some(present) = scene.project().program.blocks.get(&address).cloned() else {
        if let Some(starter) = Block::starter(address.kind()).filter(|_| is_coil)
            && ui.button("Give it parameters").on_hover_text("Start from the usual ones").clicked()
        {
            scene.document.edit(|project| project.set_block(address, starter));
        }
        return;
    };
    widgets::section(ui, address.kind().noun());
    let mut block = present.clone();
    mode(ui, scene.project().program.model, &mut block);
    parameters(ui, scene, address, &mut block);
    if address.kind() == Kind::PI {
        tuning(ui, &mut block);
    }
    if let Some(mode) = block.mode_spec() {
        widgets::note(ui, mode.help);
        sketch(ui, mode.sketch);
    }
    if let Some(screen) = block.screen() {
        let program = &scene.project().program;
        let lcd_widget = LcdWidget::allocate(ui, ui.available_width(), egui::Sense::CLICK);
        lcd_widget.paint(
            ui,
            &format!("Design {address}"),
            &ScreenLayout::of(program, screen).show(program, &screen.phone, &Blank),
            &program.characters,
            true,
        );
        if lcd_widget.response.on_hover_text("Click to design it").clicked()
            || ui.button("Design the screen").clicked()
        {
            scene.ask(Request::GoTo(Place::Block(address)));
        }
    }
    if block != present {
        scene.document.edit(|project| project.set_block(address, block));
    }
    if is_coil && present.is_cascade() {
        second_time(ui, scene, address);
    }
}

/// Begins an entry in the first number of the block under the cursor. Returns whether it has one.
pub fn begin_number(ctx: &Context, document: &RelayDocument, text: &str) -> bool {
    let program = &document.project().program;
    let owner = document.picked().node().map_or(document.address(), |id| program.node(id)?.part.written());
    let on_pin = if let &Picked::Pin(pin) = document.picked() {
        program.param_at(pin).map(|(_, param)| param)
    } else {
        None
    };
    let first = owner.and_then(|address| {
        let mut params = on_pin.into_iter().chain(program.blocks.get(&address)?.params());
        Some((address, params.find(|param| matches!(param.form, Form::Number { .. }))?))
    });
    first.map(|(address, param)| fields::begin(ctx, field_id(address, param), text)).is_some()
}

fn parameters(ui: &mut Ui, scene: &mut RelayScene, address: Address, block: &mut Block) {
    for param in block.shown_params().collect::<Vec<_>>() {
        row(ui, param.label, param.help, |ui| parameter(ui, scene, address, block, param));
    }
}

fn mode(ui: &mut Ui, model: &Model, block: &mut Block) {
    if block.spec().modes.len() == 1 && block.mode_spec().is_some() {
        return;
    }
    let modes = block.spec().modes.iter().filter(|mode| mode.unmet_need(model).is_none());
    let modes =
        modes.map(|mode| (mode.number, format!("{}  {}", mode.number, mode.name), mode.help.to_owned()));
    let shown = format!("{}  {}", block.mode(), block.mode_spec().map_or("(no such mode)", |mode| mode.name));
    let chosen = row(ui, "Mode", "What the block does", |ui| {
        drop_down(ui, "Mode of the block", ui.available_width(), (block.mode(), &shown), modes)
    });
    chosen.into_iter().for_each(|mode| block.set_mode(mode));
}

fn tuning(ui: &mut Ui, block: &mut Block) {
    let present = TUNINGS
        .iter()
        .position(|tuning| tuning.values.iter().all(|&(key, value)| block.constant(key) == Some(value)));
    let options = TUNINGS
        .iter()
        .enumerate()
        .map(|(index, tuning)| (Some(index), tuning.name.to_owned(), String::new()));
    let shown = present.map_or("Your own", |index| TUNINGS[index].name);
    let help = "Sets Ts, Kp, Ti and Td to a starting point from the SG2 manual. Tune them on the plant";
    let chosen = row(ui, "Start from", help, |ui| {
        drop_down(ui, "Starting point for tuning", ui.available_width(), (present, shown), options)
    });
    for (key, value) in chosen.flatten().into_iter().flat_map(|index| TUNINGS[index].values) {
        block.param(key).into_iter().for_each(|param| block.set(param, Param::Number(value)));
    }
}

fn second_time(ui: &mut Ui, scene: &mut RelayScene, first: Address) {
    let program = &scene.project().program;
    let Some((partner, present)) =
        program.blocks_run_by(first).nth(1).filter(|(_, block)| block.is_cascade())
    else {
        return;
    };
    let (present, mut block) = (present.clone(), present.clone());
    widgets::section(ui, &format!("Time on, in {partner}"));
    ui.push_id(Id::unique(partner), |ui| parameters(ui, scene, partner, &mut block));
    if block != present {
        scene.document.edit(|project| project.set_block(partner, block));
    }
}
