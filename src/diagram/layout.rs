//! Where the lines and columns of a ladder are.

use std::ops::Range;

use super::Point;
use crate::grid::Pos;
use crate::project::Project;

pub struct Layout {
    columns: usize,
    cell_width: f32,
    coil_widths: f32,
    /// The top of each line's comment, and the bottom of the last line.
    tops: Vec<f32>,
}

impl Layout {
    pub const ROW: f32 = 66.0;
    pub const COMMENT_LINE: f32 = 18.0;
    /// Room for the line numbers.
    pub const GUTTER: f32 = 46.0;
    const MARGIN: f32 = 14.0;

    /// The narrowest cell, and how many cells wide the coil's column is, for a block's parameters or a whole instruction.
    fn proportions(project: &Project) -> (f32, f32) {
        match project {
            Project::Relay(_) => (78.0, 1.5),
            Project::Stepper(_) => (92.0, 2.4),
        }
    }

    /// Fills `width` where that is wide enough. `rows` may go past the end of the program.
    pub fn new(project: &Project, rows: usize, width: f32) -> Self {
        let (ladder, (narrowest, coil_widths)) = (project.rungs(), Self::proportions(project));
        let columns = ladder.columns();
        let cell_width = (width - Self::GUTTER - Self::MARGIN) / (columns as f32 + coil_widths);
        let height = |line| Self::ROW + Self::COMMENT_LINE * ladder.comment(line).lines().count() as f32;
        let bottoms = (0..rows).scan(Self::MARGIN / 2.0, |top, line| {
            *top += height(line);
            Some(*top)
        });
        let tops = [Self::MARGIN / 2.0].into_iter().chain(bottoms).collect();
        Self { columns, cell_width: cell_width.max(narrowest).floor(), coil_widths, tops }
    }

    /// The least width that a ladder takes.
    pub fn narrowest(project: &Project) -> f32 {
        let (narrowest, coil_widths) = Self::proportions(project);
        Self::GUTTER + narrowest * (project.rungs().columns() as f32 + coil_widths) + Self::MARGIN
    }

    pub fn rows(&self) -> usize {
        self.tops.len() - 1
    }

    pub fn size(&self) -> Point {
        [self.left(self.columns + 1) + Self::MARGIN, self.top(self.rows()) + Self::MARGIN]
    }

    /// The left edge of a column. One past the coil's column is the right rail.
    pub fn left(&self, column: usize) -> f32 {
        let widths =
            if column > self.columns { self.columns as f32 + self.coil_widths } else { column as f32 };
        Self::GUTTER + (widths * self.cell_width).floor()
    }

    /// The top of a line, above its comment.
    pub fn top(&self, line: usize) -> f32 {
        self.tops[line.min(self.rows())] + Self::ROW * line.saturating_sub(self.rows()) as f32
    }

    /// The height at which the wire of a line runs.
    pub fn wire(&self, line: usize) -> f32 {
        self.top(line + 1) - Self::ROW / 2.0
    }

    pub fn cell(&self, pos: Pos) -> [Point; 2] {
        let bottom = self.top(pos.line + 1);
        [[self.left(pos.column), bottom - Self::ROW], [self.left(pos.column + 1), bottom]]
    }

    pub fn lines_between(&self, top: f32, bottom: f32) -> Range<usize> {
        self.line_at(top)..(self.line_at(bottom) + 1).min(self.rows())
    }

    /// The nearest place.
    pub fn pos_at(&self, [x, y]: Point) -> Pos {
        Pos::new(
            self.line_at(y),
            (((x - Self::GUTTER) / self.cell_width).max(0.0) as usize).min(self.columns),
        )
    }

    /// The cell whose link runs, or would run, within `reach` of a point.
    pub fn link_at(&self, [x, y]: Point, reach: f32) -> Option<Pos> {
        let link = self.nearest_link([x, y]);
        let between_wires = y > self.wire(link.line - 1) + reach && y < self.wire(link.line) - reach;
        (between_wires && (self.left(link.column + 1) - x).abs() <= reach).then_some(link)
    }

    /// The cell whose link runs, or would run, nearest to a point.
    pub fn nearest_link(&self, [x, y]: Point) -> Pos {
        let line = self.line_at(y) + usize::from(y > self.wire(self.line_at(y)));
        let edge = ((x - Self::GUTTER) / self.cell_width).round() as usize;
        Pos::new(line.min(self.rows() - 1).max(1), edge.clamp(1, self.columns) - 1)
    }

    fn line_at(&self, y: f32) -> usize {
        self.tops.partition_point(|&top| top <= y).saturating_sub(1).min(self.rows().saturating_sub(1))
    }
}
