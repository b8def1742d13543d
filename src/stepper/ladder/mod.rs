//! The controller's ladder. A contact is an instruction in its LD form, or INV; a coil is any other instruction.

mod compile;
mod graph;
mod jumps;
mod recover;
mod text;

pub use compile::compile;
pub use recover::recover;
pub use text::{cell_text, format_line, parse_coil, parse_contact, parse_line};

use super::Instruction;
use crate::grid::{Grid, Line};

pub type Ladder = Grid<Instruction, Instruction>;
pub type LadderLine = Line<Instruction, Instruction>;

pub const USUAL_COLUMNS: usize = 5;
pub const COLUMNS: std::ops::RangeInclusive<usize> = 3..=24;
