//! The cross-reference of one address. A click goes to the place.

use egui::{Button, ScrollArea, Ui};

use crate::relay::{Address, Place};
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{self, capitalised, row};

pub fn cross_reference(ui: &mut Ui, scene: &mut RelayScene, address: Option<Address>) {
    let Some(address) = address else {
        return drop(ui.weak("Select something with an address, to see what writes and what reads it."));
    };
    let (program, mut chosen) = (&scene.project().program, None);
    let uses = program.cross_reference().remove(&address).unwrap_or_default();
    ScrollArea::vertical().id_salt("uses").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(widgets::address_line(scene.project(), address));
        for (label, places) in [("Written at", uses.writers), ("Read at", uses.readers)] {
            row(ui, label, "", |ui| {
                ui.horizontal_wrapped(|ui| {
                    if places.is_empty() {
                        ui.weak("nowhere");
                    }
                    for place in places {
                        let coil =
                            if let Place::Coil(line) = place { program.ladder().coil(line) } else { None };
                        let text = coil.map_or(capitalised(&place.to_string()), |coil| {
                            format!("{} {coil}", capitalised(&place.to_string()))
                        });
                        let button = ui.add(Button::new(text)).accessible_name(format!("{label} {place}"));
                        chosen = button.on_hover_text("Go there").clicked().then_some(place).or(chosen);
                    }
                });
            });
        }
    });
    chosen.into_iter().for_each(|place| scene.ask(Request::GoToUse(address, place)));
}
