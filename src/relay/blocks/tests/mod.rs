//! Expected values are worked out by hand, at 10 ms a scan.

mod counter;
mod entry;
mod timer;
