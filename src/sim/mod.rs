//! The simulator: devices on virtual time, with their past.

mod bus;
mod plant;
mod record;
pub mod relays;
pub mod sim_state;
mod simulator;
pub mod station;
pub mod stepper;
mod stimulus;
#[cfg(test)]
mod tests;
mod timeline;
pub mod wiring;

use std::time::Duration;

pub use bus::{Behaviour, Bus};
pub use simulator::Simulator;
pub use stimulus::Stimulus;
pub use timeline::Timeline;

/// The scan period of tests, the simulator and the soft relay.
pub const SCAN_PERIOD: Duration = Duration::from_millis(10);
