//! What each function block does in a scan. The descriptions of their modes and parameters are in `relay::blocks`.

mod arithmetic;
mod comparator;
pub mod counter;
pub mod filter;
pub mod output;
mod pid;
pub mod pulse;
pub mod ramp;
mod shift;
mod state;
mod step;
mod sun;
pub mod time_switch;
pub mod timer;

use core::ops::RangeInclusive;

pub use pulse::SENT_SO_FAR;
pub use state::State;
pub use step::{Answer, FOR_EVER, MAX_PARAMS, Pulses, Step};

/// A signed 16-bit number.
pub const WORD: RangeInclusive<i32> = -32768..=32767;
