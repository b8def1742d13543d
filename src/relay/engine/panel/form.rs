//! Lines with values in them, and the cursor that changes those: a digit at a time, and only on OK.

use super::store::Target;
use super::{Machine, stepped};
use crate::relay::blocks::WEEKDAYS;
use crate::relay::hmi::{COLUMNS, Cursor, Lcd, ROWS};
use crate::relay::{Key, Keystroke};

/// What the arrows turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wheel {
    /// Each digit, and a sign before them.
    Decimal,
    /// This many digits at the end.
    Hex(usize),
    Words(&'static [&'static str]),
    Weekdays,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// ASCII.
    pub text: String,
    pub wheel: Wheel,
}

impl Entry {
    pub fn new(text: impl Into<String>, wheel: Wheel) -> Self {
        Self { text: text.into(), wheel }
    }

    /// Where the cursor can be. A word is reached at its first letter.
    fn stops(&self) -> Vec<usize> {
        let (length, bytes) = (self.text.len(), self.text.as_bytes());
        match self.wheel {
            Wheel::Decimal => (0..length)
                .filter(|&at| bytes[at].is_ascii_digit() || (at == 0 && b" -".contains(&bytes[0])))
                .collect(),
            Wheel::Hex(digits) => (length.saturating_sub(digits)..length).collect(),
            Wheel::Words(_) => vec![0],
            Wheel::Weekdays => (0..length).step_by(3).collect(),
        }
    }

    fn turn(&mut self, at: usize, key: Key) {
        // Up counts up, which is the other way round a list.
        let key = if key == Key::Up { Key::Down } else { Key::Up };
        let next = |words: &[&'static str], word: &str| {
            words[stepped(words.iter().position(|other| *other == word).unwrap_or(0), words.len(), key)]
        };
        let (radix, Some(letter)) = (
            if self.wheel == Wheel::Decimal { 10 } else { 16 },
            self.text[at.min(self.text.len())..].chars().next(),
        ) else {
            return;
        };
        match (self.wheel, letter.to_digit(radix)) {
            (Wheel::Words(words), _) => self.text = next(words, &self.text).to_owned(),
            (Wheel::Weekdays, _) => {
                self.text.replace_range(at..at + 2, next(&WEEKDAYS, &self.text[at..at + 2]))
            }
            (_, Some(digit)) => self
                .text
                .replace_range(at..=at, &format!("{:X}", stepped(digit as usize, radix as usize, key))),
            (_, None) => self.text.replace_range(at..=at, if letter == '-' { " " } else { "-" }),
        }
    }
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

#[derive(Default)]
pub struct Form {
    /// None for a screen, whose rows are the display's.
    pub lines: Vec<String>,
    pub slots: Vec<Slot>,
}

impl Form {
    /// A label, and a value that ends before `unit` at the right edge.
    pub fn add(&mut self, label: &str, target: Target, entry: Entry, width: usize, unit: &str) {
        let column = COLUMNS.saturating_sub(width + unit.chars().count());
        self.slots.push(Slot { row: self.lines.len(), column, width, target, entry });
        self.lines.push(format!("{label:column$.room$}{:width$}{unit}", "", room = column.saturating_sub(1)));
    }

    /// Fills the display's page, so that what follows begins at its top.
    pub fn end_page(&mut self) {
        self.lines.resize(self.lines.len().next_multiple_of(ROWS), String::new());
    }

