//! The relay's clock and its daylight saving.

use alloc::format;
use alloc::string::String;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Weekday};
use jiff::tz::Offset;

/// In microseconds.
pub const SECOND: i64 = 1_000_000;
pub const MINUTE: i64 = 60 * SECOND;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;
pub const WEEK: i64 = 7 * DAY;
/// The clock stops some thousand years on, short of where dates end.
const END_OF_TIME: i64 = 4000 * 365 * DAY;

/// A Sunday of the year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sunday {
    /// 1 to 12.
    pub month: i8,
    /// 1 to 5, or 0 for the last of the month.
    pub week: i8,
}

impl Sunday {
    fn midnight(self, year: i16) -> i64 {
        // Asking for a fifth Sunday that does not exist would allocate an error, in the middle of a scan.
        let nth = |week| Date::new(year, self.month, 1)?.nth_weekday_of_month(week, Weekday::Sunday);
        nth(if matches!(self.week, 0 | 5) { -1 } else { self.week })
            .map_or(END_OF_TIME, |date| micros_of(date.into()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Daylight {
    Off,
    Europe,
    Usa,
    /// Both changes are made when the clock shows `hour`.
    Custom {
        summer: Sunday,
        winter: Sunday,
        hour: i8,
    },
}

impl Daylight {
    pub const HOURS: core::ops::RangeInclusive<i8> = 1..=22;

    /// When summer time begins and ends in `year`, in standard time.
    fn changes(self, year: i16) -> Option<[i64; 2]> {
        let sunday = |month, week| Sunday { month, week };
        let changes = match self {
            Self::Off => return None,
            Self::Europe => [(sunday(3, 0), 2), (sunday(10, 0), 2)],
            Self::Usa => [(sunday(3, 2), 2), (sunday(11, 1), 1)],
            Self::Custom { summer, winter, hour } => [(summer, hour), (winter, hour - 1)],
        };
        Some(changes.map(|(day, hour)| day.midnight(year) + i64::from(hour) * HOUR))
    }
}

/// Times are microseconds since the start of 1970, in no zone.
pub fn micros_of(time: DateTime) -> i64 {
    Offset::UTC.to_timestamp(time).map_or(END_OF_TIME, Timestamp::as_microsecond)
}

pub fn date_time_of(micros: i64) -> DateTime {
    Offset::UTC.to_datetime(Timestamp::from_microsecond(micros).unwrap_or_default())
}

/// Reads `2026-06-21 04:00:00`; the seconds may be left out.
pub fn parse_date_time(text: &str) -> Result<DateTime, String> {
    let read = |format| DateTime::strptime(format, text.trim());
    read("%Y-%m-%d %H:%M:%S")
        .or_else(|_| read("%Y-%m-%d %H:%M"))
        .map_err(|_| format!("`{text}` is not a date and time. Write one like 2026-06-21 04:00:00"))
}

/// It keeps standard time and shows summer time on top, so a change is not missed while the relay is off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    daylight: Daylight,
    standard: i64,
    is_summer: bool,
    next_change: i64,
}

impl Clock {
    /// At noon on Monday, 5 January 2026, where every test starts.
    pub fn new(daylight: Daylight) -> Self {
        let mut clock = Self { daylight, standard: 0, is_summer: false, next_change: i64::MAX };
        clock.set(jiff::civil::datetime(2026, 1, 5, 12, 0, 0, 0));
        clock
    }

    /// An hour that comes twice in autumn is taken as its first time.
    pub fn set(&mut self, shown: DateTime) {
        self.set_standard(micros_of(shown) - HOUR);
        if !self.is_summer {
            self.set_standard(micros_of(shown));
        }
    }

    pub fn set_standard(&mut self, standard: i64) {
        self.standard = standard.clamp(0, END_OF_TIME);
        let year = date_time_of(self.standard).year();
        let changes = || {
            let years = (year - 1..=year + 1).filter_map(|year| self.daylight.changes(year));
            years.flat_map(|[summer, winter]| [(summer, true), (winter, false)])
        };
        self.is_summer =
            changes().filter(|&(at, _)| at <= self.standard).max().is_some_and(|(_, begins)| begins);
        self.next_change =
            changes().map(|(at, _)| at).filter(|&at| at > self.standard).min().unwrap_or(i64::MAX);
    }

    #[inline]
    pub fn advance(&mut self, micros: i64) {
        self.standard = self.standard.saturating_add(micros).min(END_OF_TIME);
        if self.standard >= self.next_change {
            self.set_standard(self.standard);
        }
    }

    pub fn standard(&self) -> i64 {
        self.standard
    }

    /// The time that it shows.
    #[inline]
    pub fn wall(&self) -> i64 {
        self.standard + self.summer_shift()
    }

    pub fn summer_shift(&self) -> i64 {
        if self.is_summer { HOUR } else { 0 }
    }

    pub fn now(&self) -> DateTime {
        date_time_of(self.wall())
    }

    /// Since Monday began. 1970 began on a Thursday.
    pub fn time_of_week(&self) -> i64 {
        (self.wall() + 3 * DAY).rem_euclid(WEEK)
    }

    /// How long until it next shows `time` into a `cycle`, such as a day. Never 0.
    pub fn until(&self, time: i64, cycle: i64) -> u64 {
        (cycle - (self.time_of_week() - time).rem_euclid(cycle)).unsigned_abs()
    }

    pub fn until_daylight_change(&self) -> u64 {
        self.next_change.abs_diff(self.standard)
    }
}
