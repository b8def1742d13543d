//! The tables of network I/O and of the data log.

use egui::{Button, Id, Ui};
use lucide_icons::Icon;

use crate::project::RelayProject;
use crate::relay::network::{LogPoint, NetLink, Network};
use crate::relay::{Address, Kind};
use crate::ui::relay::inspector::preset_field;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::{Field, parse_address};
use crate::ui::widgets::{self, section, theme};

pub fn cell<R>(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui) -> R) -> R {
    ui.vertical(|ui| {
        ui.set_width(width);
        content(ui)
    })
    .inner
}

/// Headings, and for each of `rows` its cells and a button that removes it.
pub fn table<T>(
    ui: &mut Ui,
    noun: &str,
    columns: &[(&str, f32)],
    rows: &mut Vec<T>,
    mut cells: impl FnMut(&mut Ui, &str, &mut T),
) {
    if !rows.is_empty() {
        ui.horizontal(|ui| {
            columns.iter().for_each(|&(title, width)| _ = cell(ui, width, |ui| ui.weak(title)))
        });
    }
    let mut number = 0;
    rows.retain_mut(|row| {
        number += 1;
        let name = format!("{noun} {number}");
        let line = |ui: &mut Ui| {
            ui.push_id(&name, |ui| ui.horizontal_top(|ui| cells(ui, &name, row)));
            !widgets::icon_button(ui, Icon::X, &format!("Remove {name}")).clicked()
        };
        ui.horizontal_top(line).inner
    });
}

pub fn add(ui: &mut Ui, label: &str, help: &str) -> bool {
    ui.add(Button::new((theme::icon(Icon::Plus), label)))
        .accessible_name(format!("Add: {label}"))
        .on_hover_text(help)
        .clicked()
}

/// `Some(None)` once it is emptied.
pub fn address_cell(
    ui: &mut Ui,
    name: &str,
    (project, suits): (&RelayProject, fn(Kind) -> bool),
    present: Option<Address>,
) -> Option<Option<Address>> {
    let parse = |text: &str| (!text.is_empty()).then(|| parse_address(project, text, suits)).transpose();
    let shown = present.map(|address| address.to_string()).unwrap_or_default();
    cell(ui, ADDRESS, |ui| {
        Field::new(Id::unique(name), name).hint("none").value_or_address(ui, &shown, (project, suits), parse)
    })
}

pub const ADDRESS: f32 = 110.0;

pub fn links(ui: &mut Ui, scene: &mut RelayScene, network: &mut Network) {
    section(ui, "Network I/O");
    widgets::note(ui, "J and NI follow an address in another relay. K and NQ are written to one.");
    let whole = scene.document.whole().clone();
    let columns = [("Here", ADDRESS), ("Station, or HOST:PORT", 170.0), ("There", 70.0)];
    table(ui, "link", &columns, &mut network.links, |ui, row, link| {
        let suits = |kind| matches!(kind, Kind::J | Kind::K | Kind::NI | Kind::NQ);
        link.own =
            address_cell(ui, &format!("Own address of {row}"), (scene.project(), suits), Some(link.own))
                .flatten()
                .unwrap_or(link.own);
        let name = format!("Peer of {row}");
        let peer = cell(ui, 170.0, |ui| Field::new(Id::unique(&name), &name).text(ui, &link.peer));
        peer.into_iter().for_each(|peer| peer.trim().clone_into(&mut link.peer));
        let (name, there) = (
            format!("Remote address of {row}"),
            whole.peer(&link.peer).and_then(|peer| whole.station(peer).relay()),
        );
        let parse = |text: &str| there.map_or_else(|| text.parse(), |there| there.symbols.resolve(text));
        link.remote = cell(ui, 70.0, |ui| {
            Field::new(Id::unique(&name), &name).value(ui, &link.remote.to_string(), parse)
        })
        .unwrap_or(link.remote);
        widgets::fixed_width(ui, 130.0, |ui| {
            ui.add(egui::Label::new(there.map_or("", |there| there.symbols.name(link.remote))).truncate())
        });
        if link.own.kind() == Kind::NQ {
            ui.weak("sends");
            cell(ui, 130.0, |ui| preset_field(ui, scene, link.own));
        }
    });
    let other = whole.stations().enumerate().find(|&(index, _)| index != scene.document.station());
    let free = Kind::J.addresses().find(|&address| network.links.iter().all(|link| link.own != address));
    if let Some(own) = free.filter(|_| add(ui, "Link", "Tie an address to one in another relay")) {
        let peer = other.map_or(String::new(), |(_, station)| station.station_name().to_owned());
        network.links.push(NetLink { own, peer, remote: Address::fixed(Kind::N, 1) });
    }
}

pub fn log(ui: &mut Ui, project: &RelayProject, network: &mut Network) {
    section(ui, "Data log");
    widgets::note(ui, "Each value is recorded, with the time, whenever its trigger comes on.");
    table(
        ui,
        "log point",
        &[("Value", ADDRESS), ("Trigger", ADDRESS)],
        &mut network.log,
        |ui, row, point| {
            point.value =
                address_cell(ui, &format!("Value of {row}"), (project, Kind::has_value), Some(point.value))
                    .flatten()
                    .unwrap_or(point.value);
            point.when = address_cell(
                ui,
                &format!("Trigger of {row}"),
                (project, Kind::has_contact),
                Some(point.when),
            )
            .flatten()
            .unwrap_or(point.when);
            widgets::fixed_width(ui, 300.0, |ui| {
                ui.add(
                    egui::Label::new(format!(
                        "{} at {}",
                        project.label(point.value),
                        project.label(point.when)
                    ))
                    .truncate(),
                )
            });
        },
    );
    if add(ui, "Log point", "Record another value") {
        let first = LogPoint { value: Address::fixed(Kind::DR, 1), when: Address::fixed(Kind::M, 1) };
        network.log.push(network.log.last().copied().unwrap_or(first));
    }
}
