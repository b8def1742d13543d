//! Time switches.

use super::sun::{GeoPosition, Sun};
use super::{Answer, Step};
use crate::runtime::Clock;
use crate::runtime::clock::{DAY, MINUTE, SECOND, WEEK};

/// Stands for a time zone that is left out.
pub const NO_ZONE: i32 = i32::MIN;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimeSwitch {
    /// Mode 4: the clock was put back, and the seconds are coming round again.
    repeating: bool,
    sun: Sun,
}

/// Whether `now` is in a span of a cycle, which may wrap. A span that ends where it starts is empty.
fn within(now: i64, start: i64, end: i64, cycle: i64) -> bool {
    (now - start).rem_euclid(cycle) < (end - start).rem_euclid(cycle)
}

impl TimeSwitch {
    pub fn step(&mut self, step: &mut Step) -> Answer {
        let [days, on, off, on_date, off_date, day, at, longitude, latitude, offset, zone] =
            step.params().map(i64::from);
        let (first, last, on, off) = (days / 7, days % 7, on * SECOND, off * SECOND);
        let clock = &mut *step.clock;
        let (now, next_switching) = (clock.time_of_week(), clock.until(on, DAY).min(clock.until(off, DAY)));
        match step.mode {
            4 => self.correct(step, day * DAY + at * SECOND),
            _ if !step.power => Answer::contact(false),
            1 => {
                let day_begun = (now - on).div_euclid(DAY);
                let is_its_day = (day_begun - first).rem_euclid(7) <= (last - first).rem_euclid(7);
                Answer::contact(is_its_day && within(now, on, off, DAY)).quiet(next_switching)
            }
            2 => Answer::contact(within(now, first * DAY + on, last * DAY + off, WEEK)).quiet(next_switching),
            3 => Answer::contact(is_between_dates(clock, on_date, off_date)).quiet(clock.until(0, DAY)),
            5 => {
                let zone = if zone == i64::from(NO_ZONE) {
                    (longitude + 7 * longitude.signum()) / 15 * 100
                } else {
                    zone
                };
                self.sun.step(
                    clock,
                    GeoPosition { longitude, latitude, zone: zone * 36 * SECOND },
                    offset * MINUTE,
                )
            }
            _ => Answer::contact(true),
        }
    }

    fn correct(&mut self, step: &mut Step, at: i64) -> Answer {
        let (clock, seconds) = (&mut *step.clock, at % MINUTE);
        let is_reached = (clock.time_of_week() - at).rem_euclid(WEEK).unsigned_abs() < step.micros;
        let was_repeating = self.repeating;
        self.repeating &= within(clock.time_of_week(), at - seconds, at, WEEK);
        if is_reached && step.power && !was_repeating {
            self.repeating = (1..30 * SECOND).contains(&seconds);
            clock.set_standard(clock.standard() - seconds + if seconds >= 30 * SECOND { MINUTE } else { 0 });
            return Answer::contact(true).quiet(0);
        }
        Answer::contact(self.repeating && step.power).quiet(clock.until(at, WEEK))
    }
}

fn is_between_dates(clock: &Clock, on: i64, off: i64) -> bool {
    let date = clock.now();
    let year = if on < 10_000 { 0 } else { i64::from(date.year()) };
    let today = (year * 100 + i64::from(date.month())) * 100 + i64::from(date.day());
    if on <= off { (on..off).contains(&today) } else { !(off..on).contains(&today) }
}
