//! The SMSD stepper controllers: their instructions, both languages, the checker, the machine and its motor.

mod assembly;
mod check;
mod encoding;
mod fault;
mod foreign;
mod instruction;
pub mod ladder;
pub mod limits;
pub mod list;
mod live;
mod machine;
pub mod motor;
mod operand;
mod probe;
mod program;
pub mod registers;
pub mod special;
mod symbols;
pub mod table;
#[cfg(test)]
mod tests;

pub use assembly::Assembly;
pub use encoding::{Decoded, Layout};
pub use fault::Fault;
pub use instruction::Instruction;
pub use live::{BREAKPOINTS, Command, Debugger, Level, Snapshot};
pub use machine::{Machine, Retained};
pub use operand::{Address, Kind, Operand};
pub use probe::{Probe, Width};
pub use program::{Model, Program, Source, Switch};
pub use symbols::Symbols;
