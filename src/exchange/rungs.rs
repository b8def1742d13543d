//! Draws expressions as rungs, folding what is too wide through spare relays.

use std::collections::BTreeSet;

use super::expression::Expression;
use crate::grid::{Draft, Element, Pos};
use crate::project::RelayProject;
use crate::relay::{Address, Coil, CoilAction, Contact, Expansion, Kind, LadderLine, Logic};

const MOST_NOTES: usize = 500;

pub struct RungBuilder {
    pub project: RelayProject,
    /// For the next rung.
    pub comment: Vec<String>,
    draft: Draft<Contact, Coil>,
    taken: BTreeSet<Address>,
    /// A kind of which there were too few.
    lacking: Option<Kind>,
}

impl RungBuilder {
    pub fn new(mut project: RelayProject) -> Self {
        project.program.expansion.digital = Expansion::MOST.digital;
        Self {
            draft: Draft::new(project.program.ladder().columns()),
            project,
            comment: Vec::new(),
            taken: BTreeSet::new(),
            lacking: None,
        }
    }

    pub fn note(&mut self, text: String) {
        let notes = &mut self.project.checks.unconfirmed;
        match notes.len() {
            ..MOST_NOTES if !notes.contains(&text) => notes.push(text),
            MOST_NOTES => notes.push(format!(
                "more than these {MOST_NOTES} things could not be carried over. Do not use this import"
            )),
            _ => {}
        }
    }

    /// Those of `kind`, and then those that do the same job. N stands for the relays that are not retained, and M for those that are.
    pub fn pool(&self, kind: Kind) -> Vec<Address> {
        let (program, kinds) = (
            &self.project.program,
            match kind {
                Kind::I => vec![Kind::I, Kind::X],
                Kind::Q => vec![Kind::Q, Kind::Y],
                Kind::N => vec![Kind::N, Kind::M],
                _ => vec![kind],
            },
        );
        let fits =
            |address: &Address| !address.is_special() && program.keeps_relay(*address) == (kind == Kind::M);
        kinds
            .into_iter()
            .flat_map(|kind| program.available(kind))
            .filter(fits)
            .filter(|address| kind != Kind::T || !matches!(address.number(), 0xE | 0xF))
            .collect()
    }

    /// Returns whether it was free.
    pub fn claim(&mut self, address: Address) -> bool {
        self.taken.insert(address)
    }

    /// Running out is reported by [`Self::finish`].
    pub fn take(&mut self, kind: Kind) -> Address {
        let free = self
            .lacking
            .is_none()
            .then(|| self.pool(kind).into_iter().find(|&address| self.claim(address)))
            .flatten();
        free.unwrap_or_else(|| Address::fixed(*self.lacking.get_or_insert(kind), 1))
    }

    pub fn is_full(&self) -> bool {
        self.lacking.is_some() || self.draft.next_line() > 2 * self.project.program.max_lines().max(600)
    }

    pub fn helper(&mut self, purpose: &str) -> Address {
        let relay = self.take(Kind::N);
        self.project.describe(relay, purpose);
        relay
    }

    /// Its value as of now, in a relay.
    pub fn kept(&mut self, power: Expression) -> Expression {
        let relay = self.helper("Carries part of a rung");
        self.assign(relay, power);
        relay.into()
    }

    /// As one contact.
    pub fn contact(&mut self, power: Expression) -> Expression {
        if let Expression::Bit(..) = power { power } else { self.kept(power) }
    }

    pub fn assign(&mut self, address: Address, power: Expression) {
        self.rung(power, None, address);
    }

    /// `edge` stands last before the coil.
    pub fn rung(&mut self, power: Expression, edge: Option<Contact>, address: Address) {
        self.rung_to(power, edge, Coil { action: CoilAction::Output, address });
    }

    /// Lines that are drawn already.
    pub fn copy(&mut self, lines: impl Iterator<Item = LadderLine>) {
        lines.for_each(|line| *self.draft.line(self.draft.next_line()) = line);
    }

    pub fn rung_to(&mut self, power: Expression, edge: Option<Contact>, coil: Coil) {
        let (room, address) = (self.draft.columns() - edge.iter().len(), coil.address);
        let power = match power {
            Expression::Any(paths) if paths.is_empty() => {
                Expression::All(vec![address.into(), Expression::Bit(address, false)])
            }
            power => self.folded(power, room),
        };
        let top = self.draft.next_line();
        self.draw(&power, Pos::new(top, 0));
        self.draft.wire(top, power.width()..self.draft.columns());
        edge.into_iter()
            .for_each(|edge| self.draft.line(top).cells[power.width()].element = Element::Contact(edge));
        self.draft.line(top).coil = Some(coil);
        self.draft.line(top).comment = std::mem::take(&mut self.comment).join("\n");
    }

    fn folded(&mut self, power: Expression, room: usize) -> Expression {
        match power {
            _ if power.width() <= room || self.is_full() => {
                if power.width() <= room {
                    power
                } else {
                    Expression::ON
                }
            }
            Expression::Any(paths) => {
                Expression::Any(paths.into_iter().map(|path| self.folded(path, room)).collect())
            }
            Expression::All(parts) => parts.into_iter().fold(Expression::ON, |before, part| {
                let part = self.folded(part, room);
                let part =
                    if part.width() == room && before != Expression::ON { self.kept(part) } else { part };
                (if before.width() + part.width() > room { self.kept(before) } else { before }) & part
            }),
            Expression::Bit(..) => power,
        }
    }

    /// Returns the first line below it.
    fn draw(&mut self, power: &Expression, mut at: Pos) -> usize {
        let (mut below, end) = (at.line + 1, at.column + power.width());
        match power {
            &Expression::Bit(address, level) => {
                self.draft.line(at.line).cells[at.column].element =
                    Element::Contact(if level { Contact::Open(address) } else { Contact::Closed(address) })
            }
            Expression::All(parts) => {
                for part in parts {
                    below = below.max(self.draw(part, at));
                    at.column += part.width();
                }
            }
            Expression::Any(paths) => {
                let top = at.line;
                for path in paths {
                    below = self.draw(path, at);
                    self.draft.wire(at.line, at.column + path.width()..end);
                    [at.column, end].into_iter().for_each(|edge| self.draft.link(top, at.line, edge));
                    at.line = below;
                }
            }
        }
        below
    }

    pub fn finish(mut self) -> Result<RelayProject, String> {
        if self.is_full() {
            let what = self
                .lacking
                .map_or("lines".to_owned(), |kind| format!("addresses of the kind {}", kind.prefix()));
            return Err(format!(
                "the program needs more {what} than the largest relay has. Split it, or remove variables that it does not use"
            ));
        }
        if !self.comment.is_empty() {
            self.draft.line(self.draft.next_line()).comment = self.comment.join("\n");
        }
        self.project.program.expansion.digital = Expansion::digital_for(self.taken);
        self.project.program.logic = Logic::Ladder(self.draft.finish());
        Ok(self.project)
    }
}
