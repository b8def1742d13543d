//! What survives a power loss or a STOP.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Machine;
use crate::relay::blocks::counter::{self, Counter};
use crate::relay::blocks::timer::{self, Timer};
use crate::relay::blocks::{BitSource, Param, State, output};
use crate::relay::{Address, Kind};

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
    relays: BTreeSet<Address>,
    timers: BTreeMap<Address, Timer>,
    counters: BTreeMap<Address, Counter>,
    /// The data registers that are not 0.
    registers: BTreeMap<Address, i32>,
}

impl Machine {
    /// What would survive a power loss now.
    pub fn retained(&self) -> Retained {
        self.retained_through(Loss::Power)
    }

    /// A forced value is never retained, only what was written behind it.
    pub(super) fn retained_through(&self, loss: Loss) -> Retained {
        let (mut retained, settings) = (Retained::default(), self.program.settings);
        let keeps_counters = loss == Loss::Power || settings.c_keep;
        if loss == Loss::Power {
            let kept =
                Kind::M.addresses().filter(|&relay| self.program.keeps_relay(relay) && !self.fills(relay));
            retained.relays = kept.filter(|&relay| self.memory.bit(self.forces.bit_target(relay))).collect();
        }
        for (&address, state) in self.compiled.blocks.iter().zip(&self.memory.blocks) {
            match state {
                _ if !self.program.is_retentive(address) => {}
                State::Timer(timer) if loss == Loss::Power => {
                    retained.timers.insert(address, timer.retained());
                }
                State::Counter(counter) if keeps_counters => {
                    retained.counters.insert(address, counter.retained());
                }
                _ => {}
            }
        }
        let kept = Address::FIRST_KEPT_REGISTER.onwards().filter(|&register| !self.fills(register));
        retained.registers = kept
            .map(|register| (register, self.unforced_number(register)))
            .filter(|&(_, value)| value != 0)
            .collect();
        retained
    }

    /// Clears everything that the program works on, then puts `retained` back.
    pub fn restore(&mut self, retained: &Retained) {
        self.memory.clear_scratch();
        let (min, max) = self.program.settings.register_range().into_inner();
        for address in Address::all().filter(|address| address.kind().has_coil()) {
            self.write_bit(address, retained.relays.contains(&address));
            self.write_number(
                address,
                retained.registers.get(&address).map_or(0, |&value| value.clamp(min, max)),
            );
        }
        Kind::B.addresses().chain(Kind::W.addresses()).for_each(|output| self.write_bit(output, false));
        Kind::NQ.addresses().for_each(|output| self.write_number(output, 0));
        self.port = Default::default();
        self.log.forget_edges();
        self.memory.blocks =
            self.compiled.blocks.iter().filter_map(|address| State::fresh(address.kind())).collect();
        self.show_start_values();
        for (&address, &timer) in &retained.timers {
            let value = (timer.elapsed / self.time_base(address)) as i32;
            self.restore_block(address, State::Timer(timer), timer.contact, value);
        }
        for (&address, &counter) in &retained.counters {
            self.restore_block(address, State::Counter(counter), counter.contact, counter.count.unwrap_or(0));
        }
        self.last_on = 0;
        self.fill_status();
    }

    /// A counter that counts down shows its preset before its first scan.
    fn show_start_values(&mut self) {
        let program = self.program.clone();
        for (address, block) in program.active_blocks() {
            let counts_down = match block.active("down").filter(|_| block.mode() <= 4) {
                Some(Param::Bit(BitSource::Hi)) => true,
                Some(Param::Bit(BitSource::Open(source))) => self.bit(source),
                Some(Param::Bit(BitSource::Closed(source))) => !self.bit(source),
                _ => false,
            };
            let preset = match block.active("preset").filter(|_| counts_down) {
                Some(Param::Number(preset)) => preset,
                Some(Param::ValueOf(source)) => self.number(source).clamp(0, counter::MAX),
                _ => continue,
            };
            self.write_number(address, preset);
        }
    }

    fn restore_block(&mut self, address: Address, kept: State, contact: bool, value: i32) {
        if let Some(state) = self
            .state_of(address)
            .filter(|state| std::mem::discriminant(*state) == std::mem::discriminant(&kept))
        {
            *state = kept;
            self.write_bit(address, contact);
            self.program
                .producers()
                .get(&address)
                .into_iter()
                .for_each(|&output| self.write_bit(output, contact));
            self.write_number(address, value);
        }
    }

    /// Takes each analog output to 0, unless its mode holds it through this loss.
    pub(super) fn drop_analog_outputs(&mut self, loss: Loss) {
        let channels =
            Kind::AQ.addresses().zip(Address::OUTPUT_MODES.onwards()).zip(Address::OUTPUT_LEVELS.onwards());
        for ((output, mode), level) in channels {
            let holds = output::holds_in_stop(self.number(mode));
            if !holds || loss == Loss::Power {
                self.write_number(output, 0);
            }
            if !holds && self.program.has(output) {
                self.write_number(level, 0);
            }
        }
    }
}

impl Retained {
    /// Whether a relay could have produced these values. A file may hold anything.
    pub fn is_plausible(&self) -> bool {
        let longest = timer::BASES.iter().map(|base| base.micros * timer::MAX as u64).max();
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
