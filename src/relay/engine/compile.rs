//! Turns a checked program into flat code.

use std::collections::{BTreeMap, BTreeSet};

use super::linker::Linker;
use super::logic::Term;
use super::schedule::Schedule;
use super::{fbd, image, ladder};
use crate::relay::Logic;
use crate::relay::blocks::Block;
use crate::relay::network::RemoteIo;
use crate::relay::{Address, Kind, Program};
use crate::runtime::code::{BitCopy, Call};
use crate::runtime::{Image, Runtime, Slot};

/// What the display and the diagram need to know of an image.
#[derive(Debug)]
pub struct ImageMap {
    /// The screens that have a coil.
    pub screens: Vec<Address>,
    edges: usize,
}

impl ImageMap {
    /// Whether each edge contact passed power in the last scan.
    pub fn edge_outputs(&self, runtime: &Runtime) -> Vec<bool> {
        (0..self.edges).map(|edge| runtime.memory().bit(ladder::edge_slots(edge).0)).collect()
    }
}

/// Which slots keep state between scans depends on the drawing alone, so an image with other presets can take over a running
/// memory. No change of the `observed` addresses is leapt over, although the program does not read them.
pub fn compile(program: &Program, observed: &BTreeSet<Address>) -> (Image, ImageMap) {
    let idle = Program::new(program.model, 3);
    let running = if program.network.remote_io == RemoteIo::Slave { &idle } else { program };
    let followed = running
        .active_blocks()
        .values()
        .flat_map(|block| block.followed())
        .chain(observed.iter().copied())
        .collect();
    let mut out = Emitter {
        linker: Linker { program: running, followed, copies: BTreeMap::new() },
        next_slot: Slot::FIRST_FREE,
        schedule: Schedule::default(),
        blocks: Vec::new(),
    };
    let edges = match &running.logic {
        Logic::Ladder(_) => ladder::compile(running, &mut out),
        Logic::Fbd(diagram) => {
            fbd::compile(running, diagram, &mut out);
            0
        }
    };
    let written: BTreeSet<_> = running.writes().map(|(_, address)| address).collect();
    out.blocks_without_coil(&written);
    let image = Image {
        code: out.schedule.code,
        slots: out.next_slot,
        blocks: image::blocks(program, &out.blocks),
        setup: image::setup(program),
        start: image::start(program),
        port: image::port(running, &written),
        status: image::status_use(&(&running.read_addresses() | observed), &written),
    };
    (
        image,
        ImageMap {
            screens: written.into_iter().filter(|address| address.kind() == Kind::H).collect(),
            edges,
        },
    )
}

/// What both languages compile into.
pub struct Emitter<'a> {
    pub linker: Linker<'a>,
    /// No slot is used twice, which would tie steps together that could otherwise share a run.
    next_slot: usize,
    schedule: Schedule,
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
    fn blocks_without_coil(&mut self, written: &BTreeSet<Address>) {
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
