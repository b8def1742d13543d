//! Operates one SMART I/O module by hand, and gives it its ID and baud rate.

use egui::{Button, Context, DragValue, RichText, Ui, vec2};
use lucide_icons::Icon;

use super::port::PortForm;
use super::{Answer, buttons, modal};
use crate::modbus::Endpoint;
use crate::online::smart_io::{ModuleCommand, ModuleState, PolledModule};
use crate::relay::network::smart_io::{BAUD_CODES, FACTORY_LINE, SmartIo};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, choice, drop_down, row, section, sentence};

pub struct ModulePanel {
    port: PortForm,
    model: SmartIo,
    id: u8,
    link: Option<PolledModule>,
    is_armed: bool,
    /// The ID and the baud rate to give it.
    new: (u8, u32),
}

impl ModulePanel {
    pub fn new(mut port: PortForm) -> Self {
        (port.serial.baud, port.serial.format) = FACTORY_LINE;
        Self { port, model: SmartIo::Relays, id: 1, link: None, is_armed: false, new: (1, FACTORY_LINE.0) }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<()> {
        modal(ctx, "SMART I/O module", 560.0, |ui| {
            ui.add_enabled_ui(self.link.is_none(), |ui| self.place(ui));
            ui.horizontal(|ui| self.connection(ui));
            if let Some(link) = &self.link {
                let (module_state, colours) = (link.module_state(), Colours::of(ui));
                self.is_armed &= matches!(module_state.keys, Some(Ok(_)));
                match &module_state.keys {
                    None => drop(ui.spinner()),
                    Some(Err(why)) => widgets::message(ui, (Icon::CircleX, colours.error), &sentence(why)),
                    Some(Ok(keys)) => {
                        lamps(ui, keys);
                        ui.checkbox(&mut self.is_armed, "Arm: allow writing to this module");
                        ui.add_enabled_ui(self.is_armed, |ui| {
                            relays(ui, link, &module_state);
                            configuration(ui, link, &mut self.new);
                        });
                    }
                }
                match module_state.news {
                    Some(Ok(news)) => {
                        widgets::message(ui, (Icon::CircleCheck, colours.power), &sentence(&news))
                    }
                    Some(Err(why)) => widgets::message(ui, (Icon::CircleX, colours.error), &sentence(&why)),
                    None => {}
                }
            }
            buttons(ui, false, &[])
        })
    }

    fn place(&mut self, ui: &mut Ui) {
        self.port.show(ui);
        let models = SmartIo::ALL.map(|model| (model, model.name(), "The kind of module"));
        self.model = row(ui, "Module", "", |ui| choice(ui, self.model, &models)).unwrap_or(self.model);
        row(ui, "Modbus ID", "1 from the factory", |ui| {
            ui.add(DragValue::new(&mut self.id).range(1..=247)).accessible_name("ID of the module")
        });
    }

    fn connection(&mut self, ui: &mut Ui) {
        match self.port.route() {
            _ if self.link.is_some() => {
                if ui.button("Disconnect").on_hover_text("Its relays stay as they are").clicked() {
                    (self.link, self.is_armed) = (None, false);
                }
            }
            Ok(route) => {
                if ui.add(widgets::primary(ui, "Connect")).on_hover_text("Starts read-only").clicked() {
                    let ctx = ui.ctx().clone();
                    self.link =
                        Some(PolledModule::open(self.model, Endpoint { route, unit: self.id }, move || {
                            ctx.request_repaint()
                        }));
                    self.new = (
                        self.id,
                        Some(self.port.serial.baud).filter(|baud| *baud <= 19200).unwrap_or(FACTORY_LINE.0),
                    );
                }
            }
            Err(why) => widgets::note(ui, sentence(&why)),
        }
    }
}

fn tile(ui: &Ui, name: String, on: Option<bool>) -> Button<'static> {
    let (colours, state) = (Colours::of(ui), on.map_or("?", |on| if on { "on" } else { "off" }));
    let (fill, ink) = if on == Some(true) {
        (colours.wash(colours.power), colours.power)
    } else {
        (colours.canvas, colours.text)
    };
    Button::new(RichText::new(format!("{name}\n{state}")).color(ink)).fill(fill).min_size(vec2(58.0, 40.0))
}

fn lamps(ui: &mut Ui, keys: &[bool]) {
    if !keys.is_empty() {
        section(ui, "Keys");
        ui.horizontal(|ui| {
            (1..).zip(keys).for_each(|(key, &on)| {
                _ = ui.add(tile(ui, format!("Key {key}"), Some(on)).sense(egui::Sense::hover()))
            })
        });
    }
}

fn relays(ui: &mut Ui, link: &PolledModule, module_state: &ModuleState) {
    if link.model.relays() == 0 {
        return;
    }
    section(ui, "Relays");
    ui.horizontal(|ui| {
        for (relay, on) in (0..link.model.relays()).zip(module_state.relays) {
            if ui.add(tile(ui, format!("RL{relay}"), on)).on_hover_text("Switch it").clicked() {
                link.send(ModuleCommand::Switch(relay, on != Some(true)));
            }
        }
    });
    ui.horizontal(|ui| {
        if ui.button("All off").on_hover_text("Open every relay").clicked() {
            link.send(ModuleCommand::AllOff);
        }
        widgets::note(ui, "The module cannot report its relays. These show what it was last told.");
    });
}

fn configuration(ui: &mut Ui, link: &PolledModule, (id, baud): &mut (u8, u32)) {
    section(ui, "After its next power cycle");
    ui.horizontal(|ui| {
        ui.add(DragValue::new(id).range(1..=247).prefix("ID ")).accessible_name("New ID");
        let rates = BAUD_CODES.map(|(baud, _)| (baud, baud.to_string(), String::new()));
        *baud = drop_down(ui, "New baud rate", 90.0, (*baud, &baud.to_string()), rates).unwrap_or(*baud);
        if ui.button("Write both").on_hover_text("Store the ID and the baud rate in the module").clicked() {
            link.send(ModuleCommand::Configure { id: *id, baud: *baud });
        }
    });
}
