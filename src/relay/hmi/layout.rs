//! A screen laid out on the display's cells, which is how it is shown, checked and designed.

use super::{Blank, COLUMNS, Field, Item, Lcd, ROWS, SECOND_HALF, Screen, Values, items};
use crate::relay::Program;

/// A field in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlacedField {
    pub field: Field,
    pub row: usize,
    pub column: usize,
    pub width: usize,
}

impl PlacedField {
    pub fn new(program: &Program, field: Field, row: usize, column: usize) -> Self {
        Self {
            field,
            row,
            column,
            width: field.text(program, &Blank).map_or(1, |text| text.chars().count().max(1)),
        }
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        self.column..self.column + self.width
    }

    pub fn covers(&self, row: usize, column: usize) -> bool {
        self.row == row && self.columns().contains(&column)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScreenLayout {
    /// One for each cell, with spaces under fields. A row may be longer or shorter than the display.
    pub text: [Vec<char>; ROWS],
    pub fields: Vec<PlacedField>,
    /// What stands in braces and is no field: its row, the text, and why. It takes no room.
    pub unreadable: Vec<(usize, String, String)>,
}

impl ScreenLayout {
    pub fn of(program: &Program, screen: &Screen) -> Self {
        let mut layout = Self::default();
        for (row, (line, cells)) in screen.lines.iter().zip(&mut layout.text).enumerate() {
            for item in items(line) {
                match item {
                    Item::Letter(letter) => cells.extend(
                        [letter]
                            .into_iter()
                            .chain(program.characters.contains_key(&letter).then_some(SECOND_HALF)),
                    ),
                    Item::Field(field, column) => {
                        let placed = PlacedField::new(program, field, row, column.unwrap_or(cells.len()));
                        cells.resize(column.map_or(placed.columns().end, |_| cells.len()), ' ');
                        layout.fields.push(placed);
                    }
                    Item::Unreadable(inside, why) => layout.unreadable.push((row, inside, why)),
                }
            }
        }
        layout.fields.sort_by_key(|placed| (placed.row, placed.column));
        layout
    }

    pub fn letter(&self, row: usize, column: usize) -> char {
        self.text[row].get(column).copied().unwrap_or(' ')
    }

    /// Types over a cell, or two if the letter `is_wide`. Half a wide letter is never left.
    pub fn put(&mut self, row: usize, column: usize, letter: char, is_wide: bool) {
        let (cells, end) = (&mut self.text[row], column + 1 + usize::from(is_wide));
        cells.resize(cells.len().max(end + 1), ' ');
        if cells[column] == SECOND_HALF && column > 0 {
            cells[column - 1] = ' ';
        }
        if cells[end] == SECOND_HALF {
            cells[end] = ' ';
        }
        cells[end - 1] = SECOND_HALF;
        cells[column] = letter;
    }

    /// The inverse of [`Self::of`].
    pub fn lines(&self) -> [String; ROWS] {
        std::array::from_fn(|row| {
            let mut waiting: Vec<_> = self.fields.iter().filter(|placed| placed.row == row).collect();
            let written = self.text[row].iter().rposition(|&letter| letter != ' ').map_or(0, |last| last + 1);
            let is_clear =
                |placed: &PlacedField| placed.columns().all(|column| self.letter(row, column) == ' ');
            let (mut items, mut column) = (Vec::new(), 0);
            while column < written || waiting.iter().any(|placed| placed.column >= column && is_clear(placed))
            {
                match waiting
                    .iter()
                    .position(|placed| placed.column == column && is_clear(placed))
                    .map(|at| waiting.remove(at))
                {
                    Some(placed) => {
                        items.push(Item::Field(placed.field, None));
                        column += placed.width;
                    }
                    None => {
                        items.extend(
                            Some(self.letter(row, column))
                                .filter(|&letter| letter != SECOND_HALF)
                                .map(Item::Letter),
                        );
                        column += 1;
                    }
                }
            }
            items.extend(waiting.into_iter().map(|placed| Item::Field(placed.field, Some(placed.column))));
            let unreadable = self.unreadable.iter().filter(|(at, ..)| *at == row);
            items.extend(unreadable.map(|(_, inside, why)| Item::Unreadable(inside.clone(), why.clone())));
            items.iter().map(ToString::to_string).collect()
        })
    }

    /// Whether it runs past the edge or shares a cell with another field, and so cannot be read whole.
    pub fn is_spoilt(&self, placed: &PlacedField) -> bool {
        let shared = |column| self.fields.iter().filter(|other| other.covers(placed.row, column)).count() > 1;
        placed.columns().end > COLUMNS || placed.columns().any(shared)
    }

    /// Part of a number would be a wrong number, so a spoilt field shows as `#`.
    pub fn show(&self, program: &Program, phone: &str, values: &dyn Values) -> Lcd {
        let mut lcd = Lcd::default();
        for (row, cells) in self.text.iter().enumerate() {
            let known =
                |&letter: &char| if letter == SECOND_HALF || program.can_show(letter) { letter } else { '?' };
            lcd.write(row, 0, &cells.iter().map(known).collect::<String>());
        }
        for placed in &self.fields {
            let text = placed.field.text(program, values).filter(|_| !self.is_spoilt(placed));
            lcd.write(placed.row, placed.column, &text.unwrap_or_else(|| "#".repeat(placed.width)));
        }
        if !phone.is_empty() {
            lcd.write(0, 0, &format!("{phone:COLUMNS$}"));
        }
        lcd
    }
}
