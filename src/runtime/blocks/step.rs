//! What passes between the engine and a block in one scan.

use crate::runtime::Clock;

/// Room for the block with the most parameters, and for what the engine adds to them.
pub const MAX_PARAMS: usize = 24;
pub const FOR_EVER: u64 = u64::MAX;

/// What a high-speed input saw since the scan before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pulses {
    pub count: i32,
    /// Of its source, or 0 if it is operated like any other input.
    pub hertz: i32,
    pub level: bool,
    /// How far the source is into its pulse, in [`Self::CYCLE`]s.
    pub phase: u64,
}

impl Pulses {
    /// One pulse of a source, in hertz times microseconds.
    pub const CYCLE: u64 = 1_000_000;

    /// How many of `count` a source sent in the last `micros` of the scan.
    pub fn within(&self, micros: u64) -> i32 {
        let span = micros.saturating_mul(self.hertz.unsigned_abs().into());
        span.saturating_sub(self.phase).div_ceil(Self::CYCLE).min(self.count.unsigned_abs().into()) as i32
    }
}

pub struct Step<'a> {
    pub mode: u8,
    pub power: bool,
    /// In the order of the block's description: numbers clamped, bits as 0 or 1, and 0 for what the mode lacks.
    pub params: &'a [i32; MAX_PARAMS],
    /// The time since the last step.
    pub micros: u64,
    /// How many scans this step stands for: more than one only within the last answer's quiet time.
    pub scans: u64,
    /// Whether anything in the program reads the block's current value.
    pub value_is_read: bool,
    pub clock: &'a mut Clock,
    pub pulses: &'a [Pulses; 2],
}

impl Step<'_> {
    #[inline]
    pub fn params<const N: usize>(&self) -> [i32; N] {
        core::array::from_fn(|index| self.params[index])
    }
}

/// `None` leaves an output as it is.
#[derive(Clone, Copy)]
pub struct Answer {
    /// For a block that has no contact in a ladder, its output in a function block diagram.
    pub contact: bool,
    pub value: Option<i32>,
    /// The driven bits, the first one lowest.
    pub bits: Option<u8>,
    pub numbers: [Option<i32>; 2],
    /// A promise: with the same inputs, the answer stays the same for any time shorter than this many
    /// microseconds. A timer's value that nothing reads is exempt.
    pub quiet: u64,
}

impl Answer {
    pub const fn contact(contact: bool) -> Self {
        Self { contact, value: None, bits: None, numbers: [None; 2], quiet: FOR_EVER }
    }

    pub const fn valued(contact: bool, value: i32) -> Self {
        Self { value: Some(value), ..Self::contact(contact) }
    }

    /// For a block whose output, and error coil, say that it failed.
    pub const fn result(value: Option<i32>, failed: bool) -> Self {
        Self { value, bits: Some(failed as u8), ..Self::contact(failed) }
    }

    pub const fn quiet(self, quiet: u64) -> Self {
        Self { quiet, ..self }
    }
}

/// Counts time from the scan that starts it: that scan adds nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stopwatch(Option<u64>);

impl Stopwatch {
    /// Returns the time that was added.
    pub fn run(&mut self, micros: u64) -> u64 {
        let added = self.0.map_or(0, |_| micros);
        self.0 = Some(self.elapsed().saturating_add(added));
        added
    }

    pub fn elapsed(self) -> u64 {
        self.0.unwrap_or(0)
    }

    /// Whether an `interval` has passed. The remainder is carried over, so the rhythm does not drift.
    pub fn lap(&mut self, interval: u64) -> bool {
        let is_over = self.elapsed() >= interval;
        if is_over {
            self.0 = Some(self.elapsed().checked_rem(interval).unwrap_or(0));
        }
        is_over
    }

    pub fn until(self, interval: u64) -> u64 {
        interval.saturating_sub(self.elapsed())
    }
}
