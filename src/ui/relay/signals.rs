//! The controls for a running relay's levels, pulse sources and clock. Only those that the program uses are shown.

use std::ops::RangeInclusive;

use egui::{DragValue, Id, Slider, Ui};
use lucide_icons::Icon;

use crate::online::{DeviceInfo, Error};
use crate::relay::blocks::{Scale, output};
use crate::relay::hmi::ScreenLayout;
use crate::relay::{Address, Command, Daylight, Fault, Kind, Program, Value, parse_date_time, value_range};
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let program = scene.project().program.clone();
    let mut used = program.used();
    used.extend(&scene.project().watch);
    let is_used =
        |input: &Address| input.restatements().chain([*input]).any(|address| used.contains(&address));
    ui.add_enabled_ui(scene.controls.action_states.of(Action::Run).obstacle.is_none(), |ui| {
        for input in program.available(Kind::A).chain(program.available(Kind::AT)).filter(is_used) {
            level(ui, scene, input);
        }
        for (index, input) in Address::FAST_INPUTS.into_iter().enumerate() {
            let mut counters = program
                .active_blocks()
                .into_values()
                .filter(|block| block.mode_spec().is_some_and(|mode| mode.needs_fast_inputs));
            if counters.any(|block| block.reads().any(|read| read == input)) {
                feed(ui, scene, input, index);
            }
        }
        if scene.live.is_vendor()
            || uses_clock(&program)
            || used.iter().any(|address| address.is_clock_field())
        {
            clock(ui, scene);
        }
    });
    program.available(Kind::AQ).for_each(|output| analog_output(ui, scene, output));
    fault(ui, scene);
}

/// Only a simulated relay is made to fail. A device's error can be cleared.
fn fault(ui: &mut Ui, scene: &mut RelayScene) {
    let (present, is_simulated) =
        (scene.live.snapshot.as_ref().and_then(|snapshot| snapshot.fault), scene.live.mode == Mode::Simulate);
    if is_simulated || present.is_some() {
        let name = |fault: Option<Fault>| fault.map_or("None".to_owned(), |fault| fault.to_string());
        let effect = |fault: Option<Fault>| {
            fault
                .map_or("", |fault| if fault.stops() { "Stops the program" } else { "Only a warning" })
                .to_owned()
        };
        let can_happen = |fault: &Fault| {
            is_simulated && (*fault != Fault::Expansion || scene.project().program.settings.io_alarm)
        };
        let options = [None]
            .into_iter()
            .chain(Fault::ALL.into_iter().filter(can_happen).map(Some))
            .map(|fault| (fault, name(fault), effect(fault)));
        let chosen = row(ui, "Error", "A system error of the relay", |ui| {
            widgets::drop_down(ui, "System error", ui.available_width(), (present, &name(present)), options)
        });
        chosen.into_iter().for_each(|fault| scene.ask(Request::Send(Command::Fail(fault))));
    }
}

fn uses_clock(program: &Program) -> bool {
    let shows_clock = |screen| {
        ScreenLayout::of(program, screen).fields.iter().any(|placed| placed.field.source.address().is_none())
    };
    program.settings.daylight != Daylight::Off
        || program.screens().any(|(.., screen)| shows_clock(screen))
        || program.writes().any(|(_, address)| address.kind() == Kind::R)
}

/// The name if there is one, since the row has no room for both.
fn short_name(scene: &RelayScene, address: Address) -> String {
    Some(scene.project().symbols.name(address))
        .filter(|name| !name.is_empty())
        .map_or_else(|| address.to_string(), str::to_owned)
}

/// Returns a new value.
fn slider(
    ui: &mut Ui,
    name: &str,
    present: i32,
    range: RangeInclusive<i32>,
    scale: Scale,
    spare: f32,
) -> Option<i32> {
    let (mut slid, mut typed) = (present, present);
    ui.spacing_mut().item_spacing.x = 4.0;
    ui.spacing_mut().slider_width = (ui.available_width() - 82.0 - spare).max(40.0);
    let slider = Slider::new(&mut slid, range.clone())
        .show_value(false)
        .smart_aim(false)
        .clamping(egui::SliderClamping::Edits);
    ui.add(slider).accessible_name(format!("Slider for {name}")).on_hover_text(name);
    let number =
        DragValue::new(&mut typed).range(range).clamp_existing_to_range(false).update_while_editing(false);
    let number = number
        .custom_formatter(|raw, _| scale.format(raw as i32))
        .custom_parser(|text| scale.parse(text).map(f64::from));
    ui.add_sized([74.0, 22.0], number).accessible_name(name).on_hover_text("Click to type a value");
    [slid, typed].into_iter().find(|&value| value != present)
}

