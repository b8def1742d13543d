//! Typing in a list.

use egui::{Context, Event, ImeEvent, Key, Modifiers, Ui};

use super::{ListEditor, text};
use crate::grid::Pos;
use crate::stepper::Source;
use crate::ui::document::{Selection, StepperDocument};
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{Request, StepperScene};
use crate::ui::stepper::completion::{self, Offer, last_word};

const LINES_A_PAGE: usize = 20;

pub const LIST_KEYS: [(&str, &str); 7] = [
    ("Arrows", "Move; with Shift, select"),
    ("Ctrl+arrows", "Move by words"),
    ("Tab", "Take from the list"),
    ("Down, Enter", "Choose from the list"),
    ("Esc", "Close the list"),
    (";", "Begin a comment"),
    ("Ctrl+wheel", "Zoom"),
];

impl ListEditor {
    /// For frames in which no field, menu or dialog has the keys.
    pub fn read_keys(&mut self, ui: &Ui, scene: &mut StepperScene) {
        let obstacle = scene.controls.action_states.of(Action::Paste).obstacle;
        for event in ui.input(|input| input.events.clone()) {
            let changes = matches!(
                event,
                Event::Text(_)
                    | Event::Paste(_)
                    | Event::Key { key: Key::Enter | Key::Backspace, pressed: true, .. }
            );
            match (event, obstacle) {
                (_, Some(obstacle)) if changes => scene.ask(Request::Tell(Notice::news(obstacle))),
                (Event::Text(typed) | Event::Ime(ImeEvent::Commit(typed)), None) => {
                    self.write(scene.document, &typed, true);
                    self.offering = Some(None);
                }
                (Event::Paste(pasted), _) => self.write(scene.document, &pasted, false),
                (Event::Key { key, pressed: true, modifiers, .. }, _) => {
                    self.key(scene.document, key, modifiers, obstacle.is_none());
                }
                _ => {}
            }
        }
    }

    /// On a line of its own.
    pub fn begin(&mut self, document: &mut StepperDocument, op: &crate::stepper::table::Op) {
        let (Some(lines), line) = (document.lines(), document.cursor().line) else { return };
        let (end, lead) =
            (text::end_of(lines, line), if text::line(lines, line).trim().is_empty() { "" } else { "\n" });
        self.replace(
            document,
            [end; 2],
            &format!("{lead}{}{}", op.name, if op.slots.is_empty() { "" } else { " " }),
            false,
        );
        self.offering = Some(None);
    }

    fn write(&mut self, document: &mut StepperDocument, typed: &str, joins: bool) {
        self.replace(document, text::ordered(document.selection()), typed, joins);
    }

    /// What is typed into one line without a break is one undo step.
    fn replace(&mut self, document: &mut StepperDocument, span: [Pos; 2], typed: &str, joins: bool) {
        let Some((lines, end)) = document.lines().map(|lines| text::replaced(lines, span, typed)) else {
            return;
        };
        let goes_on = joins && self.typed_at == Some((document.history().revision(), document.cursor()));
        document.edit_further(goes_on, |project, selection| {
            project.program.source = Source::List(lines);
            *selection = Selection::at(end);
        });
        (self.typed_at, self.offering) = (joins.then_some((document.history().revision(), end)), None);
    }

    pub(super) fn offers(&self, document: &StepperDocument) -> Vec<Offer> {
        let Some(lines) = document.lines().filter(|_| self.offering.is_some()) else { return Vec::new() };
        completion::for_line(text::split(lines, document.cursor()).0, &document.project().program.symbols)
    }

    pub(super) fn take(&mut self, document: &mut StepperDocument, offer: &Offer) {
        let (cursor, Some(lines)) = (document.cursor(), document.lines()) else { return };
        let before = text::split(lines, cursor).0;
        let (word, start) = (
            format!("{} ", offer.word),
            Pos::new(cursor.line, cursor.column - last_word(before).chars().count()),
        );
        let goes_on = completion::slot_at_end(&format!("{}{word}", text::split(lines, start).0))
            .is_some_and(|(_, slot)| slot.is_some());
        self.replace(document, [start, cursor], if goes_on { &word } else { &offer.word }, true);
        self.offering = goes_on.then_some(None);
    }

