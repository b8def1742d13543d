//! What is wired to the relay, beyond plain bits: levels, sensors, pulse sources and its serial port.

use super::blocks::Pulses;

pub(super) const CYCLE: u64 = Pulses::CYCLE;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terminals {
    pub pulses: [Pulses; 2],
    /// For each broken sensor, the temperature that it is missing.
    pub unseen: [Option<i32>; 4],
    /// A request came in since the last scan; and M38 is on for one.
    pub received: [bool; 2],
}

impl Terminals {
    /// Whether they will do nothing by themselves.
    pub fn are_still(&self) -> bool {
        self.pulses.iter().all(|pulses| pulses.hertz == 0) && self.received == [false; 2]
    }
}
