//! The fields that say which serial port or network address is meant.

use egui::{TextEdit, Ui};
use lucide_icons::Icon;
use serde::{Deserialize, Serialize};

use crate::modbus::{Route, SerialFormat, SerialSettings, host_and_port, serial_ports};
use crate::stepper::registers::BAUD_RATES;
use crate::ui::widgets::{choice, drop_down, row, theme};

/// Where I/O modules are.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct PortForm {
    is_network: bool,
    pub serial: SerialSettings,
    address: String,
}

impl Default for PortForm {
    fn default() -> Self {
        Self { is_network: false, serial: SerialSettings::at(String::new()), address: String::new() }
    }
}

impl PortForm {
    pub fn show(&mut self, ui: &mut Ui) {
        let ways =
            [(false, "Serial port", "Usually through an RS-485 adapter"), (true, "Network", "Modbus TCP")];
        self.is_network = choice(ui, self.is_network, &ways).unwrap_or(self.is_network);
        if self.is_network { address(ui, &mut self.address) } else { serial(ui, &mut self.serial) }
    }

    pub fn route(&self) -> Result<Route, String> {
        if self.is_network {
            host_and_port(self.address.trim()).map(Route::Tcp)
        } else {
            serial_route(&self.serial)
        }
    }
}

pub fn serial_route(serial: &SerialSettings) -> Result<Route, String> {
    match serial.path.trim() {
        "" => Err("choose a port, or type its name".to_owned()),
        path => Ok(Route::Serial(SerialSettings { path: path.to_owned(), ..serial.clone() })),
    }
}

pub fn address(ui: &mut Ui, address: &mut String) {
    row(ui, "Address", "The host and port that the device listens on", |ui| {
        ui.add(TextEdit::singleline(address).hint_text("HOST:PORT")).accessible_name("Network address");
    });
}

pub fn serial(ui: &mut Ui, serial: &mut SerialSettings) {
    row(ui, "Port", "A port that is not in the list can be typed", |ui| {
        ui.horizontal(|ui| {
            ui.add(TextEdit::singleline(&mut serial.path).hint_text("COM3 or /dev/ttyUSB0"))
                .accessible_name("Port name");
            let key = egui::Id::unique("serial ports");
            let list = ui.menu_button(theme::icon(Icon::ChevronDown), |ui| {
                let ports = ui.data_mut(|data| data.get_temp_mut_or_insert_with(key, serial_ports).clone());
                if ports.is_empty() {
                    ui.weak("No port was found. Type its name.");
                }
                for (path, description) in ports {
                    if ui.button(format!("{path}  {description}")).clicked() {
                        serial.path = path;
                    }
                }
            });
            if list.response.accessible_name("List the ports").on_hover_text("List the ports").clicked() {
                ui.data_mut(|data| data.insert_temp(key, serial_ports()));
            }
        });
    });
    row(ui, "Speed", "Must match the device", |ui| {
        ui.horizontal(|ui| {
            let formats = if serial.ascii { &SerialFormat::ALL } else { SerialFormat::USUAL };
            (serial.baud, serial.format) = line(ui, (serial.baud, serial.format), (&BAUD_RATES, formats));
            ui.checkbox(&mut serial.ascii, "ASCII").on_hover_text("Modbus ASCII, and not RTU");
            ui.checkbox(&mut serial.echo, "Adapter echoes")
                .on_hover_text("For an adapter that hears what it sends");
        });
    });
}

pub fn line(
    ui: &mut Ui,
    (baud, format): (u32, SerialFormat),
    (rates, formats): (&[u32], &[SerialFormat]),
) -> (u32, SerialFormat) {
    let rates = rates.iter().copied().map(|baud| (baud, baud.to_string(), String::new()));
    let formats = formats.iter().map(|&format| (format, format.to_string(), String::new()));
    (
        drop_down(ui, "Baud rate", 90.0, (baud, &baud.to_string()), rates).unwrap_or(baud),
        drop_down(ui, "Frame format", 70.0, (format, &format.to_string()), formats).unwrap_or(format),
    )
}
