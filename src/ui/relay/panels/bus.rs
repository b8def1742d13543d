//! The emulated devices that MU blocks talk to in the simulator.

use egui::{Id, ScrollArea, Ui};

use crate::modbus::Table;
use crate::project::listing::small;
use crate::relay::MasterReply;
use crate::sim::{Behaviour, Stimulus};
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, choice};

/// One read may touch 400 coils.
const MOST_SHOWN: usize = 64;

pub fn devices(ui: &mut Ui, scene: &mut RelayScene) {
    let Some(bus) =
        scene.live.simulator.as_ref().map(|simulator| &simulator.bus).filter(|bus| !bus.recent.is_empty())
    else {
        return drop(ui.weak("While simulating, each device that an MU block asks is emulated here, with the registers that were touched."));
    };
    ScrollArea::vertical().id_salt("devices").min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
        for (&id, device) in &bus.devices {
            let mut changed = device.clone();
            ui.horizontal_wrapped(|ui| {
                ui.label(format!("Device {id}"));
                let moods =
                    Behaviour::ALL.map(|behaviour| (behaviour, behaviour.word(), "How it takes a request"));
                changed.behaviour = choice(ui, device.behaviour, &moods).unwrap_or(device.behaviour);
                for (&(table, number), word) in changed.cells.iter_mut().take(MOST_SHOWN) {
                    let (label, name) =
                        (format!("{number:04X}H"), format!("{} {number} of device {id}", table.noun()));
                    if table == Table::Coils {
                        let mut on = *word != 0;
                        ui.checkbox(&mut on, label).accessible_name(name);
                        *word = on.into();
                        continue;
                    }
                    let entered = widgets::fixed_width(ui, 116.0, |ui| {
                        ui.weak(label);
                        Field::new(Id::unique(&name), &name).width(60.0).text(ui, &word.to_string())
                    });
                    match entered.map(|text| {
                        small::<u16>("value", text.trim())
                            .or_else(|_| small::<i16>("value", text.trim()).map(i16::cast_unsigned))
                    }) {
                        Some(Ok(entered)) => *word = entered,
                        Some(Err(_)) => scene.report(Err("a register holds -32768 to 65535".to_owned())),
                        None => {}
                    }
                }
            });
            if changed != *device {
                let cells = changed
                    .cells
                    .into_iter()
                    .filter(|(cell, word)| device.cells.get(cell) != Some(word))
                    .map(|(cell, word)| Stimulus::SetCell(id, cell, word));
                let acts: Vec<_> = cells
                    .chain(
                        (changed.behaviour != device.behaviour)
                            .then_some(Stimulus::Device(id, changed.behaviour)),
                    )
                    .collect();
                scene.ask(Request::Steer(Box::new(move |simulator| {
                    acts.into_iter().for_each(|act| _ = simulator.stimulate(act))
                })));
            }
        }
        for (link_purpose, outcome) in bus.recent.iter().rev().take(8) {
            let ending = match outcome {
                MasterReply::Reply(words) => {
                    words.iter().take(25).fold("answered".to_owned(), |text, word| format!("{text} {word}"))
                }
                MasterReply::Error => "refused".to_owned(),
                MasterReply::TimeOut => "timed out".to_owned(),
            };
            ui.weak(format!("To ID {}: {}; {ending}", link_purpose.unit, link_purpose.request));
        }
    });
}
