//! The blocks that work a number out afresh in each scan.

use super::{Mode, ParamSpec, Spec, Unit, WORD};
use crate::relay::Kind;

const fn term(key: &'static str, label: &'static str) -> ParamSpec {
    ParamSpec::number(key, label, WORD, Unit::PLAIN)
}

pub static ADD_SUBTRACT: Spec = Spec::new(
    Kind::AS,
    &[Mode::new(1, "Add-subtract", "V1 + V2 - V3. It keeps its value while the coil is off.")
        .caption("{v1} + {v2} - {v3}")],
    &[
        term("v1", "V1"),
        term("v2", "V2"),
        term("v3", "V3"),
        ParamSpec::ERROR_COIL.help("On while the result overflows."),
    ],
);

pub static MULTIPLY_DIVIDE: Spec = Spec::new(
    Kind::MD,
    &[Mode::new(
        1,
        "Multiply-divide",
        "V1 × V2 / V3, rounded towards 0. It keeps its value while the coil is off.",
    )
    .caption("{v1} × {v2} / {v3}")],
    &[
        term("v1", "V1"),
        term("v2", "V2").usual("1").omitted(1),
        term("v3", "V3").usual("1").omitted(1),
        ParamSpec::ERROR_COIL.help("On while the result overflows, or V3 is 0."),
    ],
);

pub static MULTIPLEXER: Spec = Spec::new(
    Kind::MX,
    &[Mode::new(1, "Multiplexer", "One of four values, chosen by two bits. 0 while the coil is off.")
        .caption("{v0}, {v1}, {v2}, {v3}")],
    &[
        term("v0", "V0").help("While neither bit is on."),
        term("v1", "V1").help("While S2 alone is on."),
        term("v2", "V2").help("While S1 alone is on."),
        term("v3", "V3").help("While both are on."),
        ParamSpec::bit("s1", "S1").help("The high bit."),
        ParamSpec::bit("s2", "S2").help("The low bit."),
    ],
);

pub static REGISTER: Spec = Spec::new(
    Kind::DR,
    &[Mode::new(
        1,
        "Data register",
        "Takes its preset while the coil is on, and keeps it. DR65 and up survive STOP and power loss.",
    )],
    &[ParamSpec::number("preset", "Preset", -32768..=65535, Unit::PLAIN)
        .help("0 to 65535, or -32768 to 32767 where the settings make registers signed.")],
);
