//! The examples that are built into the program.

use super::{Loaded, SyntaxError, listing};

pub struct Example {
    pub title: &'static str,
    pub summary: &'static str,
    pub(super) listing: &'static str,
}

impl Example {
    pub fn load(&self) -> Result<Loaded, SyntaxError> {
        listing::parse(self.listing)
    }
}

pub static EXAMPLES: &[Example] = &[
    Example {
        title: "Conveyor",
        summary: "Start/stop with a warning horn before the belt moves",
        listing: include_str!("../../projects/conveyor.lad"),
    },
    Example {
        title: "Carton packer",
        summary: "Counts six bottles into a carton, even through a power cut",
        listing: include_str!("../../projects/carton-packer.lad"),
    },
    Example {
        title: "Reversing starter",
        summary: "Forward and reverse, interlocked, with a pause between them",
        listing: include_str!("../../projects/reversing-starter.lad"),
    },
];
