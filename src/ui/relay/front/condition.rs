//! What a vendor's relay says of itself. It stands in for the display, which no register shows.

use egui::{Frame, Ui};

use crate::online::Condition;
use crate::ui::scene::RelayScene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{capitalised, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene, condition: Condition) {
    let (colours, live) = (Colours::of(ui), scene.live);
    let condition = if live.is_current() { condition } else { Condition::default() };
    Frame::new().fill(colours.canvas).corner_radius(4).inner_margin(8).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let ink = if condition.error.is_some_and(|code| code != 0) { colours.error } else { colours.text };
        row(ui, "Error", "From the relay's status register", |ui| {
            ui.horizontal(|ui| {
                ui.colored_label(ink, capitalised(&condition.error_text()))
                    .accessible_name(format!("Error: {}", condition.error_text()))
            })
        });
        row(ui, "Password", "With one, the relay may refuse some requests", |ui| {
            ui.horizontal(|ui| ui.label(capitalised(condition.password_text())))
        });
        scene.controls.button(ui, Action::Parameters);
    });
}
