//! A picture of the relay's front: input switches, display, keys and output lamps.

mod condition;
mod panel;
mod tile;

use egui::{Response, Ui, vec2};

use super::inspector::live_menu;
use crate::channel::Channel;
use crate::diagram::Badge;
use crate::online::DeviceInfo;
use crate::relay::{Address, Kind};
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::paint::badge;
use crate::ui::widgets::theme::Colours;

pub use tile::{Tile, TileKind, case, tiles};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let program = scene.project().program.clone();
    let both = |a, b| program.available(a).chain(program.available(b)).collect::<Vec<_>>();
    case(ui, |ui| {
        tiles(ui, &both(Kind::I, Kind::X), |ui, address, size| terminal(ui, scene, address, size));
        if let Some(&DeviceInfo::Vendor(state)) = scene.live.device_info() {
            condition::show(ui, scene, state);
        } else if program.model.display {
            panel::show(ui, scene);
        } else {
            ui.weak(program.model.name);
        }
        tiles(ui, &both(Kind::Q, Kind::Y), |ui, address, size| terminal(ui, scene, address, size));
    });
}

/// Whether a switch or button was just operated. A push button acts as it goes down.
pub fn operated(ui: &Ui, response: &Response, momentary: bool) -> bool {
    if momentary {
        let by_key = response.clicked() && !ui.input(|input| input.pointer.any_released());
        by_key || (response.hovered() && ui.input(|input| input.pointer.primary_pressed()))
    } else {
        response.clicked()
    }
}

fn terminal(ui: &mut Ui, scene: &mut RelayScene, address: Address, size: egui::Vec2) {
    let (project, live) = (scene.project(), scene.live);
    let face = match (address.kind().is_input(), project.is_push_button(address)) {
        (false, _) => TileKind::Lamp,
        (_, true) => TileKind::Button,
        _ => TileKind::Switch,
    };
    let (label, symbol) = (
        format!("{} {}: {}", face.noun(), project.label(address), live.described(project, address)),
        project.symbols.get(address),
    );
    let tile = Tile {
        face,
        address: address.to_string(),
        name: symbol.name,
        label: &label,
        level: live.bit(address),
        is_stale: live.stale.is_some(),
    };
    let (response, is_operated) = tile.show(ui, size);
    if live.is_forced(address) {
        badge(
            ui.painter(),
            Badge::Forced,
            response.rect.right_bottom() + vec2(-8.0, -8.0),
            0.9,
            Colours::of(ui),
        );
    }
    let wiring = if project.switch(address).normally_closed { "Wired normally closed. " } else { "" };
    let tip = format!("{label}\n{}", symbol.comment).trim_end().to_owned()
        + &format!("\n{wiring}Right-click for more.");
    is_operated.then(|| scene.ask(Request::Operate(Channel::Bit(address))));
    response.on_hover_text(tip).context_menu(|ui| live_menu(ui, scene, address));
}
