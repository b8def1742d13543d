//! What goes to and comes from other programs: symbol tables, PDF and SVG.

pub mod fonts;
pub mod print;
pub mod symbols;
#[cfg(test)]
mod tests;
