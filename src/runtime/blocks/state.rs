//! What a block of any kind keeps between scans.

use super::step::{Answer, Step};
use super::{arithmetic, comparator, counter, filter, output, pid, pulse, ramp, shift, time_switch, timer};
use crate::runtime::Kind;

/// What a block remembers between scans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Timer(timer::Timer),
    Counter(counter::Counter),
    TimeSwitch(time_switch::TimeSwitch),
    Comparator,
    Filter(filter::Filter),
    AnalogOutput,
    AddSubtract,
    MultiplyDivide,
    Pid(pid::Pid),
    Multiplexer,
    Ramp(ramp::Ramp),
    Register,
    Pulse(pulse::Pulse),
    Shift(shift::Shift),
    /// The engine does its work after the scan, while its coil is on.
    Enabler,
    NetworkOutput,
}

impl State {
    pub fn fresh(kind: Kind) -> Option<Self> {
        Some(match kind {
            Kind::T => Self::Timer(Default::default()),
            Kind::C => Self::Counter(Default::default()),
            Kind::R => Self::TimeSwitch(Default::default()),
            Kind::G => Self::Comparator,
            Kind::F => Self::Filter(Default::default()),
            Kind::AQ => Self::AnalogOutput,
            Kind::AS => Self::AddSubtract,
            Kind::MD => Self::MultiplyDivide,
            Kind::PI => Self::Pid(Default::default()),
            Kind::MX => Self::Multiplexer,
            Kind::AR => Self::Ramp(Default::default()),
            Kind::DR => Self::Register,
            Kind::P => Self::Pulse(Default::default()),
            Kind::H | Kind::MU | Kind::L => Self::Enabler,
            Kind::NQ => Self::NetworkOutput,
            Kind::S => Self::Shift(Default::default()),
            _ => return None,
        })
    }

    #[inline]
    pub fn step(&mut self, step: &mut Step) -> Answer {
        match self {
            Self::Timer(timer) => timer.step(step),
            Self::Counter(counter) => counter.step(step),
            Self::TimeSwitch(switch) => switch.step(step),
            Self::Comparator => comparator::step(step),
            Self::Filter(filter) => filter.step(step),
            Self::AnalogOutput => output::step(step),
            Self::AddSubtract => arithmetic::add_subtract(step),
            Self::MultiplyDivide => arithmetic::multiply_divide(step),
            Self::Pid(pid) => pid.step(step),
            Self::Multiplexer => arithmetic::multiplex(step),
            Self::Ramp(ramp) => ramp.step(step),
            Self::Register => arithmetic::register(step),
            Self::Pulse(pulse) => pulse.step(step),
            Self::Enabler => Answer::contact(step.power),
            Self::NetworkOutput => Answer::valued(true, step.params[0]),
            Self::Shift(shift) => shift.step(step),
        }
    }

    /// Carries on from a current value that was written from outside. `base` is a timer's step.
    pub fn take_value(&mut self, value: i32, base: u64) {
        match self {
            Self::Timer(timer) => timer.elapsed = u64::from(value.unsigned_abs()) * base,
            Self::Counter(counter) => counter.count = Some(value),
            Self::Pid(pid) => pid.take_value(value),
            _ => {}
        }
    }
}
