//! Paints the lines of a list that are in view.

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{Align2, FontId, Galley, Pos2, Rect, Sense, TextFormat, Ui, pos2, vec2};

use super::text;
use crate::diagram::StepperLive;
use crate::grid::Pos;
use crate::stepper::Symbols;
use crate::stepper::list::{self, Role};
use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::Colours;

/// Letters of a line that are shown.
const LONGEST: usize = 400;

/// A list, and where it lies on the screen.
pub struct Rows<'a> {
    pub lines: &'a [Arc<str>],
    pub symbols: &'a Symbols,
    pub rect: Rect,
    pub size: f32,
    /// The width of the column of live values.
    pub values: f32,
}

impl<'a> Rows<'a> {
    /// Takes its room in a scroll area.
    pub fn allocate(
        ui: &mut Ui,
        lines: &'a [Arc<str>],
        symbols: &'a Symbols,
        zoom: f32,
        view: Rect,
        is_live: bool,
    ) -> (Self, egui::Response) {
        let mut rows =
            Self { lines, symbols, rect: Rect::ZERO, size: (27.0 * zoom).round() / 2.0, values: 0.0 };
        rows.values = if is_live { (view.width() * 0.3).min(16.0 * rows.size) } else { 0.0 };
        let longest = rows
            .between(view)
            .map(|line| text::line(lines, line).chars().count().min(LONGEST))
            .max()
            .unwrap_or(0);
        let size = vec2(
            rows.left() + (longest + 8) as f32 * rows.size * 0.61,
            (lines.len() + 2) as f32 * rows.height(),
        );
        // Not focusable: the list has the keys whenever nothing else has.
        let (rect, response) = ui.allocate_exact_size(size.max(view.size()), Sense::CLICK | Sense::DRAG);
        (Self { rect, ..rows }, response)
    }

    pub fn height(&self) -> f32 {
        (self.size * 1.5).round()
    }

    /// Room for a mark, the line's number and its lamp.
    pub fn gutter(&self) -> f32 {
        self.size * (3.0 + 0.62 * self.lines.len().max(100).ilog10() as f32 + 0.62)
    }

    fn left(&self) -> f32 {
        self.gutter() + self.values
    }

    /// `view` is measured from the top of the list.
    pub fn between(&self, view: Rect) -> Range<usize> {
        let count = self.lines.len().max(1);
        ((view.top() / self.height()) as usize).min(count)
            ..((view.bottom() / self.height()) as usize + 1).min(count)
    }

    pub fn row(&self, line: usize) -> Rect {
        Rect::from_min_size(
            self.rect.min + vec2(0.0, line as f32 * self.height()),
            vec2(self.rect.width(), self.height()),
        )
    }

    fn galley(&self, ui: &Ui, line: usize) -> Arc<Galley> {
        let (colours, text, mut job) =
            (Colours::of(ui), text::split(self.lines, Pos::new(line, LONGEST)).0, LayoutJob::default());
        let mut add = |piece: &str, color| {
            job.append(
                piece,
                0.0,
                TextFormat { font_id: FontId::monospace(self.size), color, ..Default::default() },
            )
        };
        let mut done = 0;
        for (role, span) in list::words(text) {
            let word = &text[span.clone()];
            let colour = match role {
                Role::Step => colours.unpowered,
                Role::Comment => colours.weak,
                Role::Mnemonic
                    if list::op_named(word).is_some() || word.parse::<crate::stepper::Operand>().is_ok() =>
                {
                    colours.accent
                }
                Role::Operand if word.bytes().all(|digit| digit.is_ascii_digit()) => colours.value,
                Role::Operand => list::operand(word, self.symbols).map_or(colours.error, |operand| {
                    if operand.kind.is_constant() { colours.value } else { colours.text }
                }),
                Role::Mnemonic => colours.error,
            };
            add(&text[done..span.start], colours.text);
            add(word, colour);
            done = span.end;
        }
        add(&text[done..], colours.text);
        ui.painter().layout_job(job)
    }

    pub fn x_of(&self, ui: &Ui, pos: Pos) -> f32 {
        self.rect.left()
            + self.left()
            + self.galley(ui, pos.line).pos_from_cursor(CCursor::new(pos.column)).left()
    }

    pub fn pos_at(&self, ui: &Ui, at: Pos2) -> Pos {
        let line = (((at.y - self.rect.top()) / self.height()).max(0.0) as usize)
            .min(self.lines.len().saturating_sub(1));
        Pos::new(
            line,
            self.galley(ui, line)
                .cursor_from_pos(vec2(at.x - self.rect.left() - self.left(), 1.0))
                .index
                .into(),
        )
    }

    /// `step` is the one that the line holds, if it holds one.
    pub fn paint(&self, ui: &Ui, line: usize, live: Option<(StepperLive, usize)>, is_stale: bool) {
        let (colours, painter, row, galley) =
            (Colours::of(ui), ui.painter(), self.row(line), self.galley(ui, line));
        let (gutter, y) = (row.left() + self.gutter(), row.center().y);
        painter.text(
            pos2(gutter - 1.5 * self.size, y),
            Align2::RIGHT_CENTER,
            line + 1,
            FontId::monospace(self.size - 2.0),
            colours.unpowered,
        );
        painter.galley(pos2(row.left() + self.left(), y - galley.size().y / 2.0), galley, colours.text);
        let Some(((live, step), instruction)) =
            live.zip(list::parse(text::line(self.lines, line), self.symbols).ok().flatten())
        else {
            return;
        };
        let (lamp, lit) =
            (pos2(gutter - 0.8 * self.size, y), if is_stale { colours.unpowered } else { colours.power });
        match live.snapshot.powers.get(step).copied().flatten() {
            Some(true) => _ = painter.circle_filled(lamp, 0.33 * self.size, lit),
            Some(false) => _ = painter.circle_stroke(lamp, 0.28 * self.size, (1.0, colours.unpowered)),
            None => {}
        }
        let values = instruction.probes().map(|probe| live.text(probe)).collect::<Vec<_>>().join("  ");
        let ink = if is_stale || values.starts_with('?') || values == "off" {
            colours.unpowered
        } else if values == "on" {
            lit
        } else {
            colours.value
        };
        fitted_text(
            painter,
            (pos2(gutter + self.values - self.size, y), Align2::RIGHT_CENTER),
            values,
            self.size - 1.0,
            self.values - self.size,
            ink,
        );
    }
}
