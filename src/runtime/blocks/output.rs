//! Analog outputs.

use super::{Answer, Step};

/// `mode` is the output's register among DRD0 to DRD3. Any value above 3 counts as 0.
pub fn is_current(mode: i32) -> bool {
    matches!(mode, 1 | 3)
}

pub fn holds_in_stop(mode: i32) -> bool {
    matches!(mode, 2 | 3)
}

/// The largest value of the output, and of its register.
pub fn limits(mode: i32) -> (i32, i32) {
    if is_current(mode) { (500, 2047) } else { (1000, 4095) }
}

/// A level as 12 bits.
pub fn raw(level: i32) -> i32 {
    (level * 4095 + 500) / 1000
}

/// What the output gives for the value of its register.
pub fn level(register: i32, mode: i32) -> i32 {
    (register.clamp(0, limits(mode).1) * 1000 + 2048) / 4096
}

/// The engine adds the mode, the register, and whether the preset is an address.
pub fn step(step: &Step) -> Answer {
    let [preset, mode, register, follows] = step.params();
    let (top, top_register) = limits(mode);
    if follows == 0 {
        return Answer::valued(true, level(register, mode));
    }
    let level = preset.min(top);
    Answer { numbers: [Some(raw(level).min(top_register)), None], ..Answer::valued(true, level) }
}
