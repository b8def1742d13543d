//! The shift output.

use super::{Form, Mode, ParamSpec, Spec};
use crate::relay::Kind;

pub static SPEC: Spec = Spec::new(
    Kind::S,
    &[Mode::new(1, "Shift output", "While the coil is on, one of a row of bits is on. Each pulse moves to the next, and from the last to the first.")
        .caption("{count} from {first}")
        .sketch(&[("Pulse", "___#___#___#___#"), ("First", "_##________####_"), ("Second", "___####________#"), ("Third", "_______####_____")])],
    &[
        ParamSpec::new("count", "Bits", Form::Choice(&["1", "2", "3", "4", "5", "6", "7", "8"])).usual("3"),
        ParamSpec::bit("input", "Pulse").help("Shifts as it comes on."),
        ParamSpec::new("first", "First bit", Form::Coil(&[Kind::Q, Kind::Y, Kind::M, Kind::N])),
    ],
);
