//! Turns a checked program into flat code.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{BitAnd, BitOr, BitXor, Range};

use super::call::Linker;
use super::code::Code;
use super::logic::Term;
use super::memory::{Forces, Memory, Slot};
use crate::grid::{Flow, Pos};
use crate::relay::blocks::Block;
use crate::relay::{Address, Coil, CoilAction, Contact, Kind, Program, edge_cells};

#[derive(Debug)]
pub struct Compiled {
    pub code: Code,
    /// The block that each state in the memory belongs to.
    pub blocks: Vec<Address>,
    /// What the program reads.
    pub read: BTreeSet<Address>,
    /// A coil writes a register that the relay fills, so the relay must fill it again in each scan.
    pub overwrites_status: bool,
    edges: usize,
}

impl Compiled {
    /// Which slots keep state between scans depends on the drawing alone, so code compiled
    /// with other forces or presets can take over a running memory.
    pub fn new(program: &Program, forces: &Forces) -> Self {
        let (edges, read) = (edge_cells(&program.ladder), program.read_addresses());
        let mut compiler = Compiler {
            program,
            forces,
            linker: Linker {
                program,
                forces,
                followed: program.active_blocks().values().flat_map(|block| block.followed()).collect(),
            },
            last_coil: program.ladder.coils().map(|(pos, coil)| (coil.address, pos.line)).collect(),
            edges: &edges,
            first_coil_memory: Slot::FIRST_FREE + 2 * edges.len(),
            next_temporary: Slot::FIRST_FREE + 2 * edges.len() + program.ladder.len(),
            code: Code::default(),
            blocks: Vec::new(),
        };
        program.ladder.networks().for_each(|network| compiler.network(network));
        compiler.standing_blocks();
        let is_status = |at: &Address| at.kind() == Kind::DR && at.is_special() && !at.is_setup_register();
        let overwrites_status = compiler.last_coil.keys().any(is_status);
        let Compiler { code, blocks, .. } = compiler;
        Self { code, blocks, read, overwrites_status, edges: edges.len() }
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
    linker: Linker<'a>,
    last_coil: BTreeMap<Address, usize>,
    edges: &'a [Pos],
    /// From here, one slot a line remembers the power at its coil. Temporaries follow; none is used twice,
    /// which would tie networks together that could otherwise share a run.
    first_coil_memory: usize,
    next_temporary: usize,
    code: Code,
    blocks: Vec<Address>,
}

impl Compiler<'_> {
    fn network(&mut self, network: Range<usize>) {
        let ladder = &self.program.ladder;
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

    fn block_coil(&mut self, line: usize, address: Address, power: Term) {
        let slot = power.as_slot().unwrap_or_else(|| {
            let own = Slot::at(self.first_coil_memory + line);
            self.emit(power, own);
            own
        });
        if let Some(block) = self.program.blocks.get(&address) {
            self.call(address, block, slot);
        }
    }

    /// After the ladder: the setup registers that follow an address, then the analog outputs.
    fn standing_blocks(&mut self) {
        let program = self.program;
        for (address, block) in program.standing_blocks().filter(|(address, _)| address.kind() == Kind::DR) {
            if block.constant("preset").is_none() && !self.last_coil.contains_key(&address) {
                self.call(address, block, Slot::ON);
            }
        }
        for output in program.available(Kind::AQ) {
            if let Some(block) = program.blocks.get(&output).cloned().or_else(|| Block::bare(Kind::AQ)) {
                self.call(output, &block, Slot::ON);
            }
        }
    }

    fn call(&mut self, address: Address, block: &Block, power: Slot) {
        self.code.add_call(self.linker.call(address, block, power, self.blocks.len()));
        self.blocks.push(address);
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
        let slot = Slot::at(self.next_temporary);
        self.next_temporary += 1;
        self.emit(term, slot);
        Term::bit(slot)
    }

    fn emit(&mut self, term: Term, target: Slot) {
        self.code.add_lookup(term, target);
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