    /// Each row and column where the cursor can be. A line with no value has one, so that it can be reached.
    fn stops(&self) -> Vec<(usize, usize)> {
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

    fn slot_at(&self, (row, column): (usize, usize)) -> Option<&Slot> {
        self.slots
            .iter()
            .find(|slot| slot.row == row && (slot.column..slot.column + slot.width).contains(&column))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Editor {
    /// A row and a column.
    at: (usize, usize),
    /// The value under the cursor while it is changed.
    draft: Option<Slot>,
    /// How far a form that is wider than the display has been moved.
    scrolled: usize,
}

impl Editor {
    /// On the last digit of the first value.
    pub fn on(form: &Form) -> Self {
        let first = form.slots.first().filter(|slot| slot.row < ROWS);
        Self { at: first.map_or((0, 0), last_stop), ..Self::default() }
    }

    pub fn is_editing(&self) -> bool {
        self.draft.is_some()
    }

    /// The lines of the page that the cursor is on.
    pub fn window(&self, form: &Form) -> Lcd {
        let lines = form.lines.iter().skip(self.at.0 / ROWS * ROWS);
        Lcd::of_lines(lines.map(|line| line.chars().skip(self.scrolled).collect::<String>()))
    }

    /// Adds the values and the cursor.
    pub fn show(&self, form: &Form, mut lcd: Lcd) -> Lcd {
        for slot in form.slots.iter().chain(&self.draft).filter(|slot| slot.row / ROWS == self.at.0 / ROWS) {
            lcd.write(slot.row % ROWS, slot.column, &format!("{:1$}", slot.entry.text, slot.width));
        }
        let (row, column, is_editing) = (self.at.0 % ROWS, self.at.1, self.is_editing());
        Lcd { cursor: form.slot_at(self.at).map(|_| Cursor { row, column, is_editing }), ..lcd }
    }

    fn travel(&mut self, form: &Form, Keystroke { key, with_sel }: Keystroke) {
        let (stops, (row, column)) = (form.stops(), self.at);
        let (leap, widest) =
            (if with_sel { ROWS } else { 1 }, form.lines.iter().map(|line| line.chars().count()).max());
        let in_row = |wanted: Option<usize>| {
            stops.iter().filter(|stop| Some(stop.0) == wanted).min_by_key(|stop| stop.1.abs_diff(column))
        };
        let next = match key {
            Key::Left | Key::Right if form.slots.is_empty() => {
                return self.scrolled =
                    if key == Key::Right { widest.unwrap_or(0).saturating_sub(COLUMNS) } else { 0 };
            }
            Key::Left => stops.iter().rfind(|&&stop| stop < self.at),
            Key::Right => stops.iter().find(|&&stop| stop > self.at),
            Key::Up => in_row(stops.iter().map(|stop| stop.0).rfind(|&other| other + leap <= row)),
            _ => in_row(stops.iter().map(|stop| stop.0).find(|&other| other >= row + leap)),
        };
        self.at = next.copied().unwrap_or(self.at);
    }
}

fn last_stop(slot: &Slot) -> (usize, usize) {
    (slot.row, slot.column + slot.entry.stops().last().unwrap_or(&0))
}

impl Machine {
    /// Returns whether the form stays open.
    pub(super) fn edit(&mut self, editor: &mut Editor, form: &Form, stroke: Keystroke) -> bool {
        let Some(mut draft) = editor.draft.take() else {
            match stroke.key {
                Key::Esc => return false,
                Key::Sel => editor.draft = form.slot_at(editor.at).cloned().map(|slot| self.opened(slot)),
                Key::Ok | Key::Del => {}
                _ => editor.travel(form, stroke),
            }
            return true;
        };
        let (at, stops) = (editor.at.1 - draft.column, draft.entry.stops());
        match stroke.key {
            Key::Esc => return true,
            // A value that is refused stays open, to be put right.
            Key::Ok if self.store(draft.target, draft.entry.text.trim()) => return true,
            Key::Sel => {
                if let Some(entry) = self.next_preset_type(draft.target, &draft.entry) {
                    draft.entry = entry;
                    editor.at = last_stop(&draft);
                }
            }
            Key::Up | Key::Down if stops.contains(&at) => draft.entry.turn(at, stroke.key),
            Key::Left => {
                editor.at.1 = draft.column + stops.into_iter().rfind(|&stop| stop < at).unwrap_or(at)
            }
            Key::Right => {
                editor.at.1 = draft.column + stops.into_iter().find(|&stop| stop > at).unwrap_or(at)
            }
            _ => {}
        }
        editor.draft = Some(draft);
        true
    }
}
