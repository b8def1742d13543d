//! The trace: a timing diagram with cursors and a trigger. In the simulator its cursor is the present, and dragging it rewinds.

mod chart;

use std::time::Duration;

use egui::{Id, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::channel::Channel;
use crate::trace::{Trace, Trigger, format_moment};
use crate::ui::scene::export::Export;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::icon_button;
use crate::ui::widgets::theme::Colours;
use chart::duration;

pub use chart::{Chart, TimeSpan};

const LANE: f32 = 20.0;
const SPANS: std::ops::RangeInclusive<f64> = 0.1..=400.0 * 86_400.0;

pub struct TracePanel {
    span: f64,
    /// `None` follows the present.
    end: Option<f64>,
    /// On a device, where nothing can be rewound.
    cursor: Option<Duration>,
    second_cursor: Option<Duration>,
    trigger: Option<Armed>,
}

struct Armed {
    text: String,
    trigger: Trigger,
    /// How far the trace has been searched.
    searched: Duration,
    found: Option<Duration>,
}

impl Default for TracePanel {
    fn default() -> Self {
        Self { span: 20.0, end: None, cursor: None, second_cursor: None, trigger: None }
    }
}

impl TracePanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some(trace) = scene.recording.trace else {
            return drop(
                ui.weak("Simulate or go online to record the terminals and the watch list over time."),
            );
        };
        let channels = Channel::shown(scene.project(), trace.channels());
        channels.iter().for_each(|&channel| _ = scene.live.channel(channel));
        self.attend_trigger(trace);
        // They are of an earlier run.
        [&mut self.cursor, &mut self.second_cursor]
            .into_iter()
            .for_each(|cursor| _ = cursor.take_if(|time| *time > trace.end));
        let now = if scene.recording.timeline.is_some() {
            scene.recording.now()
        } else {
            self.cursor.unwrap_or(trace.end)
        };
        let colours = Colours::of(ui);
        ui.horizontal_wrapped(|ui| {
            self.bar(ui, scene, trace, &channels, now);
            if let Some(warning) = trace.warning() {
                ui.colored_label(
                    colours.warning,
                    format!("Nothing is kept before {}", format_moment(trace.start)),
                )
                .on_hover_text(crate::ui::widgets::sentence(&warning));
            }
        });
        let marks = [
            (self.second_cursor, colours.online),
            (self.trigger.as_ref().and_then(|armed| armed.found), colours.forced),
        ];
        let cursors: Vec<_> = [(now, colours.accent)]
            .into_iter()
            .chain(marks.into_iter().filter_map(|(time, colour)| Some((time?, colour))))
            .collect();
        let window = self.window(trace);
        let chart = Chart {
            project: scene.project(),
            trace,
            channels: &channels,
            lane: LANE,
            shown_at: now,
            cursors: &cursors,
        };
        let area = ScrollArea::vertical().id_salt("trace").min_scrolled_height(0.0).auto_shrink(false);
        let (response, Some(pointed)) = area.show(ui, |ui| chart.show(ui, "Timing diagram", window)).inner
        else {
            return;
        };
        let (zoom, slide, is_second) = ui.input(|input| {
            (
                f64::from(input.zoom_delta()),
                f64::from(input.smooth_scroll_delta.x),
                input.modifiers.shift || input.pointer.secondary_down(),
            )
        });
        if response.hovered() && (zoom != 1.0 || slide != 0.0) {
            self.span = (self.span / zoom).clamp(*SPANS.start(), *SPANS.end());
            self.end = Some(
                pointed + (window.end - pointed) * self.span / window.span
                    - slide * self.span / f64::from(response.rect.width()),
            );
        }
        let time = duration(pointed).clamp(trace.start, trace.end.max(trace.start));
        let is_pressed = response.clicked() || response.is_pointer_button_down_on();
        if response.secondary_clicked() || (is_second && is_pressed) {
            self.second_cursor = Some(time);
        } else if is_pressed {
            (self.cursor, self.end) = (Some(time), Some(window.end));
            scene.ask(Request::Rewind(time));
        }
    }

    fn window(&self, trace: &Trace) -> TimeSpan {
        TimeSpan {
            end: self
                .end
                .unwrap_or(f64::MAX)
                .min(trace.end.as_secs_f64() + self.span / 20.0)
                .max(trace.start.as_secs_f64() + self.span),
            span: self.span,
        }
    }

    /// Shows all up to the present again.
    pub fn follow(&mut self) {
        (self.end, self.cursor) = (None, None);
    }

    fn attend_trigger(&mut self, trace: &Trace) {
        let Some(armed) =
            self.trigger.as_mut().filter(|armed| armed.found.is_none_or(|found| found > trace.end))
        else {
            return;
        };
        armed.found = armed.trigger.first_rise(trace, std::mem::replace(&mut armed.searched, trace.end));
        self.end = armed.found.map(|found| found.as_secs_f64() + self.span * 0.75).or(self.end);
    }

    fn bar(&mut self, ui: &mut Ui, scene: &mut Scene, trace: &Trace, channels: &[Channel], now: Duration) {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (icon, name, factor) in
            [(Icon::ZoomIn, "Show less time (Ctrl+wheel)", 0.5), (Icon::ZoomOut, "Show more time", 2.0)]
        {
            if icon_button(ui, icon, name).clicked() {
                self.end = self.end.map(|end| now.as_secs_f64() + (end - now.as_secs_f64()) * factor);
                self.span = (self.span * factor).clamp(*SPANS.start(), *SPANS.end());
            }
        }
        if icon_button(ui, Icon::ChevronsRight, "Go to the end of the trace").clicked() {
            self.follow();
            scene
                .recording
                .timeline
                .filter(|timeline| timeline.is_rewound())
                .into_iter()
                .for_each(|_| scene.ask(Request::Rewind(trace.end)));
        }
        let field = |name, hint, help| Field::new(Id::unique(name), name).hint(hint).help(help).width(104.0);
        let project = scene.project().clone();
        if let Some(channel) = field(
            "Add to the trace",
            "Add a signal",
            "An address or a name. It joins the watch list",
        )
        .value(ui, "", |text| Channel::parse(text, &project, false))
        {
            scene.document.edit(|project| channel.watch(project));
        }
        let present = self.trigger.as_ref().map_or("", |armed| &armed.text);
        let parse = |text: &str| {
            (!text.is_empty())
                .then(|| {
                    Trigger::new(text, &project, trace).map(|trigger| Armed {
                        text: text.to_owned(),
                        trigger,
                        searched: trace.end,
                        found: None,
                    })
                })
                .transpose()
        };
        if let Some(armed) =
            field("Trigger", "Trigger on", "Holds the picture where this comes true, such as Q01 & !I02")
                .value(ui, present, parse)
        {
            (self.trigger, self.end) = (armed, None);
        }
        if let Some(simulator) = &scene.live.simulator {
            let parse = |text: &str| {
                (!text.is_empty())
                    .then(|| Trigger::check(text, &project))
                    .transpose()
                    .map(|_| text.to_owned())
            };
            if let Some(text) = field(
                "Pause when",
                "Pause when",
                "Pauses as this comes true, such as T01 > 25",
            )
            .value(ui, simulator.condition.as_ref().map_or("", |(text, _)| text), parse)
            {
                scene.ask(Request::Steer(Box::new(move |simulator| _ = simulator.pause_when(&text))));
            }
        }
        for (label, is_vcd, help) in [
            ("CSV", false, "Save the trace for a spreadsheet"),
            ("VCD", true, "Save the trace for a waveform viewer"),
        ] {
            if ui
                .button(label)
                .accessible_name(format!("Save the trace as {label}"))
                .on_hover_text(help)
                .clicked()
            {
                scene.ask(Request::Write(Export::Trace {
                    trace: Box::new(trace.clone()),
                    channels: channels.to_vec(),
                    is_vcd,
                }));
            }
        }
        ui.add_space(6.0);
        let second = self.second_cursor.map_or("Right-click for a second cursor".to_owned(), |second| {
            format!("{} apart", format_moment(second.abs_diff(now)))
        });
        let triggered = self.trigger.as_ref().map(|armed| {
            armed.found.map_or(". Waiting for the trigger".to_owned(), |found| {
                format!(". Triggered at {}", format_moment(found))
            })
        });
        let text = format!("At {}. {second}{}", format_moment(now), triggered.unwrap_or_default());
        ui.add(egui::Label::new(egui::RichText::new(text).small().weak()).truncate());
    }
}
