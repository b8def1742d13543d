//! The timing sketch of a mode.

use egui::{Align2, Sense, Stroke, Ui, pos2, vec2};

use crate::relay::blocks::Sketch;
use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::Colours;

const TRACE: f32 = 20.0;
const LABELS: f32 = 62.0;

pub fn sketch(ui: &mut Ui, sketch: Sketch) {
    if sketch.is_empty() {
        return;
    }
    let (rect, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), TRACE * sketch.len() as f32 + 8.0), Sense::hover());
    let (colours, painter) = (Colours::of(ui), ui.painter());
    painter.rect_filled(rect, 4, colours.canvas);
    for (row, (name, levels)) in sketch.iter().enumerate() {
        let middle = (rect.top() + 4.0 + TRACE * (row as f32 + 0.5)).round();
        fitted_text(
            painter,
            (pos2(rect.left() + 6.0, middle), Align2::LEFT_CENTER),
            (*name).to_owned(),
            11.5,
            LABELS - 8.0,
            colours.weak,
        );
        let x = |step: usize| {
            (rect.left() + LABELS + (rect.width() - LABELS - 8.0) * step as f32 / levels.len() as f32).round()
        };
        let mut points: Vec<_> = levels
            .chars()
            .enumerate()
            .flat_map(|(step, level)| {
                [step, step + 1].map(|edge| pos2(x(edge), middle + 6.0 - 12.0 * height(level)))
            })
            .collect();
        points.dedup();
        // The last trace is the block's answer.
        let colour = if row + 1 == sketch.len() { colours.accent } else { colours.weak };
        painter.line(points, Stroke::new(1.5, colour));
    }
}

fn height(level: char) -> f32 {
    if level == '#' { 1.0 } else { level.to_digit(10).unwrap_or(0) as f32 / 9.0 }
}
