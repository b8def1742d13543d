//! What the simulated relay has logged.

use egui::{Label, ScrollArea, Ui};

use crate::exchange::log;
use crate::ui::scene::export::Export;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{counted, fixed_width};

pub fn data_log(ui: &mut Ui, scene: &mut RelayScene) {
    let Some(records) = scene
        .live
        .simulator
        .as_ref()
        .map(|simulator| &simulator.records)
        .filter(|records| !records.is_empty())
    else {
        return drop(ui.weak("While simulating, the latest records of the data log are listed here."));
    };
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            if ui.button("Save log…").on_hover_text("Write these records as a CSV file").clicked() {
                scene.ask(Request::Write(Export::Log(records.clone())));
            }
            ui.weak(counted(records.len(), "record"));
        });
        ui.vertical(|ui| {
            let list = ScrollArea::vertical().id_salt("log").min_scrolled_height(0.0).auto_shrink(false);
            ui.spacing_mut().item_spacing.y = 0.0;
            list.show_rows(ui, ui.spacing().interact_size.y, records.len(), |ui, rows| {
                for record in records.iter().rev().skip(rows.start).take(rows.len()) {
                    let [time, _, _, _, _, value, unit] = log::row(scene.project(), record);
                    ui.horizontal(|ui| {
                        fixed_width(ui, 150.0, |ui| ui.weak(time));
                        fixed_width(ui, 180.0, |ui| {
                            ui.add(Label::new(scene.project().label(record.point.value)).truncate())
                        });
                        ui.label(format!("{value} {unit}"));
                    });
                }
            });
        });
    });
}
