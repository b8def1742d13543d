//! A picture of the controller: its inputs, outputs and potentiometers, and how its motor stands.

use std::collections::BTreeSet;

use egui::{Slider, Ui};
use lucide_icons::Icon;

use super::values::{label, value, write};
use crate::channel::Channel;
use crate::stepper::{Address, Kind, Probe, Switch, motor, special};
use crate::ui::live::Mode;
use crate::ui::relay::front::{Tile, TileKind, case, tiles};
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, capitalised, row};

pub fn front(ui: &mut Ui, scene: &mut StepperScene) {
    let (program, assembly) = (&scene.project().program, scene.document.assembly());
    // Of the bits that only Modbus reaches, those with a name or a contact.
    let used: BTreeSet<_> =
        assembly.steps.iter().take(2000).filter_map(|step| step.operands().first()?.fixed()).collect();
    let is_used = |address: Address| !program.symbols.name(address).is_empty() || used.contains(&address);
    let shown = |kind: Kind, terminals: usize| {
        kind.addresses()
            .enumerate()
            .filter(|&(index, address)| index < terminals || is_used(address))
            .map(|(_, address)| address)
            .collect::<Vec<_>>()
    };
    let (inputs, outputs) = (shown(Kind::X, special::INPUTS), shown(Kind::Y, special::OUTPUTS));
    case(ui, |ui| {
        tiles(ui, &inputs, |ui, address, size| tile(ui, scene, address, size));
        tiles(ui, &outputs, |ui, address, size| tile(ui, scene, address, size));
    });
    state(ui, scene);
    potentiometers(ui, scene);
}

fn tile(ui: &mut Ui, scene: &mut StepperScene, address: Address, size: egui::Vec2) {
    let (program, probe, live) = (&scene.project().program, Probe::bit(address), scene.live);
    let switch = program.switches.get(&address).copied();
    let face = match switch {
        _ if address.kind() == Kind::Y => TileKind::Lamp,
        Some(Switch::Limit { .. }) => TileKind::Lamp,
        Some(Switch::Momentary) => TileKind::Button,
        None => TileKind::Switch,
    };
    let pwm = live.stepper.as_ref().and_then(|snapshot| {
        *snapshot
            .pwm
            .get(usize::from(address.number()).checked_sub(6).filter(|_| address.kind() == Kind::Y)?)?
    });
    let name = pwm.map_or(program.symbols.name(address).to_owned(), |[width, period]| {
        format!("PWM {} %", 100 * width / period)
    });
    let label = format!("{} {}: {}", face.noun(), label(scene, probe), value(live, probe));
    let tile = Tile {
        face,
        address: address.to_string(),
        name,
        label: &label,
        level: live.operand(probe).map(|level| level != 0),
        is_stale: live.stale.is_some(),
    };
    let (response, is_operated) = tile.show(ui, size);
    let wiring = if let Some(Switch::Limit { from, to, .. }) = switch {
        format!("A limit switch from {from} to {to}.")
    } else {
        String::new()
    };
    response.on_hover_text(
        [&*label, program.symbols.note(address), &wiring]
            .into_iter()
            .filter(|text| !text.is_empty())
            .collect::<Vec<_>>()
            .join("\n"),
    );
    is_operated.then(|| scene.ask(Request::Operate(Channel::Stepper(probe))));
}

fn state(ui: &mut Ui, scene: &StepperScene) {
    let (live, colours) = (scene.live, Colours::of(ui));
    ui.spacing_mut().item_spacing.y = 0.0;
    let status = live.operand(Probe::of(special::STATUS)).map_or("unknown".to_owned(), |bits| {
        capitalised(&motor::in_words(bits & 0x1F, &motor::STATUS_WORDS))
    });
    let [position, speed] =
        [special::POSITION, special::PRESENT_SPEED].map(|register| value(live, Probe::long(register)));
    for (title, help, text) in [
        ("Motor", "D371", status),
        ("Position", "D363, in microsteps", position),
        ("Speed", "D383, in microsteps a second", speed),
    ] {
        let colour = if live.is_current() { colours.text } else { colours.unpowered };
        row(ui, title, help, |ui| {
            widgets::fixed_width(ui, 180.0, |ui| {
                ui.colored_label(colour, &text).accessible_name(format!("{title}: {text}"))
            })
        });
    }
    if let Some(errors @ 1..) = live.operand(Probe::of(special::ERRORS)) {
        widgets::message(
            ui,
            (Icon::TriangleAlert, colours.error),
            &format!("Driver error: {}.", motor::in_words(errors, &motor::ERROR_WORDS)),
        );
    }
    ui.spacing_mut().item_spacing.y = 5.0;
}

fn potentiometers(ui: &mut Ui, scene: &mut StepperScene) {
    for (register, title) in special::POTENTIOMETERS.into_iter().zip(["Pot 0", "Pot 1", "Pot SPEED"]) {
        let probe = Probe::of(register);
        row(ui, title, &register.to_string(), |ui| match scene.live.operand(probe) {
            Some(mut level) if scene.live.mode == Mode::Simulate || scene.live.is_local_device => {
                ui.spacing_mut().slider_width = (ui.available_width() - 70.0).max(40.0);
                let slider = ui.add(Slider::new(&mut level, 0..=4095).smart_aim(false));
                slider
                    .accessible_name(format!("Level of {title}"))
                    .changed()
                    .then(|| scene.ask(write(probe, level)));
            }
            _ => _ = ui.label(value(scene.live, probe)),
        });
    }
}
