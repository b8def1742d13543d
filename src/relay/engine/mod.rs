//! The engine: a program compiled to truth-table look-ups and block calls over one memory image.

mod amend;
mod call;
mod code;
mod commands;
mod compile;
mod fbd;
mod ladder;
mod log;
mod logic;
mod machine;
mod memory;
mod netlist;
mod panel;
mod port;
mod retain;
mod special;
mod terminals;
#[cfg(test)]
mod tests;

pub use log::Record;
pub use machine::Machine;
pub use netlist::{Argument, BlockCall, Operation};
pub use panel::Message;
pub use port::{Errand, Return};
pub use retain::Retained;
