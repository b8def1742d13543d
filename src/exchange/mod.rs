//! What goes to and comes from other programs: their projects, symbol tables, traces, PDF and SVG.

pub mod addresses;
pub mod card;
mod expression;
pub mod fonts;
pub mod log;
mod open;
pub mod plcopen;
pub mod print;
mod rungs;
mod setup;
pub mod symbols;
pub mod table;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod vendor;

pub use open::{open, read};
