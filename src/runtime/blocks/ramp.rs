//! Ramps.

use core::ops::RangeInclusive;

use super::step::Stopwatch;
use super::{Answer, FOR_EVER, Step};

/// The levels of mode 2.
pub const SPEED: RangeInclusive<i32> = 0..=32767;

/// Levels are kept in billionths.
const FINE: i64 = 1_000_000_000;
/// How long mode 1 stays at its start/stop level.
const DWELL_MICROS: u64 = 100_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Idle,
    Starting(Stopwatch),
    Running,
    Slowing,
    Stopping(Stopwatch),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ramp {
    phase: Phase,
    level: i64,
}

impl Ramp {
    pub fn step(&mut self, step: &Step) -> Answer {
        let before = *self;
        let value = match step.mode {
            _ if !step.power => {
                *self = Self::default();
                Some(0)
            }
            1 => self.two_levels(step),
            _ => self.four_levels(step),
        };
        let value_now = value.unwrap_or(0).clamp(0, (*SPEED.end()).into()) as i32;
        Answer::result(Some(value_now), value.is_none()).quiet(if *self == before { FOR_EVER } else { 0 })
    }

    /// Returns whether the level is there.
    fn approach(&mut self, target: i32, by: i64) -> bool {
        let target = i64::from(target) * FINE;
        self.level += (target - self.level).clamp(-by, by);
        self.level == target
    }

    fn two_levels(&mut self, step: &Step) -> Option<i64> {
        let [level1, level2, max, start, rate, gain, offset, select, stop] = step.params();
        let (rest, by) = (
            start + offset,
            (i64::from(rate) * (FINE / 1_000_000)).saturating_mul(step.micros.cast_signed()),
        );
        let dwell = |mut watch: Stopwatch, phase: fn(Stopwatch) -> Phase, next| {
            watch.run(step.micros);
            if watch.elapsed() < DWELL_MICROS { phase(watch) } else { next }
        };
        self.phase = match self.phase {
            Phase::Idle if stop != 0 => Phase::Idle,
            Phase::Idle => {
                self.level = i64::from(rest) * FINE;
                dwell(Stopwatch::default(), Phase::Starting, Phase::Running)
            }
            Phase::Starting(_) | Phase::Running if stop != 0 => Phase::Slowing,
            Phase::Starting(watch) => dwell(watch, Phase::Starting, Phase::Running),
            Phase::Running => {
                self.approach(if select == 0 { level1 } else { level2 }.min(max), by);
                Phase::Running
            }
            Phase::Slowing => match self.approach(rest, by) {
                true => dwell(Stopwatch::default(), Phase::Stopping, Phase::Idle),
                false => Phase::Slowing,
            },
            Phase::Stopping(watch) => dwell(watch, Phase::Stopping, Phase::Idle),
        };
        let above_offset = if self.phase == Phase::Idle { 0 } else { self.level - i64::from(offset) * FINE };
        (above_offset * 100).checked_div(i64::from(gain) * FINE)
    }

    fn four_levels(&mut self, step: &Step) -> Option<i64> {
        let [.., level0, level1, level2, level3, max, time, s1, s2] = step.params::<17>();
        if time == 0 {
            return None;
        }
        if core::mem::replace(&mut self.phase, Phase::Running) == Phase::Running {
            // The time is in tenths of a second. Rounding up keeps the ramp from arriving a scan late.
            let by = (u64::from(max.unsigned_abs()) * (FINE as u64 / 100_000))
                .saturating_mul(step.micros)
                .div_ceil(time.unsigned_abs().into());
            self.approach(
                [level0, level1, level2, level3][(2 * s1 + s2) as usize & 3].min(max),
                by.min(i64::MAX as u64) as i64,
            );
        }
        Some(self.level / FINE)
    }
}
