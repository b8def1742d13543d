//! The motor: its axis with the limit switches, its speed over time, and moving it by hand.

use egui::{
    Align2, Button, DragValue, Id, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2,
    vec2,
};
use lucide_icons::Icon;

use crate::channel::Channel;
use crate::online::stepper::ControllerCommand;
use crate::stepper::motor::Jog;
use crate::stepper::table::Drive;
use crate::stepper::{Address, Command, Kind, Probe, Program, Switch, special};
use crate::ui::live::Mode;
use crate::ui::panels::trace::{Chart, TimeSpan};
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{choice, fixed_width, note, section};

const PLOTTED_SECONDS: f64 = 10.0;

pub struct MotorTab {
    jog: Jog,
    /// All that the axis has shown. It only grows, so that it does not swim.
    span: [f64; 2],
    /// The limit switch that is being dragged, and how many microsteps so far.
    dragged: Option<(Address, f64)>,
}

impl Default for MotorTab {
    fn default() -> Self {
        Self {
            jog: Jog { distance: 200, speed: 1000, acceleration: 5000 },
            span: [-1000.0, 1000.0],
            dragged: None,
        }
    }
}

fn rewire(scene: &mut StepperScene, input: Address, switch: Option<Switch>) {
    scene.document.edit(|project| {
        _ = switch.map_or(project.program.switches.remove(&input), |switch| {
            project.program.switches.insert(input, switch)
        })
    });
}