fn level(ui: &mut Ui, scene: &mut RelayScene, input: Address) {
    let Some((present, range)) = scene.live.number(input).zip(value_range(input.kind())) else { return };
    let (scale, label) = (scene.live.scale(scene.project(), input), scene.project().label(input));
    let range = if scale == Scale::MILLIAMPS { 0..=500 } else { range };
    let broken = Address::SENSOR_FAULTS
        .plus(input.number() - 1)
        .filter(|_| input.kind() == Kind::AT)
        .and_then(|fault| scene.live.bit(fault));
    row(ui, &short_name(scene, input), &label, |ui| {
        ui.horizontal(|ui| {
            let is_free = broken != Some(true) && !scene.live.is_vendor() && !scene.live.is_forced(input);
            let spare = broken.map_or(0.0, |_| 34.0);
            let changed = ui.add_enabled_ui(is_free, |ui| {
                slider(ui, &format!("Level of {label}"), present, range, scale, spare)
            });
            changed
                .inner
                .into_iter()
                .for_each(|level| scene.ask(Request::Send(Command::Write(input, Value::Number(level)))));
            if let Some(broken) = broken.filter(|_| !scene.live.is_vendor()) {
                let name = format!("{} the sensor of {input}", if broken { "Mend" } else { "Break" });
                let button =
                    egui::Button::new(crate::ui::widgets::theme::icon(Icon::Unplug)).selected(broken);
                if ui.add(button).accessible_name(&name).on_hover_text(&name).clicked() {
                    scene.ask(Request::Send(Command::BreakSensor(input, !broken)));
                }
            }
        });
    });
}

fn feed(ui: &mut Ui, scene: &mut RelayScene, input: Address, index: usize) {
    let Some(present) =
        scene.live.snapshot.as_ref().and_then(|snapshot| snapshot.feeds).map(|feeds| feeds[index])
    else {
        return;
    };
    let has_phases = scene.project().program.writes().any(|(_, address)| address == Address::COUNTING_DOWN);
    let range = if has_phases { -Command::FASTEST_FEED } else { 0 }..=Command::FASTEST_FEED;
    let name = format!("Pulses into {}", scene.project().label(input));
    let help = format!("{name}. For an A/B counter, a frequency below 0 turns the other way");
    let changed = row(ui, &short_name(scene, input), &help, |ui| {
        ui.horizontal(|ui| slider(ui, &name, present, range, Scale::new(0, "Hz"), 0.0)).inner
    });
    changed.into_iter().for_each(|hertz| scene.ask(Request::Send(Command::Feed(input, hertz))));
}

fn clock(ui: &mut Ui, scene: &mut RelayScene) {
    let Some(now) = scene.live.clock() else {
        if matches!(scene.live.device_info(), Some(DeviceInfo::Vendor(condition)) if condition.clock_is_unreadable)
        {
            widgets::message(
                ui,
                (Icon::TriangleAlert, ui.visuals().warn_fg_color),
                &widgets::sentence(&Error::UnreadableClock.to_string()),
            );
        }
        return;
    };
    let help = if scene.live.mode == Mode::Online {
        "Type a date and time, and press Enter to set the device's clock"
    } else {
        "Type a date and time, and press Enter"
    };
    let field = Field::new(Id::unique("clock"), "The relay's clock").help(help);
    let entered = row(ui, &format!("Clock, {}", now.strftime("%a")), help, |ui| {
        let typed = field.width(ui.available_width() - 46.0);
        let set = |ui: &mut Ui| {
            let typed = ui
                .vertical(|ui| {
                    typed.order(ui, &now.strftime("%Y-%m-%d %H:%M:%S").to_string(), parse_date_time)
                })
                .inner;
            let copies =
                widgets::icon_button(ui, Icon::Clock, "Set the clock to this computer's time").clicked();
            typed.or(copies.then(|| jiff::ZonedDateTime::now().datetime()))
        };
        ui.horizontal_top(set).inner
    });
    entered.into_iter().for_each(|time| scene.ask(Request::Send(Command::SetClock(time))));
}

fn analog_output(ui: &mut Ui, scene: &RelayScene, address: Address) {
    let text = scene.live.described(scene.project(), address);
    let is_current = scene.live.scale(scene.project(), address) == Scale::MILLIAMPS;
    let fraction = scene
        .live
        .number(address)
        .map_or(0.0, |level| level as f32 / output::limits(is_current.into()).0 as f32);
    row(ui, &short_name(scene, address), &scene.project().label(address), |ui| {
        ui.horizontal(|ui| {
            let bar = egui::ProgressBar::new(fraction)
                .desired_width((ui.available_width() - 82.0).max(40.0))
                .desired_height(8.0);
            ui.add(bar).accessible_name(format!("Output {address}: {text}"));
            widgets::fixed_width(ui, 74.0, |ui| ui.add(egui::Label::new(text).truncate()));
        });
    });
}
