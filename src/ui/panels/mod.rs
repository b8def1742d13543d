//! The tabs beside the program, and the lists below it.

mod bus;
mod compare;
mod log;
mod messages;
mod network;
mod parameters;
mod problems;
mod rules;
mod settings;
mod test_run;
mod tests;
mod traffic;
mod translation;
mod watch;
mod why;

pub use bus::devices;
pub use compare::Comparison;
pub use log::data_log;
pub use messages::messages;
pub use network::network;
pub use parameters::parameters;
pub use problems::problems;
pub use settings::{choose_contacts, choose_model, settings};
pub use tests::TestsTab;
pub use traffic::TrafficPanel;
pub use translation::{TranslationTab, translation};
pub use watch::watch;
pub use why::why;
