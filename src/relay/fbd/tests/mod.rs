//! Expected values are from chapter 6 of the iSmart manual, or worked out by hand.

mod checks;
mod conversion;
mod running;
