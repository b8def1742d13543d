//! Draws lines of a ladder.

use std::ops::Range;

use super::power::LivePower;
use super::symbols::{COIL_REACH, CONTACT_REACH, block_symbol, glow};
use super::{Anchor, Ink, Layout, Live, Point, Shape, caption, coil_symbol, contact_symbol};
use crate::grid::{Element, LinePower, Pos};
use crate::project::Project;
use crate::relay::{Address, Coil, Contact, edge_cells};

/// From a wire to the middle of the labels above and below it.
const LABEL_OFFSET: f32 = 21.0;
const WIDEST_BLOCK: f32 = 220.0;

pub struct LadderDrawing<'a> {
    project: &'a Project,
    layout: &'a Layout,
    live: Option<Live<'a>>,
    edges: Vec<Pos>,
    shapes: Vec<Shape>,
}

impl<'a> LadderDrawing<'a> {
    /// Shapes for `lines` alone, so the cost does not grow with the program.
    pub fn draw(
        project: &'a Project,
        layout: &'a Layout,
        lines: Range<usize>,
        live: Option<Live<'a>>,
    ) -> Vec<Shape> {
        let ladder = &project.program.ladder;
        let edges = if live.is_some_and(|live| live.same_program) { edge_cells(ladder) } else { Vec::new() };
        let mut drawing = Self { project, layout, live, edges, shapes: Vec::new() };
        let mut line = lines.start;
        while line < lines.end {
            let network = ladder.network_at(line);
            let known = drawing.power().filter(|_| live.is_some_and(|live| live.same_program));
            let powers = known.map(|mut power| ladder.sweep(network.clone(), &mut power));
            // One line more, for its links up into view.
            for line in line..network.end.min(lines.end + 1) {
                drawing.line(line, powers.as_ref().map(|powers| &powers[line - network.start]));
            }
            line = network.end;
        }
        let (top, bottom) = (layout.top(lines.start), layout.top(lines.end));
        let live_rail = drawing.ink(live.map(|live| live.snapshot.running));
        for (column, ink) in [(0, live_rail), (ladder.columns() + 1, drawing.ink(Some(false)))] {
            drawing.path([layout.left(column), top], [layout.left(column), bottom], ink);
        }
        drawing.shapes
    }

