//! Time switches, which the relay calls RTC blocks.

use super::sun::{Site, Sun};
use super::{Answer, Form, Mode, MomentForm, ParamSpec, Scale, Spec, Step};
use crate::relay::clock::{DAY, MINUTE, SECOND, WEEK};
use crate::relay::{Clock, Kind};

/// Stands for a time zone that is left out.
pub const NO_ZONE: i32 = i32::MIN;

const fn moment(
    key: &'static str,
    label: &'static str,
    form: MomentForm,
    modes: &'static [u8],
    usual: &'static str,
) -> ParamSpec {
    ParamSpec::new(key, label, Form::Moment(form)).modes(modes).usual(usual)
}

pub static SPEC: Spec = Spec::new(
    Kind::R,
    &[
        Mode::PLAIN_RELAY,
        Mode::new(1, "Daily", "On between two times on each of the days. A period may run past midnight.")
            .caption("{days} {on}-{off}")
            .sketch(&[("Days", "_############___"), ("Contact", "__##__##__##____")]),
        Mode::new(2, "Weekly", "On from a time on the first day to a time on the last.")
            .caption("{days} {on}-{off}")
            .sketch(&[("Days", "_############___"), ("Contact", "__##########____")]),
        Mode::new(3, "Dates", "On from the start of one date to the start of another; without years, every year.").caption("{on} to {off}"),
        Mode::new(
            4,
            "Clock correction",
            "Once a week, rounds the clock to the minute: back from below 30 s, and on while those repeat; otherwise forwards, and on for a scan.",
        )
        .caption("{day} {at}"),
        Mode::new(5, "Sunrise to sunset", "On in daylight. DRCE and DRCF hold sunrise and sunset as hhmm.")
            .caption("sun at {lat}, {lon}")
            .ismart_only(),
    ],
    &[
        moment("days", "Days", MomentForm::Days, &[1, 2], "MO-FR").help("Of MO TU WE TH FR SA SU. They may wrap, as in SA-MO."),
        moment("on", "On at", MomentForm::Minute, &[1, 2], "08:00"),
        moment("off", "Off at", MomentForm::Minute, &[1, 2], "17:00"),
        moment("on", "On from", MomentForm::Date, &[3], "04-01"),
        moment("off", "Off from", MomentForm::Date, &[3], "10-01"),
        moment("day", "Day", MomentForm::Day, &[4], "MO"),
        moment("at", "At", MomentForm::Second, &[4], "03:00:20"),
        ParamSpec::constant("lon", "Longitude", -180..=180, Scale::new(0, "°")).help("East is positive.").modes(&[5]).usual("0"),
        ParamSpec::constant("lat", "Latitude", -90..=90, Scale::new(0, "°")).help("North is positive.").modes(&[5]).usual("51"),
        ParamSpec::constant("offset", "Offset", -59..=59, Scale::new(0, "min")).help("Delays both switchings.").modes(&[5]),
        ParamSpec::constant("zone", "Time zone", -1200..=1400, Scale::new(2, "h"))
            .help("How far the clock's winter time is ahead of UTC. When left out, the longitude / 15, rounded.")
            .modes(&[5])
            .omitted(NO_ZONE),
    ],
);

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
                    (longitude as f64 / 15.0).round() as i64 * 100
                } else {
                    zone
                };
                self.sun.step(clock, Site { longitude, latitude, zone: zone * 36 * SECOND }, offset * MINUTE)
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