impl MotorTab {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut StepperScene) {
        let program = scene.project().program.clone();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            section(ui, "Axis, in microsteps");
            self.axis(ui, scene, &program);
            if scene.live.mode == Mode::Online {
                note(ui, "This is the controller's own count, which homing resets, so no limit switch can be drawn on it.");
            }
            if let Some(trace) = scene.recording.trace {
                section(ui, "Speed, in microsteps a second");
                let end = scene.recording.now().as_secs_f64().max(PLOTTED_SECONDS);
                let chart = Chart {
                    project: scene.document.any_project(),
                    trace,
                    channels: &[Channel::Stepper(Probe::long(special::PRESENT_SPEED))],
                    lane: 86.0,
                    shown_at: scene.recording.now(),
                    cursors: &[],
                };
                chart.show(ui, "Speed plot", TimeSpan { end, span: PLOTTED_SECONDS });
                section(ui, "Jog");
                self.jog(ui, scene);
            }
            section(ui, "What the simulator has wired to the inputs");
            Kind::X
                .addresses()
                .take(special::INPUTS)
                .for_each(|input| _ = ui.horizontal(|ui| self.wiring(ui, scene, &program, input)));
        });
    }

    fn axis(&mut self, ui: &mut Ui, scene: &mut StepperScene, program: &Program) {
        let (colours, live) = (Colours::of(ui), scene.live);
        // A controller knows only its own count, which homing resets, so the simulator's switches say nothing there.
        let limits: Vec<_> = program
            .switches
            .iter()
            .filter_map(|(&input, &switch)| {
                if let Switch::Limit { from, to, normally_closed } = switch {
                    Some((input, from.min(to), from.max(to), normally_closed))
                } else {
                    None
                }
            })
            .filter(|_| live.mode != Mode::Online)
            .collect();
        let carriage = live
            .stepper
            .as_ref()
            .and_then(|snapshot| snapshot.axis)
            .or(live.operand(Probe::long(special::POSITION)).map(f64::from));
        let inner_ends = limits.iter().map(|&(_, from, to, _)| {
            f64::from(if from.unsigned_abs() < to.unsigned_abs() { from } else { to })
        });
        self.span = inner_ends.chain(carriage).fold(self.span, |[low, high], at| [low.min(at), high.max(at)]);
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 76.0), Sense::hover());
        response.widget_info(|| {
            WidgetInfo::labeled(
                Role::Canvas,
                true,
                format!("Axis{}", carriage.map(|at| format!(", carriage at {at:.0}")).unwrap_or_default()),
            )
        });
        let (scale, rail) =
            (f64::from(rect.width() - 140.0).max(50.0) / (self.span[1] - self.span[0]), rect.top() + 44.0);
        let x = |at: f64| {
            (rect.left() + 70.0 + ((at - self.span[0]) * scale) as f32).clamp(rect.left(), rect.right())
        };
        let (painter, text) = (ui.painter_at(rect), |painter: &egui::Painter, at, text: String, colour| {
            fitted_text(painter, (at, Align2::CENTER_CENTER), text, 12.0, 140.0, colour)
        });
        painter.rect(rect, 6, colours.canvas, Stroke::new(1.0, colours.border), StrokeKind::Inside);
        painter.hline(rect.x_range().shrink(6.0), rail, Stroke::new(2.0, colours.unpowered));
        let tick = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * 10_f64.powf((70.0 / scale).log10().floor()))
            .into_iter()
            .find(|tick| tick * scale >= 70.0)
            .unwrap_or(1.0);
        for at in ((self.span[0] / tick).ceil() as i64..=(self.span[1] / tick).floor() as i64)
            .map(|count| count as f64 * tick)
        {
            painter.vline(x(at), rail..=rail + 12.0, Stroke::new(1.0, colours.unpowered));
            text(&painter, pos2(x(at), rail + 21.0), format!("{at:.0}"), colours.weak);
        }
        for (input, from, to, normally_closed) in limits {
            let by = self.dragged.filter(|&(own, _)| own == input).map_or(0.0, |(_, by)| by);
            let zone = Rect::from_x_y_ranges(
                x(f64::from(from) + by)..=x(f64::from(to) + by),
                rail - 20.0..=rail - 9.0,
            )
            .expand2(vec2(2.0, 0.0));
            let is_operated =
                live.operand(Probe::bit(input)).is_some_and(|level| (level != 0) != normally_closed);
            painter.rect_filled(zone, 2, if is_operated { colours.power } else { colours.warning });
            text(
                &painter,
                pos2(
                    zone.center().x.clamp(rect.left() + 50.0, (rect.right() - 50.0).max(rect.left() + 50.0)),
                    rail - 31.0,
                ),
                program.symbols.label(Probe::bit(input)),
                colours.text,
            );
            let handle = ui.interact(zone.expand(6.0), Id::unique(("limit switch", input)), Sense::drag());
            handle.widget_info(|| WidgetInfo::labeled(Role::Slider, true, format!("Limit switch {input}")));
            if handle.dragged() {
                self.dragged = Some((input, by + f64::from(handle.drag_delta().x) / scale));
            } else if self.dragged.take_if(|(own, _)| *own == input).is_some() {
                rewire(
                    scene,
                    input,
                    Some(Switch::Limit {
                        from: from.saturating_add(by as i32),
                        to: to.saturating_add(by as i32),
                        normally_closed,
                    }),
                );
            }
            handle
                .on_hover_cursor(egui::CursorIcon::ResizeHorizontal)
                .on_hover_text(format!("From {from} to {to}. Drag to move it"));
        }
        carriage.into_iter().for_each(|at| {
            _ = painter.rect_filled(
                Rect::from_center_size(pos2(x(at), rail), vec2(14.0, 16.0)),
                3,
                if live.is_current() { colours.accent } else { colours.unpowered },
            )
        });
    }

    fn jog(&mut self, ui: &mut Ui, scene: &mut StepperScene) {
        let can_move =
            scene.live.can_write() && scene.live.stepper.as_ref().is_some_and(|snapshot| snapshot.running);
        ui.horizontal_wrapped(|ui| {
            scene.controls.add(ui, Action::Halt, crate::ui::chrome::halt_button(ui));
            let mut button = |ui: &mut Ui, button: Button, name: &str, help: &str, order| {
                let added = ui
                    .add_enabled(can_move, button)
                    .accessible_name(name)
                    .on_hover_text(help)
                    .on_disabled_hover_text("The switch must be at RUN, and a link armed");
                added.clicked().then(|| scene.ask(Request::Order(order)));
            };
            for (sign, icon, name) in
                [(-1, Icon::ChevronLeft, "Jog back"), (1, Icon::ChevronRight, "Jog forward")]
            {
                button(
                    ui,
                    Button::new((theme::icon(icon), name)),
                    name,
                    "Go that distance, and hold",
                    ControllerCommand::Jog(Jog { distance: sign * self.jog.distance, ..self.jog }),
                );
            }
            for (drive, name, help) in [
                (Drive::SlowStop, "Brake", "Slow down, and hold"),
                (Drive::SlowRelease, "Release", "Slow down, and let the shaft go"),
            ] {
                button(ui, Button::new(name), name, help, ControllerCommand::Command(Command::Motor(drive)));
            }
        });
        ui.horizontal_wrapped(|ui| {
            let Jog { distance, speed, acceleration } = &mut self.jog;
            for (title, number) in [
                ("Distance", DragValue::new(distance).range(1..=1_000_000)),
                ("Speed", DragValue::new(speed).range(8..=120_000)),
                ("Acceleration", DragValue::new(acceleration).range(1..=i16::MAX)),
            ] {
                ui.weak(title);
                ui.add(number).accessible_name(format!("{title} of a jog"));
            }
        });
        note(
            ui,
            "A jog overwrites the speed, the ramps, the target, the direction and the command (D357 to D382), which the program may rely on. After Brake or Release, the program may start the motor again.",
        );
    }

    fn wiring(&self, ui: &mut Ui, scene: &mut StepperScene, program: &Program, input: Address) {
        let present = program.switches.get(&input).copied();
        let limit = present.filter(|switch| *switch != Switch::Momentary).unwrap_or(Switch::Limit {
            from: self.span[1] as i32,
            to: (self.span[1] * 1.1) as i32,
            normally_closed: false,
        });
        fixed_width(ui, 130.0, |ui| {
            ui.add(egui::Label::new(program.symbols.label(Probe::bit(input))).truncate())
        });
        let kinds = [
            (None, "Switch", "Stays as it is put"),
            (Some(Switch::Momentary), "Button", "On while it is held"),
            (Some(limit), "Limit", "Operated by the axis"),
        ];
        let mut switch = choice(ui, present, &kinds).unwrap_or(present);
        if let Some(Switch::Limit { from, to, normally_closed }) = &mut switch {
            for (word, end) in [("from", from), ("to", to)] {
                ui.weak(word);
                let entered = Field::new(Id::unique((word, input)), &format!("Limit switch {input} {word}"))
                    .width(70.0)
                    .value(ui, &end.to_string(), |text| {
                        text.parse().map_err(|_| "write a whole number of microsteps".to_owned())
                    });
                *end = entered.unwrap_or(*end);
            }
            ui.checkbox(normally_closed, "Normally closed");
        }
        if switch != present {
            rewire(scene, input, switch);
        }
    }
}
