//! Turns a checked program into flat code.

use std::collections::{BTreeMap, BTreeSet};

use super::emitter::Emitter;
use super::linker::Linker;
use super::schedule::Schedule;
use super::{fbd, image, ladder};
use crate::relay::network::RemoteIo;
use crate::relay::{Address, Kind, Logic, Program};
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
