//! The relays of a project.

use egui::{Button, Id, Ui};
use lucide_icons::Icon;

use crate::project::{DeviceProject, RelayProject};
use crate::ui::scene::action::Action;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, section, theme};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    section(ui, "Stations");
    let (whole, shown) = (scene.document.whole().clone(), scene.document.station());
    if whole.stations().count() == 1 {
        widgets::note(ui, "Further relays run beside this one in the simulator and in tests, on one clock.");
    }
    for (index, station) in whole.relays().enumerate().filter(|_| whole.stations().count() > 1) {
        let name = station.station_name();
        ui.horizontal_top(|ui| {
            if ui
                .radio(index == shown, "")
                .accessible_name(format!("Show station {name}"))
                .on_hover_text("Show this station")
                .clicked()
            {
                scene.ask(Request::ShowStation(index));
            }
            let parse = |text: &str| match whole.station_named(text) {
                _ if text.is_empty() => Err("a station needs a name".to_owned()),
                Some(other) if other != index => Err("another station has this name".to_owned()),
                _ => Ok(text.to_owned()),
            };
            let label = format!("Name of station {}", index + 1);
            if let Some(name) = super::tables::cell(ui, 170.0, |ui| {
                Field::new(Id::unique(("station", index)), &label).value(ui, name, parse)
            }) {
                scene.document.edit_whole(|whole, _| {
                    _ = whole.edit_as(index, |station: &mut RelayProject| station.name = name)
                });
            }
            widgets::fixed_width(ui, 200.0, |ui| {
                ui.weak(format!("{}, ID {}", station.program.model.name, station.program.network.id))
            });
            if widgets::icon_button(ui, Icon::Trash2, &format!("Remove station {name}")).clicked() {
                scene.document.edit_whole(|whole, shown| {
                    whole.remove_station(index);
                    *shown = shown.saturating_sub((index <= *shown).into());
                });
            }
        });
    }
    ui.horizontal(|ui| {
        let model = scene.project().program.model;
        for (label, fresh) in
            [("Ladder station", RelayProject::new(model, 3)), ("FBD station", RelayProject::new_fbd(model))]
        {
            if ui
                .add(Button::new((theme::icon(Icon::Plus), label)))
                .accessible_name(format!("Add: {label}"))
                .on_hover_text("Add an empty station")
                .clicked()
            {
                let added = scene.document.add_station(&fresh.into(), "Station");
                scene.report(added);
            }
        }
        scene.controls.button(ui, Action::AddStation);
    });
}
