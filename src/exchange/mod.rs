//! What goes to and comes from other programs: symbol tables, PDF and SVG.

pub mod addresses;
pub mod card;
pub mod fonts;
pub mod log;
pub mod print;
pub mod symbols;
pub mod table;
#[cfg(test)]
mod tests;
pub mod trace;
