//! The table of field modules.

use egui::{Id, Ui};

use super::tables::{ADDRESS, add, address_cell, cell, table};
use crate::online::FieldStatus;
use crate::project::listing::{parse_scale, small};
use crate::relay::network::smart_io::SmartIo;
use crate::relay::network::{FieldDevice, FieldModule, Flow, Network};
use crate::relay::{Address, Kind};
use crate::ui::scene::RelayScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, drop_down, section};

const NUMBER: f32 = 54.0;
const SCALE: f32 = 86.0;

pub fn show(ui: &mut Ui, scene: &mut RelayScene, network: &mut Network) {
    section(ui, "Field I/O");
    widgets::note(
        ui,
        "The terminals of a soft relay. A module's channels go to consecutive addresses, from the one given here.",
    );
    let columns = [
        ("Module", 150.0),
        ("ID", NUMBER),
        ("First input", ADDRESS),
        ("First output", ADDRESS),
        ("Start", NUMBER),
        ("Count", NUMBER),
        ("Scale", SCALE),
    ];
    table(ui, "module", &columns, &mut network.modules, |ui, row, module| cells(ui, scene, row, module));
    if add(ui, "Module", "Bind the channels of another module") {
        let id = network.modules.iter().map(|module| module.id.saturating_add(1)).max().unwrap_or(1);
        let first = network.modules.is_empty().then_some(Address::fixed(Kind::Q, 1));
        network.modules.push(FieldModule {
            device: FieldDevice::Smart(SmartIo::Relays),
            id,
            first: [None, first],
        });
    }
}

fn number<T: TryFrom<i32> + ToString + Copy>(ui: &mut Ui, key: &str, row: &str, value: &mut T) {
    let name = format!("{key} of {row}");
    *value = cell(ui, NUMBER, |ui| {
        Field::new(Id::unique(&name), &name).value(ui, &value.to_string(), |text| small(key, text))
    })
    .unwrap_or(*value);
}

fn cells(ui: &mut Ui, scene: &mut RelayScene, row: &str, module: &mut FieldModule) {
    let devices = FieldDevice::all().map(|device| (device.name(), device.name().to_owned(), String::new()));
    let chosen = cell(ui, 150.0, |ui| {
        drop_down(ui, &format!("Kind of {row}"), 150.0, (module.device.name(), module.device.name()), devices)
    });
    if let Some(device) = FieldDevice::all().find(|device| Some(device.name()) == chosen) {
        module.device = device;
        for (flow, first) in Flow::BOTH.into_iter().zip(&mut module.first) {
            first.take_if(|first| device.channels(flow) == 0 || !device.suits(flow, first.kind()));
        }
    }
    number(ui, "ID", row, &mut module.id);
    for (flow, first) in Flow::BOTH.into_iter().zip(&mut module.first) {
        let suits: fn(Kind) -> bool =
            if module.device.holds_bits() { Kind::has_contact } else { Kind::has_value };
        match module.device.channels(flow) {
            0 if first.is_none() => cell(ui, ADDRESS, |_| ()),
            _ => {
                *first = address_cell(
                    ui,
                    &format!("First of the {} of {row}", flow.key()),
                    (scene.project(), suits),
                    *first,
                )
                .unwrap_or(*first)
            }
        }
    }
    match &mut module.device {
        FieldDevice::Generic { table, start, count, scale } => {
            number(ui, "Start", row, start);
            number(ui, "Count", row, count);
            let name = format!("Scale of {row}");
            let field = Field::new(Id::unique(&name), &name)
                .help("The value is the module's word times this, such as 1000/4095");
            let entered = cell(ui, SCALE, |ui| {
                (!table.holds_bits())
                    .then(|| field.value(ui, &format!("{}/{}", scale.0, scale.1), parse_scale))
            });
            *scale = entered.flatten().unwrap_or(*scale);
        }
        FieldDevice::Bridge(_) => {
            cell(ui, 2.0 * NUMBER + SCALE, |ui| scene.controls.button(ui, Action::Bridge));
        }
        FieldDevice::Smart(_) => {
            [NUMBER, NUMBER, SCALE].into_iter().for_each(|width| cell(ui, width, |_| ()))
        }
    }
    let contacts = scene.live.simulator.iter().flat_map(|simulator| simulator.field.iter().flatten());
    match contacts.into_iter().find(|(armed, _)| armed == module) {
        Some((_, FieldStatus::Up(_))) => drop(ui.colored_label(Colours::of(ui).power, "answers")),
        Some((_, FieldStatus::Lost(why))) => {
            drop(ui.colored_label(Colours::of(ui).error, "lost").on_hover_text(why))
        }
        _ => {}
    }
}