    fn power(&self) -> Option<LivePower<'_>> {
        self.live.map(|live| LivePower { live, edges: &self.edges })
    }

    fn ink(&self, power: Option<bool>) -> Ink {
        match (self.live, power) {
            (None, _) => Ink::Plain,
            (_, Some(true)) => Ink::Powered,
            (_, Some(false)) => Ink::Unpowered,
            (_, None) => Ink::Unknown,
        }
    }

    fn path(&mut self, from: Point, to: Point, ink: Ink) {
        self.shapes.push(Shape::Path { points: vec![from, to], ink });
    }

    fn text(&mut self, at: Point, anchor: Anchor, text: String, max_width: f32, ink: Ink) {
        let size = if ink == Ink::Detail { 11.5 } else { 13.5 };
        if !text.is_empty() {
            self.shapes.push(Shape::Text { at, anchor, text, size, max_width, ink });
        }
    }

    fn line(&mut self, line: usize, power: Option<&LinePower<Option<bool>>>) {
        let (ladder, layout) = (&self.project.program.ladder, self.layout);
        let (columns, y) = (ladder.columns(), layout.wire(line));
        let arriving = |column: usize| power.and_then(|power| power.arriving[column]);
        self.text(
            [Layout::GUTTER - 10.0, y],
            Anchor::Right,
            format!("{:03}", line + 1),
            Layout::GUTTER,
            Ink::Detail,
        );
        self.comment(line);
        for column in 0..columns {
            let pos = Pos::new(line, column);
            let (cell, left, right) = (ladder.cell(pos), layout.left(column), layout.left(column + 1));
            let (before, after) =
                (self.ink(arriving(column)), self.ink(power.and_then(|power| power.leaving[column])));
            match cell.element {
                Element::Empty => {}
                Element::Wire => self.path([left, y], [right, y], after),
                Element::Contact(contact) => self.contact(pos, contact, before, after),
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
            self.coil(Pos::new(line, columns), coil, self.ink(arriving(columns)));
        }
    }

    /// Starts right of any link that passes it.
    fn comment(&mut self, line: usize) {
        let (ladder, layout) = (&self.project.program.ladder, self.layout);
        let last_link = (0..ladder.columns()).rev().find(|&column| ladder.cell(Pos::new(line, column)).link);
        let left = layout.left(last_link.map_or(0, |column| column + 1)) + 10.0;
        let width = layout.left(ladder.columns() + 1) - left - 6.0;
        for (row, text) in ladder.comment(line).lines().enumerate() {
            let y = layout.top(line) + (row as f32 + 0.65) * Layout::COMMENT_LINE;
            self.text([left, y], Anchor::Left, text.to_owned(), width, Ink::Comment);
        }
    }

    /// Draws the wires up to a symbol that reaches `reach` either way, and returns its centre.
    fn leads(&mut self, pos: Pos, reach: f32, before: Ink, after: Ink) -> Point {
        let (left, right, y) =
            (self.layout.left(pos.column), self.layout.left(pos.column + 1), self.layout.wire(pos.line));
        let x = left.midpoint(right).floor();
        self.path([left, y], [x - reach, y], before);
        self.path([x + reach, y], [right, y], after);
        [x, y]
    }

    fn width(&self, pos: Pos) -> f32 {
        self.layout.left(pos.column + 1) - self.layout.left(pos.column) - 8.0
    }

    /// The name above, and the address with `detail` below.
    fn labels(&mut self, pos: Pos, [x, y]: Point, reach: f32, address: Address, detail: &str) {
        let (name, width) = (self.project.symbols.name(address), self.width(pos));
        let (above, below) = if name.is_empty() {
            (address.to_string(), detail.to_owned())
        } else {
            (name.to_owned(), format!("{address}  {detail}").trim_end().to_owned())
        };
        self.text([x, y - LABEL_OFFSET], Anchor::Centre, above, width, Ink::Name);
        self.text([x, y + LABEL_OFFSET], Anchor::Centre, below, width, Ink::Detail);
        if let Some(badge) = self.live.and_then(|live| live.badge(address)) {
            self.shapes.push(Shape::Badge { centre: [x + (reach + 13.0).min(width / 2.0 - 4.0), y], badge });
        }
    }

    fn contact(&mut self, pos: Pos, contact: Contact, before: Ink, after: Ink) {
        let centre = self.leads(pos, CONTACT_REACH, before, after);
        let ink = self.ink(self.power().and_then(|power| power.is_closed(pos, contact)));
        self.shapes.extend((ink == Ink::Powered).then(|| glow(centre, CONTACT_REACH)));
        self.shapes.extend(contact_symbol(centre, contact, ink));
        match contact.address() {
            Some(address) => self.labels(pos, centre, CONTACT_REACH, address, ""),
            None => {
                let at = [centre[0], centre[1] + LABEL_OFFSET];
                self.text(at, Anchor::Centre, contact.noun().to_owned(), self.width(pos), Ink::Detail);
            }
        }
    }

    /// The symbol shows the state of its address, which a force or a set may make differ from its wire.
    fn coil(&mut self, pos: Pos, coil: Coil, before: Ink) {
        let (program, address) = (&self.project.program, coil.address);
        let block = program.blocks.get(&address);
        let reach = block.map_or(COIL_REACH, |_| ((self.width(pos) - 16.0).min(WIDEST_BLOCK) / 2.0).floor());
        let centre = self.leads(pos, reach, before, self.ink(Some(false)));
        // A block with no contact has no state to show but whether it is enabled.
        let ink = if address.kind().has_contact() {
            self.ink(self.live.and_then(|live| live.bit(address)))
        } else {
            before
        };
        self.shapes.extend(
            (ink == Ink::Powered).then(|| glow(centre, if block.is_some() { reach } else { reach - 4.0 })),
        );
        match block {
            None => self.shapes.extend(coil_symbol(centre, coil.action, ink)),
            Some(block) => {
                let value = self.live.map(|live| live.number(address));
                self.shapes.extend(block_symbol(
                    centre,
                    reach,
                    caption::inside(program, address, block, value),
                    ink,
                    Ink::Name,
                ));
            }
        }
        self.labels(pos, centre, reach, address, &block.map(caption::below).unwrap_or_default());
    }
}
