//! The tabs beside the program, and the lists below it.

mod parameters;
mod problems;
mod rules;
mod settings;
mod symbols;
mod test_run;
mod tests;
mod watch;

pub use parameters::parameters;
pub use problems::problems;
pub use settings::{choose_contacts, choose_model, settings};
pub use symbols::symbols;
pub use tests::TestsTab;
pub use watch::watch;
