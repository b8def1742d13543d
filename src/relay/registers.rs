//! The vendor's Modbus map, read from `assets/`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Address;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Access {
    Read,
    Write,
    /// Functions 03 and 10H, but not 06.
    ReadAndWriteMany,
    Any,
}

#[derive(Debug, Deserialize)]
pub enum Content {
    Zero,
    Bits(Vec<(Address, u8, u8)>),
    /// Current values, one word each.
    Words(Address),
    /// Current values, two words each, low word first.
    Records(Address),
    Mode,
    SystemSettings,
    AnalogScales,
    ClearProgram,
    Clock,
    Pwm,
}

#[derive(Debug, Deserialize)]
pub struct Entry {
    pub at: u16,
    #[serde(default = "one")]
    pub count: u16,
    pub access: Access,
    #[serde(default)]
    pub always_on: u16,
    pub holds: Content,
}

fn one() -> u16 {
    1
}

#[expect(clippy::expect_used, reason = "the map is built in, and every test of the soft relay reads it")]
static MAP: LazyLock<Vec<Entry>> =
    LazyLock::new(|| ron::from_str(include_str!("../../assets/ismart-map.ron")).expect("a well-formed map"));

/// The entry that covers `register`, and how far into it that is.
pub fn find(register: u16) -> Option<(&'static Entry, u16)> {
    let entry = MAP.iter().find(|entry| (entry.at..entry.at + entry.count).contains(&register))?;
    Some((entry, register - entry.at))
}

/// Each bit of a [`Content::Bits`] word, as its mask and address.
pub fn bits(runs: &[(Address, u8, u8)]) -> impl Iterator<Item = (u16, Address)> {
    runs.iter().flat_map(|&(first, bit, len)| {
        (0..len).filter_map(move |step| Some((1 << (bit + step), first.plus(step.into())?)))
    })
}
