//! Filters.

use super::{Form, Mode, ParamSpec, Spec, Unit, timer};
use crate::relay::Kind;
use crate::runtime::blocks::filter::INPUT;

pub static SPEC: Spec = Spec::new(
    Kind::F,
    &[
        Mode::PLAIN_RELAY,
        Mode::new(1, "Smoothing", "The mean of the last five scans, without the highest and lowest. On from the first result.")
            .caption("smooth {input}"),
        Mode::new(2, "Average", "The mean over a time, renewed each time. On from the first result.").caption("mean {input}, {time}"),
        Mode::new(3, "Maximum", "The highest value since the coil came on.")
            .caption("max {input}")
            .sketch(&[("Input", "1135532237742213"), ("Value", "1135555557777777")]),
        Mode::new(4, "Minimum", "The lowest value since the coil came on.")
            .caption("min {input}")
            .sketch(&[("Input", "8864467762257786"), ("Value", "8864444442222222")]),
    ],
    &[
        ParamSpec::number("input", "Input", INPUT, Unit::PLAIN).modes(&[1, 2, 3, 4]),
        ParamSpec::new("sampling", "Sampling", Form::Choice(&["1", "2", "3"]))
            .help("1: every scan. 2: the mean of five such results. 3: halfway between the extremes of five of those.")
            .modes(&[1])
            .usual("1"),
        timer::BASE.modes(&[2]),
        ParamSpec::number("time", "Time", 0..=timer::MAX, Unit::TimeBase).modes(&[2]).usual("100"),
    ],
)
.valued(Unit::Like("input"));
