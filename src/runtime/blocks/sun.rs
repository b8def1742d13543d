//! Sunrise and sunset, for the astronomical time switch.

use solar_positioning::{Horizon, Location, SolarEvents};

use super::Answer;
use crate::runtime::Clock;
use crate::runtime::clock::{DAY, MINUTE, SECOND};

/// The Julian date at the start of 1970.
const EPOCH: f64 = 2_440_587.5;
/// Seconds that astronomers' time is ahead of the Earth's. An error of a minute moves sunrise by less than a second.
const DELTA_T: f64 = 70.0;
/// Longer than any polar day or night.
const LONGEST_WAIT_DAYS: i64 = 200;

/// Angles in degrees. The zone is how far standard time is ahead of UTC, in microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GeoPosition {
    pub longitude: i64,
    pub latitude: i64,
    pub zone: i64,
}

impl GeoPosition {
    /// The first sunrise and sunset within a day of `from`, in standard time and rounded up to the second.
    fn crossings(self, from: i64) -> [Option<i64>; 2] {
        let place = Location { latitude: self.latitude as f64, longitude: self.longitude as f64 };
        let start = EPOCH + (from - self.zone) as f64 / DAY as f64;
        let searches = [SolarEvents::next_rise_from_julian, SolarEvents::next_set_from_julian];
        searches.map(|search| {
            let julian =
                search(&SolarEvents::new(), start, start + 1.0, place, DELTA_T, Horizon::SunriseSunset)
                    .ok()??;
            let seconds = (julian - EPOCH) * 86_400.0 + 0.5;
            // `core` has no `ceil`.
            let whole = seconds as i64 + i64::from((seconds as i64 as f64) < seconds);
            Some(whole * SECOND + self.zone)
        })
    }

    /// Whether the sun is up at `from`, and when that changes.
    fn spell(self, from: i64) -> (bool, i64) {
        let next = |day| match self.crossings(from + day * DAY) {
            [Some(rise), Some(set)] => Some((set < rise, set.min(rise))),
            [rise, set] => Some((set.is_some(), rise.or(set)?)),
        };
        (0..LONGEST_WAIT_DAYS).find_map(next).unwrap_or((false, from + DAY))
    }
}

/// Finding a sunrise is slow, so each is found once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sun {
    site: GeoPosition,
    is_up: bool,
    /// The standard times between which that holds.
    spell: (i64, i64),
    /// The day and the summer shift that the registers are for.
    registers_for: Option<(i64, i64)>,
    registers: [i32; 2],
}

impl Sun {
    pub fn step(&mut self, clock: &Clock, site: GeoPosition, offset: i64) -> Answer {
        if site != self.site {
            *self = Self { site, ..Self::default() };
        }
        let now = clock.standard() - offset;
        if !(self.spell.0..self.spell.1).contains(&now) {
            let (is_up, until) = site.spell(now);
            (self.is_up, self.spell) = (is_up, (now, until));
        }
        let today = (clock.wall().div_euclid(DAY), clock.summer_shift());
        if self.registers_for.replace(today) != Some(today) {
            let midnight = today.0 * DAY - today.1;
            self.registers = registers(site, midnight, self.is_up);
        }
        let quiet = self.spell.1.abs_diff(now).min(clock.until(0, DAY));
        Answer { numbers: self.registers.map(Some), quiet, ..Answer::contact(self.is_up) }
    }
}

/// Sunrise and sunset as hhmm. A polar day is 0 to 2400, and a polar night 0 to 0.
fn registers(site: GeoPosition, midnight: i64, is_up: bool) -> [i32; 2] {
    let hhmm = |time: i64| {
        let minutes = (time - midnight + MINUTE / 2) / MINUTE;
        (minutes / 60 * 100 + minutes % 60) as i32
    };
    match site.crossings(midnight) {
        [None, None] if !is_up => [0, 0],
        [rise, set] => [rise.map_or(0, hhmm), set.map_or(2400, hhmm)],
    }
}
