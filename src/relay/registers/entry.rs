//! One line of a map file.

use serde::Deserialize;

use super::Setting;
use crate::modbus::Table;
use crate::relay::{Address, Item, Kind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Access {
    #[default]
    Read,
    Write,
    /// Functions 03 and 10H, but not 06.
    ReadAndWriteMany,
    Any,
}

/// How an entry is known, surest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub enum Provenance {
    #[default]
    Documented,
    Own,
    TwoDrivers,
    OneDriver,
    Inferred,
}

impl Provenance {
    pub fn words(self) -> &'static str {
        ["documented", "from your map file", "from two other drivers", "from one other driver", "inferred"]
            [self as usize]
    }
}

#[derive(Clone, Debug, Deserialize)]
pub enum Content {
    Zero,
    /// Runs of contacts in one word: the first address, its bit, and how many.
    Bits(Vec<(Address, u8, u8)>),
    /// Contacts, a coil each.
    Coils(Address),
    /// Current values, one word each.
    Words(Address),
    /// Current values, two words each, low word first.
    Records(Address),
    Presets(Address),
    Characters,
    Mode,
    Model,
    SystemSettings,
    Status,
    AnalogScales,
    ClearProgram,
    Clock,
    Pwm,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub at: u16,
    #[serde(default = "one")]
    pub count: u16,
    #[serde(default)]
    pub access: Access,
    #[serde(default)]
    #[serde(rename = "standing")]
    pub provenance: Provenance,
    #[serde(default)]
    pub always_on: u16,
    #[serde(default)]
    pub only_fbd: bool,
    pub holds: Content,
}

fn one() -> u16 {
    1
}

/// Each bit of a [`Content::Bits`] word, with its address.
pub fn bits(runs: &[(Address, u8, u8)]) -> impl Iterator<Item = (u8, Address)> {
    runs.iter().flat_map(|&(first, bit, len)| (bit..16).zip(first.onwards()).take(len.into()))
}

impl Entry {
    pub fn table(&self) -> Table {
        if matches!(self.holds, Content::Coils(_)) { Table::Coils } else { Table::Holding }
    }

    /// The words behind each of its addresses, if those name records. A record is read whole and alone.
    pub fn record_len(&self) -> Option<u16> {
        match self.holds {
            Content::Records(_) => Some(2),
            Content::Pwm => Some(3),
            Content::Presets(_) | Content::Characters => {
                self.setting(0).map(Setting::len).filter(|&len| len > 1)
            }
            _ => None,
        }
    }

    /// The setting that begins this far into it.
    pub fn setting(&self, offset: u16) -> Option<Setting> {
        match self.holds {
            Content::Presets(first) => first.plus(offset).map(Setting::Preset),
            Content::Characters => Some(Setting::Character(offset.into())),
            Content::AnalogScales if offset.is_multiple_of(2) => {
                Address::new(Kind::A, offset / 2 + 1).map(Setting::Scale)
            }
            _ => None,
        }
    }

    /// Its contacts and current values, each with its offset and bit.
    pub(super) fn items(&self) -> Vec<(u16, u8, Item)> {
        let run = |first: Address, item: fn(Address) -> Item| {
            (0..self.count).zip(first.onwards()).map(|(offset, at)| (offset, 0, item(at))).collect()
        };
        match self.holds {
            Content::Bits(ref runs) => {
                bits(runs).map(|(bit, address)| (0, bit, Item::Bit(address))).collect()
            }
            Content::Coils(first) => run(first, Item::Bit),
            Content::Words(first) | Content::Records(first) => run(first, Item::Number),
            _ => Vec::new(),
        }
    }

    pub(super) fn name(&self, offset: u16) -> Option<String> {
        let letters = |runs: &[(Address, u8, u8)]| {
            runs.iter().map(|(first, ..)| first.kind().prefix()).collect::<Vec<_>>().join(", ")
        };
        Some(match self.holds {
            Content::Zero => return None,
            Content::Bits(ref runs) => letters(runs),
            Content::Coils(first) | Content::Words(first) | Content::Records(first) => {
                first.plus(offset)?.to_string()
            }
            Content::Presets(_) | Content::Characters | Content::AnalogScales => {
                self.setting(offset)?.to_string()
            }
            Content::Mode => "mode".to_owned(),
            Content::Model => "model".to_owned(),
            Content::SystemSettings => "settings".to_owned(),
            Content::Status => "status".to_owned(),
            Content::ClearProgram => "clear the program".to_owned(),
            Content::Clock => "clock".to_owned(),
            Content::Pwm => "PWM stage".to_owned(),
        })
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let end = |entry: &Self| u32::from(entry.at) + u32::from(entry.count);
        self.table() == other.table() && u32::from(self.at) < end(other) && u32::from(other.at) < end(self)
    }

    /// What is wrong with it as a user's entry.
    pub(super) fn fault(&self) -> Option<&'static str> {
        let reaches = |first: Address, count: u16| count > 0 && first.plus(count - 1).is_some();
        let is_sound = match self.holds {
            _ if u32::from(self.at) + u32::from(self.count) > 0x8000 => {
                return Some("goes past 0x7FFF. Check `at` and `count`");
            }
            _ if self.access == Access::Write => {
                return Some("cannot be read. Give it the access Read, ReadAndWriteMany or Any");
            }
            Content::Bits(ref runs) => {
                let fits = |&(first, bit, len): &(Address, u8, u8)| {
                    first.kind().has_contact() && reaches(first, len.into()) && bit.saturating_add(len) <= 16
                };
                self.count == 1 && runs.iter().all(fits)
            }
            Content::Coils(first) => first.kind().has_contact() && reaches(first, self.count),
            // A counter does not fit a word.
            Content::Words(first) => {
                first.kind().has_value() && first.kind() != Kind::C && reaches(first, self.count)
            }
            Content::Records(first) => first.kind().has_value() && reaches(first, self.count),
            Content::Presets(first) => Setting::Preset(first).len() > 0 && reaches(first, self.count),
            _ => {
                return Some(
                    "holds what only the built-in map can. Use Bits, Coils, Words, Records or Presets",
                );
            }
        };
        (!is_sound).then_some("does not fit its addresses. Check their kind, the bits and the count")
    }
}
