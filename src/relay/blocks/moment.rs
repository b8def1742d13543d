//! The days, dates and times of a time switch.

use std::fmt;

use jiff::civil::{Date, Time};

pub const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
/// It has a 29 February.
const LEAP_YEAR: i16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MomentForm {
    /// Its code is the seconds since midnight.
    Minute,
    /// Likewise.
    Second,
    /// Its code is `yyyymmdd`, with year 0 for every year.
    Date,
    /// Its code is 0 for Monday.
    Day,
    /// Its code is the first day times 7, plus the last.
    Days,
}

impl MomentForm {
    pub fn example(self) -> &'static str {
        match self {
            Self::Minute => "08:30",
            Self::Second => "08:00:20",
            Self::Date => "2026-03-01, or 03-01 for every year",
            Self::Day => "MO",
            Self::Days => "MO-FR",
        }
    }
}

/// Always a valid one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    form: MomentForm,
    code: i32,
}

impl Moment {
    pub fn parse(form: MomentForm, text: &str) -> Option<Self> {
        let day = |text: &str| {
            (0..).zip(WEEKDAYS).find(|(_, day)| day.eq_ignore_ascii_case(text.trim())).map(|(code, _)| code)
        };
        let numbers = |mark| {
            let number = |part: &str| {
                part.parse::<i16>().ok().filter(|_| part.bytes().all(|digit| digit.is_ascii_digit()))
            };
            text.split(mark).map(number).collect::<Option<Vec<_>>>()
        };
        let small = |number: i16| i8::try_from(number).ok();
        let time = |hour, minute, second| {
            Time::new(small(hour)?, small(minute)?, small(second)?, 0).ok()?;
            Some((i32::from(hour) * 60 + i32::from(minute)) * 60 + i32::from(second))
        };
        let date = |year, month, day| {
            Date::new(if year == 0 { LEAP_YEAR } else { year }, small(month)?, small(day)?).ok()?;
            Some((i32::from(year) * 100 + i32::from(month)) * 100 + i32::from(day))
        };
        let code = match form {
            MomentForm::Minute | MomentForm::Second => match numbers(':')?[..] {
                [hour, minute] => time(hour, minute, 0),
                [hour, minute, second] if form == MomentForm::Second => time(hour, minute, second),
                _ => None,
            },
            MomentForm::Date => match numbers('-')?[..] {
                // The relay stores two digits of the year, and takes 00 for every year.
                [month, day] | [2000, month, day] => date(0, month, day),
                [year @ 2001..=2099, month, day] => date(year, month, day),
                _ => None,
            },
            MomentForm::Day => day(text),
            MomentForm::Days => {
                let (first, last) = text.split_once('-').unwrap_or((text, text));
                Some(day(first)? * 7 + day(last)?)
            }
        };
        Some(Self { form, code: code? })
    }

    pub fn form(self) -> MomentForm {
        self.form
    }

    pub fn code(self) -> i32 {
        self.code
    }

    pub fn is_yearly(self) -> bool {
        self.form == MomentForm::Date && self.code < 10_000
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let code = self.code as usize;
        match self.form {
            MomentForm::Minute => write!(f, "{:02}:{:02}", code / 3600, code / 60 % 60),
            MomentForm::Second => write!(f, "{:02}:{:02}:{:02}", code / 3600, code / 60 % 60, code % 60),
            MomentForm::Date if self.is_yearly() => write!(f, "{:02}-{:02}", code / 100, code % 100),
            MomentForm::Date => write!(f, "{}-{:02}-{:02}", code / 10_000, code / 100 % 100, code % 100),
            MomentForm::Day => f.write_str(WEEKDAYS[code]),
            MomentForm::Days => write!(f, "{}-{}", WEEKDAYS[code / 7], WEEKDAYS[code % 7]),
        }
    }
}
