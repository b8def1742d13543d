//! System settings and fitted modules. The defaults are the factory's.

use std::ops::RangeInclusive;

use super::{Address, Daylight, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// M01 to M3F, T0E and T0F survive power loss.
    pub m_keep: bool,
    /// Retentive counters survive STOP.
    pub c_keep: bool,
    /// The arrow keys act as Z01 to Z04.
    pub z_keys: bool,
    pub signed_registers: bool,
    pub daylight: Daylight,
    /// The first and last of the M or N relays that DRE0 reports on.
    pub last_on: Option<(Address, Address)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            m_keep: true,
            c_keep: false,
            z_keys: false,
            signed_registers: false,
            daylight: Daylight::Off,
            last_on: None,
        }
    }
}

impl Settings {
    /// What a data register holds.
    pub fn register_range(&self) -> RangeInclusive<i32> {
        if self.signed_registers { -32768..=32767 } else { 0..=65535 }
    }

    /// Reads a range for [`Self::last_on`], such as `M01-M1F`.
    pub fn parse_last_on(text: &str) -> Result<(Address, Address), String> {
        let ends = text
            .split_once('-')
            .and_then(|(first, last)| Some((first.trim().parse().ok()?, last.trim().parse().ok()?)));
        let is_range = |(first, last): &(Address, Address)| {
            matches!(first.kind(), Kind::M | Kind::N) && first.kind() == last.kind() && first <= last
        };
        ends.filter(is_range).ok_or_else(|| "write a range of M or N relays, such as M01-M1F".to_owned())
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
