//! Counters, modes 0 to 6.

use serde::{Deserialize, Serialize};

use super::{Form, Mode, ParamSpec, Sketch, Spec, Unit};

pub const MAX: i32 = 999_999;

const COUNT_TO_THREE: Sketch =
    &[("Coil", "_#_#_#_#_#____#_"), ("Reset", "____________#___"), ("Contact", "_____#######____")];

pub static SPEC: Spec = Spec {
    starter: "mode=1 preset=10",
    modes: &[
        Mode {
            number: 0,
            name: "Plain relay",
            help: "The contact follows the coil. Nothing is counted.",
            sketch: &[("Coil", "__####___######_"), ("Contact", "__####___######_")],
        },
        Mode {
            number: 1,
            name: "Stops at preset",
            help: "Counts up to the preset, or down from it to 0, and is then on.",
            sketch: COUNT_TO_THREE,
        },
        Mode {
            number: 2,
            name: "Counts on",
            help: "Like mode 1, but counts on past the preset.",
            sketch: COUNT_TO_THREE,
        },
        Mode {
            number: 3,
            name: "Stops, retentive",
            help: "Like mode 1, and keeps its count through a power loss.",
            sketch: COUNT_TO_THREE,
        },
        Mode {
            number: 4,
            name: "Counts on, retentive",
            help: "Like mode 2, and keeps its count through a power loss.",
            sketch: COUNT_TO_THREE,
        },
        Mode {
            number: 5,
            name: "Up/down",
            help: "On at or above the preset in either direction. Always starts from 0.",
            sketch: COUNT_TO_THREE,
        },
        Mode {
            number: 6,
            name: "Up/down, retentive",
            help: "Like mode 5, and keeps its count through a power loss.",
            sketch: COUNT_TO_THREE,
        },
    ],
    params: &[
        ParamSpec {
            key: "preset",
            label: "Preset",
            help: "A count, or an address whose current value gives it.",
            modes: &[1, 2, 3, 4, 5, 6],
            form: Form::Number { range: 0..=MAX, unit: Unit::Plain },
        },
        ParamSpec {
            key: "down",
            label: "Count down",
            help: "While this is on, pulses count down.",
            modes: &[1, 2, 3, 4, 5, 6],
            form: Form::Bit,
        },
        ParamSpec {
            key: "reset",
            label: "Reset",
            help: "While this is on, the count is at its start and the contact is off.",
            modes: &[1, 2, 3, 4, 5, 6],
            form: Form::Bit,
        },
    ],
};

/// What a counter is given in one scan.
pub struct Drive {
    pub mode: u8,
    pub power: bool,
    pub down: bool,
    pub reset: bool,
    pub preset: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counter {
    /// `None` until the first scan, because the start value depends on the direction then.
    pub count: Option<i32>,
    pub contact: bool,
    #[serde(skip)]
    powered: bool,
}

impl Counter {
    pub fn can_retain(mode: u8) -> bool {
        matches!(mode, 3 | 4 | 6)
    }

    /// What is left after a power loss.
    pub fn retained(self) -> Self {
        Self { powered: false, ..self }
    }

    pub fn step(&mut self, drive: &Drive) {
        let rose = !std::mem::replace(&mut self.powered, drive.power) && drive.power;
        if drive.mode == 0 {
            self.contact = drive.power;
            return;
        }
        let runs_down_to_zero = drive.down && drive.mode <= 4;
        let start = if runs_down_to_zero { drive.preset } else { 0 };
        let top = if matches!(drive.mode, 1 | 3) { drive.preset } else { MAX };
        let count = match self.count.unwrap_or(start) {
            _ if drive.reset => start,
            count if rose && drive.down => (count - 1).max(0),
            count if rose && count < top => count + 1,
            count => count,
        };
        self.count = Some(count);
        self.contact = !drive.reset && if runs_down_to_zero { count == 0 } else { count >= drive.preset };
    }
}
