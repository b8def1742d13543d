//! Turns a checked program into flat code.

use std::collections::{BTreeMap, BTreeSet};

use super::call::Linker;
use super::code::Code;
use super::logic::Term;
use super::memory::{Forces, Memory, Slot};
use super::{fbd, ladder};
use crate::relay::blocks::Block;
use crate::relay::network::RemoteIo;
use crate::relay::{Address, Kind, Program};

#[derive(Debug)]
pub struct Compiled {
    pub code: Code,
    /// The block that each state in the memory belongs to.
    pub blocks: Vec<Address>,
    /// What the program reads.
    pub read: BTreeSet<Address>,
    /// A coil writes something that the relay fills, so the relay must fill it again in each scan.
    pub overwrites_status: bool,
    /// The screens that have a coil.
    pub screens: Vec<Address>,
    /// The L and MU blocks that work.
    pub port_blocks: Vec<Address>,
    edges: usize,
}

impl Compiled {
    /// Which slots keep state between scans depends on the drawing alone, so code compiled
    /// with other forces or presets can take over a running memory.
    pub fn new(program: &Program, forces: &Forces, observed: &BTreeSet<Address>) -> Self {
        if program.network.remote_io == RemoteIo::Slave {
            return Self::new(&Program::new(program.model, 3), forces, observed);
        }
        let followed = program
            .active_blocks()
            .values()
            .flat_map(|block| block.followed())
            .chain(observed.iter().copied())
            .collect();
        let mut out = Emitter {
            linker: Linker { program, forces, followed, copies: BTreeMap::new() },
            next_slot: Slot::FIRST_FREE,
            code: Code::default(),
            blocks: Vec::new(),
        };
        let edges = ladder::compile(program, &mut out);
        fbd::compile(program, &mut out);
        let written: BTreeSet<_> = program.writes().map(|(_, address)| address).collect();
        out.standing_blocks(&written);
        let overwrites_status = written.iter().any(|at| at.is_special() && !at.is_setup_register());
        let screens = written.iter().copied().filter(|address| address.kind() == Kind::H).collect();
        let runs_mu = program.runs_mu();
        Self {
            port_blocks: written
                .iter()
                .copied()
                .filter(|at| at.kind() == Kind::L || (at.kind() == Kind::MU && runs_mu))
                .collect(),
            screens,
            code: out.code,
            blocks: out.blocks,
            read: &program.read_addresses() | observed,
            overwrites_status,
            edges,
        }
    }

    /// Whether each edge contact passed power in the last scan.
    pub fn edge_outputs(&self, memory: &Memory) -> Vec<bool> {
        (0..self.edges).map(|edge| memory.bit(ladder::edge_slots(edge).0)).collect()
    }
}

/// What both languages compile into.
pub struct Emitter<'a> {
    pub linker: Linker<'a>,
    /// No slot is used twice, which would tie steps together that could otherwise share a run.
    next_slot: usize,
    code: Code,
    blocks: Vec<Address>,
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
    fn standing_blocks(&mut self, written: &BTreeSet<Address>) {
        let program = self.linker.program;
        for (address, block) in
            program.standing_blocks().filter(|(address, _)| matches!(address.kind(), Kind::DR | Kind::NQ))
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
        self.code.add_call(self.linker.call(address, block, power, state).also_writing(output));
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
        self.code.add_lookup(term, target);
    }
}
