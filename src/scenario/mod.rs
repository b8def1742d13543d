//! The test language: its steps, the runner, and what tests have covered.

pub mod coverage;
pub mod expectation;
pub mod parse;
pub mod relay;
pub mod relay_steps;
pub mod runner;
pub mod step;
pub mod stepper;
pub mod vocabulary;

pub use coverage::Coverage;
pub use parse::example_steps;
pub use runner::{Failure, Progress, TestBench};
