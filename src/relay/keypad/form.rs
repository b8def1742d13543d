//! Lines of the display with values in them.

use super::Entry;
use crate::relay::blocks::ParamSpec;
use crate::relay::hmi::{COLUMNS, Lcd, ROWS};
use crate::relay::{Address, Program};

/// What a value is of.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Relay(Address),
    Date,
    Time,
    /// Which block is shown.
    Block,
    Mode(Address),
    Param(Address, &'static ParamSpec),
    /// Of both dates of a time switch.
    Years(Address),
    MonthAndDay(Address, &'static ParamSpec),
    /// The function is given the number too, to tell settings of one sort apart. It refuses a value with `None`.
    Setting(usize, fn(&mut Program, usize, &Entry) -> Option<()>),
    Daylight,
    Password,
}

/// A value that can be changed.
#[derive(Clone, Debug)]
pub struct Slot {
    pub row: usize,
    pub column: usize,
    pub width: usize,
    pub target: Target,
    pub entry: Entry,
}

#[derive(Clone, Default)]
pub struct Form {
    /// None for a screen, whose rows are the display's.
    pub lines: Vec<String>,
    pub slots: Vec<Slot>,
}

impl Slot {
    pub fn draw(&self, lcd: &mut Lcd) {
        let present = lcd.cells[self.row % ROWS].iter().skip(self.column).take(self.width);
        // Where a value stands in a block's frame, the frame goes on after it.
        let rest: String = present
            .skip(self.entry.text.chars().count())
            .map(|&cell| if cell == '─' { cell } else { ' ' })
            .collect();
        lcd.write(self.row % ROWS, self.column, &format!("{}{rest}", self.entry.text));
    }
}

impl Form {
    pub fn of_lines(lines: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { lines: lines.into_iter().map(Into::into).collect(), slots: Vec::new() }
    }

    /// A label, and a value of `width` at the right edge.
    pub fn add(&mut self, label: &str, target: Target, entry: Entry, width: usize) {
        self.slots.push(Slot {
            row: self.lines.len(),
            column: COLUMNS.saturating_sub(width),
            width,
            target,
            entry,
        });
        self.lines.push(label.to_owned());
    }

    /// The display, with the page that has `row` on it.
    pub fn page(&self, row: usize) -> Lcd {
        let mut lcd = Lcd::of_lines(self.lines.iter().skip(row / ROWS * ROWS));
        self.slots.iter().filter(|slot| slot.row / ROWS == row / ROWS).for_each(|slot| slot.draw(&mut lcd));
        lcd
    }

    /// Each row and column where the cursor can be. A page with no value has one, so that it can be reached.
    pub fn stops(&self) -> Vec<(usize, usize)> {
        let digits = self
            .slots
            .iter()
            .flat_map(|slot| slot.entry.stops().into_iter().map(|at| (slot.row, slot.column + at)));
        let has_slots = |row: usize| self.slots.iter().any(|slot| slot.row / ROWS == row / ROWS);
        let plain = (0..self.lines.len()).step_by(ROWS).filter(|&row| !has_slots(row)).map(|row| (row, 0));
        let mut stops: Vec<_> = digits.chain(plain).collect();
        stops.sort_unstable();
        stops
    }

    pub fn slot_at(&self, (row, column): (usize, usize)) -> Option<&Slot> {
        self.slots
            .iter()
            .find(|slot| slot.row == row && (slot.column..slot.column + slot.width).contains(&column))
    }
}
