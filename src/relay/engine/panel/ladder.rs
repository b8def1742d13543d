//! The ladder on the display, and its editing as in the SG2 manual's appendix A.

use super::blocks::{BlockView, Purpose};
use super::cell::{Draft, Shape};
use super::{CONFIRM, Machine, View};
use crate::grid::{Line, Pos};
use crate::relay::hmi::{COLUMNS, Cursor, Lcd, ROWS};
use crate::relay::keypad::values::block_at;
use crate::relay::keypad::{MenuItem, block_kinds, display_line};
use crate::relay::{Key, Keystroke, Ladder, Logic, Program};

/// A cell and its right edge take four characters, and so do a coil and its sign.
const PITCH: usize = 4;

#[derive(Clone, Debug, Default)]
enum Activity {
    #[default]
    Moving,
    Editing(Draft),
    /// SEL+ESC shows the mode and the line's number.
    ShowingPlace,
    AskingToDelete,
}

#[derive(Clone, Debug, Default)]
pub struct LadderView {
    line: usize,
    /// The character that the cursor is on.
    x: usize,
    activity: Activity,
}

impl LadderView {
    fn pos(&self) -> Pos {
        Pos::new(self.line, self.x / PITCH)
    }

    fn is_on_coil(&self, ladder: &Ladder) -> bool {
        self.pos().column == ladder.columns()
    }

    fn is_on_link(&self, ladder: &Ladder) -> bool {
        self.x % PITCH == PITCH - 1 && !self.is_on_coil(ladder)
    }

    /// The ladder with exactly this in it. Nothing wires itself, as it does in the window.
    fn ladder_with(&self, draft: &Draft, program: &Program) -> Option<Ladder> {
        let columns = program.ladder().columns();
        let mut lines: Vec<_> = program.ladder().lines().cloned().collect();
        lines.resize(lines.len().max(self.line + 1), Line::blank(columns));
        draft.put(&mut lines[self.line], self.pos().column, program)?;
        Some(Ladder::from_lines(columns, lines))
    }

    pub fn show(&self, machine: &Machine) -> Lcd {
        let (program, top) = (&*machine.program, self.line / ROWS * ROWS);
        let draft = if let Activity::Editing(draft) = &self.activity { Some(draft) } else { None };
        let drafted = draft.and_then(|draft| self.ladder_with(draft, program));
        let ladder = drafted.as_ref().unwrap_or(program.ladder());
        let (coil_at, width) = (PITCH * ladder.columns(), PITCH * (ladder.columns() + 1));
        let scrolled = if self.x < COLUMNS { 0 } else { width - COLUMNS };
        let text = |line| {
            let mut letters: Vec<_> = display_line(ladder, line).chars().collect();
            // A coil with two letters has no room for its sign.
            if letters.len() > width {
                letters.remove(coil_at);
            }
            letters.resize(width, ' ');
            if let Some(draft) = draft.filter(|_| line == self.line) {
                letters[PITCH * self.pos().column..]
                    .iter_mut()
                    .zip(draft.text().chars())
                    .for_each(|(old, new)| *old = new);
            }
            letters[scrolled..].iter().collect::<String>()
        };
        let mut lcd = Lcd::of_lines((top..top + ROWS).map(text));
        let number = self.line + 1;
        match self.activity {
            Activity::ShowingPlace => lcd.write(
                3,
                0,
                &format!("{:8}LINE {number:03}", if machine.is_running() { "RUN" } else { "STOP" }),
            ),
            Activity::AskingToDelete => {
                lcd.write(2, 0, &format!("CLEAR Ln {number:03}    "));
                lcd.write(3, 0, CONFIRM);
            }
            _ => {
                lcd.cursor = Some(Cursor {
                    row: self.line % ROWS,
                    column: self.x - scrolled,
                    is_editing: draft.is_some(),
                })
            }
        }
        lcd
    }

    fn travel(&mut self, program: &Program, Keystroke { key, with_sel }: Keystroke) {
        let (width, last_line) = (PITCH * (program.ladder().columns() + 1), program.max_lines() - 1);
        let (leap, place) = (if with_sel { ROWS } else { 1 }, self.line * width + self.x);
        let place = match key {
            Key::Left => place.saturating_sub(1),
            Key::Right => place + 1,
            Key::Up => self.line.saturating_sub(leap) * width + self.x,
            _ => (self.line + leap).min(last_line) * width + self.x,
        };
        if place / width <= last_line {
            (self.line, self.x) = (place / width, place % width);
        }
    }

