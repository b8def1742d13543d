//! Analog outputs. They have no coil, and work whenever the relay runs.

use super::{Mode, ParamSpec, Scale, Spec, Unit};
use crate::relay::Kind;
pub use crate::runtime::blocks::output::{is_current, level, limits};

pub static SPEC: Spec = Spec::new(
    Kind::AQ,
    &[Mode::new(
        1,
        "Analog output",
        "Has no coil. It follows an address, or else its register among DRD4 to DRD7.",
    )],
    &[ParamSpec::number("preset", "Preset", 0..=4095, Unit::PLAIN).help(
        "A constant is what the register starts with: 4095 is 10 V, and 2047 is 20 mA. \
         An address gives the output itself: 1000 is 10 V, and 500 is 20 mA.",
    )],
);
pub fn scale(mode: i32) -> Scale {
    if is_current(mode) { Scale::MILLIAMPS } else { Scale::VOLTS }
}
