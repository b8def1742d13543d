//! What both languages compile into.

use std::collections::BTreeSet;

use super::linker::Linker;
use super::logic::Term;
use super::schedule::Schedule;
use crate::relay::blocks::Block;
use crate::relay::{Address, Kind};
use crate::runtime::Slot;
use crate::runtime::code::{BitCopy, Call};

/// What both languages compile into.
pub struct Emitter<'a> {
    pub linker: Linker<'a>,
    /// No slot is used twice, which would tie steps together that could otherwise share a run.
    pub(super) next_slot: usize,
    pub(super) schedule: Schedule,
    pub(super) blocks: Vec<Address>,
}

impl Emitter<'_> {
    /// Returns the index of the first of `count` new slots. State must be reserved before any temporary.
    pub fn reserve(&mut self, count: usize) -> usize {
        self.next_slot += count;
        self.next_slot - count
    }

    /// The index of a block's state, which is given out when it is first asked for.
    pub fn state_of(&mut self, block: Address) -> usize {
        self.blocks.iter().position(|&other| other == block).unwrap_or_else(|| {
            self.blocks.push(block);
            self.blocks.len() - 1
        })
    }

    /// After the program: the setup registers that follow an address, then the analog outputs.
    pub(super) fn blocks_without_coil(&mut self, written: &BTreeSet<Address>) {
        let program = self.linker.program;
        for (address, block) in
            program.blocks_without_coil().filter(|(address, _)| matches!(address.kind(), Kind::DR | Kind::NQ))
        {
            if block.constant("preset").is_none() && !written.contains(&address) {
                self.call(address, block, Slot::ON, None);
            }
        }
        for output in program.available(Kind::AQ) {
            if let Some(block) = program.blocks.get(&output).cloned().or_else(|| Block::bare(Kind::AQ)) {
                self.call(output, &block, Slot::ON, None);
            }
        }
    }

    /// `output` gets a copy of the contact.
    pub fn call(&mut self, address: Address, block: &Block, power: Slot, output: Option<Slot>) {
        let state = self.state_of(address);
        let output = output.map(|to| BitCopy { from: Slot::of(address), to });
        self.schedule.add_call(Call { output, ..self.linker.call(address, block, power, state) });
    }

    pub fn combine(&mut self, mut a: Term, mut b: Term, operator: fn(u16, u16) -> u16) -> Term {
        loop {
            if let Some(merged) = a.merged(b, operator) {
                return merged;
            }
            let wider = if a.width() >= b.width() { &mut a } else { &mut b };
            *wider = self.store(*wider);
        }
    }

    pub fn store(&mut self, term: Term) -> Term {
        let slot = Slot::at(self.reserve(1));
        self.emit(term, slot);
        Term::bit(slot)
    }

    pub fn emit(&mut self, term: Term, target: Slot) {
        self.schedule.add_lookup(term, target, false);
    }

    /// For a `term` that reads `target` as its own state, which goes on behind a force.
    pub fn emit_latch(&mut self, term: Term, target: Slot) {
        self.schedule.add_lookup(term, target, true);
    }
}
