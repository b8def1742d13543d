//! The toolbar, which shows the tools of the present mode.

use std::time::Duration;

use egui::{Align, Button, Layout, Panel, RichText, Stroke, Ui};
use lucide_icons::Icon;

use crate::sim::Stimulus;
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::workspace::kinds::profile;

const SCAN_MILLIS: [u64; 11] = [1, 2, 3, 5, 8, 10, 15, 20, 30, 50, 100];
const SPEEDS: [f64; 9] = [0.1, 0.5, 1.0, 2.0, 10.0, 60.0, 600.0, 3600.0, f64::INFINITY];
/// In a narrower window, tools lose their words.
const WIDTH_FOR_WORDS: f32 = 1060.0;
const WIDTH_FOR_FILE_TOOLS: f32 = 740.0;

pub fn toolbar(ui: &mut Ui, scene: &mut Scene) {
    let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 5));
    Panel::top("toolbar").frame(frame).show(ui, |ui| {
        let worded =
            ui.available_width() > WIDTH_FOR_WORDS + if scene.live.stepper.is_some() { 340.0 } else { 0.0 };
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().interact_size.y = 26.0;
        ui.horizontal_wrapped(|ui| {
            let mut tools = |ui: &mut Ui, actions: &[Action], worded| {
                actions.iter().for_each(|&action| scene.controls.tool(ui, action, worded));
                ui.separator();
            };
            let is_wide = ui.available_width() > WIDTH_FOR_FILE_TOOLS;
            if is_wide {
                tools(ui, &[Action::New, Action::Open, Action::Save], false);
            }
            if is_wide || scene.live.mode == Mode::Edit {
                tools(ui, &[Action::Undo, Action::Redo], false);
            }
            stations(ui, scene);
            modes(ui, scene);
            ui.separator();
            match scene.live.mode {
                Mode::Edit => editing(ui, scene, worded),
                Mode::Simulate => simulating(ui, scene, worded),
                Mode::Online => online(ui, scene, worded),
            }
            if scene.controls.action_states.of(Action::Halt).obstacle.is_none() {
                ui.separator();
                scene.controls.add(ui, Action::Halt, halt_button(ui));
            }
            if ui.available_size_before_wrap().x > 150.0 {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let project = scene.project();
                    let summary = project.model_summary();
                    let button = ui.add(Button::new(project.model_name()).frame_when_inactive(false));
                    if button.on_hover_text(format!("{summary}\nClick to change the model.")).clicked() {
                        scene.ask(Request::Do(Action::ShowSettings));
                    }
                });
            }
        });
    });
}

fn filled(ui: &Ui, icon: Icon, label: &str, fill: egui::Color32) -> Button<'static> {
    let ink = Colours::of(ui).on_strong;
    Button::new((theme::icon(icon).color(ink), RichText::new(label).color(ink)))
        .fill(fill)
        .stroke(Stroke::NONE)
}

pub fn halt_button(ui: &Ui) -> Button<'static> {
    filled(ui, Icon::OctagonX, Action::Halt.label(), Colours::of(ui).error)
}

fn stations(ui: &mut Ui, scene: &mut Scene) {
    let whole = scene.document.whole();
    let options: Vec<_> = whole
        .stations()
        .enumerate()
        .map(|(index, station)| (index, station.station_name().to_owned(), String::new()))
        .collect();
    if options.len() > 1 {
        let chosen = widgets::drop_down(
            ui,
            "Station on the screen",
            110.0,
            (scene.document.station(), scene.project().station_name()),
            options,
        );
        chosen.into_iter().for_each(|station| scene.ask(Request::ShowStation(station)));
        ui.separator();
    }
}

fn modes(ui: &mut Ui, scene: &mut Scene) {
    for (mode, action, icon) in [
        (Mode::Edit, Action::Edit, Icon::Pencil),
        (Mode::Simulate, Action::Simulate, Icon::FlaskConical),
        (Mode::Online, Action::Online, Icon::Radio),
    ] {
        if mode == scene.live.mode {
            scene.controls.add(ui, action, filled(ui, icon, action.label(), Colours::of(ui).mode(mode)));
        } else {
            scene.controls.button(ui, action);
        }
    }
}

