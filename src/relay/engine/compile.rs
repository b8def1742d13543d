//! Turns a checked program into flat code.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, BitXor, Range};

use super::call::Call;
use super::logic::{Lookup, Term};
use super::memory::{Forces, Memory, Slot};
use crate::grid::{Flow, Pos};
use crate::relay::{Address, Coil, CoilAction, Contact, Program, edge_cells};

/// A run of look-ups and the block that follows them.
#[derive(Debug, Default)]
struct Segment {
    lookups: Vec<Lookup>,
    call: Option<Call>,
}

#[derive(Debug)]
pub struct Code {
    segments: Vec<Segment>,
    edges: usize,
}

impl Code {
    /// Which slots keep state between scans depends on the drawing alone, so code compiled
    /// with other forces or presets can take over a running memory.
    pub fn compile(program: &Program, forces: &Forces) -> Self {
        let edges = edge_cells(&program.ladder);
        let first_coil_memory = Slot::FIRST_FREE + 2 * edges.len();
        let mut compiler = Compiler {
            program,
            forces,
            last_coil: program.ladder.coils().map(|(pos, coil)| (coil.address, pos.line)).collect(),
            edges: &edges,
            first_coil_memory,
            next_temporary: 0,
            segments: Vec::new(),
            open: Vec::new(),
        };
        program.ladder.networks().for_each(|network| compiler.network(network));
        compiler.close_segment(None);
        Self { segments: compiler.segments, edges: edges.len() }
    }

    pub fn run(&self, memory: &mut Memory, period: u64) {
        for segment in &self.segments {
            segment.lookups.iter().for_each(|lookup| lookup.run(memory));
            if let Some(call) = &segment.call {
                call.run(memory, period);
            }
        }
    }

    /// Whether each edge contact passed power in the last scan.
    pub fn edge_outputs(&self, memory: &Memory) -> Vec<bool> {
        (0..self.edges).map(|edge| memory.bit(edge_slots(edge).0)).collect()
    }
}

/// An edge contact's output, and the power that it saw in the scan before.
fn edge_slots(edge: usize) -> (Slot, Slot) {
    (Slot::at(Slot::FIRST_FREE + 2 * edge), Slot::at(Slot::FIRST_FREE + 2 * edge + 1))
}

struct Compiler<'a> {
    program: &'a Program,
    forces: &'a Forces,
    last_coil: BTreeMap<Address, usize>,
    edges: &'a [Pos],
    /// From here, one slot a line remembers the power at its coil. Temporaries follow.
    first_coil_memory: usize,
    next_temporary: usize,
    segments: Vec<Segment>,
    open: Vec<Lookup>,
}

impl Compiler<'_> {
    fn network(&mut self, network: Range<usize>) {
        let ladder = &self.program.ladder;
        self.next_temporary = self.first_coil_memory + ladder.len();
        let powers = ladder.sweep(network.clone(), self);
        // All contacts are read before any coil is written: power that a write could change is stored first.
        let mut written = Vec::new();
        let mut coils = Vec::new();
        for (line, power) in network.zip(powers) {
            let Some(coil) = ladder.coil(line) else { continue };
            let own = Slot::of(coil.address);
            let mut term = power.arriving[ladder.columns()];
            let reads_itself_twice = coil.action != CoilAction::Output && term.reads(own);
            if reads_itself_twice || written.iter().any(|&slot| term.reads(slot)) {
                term = self.store(term);
            }
            written.push(own);
            coils.push((line, coil, term));
        }
        for (line, coil, power) in coils {
            if coil.address.kind().can_latch() {
                self.bit_coil(line, coil, power);
            } else if self.last_coil.get(&coil.address) == Some(&line) {
                // A block drawn twice obeys its last coil; running it twice would count time double.
                self.block_coil(coil.address, power);
            }
        }
    }

    fn bit_coil(&mut self, line: usize, coil: Coil, power: Term) {
        let target = self.forces.bit_target(coil.address);
        let operator: fn(u16, u16) -> u16 = match coil.action {
            CoilAction::Output => return self.emit(power, target),
            CoilAction::Set => BitOr::bitor,
            CoilAction::Reset => |rose, present| present & !rose,
            CoilAction::FlipFlop => BitXor::bitxor,
        };
        let before = Slot::at(self.first_coil_memory + line);
        let rose = self.combine(power, Term::bit(before).inverted(), BitAnd::bitand);
        let next = self.combine(rose, Term::bit(target), operator);
        self.emit(next, target);
        self.emit(power, before);
    }

    fn block_coil(&mut self, address: Address, power: Term) {
        let power = power.as_slot().unwrap_or_else(|| self.store_in_slot(power));
        let block = self.program.blocks.get(&address);
        self.close_segment(block.and_then(|block| Call::new(address, block, power, self.forces)));
    }

    fn combine(&mut self, mut a: Term, mut b: Term, operator: fn(u16, u16) -> u16) -> Term {
        loop {
            if let Some(merged) = a.merged(b, operator) {
                return merged;
            }
            let wider = if a.width() >= b.width() { &mut a } else { &mut b };
            *wider = self.store(*wider);
        }
    }

    fn store(&mut self, term: Term) -> Term {
        Term::bit(self.store_in_slot(term))
    }

    fn store_in_slot(&mut self, term: Term) -> Slot {
        let slot = Slot::at(self.next_temporary);
        self.next_temporary += 1;
        self.emit(term, slot);
        slot
    }

    fn emit(&mut self, term: Term, target: Slot) {
        self.open.push(Lookup { term, target });
    }

    fn close_segment(&mut self, call: Option<Call>) {
        self.segments.push(Segment { lookups: std::mem::take(&mut self.open), call });
    }
}

impl Flow<Contact> for Compiler<'_> {
    type Power = Term;

    fn constant(&mut self, on: bool) -> Term {
        Term::constant(on)
    }

    fn through(&mut self, pos: Pos, contact: Contact, arriving: Term) -> Term {
        let changed: fn(u16, u16) -> u16 = match contact {
            Contact::Open(address) => {
                return self.combine(arriving, Term::bit(Slot::of(address)), BitAnd::bitand);
            }
            Contact::Closed(address) => {
                return self.combine(arriving, Term::bit(Slot::of(address)).inverted(), BitAnd::bitand);
            }
            Contact::Rising => |now, before| now & !before,
            Contact::Falling => |now, before| !now & before,
        };
        let (output, before) = edge_slots(self.edges.partition_point(|&edge| edge < pos));
        let pulse = self.combine(arriving, Term::bit(before), changed);
        self.emit(pulse, output);
        self.emit(arriving, before);
        Term::bit(output)
    }

    fn join(&mut self, a: Term, b: Term) -> Term {
        self.combine(a, b, BitOr::bitor)
    }
}
