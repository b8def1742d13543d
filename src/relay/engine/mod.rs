//! The compiler, which turns a program into an image for the run-time, and the relay that is built round that.

mod amend;
mod compile;
mod emitter;
mod fbd;
mod image;
mod ladder;
mod linker;
mod log;
mod logging;
mod logic;
mod machine;
mod netlist;
mod panel;
mod schedule;
#[cfg(test)]
mod tests;

pub use log::Record;
pub use machine::Machine;
pub use netlist::{Argument, BlockCall, Operation};
pub use panel::Message;
