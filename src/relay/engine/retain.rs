//! What survives a power loss or a STOP.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::memory::{Forces, Memory};
use crate::relay::blocks::counter::{self, Counter};
use crate::relay::blocks::timer::{self, Timer};
use crate::relay::{Address, Kind, Program};

const LAST_KEPT_RELAY: u8 = 0x3F;
const KEPT_TIMERS: [u8; 2] = [0x0E, 0x0F];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    Power,
    Stop,
}

/// The soft relay stores this as it is, so its fields are a file format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Retained {
    /// The relays that are on.
    pub(super) relays: BTreeSet<Address>,
    pub(super) timers: BTreeMap<Address, Timer>,
    pub(super) counters: BTreeMap<Address, Counter>,
}

impl Retained {
    /// A forced value is never retained, only what was written behind it.
    pub(super) fn through(loss: Loss, program: &Program, memory: &Memory, forces: &Forces) -> Self {
        let mut retained = Self::default();
        let keeps_m = loss == Loss::Power && program.settings.m_keep;
        let keeps_counters = loss == Loss::Power || program.settings.c_keep;
        if keeps_m {
            let kept = Kind::M.addresses().take(LAST_KEPT_RELAY.into());
            let kept = kept.filter(|relay| ![Address::FIRST_SCAN, Address::BLINK].contains(relay));
            retained.relays = kept.filter(|&relay| memory.bit(forces.bit_target(relay))).collect();
        }
        for (&address, block) in &program.blocks {
            match address.kind() {
                Kind::T
                    if keeps_m
                        && KEPT_TIMERS.contains(&address.number())
                        && Timer::can_retain(block.mode) =>
                {
                    retained.timers.insert(address, memory.timers[address.offset()].retained());
                }
                Kind::C if keeps_counters && Counter::can_retain(block.mode) => {
                    retained.counters.insert(address, memory.counters[address.offset()].retained());
                }
                _ => {}
            }
        }
        retained
    }

    /// Whether a relay could have produced these values. A file may hold anything.
    pub fn is_plausible(&self) -> bool {
        let longest = timer::BASES.iter().map(|base| base.micros * timer::MAX as u64).max();
        self.relays.iter().all(|relay| relay.kind() == Kind::M)
            && self.timers.values().all(|timer| Some(timer.elapsed) <= longest)
            && self
                .counters
                .values()
                .filter_map(|counter| counter.count)
                .all(|count| (0..=counter::MAX).contains(&count))
    }

    /// Whether anything differs beyond a running timer having run on.
    pub fn differs_in_steps(&self, other: &Self) -> bool {
        let contacts =
            |retained: &Self| retained.timers.values().map(|timer| timer.contact).collect::<Vec<_>>();
        self.relays != other.relays || self.counters != other.counters || contacts(self) != contacts(other)
    }
}
