//! What is being typed on a cell of a stepper controller's ladder.

use std::collections::BTreeSet;

use egui::{Key, Modifiers, Rect, Ui};

use super::completion::{self, Offer, last_word};
use crate::grid::{Element, Pos};
use crate::project::{DeviceProject, StepperProject};
use crate::stepper::ladder::{parse_coil, parse_contact};
use crate::stepper::table::{Action, Output, Test};
use crate::stepper::{Address, Instruction, Kind, Program, Source, Symbols, special};
use crate::ui::document::{Selection, StepperDocument};
use crate::ui::ladder::Typing;
use crate::ui::widgets::picker::Picker;

pub struct Entry {
    pos: Pos,
    is_coil: bool,
    picker: Picker,
}

/// What the text becomes when a row is chosen.
struct Choice {
    text: String,
    /// A free address that gets the last word as its name.
    named: Option<Address>,
    row: (String, String),
}

impl Entry {
    pub fn new(project: &StepperProject, pos: Pos, start: &str) -> Self {
        let mut picker = Picker::default();
        picker.text = start.to_owned();
        Self { pos, is_coil: pos.column == project.rungs().columns(), picker }
    }

    fn parse(&self, text: &str, symbols: &Symbols) -> Result<Instruction, String> {
        if self.is_coil { parse_coil(text, symbols) } else { parse_contact(text, symbols) }
    }

    fn choices(&self, document: &StepperDocument) -> Result<Vec<Choice>, String> {
        let program = &document.project().program;
        let (text, symbols) = (self.picker.text.trim_start(), &program.symbols);
        let word = last_word(text).trim_start_matches('/');
        let (stem, is_first) = (&text[..text.len() - word.len()], !text.contains(' '));
        let kinds = match completion::slot_at_end(text).filter(|_| self.is_coil && !is_first) {
            Some((_, slot)) => slot.map_or("", |slot| slot.kinds),
            None if self.is_coil => "YM",
            None => "XYMTCABD",
        };
        let mut offers = completion::operands(word, symbols, kinds);
        if self.is_coil && is_first {
            offers.extend(completion::instructions(word, |op| {
                matches!(op.action, Action::Output(_) | Action::Frame(_))
            }));
        }
        let typed = self.parse(text, symbols);
        let whole = typed.iter().map(|found| Choice {
            text: text.to_owned(),
            named: None,
            row: (found.written_with(|operand| symbols.word(operand)), "as typed".to_owned()),
        });
        let is_new = |offer: &Offer| typed.is_err() || !offer.word.eq_ignore_ascii_case(word);
        let completed = offers.into_iter().filter(is_new).map(|offer| Choice {
            text: format!("{stem}{}", offer.word),
            named: None,
            row: (offer.text, offer.aside),
        });
        let mut choices: Vec<_> = whole.chain(completed).collect();
        if typed.is_err()
            && word.len() > 1
            && symbols.named(word).is_none()
            && !(self.is_coil && is_first && crate::stepper::list::op_named(word).is_some())
        {
            let (uses, is_address_like) = (
                drawn_addresses(program),
                word[word.ceil_char_boundary(1)..].bytes().all(|digit| digit.is_ascii_digit()),
            );
            let kinds = [Kind::X, Kind::Y, Kind::M, Kind::D, Kind::T, Kind::C]
                .into_iter()
                .filter(|kind| kinds.contains(kind.letter()) && !is_address_like);
            let free = kinds.filter_map(|kind| {
                kind.addresses().find(|address| !uses.contains(address) && symbols.name(*address).is_empty())
            });
            let free = free.filter(|&address| {
                symbols.clone().set(address, word, "").is_ok()
                    && (self.is_coil || !is_first || address.kind().has_contact())
            });
            choices.extend(free.map(|address| Choice {
                text: text.to_owned(),
                named: Some(address),
                row: (format!("{address}  {word}"), format!("new {}", special::description(address))),
            }));
        }
        typed.err().filter(|_| choices.is_empty() && !word.is_empty()).map_or(Ok(choices), Err)
    }
}

impl Typing<StepperProject> for Entry {
    fn pos(&self) -> Pos {
        self.pos
    }