fn editing(ui: &mut Ui, scene: &mut Scene, worded: bool) {
    if scene.document.is_fbd() {
        [Action::Arrange, Action::ZoomFit]
            .into_iter()
            .for_each(|action| scene.controls.tool(ui, action, false));
        ui.separator();
    }
    scene.controls.tool(ui, Action::RunTests, worded);
    ui.separator();
    if scene.live.link.is_some() {
        arm(ui, scene);
    }
    [Action::Download, Action::Upload].into_iter().for_each(|action| scene.controls.tool(ui, action, worded));
}

fn simulating(ui: &mut Ui, scene: &mut Scene, worded: bool) {
    [Action::Run, Action::Stop, Action::PowerCycle]
        .into_iter()
        .for_each(|action| scene.controls.tool(ui, action, worded));
    ui.separator();
    [Action::Pause, Action::Scan].into_iter().for_each(|action| scene.controls.tool(ui, action, worded));
    let own = profile(scene.project().kind()).simulate_tool;
    [own, Action::ShowTrace, Action::RecordTest]
        .into_iter()
        .for_each(|action| scene.controls.tool(ui, action, false));
    let present = scene.live.simulator.as_ref().map_or(1.0, |simulator| simulator.speed);
    let text = |speed: f64| if speed.is_finite() { format!("{speed} ×") } else { "Flat out".to_owned() };
    let options = SPEEDS.map(|speed| (speed, text(speed), String::new()));
    if let Some(speed) =
        widgets::drop_down(ui, "Speed of virtual time", 84.0, (present, &text(present)), options)
    {
        scene.ask(Request::Steer(Box::new(move |simulator| simulator.speed = speed)));
    }
    scan_time(ui, scene);
    if scene.controls.action_states.of(Action::ArmField).on {
        scene.controls.add(
            ui,
            Action::ArmField,
            filled(ui, Icon::LockOpen, "Field I/O armed", Colours::of(ui).error),
        );
    } else if scene.controls.action_states.of(Action::ArmField).obstacle.is_none() {
        scene.controls.tool(ui, Action::ArmField, false);
    }
}

fn scan_time(ui: &mut Ui, scene: &mut Scene) {
    let Some(present) = scene.live.simulator.as_ref().map(|simulator| simulator.period) else { return };
    let text = |period: Duration| format!("{} ms scan", period.as_secs_f64() * 1000.0);
    let options = SCAN_MILLIS.map(Duration::from_millis).map(|period| (period, text(period), String::new()));
    if let Some(period) = widgets::drop_down(ui, "Time of one scan", 96.0, (present, &text(present)), options)
    {
        scene.ask(Request::Steer(Box::new(move |simulator| {
            _ = simulator.stimulate(Stimulus::Period(period))
        })));
    }
}

fn online(ui: &mut Ui, scene: &mut Scene, worded: bool) {
    arm(ui, scene);
    let own: &[_] =
        if scene.live.stepper.is_some() { &[Action::Debug, Action::Pause, Action::Step] } else { &[] };
    let mode: &[_] = if scene.live.stepper.is_none() || scene.live.is_local_device {
        &[Action::Run, Action::Stop]
    } else {
        &[]
    };
    for group in [mode, own, &[Action::Download, Action::Upload], &[Action::Disconnect]]
        .into_iter()
        .filter(|group| !group.is_empty())
    {
        ui.separator();
        group.iter().for_each(|&action| scene.controls.tool(ui, action, worded));
    }
}

fn arm(ui: &mut Ui, scene: &mut Scene) {
    let button = if scene.controls.action_states.of(Action::Arm).on {
        filled(ui, Icon::LockOpen, "Armed", Colours::of(ui).error)
    } else {
        Button::new((theme::icon(Icon::Lock), "Arm"))
    };
    scene.controls.add(ui, Action::Arm, button.min_size(egui::vec2(80.0, 0.0)));
}
