//! Either language as steps.

use std::collections::BTreeMap;

use super::table::{Action, Frame};
use super::{Address, Instruction, Program, Source, ladder, list};
use crate::relay::{Finding, Place};

#[derive(Clone, Debug, Default)]
pub struct Assembly {
    pub steps: Vec<Instruction>,
    /// Where each step comes from.
    pub places: Vec<Place>,
    /// What could not be made into steps. Other errors can still be run into in the simulator.
    pub unreadable: Vec<Finding>,
    /// Lines that another maker's controller reads in another way.
    pub(super) ambiguous: Vec<Finding>,
}

impl Assembly {
    pub const MOST_STEPS: usize = 59_752;

    pub fn of(program: &Program) -> Self {
        let lines = match &program.source {
            Source::Ladder(ladder) => return ladder::compile(ladder),
            Source::List(lines) => lines,
        };
        let mut assembly = Self::default();
        for (line, text) in lines.iter().enumerate() {
            let ambiguity = list::ambiguity(text).map(|why| Finding::warning(Place::Line(line), why));
            assembly.ambiguous.extend(ambiguity);
            match list::parse(text, &program.symbols) {
                Ok(step) => step.into_iter().for_each(|step| assembly.push(step, Place::Line(line))),
                Err(errors) => assembly
                    .unreadable
                    .extend(errors.into_iter().map(|why| Finding::error(Place::Line(line), why))),
            }
        }
        assembly
    }

    pub fn push(&mut self, step: Instruction, place: Place) {
        self.steps.push(step);
        self.places.push(place);
    }

    /// Up to END, which is all that a controller keeps.
    pub fn stored(&self) -> &[Instruction] {
        &self.steps[..self.position(Frame::End).map_or(self.steps.len(), |end| end + 1)]
    }

    /// Each use of an address, with its place and whether it is written there.
    pub fn each_use(&self) -> impl Iterator<Item = (Address, (Place, bool))> {
        let steps = self.steps.iter().zip(&self.places);
        steps.flat_map(|(step, &place)| {
            step.addresses().map(move |(address, writes)| (address, (place, writes)))
        })
    }

    /// The same, by address.
    pub fn uses(&self) -> BTreeMap<Address, Vec<(Place, bool)>> {
        let mut uses = BTreeMap::<_, Vec<_>>::new();
        self.each_use().for_each(|(address, found)| uses.entry(address).or_default().push(found));
        uses
    }

    pub(super) fn position(&self, frame: Frame) -> Option<usize> {
        self.steps.iter().position(|step| step.action() == Action::Frame(frame))
    }
}