    fn key(&mut self, document: &mut StepperDocument, key: Key, modifiers: Modifiers, can_write: bool) {
        let (offers, chosen) = (self.offers(document), self.offering.flatten());
        let (Some(lines), Selection { anchor, cursor }) = (document.lines().cloned(), document.selection())
        else {
            return;
        };
        let down = |by: isize| Pos::new(cursor.line.saturating_add_signed(by), cursor.column);
        let cursor = match key {
            Key::ArrowDown if !offers.is_empty() => {
                return self.offering = Some(Some(chosen.map_or(0, |row| (row + 1).min(offers.len() - 1))));
            }
            Key::ArrowUp if chosen.is_some() => {
                return self.offering = Some(chosen.and_then(|row| row.checked_sub(1)));
            }
            Key::Tab | Key::Enter if chosen.is_some() || (key == Key::Tab && !offers.is_empty()) => {
                return offers
                    .get(chosen.unwrap_or(0))
                    .into_iter()
                    .for_each(|offer| self.take(document, offer));
            }
            Key::Tab if can_write => return self.write(document, "\t", true),
            Key::Enter => return self.write(document, "\n", false),
            Key::Backspace => {
                let was_offering = self.offering.is_some();
                self.rub_out(document, false, modifiers.command);
                return self.offering = was_offering.then_some(None);
            }
            Key::Escape => cursor,
            Key::ArrowLeft | Key::ArrowRight => {
                text::beside(&lines, cursor, key == Key::ArrowRight, modifiers.command)
            }
            Key::ArrowUp => down(-1),
            Key::ArrowDown => down(1),
            Key::PageUp => down(-LINES_A_PAGE.cast_signed()),
            Key::PageDown => down(LINES_A_PAGE.cast_signed()),
            Key::Home => Pos::new(if modifiers.command { 0 } else { cursor.line }, 0),
            Key::End => Pos::new(if modifiers.command { usize::MAX } else { cursor.line }, usize::MAX),
            _ => return,
        };
        self.offering = None;
        document.select(Selection { anchor: if modifiers.shift { anchor } else { cursor }, cursor });
    }

    fn rub_out(&mut self, document: &mut StepperDocument, forward: bool, by_word: bool) {
        let (Some(lines), Selection { anchor, cursor }) = (document.lines(), document.selection()) else {
            return;
        };
        let anchor = if anchor == cursor { text::beside(lines, cursor, forward, by_word) } else { anchor };
        self.replace(document, text::ordered(Selection { anchor, cursor }), "", anchor.line == cursor.line);
    }

    pub fn perform(&mut self, action: Action, document: &mut StepperDocument, ctx: &Context) {
        let (Some(lines), [from, to]) = (document.lines().cloned(), text::ordered(document.selection()))
        else {
            return;
        };
        let whole = [Pos::new(from.line, 0), Pos::new(to.line + 1, 0)];
        let span = if from == to { whole } else { [from, to] };
        match action {
            Action::Copy | Action::Cut => {
                ctx.copy_text(text::between(&lines, span));
                (action == Action::Cut).then(|| self.replace(document, span, "", false));
            }
            Action::Delete => self.rub_out(document, true, false),
            Action::SelectAll => document
                .select(Selection { anchor: Pos::default(), cursor: Pos::new(usize::MAX, usize::MAX) }),
            Action::InsertLine => self.replace(document, [whole[0]; 2], "\n", false),
            Action::DeleteLines => self.replace(document, whole, "", false),
            Action::MoveUp | Action::MoveDown => {
                let (mut moved, by) = (lines.to_vec(), if action == Action::MoveUp { -1 } else { 1 });
                let span =
                    if by < 0 { from.line.wrapping_sub(1)..to.line + 1 } else { from.line..to.line + 2 };
                let Some(part) = moved.get_mut(span) else { return };
                if by < 0 {
                    part.rotate_left(1)
                } else {
                    part.rotate_right(1)
                }
                document.edit_and_select(|project, selection| {
                    project.program.source = Source::List(moved.into());
                    [&mut selection.anchor, &mut selection.cursor]
                        .into_iter()
                        .for_each(|pos| pos.line = pos.line.saturating_add_signed(by));
                });
            }
            Action::Comment => self.replace(
                document,
                [text::end_of(&lines, to.line); 2],
                if text::line(&lines, to.line).contains(';') { "" } else { " ; " },
                true,
            ),
            _ => {}
        }
    }
}
