//! The Settings tab.

mod analog;
mod hardware;
mod registers;
mod system;

use egui::{ScrollArea, Ui};

use crate::relay::Place;
use crate::ui::scene::RelayScene;
use crate::ui::widgets;

pub use hardware::{choose_contacts, choose_model};

/// In a narrower tab the two halves stand one above the other.
const WIDTH_FOR_COLUMNS: f32 = 900.0;

pub fn settings(ui: &mut Ui, scene: &mut RelayScene) {
    let left = |ui: &mut Ui, scene: &mut RelayScene| {
        hardware::show(ui, scene);
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Settings),
        );
        system::show(ui, scene);
    };
    let right = |ui: &mut Ui, scene: &mut RelayScene| {
        system::clock_and_keypad(ui, scene);
        analog::inputs(ui, scene);
        analog::outputs(ui, scene);
        registers::show(ui, scene);
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let (width, is_wide) = (ui.available_width(), ui.available_width() > WIDTH_FOR_COLUMNS);
        let mut halves = |ui: &mut Ui| {
            for half in [&left as &dyn Fn(&mut Ui, &mut RelayScene), &right] {
                ui.vertical(|ui| {
                    ui.set_width(if is_wide { width / 2.0 - 24.0 } else { width - 12.0 }.min(600.0));
                    half(ui, scene);
                });
                ui.add_space(16.0);
            }
        };
        if is_wide { drop(ui.horizontal_top(halves)) } else { halves(ui) }
    });
}
