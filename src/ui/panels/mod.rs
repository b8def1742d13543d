//! The tabs beside the program, and the lists below it.

mod compare;
pub mod picture;
mod problems;
mod rules;
mod test_run;
mod tests;
pub mod trace;
mod traffic;

pub use compare::Comparison;
pub use problems::problems;
pub use tests::TestsTab;
pub use traffic::TrafficPanel;
