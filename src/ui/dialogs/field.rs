//! Asks before the simulator switches real outputs.

use egui::Context;
use lucide_icons::Icon;

use super::port::PortForm;
use super::{Answer, buttons, modal};
use crate::modbus::Route;
use crate::ui::widgets;
use crate::ui::widgets::theme::Colours;

pub fn show(ctx: &Context, form: &mut PortForm) -> Answer<Route> {
    modal(ctx, "Arm field I/O", 500.0, |ui| {
        form.show(ui);
        let warning =
            "The simulated program will read real inputs, switch real outputs and send its MU requests.";
        widgets::message(ui, (Icon::TriangleAlert, Colours::of(ui).warning), warning);
        widgets::note(
            ui,
            "Outputs go off in STOP, while paused, at any other speed than 1 ×, and when the simulation ends.",
        );
        match form.route() {
            Ok(route) => buttons(ui, false, &[((), "Arm and switch outputs")]).map(|()| route),
            Err(why) => {
                widgets::note(ui, widgets::sentence(&why));
                buttons(ui, false, &[]).map(|never: std::convert::Infallible| match never {})
            }
        }
    })
}
