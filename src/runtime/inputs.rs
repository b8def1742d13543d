//! How what is on the terminals reaches the program.

use super::blocks::Pulses;
use super::terminals::CYCLE;
use super::{Address, Kind, Runtime, Value};

impl Runtime {
    /// Takes over the terminals and the clock of `other`, as when a new program goes into a wired relay.
    pub fn copy_inputs(&mut self, other: &Self) {
        for address in Kind::A.addresses().chain(Kind::AT.addresses()) {
            self.write(address, Value::Number(other.unforced_number(address)));
        }
        for address in Kind::I.addresses().chain(Kind::X.addresses()) {
            self.write_bit(address, other.memory.bit(other.forces.bit_target(address)));
        }
        self.terminals = other.terminals;
        self.clock.set(other.clock.now());
        self.fill_status();
    }

    /// M38 will be on for the next scan.
    pub fn note_request(&mut self) {
        self.terminals.received[0] = true;
    }

    pub(super) fn feed(&mut self, input: Address, hertz: i32) {
        if core::mem::replace(&mut self.terminals.pulses[input.offset()].hertz, hertz) != 0 && hertz == 0 {
            self.terminals.pulses[input.offset()].phase = 0;
            self.write_bit(input, false);
        }
    }

    /// A fed input shows its square wave as each scan finds it. A forced one hides its source.
    #[inline]
    pub(super) fn sense_fast_inputs(&mut self, micros: u64) {
        for (index, input) in Address::FAST_INPUTS.into_iter().enumerate() {
            let Pulses { hertz, level: before, mut phase, .. } = self.terminals.pulses[index];
            let mut sent = None;
            if hertz != 0 {
                phase = phase.saturating_add(micros.saturating_mul(hertz.unsigned_abs().into()));
                self.write_bit(input, phase % CYCLE < CYCLE / 2);
                sent = (!self.forces.0.contains_key(&input))
                    .then_some((phase / CYCLE).min(i32::MAX as u64) as i32);
            }
            let level = self.bit(input);
            self.terminals.pulses[index] = Pulses {
                count: sent.unwrap_or((level && !before).into()),
                hertz,
                level,
                phase: phase % CYCLE,
            };
        }
    }

    pub(super) fn break_sensor(&mut self, input: Address, broken: bool) {
        let temperature =
            self.terminals.unseen[input.offset()].unwrap_or_else(|| self.unforced_number(input));
        self.terminals.unseen[input.offset()] = broken.then_some(temperature);
        self.sense_temperature(input, temperature);
    }

    /// The relay keeps the last value of a broken sensor.
    pub(super) fn sense_temperature(&mut self, input: Address, temperature: i32) {
        match &mut self.terminals.unseen[input.offset()] {
            Some(unseen) => *unseen = temperature,
            None => self.write_number(input, temperature),
        }
        self.level_changed(input);
    }

    /// Brings up to date what follows from an analog input.
    pub(super) fn level_changed(&mut self, address: Address) {
        if !matches!(address.kind(), Kind::A | Kind::AT) {
            return;
        }
        self.show_level(address);
        let (level, is_shared) = (
            self.number(address),
            address.kind() == Kind::A && address.number() <= self.image.setup.shared_inputs.into(),
        );
        if let Some(input) = Address::SHARED_INPUTS.plus(address.number() - 1).filter(|_| is_shared)
            && (level >= ANALOG_ON || level <= ANALOG_OFF)
        {
            self.write_bit(input, level >= ANALOG_ON);
        }
    }
}

/// An input that is also analog switches on and off at these levels, in hundredths of a volt.
const ANALOG_ON: i32 = 998;

const ANALOG_OFF: i32 = 500;
