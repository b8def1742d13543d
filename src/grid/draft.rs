//! Lines that a program draws cell by cell. They come into being as they are touched.

use std::ops::Range;

use super::{Element, Grid, Line};

pub struct Draft<C, K> {
    columns: usize,
    lines: Vec<Line<C, K>>,
}

impl<C: Copy, K: Copy> Draft<C, K> {
    pub fn new(columns: usize) -> Self {
        Self { columns, lines: Vec::new() }
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The first that has not been touched.
    pub fn next_line(&self) -> usize {
        self.lines.len()
    }

    pub fn line(&mut self, line: usize) -> &mut Line<C, K> {
        self.lines.resize(self.lines.len().max(line + 1), Line::blank(self.columns));
        &mut self.lines[line]
    }

    pub fn wire(&mut self, line: usize, columns: Range<usize>) {
        self.line(line).cells[columns].iter_mut().for_each(|cell| cell.element = Element::Wire);
    }

    /// Joins `line` to `top` at the left edge of `column`. The rail joins everything already.
    pub fn link(&mut self, top: usize, line: usize, column: usize) {
        (top + 1..=line)
            .filter(|_| column > 0)
            .for_each(|line| self.line(line).cells[column - 1].link = true);
    }

    pub fn finish(self) -> Grid<C, K> {
        Grid::from_lines(self.columns, self.lines)
    }
}
