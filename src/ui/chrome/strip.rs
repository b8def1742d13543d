//! The strip above a running program: the most urgent thing to know, and the forces.
//! Its height is fixed, so the diagram never moves under the pointer.

use egui::{Align, Button, Frame, Label, Layout, Margin, Panel, RichText, Ui};
use lucide_icons::Icon;

use super::stepper_strip::{controller_news, stepper_news};
use super::strip_text::{StripText, fault, is_running, plain};
use crate::online::{DeviceInfo, FieldStatus, Health, Status};
use crate::project::Project;
use crate::relay::Place;
use crate::trace::format_moment;
use crate::ui::live::{LiveView, SimulatorState};
use crate::ui::scene::Scene;
use crate::ui::scene::action::Action;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{counted, sentence};

pub fn mode_strip(ui: &mut Ui, scene: &mut Scene) {
    let (colours, live) = (Colours::of(ui), scene.live);
    let news = match (&live.simulator, live.status()) {
        (Some(simulator), _) => {
            let unwatched = scene
                .document
                .findings()
                .iter()
                .map(|finding| finding.place)
                .find(|place| matches!(place, Place::Rule(_)));
            simulator_news(live, simulator, unwatched)
        }
        (None, Some(status)) => device_news(live, status, scene.project()),
        (None, None) => plain("No device is connected."),
    };
    let (icon, colour) = if news.is_fault {
        (Icon::TriangleAlert, colours.error)
    } else {
        (Icon::Info, colours.mode(live.mode))
    };
    let frame = Frame::new().fill(colours.wash(colour)).inner_margin(Margin::symmetric(10, 0));
    Panel::top("mode strip").frame(frame).exact_size(32.0).show(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let forces = live.snapshot.as_ref().map_or(0, |snapshot| snapshot.forces.len());
            if live.stepper.as_ref().is_some_and(|snapshot| snapshot.suspended.is_some()) {
                scene.controls.button(ui, Action::Resume);
            }
            if forces > 0 {
                scene.controls.add(ui, Action::ReleaseAll, Button::new("Release all"));
                ui.colored_label(colours.forced, format!("{} forced", counted(forces, "value")));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.label(theme::icon(icon).color(colour));
                ui.add(Label::new(RichText::new(news.text).color(colours.text)).truncate());
            });
        });
    });
}

/// `unwatched` is a rule that cannot be read.
fn simulator_news(live: &LiveView, simulator: &SimulatorState, unwatched: Option<Place>) -> StripText {
    for (module, contact) in simulator.field.iter().flatten() {
        match contact {
            FieldStatus::Lost(why) => return fault(format!("{} is lost. {}", module.title(), sentence(why))),
            FieldStatus::Awaited => return plain(&format!("Waiting for {}.", module.title())),
            FieldStatus::Up(_) => {}
        }
    }
    match &simulator.broken_rule {
        _ if simulator.is_rewound => plain(&format!(
            "Rewound to {}. Going on from here, or operating anything, replaces what came after.",
            format_moment(simulator.time)
        )),
        None if let Some(news) = stepper_news(live) => news,
        None if let Some((condition, true)) = simulator.condition.as_ref().filter(|_| simulator.paused) => {
            plain(&format!("Paused, since {condition} is true. F7 goes on."))
        }
        Some(rule) => fault(format!(
            "The rule \"never {rule}\" is broken.{}",
            if simulator.paused { " Paused there; F7 goes on." } else { "" }
        )),
        None if simulator.field.is_some() && (simulator.paused || simulator.speed != 1.0) => {
            plain("Field I/O is armed. Its outputs are off until time runs at 1 × again.")
        }
        None if simulator.field.is_some() && is_running(live) => {
            fault("Field I/O is armed: this program is switching real outputs.".to_owned())
        }
        None if !is_running(live) => {
            plain("The simulated device is in STOP. Press Run to start the program.")
        }
        None if simulator.paused => plain("Paused. F8 makes a single scan, and F7 goes on."),
        None if let Some(rule) = unwatched => {
            fault(format!("Simulating, but {rule} is not watched. Mend it in the Tests tab."))
        }
        None if live.stepper.is_some() => {
            plain("Simulating. Operate the inputs at the right. The Motor tab shows the axis.")
        }
        None => plain("Simulating. Operate the switches on the relay, or click an input in the diagram."),
    }
}

fn device_news(live: &LiveView, status: &Status, project: &Project) -> StripText {
    let age = live.stale.map(|age| format!("The values are {} s old. ", age.as_secs())).unwrap_or_default();
    let holds_program = status.reading.as_ref().is_some_and(|reading| reading.project().is_some());
    let open: Vec<_> = project
        .relay()
        .into_iter()
        .flat_map(|own| {
            own.normally_closed_inputs()
                .filter(|&input| live.bit(input) == Some(false))
                .map(|input| own.label(input))
        })
        .collect();
    let other_presets: Vec<_> =
        status.reading.iter().flat_map(|reading| &reading.other_presets).map(ToString::to_string).collect();
    let arm = if status.armed { "Press" } else { "Arm the link, then press" };
    match &status.health {
        Health::Connecting => plain("Connecting…"),
        Health::Down(why) => fault(format!("No link. {age}{}", sentence(why))),
        Health::Up if status.transfer.is_some() => plain(&format!("{age}A transfer is under way.")),
        Health::Up if live.stale.is_some() => fault(format!("{age}The device is slow to answer.")),
        Health::Up if status.stepper().is_some() != project.stepper().is_some() => fault("The link leads to another kind of device than this project is for. Disconnect, and connect again.".to_owned()),
        Health::Up if let Some(controller_state) = status.stepper() => controller_news(live, controller_state, arm),
Health::Up if let Some(why) = live.snapshot.as_ref().and_then(|snapshot| snapshot.storage_fault) => fault(sentence(&why.to_string())),
        Health::Up if !other_presets.is_empty() => fault(format!(
            "The logic in this relay cannot be verified, and it has other presets than those drawn for {}. Press Compare parameters.",
            other_presets.join(", ")
        )),
        Health::Up if status.is_vendor() => {
            let guessed = live.snapshot.as_ref().is_some_and(|snapshot| !snapshot.inferred.is_empty());
            let guessed = if guessed { " An i marks an inferred register." } else { "" };
            plain(&format!("The logic in this relay cannot be verified. Its values are drawn on this project's diagram.{guessed}"))
        }
        Health::Up if matches!(status.device_info(), Some(DeviceInfo::Soft { is_locked: true, .. })) => {
            fault("The device has a password, so its program cannot be compared and power flow is unknown. Connect with the password.".to_owned())
        }
        Health::Up if !holds_program && is_running(live) => {
            fault("The device runs a program that this version cannot read, so power flow is unknown.".to_owned())
        }
        Health::Up if !holds_program => plain(&format!("The device holds no program. {arm} Download.")),
        Health::Up if !live.same_program => fault(
            "The device holds a different program, so power flow is unknown. Download this one, or upload that one."
                .to_owned(),
        ),
        Health::Up if !is_running(live) => plain(&format!("The device is in STOP. {arm} Run.")),
        Health::Up if !open.is_empty() => {
            plain(&format!("Live. Off although normally closed: {}. If nothing is wired, right-click to toggle.", open.join(", ")))
        }
        Health::Up if status.armed => plain("Live and armed. Switching and forcing act on the device."),
        Health::Up => plain("Live and read-only. Arm the link to switch, force or stop."),
    }
}
