//! Timers, modes 0 to 6.

use serde::{Deserialize, Serialize};

use super::{Form, Mode, ParamSpec, Scale, Spec, Unit};

/// The largest preset and current value, in time bases.
pub const MAX: i32 = 9999;

pub struct TimeBase {
    pub micros: u64,
    pub scale: Scale,
}

/// In the order of the `base` parameter's words.
pub static BASES: [TimeBase; 4] = [
    TimeBase { micros: 10_000, scale: Scale { decimals: 2, unit: "s" } },
    TimeBase { micros: 100_000, scale: Scale { decimals: 1, unit: "s" } },
    TimeBase { micros: 1_000_000, scale: Scale { decimals: 0, unit: "s" } },
    TimeBase { micros: 60_000_000, scale: Scale { decimals: 0, unit: "min" } },
];

pub static SPEC: Spec = Spec {
    starter: "mode=1 base=0.1s preset=50",
    modes: &[
        Mode {
            number: 0,
            name: "Plain relay",
            help: "The contact follows the coil. Nothing is timed.",
            sketch: &[("Coil", "__####___######_"), ("Contact", "__####___######_")],
        },
        Mode {
            number: 1,
            name: "On-delay",
            help: "On once the coil has been on for the time. Clears when the coil goes off.",
            sketch: &[("Coil", "_##__#########__"), ("Contact", "_________#####__")],
        },
        Mode {
            number: 2,
            name: "On-delay, adding",
            help: "Adds up the time that the coil is on, and stays on until reset.",
            sketch: &[
                ("Coil", "_##__#####______"),
                ("Reset", "_____________#__"),
                ("Contact", "_______######___"),
            ],
        },
        Mode {
            number: 3,
            name: "Off-delay",
            help: "On with the coil, and for the time after the coil goes off.",
            sketch: &[
                ("Coil", "_###______##____"),
                ("Reset", "_____________#__"),
                ("Contact", "_#######__###___"),
            ],
        },
        Mode {
            number: 4,
            name: "Pulse after off",
            help: "On for the time, starting when the coil goes off.",
            sketch: &[
                ("Coil", "_###______##____"),
                ("Reset", "_____________#__"),
                ("Contact", "____####____#___"),
            ],
        },
        Mode {
            number: 5,
            name: "Flasher",
            help: "While the coil is on: on for the time, off for the time, and so on.",
            sketch: &[("Coil", "_#############__"), ("Contact", "_##__##__##__#__")],
        },
        Mode {
            number: 6,
            name: "Flasher with reset",
            help: "Flashes while the coil is on. The reset holds it off.",
            sketch: &[
                ("Coil", "_##############_"),
                ("Reset", "______####______"),
                ("Contact", "_##__#____##__#_"),
            ],
        },
    ],
    params: &[
        ParamSpec {
            key: "base",
            label: "Steps of",
            help: "The time base. A timer holds up to 9999 steps.",
            modes: &[1, 2, 3, 4, 5, 6],
            form: Form::Choice { words: &["0.01s", "0.1s", "1s", "1min"], default: 2 },
        },
        ParamSpec {
            key: "preset",
            label: "Time",
            help: "A time, or an address whose current value gives the number of steps.",
            modes: &[1, 2, 3, 4, 5, 6],
            form: Form::Number { range: 0..=MAX, unit: Unit::TimeBase },
        },
        ParamSpec {
            key: "reset",
            label: "Reset",
            help: "While this is on, the time is 0 and the contact is off.",
            modes: &[2, 3, 4, 6],
            form: Form::Bit,
        },
    ],
};

/// What a timer is given in one scan. Times are in microseconds.
pub struct Drive {
    pub mode: u8,
    pub power: bool,
    pub reset: bool,
    pub preset: u64,
    pub period: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timer {
    /// Microseconds.
    pub elapsed: u64,
    pub contact: bool,
    /// It was timing in the last scan, so the period since then counts.
    #[serde(skip)]
    timing: bool,
    #[serde(skip)]
    powered: bool,
}

impl Timer {
    /// Flashers and plain relays never keep anything, not even T0E and T0F.
    pub fn can_retain(mode: u8) -> bool {
        (1..=4).contains(&mode)
    }

    /// What is left after a power loss.
    pub fn retained(self) -> Self {
        Self { timing: false, powered: false, ..self }
    }

    pub fn step(&mut self, drive: &Drive) {
        let power = drive.power;
        let fell = std::mem::replace(&mut self.powered, power) && !power;
        let grown = if std::mem::take(&mut self.timing) { drive.period } else { 0 };
        match (drive.mode, power) {
            _ if drive.reset => self.hold(false),
            (0, _) | (3, true) => self.hold(power),
            (1 | 2, true) => self.contact = self.run_up(grown, drive.preset),
            (2, false) => self.contact = self.elapsed >= drive.preset && (self.contact || self.elapsed > 0),
            (3 | 4, false) if self.contact || (fell && drive.mode == 4) => {
                self.contact = !self.run_up(grown, drive.preset);
            }
            (3 | 4, false) => {}
            (5 | 6, true) => self.flash(grown, drive.preset),
            _ => self.hold(false),
        }
    }

    fn hold(&mut self, contact: bool) {
        self.elapsed = 0;
        self.contact = contact;
    }

    /// Returns whether the preset is reached.
    fn run_up(&mut self, grown: u64, preset: u64) -> bool {
        self.timing = true;
        if self.elapsed < preset {
            self.elapsed = (self.elapsed + grown).min(preset);
        }
        self.elapsed >= preset
    }

    /// The remainder is carried over, so the rhythm does not drift with the scan period.
    fn flash(&mut self, grown: u64, preset: u64) {
        self.timing = true;
        self.elapsed += grown;
        if grown == 0 {
            self.contact = true;
        } else if preset == 0 {
            self.hold(!self.contact);
        } else if self.elapsed >= preset {
            self.contact ^= (self.elapsed / preset) % 2 == 1;
            self.elapsed %= preset;
        }
    }
}
