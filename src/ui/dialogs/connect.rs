//! Asks where the device is.

use egui::{Context, DragValue, TextEdit, Ui};
use lucide_icons::Icon;

use super::connect_form::{ConnectForm, Target, Transport};
use super::detect::Detection;
use super::{Answer, buttons, modal, port};
use crate::modbus::{NotFound, Route, serial_ports};
use crate::project::DeviceKind;
use crate::relay::registers::ClockFormat;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, choice, drop_down, row};

pub struct Connect {
    pub form: ConnectForm,
    can_choose_device: bool,
    detection: Option<Detection>,
    /// What a search found, or what is wrong.
    news: Option<Result<String, String>>,
}

impl Connect {
    /// The kind of device may be `settled`, or merely `likely`.
    pub fn new(mut form: ConnectForm, settled: Option<DeviceKind>, likely: Option<DeviceKind>) -> Self {
        if std::mem::take(&mut form.was_stepper) {
            form.kind = DeviceKind::Stepper;
        }
        form.choose(likely.unwrap_or(form.kind));
        let ports = serial_ports();
        if let Some((first, _)) = ports.first().filter(|_| form.serial.path.is_empty()) {
            form.serial.path.clone_from(first);
        }
        Self { form, can_choose_device: settled.is_none(), detection: None, news: None }
    }

    pub fn show(&mut self, ctx: &Context) -> Answer<Target> {
        modal(ctx, "Connect to a device", 500.0, |ui| {
            ui.add_enabled_ui(self.detection.is_none(), |ui| self.fields(ui));
            self.search(ui);
            widgets::note(
                ui,
                "The link starts read-only. Nothing in the device is changed until you arm it.",
            );
            match &self.news {
                Some(Ok(found)) => widgets::message(ui, (Icon::CircleCheck, Colours::of(ui).power), found),
                Some(Err(fault)) => {
                    widgets::message(ui, (Icon::CircleX, Colours::of(ui).error), &widgets::sentence(fault))
                }
                None => {}
            }
            let answers = if self.detection.is_some() { &[][..] } else { &[((), "Connect")] };
            match buttons(ui, self.detection.is_none(), answers).map(|()| self.form.target()) {
                Answer::Given(Ok(target)) => Answer::Given(target),
                Answer::Given(Err(fault)) => {
                    self.news = Some(Err(fault));
                    Answer::Pending
                }
                Answer::Cancelled => Answer::Cancelled,
                Answer::Pending => Answer::Pending,
            }
        })
    }

    fn fields(&mut self, ui: &mut Ui) {
        self.can_choose_device
            .then(|| super::choose_device(ui, self.form.kind))
            .flatten()
            .into_iter()
            .for_each(|kind| self.form.choose(kind));
        let ways = [
            (Transport::Serial, "Serial port", "Usually through an RS-485 adapter"),
            (Transport::Tcp, "Network", "Modbus TCP, or a serial gateway"),
            (Transport::LocalDevice, "Without hardware", "A device inside this window"),
        ];
        if let Some(way) = choice(ui, self.form.way, &ways) {
            (self.form.way, self.news) = (way, None);
        }
        ui.add_space(6.0);
        match self.form.way {
            Transport::Serial => {
                let sockets =
                    [(true, "USB", "Its fixed settings"), (false, "RS-485", "Its factory's settings")];
                let socket = (self.form.kind == DeviceKind::Stepper)
                    .then(|| row(ui, "Socket", "", |ui| choice(ui, self.form.serial.ascii, &sockets)))
                    .flatten();
                socket.into_iter().for_each(|is_usb| self.form.use_socket(is_usb));
                port::serial(ui, &mut self.form.serial);
            }
            Transport::Tcp => self.network(ui),
            Transport::LocalDevice => {
                return drop(ui.label(
                    "A soft relay, or an emulated stepper controller, runs inside this window and speaks real Modbus. Nothing is wired to it.",
                ));
            }
        }
        row(ui, "Modbus ID", "The device's number on the line", |ui| {
            ui.horizontal(|ui| {
                ui.add(DragValue::new(&mut self.form.unit).range(1..=247))
                    .accessible_name("Modbus ID number");
                if ui
                    .button("Detect")
                    .on_hover_text("Find the ID, the baud rate and the format, by reading only")
                    .clicked()
                {
                    let from = self.form.endpoint();
                    self.news = from.clone().err().map(Err);
                    self.detection = from.ok().map(|from| Detection::begin(from, ui.ctx()));
                }
            });
        });
        let Some(form) = Some(&mut self.form).filter(|form| form.kind == DeviceKind::Relay) else { return };
        let is_used =
            !form.map.is_empty() || !form.password.is_empty() || form.clock != ClockFormat::default();
        egui::CollapsingHeader::new("Password, clock and map")
            .default_open(is_used)
            .show_unindented(ui, |ui| more(ui, form));
    }

    fn search(&mut self, ui: &mut Ui) {
        let Some(outcome) = self.detection.as_mut().and_then(|detection| detection.show(ui)) else { return };
        self.detection = None;
        self.news = match outcome {
            Err(NotFound::Cancelled) => None,
            Err(why) => Some(Err(why.to_string())),
            Ok(found) => {
                self.form.unit = found.unit;
                if let Route::Serial(serial) = &found.route {
                    self.form.serial = serial.clone();
                }
                Some(Ok(format!("A device answers at {found}.")))
            }
        };
    }

    fn network(&mut self, ui: &mut Ui) {
        port::address(ui, &mut self.form.address);
        let frames = [
            (false, "Modbus TCP", "A soft relay, or a gateway that converts"),
            (true, "RTU over TCP", "A gateway that only passes bytes on"),
        ];
        self.form.is_gateway = row(ui, "Frames", "", |ui| choice(ui, self.form.is_gateway, &frames))
            .unwrap_or(self.form.is_gateway);
    }
}

fn more(ui: &mut Ui, form: &mut ConnectForm) {
    row(ui, "Password", "Of a soft relay. It is not saved", |ui| {
        ui.add(TextEdit::singleline(&mut form.password).password(true).hint_text("of a soft relay"))
            .accessible_name("Password of the soft relay");
    });
    let formats = ClockFormat::ALL.map(|format| (format, format.words().to_owned(), String::new()));
    let chosen = row(ui, "Clock", "How an iSmart or SG2 codes dates. Its manuals do not say", |ui| {
        drop_down(ui, "Format of the clock", 200.0, (form.clock, form.clock.words()), formats)
    });
    form.clock = chosen.unwrap_or(form.clock);
    row(ui, "Map file", "More registers of an iSmart or SG2, such as those of its data registers", |ui| {
        ui.add(TextEdit::singleline(&mut form.map).hint_text("none")).accessible_name("Path of a map file");
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stepper_controller_chosen_in_an_earlier_release_keeps_its_settings() {
        let stored = ron::from_str("(is_stepper: true, way: Practice, unit: 7)").unwrap();
        let form = Connect::new(stored, None, Some(DeviceKind::Stepper)).form;
        assert!(form.kind == DeviceKind::Stepper && form.way == Transport::LocalDevice && form.unit == 7);
    }
}
