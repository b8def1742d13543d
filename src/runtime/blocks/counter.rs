//! Counters.

use serde::{Deserialize, Serialize};

use super::step::Stopwatch;
use super::{Answer, FOR_EVER, Pulses, Step};

pub const MAX: i32 = 999_999;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counter {
    /// `None` until the first scan, because the start value depends on the direction then.
    pub count: Option<i32>,
    pub contact: bool,
    /// Retained too, so that a power cut with the input closed adds no count.
    #[serde(default, skip_serializing_if = "core::ops::Not::not")]
    powered: bool,
    /// Mode 8: the present interval, and its pulses so far.
    #[serde(skip)]
    interval: (Stopwatch, i32),
    /// Mode 9: the last pulse counted down.
    #[serde(skip)]
    went_down: bool,
}

impl Counter {
    pub fn can_retain(mode: u8) -> bool {
        matches!(mode, 3 | 4 | 6)
    }

    /// What is left after a power loss.
    pub fn retained(self) -> Self {
        Self { count: self.count, contact: self.contact, powered: self.powered, ..Self::default() }
    }

    pub fn step(&mut self, step: &Step) -> Answer {
        let [preset, down, reset, input, interval, on, off] = step.params();
        let rose = !core::mem::replace(&mut self.powered, step.power) && step.power;
        // What a source sent before the coil came on does not count.
        let pulses = |input: &Pulses| if !step.power || (rose && input.hertz != 0) { 0 } else { input.count };
        let mut quiet = FOR_EVER;
        match step.mode {
            0 => self.contact = step.power,
            7 | 9 if reset != 0 => (self.count, self.contact) = (Some(0), false),
            7 => self.count_fast(step.power, pulses(&step.pulses[input as usize & 1]), preset),
            8 if step.power => {
                let interval = u64::from(interval.unsigned_abs()) * 10_000;
                let input = &step.pulses[input as usize & 1];
                quiet =
                    self.measure(step.micros, Pulses { count: pulses(input), ..*input }, interval, [on, off]);
            }
            8 => *self = Self::default(),
            9 => self.count_phases(step, pulses(&step.pulses[0]), preset),
            mode => self.count_scans(mode, rose, preset, down != 0, reset != 0),
        }
        Answer {
            bits: Some(self.went_down.into()),
            quiet,
            ..Answer::valued(self.contact, self.count.unwrap_or(0))
        }
    }

    fn count_scans(&mut self, mode: u8, rose: bool, preset: i32, down: bool, reset: bool) {
        let runs_down_to_zero = down && mode <= 4;
        let start = if runs_down_to_zero { preset } else { 0 };
        let top = if matches!(mode, 1 | 3) { preset } else { MAX };
        let count = match self.count.unwrap_or(start) {
            _ if reset => start,
            count if rose && down => (count - 1).max(0),
            count if rose && count < top => count + 1,
            count => count,
        };
        self.count = Some(count);
        self.contact = !reset && if runs_down_to_zero { count == 0 } else { count >= preset };
    }

    fn count_fast(&mut self, power: bool, pulses: i32, preset: i32) {
        let count = self.count.unwrap_or(0);
        let count = count + pulses.min(preset - count).max(0);
        (self.count, self.contact) = (Some(count), count >= preset && (power || self.contact || count > 0));
    }

    /// Returns how long nothing can change.
    fn measure(&mut self, micros: u64, pulses: Pulses, interval: u64, [on, off]: [i32; 2]) -> u64 {
        let (watch, counted) = &mut self.interval;
        *counted = counted.saturating_add(pulses.count).min(MAX);
        if watch.run(micros) > 0 && watch.lap(interval) {
            // An interval ends within a scan, and a long scan holds a whole one.
            let (over, begun) = (watch.elapsed(), watch.elapsed() + interval);
            let until_now = if pulses.hertz != 0 && begun < micros { pulses.within(begun) } else { *counted };
            *counted = pulses.within(over);
            let count = until_now - *counted;
            (self.count, self.contact) = (Some(count), count >= on || (self.contact && count >= off));
        }
        watch.until(interval)
    }

    /// One count for each pulse of phase A. The count wraps at both ends, and stops on the preset from either side.
    fn count_phases(&mut self, step: &Step, pulses: i32, preset: i32) {
        let [a, b] = step.pulses;
        if pulses > 0 {
            self.went_down =
                if a.hertz != 0 || b.hertz != 0 { (a.hertz < 0) != (b.hertz < 0) } else { b.level };
        }
        let (count, direction) = (self.count.unwrap_or(0), if self.went_down { -1 } else { 1 });
        let to_go = ((preset - count) * direction).rem_euclid(MAX + 1);
        let count = (count + direction * pulses.min(to_go)).rem_euclid(MAX + 1);
        (self.count, self.contact) = (Some(count), count == preset && (step.power || self.contact));
    }
}
