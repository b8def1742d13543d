//! The block that puts a screen on the display. Its texts are a [`crate::relay::hmi::Screen`].

use super::{Mode, Spec};
use crate::relay::Kind;

pub static SPEC: Spec = Spec::new(
    Kind::H,
    &[
        Mode::new(1, "Coil or SEL", "Shows while its coil is on. The SEL key also calls it up.")
            .caption("screen"),
        Mode::new(2, "Coil only", "Shows only while its coil is on.").caption("screen"),
    ],
    &[],
);
