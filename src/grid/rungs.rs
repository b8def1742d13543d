//! A grid, whatever its contacts and coils are. This is all that laying it out and wiring it takes.

use std::ops::Range;

use super::{Area, Element, Grid, Pos};

/// Where a method has the name of one of [`Grid`], it is that method.
pub trait Rungs {
    fn columns(&self) -> usize;
    fn len(&self) -> usize;
    fn comment(&self, line: usize) -> &str;
    fn is_occupied(&self, pos: Pos) -> bool;
    /// Whether a contact or a coil is there.
    fn has_symbol(&self, pos: Pos) -> bool;
    fn has_link(&self, pos: Pos) -> bool;
    fn all_networks(&self) -> Vec<Range<usize>>;
    fn spans_whole_lines(&self, area: &Area) -> bool;

    fn set_wire(&mut self, pos: Pos);
    fn toggle_link(&mut self, pos: Pos);
    fn set_comment(&mut self, line: usize, comment: String);
    fn clear(&mut self, area: &Area);
    fn insert_line(&mut self, at: usize);
    fn delete_lines(&mut self, lines: Range<usize>);
    fn move_networks(&mut self, lines: Range<usize>, up: bool) -> isize;
    fn move_area(&mut self, area: &Area, to: Pos) -> Option<Area>;
    /// Two cells, or two coils.
    fn swap(&mut self, a: Pos, b: Pos);
}

impl<C: Copy, K: Copy> Rungs for Grid<C, K> {
    fn columns(&self) -> usize {
        self.columns()
    }

    fn len(&self) -> usize {
        self.len()
    }

    fn comment(&self, line: usize) -> &str {
        self.comment(line)
    }

    fn is_occupied(&self, pos: Pos) -> bool {
        self.is_occupied(pos)
    }

    fn has_symbol(&self, pos: Pos) -> bool {
        self.is_occupied(pos) && !matches!(self.cell(pos).element, Element::Wire)
    }

    fn has_link(&self, pos: Pos) -> bool {
        self.cell(pos).link
    }

    fn all_networks(&self) -> Vec<Range<usize>> {
        self.networks().collect()
    }

    fn spans_whole_lines(&self, area: &Area) -> bool {
        self.spans_whole_lines(area)
    }

    fn set_wire(&mut self, pos: Pos) {
        self.set_element(pos, Element::Wire);
    }

    fn toggle_link(&mut self, pos: Pos) {
        self.toggle_link(pos);
    }

    fn set_comment(&mut self, line: usize, comment: String) {
        self.set_comment(line, comment);
    }

    fn clear(&mut self, area: &Area) {
        self.clear(area);
    }

    fn insert_line(&mut self, at: usize) {
        self.insert_line(at);
    }

    fn delete_lines(&mut self, lines: Range<usize>) {
        self.delete_lines(lines);
    }

    fn move_networks(&mut self, lines: Range<usize>, up: bool) -> isize {
        self.move_networks(lines, up)
    }

    fn move_area(&mut self, area: &Area, to: Pos) -> Option<Area> {
        self.move_area(area, to)
    }

    fn swap(&mut self, a: Pos, b: Pos) {
        let before = self.clone();
        for (to, from) in [(a, b), (b, a)] {
            match before.coil(from.line).filter(|_| from.column == before.columns) {
                Some(coil) => self.set_coil(to.line, coil),
                None => self.set_element(to, before.cell(from).element),
            }
        }
    }
}
