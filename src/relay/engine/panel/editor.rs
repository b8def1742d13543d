//! The cursor that changes the values in a form: a digit at a time, and only on OK.

use super::Machine;
use crate::relay::hmi::{Cursor, Lcd, ROWS};
use crate::relay::keypad::{Form, Slot, Wheel};
use crate::relay::{Key, Keystroke};

#[derive(Clone, Debug, Default)]
pub struct Editor {
    /// A row and a column.
    at: (usize, usize),
    /// The value under the cursor while it is changed.
    pub draft: Option<Box<Slot>>,
}

fn last_stop(slot: &Slot) -> (usize, usize) {
    (slot.row, slot.column + slot.entry.stops().last().unwrap_or(&0))
}

impl Editor {
    /// On the last digit of the first value.
    pub fn on(form: &Form) -> Self {
        Self { at: form.slots.first().filter(|slot| slot.row < ROWS).map_or((0, 0), last_stop), draft: None }
    }

    /// On the first letter of `slot`.
    pub fn before(slot: &Slot, is_open: bool) -> Self {
        Self { at: (slot.row, slot.column), draft: is_open.then(|| Box::new(slot.clone())) }
    }

    pub fn is_editing(&self) -> bool {
        self.draft.is_some()
    }

    /// The page that the cursor is on.
    pub fn show(&self, form: &Form) -> Lcd {
        self.show_over(form, form.page(self.at.0))
    }

    /// Adds the values and the cursor.
    pub fn show_over(&self, form: &Form, mut lcd: Lcd) -> Lcd {
        let slots = form.slots.iter().chain(self.draft.as_deref());
        slots.filter(|slot| slot.row / ROWS == self.at.0 / ROWS).for_each(|slot| slot.draw(&mut lcd));
        let (row, column, is_editing) = (self.at.0 % ROWS, self.at.1, self.is_editing());
        Lcd { cursor: form.slot_at(self.at).map(|_| Cursor { row, column, is_editing }), ..lcd }
    }

    fn travel(&mut self, form: &Form, Keystroke { key, with_sel }: Keystroke) {
        let (stops, (row, column), leap) = (form.stops(), self.at, if with_sel { ROWS } else { 1 });
        let in_row = |wanted: Option<usize>| {
            stops.iter().filter(|stop| Some(stop.0) == wanted).min_by_key(|stop| stop.1.abs_diff(column))
        };
        let next = match key {
            Key::Left => stops.iter().rfind(|&&stop| stop < self.at),
            Key::Right => stops.iter().find(|&&stop| stop > self.at),
            Key::Up => in_row(stops.iter().map(|stop| stop.0).rfind(|&other| other + leap <= row)),
            _ => in_row(stops.iter().map(|stop| stop.0).find(|&other| other >= row + leap)),
        };
        self.at = next.copied().unwrap_or(self.at);
    }

    /// A value that has changed its sort may have left the cursor between two stops.
    fn settle(&mut self, form: &Form) {
        let stops = form.stops().into_iter();
        let distance = |stop: &(usize, usize)| (stop.0.abs_diff(self.at.0), stop.1.abs_diff(self.at.1));
        self.at = stops.min_by_key(distance).unwrap_or(self.at);
    }
}

impl Machine {
    /// Returns whether the form stays open.
    pub(super) fn edit(&mut self, editor: &mut Editor, form: &Form, stroke: Keystroke) -> bool {
        let Some(mut draft) = editor.draft.take() else {
            editor.settle(form);
            match stroke.key {
                Key::Esc => return false,
                Key::Sel => {
                    editor.draft = form.slot_at(editor.at).map(|slot| Box::new(super::store::opened(slot)))
                }
                Key::Ok | Key::Del => {}
                _ => editor.travel(form, stroke),
            }
            return true;
        };
        let (at, stops) = (editor.at.1 - draft.column, draft.entry.stops());
        match stroke.key {
            Key::Esc => return true,
            // A value that is refused stays open, to be put right.
            Key::Ok if self.store(draft.target, &draft.entry).is_some() => return true,
            Key::Sel => {
                if let Some(entry) = self.next_sort(draft.target, &draft.entry) {
                    draft.entry = entry;
                    let has_letter = matches!(draft.entry.wheel, Wheel::Address([_, ..]));
                    editor.at = if has_letter { (draft.row, draft.column) } else { last_stop(&draft) };
                }
            }
            Key::Up | Key::Down if stops.contains(&at) => draft.entry.turn(at, stroke.key == Key::Up),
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
