//! What is set on the controller at the end of the link.

use egui::{DragValue, Id, Ui};

use crate::online::stepper::ControllerCommand;
use crate::online::stepper::state::Setup;
use crate::stepper::Command;
use crate::stepper::registers::{Area, BAUD_RATES, Mode, Parity, Port};
use crate::ui::dialogs::ConfirmedTask;
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets::{capitalised, choice, drop_down, note, row};

pub fn show(ui: &mut Ui, scene: &mut StepperScene) {
    let Some((status, controller_state)) = scene
        .live
        .status()
        .filter(|status| status.is_up())
        .and_then(|status| Some((status, status.stepper()?)))
    else {
        return note(
            ui,
            "Connect to a controller to set its operating mode, its clock, its RS-485 port and its read protection.",
        );
    };
    let (setup, is_stopped) = (&controller_state.setup, !controller_state.snapshot.running);
    row(ui, "Versions", "", |ui| ui.label(capitalised(&setup.versions_in_words())));
    if !status.armed || !is_stopped {
        note(
            ui,
            if status.armed {
                "Move the switch to STOP to change the mode or the programs."
            } else {
                "Arm the link to change any of this."
            },
        );
    }
    ui.add_enabled_ui(status.armed, |ui| {
        let modes = [
            (Mode::Program, "Main program", "PROG"),
            (Mode::Service, "Service program", "SPD"),
            (Mode::Driver, "Step and direction", "DRV"),
        ]
        .map(|(mode, label, help)| (Some(mode), label, help));
        let chosen = row(ui, "Runs", "What it does in RUN", |ui| {
            ui.add_enabled_ui(is_stopped, |ui| choice(ui, setup.mode, &modes)).inner
        });
        chosen
            .flatten()
            .into_iter()
            .for_each(|mode| scene.ask(Request::Order(ControllerCommand::SetMode(mode))));
        line(ui, "Clock", |ui| {
            ui.label(
                setup
                    .clock
                    .map_or("unknown".to_owned(), |time| time.strftime("%Y-%m-%d %H:%M:%S").to_string()),
            );
            let order = ControllerCommand::Command(Command::SetClock(jiff::ZonedDateTime::now().datetime()));
            ui.button("Set to this computer's")
                .on_hover_text("Set its date and time")
                .clicked()
                .then(|| scene.ask(Request::Order(order)));
        });
        port(ui, scene, setup);
        for area in Area::BOTH {
            line(ui, &capitalised(area.word()), |ui| {
                ui.label(if setup.is_protected[area as usize] {
                    "The program is protected"
                } else {
                    "The program can be read"
                });
                let is_readable = !setup.is_protected[area as usize];
                for (label, help, request, is_possible) in [
                    ("Protect", "Asks first", Request::Confirm(ConfirmedTask::Protect(area)), is_readable),
                    ("Erase", "Asks first", Request::Confirm(ConfirmedTask::Erase(area)), true),
                    (
                        "Restore",
                        "Put back a copy that a download or an erase has kept",
                        Request::ChooseBackup(area),
                        is_readable,
                    ),
                ] {
                    let button = ui
                        .add_enabled(is_stopped && is_possible, egui::Button::new(format!("{label}…")))
                        .accessible_name(format!("{label} the {} program", area.word()));
                    button.on_hover_text(help).clicked().then(|| scene.ask(request));
                }
            });
        }
        line(ui, "Errors", |ui| {
            ui.label(if controller_state.has_flat_battery {
                "The battery is flat"
            } else {
                "The battery is good"
            });
            ui.button("Clear errors")
                .on_hover_text("Reset the controller's and the driver's error flags")
                .clicked()
                .then(|| scene.ask(Request::Order(ControllerCommand::ClearErrors)));
            ui.button("Reboot…")
                .on_hover_text("Asks first")
                .clicked()
                .then(|| scene.ask(Request::Confirm(ConfirmedTask::Reboot)));
        });
    });
}

fn line(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    row(ui, title, "", |ui| ui.horizontal_wrapped(content));
}

/// A draft, until it is written.
fn port(ui: &mut Ui, scene: &mut StepperScene, setup: &Setup) {
    let id = Id::unique(("rs-485", setup.port.map(|port| (port.words(), port.is_rtu))));
    let mut port = ui.data(|data| data.get_temp(id)).or(setup.port).unwrap_or(Port::FACTORY);
    line(ui, "RS-485", |ui| {
        port.is_rtu =
            choice(ui, port.is_rtu, &[(true, "RTU", "8 data bits"), (false, "ASCII", "7 data bits")])
                .unwrap_or(port.is_rtu);
        port.baud = drop_down(
            ui,
            "Baud rate of the RS-485 port",
            90.0,
            (port.baud, &port.baud.to_string()),
            BAUD_RATES.map(|baud| (baud, baud.to_string(), String::new())),
        )
        .unwrap_or(port.baud);
        port.parity = choice(
            ui,
            port.parity,
            &[
                (Parity::Even, "Even", "Parity"),
                (Parity::Odd, "Odd", "Parity"),
                (Parity::None, "None", "No parity"),
            ],
        )
        .unwrap_or(port.parity);
        ui.add(DragValue::new(&mut port.id).range(1..=247).prefix("ID "))
            .accessible_name("ID on the RS-485 port");
        let write = ui
            .add_enabled(setup.port != Some(port), egui::Button::new("Write port"))
            .on_hover_text("It takes effect after a reboot");
        write.clicked().then(|| scene.ask(Request::Order(ControllerCommand::SetPort(port))));
    });
    ui.data_mut(|data| data.insert_temp(id, port));
}
