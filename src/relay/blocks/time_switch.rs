//! Time switches, which the relay calls RTC blocks.

use super::{Form, Mode, MomentForm, ParamSpec, Scale, Spec};
use crate::relay::Kind;
use crate::runtime::blocks::time_switch::NO_ZONE;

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
