//! Sums, products, the multiplexer and data registers.

use super::{Answer, Step, WORD};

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
