//! The iSmart and SG2 relays: their addresses, models, ladder, diagrams, blocks, checker and engine.

pub mod blocks;
mod check;
mod engine;
pub mod fbd;
mod finding;
pub mod hmi;
pub mod keypad;
mod ladder;
mod model;
pub mod network;
mod program;
pub mod registers;
mod settings;
pub mod slave;
mod snapshot;

pub use check::check;
pub use finding::{Finding, Place, Severity};

pub use engine::{Argument, BlockCall, Machine, Message, Operation, Record};
pub use ladder::{
    Coil, CoilAction, Contact, Ladder, LadderLine, LadderPiece, edge_cells, format_line, parse_line,
};

pub use model::{Family, Model, Module};
pub use program::{Logic, Program, Uses};
pub use settings::{Expansion, MenuLanguage, Password, Settings};
pub use snapshot::{Item, Snapshot};

pub use crate::runtime::clock::{date_time_of, micros_of, parse_date_time};
pub use crate::runtime::image::AnalogScale;
pub use crate::runtime::{
    Address, Clock, Command, Daylight, Fault, Key, Keystroke, Kind, MasterReply, MasterRequest, Refusal,
    Retained, StorageFault, Sunday, Value, value_range,
};
