//! Timers.

use serde::{Deserialize, Serialize};

use super::{Answer, FOR_EVER, Step};

/// The largest preset and current value, in time bases.
pub const MAX: i32 = 9999;
/// The mode in which a timer takes turns with the next one.
pub const CASCADE: u8 = 7;

/// The time bases, in microseconds.
pub const BASES: [u64; 4] = [10_000, 100_000, 1_000_000, 60_000_000];

/// A preset, in microseconds.
#[derive(Clone, Copy)]
struct Time {
    base: u64,
    preset: u64,
}

impl Time {
    fn new(base: i32, steps: i32) -> Self {
        let base = BASES[base as usize & 3];
        Self { base, preset: base * u64::from(steps.unsigned_abs()) }
    }

    fn steps(self, micros: u64) -> i32 {
        (micros / self.base) as i32
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timer {
    /// Microseconds.
    pub elapsed: u64,
    pub contact: bool,
    /// It was timing in the last scan, so the period since then counts.
    #[serde(skip)]
    timing: bool,
    #[serde(skip)]
    powered: bool,
    /// It holds a time and was not reset, so the scan that enables it again counts.
    #[serde(skip)]
    interrupted: bool,
    /// What a paused stopwatch shows.
    #[serde(skip)]
    frozen: Option<i32>,
}

impl Timer {
    /// Flashers and plain relays never keep anything, not even T0E and T0F.
    pub fn can_retain(mode: u8) -> bool {
        matches!(mode, 1..=4 | 8)
    }

    /// What is left after a power loss.
    pub fn retained(self) -> Self {
        Self { elapsed: self.elapsed, contact: self.contact, ..Self::default() }
    }

    /// In mode 7 the engine adds the base and the preset of the next timer.
    pub fn step(&mut self, step: &Step) -> Answer {
        let [base, preset, reset, pause, next_base, next_preset] = step.params();
        let (time, power) = (Time::new(base, preset), step.power);
        let fell = core::mem::replace(&mut self.powered, power) && !power;
        let was_timing = core::mem::take(&mut self.timing) || (power && self.interrupted);
        let grown = if was_timing { step.micros } else { 0 };
        self.interrupted =
            matches!(step.mode, 2 | 8) && reset == 0 && !power && (was_timing || self.interrupted);
        if step.mode == CASCADE {
            return self.cascade(step, grown, [time, Time::new(next_base, next_preset)]);
        }
        self.frozen =
            (pause != 0 && reset == 0).then(|| self.frozen.unwrap_or_else(|| time.steps(self.elapsed)));
        match (step.mode, power) {
            _ if reset != 0 => self.hold(false),
            (0, _) | (3, true) => self.hold(power),
            (1 | 2 | 8, true) => {
                let was_done = core::mem::replace(&mut self.contact, false);
                self.contact = self.run_up(grown, time.preset);
                if self.contact && !was_done && self.frozen.is_some() {
                    self.frozen = Some(MAX);
                }
            }
            (2 | 8, false) => {
                self.contact = self.elapsed >= time.preset && (self.contact || self.elapsed > 0)
            }
            (3 | 4, false) if self.contact || (fell && step.mode == 4) => {
                self.contact = !self.run_up(grown, time.preset)
            }
            (3 | 4, false) => {}
            (5 | 6, true) => self.flash(grown, time.preset),
            _ => self.hold(false),
        }
        let is_over = self.elapsed >= time.preset && !matches!(step.mode, 5 | 6);
        let quiet = if self.timing && !is_over { self.quiet(time, step) } else { FOR_EVER };
        Answer::valued(self.contact, self.frozen.unwrap_or_else(|| time.steps(self.elapsed))).quiet(quiet)
    }

    fn quiet(&self, time: Time, step: &Step) -> u64 {
        let left = time.preset.saturating_sub(self.elapsed);
        if step.value_is_read { left.min(time.base - self.elapsed % time.base) } else { left }
    }

    fn hold(&mut self, contact: bool) {
        self.elapsed = 0;
        self.contact = contact;
    }

    /// Returns whether the preset is reached.
    fn run_up(&mut self, grown: u64, preset: u64) -> bool {
        self.timing = true;
        if self.elapsed < preset {
            self.elapsed = (self.elapsed + grown).min(preset);
        }
        self.elapsed >= preset
    }

    /// The remainder is carried over, so the rhythm does not drift with the scan period.
    fn flash(&mut self, grown: u64, preset: u64) {
        self.timing = true;
        self.elapsed += grown;
        if grown == 0 {
            self.contact = true;
        } else if preset == 0 {
            self.hold(!self.contact);
        } else if self.elapsed >= preset {
            self.contact ^= (self.elapsed / preset) % 2 == 1;
            self.elapsed %= preset;
        }
    }

    /// `elapsed` is of the first time while the contact is off, and of the second while it is on.
    fn cascade(&mut self, step: &Step, grown: u64, times: [Time; 2]) -> Answer {
        let mut pulse = false;
        if step.power {
            (self.timing, self.elapsed) = (true, self.elapsed + grown);
            if let Some(over) = self.elapsed.checked_sub(times[usize::from(self.contact)].preset) {
                (pulse, self.contact) = (self.contact, !self.contact);
                self.elapsed = over.min(grown).min(times[usize::from(self.contact)].preset);
            }
        } else {
            self.hold(false);
        }
        let [first, second] = times;
        let (value, next_value) = match self.contact {
            true => (first.steps(first.preset), second.steps(self.elapsed)),
            false => (first.steps(self.elapsed), 0),
        };
        let quiet = match (step.power, pulse) {
            (false, _) => FOR_EVER,
            (true, true) => 0,
            (true, false) => self.quiet(times[usize::from(self.contact)], step),
        };
        Answer {
            bits: Some(pulse.into()),
            numbers: [Some(next_value), None],
            quiet,
            ..Answer::valued(self.contact, value)
        }
    }
}
