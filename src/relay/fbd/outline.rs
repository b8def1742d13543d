//! The size of each node and the height of its pins, in steps of the grid.

use super::geometry::{Bounds, Spot};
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
