//! The values that the manual allows in the special registers.

use super::motor::{FASTEST, SLOWEST};
use super::special::*;
use super::{Address, Model, Probe, Width};

/// With whole steps at the finest microstepping.
const FASTEST_IN_WHOLE_STEPS: i32 = FASTEST << 8;

pub struct Objection {
    pub why: String,
    /// The value may harm the motor or the driver. Others are only refused or ignored.
    pub is_harmful: bool,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub model: Model,
    /// D379 may be set.
    pub may_step_whole: bool,
}

impl Limits {
    pub fn of(model: Model) -> Self {
        Self { model, may_step_whole: true }
    }

    /// To writing `number` as one word or as two.
    pub fn objection(self, Probe { address, width }: Probe, number: i32) -> Option<Objection> {
        let fastest = if self.may_step_whole { FASTEST_IN_WHOLE_STEPS } else { FASTEST };
        match width {
            Width::Bit => None,
            Width::Word => self.to_word(address, number),
            _ if address == SPEED && !(SLOWEST..=fastest).contains(&number) => Some(Objection {
                why: format!(
                    "{address} takes {SLOWEST} to {FASTEST} microsteps a second, or more with whole steps, and not {number}. Change the speed"
                ),
                is_harmful: false,
            }),
            _ => {
                let upper = address.upper().and_then(|upper| self.to_word(upper, number >> 16));
                let both = self.to_word(address, (number as i16).into()).into_iter().chain(upper);
                both.min_by_key(|objection| !objection.is_harmful)
            }
        }
    }

    fn to_word(self, register: Address, number: i32) -> Option<Objection> {
        if let Some(phase) = CURRENTS.iter().position(|&current| current == register) {
            let range = self.model.currents(phase < 2);
            let why = format!(
                "the {} gives {} to {} mA in {register}, and not {number}. Change the current",
                self.model.name(),
                range.start(),
                range.end()
            );
            return (!range.contains(&number))
                .then_some(Objection { why, is_harmful: number > *range.end() || number < 0 });
        }
        let (is_allowed, allowed) = match register {
            INPUT_SETUP => ((0..=12).contains(&number), "0 to 12"),
            OUTPUT_SETUP => ((0..=6).contains(&number), "0 to 6"),
            ACCELERATION | DECELERATION => (number != 0, "a number above 0"),
            MICROSTEPPING => (matches!(number, 0..=5 | 7 | 8), "0 to 5, 7 or 8"),
            DIRECTION | FULL_STEP_ENABLE | AUTO_MIN_SPEED => ((0..=1).contains(&number), "0 or 1"),
            SENSOR => ((0..=7).contains(&number), "0 to 7"),
            COMMAND => ((0..=10).contains(&number), "0 to 10"),
            _ => return None,
        };
        (!is_allowed).then(|| Objection {
            why: format!("{register} takes {allowed}, and not {number}. Change the value"),
            is_harmful: false,
        })
    }
}
