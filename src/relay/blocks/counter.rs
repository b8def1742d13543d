//! Counters, and high-speed counters.

use super::{Form, Mode, ParamSpec, Sketch, Spec, Unit};
use crate::relay::Kind;
pub use crate::runtime::blocks::counter::MAX;

const COUNT_TO_THREE: Sketch =
    &[("Coil", "_#_#_#_#_#____#_"), ("Reset", "____________#___"), ("Contact", "_____#######____")];

pub static SPEC: Spec = Spec::new(
    Kind::C,
    &[
        Mode::PLAIN_RELAY,
        Mode::new(1, "Stops at preset", "Counts up to the preset, or down from it to 0, and is then on.")
            .sketch(COUNT_TO_THREE),
        Mode::new(2, "Counts on", "Like mode 1, but counts on past the preset.").sketch(COUNT_TO_THREE),
        Mode::new(3, "Stops, retentive", "Like mode 1, and keeps its count through a power loss.")
            .sketch(COUNT_TO_THREE),
        Mode::new(4, "Counts on, retentive", "Like mode 2, and keeps its count through a power loss.")
            .sketch(COUNT_TO_THREE),
        Mode::new(5, "Up/down", "On at or above the preset in either direction. Always starts from 0.")
            .sketch(COUNT_TO_THREE),
        Mode::new(6, "Up/down, retentive", "Like mode 5, and keeps its count through a power loss.")
            .sketch(COUNT_TO_THREE),
        Mode::new(
            7,
            "High speed",
            "While the coil is on, counts the input's pulses, at up to 1 kHz, as far as the preset.",
        )
        .sketch(&[
            ("Coil", "__##############"),
            ("Input", "_#_#_#_#_#_#_#_#"),
            ("Contact", "_________#######"),
        ])
        .fast(),
        Mode::new(
            8,
            "Frequency switch",
            "Counts pulses in each interval. On from the upper count, and off below the lower.",
        )
        .caption("{on} in {interval}")
        .sketch(&[("Count", "1135789975421113"), ("Contact", "____######______")])
        .fast(),
        Mode::new(
            9,
            "A/B phase",
            "Counts up while I01 leads I02 and down while it lags, as far as the preset. M3A shows down.",
        )
        .sketch(&[("I01", "_##__##__##__##_"), ("I02", "__##__##__##__##"), ("Value", "_222244446666888")])
        .fast()
        .ismart_only(),
    ],
    &[
        ParamSpec::number("preset", "Preset", 0..=MAX, Unit::PLAIN)
            .modes(&[1, 2, 3, 4, 5, 6, 7, 9])
            .usual("10"),
        ParamSpec::bit("down", "Count down")
            .help("While this is on, pulses count down.")
            .modes(&[1, 2, 3, 4, 5, 6]),
        ParamSpec::bit("reset", "Reset")
            .help("While this is on, the count is at its start and the contact is off.")
            .modes(&[1, 2, 3, 4, 5, 6, 7, 9]),
        ParamSpec::new("input", "Input", Form::Choice(&["I01", "I02"])).modes(&[7, 8]).usual("I01"),
        ParamSpec::number("interval", "Interval", 0..=9999, Unit::of(2, "s")).modes(&[8]).usual("100"),
        ParamSpec::number("on", "On from", 0..=MAX, Unit::PLAIN)
            .help("Pulses in one interval.")
            .modes(&[8])
            .usual("50"),
        ParamSpec::number("off", "Off below", 0..=MAX, Unit::PLAIN)
            .help("Pulses in one interval.")
            .modes(&[8])
            .usual("30"),
    ],
);
