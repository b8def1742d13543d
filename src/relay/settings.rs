//! System settings and fitted modules. The defaults are the factory's.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// M01 to M3F, T0E and T0F survive power loss.
    pub m_keep: bool,
    /// Retentive counters survive STOP.
    pub c_keep: bool,
    /// The arrow keys act as Z01 to Z04.
    pub z_keys: bool,
    pub signed_registers: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { m_keep: true, c_keep: false, z_keys: false, signed_registers: false }
    }
}

/// How many expansion modules of each type are fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expansion {
    /// Four X inputs and four Y outputs each.
    pub digital: u8,
    pub analog_in: u8,
    pub temperature: u8,
    pub analog_out: u8,
}

impl Expansion {
    pub const MOST: Self = Self { digital: 3, analog_in: 1, temperature: 1, analog_out: 2 };

    /// Each count under its name in the listing.
    pub fn counts(&mut self) -> [(&'static str, &mut u8); 4] {
        [
            ("digital", &mut self.digital),
            ("4ai", &mut self.analog_in),
            ("4pt", &mut self.temperature),
            ("2ao", &mut self.analog_out),
        ]
    }
}

/// V = A x gain + offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnalogScale {
    pub gain: i32,
    pub offset: i32,
}

impl AnalogScale {
    pub const GAIN: RangeInclusive<i32> = 0..=999;
    pub const OFFSET: RangeInclusive<i32> = -50..=50;

    pub fn is_valid(self) -> bool {
        Self::GAIN.contains(&self.gain) && Self::OFFSET.contains(&self.offset)
    }
}

impl Default for AnalogScale {
    fn default() -> Self {
        Self { gain: 10, offset: 0 }
    }
}
