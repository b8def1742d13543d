//! Lays diagrams out as plain shapes. Whatever paints them decides the colours.

mod caption;
pub mod fbd;
mod ladder;
mod layout;
mod pen;
mod power;
mod stepper;
mod symbols;
#[cfg(test)]
mod tests;

pub use caption::param_text;
pub use ladder::LadderDrawing;
pub use layout::Layout;
pub use stepper::{StepperDrawing, StepperLive, bit_contact_symbol, coil_action};
pub use symbols::{block_symbol, coil_symbol, contact_symbol};

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::project::Project;
use crate::relay::{Address, Item, Snapshot};

#[derive(Clone, Copy)]
pub struct Live<'a> {
    pub snapshot: &'a Snapshot,
    /// Whether the snapshot comes from the program that is drawn. If not, its addresses still have
    /// their values, but nothing is known about the wires.
    pub same_program: bool,
    /// Gets all that the drawing looks at, so that a device need be asked for nothing else.
    pub shown: &'a RefCell<BTreeSet<Item>>,
}

impl Live<'_> {
    fn bit(self, address: Address) -> Option<bool> {
        self.shown.borrow_mut().insert(Item::Bit(address));
        self.snapshot.bit(address)
    }

    /// Another program may count in other units, so its values cannot be shown in these.
    fn number(self, address: Address) -> Option<i32> {
        self.shown.borrow_mut().extend(address.kind().has_value().then_some(Item::Number(address)));
        self.snapshot.number(address).filter(|_| self.same_program)
    }

    fn badge(self, address: Address) -> Option<Badge> {
        let inferred = self.snapshot.inferred.contains(&address).then_some(Badge::Inferred);
        self.snapshot.is_forced(address).then_some(Badge::Forced).or(inferred)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Badge {
    Forced,
    /// The register that the value comes from is a guess.
    Inferred,
}

/// In points at 100 % zoom, with y downwards.
pub type Point = [f32; 2];

/// What a shape means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Nothing is running.
    Plain,
    Powered,
    Unpowered,
    Unknown,
    Name,
    Detail,
    Comment,
    /// A number, or the wire that carries one.
    Value,
    /// A faint line within a block.
    Rule,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Path {
        points: Vec<Point>,
        ink: Ink,
    },
    Dot {
        centre: Point,
        ink: Ink,
    },
    /// A convex outline that hides what is behind it, and is tinted while it is on.
    Body {
        points: Vec<Point>,
        ink: Ink,
    },
    /// The tip of a pin.
    Socket {
        centre: Point,
        is_square: bool,
        ink: Ink,
    },
    /// The mark of a negation.
    Ring {
        centre: Point,
        ink: Ink,
    },
    /// A filled rectangle behind a symbol that is on.
    Glow {
        min: Point,
        max: Point,
    },
    /// One line, centred on `at` vertically, and shortened if it is wider than `max_width`.
    Text {
        at: Point,
        anchor: Anchor,
        text: String,
        size: f32,
        max_width: f32,
        ink: Ink,
    },
    Badge {
        centre: Point,
        badge: Badge,
    },
}

/// The ladder of any kind of device, with nothing running.
pub fn draw_ladder(project: &Project, layout: &Layout, lines: std::ops::Range<usize>) -> Vec<Shape> {
    match project {
        Project::Relay(own) => LadderDrawing::draw(own, layout, lines, None),
        Project::Stepper(own) => StepperDrawing::draw(&own.program, layout, lines, None),
    }
}
