//! Ladder geometry: cells, links, networks and edits, for any contact type `C` and coil type `K`.

mod circuit;
mod draft;
mod edit;
mod flow;
pub mod maybe;
mod piece;
mod rungs;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

pub use circuit::{Flaw, RAIL};
pub use draft::Draft;
pub use flow::{Flow, LinePower};
pub use piece::{Area, Piece};
pub use rungs::Rungs;

/// A place in the grid, counted from 0. The column after the last cell holds the coil.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pos {
    pub line: usize,
    pub column: usize,
}

impl Pos {
    pub const fn new(line: usize, column: usize) -> Self {
        Self { line, column }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element<C> {
    Empty,
    Wire,
    Contact(C),
}

impl<C> Element<C> {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<C> {
    pub element: Element<C>,
    /// Joins this cell's right edge to the same edge on the line above.
    pub link: bool,
}

impl<C> Cell<C> {
    pub const EMPTY: Self = Self { element: Element::Empty, link: false };

    pub fn is_blank(&self) -> bool {
        self.element.is_empty() && !self.link
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line<C, K> {
    pub cells: Vec<Cell<C>>,
    pub coil: Option<K>,
    /// Shown above the line. May hold line breaks.
    pub comment: String,
}

impl<C: Copy, K> Line<C, K> {
    pub fn blank(columns: usize) -> Self {
        Self { cells: vec![Cell::EMPTY; columns], coil: None, comment: String::new() }
    }

    pub fn has_logic(&self) -> bool {
        self.coil.is_some() || !self.cells.iter().all(Cell::is_blank)
    }

    pub fn is_blank(&self) -> bool {
        !self.has_logic() && self.comment.is_empty()
    }

    fn joins_line_above(&self) -> bool {
        self.cells.iter().any(|cell| cell.link)
    }
}

/// The lines of a ladder.
///
/// Every line has `columns` cells and the last line is never blank, so equal drawings compare equal.
/// Places below the last line read as empty. Clones share their lines, which keeps undo cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<C, K> {
    columns: usize,
    lines: Vec<Arc<Line<C, K>>>,
}

impl<C: Copy, K: Copy> Grid<C, K> {
    pub fn new(columns: usize) -> Self {
        Self { columns, lines: Vec::new() }
    }

    /// Short lines are padded. The caller has refused lines with too many cells.
    pub fn from_lines(columns: usize, lines: impl IntoIterator<Item = Line<C, K>>) -> Self {
        let pad = |mut line: Line<C, K>| {
            line.cells.resize(columns, Cell::EMPTY);
            Arc::new(line)
        };
        let mut grid = Self { columns, lines: lines.into_iter().map(pad).collect() };
        grid.trim();
        grid
    }

    /// Cells on a line, which is also the column of the coil.
    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line<C, K>> {
        self.lines.iter().map(Arc::as_ref)
    }

    pub fn line(&self, line: usize) -> Option<&Line<C, K>> {
        self.lines.get(line).map(Arc::as_ref)
    }

    pub fn cell(&self, pos: Pos) -> Cell<C> {
        self.line(pos.line).and_then(|line| line.cells.get(pos.column)).copied().unwrap_or(Cell::EMPTY)
    }

    pub fn coil(&self, line: usize) -> Option<K> {
        self.line(line)?.coil
    }

    pub fn comment(&self, line: usize) -> &str {
        self.line(line).map_or("", |line| &line.comment)
    }

    /// Whether a wire, contact or coil is at `pos`.
    pub fn is_occupied(&self, pos: Pos) -> bool {
        if pos.column == self.columns {
            self.coil(pos.line).is_some()
        } else {
            !self.cell(pos).element.is_empty()
        }
    }

    /// Every contact, in reading order.
    pub fn contacts(&self) -> impl Iterator<Item = (Pos, C)> {
        self.lines().enumerate().flat_map(|(line, content)| {
            content.cells.iter().enumerate().filter_map(move |(column, cell)| match cell.element {
                Element::Contact(contact) => Some((Pos::new(line, column), contact)),
                _ => None,
            })
        })
    }

    /// Every coil, top to bottom.
    pub fn coils(&self) -> impl Iterator<Item = (Pos, K)> {
        self.lines()
            .enumerate()
            .filter_map(|(line, content)| Some((Pos::new(line, self.columns), content.coil?)))
    }

    /// The run of linked lines that `line` belongs to.
    pub fn network_at(&self, line: usize) -> Range<usize> {
        let joined = |line: usize| self.line(line).is_some_and(Line::joins_line_above);
        let start = (1..=line).rev().find(|&line| !joined(line)).unwrap_or(0);
        let end = (line + 1..self.len()).find(|&line| !joined(line)).unwrap_or(self.len().max(line + 1));
        start..end
    }

    pub fn networks(&self) -> impl Iterator<Item = Range<usize>> {
        let from = |line: usize| (line < self.len()).then(|| self.network_at(line));
        std::iter::successors(from(0), move |network| from(network.end))
    }

    fn line_mut(&mut self, line: usize) -> &mut Line<C, K> {
        self.grow_to(line + 1);
        Arc::make_mut(&mut self.lines[line])
    }

    fn grow_to(&mut self, len: usize) {
        if self.lines.len() < len {
            self.lines.resize(len, Arc::new(Line::blank(self.columns)));
        }
    }

    fn trim(&mut self) {
        while self.lines.last().is_some_and(|line| line.is_blank()) {
            self.lines.pop();
        }
    }
}
