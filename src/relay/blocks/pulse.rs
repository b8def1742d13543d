//! Pulse outputs: PWM, and trains of pulses. An output bit shows the waveform at the moment of each scan.

use super::{Mode, ParamSpec, Spec, Unit};
use crate::relay::Kind;
use crate::runtime::blocks::pulse::PWM;

const TRAIN: &[u8] = &[2, 4, 5];
const MILLISECONDS: Unit = Unit::of(0, "ms");

const fn width(key: &'static str, label: &'static str) -> ParamSpec {
    ParamSpec::number(key, label, 0..=32767, MILLISECONDS).modes(PWM).usual("")
}

const fn period(key: &'static str, label: &'static str) -> ParamSpec {
    ParamSpec::number(key, label, 1..=32767, MILLISECONDS).modes(PWM).usual("").omitted(1)
}

pub static SPEC: Spec = Spec::new(
    Kind::P,
    &[
        Mode::new(1, "PWM", "P01 pulses Q01 and P02 pulses Q02, with the width and period of the stage that three bits choose.")
            .caption("{width1} of {period1}")
            .sketch(&[("Coil", "_##############_"), ("Output", "_#___#___#___#__")]),
        Mode::new(2, "Pulse train", "Sends a number of pulses on Q01 or Q02 each time the coil comes on. DRC9 counts them from 0.")
            .caption("{pulses} at {frequency}")
            .sketch(&[("Coil", "_##############_"), ("Output", "_#_#_#_#________")]),
        Mode::new(3, "PWM on both", "Like mode 1, on Q01 and Q02 together. P01 only.").caption("{width1} of {period1}").ismart_only(),
        Mode::new(4, "Train on both", "Like mode 2, on Q01 and Q02 together. DRC9 counts on. P01 only.")
            .caption("{pulses} at {frequency}")
            .ismart_only(),
        Mode::new(5, "A/B train", "Like mode 4, with Q02 a quarter of a pulse behind Q01. P01 only.")
            .caption("{pulses} at {frequency}")
            .sketch(&[("Q01", "_##__##__##_____"), ("Q02", "__##__##__##____")])
            .ismart_only(),
    ],
    &[
        ParamSpec::number("frequency", "Frequency", 1..=1000, Unit::of(0, "Hz")).modes(TRAIN).usual("100").omitted(1),
        ParamSpec::number("pulses", "Pulses", 0..=32767, Unit::PLAIN).help("0 for no end.").modes(TRAIN).usual("100"),
        ParamSpec::bit("s1", "Select 1").help("Adds 1 to the stage.").modes(PWM),
        ParamSpec::bit("s2", "Select 2").help("Adds 2 to the stage.").modes(PWM),
        ParamSpec::bit("s3", "Select 3").help("Adds 4 to the stage.").modes(PWM),
        width("width1", "Width 1").usual("500"),
        period("period1", "Period 1").usual("1000"),
        width("width2", "Width 2"),
        period("period2", "Period 2"),
        width("width3", "Width 3"),
        period("period3", "Period 3"),
        width("width4", "Width 4"),
        period("period4", "Period 4"),
        width("width5", "Width 5"),
        period("period5", "Period 5"),
        width("width6", "Width 6"),
        period("period6", "Period 6"),
        width("width7", "Width 7"),
        period("period7", "Period 7"),
        width("width8", "Width 8"),
        period("period8", "Period 8"),
    ],
);
