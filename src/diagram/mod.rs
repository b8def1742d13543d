//! Lays diagrams out as plain shapes. Whatever paints them decides the colours.

mod caption;
mod ladder;
mod layout;
mod power;
mod symbols;
#[cfg(test)]
mod tests;

pub use caption::param_text;
pub use ladder::{LadderDrawing, Live};
pub use layout::Layout;
pub use symbols::{block_symbol, coil_symbol, contact_symbol};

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
    /// The mark of a forced value.
    Badge {
        centre: Point,
    },
}
