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

/// `01:02:03.40`, or `2 d 01:02:03.40`.
pub fn format_time(time: Duration) -> String {
    let seconds = time.as_secs();
    let days = if seconds >= 86_400 { format!("{} d ", seconds / 86_400) } else { String::new() };
    format!(
        "{days}{:02}:{:02}:{:02}.{:02}",
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60,
        time.subsec_millis() / 10
    )
}

/// `12.40 s`, and from ten minutes on as [`format_time`] does.
pub fn format_moment(time: Duration) -> String {
    if time.as_secs() < 600 { format!("{:.2} s", time.as_secs_f64()) } else { format_time(time) }
}
