//! Timers.

use super::{Form, Mode, ParamSpec, Scale, Spec, Unit};
use crate::relay::Kind;
use crate::runtime::blocks::timer;
pub use crate::runtime::blocks::timer::{CASCADE, MAX};

pub struct TimeBase {
    pub micros: u64,
    pub scale: Scale,
}

pub const BASE_WORDS: [&str; 4] = ["0.01s", "0.1s", "1s", "1min"];

/// In the order of their words.
pub static BASES: [TimeBase; 4] = [
    TimeBase { micros: timer::BASES[0], scale: Scale::new(2, "s") },
    TimeBase { micros: timer::BASES[1], scale: Scale::new(1, "s") },
    TimeBase { micros: timer::BASES[2], scale: Scale::new(0, "s") },
    TimeBase { micros: timer::BASES[3], scale: Scale::new(0, "min") },
];

pub(super) const BASE: ParamSpec = ParamSpec::new("base", "Steps of", Form::Choice(&BASE_WORDS))
    .help("The time base. A time is up to 9999 steps.")
    .usual("0.1s")
    .omitted(2);
const TIMED: &[u8] = &[1, 2, 3, 4, 5, 6, 7, 8];

pub static SPEC: Spec = Spec::new(
    Kind::T,
    &[
        Mode::PLAIN_RELAY,
        Mode::new(1, "On-delay", "On once the coil has been on for the time. Clears when the coil goes off.")
            .sketch(&[("Coil", "_##__#########__"), ("Contact", "_________#####__")]),
        Mode::new(2, "On-delay, adding", "Adds up the time that the coil is on, and stays on until reset.")
            .sketch(&[("Coil", "_##__#####______"), ("Reset", "_____________#__"), ("Contact", "_______######___")]),
        Mode::new(3, "Off-delay", "On with the coil, and for the time after the coil goes off.")
            .sketch(&[("Coil", "_###______##____"), ("Reset", "_____________#__"), ("Contact", "_#######__###___")]),
        Mode::new(4, "Pulse after off", "On for the time, starting when the coil goes off.")
            .sketch(&[("Coil", "_###______##____"), ("Reset", "_____________#__"), ("Contact", "____####____#___")]),
        Mode::new(5, "Flasher", "While the coil is on: on for the time, off for the time, and so on.")
            .sketch(&[("Coil", "_#############__"), ("Contact", "_##__##__##__#__")]),
        Mode::new(6, "Flasher with reset", "Flashes while the coil is on. The reset holds it off.")
            .sketch(&[("Coil", "_##############_"), ("Reset", "______####______"), ("Contact", "_##__#____##__#_")]),
        Mode::new(
            CASCADE,
            "Two-time flasher",
            "Off for its own time, then on for the time of the next timer, whose contact then gives one pulse.",
        )
        .sketch(&[("Coil", "_##############_"), ("Next", "______#____#____"), ("Contact", "____##___##___#_")]),
        Mode::new(8, "Stopwatch", "Like mode 2. Pause freezes the value shown while the time runs on.")
            .sketch(&[("Coil", "_###############"), ("Pause", "___####_________"), ("Value", "_011111678999999")])
            .ismart_only(),
    ],
    &[
        BASE.modes(TIMED),
        ParamSpec::number("preset", "Time", 0..=MAX, Unit::TimeBase)
            .help("An address gives the number of steps.")
            .modes(TIMED)
            .usual("50"),
        ParamSpec::bit("reset", "Reset").help("While this is on, the time is 0 and the contact is off.").modes(&[2, 3, 4, 6, 8]),
        ParamSpec::bit("pause", "Pause").help("Freezes the value. If the time runs out meanwhile, it shows 9999.").modes(&[8]),
    ],
)
.valued(Unit::TimeBase);
