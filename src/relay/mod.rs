//! The iSmart relay: its addresses, models, ladder, blocks, checker and engine.

mod address;
pub mod blocks;
mod check;
mod engine;
mod ladder;
mod live;
mod model;
mod program;
pub mod registers;
mod settings;

pub use address::{Address, Kind};
pub use check::{Finding, Place, Severity, check};
pub use engine::{Machine, Retained};
pub use ladder::{
    Coil, CoilAction, Contact, Ladder, LadderLine, LadderPiece, edge_cells, format_line, parse_line,
};
pub use live::{Command, Refusal, Snapshot, Value};
pub use model::Model;
pub use program::Program;
pub use settings::{AnalogScale, Expansion, Settings};
