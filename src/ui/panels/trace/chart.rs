//! A timing diagram: one lane for each channel, with its name and value at the left.

use std::time::Duration;

use egui::{Align2, Color32, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};
use egui_plot::{Line, LineStyle, Plot, PlotBounds, Points, VLine};

use crate::channel::Channel;
use crate::project::Project;
use crate::trace::{Lane, Trace, format_time};
use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::Colours;

const AXIS: f32 = 20.0;
/// Readings further apart are not joined.
const LONGEST_GAP: f64 = 2.0;

/// The seconds in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeSpan {
    pub end: f64,
    pub span: f64,
}

impl TimeSpan {
    pub fn start(self) -> f64 {
        self.end - self.span
    }
}

pub fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}

pub struct Chart<'a> {
    pub project: &'a Project,
    pub trace: &'a Trace,
    pub channels: &'a [Channel],
    /// Its height.
    pub lane: f32,
    /// The moment whose values stand beside the names.
    pub shown_at: Duration,
    pub cursors: &'a [(Duration, Color32)],
}

/// A lane's values as runs of points, which break where nothing is known. `width` is in pixels.
pub fn runs(trace: &Trace, lane: &Lane, window: TimeSpan, width: f32) -> Vec<Vec<[f64; 2]>> {
    let (start, end) = (duration(window.start()).max(trace.start), duration(window.end).min(trace.end));
    let mut runs = vec![Vec::new()];
    let mut add = |time: f64, raw: Option<i32>, is_joined: bool| match (raw, runs.last_mut()) {
        (Some(raw), Some(run)) if is_joined => run.push([time, lane.channel.number(raw)]),
        _ => runs.push(raw.map(|raw| [time, lane.channel.number(raw)]).into_iter().collect()),
    };
    if start > end {
        return Vec::new();
    }
    let readings = trace.readings();
    let first = lane.count_until(start);
    let mut last = (start.as_secs_f64(), lane.value_at(start));
    add(last.0, last.1, true);
    for (time, raw) in lane.changes(first..lane.count_until(end)) {
        // On a device it changed at some time after the reading before, which makes a slope.
        let known_until = readings
            .partition_point(|&[read, _]| read < time)
            .checked_sub(1)
            .map_or(time, |before| readings[before][1])
            .as_secs_f64()
            .max(last.0);
        add(known_until, last.1, true);
        last = (time.as_secs_f64(), raw);
        add(last.0, raw, last.0 - known_until < LONGEST_GAP);
    }
    add(end.as_secs_f64(), last.1, true);
    let pixel = |point: &[f64; 2]| ((point[0] - window.start()) / window.span * f64::from(width)) as i64;
    let thinned = |run: Vec<[f64; 2]>| {
        let extremes = |points: &[[f64; 2]]| {
            let (low, high) = points
                .iter()
                .fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[1]), high.max(point[1])));
            if points.len() > 4 {
                vec![points[0], [points[0][0], low], [points[0][0], high], points[points.len() - 1]]
            } else {
                points.to_vec()
            }
        };
        run.chunk_by(|a, b| pixel(a) == pixel(b)).flat_map(extremes).collect()
    };
    runs.into_iter().filter(|run| !run.is_empty()).map(thinned).collect()
}

