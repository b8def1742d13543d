//! What is being typed on a cell.

use egui::{Key, Modifiers, Rect, Ui};

use super::completion::{Suggestion, suggest};
use crate::grid::{Element, Pos};
use crate::project::RelayProject;
use crate::relay::{CoilAction, Contact};
use crate::ui::document::{RelayDocument, Selection};
use crate::ui::ladder::Typing;
use crate::ui::ladder::element::{ElementKind, Target};
use crate::ui::widgets;
use crate::ui::widgets::picker::Picker;

pub struct Entry {
    pos: Pos,
    wanted: ElementKind,
    picker: Picker,
}

/// Draws what was chosen, and moves on to where the next thing goes.
pub(super) fn place(document: &mut RelayDocument, pos: Pos, suggestion: &Suggestion) {
    document.edit_and_select(|project, selection| {
        if let Some((name, address)) = suggestion.new_name.as_ref().zip(suggestion.target.address()) {
            project.rename(address, name);
        }
        *selection = Selection::at(match suggestion.target {
            Target::Contact(contact) => {
                project.program.edit_ladder(|ladder| ladder.set_element(pos, Element::Contact(contact)));
                Pos::new(pos.line, pos.column + 1)
            }
            Target::Coil(coil) => {
                project.set_coil(pos.line, coil);
                // A block's parameters come next, and the inspector shows those of the cursor's cell.
                if project.program.blocks.contains_key(&coil.address) {
                    pos
                } else {
                    Pos::new(pos.line + 1, 0)
                }
            }
        });
    });
}

pub(super) fn next_action(action: CoilAction) -> CoilAction {
    CoilAction::ALL[(action as usize + 1) % CoilAction::ALL.len()]
}

impl Entry {
    /// Over a contact or coil, the new one starts as the same kind.
    pub fn at(project: &RelayProject, pos: Pos) -> Self {
        let ladder = project.program.ladder();
        let wanted = if pos.column == ladder.columns() {
            ElementKind::Coil(ladder.coil(pos.line).map_or(CoilAction::Output, |coil| coil.action))
        } else {
            ElementKind::Contact {
                closed: matches!(ladder.cell(pos).element, Element::Contact(Contact::Closed(_))),
            }
        };
        Self::of(wanted, pos)
    }

    pub fn of(wanted: ElementKind, pos: Pos) -> Self {
        Self { pos, wanted, picker: Picker::default() }
    }

    /// A slash at the end turns a contact over, like one at the start. Inside, it is part of a name.
    fn meant(&self) -> (ElementKind, &str) {
        match (self.wanted, self.picker.text.strip_suffix('/')) {
            (ElementKind::Contact { closed }, Some(text)) => (ElementKind::Contact { closed: !closed }, text),
            (ElementKind::Coil(action), Some(text)) => (ElementKind::Coil(next_action(action)), text),
            (wanted, None) => (wanted, &self.picker.text),
        }
    }

    fn suggestions(&self, project: &RelayProject) -> Result<Vec<Suggestion>, String> {
        let (wanted, text) = self.meant();
        suggest(project, wanted, text)
    }
}

impl Typing<RelayProject> for Entry {
    fn pos(&self) -> Pos {
        self.pos
    }

    fn type_letter(&mut self, letter: char) {
        let prefix = CoilAction::from_letter(&self.picker.text)
            .filter(|_| letter == ' ' && !self.picker.text.is_empty());
        let toggles = letter == '/' && self.picker.text.is_empty();
        match (self.wanted, prefix) {
            (ElementKind::Contact { closed }, _) if toggles => {
                self.wanted = ElementKind::Contact { closed: !closed }
            }
            (ElementKind::Coil(action), _) if toggles => self.wanted = ElementKind::Coil(next_action(action)),
            // `s q1` is a set coil, as in the listing.
            (ElementKind::Coil(_), Some(action)) => {
                (self.wanted, self.picker.text) = (ElementKind::Coil(action), String::new())
            }
            _ => self.picker.push(letter),
        }
        self.picker.choose(0);
    }

    /// After a space, a bracket is part of a name.
    fn is_ended_by(&self, _: &RelayProject, letter: char) -> bool {
        match letter {
            '(' => !self.picker.text.ends_with(' '),
            ')' => !self.picker.text.contains('('),
            _ => letter == '|',
        }
    }

    fn key(&mut self, document: &mut RelayDocument, key: Key, modifiers: Modifiers) -> bool {
        let verdict = self.picker.key(
            key,
            modifiers,
            self.suggestions(document.project()).map_or(0, |found| found.len()),
        );
        self.stays_open(verdict, document)
    }

    fn accept(&mut self, document: &mut RelayDocument) -> bool {
        let found = self.suggestions(document.project()).unwrap_or_default();
        found.get(self.picker.chosen).map(|suggestion| place(document, self.pos, suggestion)).is_some()
    }

    fn show(&mut self, ui: &Ui, cell: Rect, document: &mut RelayDocument) -> bool {
        let project = document.project();
        let rows = self
            .suggestions(project)
            .map(|found| found.iter().map(|found| wording(project, found)).collect());
        let hint = format!("{}. Press / to change that.", widgets::capitalised(self.meant().0.noun()));
        let verdict = self.picker.show(ui, cell, rows, &hint);
        self.stays_open(verdict, document)
    }
}

fn wording(project: &RelayProject, suggestion: &Suggestion) -> (String, String) {
    match (suggestion.target, suggestion.target.address(), &suggestion.new_name) {
        (_, Some(address), Some(name)) => {
            (format!("{address}  {name}"), format!("new {}", address.description()))
        }
        (_, Some(address), None) => (
            format!("{address}  {}", project.symbols.name(address)).trim_end().to_owned(),
            address.description().to_owned(),
        ),
        (Target::Contact(edge), ..) => (edge.to_string(), edge.noun().to_owned()),
        (Target::Coil(coil), ..) => (coil.to_string(), String::new()),
    }
}
