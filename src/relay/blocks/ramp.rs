//! Analog ramps.

use std::ops::RangeInclusive;

use super::{Mode, ParamSpec, Spec, Unit};
use crate::relay::Kind;
use crate::runtime::blocks::ramp::SPEED;

const LEVEL: RangeInclusive<i32> = -10_000..=20_000;

const fn level(
    key: &'static str,
    label: &'static str,
    range: RangeInclusive<i32>,
    mode: &'static [u8],
) -> ParamSpec {
    ParamSpec::number(key, label, range, Unit::PLAIN).modes(mode)
}

pub static SPEC: Spec = Spec::new(
    Kind::AR,
    &[
        Mode::new(
            1,
            "Two levels",
            "Holds the start level for 0.1 s, then ramps to the chosen level. Stop ramps back. The value is (level - offset) / gain.",
        )
        .caption("{level1} or {level2}")
        .sketch(&[("Select", "______####______"), ("Stop", "__________######"), ("Value", "_22345678875322_")]),
        Mode::new(2, "Four levels", "Ramps from 0 to the level that two bits choose. 0 at once when the coil goes off.")
            .caption("{level0}, {level1}, {level2}, {level3}")
            .sketch(&[("Coil", "_##############_"), ("S2", "_______#####____"), ("Value", "_12344456788765_")]),
    ],
    &[
        level("level1", "Level 1", LEVEL, &[1]).help("While Select is off.").usual("500"),
        level("level2", "Level 2", LEVEL, &[1]).help("While Select is on.").usual("800"),
        level("max", "Highest", LEVEL, &[1]).usual("1000").omitted(20_000),
        level("start", "Start/stop", 0..=20_000, &[1]).help("Above the offset."),
        ParamSpec::number("rate", "Rate", 1..=10_000, Unit::of(0, "/s")).modes(&[1]).usual("100").omitted(1),
        ParamSpec::number("gain", "Gain", 0..=1000, Unit::of(2, "")).modes(&[1]).usual("100").omitted(100),
        level("offset", "Offset", -10_000..=10_000, &[1]),
        ParamSpec::bit("sel", "Select").modes(&[1]),
        ParamSpec::bit("stop", "Stop").help("Ramps down, and keeps the value at 0 while it is on.").modes(&[1]),
        level("level0", "Level 0", SPEED, &[2]).help("While neither bit is on.").usual("200"),
        level("level1", "Level 1", SPEED, &[2]).help("While S2 alone is on.").usual("500"),
        level("level2", "Level 2", SPEED, &[2]).help("While S1 alone is on.").usual("800"),
        level("level3", "Level 3", SPEED, &[2]).help("While both are on.").usual("1000"),
        level("max", "Highest", SPEED, &[2]).usual("1000").omitted(32767),
        ParamSpec::number("ta", "Ramp time", SPEED, Unit::of(1, "s")).help("From 0 to the highest level.").modes(&[2]).usual("50"),
        ParamSpec::bit("s1", "S1").help("The high bit.").modes(&[2]),
        ParamSpec::bit("s2", "S2").help("The low bit.").modes(&[2]),
        ParamSpec::ERROR_COIL.help("On while the gain or the ramp time is 0."),
    ],
);
