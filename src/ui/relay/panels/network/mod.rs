//! The Network tab: stations, ports, field modules, network I/O and the data log.

mod modules;
mod stations;
mod tables;

use egui::{DragValue, Id, ScrollArea, Ui};

use crate::modbus::SerialFormat;
use crate::relay::Place;
use crate::relay::network::{Ethernet, Network, RemoteIo};
use crate::ui::dialogs::line_fields;
use crate::ui::scene::RelayScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, choice, row, section};

pub fn network(ui: &mut Ui, scene: &mut RelayScene) {
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(ui.clip_rect().width().clamp(400.0, 900.0) - 12.0);
        stations::show(ui, scene);
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Network),
        );
        let mut network = scene.project().program.network.clone();
        port(ui, &mut network);
        modules::show(ui, scene, &mut network);
        tables::links(ui, scene, &mut network);
        tables::log(ui, scene.project(), &mut network);
        ethernet(ui, scene, &mut network);
        if network != scene.project().program.network {
            scene.document.edit(|project| project.program.network = network);
        }
    });
}

fn port(ui: &mut Ui, network: &mut Network) {
    section(ui, "RS-485 port");
    row(ui, "ID", "For IO Link, the stations count up from 0", |ui| {
        ui.add(DragValue::new(&mut network.id).range(0..=99).update_while_editing(false))
            .accessible_name("ID of this station")
    });
    let roles = [
        (RemoteIo::Off, "Off", "Needed for IO Link and MU"),
        (RemoteIo::Master, "Master", "The slave's inputs and outputs are this relay's X and Y"),
        (RemoteIo::Slave, "Slave", "Lends its terminals to the master, and runs no program"),
    ];
    network.remote_io =
        row(ui, "Remote I/O", "", |ui| choice(ui, network.remote_io, &roles)).unwrap_or(network.remote_io);
    let present = network.line_settings();
    let chosen = row(ui, "Speed", "Of MU blocks and field modules", |ui| {
        ui.horizontal(|ui| {
            line_fields(ui, present, (&crate::relay::network::BAUD_RATES, SerialFormat::USUAL))
        })
        .inner
    });
    network.line = if chosen == present { network.line } else { Some(chosen) };
}

fn ethernet(ui: &mut Ui, scene: &mut RelayScene, network: &mut Network) {
    section(ui, "Ethernet");
    widgets::note(
        ui,
        "For the relay's memory card. In the simulator, network I/O finds a station by this address too.",
    );
    for (label, address) in
        ["IP address", "Subnet mask", "Gateway", "Master"].into_iter().zip(&mut network.ethernet.0)
    {
        let parse = |text: &str| (!text.is_empty()).then(|| Ethernet::parse_address(text)).transpose();
        let (name, present) = (
            format!("{label} of this station"),
            address.map(|address| address.to_string()).unwrap_or_default(),
        );
        let entered = row(ui, label, "", |ui| {
            Field::new(Id::unique(label), &name).hint("none").width(150.0).value(ui, &present, parse)
        });
        *address = entered.unwrap_or(*address);
    }
    let roles = [
        (false, "Slave", "Another relay reads and writes this one"),
        (true, "Master", "It reaches other relays through network I/O"),
    ];
    let chosen = row(ui, "Role", "M/S SET on the keypad. A relay with network I/O is a master", |ui| {
        ui.add_enabled_ui(network.links.is_empty(), |ui| choice(ui, network.is_ethernet_master(), &roles))
            .inner
    });
    network.is_set_as_master = chosen.unwrap_or(network.is_set_as_master);
    ui.horizontal(|ui| {
        [Action::ImportCard, Action::ExportCard]
            .into_iter()
            .for_each(|action| scene.controls.button(ui, action))
    });
}
