//! The steps of a stepper controller's program, and the breakpoints among them.

use std::sync::Arc;

use super::Document;
use crate::grid::{Element, Pos};
use crate::relay::Place;
use crate::stepper::{Address, Assembly, BREAKPOINTS, Debugger, Instruction, Program, Source, list};

impl Document {
    pub fn stepper(&self) -> Option<(&Program, &Assembly)> {
        Some((&self.project().stepper()?.program, &self.assembly))
    }

    pub fn assembly(&self) -> &Assembly {
        &self.assembly
    }

    pub fn lines(&self) -> Option<&Arc<[Arc<str>]>> {
        self.stepper()?.0.lines()
    }

    pub fn instruction_at(&self, pos: Pos) -> Option<Instruction> {
        let program = self.stepper()?.0;
        match &program.source {
            Source::List(lines) => list::parse(lines.get(pos.line)?, &program.symbols).ok()?,
            Source::Ladder(ladder) if pos.column == ladder.columns() => ladder.coil(pos.line),
            Source::Ladder(ladder) => {
                if let Element::Contact(contact) = ladder.cell(pos).element {
                    Some(contact)
                } else {
                    None
                }
            }
        }
    }

    /// The one that the caret touches, or else the first of the instruction there.
    pub fn operand(&self) -> Option<Address> {
        let (cursor, (program, _)) = (self.cursor(), self.stepper()?);
        let touched = || {
            let text = self.lines()?.get(cursor.line)?;
            let caret = text.chars().take(cursor.column).map(char::len_utf8).sum();
            let (_, span) =
                list::words(text).into_iter().find(|(_, span)| (span.start..=span.end).contains(&caret))?;
            list::operand(&text[span], &program.symbols).ok()?.fixed()
        };
        touched().or_else(|| Some(self.instruction_at(cursor)?.probes().next()?.address))
    }

    pub fn step_at(&self, place: Place) -> Option<usize> {
        let places = &self.assembly.places;
        if let Place::Line(_) = place {
            places.binary_search(&place).ok()
        } else {
            places.iter().position(|&own| own == place)
        }
    }

    pub fn place_of_step(&self, step: usize) -> Option<Place> {
        self.assembly.places.get(step).copied()
    }

    pub fn debugger(&self) -> Debugger {
        Debugger {
            breakpoints: std::array::from_fn(|at| self.step_at(*self.breakpoints.get(at)?)?.try_into().ok()),
            is_stepping: false,
        }
    }

    pub fn toggle_breakpoint(&mut self) -> Result<(), String> {
        let place = self.place_at(self.cursor());
        match self.breakpoints.iter().position(|&own| own == place) {
            Some(index) => _ = self.breakpoints.remove(index),
            None if self.step_at(place).is_none() => {
                return Err("put the cursor on an instruction first".to_owned());
            }
            None if self.breakpoints.len() == BREAKPOINTS => {
                return Err(format!("the controller has {BREAKPOINTS} breakpoints. Remove one first"));
            }
            None => self.breakpoints.push(place),
        }
        Ok(())
    }

    /// A breakpoint stays with its step while steps above it or below it change, and goes if that step does.
    pub(super) fn carry_breakpoints(&mut self, old: Assembly) {
        let Some(new) = Some(&self.assembly).filter(|_| !self.breakpoints.is_empty()) else { return };
        let head = old.steps.iter().zip(&new.steps).take_while(|(old, new)| old == new).count();
        let tail = old.steps[head..]
            .iter()
            .rev()
            .zip(new.steps[head..].iter().rev())
            .take_while(|(old, new)| old == new)
            .count();
        let carried = |place: &Place| match old.places.iter().position(|own| own == place)? {
            step if step < head => Some(new.places[step]),
            step => Some(old.steps.len() - step)
                .filter(|&from_end| from_end <= tail)
                .map(|from_end| new.places[new.steps.len() - from_end]),
        };
        self.breakpoints = self.breakpoints.iter().filter_map(carried).collect();
    }
}
