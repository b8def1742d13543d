//! Analog comparators.

use super::{Mode, ParamSpec, Spec, Unit};
use crate::relay::Kind;

const LIKE_X: Unit = Unit::Like("x");

pub static SPEC: Spec = Spec::new(
    Kind::G,
    &[
        Mode::PLAIN_RELAY,
        Mode::new(1, "X near Y", "On while X is within the reference of Y, limits included.")
            .caption("{x} = {y} ± {ref}"),
        Mode::new(2, "X up to Y", "On while X is at or below Y.").caption("{x} ≤ {y}"),
        Mode::new(3, "X from Y", "On while X is at or above Y.").caption("{x} ≥ {y}"),
        Mode::new(4, "X up to reference", "On while X is at or below the reference.").caption("{x} ≤ {ref}"),
        Mode::new(5, "X from reference", "On while X is at or above the reference.").caption("{x} ≥ {ref}"),
        Mode::new(6, "X equals reference", "On while X equals the reference.").caption("{x} = {ref}"),
        Mode::new(7, "X differs", "On while X differs from the reference.").caption("{x} ≠ {ref}"),
    ],
    &[
        ParamSpec::number("x", "X", 0..=9999, Unit::PLAIN)
            .help("The value to watch.")
            .modes(&[1, 2, 3, 4, 5, 6, 7]),
        ParamSpec::number("y", "Y", 0..=9999, LIKE_X).modes(&[1, 2, 3]),
        ParamSpec::number("ref", "Reference", 0..=9999, LIKE_X).modes(&[1, 4, 5, 6, 7]),
    ],
);
