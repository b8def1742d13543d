//! A rung as paths of contacts between junctions.

use crate::grid::Pos;
use crate::stepper::Instruction;

/// Parts in series. None at all is a wire.
pub(super) type Path = Vec<Part>;

pub(super) enum Part {
    Contact(Instruction, Pos),
    Parallel(Vec<Path>),
}

pub(super) struct Edge {
    pub from: usize,
    /// A junction, or else a coil.
    pub to: Result<usize, Instruction>,
    pub path: Path,
    /// Of its first cell.
    pub pos: Pos,
}
