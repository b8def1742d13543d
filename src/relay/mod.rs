//! The iSmart and SG2 relays: their addresses, models, ladder, diagrams, blocks, checker and engine.

mod address;
pub mod blocks;
mod check;
mod clock;
mod engine;
pub mod fbd;
pub mod hmi;
pub mod keypad;
mod ladder;
mod live;
mod model;
pub mod network;
mod program;
pub mod registers;
mod settings;
pub mod slave;
mod special;

pub use address::{Address, Kind};
pub use check::{Finding, Place, Severity, check};
pub use clock::{Clock, Daylight, Sunday, date_time_of, micros_of, parse_date_time};
pub use engine::{Argument, BlockCall, Errand, Machine, Message, Operation, Record, Retained, Return};
pub use keypad::{Fault, Key, Keystroke};
pub use ladder::{
    Coil, CoilAction, Contact, Ladder, LadderLine, LadderPiece, edge_cells, format_line, parse_line,
};
pub use live::{Command, Item, Refusal, Snapshot, StorageFault, Value, value_range};
pub use model::{Family, Model, Module};
pub use program::{Program, Uses};
pub use settings::{AnalogScale, Expansion, Language, Password, Settings};
