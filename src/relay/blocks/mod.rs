//! Function blocks. Each is described once, by a [`Spec`] that drives its form, its checks, its text and its
//! reference entry. What it does in a scan is in `runtime::blocks`.

mod arithmetic;
mod block;
mod communication;
mod comparator;
pub mod counter;
mod display;
mod entry;
mod filter;
mod moment;
pub mod output;
mod param;
mod pid;
mod pulse;
mod ramp;
mod scale;
mod shift;
mod spec;
#[cfg(test)]
mod tests;
mod time_switch;
pub mod timer;

pub use block::Block;
pub use moment::{MomentForm, WEEKDAYS};
pub use param::{BitSource, Param};
pub use pid::TUNINGS;
pub use scale::Scale;
pub use spec::{Form, Mode, ParamSpec, Sketch, Spec, Unit};

use super::Kind;

pub use crate::runtime::blocks::WORD;
pub use crate::runtime::parse_number;

pub fn spec(kind: Kind) -> Option<&'static Spec> {
    Some(match kind {
        Kind::T => &timer::SPEC,
        Kind::C => &counter::SPEC,
        Kind::R => &time_switch::SPEC,
        Kind::G => &comparator::SPEC,
        Kind::F => &filter::SPEC,
        Kind::AQ => &output::SPEC,
        Kind::AS => &arithmetic::ADD_SUBTRACT,
        Kind::MD => &arithmetic::MULTIPLY_DIVIDE,
        Kind::PI => &pid::SPEC,
        Kind::MX => &arithmetic::MULTIPLEXER,
        Kind::AR => &ramp::SPEC,
        Kind::DR => &arithmetic::REGISTER,
        Kind::P => &pulse::SPEC,
        Kind::H => &display::SPEC,
        Kind::MU => &communication::MASTER,
        Kind::L => &communication::LINK,
        Kind::NQ => &communication::NETWORK_OUTPUT,
        Kind::S => &shift::SPEC,
        _ => return None,
    })
}
