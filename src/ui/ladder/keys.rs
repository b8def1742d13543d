//! Drawing with the keyboard.

use egui::{Event, ImeEvent, Key, Modifiers, Ui};

use super::dialect::Dialect;
use super::{LadderEditor, edits};
use crate::grid::Pos;
use crate::ui::document::{DocumentOf, Selection};
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{Request, SceneOf};

const LINES_A_PAGE: usize = 8;

pub const DRAWING_KEYS: [(&str, &str); 16] = [
    ("Arrows", "Move; with Shift, select"),
    ("Home, End", "First cell, coil"),
    ("i1, start", "Type an address or a name"),
    ("Enter", "Open the list, or take from it"),
    ("Esc", "Close the list"),
    ("/", "Normally closed; kind of coil"),
    ("-", "Wire"),
    ("|", "Link up, left of the cursor"),
    ("(", "Go to the coil"),
    ("s q1, r q1, p q1", "Set, reset, flip-flop coil"),
    ("d, /d", "Rising, falling edge"),
    ("2.5 on a block", "Its time or preset"),
    (";", "Comment on the line"),
    ("Backspace", "Rub out"),
    ("Space", "Operate a simulated input"),
    ("Ctrl+wheel", "Zoom"),
];

pub const STEPPER_KEYS: [(&str, &str); 12] = [
    ("Arrows", "Move; with Shift, select"),
    ("x0, start", "Type an address or a name"),
    ("/x0, p x0, f x0", "Closed, rising, falling contact"),
    ("d0 >= k5", "Comparison"),
    ("/", "Next kind of contact or coil"),
    ("-", "Wire"),
    ("|", "Link up, left of the cursor"),
    ("(", "Go to the coil"),
    ("(mov k1 d0", "Any instruction"),
    (";", "Comment on the line"),
    ("Backspace", "Rub out"),
    ("Space", "Operate a simulated input"),
];

impl<K: Dialect> LadderEditor<K> {
    /// For frames in which no field, menu or dialog has the keys.
    pub fn read_keys(&mut self, ui: &Ui, scene: &mut SceneOf<K>) {
        for event in ui.input(|input| input.events.clone()) {
            let revision = scene.document.history().revision();
            let (was_typing, before) = (self.entry.is_some(), scene.document.cursor());
            match event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    text.chars().for_each(|letter| self.letter(ui, scene, letter))
                }
                Event::Paste(text) => self.paste(scene, &text),
                Event::Key { key, pressed: true, modifiers, .. } if self.entry.is_some() => {
                    self.entry.take_if(|entry| !entry.key(scene.document, key, modifiers));
                }
                Event::Key { key, pressed: true, modifiers, .. } => self.key(scene, key, modifiers),
                Event::PointerButton { .. } => self.is_on_new_block = false,
                _ => {}
            }
            let stays = self.entry.is_none() && scene.document.cursor() == before;
            self.is_on_new_block = stays
                && (self.is_on_new_block || (was_typing && scene.document.history().revision() != revision));
        }
    }

    fn paste(&mut self, scene: &mut SceneOf<K>, text: &str) {
        let notice = match (&mut self.entry, scene.controls.action_states.of(Action::Paste).obstacle) {
            (Some(entry), _) => return text.trim().chars().for_each(|letter| entry.type_letter(letter)),
            (None, Some(obstacle)) => Some(Notice::news(obstacle)),
            (None, None) => K::paste(scene.document, text),
        };
        notice.into_iter().for_each(|notice| scene.ask(Request::Tell(notice)));
    }

    fn letter(&mut self, ui: &Ui, scene: &mut SceneOf<K>, letter: char) {
        if let Some(entry) = &mut self.entry {
            if !entry.is_ended_by(scene.document.project(), letter) {
                return entry.type_letter(letter);
            }
            if self.entry.take_if(|entry| entry.accept(scene.document)).is_none() {
                return;
            }
        }
        let (mut cursor, coil_column) = (scene.document.cursor(), scene.project().rungs().columns());
        let on_coil = cursor.column == coil_column;
        if on_coil
            && letter.is_ascii_digit()
            && scene.live.mode == Mode::Edit
            && K::begin_number(ui.ctx(), scene.document, letter)
        {
            // The field would otherwise see this key again.
            return ui.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Text(_))));
        }
        // The cursor waits on a new block for its preset. Anything else begins the next rung.
        if on_coil && self.is_on_new_block && !"; )".contains(letter) {
            cursor = Pos::new(cursor.line + 1, 0);
            scene.document.select(Selection::at(cursor));
        }
        let letter = match letter.to_ascii_lowercase() {
            'a' if scene.preferences.vendor_keys => '-',
            'l' if scene.preferences.vendor_keys => '|',
            _ => letter,
        };
        match (letter, scene.controls.action_states.of(Action::Paste).obstacle) {
            (';', _) => scene.ask(Request::Do(Action::Comment)),
            (' ', _) => {
                K::input_at(scene.document, cursor)
                    .filter(|_| scene.live.mode == Mode::Simulate)
                    .into_iter()
                    .for_each(|(input, _)| scene.ask(Request::Operate(input)));
            }
            (_, Some(obstacle)) => scene.ask(Request::Tell(Notice::news(obstacle))),
            (')', _) => {}
            ('-', _) => edits::wire(scene.document, cursor),
            ('|', _) => edits::toggle_link(scene.document, edits::link_of(cursor)),
            ('(', _) => self.open_entry(scene.document, Pos::new(cursor.line, coil_column)),
            ('/', _) if K::invert(scene.document, cursor) => {}
            _ => {
                self.open_entry(scene.document, cursor);
                self.entry.iter_mut().for_each(|entry| entry.type_letter(letter));
            }
        }
    }

    pub(super) fn open_entry(&mut self, document: &mut DocumentOf<K>, pos: Pos) {
        document.select(Selection::at(pos));
        self.entry = Some(document.project().entry(pos));
    }

    fn key(&mut self, scene: &mut SceneOf<K>, key: Key, modifiers: Modifiers) {
        let (document, can_draw) = (&mut *scene.document, scene.live.mode == Mode::Edit);
        let (ladder, Selection { anchor, cursor }) = (document.project().rungs(), document.selection());
        let Pos { line, column } = cursor;
        let cursor = match key {
            Key::Enter if can_draw => return self.open_entry(document, cursor),
            Key::Backspace if can_draw => return edits::backspace(document),
            Key::Escape => cursor,
            Key::ArrowLeft => Pos::new(line, column.saturating_sub(1)),
            Key::ArrowRight if column == ladder.columns() && !modifiers.shift => Pos::new(line + 1, 0),
            Key::ArrowRight => Pos::new(line, column + 1),
            Key::ArrowUp => Pos::new(line.saturating_sub(1), column),
            Key::ArrowDown => Pos::new(line + 1, column),
            Key::PageUp => Pos::new(line.saturating_sub(LINES_A_PAGE), column),
            Key::PageDown => Pos::new(line + LINES_A_PAGE, column),
            Key::Home if modifiers.command => Pos::default(),
            Key::End if modifiers.command => Pos::new(ladder.len(), 0),
            Key::Home => Pos::new(line, 0),
            Key::End => Pos::new(line, ladder.columns()),
            _ => return,
        };
        document.select(Selection { anchor: if modifiers.shift { anchor } else { cursor }, cursor });
    }
}
