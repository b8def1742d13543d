//! What survives a power loss or a STOP.

use super::blocks::{State, counter, output};
use super::image::{BlockInfo, is_kept_relay};
use super::retained::{Loss, Retained};
use super::{Address, Kind, Runtime};

impl Runtime {
    /// What would survive a power loss now.
    pub fn retained(&self) -> Retained {
        self.retained_through(Loss::Power)
    }

    /// A forced value is never retained, only what was written behind it.
    pub(super) fn retained_through(&self, loss: Loss) -> Retained {
        let (mut retained, settings) = (Retained::default(), &self.image.setup);
        let keeps_counters = loss == Loss::Power || settings.c_keep;
        if loss == Loss::Power {
            let kept = Kind::M
                .addresses()
                .filter(|&relay| settings.m_keep && is_kept_relay(relay) && !self.fills(relay));
            retained.relays = kept.filter(|&relay| self.memory.bit(self.forces.bit_target(relay))).collect();
        }
        for (&BlockInfo { address, is_retentive, .. }, state) in
            self.image.blocks.iter().zip(&self.memory.blocks)
        {
            match state {
                _ if !is_retentive => {}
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
        let (min, max) = self.image.setup.register_range().into_inner();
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

        self.memory.blocks =
            self.image.blocks.iter().filter_map(|block| State::fresh(block.address.kind())).collect();
        self.show_start_values();
        for (&address, &timer) in &retained.timers {
            let value = (timer.elapsed / self.block(address).map_or(1, |(block, _)| block.time_base)) as i32;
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
        for &(counter, down, preset) in &self.image.clone().start.counters {
            if self.read(down) != 0 {
                self.write_number(counter, self.read(preset).clamp(0, counter::MAX));
            }
        }
    }

    fn restore_block(&mut self, address: Address, kept: State, contact: bool, value: i32) {
        let is_alike =
            |(_, state): &(_, &mut State)| core::mem::discriminant(*state) == core::mem::discriminant(&kept);
        if let Some((block, state)) = self.block(address).filter(is_alike) {
            *state = kept;
            [address].into_iter().chain(block.output).for_each(|bit| self.write_bit(bit, contact));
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
            if !holds && self.image.setup.has(output) {
                self.write_number(level, 0);
            }
        }
    }
}
