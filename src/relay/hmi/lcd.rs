//! What the display shows at one moment.

use std::collections::BTreeMap;

use super::Glyph;
use super::glyph::SECOND_HALF;

pub const COLUMNS: usize = 16;
pub const ROWS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub column: usize,
    /// The arrows change what it is on, and do not move it away.
    pub is_editing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lcd {
    pub cells: [[char; COLUMNS]; ROWS],
    /// For each row, the cells that are light on dark, the first one lowest.
    pub inverted: [u16; ROWS],
    pub cursor: Option<Cursor>,
    pub is_lit: bool,
}

impl Default for Lcd {
    fn default() -> Self {
        Self { cells: [[' '; COLUMNS]; ROWS], inverted: [0; ROWS], cursor: None, is_lit: true }
    }
}

impl Lcd {
    /// In dots.
    pub const SIZE: [usize; 2] = [8 * COLUMNS, 16 * ROWS];

    pub fn of_lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut lcd = Self::default();
        (0..ROWS).zip(lines).for_each(|(row, text)| lcd.write(row, 0, text.as_ref()));
        lcd
    }

    /// What passes the right edge is lost.
    pub fn write(&mut self, row: usize, column: usize, text: &str) {
        self.cells[row].iter_mut().skip(column).zip(text.chars()).for_each(|(cell, letter)| *cell = letter);
    }

    pub fn text(&self, row: usize) -> String {
        self.cells[row].iter().filter(|&&letter| letter != SECOND_HALF).collect()
    }

    /// Each row of dots, the leftmost highest.
    pub fn dots(&self, characters: &BTreeMap<char, Glyph>) -> [u128; Self::SIZE[1]] {
        let mut dots = [0; _];
        for (row, band) in dots.chunks_mut(16).enumerate() {
            for (column, &letter) in self.cells[row].iter().enumerate() {
                let glyph = characters.get(&letter).copied().unwrap_or_else(|| Glyph::built_in(letter));
                let cursor = self.cursor.filter(|cursor| (cursor.row, cursor.column) == (row, column));
                let is_inverted =
                    self.inverted[row] >> column & 1 != 0 || cursor.is_some_and(|cursor| !cursor.is_editing);
                for (y, (line, bits)) in band.iter_mut().zip(glyph.0).enumerate() {
                    let dark = if is_inverted || (cursor.is_some() && y >= 14) { 0xFF00 } else { 0 };
                    *line ^= u128::from(bits ^ dark) << 112 >> (8 * column);
                }
            }
        }
        dots
    }
}
