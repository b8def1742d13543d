//! Compiles a ladder.

use std::collections::BTreeMap;
use std::ops::{BitAnd, BitOr, BitXor, Range};

use super::emitter::Emitter;
use super::logic::Term;
use crate::grid::{Flow, Pos};
use crate::relay::{Address, Coil, CoilAction, Contact, Program, edge_cells};
use crate::runtime::Slot;

/// Returns how many edge contacts there are.
pub fn compile(program: &Program, out: &mut Emitter) -> usize {
    let edges = edge_cells(program.ladder());
    out.reserve(2 * edges.len());
    let mut compiler = Compiler {
        program,
        last_coil: program.ladder().coils().map(|(pos, coil)| (coil.address, pos.line)).collect(),
        edges: &edges,
        first_coil_memory: out.reserve(program.ladder().len()),
        out,
    };
    program.ladder().networks().for_each(|network| compiler.network(network));
    edges.len()
}

/// An edge contact's output, and the power that it saw in the scan before.
pub fn edge_slots(edge: usize) -> (Slot, Slot) {
    (Slot::at(Slot::FIRST_FREE + 2 * edge), Slot::at(Slot::FIRST_FREE + 2 * edge + 1))
}

struct Compiler<'a, 'b> {
    program: &'a Program,
    out: &'a mut Emitter<'b>,
    last_coil: BTreeMap<Address, usize>,
    edges: &'a [Pos],
    /// From here, one slot a line remembers the power at its coil.
    first_coil_memory: usize,
}

impl Compiler<'_, '_> {
    fn network(&mut self, network: Range<usize>) {
        let ladder = self.program.ladder();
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
                term = self.out.store(term);
            }
            let driven = self.program.blocks.get(&coil.address).map(|block| block.driven_bits(coil.address));
            written.extend(driven.into_iter().flatten().map(Slot::of).chain([own]));
            coils.push((line, coil, term));
        }
        for (line, coil, power) in coils {
            if coil.address.kind().can_latch() {
                self.bit_coil(line, coil, power);
            } else if self.last_coil.get(&coil.address) == Some(&line) {
                // A block drawn twice obeys its last coil; running it twice would count time double.
                self.block_coil(line, coil.address, power);
            }
        }
    }

    fn bit_coil(&mut self, line: usize, coil: Coil, power: Term) {
        let target = Slot::of(coil.address);
        let operator: fn(u16, u16) -> u16 = match coil.action {
            CoilAction::Output => return self.out.emit(power, target),
            CoilAction::Set => BitOr::bitor,
            CoilAction::Reset => |rose, present| present & !rose,
            CoilAction::FlipFlop => BitXor::bitxor,
        };
        let before = Slot::at(self.first_coil_memory + line);
        let rose = self.out.combine(power, Term::bit(before).inverted(), BitAnd::bitand);
        let next = self.out.combine(rose, Term::bit(target), operator);
        self.out.emit_latch(next, target);
        self.out.emit(power, before);
    }

    fn block_coil(&mut self, line: usize, address: Address, power: Term) {
        let slot = power.as_slot().unwrap_or_else(|| {
            let own = Slot::at(self.first_coil_memory + line);
            self.out.emit(power, own);
            own
        });
        if let Some(block) = self.program.blocks.get(&address) {
            self.out.call(address, block, slot, None);
        }
    }
}

impl Flow<Contact> for Compiler<'_, '_> {
    type Power = Term;

    fn constant(&mut self, on: bool) -> Term {
        Term::constant(on)
    }

    fn through(&mut self, pos: Pos, contact: Contact, arriving: Term) -> Term {
        let changed: fn(u16, u16) -> u16 = match contact {
            Contact::Open(address) => {
                return self.out.combine(arriving, Term::bit(Slot::of(address)), BitAnd::bitand);
            }
            Contact::Closed(address) => {
                return self.out.combine(arriving, Term::bit(Slot::of(address)).inverted(), BitAnd::bitand);
            }
            Contact::Rising => |now, before| now & !before,
            Contact::Falling => |now, before| !now & before,
        };
        let (output, before) = edge_slots(self.edges.partition_point(|&edge| edge < pos));
        let pulse = self.out.combine(arriving, Term::bit(before), changed);
        self.out.emit(pulse, output);
        self.out.emit(arriving, before);
        Term::bit(output)
    }

    fn join(&mut self, a: Term, b: Term) -> Term {
        self.out.combine(a, b, BitOr::bitor)
    }
}