    /// A new coil brings its block with it.
    fn put(&self, machine: &mut Machine, draft: &Draft) -> Option<()> {
        machine.change(|program| {
            program.logic = Logic::Ladder(self.ladder_with(draft, program)?);
            let coil = program.ladder().coil(self.line).filter(|_| matches!(draft, Draft::Coil(_)));
            let block = coil.and_then(|coil| Some((coil.address, block_at(program, coil.address)?)));
            program.blocks.extend(block);
            Some(())
        })
    }

    /// OK leads to the next cell, to the coil, or into the coil's block.
    fn go_on(mut self, machine: &Machine) -> View {
        let ladder = machine.program.ladder();
        if !self.is_on_coil(ladder) {
            let next = self.pos().column + 1;
            self.x = PITCH * next + usize::from(next == ladder.columns());
            return View::Ladder(self);
        }
        let has_page = |kind| block_kinds(machine.program.model.family).contains(&kind);
        match ladder.coil(self.line).filter(|coil| has_page(coil.address.kind())) {
            Some(coil) => View::Block(BlockView::new(machine, Purpose::Coil(self), coil.address)),
            None => View::Ladder(self),
        }
    }

    fn press_in_draft(mut self, machine: &mut Machine, mut draft: Draft, stroke: Keystroke) -> View {
        let (family, at) = (machine.program.model.family, self.x % PITCH);
        let last = if matches!(draft, Draft::Coil(_)) { PITCH - 1 } else { PITCH - 2 };
        let leaves = matches!(draft, Draft::Link(_)) || at == if stroke.key == Key::Left { 0 } else { last };
        match stroke.key {
            Key::Esc => return View::Ladder(self),
            Key::Del => return self.press(machine, stroke),
            Key::Sel => draft.select(family),
            Key::Up | Key::Down => draft.turn(at, stroke.key == Key::Up, family),
            Key::Left | Key::Right if !leaves => self.travel(&machine.program, stroke),
            // An address that does not exist stays open, to be put right.
            _ if self.put(machine, &draft).is_none() => {}
            Key::Ok => return self.go_on(machine),
            Key::Left | Key::Right => {
                self.travel(&machine.program, stroke);
                return View::Ladder(self);
            }
        }
        View::Ladder(Self { activity: Activity::Editing(draft), ..self })
    }

    pub fn press(mut self, machine: &mut Machine, stroke: Keystroke) -> View {
        let program = machine.program.clone();
        let (ladder, family, cell) =
            (program.ladder(), program.model.family, program.ladder().cell(self.pos()));
        match (std::mem::take(&mut self.activity), stroke.key, stroke.with_sel) {
            (Activity::Editing(draft), ..) => return self.press_in_draft(machine, draft, stroke),
            (Activity::AskingToDelete, Key::Ok, _) => {
                machine.change(|program| {
                    program.ladder_mut()?.delete_lines(self.line..self.line + 1);
                    Some(())
                });
            }
            (Activity::AskingToDelete | Activity::ShowingPlace, Key::Esc, false) => {}
            (Activity::AskingToDelete, ..) => self.activity = Activity::AskingToDelete,
            (_, Key::Esc, true) => self.activity = Activity::ShowingPlace,
            (_, Key::Esc, false) => return machine.back_to(MenuItem::Ladder),
            (_, Key::Ok, false) => return self.go_on(machine),
            (_, Key::Up | Key::Down | Key::Left | Key::Right, _) => self.travel(&program, stroke),
            _ if machine.is_running() => {}
            (_, Key::Ok, true) => {
                machine.change(|program| {
                    (ladder.len() < program.max_lines())
                        .then(|| program.edit_ladder(|ladder| ladder.insert_line(self.line)))
                });
            }
            (_, Key::Del, true) => self.activity = Activity::AskingToDelete,
            (_, Key::Del, false) if self.is_on_coil(ladder) => _ = self.put(machine, &Draft::Coil(None)),
            (_, Key::Del, false) if self.is_on_link(ladder) => _ = self.put(machine, &Draft::Link(false)),
            (_, Key::Del, false) => _ = self.put(machine, &Draft::Cell(Shape::Empty, None)),
            (_, Key::Sel, _) => {
                self.activity = match self.line {
                    _ if self.is_on_coil(ladder) => {
                        Activity::Editing(Draft::of_coil(ladder.coil(self.line), family))
                    }
                    // The first line has nothing above it to link to.
                    0 if self.is_on_link(ladder) => Activity::Moving,
                    _ if self.is_on_link(ladder) => Activity::Editing(Draft::Link(!cell.link)),
                    _ => Activity::Editing(Draft::of_cell(cell.element, family)),
                }
            }
        }
        View::Ladder(self)
    }
}
