//! Comparators.

use super::{Answer, Step};

pub fn step(step: &Step) -> Answer {
    let [x, y, reference] = step.params();
    let holds = match step.mode {
        1 => (x - y).abs() <= reference,
        2 => x <= y,
        3 => x >= y,
        4 => x <= reference,
        5 => x >= reference,
        6 => x == reference,
        7 => x != reference,
        _ => true,
    };
    Answer::contact(step.power && holds)
}