impl Chart<'_> {
    /// Returns its response, and the seconds under the pointer.
    pub fn show(&self, ui: &mut Ui, name: &str, window: TimeSpan) -> (Response, Option<f64>) {
        let (colours, count, names) =
            (Colours::of(ui), self.channels.len().max(1) as f64, (ui.available_width() * 0.3).min(220.0));
        let (height, width) = (self.lane * count as f32 + AXIS, ui.available_width() - names);
        let (mut lines, mut ranges) = (Vec::new(), Vec::new());
        for (row, &channel) in self.channels.iter().enumerate() {
            let runs = self
                .trace
                .lane(channel)
                .map(|lane| runs(self.trace, lane, window, width))
                .unwrap_or_default();
            let (low, high) = runs
                .iter()
                .flatten()
                .fold((0.0_f64, 1.0_f64), |(low, high), point| (low.min(point[1]), high.max(point[1])));
            let place = |[time, value]: [f64; 2]| {
                [time, count - row as f64 - 0.85 + 0.7 * (value - low) / (high - low)]
            };
            let colour = if channel.is_bit() { colours.power } else { colours.value };
            lines.extend(runs.into_iter().map(|run| {
                Line::new("", run.into_iter().map(place).collect::<Vec<_>>())
                    .color(colour)
                    .width(1.5)
                    // A band would smear each edge over the time before it.
                    .allow_band(false)
                    .allow_hover(false)
            }));
            ranges.push((low, high));
        }
        let read = self.trace.readings();
        let in_view = read.partition_point(|reading| reading[0] < duration(window.start()))
            ..read.partition_point(|reading| reading[0] <= duration(window.end));
        let ticks: Vec<_> = read
            .range(in_view.clone())
            .step_by(in_view.len() / 2000 + 1)
            .map(|reading| [reading[0].as_secs_f64(), 0.04])
            .collect();
        let plot = Plot::new(name)
            .width(width)
            .height(height)
            .min_size(vec2(10.0, 10.0))
            .sense(Sense::click_and_drag())
            .show_axes([true, false])
            .show_grid([true, false])
            .grid_color(colours.border);
        let plot = plot
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false)
            .allow_double_click_reset(false)
            .show_x(false)
            .show_y(false)
            .show_crosshair(false);
        let plot = plot.x_axis_formatter(|mark, _| match mark.value {
            ..0.0 => String::new(),
            ..600.0 => format!("{} s", (mark.value * 1000.0).round() / 1000.0),
            _ => format_time(duration(mark.value)),
        });
        let (left, cursors) = (ui.cursor().left(), self.cursors);
        let shown = ui.horizontal(|ui| {
            ui.add_space(names);
            plot.show(ui, move |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max([window.start(), 0.0], [window.end, count]));
                lines.into_iter().for_each(|line| plot.line(line));
                plot.points(Points::new("", ticks).radius(1.2).color(colours.weak).allow_hover(false));
                cursors.iter().enumerate().for_each(|(index, &(time, colour))| {
                    plot.vline(
                        VLine::new("", time.as_secs_f64()).color(colour).width(1.5).style(if index == 0 {
                            LineStyle::Solid
                        } else {
                            LineStyle::dashed_loose()
                        }),
                    )
                });
            })
        });
        let (transform, response) = (shown.inner.transform, shown.inner.response);
        for (row, (&channel, (low, high))) in self.channels.iter().zip(ranges).enumerate() {
            let (y, painter) = (transform.position_from_point_y(count - row as f64 - 0.5), ui.painter());
            let value = self
                .trace
                .lane(channel)
                .and_then(|lane| lane.value_at(self.shown_at))
                .map_or("?".to_owned(), |raw| channel.format(self.project, raw));
            fitted_text(
                painter,
                (pos2(left, y), Align2::LEFT_CENTER),
                channel.label(self.project),
                12.5,
                names - 66.0,
                colours.text,
            );
            fitted_text(
                painter,
                (pos2(left + names - 6.0, y), Align2::RIGHT_CENTER),
                value,
                12.5,
                58.0,
                colours.weak,
            );
            for (number, share) in
                [(high, 0.15), (low, 0.85)].into_iter().filter(|_| self.lane > 60.0 && high > 1.0)
            {
                fitted_text(
                    painter,
                    (
                        pos2(left + names - 6.0, transform.position_from_point_y(count - row as f64 - share)),
                        Align2::RIGHT_CENTER,
                    ),
                    number.to_string(),
                    11.0,
                    58.0,
                    colours.unpowered,
                );
            }
        }
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        let pointed = response
            .interact_pointer_pos()
            .or(response.hover_pos())
            .map(|at| transform.value_from_position(at).x);
        (response, pointed)
    }
}
