//! The blocks that work a number out afresh in each scan.

use super::{Answer, Mode, ParamSpec, Spec, Step, Unit, WORD};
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

fn clamped(step: &Step, exact: Option<i32>) -> Answer {
    let value = exact.map_or(0, |exact| exact.clamp(*WORD.start(), *WORD.end()));
    Answer::result(step.power.then_some(value), step.power && exact != Some(value))
}

pub fn add_subtract(step: &Step) -> Answer {
    let [v1, v2, v3] = step.params();
    clamped(step, Some(v1 + v2 - v3))
}

pub fn multiply_divide(step: &Step) -> Answer {
    let [v1, v2, v3] = step.params();
    clamped(step, (v1 * v2).checked_div(v3))
}

pub fn multiplex(step: &Step) -> Answer {
    let [.., s1, s2] = step.params::<6>();
    Answer::valued(step.power, if step.power { step.params[(2 * s1 + s2) as usize & 3] } else { 0 })
}

pub fn register(step: &Step) -> Answer {
    Answer { value: step.power.then_some(step.params[0]), ..Answer::contact(step.power) }
}
