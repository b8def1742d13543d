//! The PID controller.

use super::{Mode, ParamSpec, Spec, Unit, WORD};
use crate::relay::Kind;

pub static SPEC: Spec = Spec::new(
    Kind::PI,
    &[Mode::new(1, "PID controller", "Changes its value once a sample to bring the feedback to the set value. It keeps its value while the coil is off.")
        .caption("{pv} to {sv}")],
    &[
        ParamSpec::number("sv", "Set value", WORD, Unit::Like("pv")),
        ParamSpec::number("pv", "Feedback", WORD, Unit::PLAIN).help("The measured value."),
        ParamSpec::number("ts", "Sample Ts", 0..=32767, Unit::of(2, "s")).usual("100").omitted(100),
        ParamSpec::number("kp", "Gain Kp", 0..=32767, Unit::of(0, "%")).help("More is quicker, and less stable.").usual("100").omitted(100),
        ParamSpec::number("ti", "Integral Ti", 1..=32767, Unit::of(1, "s")).help("Less removes a lasting error sooner.").usual("100").omitted(32767),
        ParamSpec::number("td", "Derivative Td", 1..=32767, Unit::of(2, "s")).help("More reacts harder to a moving feedback.").usual("1").omitted(1),
        ParamSpec::ERROR_COIL.help("On while Ts or Kp is 0, which stops the controller."),
    ],
);

/// A starting point from the SG2 manual, to be tuned on the plant.
pub struct Tuning {
    pub name: &'static str,
    pub values: [(&'static str, i32); 4],
}

const fn tuning(name: &'static str, kp: i32, ti: i32, td: i32, ts: i32) -> Tuning {
    Tuning { name, values: [("kp", kp), ("ti", ti), ("td", td), ("ts", ts)] }
}

pub static TUNINGS: [Tuning; 4] = [
    tuning("Temperature, small space", 625, 30, 100, 50),
    tuning("Temperature, large space", 1250, 120, 800, 100),
    tuning("Pressure, slow", 1500, 5, 400, 100),
    tuning("Pressure, fast", 3750, 2, 1000, 100),
];
