//! A relay with an image in it. It reads no clock: time is handed to each scan.

use core::time::Duration;

use super::blocks::{FOR_EVER, State};
use super::code::{Code, Pass};
use super::forces::Forces;
use super::image::{BlockInfo, Image, Source};
use super::memory::{Memory, Slot};
use super::port::Port;
use super::terminals::Terminals;
use super::{Address, Clock, Fault, Kind, Retained, Shared};

/// Far beyond the end of the clock, and far from overflowing anything that adds it.
const LONGEST_STEP: u64 = 1 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Stopped,
    /// In RUN, with no scan made yet.
    Starting,
    FirstScanDone,
    Running,
}

#[derive(Clone)]
pub struct Runtime {
    pub(super) image: Shared<Image>,
    pub(super) forces: Forces,
    /// Runs in place of the image's code while anything is forced.
    diverted: Option<Shared<Code>>,
    pub(super) memory: Memory,
    pub(super) phase: Phase,
    pub(super) fault: Option<Fault>,
    pub(super) terminals: Terminals,
    pub(super) clock: Clock,
    /// The second that the clock's registers show.
    pub(super) shown_second: i64,
    /// Microseconds into the second of the blinking relay.
    pub(super) blink: u64,
    /// Which of the relays that DRE0 reports on were on, the first one lowest.
    pub(super) last_on: u128,
    pub(super) port: Port,
}

/// The microseconds of `scans` scans. Never 0, which a timer takes for the scan that starts it.
#[inline]
pub fn micros(period: Duration, scans: u64) -> u64 {
    let one = period.as_secs().saturating_mul(1_000_000).saturating_add(period.subsec_micros().into()).max(1);
    one.saturating_mul(scans).min(LONGEST_STEP)
}

impl Runtime {
    /// Factory-fresh, and in STOP.
    pub fn new(image: Image) -> Self {
        let mut runtime = Self {
            forces: Forces::default(),
            diverted: None,
            memory: Memory::new(image.slots),
            phase: Phase::Stopped,
            fault: None,
            terminals: Terminals::default(),
            clock: Clock::new(image.setup.daylight),
            shown_second: 0,
            blink: 0,
            last_on: 0,
            port: Port::default(),
            image: Shared::new(image),
        };
        runtime.restore(&Retained::default());
        runtime
    }

    /// Carries on with another image. Every block keeps its state. In RUN, both must be of the same drawing.
    pub fn exchange_image(&mut self, image: Image) {
        let kept = |block: &BlockInfo| {
            let index = self.image.blocks.iter().position(|old| old.address == block.address);
            index.map(|index| self.memory.blocks[index]).or(State::fresh(block.address.kind()))
        };
        self.memory.blocks = image.blocks.iter().filter_map(kept).collect();
        self.memory.make_room(image.slots);
        if image.setup.daylight != self.image.setup.daylight {
            let now = self.clock.now();
            self.clock = Clock::new(image.setup.daylight);
            self.clock.set(now);
        }
        self.image = Shared::new(image);
        self.divert();
    }

    /// Brings the registers into line with settings that have changed.
    pub fn apply_setup(&mut self) {
        let (min, max) = self.image.setup.register_range().into_inner();
        Kind::DR
            .addresses()
            .for_each(|register| self.write_number(register, self.unforced_number(register).clamp(min, max)));
        self.fill_status();
    }

    pub(super) fn divert(&mut self) {
        self.diverted =
            (!self.forces.0.is_empty()).then(|| Shared::new(self.forces.divert(&self.image.code)));
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    pub fn forces(&self) -> &Forces {
        &self.forces
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    pub fn is_running(&self) -> bool {
        self.phase != Phase::Stopped
    }

    #[inline]
    pub fn bit(&self, address: Address) -> bool {
        self.memory.bit(Slot::of(address))
    }

    #[inline]
    pub fn number(&self, address: Address) -> i32 {
        self.memory.number(Slot::of(address))
    }

    /// What feeds each high-speed input, in Hz.
    pub fn feeds(&self) -> [i32; 2] {
        self.terminals.pulses.map(|pulses| pulses.hertz)
    }

    /// Runs the program once, `micros` after the scan before; in STOP only time passes. [`Self::note_last_on`] ends the scan.
    /// It stands for several `scans` only within a quiet time. With `PROBE` it returns the next one, in microseconds.
    #[inline]
    pub fn scan<const PROBE: bool>(&mut self, micros: u64, scans: u64) -> u64 {
        self.clock.advance(micros.cast_signed());
        self.sense_fast_inputs(micros);
        if self.phase == Phase::Stopped {
            self.show_clock();
            return FOR_EVER;
        }
        self.begin_scan(micros);
        let mut pass =
            Pass { micros, scans, clock: &mut self.clock, pulses: &self.terminals.pulses, quiet: FOR_EVER };
        self.diverted.as_deref().unwrap_or(&self.image.code).run::<PROBE>(&mut self.memory, &mut pass);
        let quiet = pass.quiet;
        if !self.image.port.is_empty() {
            self.serve_port();
        }
        quiet
    }

    /// How long nothing happens outside the program, in microseconds. `None` while something does.
    pub fn quiet(&self) -> Option<u64> {
        let is_steady = matches!(self.phase, Phase::Stopped | Phase::Running)
            && self.terminals.are_still()
            && self.port.is_idle();
        is_steady.then(|| self.status_quiet())
    }

    /// The stage, width and period that P01 is sending, if it is sending PWM.
    pub fn pwm_stage(&self) -> Option<[i32; 3]> {
        let index = self.image.blocks.iter().position(|block| block.address == Address::fixed(Kind::P, 1))?;
        let State::Pulse(pulse) = &self.memory.blocks[index] else { return None };
        pulse.stage
    }

    /// Whether both are in the same state, down to the last edge and fraction.
    #[cfg(test)]
    pub fn same_state(&self, other: &Self) -> bool {
        let rest = |own: &Self| (own.phase, own.terminals, own.clock, own.blink, own.last_on);
        self.memory == other.memory
            && self.forces == other.forces
            && self.port == other.port
            && rest(self) == rest(other)
    }

    /// Behind a force, if there is one. The contact of a block stays so only until the block runs next.
    #[inline]
    pub fn write_bit(&mut self, address: Address, on: bool) {
        self.memory.set_bit(self.forces.bit_target(address), on);
    }

    pub(super) fn write_number(&mut self, address: Address, number: i32) {
        self.memory.set_number(self.forces.number_target(address), number);
    }

    pub(super) fn unforced_number(&self, address: Address) -> i32 {
        self.memory.number(self.forces.number_target(address))
    }

    pub(super) fn read(&self, source: Source) -> i32 {
        match source {
            Source::Constant(number) => number,
            Source::Bit(address, is_inverted) => (self.bit(address) != is_inverted).into(),
            Source::Number(address) => self.number(address),
        }
    }

    pub(super) fn block(&mut self, address: Address) -> Option<(BlockInfo, &mut State)> {
        self.image
            .blocks
            .iter()
            .copied()
            .zip(&mut self.memory.blocks)
            .find(|(block, _)| block.address == address)
    }
}
