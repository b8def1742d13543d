//! The size of each node and the height of its pins, in steps of the grid.

use std::ops::{Add, Sub};

use super::{Node, NodeId, Part, Port};
use crate::relay::Program;
use crate::relay::blocks::{Form, ParamSpec};

/// What the label of a pin takes at the left of its node.
pub const LABEL_ROOM: i32 = FLAG_WIDTH + 1;
const FLAG_WIDTH: i32 = 14;
const GATE_WIDTH: i32 = 9;
const FUNCTION_WIDTH: i32 = 19;
const WIDEST_COMMENT: usize = 120;
/// From one pin to the next, and the height of a heading.
const PITCH: i32 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

impl Spot {
    /// How far from the origin a node can be, either way.
    pub const LIMIT: i32 = 20_000;

    /// Where a laid-out sheet begins.
    pub const MARGIN: Self = Self::new(2, 2);

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub fn clamped(self) -> Self {
        Self::new(self.x.clamp(-Self::LIMIT, Self::LIMIT), self.y.clamp(-Self::LIMIT, Self::LIMIT))
    }

    /// Along the grid.
    pub fn distance(self, other: Self) -> u32 {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }
}

impl Add for Spot {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Spot {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

/// A rectangle of the grid, its edges included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub min: Spot,
    pub max: Spot,
}

impl Bounds {
    pub fn between(a: Spot, b: Spot) -> Self {
        Self { min: Spot::new(a.x.min(b.x), a.y.min(b.y)), max: Spot::new(a.x.max(b.x), a.y.max(b.y)) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: Self::between(self.min, other.min).min, max: Self::between(self.max, other.max).max }
    }

    pub fn grown(self, x: i32, y: i32) -> Self {
        Self { min: self.min - Spot::new(x, y), max: self.max + Spot::new(x, y) }
    }

    pub fn moved(self, by: Spot) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    pub fn touches(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    /// Whether they share more than an edge.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    /// Its point that is nearest to `spot`.
    pub fn nearest(self, spot: Spot) -> Spot {
        Spot::new(spot.x.clamp(self.min.x, self.max.x), spot.y.clamp(self.min.y, self.max.y))
    }
}

/// One line of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Input(u8),
    Param(&'static ParamSpec),
    /// Of a timer in mode 7.
    SecondTime,
    Value,
}

impl Row {
    /// Its pin at the left, and whether that takes a value.
    pub fn inlet(self) -> Option<(Port, bool)> {
        match self {
            Self::Input(index) => Some((Port::Input(index), false)),
            Self::Param(param) => match param.form {
                Form::Bit => Some((Port::Param(param.key), false)),
                Form::Number { follows: true, .. } => Some((Port::Param(param.key), true)),
                _ => None,
            },
            Self::SecondTime | Self::Value => None,
        }
    }
}

/// Heights are counted from the top of the node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub size: Spot,
    pub rows: Vec<(Row, i32)>,
    /// The height of its bit's pin at the right, and that of its value's.
    outlets: [Option<i32>; 2],
}

impl Outline {
    pub fn of(program: &Program, node: &Node) -> Self {
        let mut rows: Vec<_> = (0..node.part.inputs()).map(Row::Input).collect();
        let block = program.block_of(node);
        if let Some((address, block)) = block {
            // The time base shows in the unit of the time.
            let is_worth_a_row = |param: &&'static ParamSpec| {
                param.key != "base"
                    && (Row::Param(param).inlet().is_some()
                        || !param.usual.is_empty()
                        || block.is_given(param))
            };
            rows.extend(block.shown_params().filter(is_worth_a_row).map(Row::Param));
            rows.extend(block.is_cascade().then_some(Row::SecondTime));
            rows.extend(address.kind().has_value().then_some(Row::Value));
        }
        let (width, heading) = match &node.part {
            Part::Comment(text) => return Self::of_comment(text),
            Part::Gate(_) => (GATE_WIDTH, PITCH),
            Part::Input(_) => (FLAG_WIDTH, 0),
            Part::Coil(_) if block.is_none() => (FLAG_WIDTH, 0),
            Part::Coil(_) | Part::Function(_) => (FUNCTION_WIDTH, PITCH),
        };
        let (first, height) = (heading + PITCH / 2, heading + PITCH * rows.len().max(1) as i32);
        let outlets = match node.part {
            Part::Input(signal) if signal.is_value() => [None, Some(first)],
            Part::Coil(address) => [address.kind().can_latch().then_some(first), None],
            _ => [Some(first), rows.contains(&Row::Value).then_some(height - PITCH / 2)],
        };
        let rows = rows.into_iter().zip((first..).step_by(PITCH as usize)).collect();
        Self { size: Spot::new(width, height), rows, outlets }
    }

    /// A letter is reckoned at seven eighths of a step, which few texts exceed.
    fn of_comment(text: &str) -> Self {
        let letters =
            |line: &str| line.chars().map(|letter| if letter > '\u{2e7f}' { 2 } else { 1 }).sum::<usize>();
        let width = text.lines().map(letters).max().unwrap_or(0) * 7 / 8 + 2;
        let lines = text.lines().count().clamp(1, 200) as i32;
        let size = Spot::new(width.clamp(8, WIDEST_COMMENT) as i32, PITCH * lines);
        Self { size, rows: Vec::new(), outlets: [None; 2] }
    }

    /// Each pin at the left, whether it takes a value, and its height.
    pub fn inlets(&self) -> impl Iterator<Item = (Port, bool, i32)> {
        self.rows.iter().filter_map(|&(row, y)| row.inlet().map(|(port, is_value)| (port, is_value, y)))
    }

    pub fn inlet(&self, port: Port) -> Option<i32> {
        self.inlets().find(|&(other, ..)| other == port).map(|(.., y)| y)
    }

    pub fn outlet(&self, is_value: bool) -> Option<i32> {
        self.outlets[usize::from(is_value)]
    }

    pub fn frame(&self, at: Spot) -> Bounds {
        Bounds { min: at, max: at + self.size }
    }
}

impl Program {
    pub fn frames(&self) -> impl Iterator<Item = (NodeId, Bounds)> {
        self.nodes().map(|(id, node)| (id, Outline::of(self, node).frame(node.at)))
    }

    pub fn outline(&self, id: NodeId) -> Option<Outline> {
        self.node(id).map(|node| Outline::of(self, node))
    }
}
