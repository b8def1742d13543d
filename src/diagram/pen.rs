//! Draws what all ladders share: rails, wires, links, numbers and comments.

use std::ops::Range;

use super::{Anchor, Ink, Layout, Point, Shape};
use crate::grid::{Element, Grid, LinePower, Pos};

/// From a wire to the middle of the labels above and below it.
const LABEL_OFFSET: f32 = 21.0;

/// The contacts and coils of one kind of device. `None` is unknown.
pub trait Dialect {
    type Contact: Copy;
    type Coil: Copy;

    fn grid(&self) -> &Grid<Self::Contact, Self::Coil>;
    /// `None` while nothing runs.
    fn is_running(&self) -> Option<bool>;
    fn powers(&self, network: Range<usize>) -> Option<Vec<LinePower<Option<bool>>>>;
    fn contact(&self, pen: &mut Pen, pos: Pos, contact: Self::Contact, wires: [Ink; 2]);
    fn coil(&self, pen: &mut Pen, pos: Pos, coil: Self::Coil, before: Ink);
}

pub struct Pen<'a> {
    layout: &'a Layout,
    is_live: bool,
    pub shapes: Vec<Shape>,
}

/// Shapes for `lines` alone, so the cost does not grow with the program.
pub fn draw(dialect: &impl Dialect, layout: &Layout, lines: Range<usize>) -> Vec<Shape> {
    let mut pen = Pen { layout, is_live: dialect.is_running().is_some(), shapes: Vec::new() };
    let mut line = lines.start;
    while line < lines.end {
        let network = dialect.grid().network_at(line);
        let powers = dialect.powers(network.clone());
        // One line more, for its links up into view.
        for line in line..network.end.min(lines.end + 1) {
            pen.line(dialect, line, powers.as_ref().map(|powers| &powers[line - network.start]));
        }
        line = network.end;
    }
    let (top, bottom) = (layout.top(lines.start), layout.top(lines.end));
    for (column, power) in [(0, dialect.is_running()), (dialect.grid().columns() + 1, Some(false))] {
        pen.path([layout.left(column), top], [layout.left(column), bottom], pen.ink(power));
    }
    pen.shapes
}

impl Pen<'_> {
    pub fn ink(&self, power: Option<bool>) -> Ink {
        match power {
            _ if !self.is_live => Ink::Plain,
            Some(true) => Ink::Powered,
            Some(false) => Ink::Unpowered,
            None => Ink::Unknown,
        }
    }

    pub fn path(&mut self, from: Point, to: Point, ink: Ink) {
        self.shapes.push(Shape::Path { points: vec![from, to], ink });
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, text: String, max_width: f32, ink: Ink) {
        let size = if ink == Ink::Detail { 11.5 } else { 13.5 };
        if !text.is_empty() {
            self.shapes.push(Shape::Text { at, anchor, text, size, max_width, ink });
        }
    }

    fn line(&mut self, dialect: &impl Dialect, line: usize, power: Option<&LinePower<Option<bool>>>) {
        let (ladder, layout) = (dialect.grid(), self.layout);
        let (columns, y) = (ladder.columns(), layout.wire(line));
        let arriving = |column: usize| power.and_then(|power| power.arriving[column]);
        self.text(
            [Layout::GUTTER - 10.0, y],
            Anchor::Right,
            format!("{:03}", line + 1),
            Layout::GUTTER,
            Ink::Detail,
        );
        self.comment(ladder, line);
        for column in 0..columns {
            let pos = Pos::new(line, column);
            let (cell, left, right) = (ladder.cell(pos), layout.left(column), layout.left(column + 1));
            let wires = [arriving(column), power.and_then(|power| power.leaving[column])]
                .map(|power| self.ink(power));
            match cell.element {
                Element::Empty => {}
                Element::Wire => self.path([left, y], [right, y], wires[1]),
                Element::Contact(contact) => dialect.contact(self, pos, contact, wires),
            }
            if cell.link {
                let ink = self.ink(arriving(column + 1));
                let above = if line == 0 { layout.top(0) } else { layout.wire(line - 1) };
                self.path([right, above], [right, y], ink);
                for (end, y) in [(line.saturating_sub(1), above), (line, y)] {
                    let arms = [column, column + 1].map(|column| ladder.is_occupied(Pos::new(end, column)));
                    let links = [end, end + 1].map(|line| ladder.cell(Pos::new(line, column)).link);
                    if arms.into_iter().chain(links).filter(|&arm| arm).count() > 2 {
                        self.shapes.push(Shape::Dot { centre: [right, y], ink });
                    }
                }
            }
        }
        if let Some(coil) = ladder.coil(line) {
            dialect.coil(self, Pos::new(line, columns), coil, self.ink(arriving(columns)));
        }
    }

    /// Starts right of any link that passes it.
    fn comment<C: Copy, K: Copy>(&mut self, ladder: &Grid<C, K>, line: usize) {
        let layout = self.layout;
        let last_link = (0..ladder.columns()).rev().find(|&column| ladder.cell(Pos::new(line, column)).link);
        let left = layout.left(last_link.map_or(0, |column| column + 1)) + 10.0;
        let width = layout.left(ladder.columns() + 1) - left - 6.0;
        for (row, text) in ladder.comment(line).lines().enumerate() {
            let y = layout.top(line) + (row as f32 + 0.65) * Layout::COMMENT_LINE;
            self.text([left, y], Anchor::Left, text.to_owned(), width, Ink::Comment);
        }
    }

    pub fn centre(&self, pos: Pos) -> Point {
        [
            self.layout.left(pos.column).midpoint(self.layout.left(pos.column + 1)).floor(),
            self.layout.wire(pos.line),
        ]
    }

    /// Draws the wires up to a symbol that reaches `reach` either way, and returns its centre.
    pub fn leads(&mut self, pos: Pos, reach: f32, [before, after]: [Ink; 2]) -> Point {
        let [x, y] = self.centre(pos);
        self.path([self.layout.left(pos.column), y], [x - reach, y], before);
        self.path([x + reach, y], [self.layout.left(pos.column + 1), y], after);
        [x, y]
    }

    pub fn width(&self, pos: Pos) -> f32 {
        self.layout.left(pos.column + 1) - self.layout.left(pos.column) - 8.0
    }

    pub fn labels(&mut self, pos: Pos, above: String, below: String) {
        let ([x, y], width) = (self.centre(pos), self.width(pos));
        self.text([x, y - LABEL_OFFSET], Anchor::Centre, above, width, Ink::Name);
        self.text([x, y + LABEL_OFFSET], Anchor::Centre, below, width, Ink::Detail);
    }

    /// The name above, and the address with `detail` below.
    pub fn name(&mut self, pos: Pos, name: &str, address: impl ToString, detail: &str) {
        match name {
            "" => self.labels(pos, address.to_string(), detail.to_owned()),
            _ => self.labels(
                pos,
                name.to_owned(),
                format!("{}  {detail}", address.to_string()).trim_end().to_owned(),
            ),
        }
    }
}
