//! Rectangles of cells: what is selected, copied, pasted and dragged.

use std::ops::Range;
use std::sync::Arc;

use super::{Element, Grid, Line, Pos};

/// A rectangle that holds at least one place. It may take in the coil column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    pub lines: Range<usize>,
    pub columns: Range<usize>,
}

impl Area {
    pub fn between(a: Pos, b: Pos) -> Self {
        Self {
            lines: a.line.min(b.line)..a.line.max(b.line) + 1,
            columns: a.column.min(b.column)..a.column.max(b.column) + 1,
        }
    }

    pub fn top_left(&self) -> Pos {
        Pos::new(self.lines.start, self.columns.start)
    }

    pub fn contains(&self, pos: Pos) -> bool {
        self.lines.contains(&pos.line) && self.columns.contains(&pos.column)
    }
}

/// Content lifted out of a grid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<C, K> {
    /// Whole lines. Pasting pushes other lines down.
    Lines(Vec<Line<C, K>>),
    /// Parts of lines. Pasting overwrites.
    Cells(Vec<Line<C, K>>),
}

impl<C, K> Piece<C, K> {
    pub fn lines(&self) -> &[Line<C, K>] {
        let (Self::Lines(lines) | Self::Cells(lines)) = self;
        lines
    }
}

impl<C: Copy, K: Copy> Grid<C, K> {
    pub fn spans_whole_lines(&self, area: &Area) -> bool {
        area.columns == (0..self.columns + 1)
    }

    /// Links that leave the top of the area stay behind.
    pub fn copy(&self, area: &Area) -> Piece<C, K> {
        let whole = self.spans_whole_lines(area);
        let part_of = |line: usize| {
            let columns = area.columns.start..area.columns.end.min(self.columns);
            let mut cells: Vec<_> = columns.map(|column| self.cell(Pos::new(line, column))).collect();
            if line == area.lines.start {
                cells.iter_mut().for_each(|cell| cell.link = false);
            }
            Line {
                cells,
                coil: self.coil(line).filter(|_| area.columns.contains(&self.columns)),
                comment: if whole { self.comment(line).to_owned() } else { String::new() },
            }
        };
        let lines = area.lines.clone().map(part_of).collect();
        if whole { Piece::Lines(lines) } else { Piece::Cells(lines) }
    }

    /// Empties the area, and takes away the links that then lead nowhere.
    pub fn clear(&mut self, area: &Area) {
        self.erase(area);
        self.drop_stray_links(area.lines.clone(), area.columns.clone());
    }

    /// Returns the area that the piece now fills, or `None`, with nothing changed, if it is too wide.
    pub fn paste(&mut self, at: Pos, piece: &Piece<C, K>) -> Option<Area> {
        let width = piece.lines().iter().map(|line| line.cells.len()).max()?;
        let area = match piece {
            Piece::Lines(lines) => self.insert_lines(at.line, lines, width.max(self.columns_of(lines)))?,
            Piece::Cells(lines) => self.overwrite(at, lines, width)?,
        };
        self.trim();
        Some(area)
    }

    /// Moves the content of `area` so that its top left lands on `to`. Coils stay in their column.
    pub fn move_area(&mut self, area: &Area, to: Pos) -> Option<Area> {
        let lines = self.copy(area).lines().to_vec();
        let width = lines.first()?.cells.len();
        if area.columns.contains(&self.columns) && to.column != area.columns.start {
            return None;
        }
        let mut moved = self.clone();
        moved.erase(area);
        let landed = moved.overwrite(to, &lines, width)?;
        for (offset, line) in lines.iter().enumerate().filter(|(_, line)| !line.comment.is_empty()) {
            if moved.comment(to.line + offset).is_empty() {
                moved.line_mut(area.lines.start + offset).comment.clear();
                moved.line_mut(to.line + offset).comment.clone_from(&line.comment);
            }
        }
        moved.drop_stray_links(area.lines.clone(), area.columns.clone());
        *self = moved;
        Some(Area { lines: landed.lines, columns: to.column..to.column + area.columns.len() })
    }

    /// Lines with a coil spell out every cell; lines without one may stop short.
    fn columns_of(&self, lines: &[Line<C, K>]) -> usize {
        lines.iter().find(|line| line.coil.is_some()).map_or(self.columns, |line| line.cells.len())
    }

    fn erase(&mut self, area: &Area) {
        for line in area.lines.start..area.lines.end.min(self.len()) {
            let content = self.line_mut(line);
            for column in area.columns.clone() {
                match content.cells.get_mut(column) {
                    Some(cell) => {
                        cell.element = Element::Empty;
                        cell.link &= line == area.lines.start;
                    }
                    None => content.coil = None,
                }
            }
        }
    }

    /// New lines go above the network at `line`, never into the middle of it.
    fn insert_lines(&mut self, line: usize, lines: &[Line<C, K>], width: usize) -> Option<Area> {
        let fitted = Self::from_lines(width, lines.iter().cloned()).with_columns(self.columns).ok()?;
        let at = self.network_at(line).start;
        self.grow_to(at);
        let blank = Arc::new(Line::blank(self.columns));
        let padded = fitted.lines.into_iter().chain(std::iter::repeat(blank)).take(lines.len());
        self.lines.splice(at..at, padded);
        Some(Area { lines: at..at + lines.len(), columns: 0..self.columns + 1 })
    }

    fn overwrite(&mut self, at: Pos, lines: &[Line<C, K>], width: usize) -> Option<Area> {
        let has_coil = lines.iter().any(|line| line.coil.is_some());
        let first = if has_coil { self.columns.checked_sub(width)? } else { at.column };
        if first + width > self.columns {
            return None;
        }
        for (offset, line) in lines.iter().enumerate() {
            let target = self.line_mut(at.line + offset);
            for (cell, pasted) in target.cells[first..].iter_mut().zip(&line.cells) {
                cell.element = pasted.element;
                cell.link |= pasted.link;
            }
            target.coil = line.coil.or(target.coil);
        }
        let end = (first + width + usize::from(has_coil)).max(first + 1);
        Some(Area { lines: at.line..at.line + lines.len(), columns: first..end })
    }
}
