//! What survives a STOP or a loss of power.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::blocks::counter::{self, Counter};
use super::blocks::timer::{self, Timer};
use super::{Address, Kind};

/// The soft relay stores this as it is, so its fields are a file format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Retained {
    /// The relays that are on.
    pub(super) relays: BTreeSet<Address>,
    pub(super) timers: BTreeMap<Address, Timer>,
    pub(super) counters: BTreeMap<Address, Counter>,
    /// The data registers that are not 0.
    pub(super) registers: BTreeMap<Address, i32>,
}

impl Retained {
    /// Whether a relay could have produced these values. A file may hold anything.
    pub fn is_plausible(&self) -> bool {
        let longest = timer::BASES.iter().map(|base| base * timer::MAX as u64).max();
        self.relays.iter().all(|relay| relay.kind() == Kind::M)
            && self.registers.keys().all(|register| register.kind() == Kind::DR)
            && self.timers.values().all(|timer| Some(timer.elapsed) <= longest)
            && self
                .counters
                .values()
                .filter_map(|counter| counter.count)
                .all(|count| (0..=counter::MAX).contains(&count))
    }

    /// Whether anything differs, apart from what may change in every scan: times and registers.
    pub fn differs_in_steps(&self, other: &Self) -> bool {
        let contacts =
            |retained: &Self| retained.timers.values().map(|timer| timer.contact).collect::<Vec<_>>();
        self.relays != other.relays || self.counters != other.counters || contacts(self) != contacts(other)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    Power,
    Stop,
}
