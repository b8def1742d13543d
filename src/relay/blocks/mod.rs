//! Function blocks. Each is described once, by a [`Spec`] that drives its form, its checks and its text.

mod block;
pub mod counter;
mod entry;
mod spec;
#[cfg(test)]
mod tests;
pub mod timer;

pub use block::{BitSource, Block, Param, parse_number};
pub use spec::{Form, Mode, ParamSpec, Scale, Sketch, Spec, Unit};

use super::Kind;

pub fn spec(kind: Kind) -> Option<&'static Spec> {
    match kind {
        Kind::T => Some(&timer::SPEC),
        Kind::C => Some(&counter::SPEC),
        _ => None,
    }
}
