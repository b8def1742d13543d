//! Changes to single cells and to whole lines.

use std::ops::Range;
use std::sync::Arc;

use super::{Cell, Element, Grid, Line, Pos};

impl<C: Copy, K: Copy> Grid<C, K> {
    /// A contact put on a line that already has its coil is wired up to it.
    pub fn set_element(&mut self, pos: Pos, element: Element<C>) {
        if pos.column >= self.columns {
            return;
        }
        let is_new_contact = matches!(element, Element::Contact(_)) && !self.is_occupied(pos);
        self.line_mut(pos.line).cells[pos.column].element = element;
        if is_new_contact && self.coil(pos.line).is_some() && self.last_feed(pos.line) == Some(pos.column) {
            self.wire_to_coil(pos.line);
        }
        self.trim();
    }

    /// A new coil wires itself to the last contact or link of its line. On an empty line it stays
    /// unwired, because a wire from the rail would switch it on for good.
    pub fn set_coil(&mut self, line: usize, coil: K) {
        if self.line_mut(line).coil.replace(coil).is_none() {
            self.wire_to_coil(line);
        }
    }

    /// The first line has nothing above it to link to.
    pub fn toggle_link(&mut self, pos: Pos) {
        if pos.column < self.columns && (pos.line > 0 || self.cell(pos).link) {
            self.line_mut(pos.line).cells[pos.column].link ^= true;
            self.trim();
        }
    }

    pub fn set_comment(&mut self, line: usize, comment: String) {
        self.line_mut(line).comment = comment;
        self.trim();
    }

    /// Opens a blank line at `at`. Links that crossed there are lengthened, so the logic is unchanged.
    pub fn insert_line(&mut self, at: usize) {
        let Some(below) = self.line(at) else { return };
        let cells =
            below.cells.iter().map(|cell| Cell { element: Element::Empty, link: cell.link }).collect();
        self.lines.insert(at, Arc::new(Line { cells, coil: None, comment: String::new() }));
    }

    /// A link stays only where it ran through all the deleted lines, so strangers are never joined.
    pub fn delete_lines(&mut self, lines: Range<usize>) {
        let lines = lines.start.min(self.len())..lines.end.min(self.len());
        for column in 0..self.columns {
            let linked = |line| self.cell(Pos::new(line, column)).link;
            if linked(lines.end) && !lines.clone().all(linked) {
                self.line_mut(lines.end).cells[column].link = false;
            }
        }
        self.lines.drain(lines.clone());
        self.drop_stray_links(lines.start..lines.start, 0..self.columns);
    }

    /// Moves the networks that `lines` touch past the network above or below, and returns how far.
    /// Moving whole networks keeps every connection.
    pub fn move_networks(&mut self, lines: Range<usize>, up: bool) -> isize {
        let moved = self.network_at(lines.start).start..self.network_at(lines.end.saturating_sub(1)).end;
        if moved.start >= self.len() || (up && moved.start == 0) {
            return 0;
        }
        let passed = self.network_at(if up { moved.start - 1 } else { moved.end });
        self.grow_to(moved.end.max(passed.end));
        let top = moved.start.min(passed.start);
        // Only a file can hold a link on the first line; moved down, it would join two networks.
        if top == 0 && self.lines[0].joins_line_above() {
            self.line_mut(0).cells.iter_mut().for_each(|cell| cell.link = false);
        }
        let distance = if up {
            self.lines[top..moved.end].rotate_left(passed.len());
            -passed.len().cast_signed()
        } else {
            self.lines[top..passed.end].rotate_right(passed.len());
            passed.len().cast_signed()
        };
        self.trim();
        distance
    }

    /// The same circuit with another number of cells a line, or the first lines of the networks
    /// that cannot be drawn that narrow.
    pub fn with_columns(&self, columns: usize) -> Result<Self, Vec<usize>> {
        let mut lines = Vec::with_capacity(self.len());
        let mut too_wide = Vec::new();
        for network in self.networks() {
            let mut part: Vec<_> = self.lines[network.clone()].iter().map(|line| Line::clone(line)).collect();
            if (columns..self.columns).all(|_| remove_spare_column(&mut part)) {
                lines.extend(part.into_iter().map(|line| widened(line, columns)));
            } else {
                too_wide.push(network.start);
            }
        }
        if too_wide.is_empty() { Ok(Self::from_lines(columns, lines)) } else { Err(too_wide) }
    }

    /// Removes links next to the given cells that no longer lead anywhere.
    pub(super) fn drop_stray_links(&mut self, lines: Range<usize>, columns: Range<usize>) {
        let near =
            |line| (columns.start.saturating_sub(1)..columns.end).map(move |column| Pos::new(line, column));
        let mut suspects: Vec<Pos> = (lines.start.saturating_sub(1)..=lines.end).flat_map(near).collect();
        while let Some(pos) = suspects.pop() {
            if self.is_stray_link(pos) {
                self.line_mut(pos.line).cells[pos.column].link = false;
                suspects.extend(
                    [pos.line.saturating_sub(1), pos.line + 1].map(|line| Pos::new(line, pos.column)),
                );
            }
        }
        self.trim();
    }

    /// The last column whose right edge could carry power along `line`.
    fn last_feed(&self, line: usize) -> Option<usize> {
        (0..self.columns).rev().find(|&column| {
            !self.cell(Pos::new(line, column)).is_blank() || self.cell(Pos::new(line + 1, column)).link
        })
    }

    fn wire_to_coil(&mut self, line: usize) {
        if let Some(last) = self.last_feed(line) {
            self.line_mut(line).cells[last + 1..].iter_mut().for_each(|cell| cell.element = Element::Wire);
        }
    }
}

fn widened<C: Copy, K>(mut line: Line<C, K>, columns: usize) -> Line<C, K> {
    let element = if line.coil.is_some() { Element::Wire } else { Element::Empty };
    line.cells.resize(columns, Cell { element, link: false });
    line
}

/// Takes out the last column that only lengthens wires. Returns whether there was one.
fn remove_spare_column<C: Copy, K>(network: &mut [Line<C, K>]) -> bool {
    let columns = network.first().map_or(0, |line| line.cells.len());
    let is_spare = |column: usize| {
        let only_lengthens = |line: &Line<C, K>| {
            let leads_on =
                line.cells.get(column + 1).map_or(line.coil.is_some(), |next| !next.element.is_empty());
            match line.cells[column].element {
                Element::Wire => true,
                Element::Empty => !leads_on,
                Element::Contact(_) => false,
            }
        };
        network.iter().all(|line| !line.cells[column].link && only_lengthens(line))
    };
    // With no link at its left, a column of wires can also go by handing its links to that edge.
    let can_hand_over = |column: usize| {
        column > 0
            && network.iter().all(|line| {
                let (before, cell) = (line.cells[column - 1], line.cells[column]);
                !before.link
                    && match cell.element {
                        Element::Wire => true,
                        Element::Empty => before.element.is_empty(),
                        Element::Contact(_) => false,
                    }
            })
    };
    let Some(column) = (0..columns).rev().find(|&column| is_spare(column) || can_hand_over(column)) else {
        return false;
    };
    for line in network {
        if line.cells.remove(column).link {
            line.cells[column - 1].link = true;
        }
    }
    true
}
