//! A relay's tabs beside the program, and its lists below it.

pub mod bus;
pub mod log;
pub mod messages;
pub mod network;
pub mod parameters;
pub mod settings;
pub mod watch;
pub mod why;

pub use bus::devices;
pub use log::data_log;
pub use messages::messages;
pub use network::network;
pub use parameters::parameters;
pub use settings::{choose_contacts, choose_model, settings};
pub use watch::watch;
pub use why::why;
