//! Filters.

use core::ops::RangeInclusive;

use super::step::Stopwatch;
use super::{Answer, FOR_EVER, Step, timer};

/// Wide enough for any current value.
pub const INPUT: RangeInclusive<i32> = -32768..=999_999;

/// Up to five values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct FiveSamples {
    values: [i32; 5],
    len: u8,
}

impl FiveSamples {
    /// Returns the sum, the lowest and the highest, once there are five.
    fn push(&mut self, value: i32) -> Option<[i32; 3]> {
        let [_, a, b, c, d] = self.values;
        (self.values, self.len) = ([a, b, c, d, value], (self.len + 1).min(5));
        (self.len == 5).then(|| {
            [a + b + c + d + value, a.min(b).min(c).min(d).min(value), a.max(b).max(c).max(d).max(value)]
        })
    }

    /// Likewise, and then starts on the next five.
    fn gather(&mut self, value: i32) -> Option<[i32; 3]> {
        self.push(value).inspect(|_| self.len = 0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    value: Option<i32>,
    /// Mode 1: scans, their results, and the means of those.
    stages: [FiveSamples; 3],
    /// Mode 2.
    watch: Stopwatch,
    sum: i64,
    samples: i64,
}

impl Filter {
    pub fn step(&mut self, step: &Step) -> Answer {
        let [input, sampling, base, time] = step.params();
        let mut quiet = FOR_EVER;
        match step.mode {
            _ if !step.power => *self = Self::default(),
            0 => self.value = Some(0),
            1 => {
                // The stages repeat every 25 scans, and only a settled filter is stepped by more than one.
                let scans = if step.scans > 25 { step.scans % 25 } else { step.scans };
                for _ in 0..scans {
                    self.value = self.smooth(input, sampling).or(self.value);
                }
                let is_settled = |stage: &FiveSamples| stage.values == [input; 5];
                if self.value != Some(input)
                    || !self.stages.iter().take(sampling as usize + 1).all(is_settled)
                {
                    quiet = 0;
                }
            }
            2 => {
                quiet = self.average(
                    step,
                    input,
                    timer::BASES[base as usize & 3] * u64::from(time.unsigned_abs()),
                )
            }
            3 => self.value = Some(self.value.map_or(input, |value| value.max(input))),
            _ => self.value = Some(self.value.map_or(input, |value| value.min(input))),
        }
        Answer::valued(self.value.is_some(), self.value.unwrap_or(0)).quiet(quiet)
    }

    /// A new result, if this scan gives one. `sampling` counts from 0.
    fn smooth(&mut self, input: i32, sampling: i32) -> Option<i32> {
        let [sum, lowest, highest] = self.stages[0].push(input)?;
        let mut result = (sum - lowest - highest).div_euclid(3);
        if sampling >= 1 {
            result = self.stages[1].gather(result)?[0].div_euclid(5);
        }
        if sampling >= 2 {
            let [_, lowest, highest] = self.stages[2].gather(result)?;
            result = (lowest + highest).div_euclid(2);
        }
        Some(result)
    }

    /// Each scan after the one that starts it is a sample. Returns how long nothing can change.
    fn average(&mut self, step: &Step, input: i32, time: u64) -> u64 {
        if self.watch.run(step.micros) > 0 {
            self.sum += i64::from(input) * step.scans.cast_signed();
            self.samples += step.scans.cast_signed();
            if self.watch.lap(time) {
                self.value = Some(
                    core::mem::take(&mut self.sum).div_euclid(core::mem::take(&mut self.samples)) as i32,
                );
            }
        }
        self.watch.until(time)
    }
}
