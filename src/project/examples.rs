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
    Example {
        title: "Star-delta starter",
        summary: "Runs up in star, pauses, and changes over to delta",
        listing: include_str!("../../projects/star-delta.lad"),
    },
    Example {
        title: "Alternating pumps",
        summary: "Two pumps take turns, and stand in for each other",
        listing: include_str!("../../projects/alternating-pumps.lad"),
    },
    Example {
        title: "Stair light",
        summary: "Blinks before it goes out; a long press keeps it on",
        listing: include_str!("../../projects/stair-light.lad"),
    },
    Example {
        title: "Garage door",
        summary: "One button, with limit switches that answer the motor",
        listing: include_str!("../../projects/garage-door.lad"),
    },
    Example {
        title: "Greenhouse",
        summary: "PID heating with a day and a night temperature",
        listing: include_str!("../../projects/greenhouse.lad"),
    },
    Example {
        title: "Dusk to dawn",
        summary: "Outdoor lights that follow the sun through the year",
        listing: include_str!("../../projects/dusk-to-dawn.lad"),
    },
    Example {
        title: "Tank level",
        summary: "FBD: fills between two levels, with a guard against running dry",
        listing: include_str!("../../projects/tank-level.lad"),
    },
    Example {
        title: "Pedestrian crossing",
        summary: "FBD: traffic lights that step through a cycle on request",
        listing: include_str!("../../projects/pedestrian-crossing.lad"),
    },
    Example {
        title: "Well and tank",
        summary: "Two stations joined by IO Link, with a data log",
        listing: include_str!("../../projects/well-and-tank.lad"),
    },
    Example {
        title: "Jog",
        summary: "Stepper: two buttons move an axis between its limits",
        listing: include_str!("../../projects/jog.lad"),
    },
    Example {
        title: "Index table",
        summary: "Stepper: turns by sixths, with a dwell at each station",
        listing: include_str!("../../projects/index-table.lad"),
    },
    Example {
        title: "Homing",
        summary: "Stepper, as a list: finds its switch and zeroes there",
        listing: include_str!("../../projects/homing.lad"),
    },
];
