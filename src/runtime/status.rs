//! Fills the special relays and registers.

use super::Runtime;
use super::clock::SECOND;
use super::image::StatusUse;
use super::scan::Phase;
use crate::runtime::blocks::FOR_EVER;
use crate::runtime::{Address, Daylight, Kind};

const BLINK_MICROS: u64 = 1_000_000;
/// 20 mA, in hundredths.
const FULL_CURRENT: i32 = 2000;

impl Runtime {
    /// Whether the relay fills `address` by itself, given its modules and settings. Others are ordinary.
    pub(super) fn fills(&self, address: Address) -> bool {
        let mut inputs = self.image.setup.analog_channels.iter();
        [Address::FIRST_SCAN, Address::BLINK, Address::RECEIVED].contains(&address)
            || address.is_clock_field()
            || ((Address::REPLIED..=Address::TIMED_OUT).contains(&address) && !self.image.port.is_empty())
            || (address == Address::SUMMER && self.image.setup.daylight != Daylight::Off)
            || (address.is_special()
                && inputs.any(|input| input.restatements().any(|other| other == address)))
    }

    #[inline]
    pub(super) fn begin_scan(&mut self, micros: u64) {
        if self.phase == Phase::Running {
            self.blink = (self.blink + micros) % BLINK_MICROS;
        } else {
            let is_first = self.phase == Phase::Starting;
            self.write_bit(Address::FIRST_SCAN, is_first);
            (self.phase, self.blink) =
                if is_first { (Phase::FirstScanDone, 0) } else { (Phase::Running, micros % BLINK_MICROS) };
        }
        self.write_bit(Address::BLINK, self.blink < BLINK_MICROS / 2);
        if let [came, was_on] = self.terminals.received
            && (came || was_on)
        {
            self.write_bit(Address::RECEIVED, came);
            self.terminals.received = [false, came];
        }
        if self.image.status.is_overwritten {
            self.fill_status();
        } else if self.clock.wall() / SECOND != self.shown_second {
            self.show_clock();
        }
    }

    pub(super) fn fill_status(&mut self) {
        self.show_clock();
        Kind::A.addresses().chain(Kind::AT.addresses()).for_each(|input| self.show_level(input));
    }

    pub(super) fn show_clock(&mut self) {
        let now = self.clock.now();
        let fields = [
            (now.year() % 100) as i8,
            now.month(),
            now.day(),
            now.weekday().to_sunday_zero_offset(),
            now.hour(),
            now.minute(),
            now.second(),
        ];
        Address::CLOCK_FIELDS
            .onwards()
            .zip(fields)
            .for_each(|(register, field)| self.write_number(register, field.into()));
        if self.image.setup.daylight != Daylight::Off {
            self.write_bit(Address::SUMMER, self.clock.summer_shift() != 0);
        }
        self.shown_second = self.clock.wall() / SECOND;
    }

    /// Works out everything that restates an analog or temperature input.
    pub(super) fn show_level(&mut self, input: Address) {
        let (level, channel) = (self.number(input), input.number() - 1);
        if let Some(scaled) = Address::new(Kind::V, input.number()).filter(|_| input.kind() == Kind::A) {
            let scale = self.image.setup.analog[input.offset()];
            self.write_number(scaled, (level * scale.gain + scale.offset).max(0));
        }
        if !self.image.setup.has(input) {
            return;
        }
        let registers = if input.kind() == Kind::A {
            let current = channel.checked_sub(4).and_then(|channel| Address::CURRENTS.plus(channel));
            [
                // Halves round down, so that 20 mA is 2047.
                (Address::RAW_LEVELS.plus(channel), (level * 4095 + 499) / 1000),
                (current, (4 * level).min(FULL_CURRENT)),
            ]
        } else {
            let is_broken = self.terminals.unseen[input.offset()].is_some();
            Address::SENSOR_FAULTS
                .plus(channel)
                .into_iter()
                .for_each(|fault| self.write_bit(fault, is_broken));
            [(Address::FAHRENHEITS.plus(channel), (level * 18 + 5).div_euclid(10) + 320), (None, 0)]
        };
        let lowest = *self.image.setup.register_range().start();
        for (register, value) in registers {
            register.into_iter().for_each(|register| self.write_number(register, value.max(lowest)));
        }
    }

    /// Keeps DRE0. Of several relays that come on in one scan, the highest counts. Returns whether any came on.
    #[inline]
    pub fn note_last_on(&mut self) -> bool {
        let Some((first, last)) = self.image.setup.last_on else { return false };
        let relays = first.onwards().take_while(|&relay| relay <= last);
        let on = (0..).zip(relays).fold(0, |on, (index, relay)| on | u128::from(self.bit(relay)) << index);
        let highest = (on & !core::mem::replace(&mut self.last_on, on)).checked_ilog2();
        highest
            .map(|index| self.write_number(Address::LAST_ON, i32::from(first.number()) + index.cast_signed()))
            .is_some()
    }

    /// How long until M32 next changes.
    pub fn until_blink(&self) -> u64 {
        BLINK_MICROS / 2 - self.blink % (BLINK_MICROS / 2)
    }

    /// How long the special relays and registers that the program reads stay as they are.
    pub(super) fn status_quiet(&self) -> u64 {
        let StatusUse { clock_tick: tick, reads_blink, .. } = self.image.status;
        let is_noted =
            self.image.setup.last_on.is_some_and(|(first, last)| (first..=last).contains(&Address::BLINK));
        let blink =
            if (is_noted || reads_blink) && self.is_running() { self.until_blink() } else { FOR_EVER };
        tick.map_or(FOR_EVER, |tick| self.clock.until(0, tick))
            .min(blink)
            .min(self.clock.until_daylight_change())
    }
}