    fn type_letter(&mut self, letter: char) {
        self.picker.push(letter);
    }

    /// A bar is a comparison's sign too, so it ends only what is whole.
    fn is_ended_by(&self, project: &StepperProject, letter: char) -> bool {
        "()".contains(letter)
            || (letter == '|'
                && !self.picker.text.ends_with(' ')
                && !self.picker.text.is_empty()
                && (!self.picker.text.contains(' ')
                    || self.parse(&self.picker.text, &project.program.symbols).is_ok()))
    }

    fn key(&mut self, document: &mut StepperDocument, key: Key, modifiers: Modifiers) -> bool {
        let verdict = self.picker.key(key, modifiers, self.choices(document).map_or(0, |found| found.len()));
        self.stays_open(verdict, document)
    }

    /// An instruction that still lacks operands stays open for them.
    fn accept(&mut self, document: &mut StepperDocument) -> bool {
        let Some(choice) = self.choices(document).unwrap_or_default().into_iter().nth(self.picker.chosen)
        else {
            return false;
        };
        let mut is_drawn = false;
        document.edit_and_select(|project, selection| {
            let _was_tried_before = choice.named.map(|address| {
                project.name_operand(address, last_word(&choice.text).trim_start_matches('/'), "")
            });
            if let Ok(instruction) = self.parse(&choice.text, &project.program.symbols) {
                put(&mut project.program, self.pos, instruction);
                (is_drawn, *selection) = (
                    true,
                    Selection::at(if self.is_coil {
                        Pos::new(self.pos.line + 1, 0)
                    } else {
                        Pos::new(self.pos.line, self.pos.column + 1)
                    }),
                );
            }
        });
        self.picker.text = choice.text;
        self.picker.push(' ');
        is_drawn
    }

    fn show(&mut self, ui: &Ui, cell: Rect, document: &mut StepperDocument) -> bool {
        let rows = self.choices(document).map(|found| found.into_iter().map(|choice| choice.row).collect());
        let usual = if self.is_coil {
            "A bit for its coil, or an instruction such as MOV K1 D0."
        } else {
            "Such as X0, /X0, P X0, F X0, D0 >= K5 or INV."
        };
        let hint = completion::hint(&self.picker.text).filter(|_| self.is_coil);
        let verdict = self.picker.show(ui, cell, rows, hint.as_deref().unwrap_or(usual));
        self.stays_open(verdict, document)
    }
}

/// From the cells, since a rung that is still being drawn gives no steps.
fn drawn_addresses(program: &Program) -> BTreeSet<Address> {
    let cells = program.ladder().into_iter().flat_map(|ladder| ladder.contacts().chain(ladder.coils()));
    cells.flat_map(|(_, instruction)| instruction.addresses()).map(|(address, _)| address).collect()
}

pub fn put(program: &mut Program, pos: Pos, instruction: Instruction) {
    match &mut program.source {
        Source::Ladder(ladder) if pos.column == ladder.columns() => ladder.set_coil(pos.line, instruction),
        Source::Ladder(ladder) => ladder.set_element(pos, Element::Contact(instruction)),
        Source::List(_) => {}
    }
}

/// Gives a contact or a coil its next kind. Returns whether there was one.
pub fn invert(document: &mut StepperDocument, pos: Pos) -> bool {
    let Some(present) = document.instruction_at(pos) else { return false };
    let next = match present.action() {
        Action::Contact(join, test) => [Test::Open, Test::Closed, Test::Rising, Test::Falling, Test::Open]
            .windows(2)
            .find(|pair| pair[0] == test)
            .map(|pair| Action::Contact(join, pair[1])),
        Action::Output(output) if matches!(present.padded()[0].kind, Kind::Y | Kind::M) => {
            [Output::Coil, Output::Set, Output::Reset, Output::Coil]
                .windows(2)
                .find(|pair| pair[0] == output)
                .map(|pair| Action::Output(pair[1]))
        }
        _ => None,
    };
    next.into_iter().for_each(|action| {
        document.edit(|project| put(&mut project.program, pos, present.with_action(action)))
    });
    true
}
