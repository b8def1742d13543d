//! System settings and fitted modules. The defaults are the factory's.

use std::fmt;
use std::ops::RangeInclusive;

use super::hmi::CharacterSet;
use super::{Address, Daylight, Kind};
use crate::runtime::image;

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
    /// The display is always lit, and not only after a key.
    pub backlight: bool,
    /// A missing expansion module stops the program.
    pub io_alarm: bool,
    pub character_set: CharacterSet,
    pub password: Option<Password>,
    pub language: MenuLanguage,
}

/// Of the relay's menus, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MenuLanguage {
    English,
    French,
    Spanish,
    Italian,
    German,
    Portuguese,
    Chinese,
    Polish,
    Russian,
    Turkish,
}

impl MenuLanguage {
    pub const ALL: [Self; 10] = {
        use MenuLanguage::*;
        [English, French, Spanish, Italian, German, Portuguese, Chinese, Polish, Russian, Turkish]
    };

    pub fn name(self) -> &'static str {
        [
            "English",
            "French",
            "Spanish",
            "Italian",
            "German",
            "Portuguese",
            "Chinese",
            "Polish",
            "Russian",
            "Turkish",
        ][self as usize]
    }

    /// As the menu lists it. The simulated display has no Chinese letters.
    pub fn own_name(self) -> &'static str {
        [
            "ENGLISH",
            "FRANÇAIS",
            "ESPAÑOL",
            "ITALIANO",
            "DEUTSCH",
            "PORTUGUES",
            "CHINESE",
            "POLSKI",
            "РУССКИЙ",
            "TÜRKÇE",
        ][self as usize]
    }

    /// The characters for the screens that choosing it on the keypad brings with it.
    pub fn character_set(self) -> Option<CharacterSet> {
        match self {
            Self::Russian => Some(CharacterSet::Cyrillic),
            Self::Turkish => Some(CharacterSet::Turkish),
            _ => None,
        }
    }

    /// In register 0102H. Those of the last three are not published.
    pub fn code(self) -> Option<u16> {
        Some(self as u16 + 1).filter(|&code| code <= 7)
    }

    pub fn coded(code: u16) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.code() == Some(code))
    }
}

/// What shuts the keypad's menus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Password(u16);

impl Password {
    /// 0000 and FFFF mean none.
    pub fn new(code: u16) -> Option<Self> {
        (1..u16::MAX).contains(&code).then_some(Self(code))
    }

    pub fn parse(text: &str) -> Result<Option<Self>, String> {
        let code = u16::from_str_radix(text, 16).ok().filter(|_| text.len() == 4 && !text.starts_with('+'));
        code.map(Self::new).ok_or_else(|| "a password is four digits of 0 to 9 and A to F".to_owned())
    }

    pub fn is_class_b(self) -> bool {
        self.0 >= 0xA000
    }
}

impl fmt::Display for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}", self.0)
    }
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
            backlight: false,
            io_alarm: true,
            character_set: CharacterSet::Latin,
            password: None,
            language: MenuLanguage::English,
        }
    }
}

impl Settings {
    /// What a data register holds.
    pub fn register_range(&self) -> RangeInclusive<i32> {
        image::register_range(self.signed_registers)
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

    /// How many digital modules it takes to have the X and Y among `addresses`.
    pub fn digital_for(addresses: impl IntoIterator<Item = Address>) -> u8 {
        let terminals = addresses.into_iter().filter(|address| matches!(address.kind(), Kind::X | Kind::Y));
        (terminals.map(Address::number).max().unwrap_or(0).div_ceil(4) as u8).min(Self::MOST.digital)
    }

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
