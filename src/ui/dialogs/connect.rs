//! Asks where the device is.

use egui::{Context, DragValue, TextEdit, Ui};
use lucide_icons::Icon;
use serde::{Deserialize, Serialize};

use super::{Answer, buttons, modal};
use crate::modbus::{Endpoint, Route, SerialFormat, SerialSettings, serial_ports};
use crate::ui::theme::{self, Colours};
use crate::ui::widgets::{self, choice, drop_down, row};

const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Way {
    Serial,
    Tcp,
    Practice,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct ConnectForm {
    way: Way,
    serial: SerialSettings,
    address: String,
    unit: u8,
}

impl Default for ConnectForm {
    fn default() -> Self {
        let serial =
            SerialSettings { path: String::new(), baud: 38400, format: SerialFormat::USUAL[0], echo: false };
        Self { way: Way::Serial, serial, address: String::new(), unit: 1 }
    }
}

pub enum Target {
    Device(Endpoint),
    Practice,
}

pub struct Connect {
    pub form: ConnectForm,
    ports: Vec<(String, String)>,
    fault: Option<String>,
}

impl Connect {
    pub fn new(mut form: ConnectForm) -> Self {
        let ports = serial_ports();
        if let Some((first, _)) = ports.first().filter(|_| form.serial.path.is_empty()) {
            form.serial.path.clone_from(first);
        }
        Self { form, ports, fault: None }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<Target> {
        modal(ctx, "Connect to a soft relay", 460.0, |ui| {
            let ways = [
                (Way::Serial, "Serial port", "Modbus RTU, usually through an RS-485 adapter"),
                (Way::Tcp, "Network", "Modbus TCP"),
                (Way::Practice, "Without hardware", "A soft relay inside this window"),
            ];
            if let Some(way) = choice(ui, self.form.way, &ways) {
                (self.form.way, self.fault) = (way, None);
            }
            ui.add_space(6.0);
            match self.form.way {
                Way::Serial => self.serial(ui),
                Way::Tcp => row(ui, "Address", "The host and port that the device listens on", |ui| {
                    let field = TextEdit::singleline(&mut self.form.address).hint_text("HOST:PORT");
                    ui.add(field).accessible_name("Network address");
                }),
                Way::Practice => drop(ui.label(
                    "A soft relay runs inside this window and speaks real Modbus. Nothing is wired to it.",
                )),
            }
            if self.form.way != Way::Practice {
                row(ui, "Modbus ID", "The device's number on the line", |ui| {
                    ui.add(DragValue::new(&mut self.form.unit).range(1..=247))
                        .accessible_name("Modbus ID number");
                });
            }
            widgets::note(ui, "The link starts read-only. Nothing is written until you arm it.");
            if let Some(fault) = &self.fault {
                widgets::message(ui, (Icon::CircleX, Colours::of(ui).error), &widgets::sentence(fault));
            }
            match buttons(ui, true, &[((), "Connect")]).map(|()| self.target()) {
                Answer::Given(Ok(target)) => Answer::Given(target),
                Answer::Given(Err(fault)) => {
                    self.fault = Some(fault);
                    Answer::Pending
                }
                Answer::Cancelled => Answer::Cancelled,
                Answer::Pending => Answer::Pending,
            }
        })
    }

    fn target(&self) -> Result<Target, String> {
        let ConnectForm { way, serial, address, unit } = &self.form;
        let route = match way {
            Way::Practice => return Ok(Target::Practice),
            Way::Tcp => Route::tcp(address.trim())?,
            Way::Serial if serial.path.trim().is_empty() => {
                return Err("choose a port, or type its name".to_owned());
            }
            Way::Serial => {
                Route::Serial(SerialSettings { path: serial.path.trim().to_owned(), ..serial.clone() })
            }
        };
        Ok(Target::Device(Endpoint { route, unit: *unit }))
    }

    fn serial(&mut self, ui: &mut Ui) {
        let serial = &mut self.form.serial;
        row(ui, "Port", "A port that is not in the list can be typed", |ui| {
            ui.horizontal(|ui| {
                ui.add(TextEdit::singleline(&mut serial.path).hint_text("COM3 or /dev/ttyUSB0"))
                    .accessible_name("Port name");
                let list = ui.menu_button(theme::icon(Icon::ChevronDown), |ui| {
                    if self.ports.is_empty() {
                        ui.weak("No port was found. Type its name.");
                    }
                    for (path, description) in &self.ports {
                        if ui.button(format!("{path}  {description}")).clicked() {
                            serial.path.clone_from(path);
                        }
                    }
                });
                if list.response.accessible_name("List the ports").on_hover_text("List the ports").clicked() {
                    self.ports = serial_ports();
                }
            });
        });
        row(ui, "Speed", "Must match the device. The relays leave the factory at 38400 8N2", |ui| {
            ui.horizontal(|ui| {
                let rates = BAUD_RATES.map(|baud| (baud, baud.to_string(), String::new()));
                serial.baud =
                    drop_down(ui, "Baud rate", 90.0, (serial.baud, &serial.baud.to_string()), rates)
                        .unwrap_or(serial.baud);
                let formats = SerialFormat::USUAL.map(|format| (format, format.to_string(), String::new()));
                let shown = serial.format.to_string();
                serial.format = drop_down(ui, "Frame format", 70.0, (serial.format, &shown), formats)
                    .unwrap_or(serial.format);
                ui.checkbox(&mut serial.echo, "Adapter echoes")
                    .on_hover_text("For an adapter that hears what it sends");
            });
        });
    }
}
