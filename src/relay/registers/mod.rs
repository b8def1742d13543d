//! The vendor's Modbus map, which both the driver and the soft relay read.

mod clock;
mod entry;
pub mod exception;
mod setting;
mod system;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use super::{Item, Kind};
use crate::modbus::Table;

pub use clock::ClockFormat;
pub use entry::{Access, Content, Entry, Provenance, bits};
pub use setting::Setting;
pub use system::SystemSetting;

pub const MODE: u16 = 0x0100;
pub const MODEL: u16 = 0x0101;
/// The low byte of that, by one other driver.
pub const MODEL_CODES: [(u16, &str); 4] =
    [(0x30, "SG2-20VR-D"), (0x34, "SG2-20VT-D"), (0x70, "SG2-20VR-12D"), (0x74, "SG2-20VT-12D")];
pub const STATUS: u16 = 0x0103;
pub const CLOCK: u16 = 0x0220;
/// The manual's row has 17 places for 16 bits, so the flag is one of these two. The soft relay sets the higher.
pub const PASSWORD_FLAGS: [u16; 2] = [0x0100, 0x0080];
/// The longest frame in bytes, before V3 and from then on.
pub const FRAME_LIMITS: [usize; 2] = [64, 128];

/// A register, a record or a coil.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub table: Table,
    pub number: u16,
}

impl Cell {
    pub const fn register(number: u16) -> Self {
        Self { table: Table::Holding, number }
    }
}

/// A place that holds a contact or a current value.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub cell: Cell,
    /// Of a contact. A coil reads as a word with bit 0.
    pub bit: u8,
    pub provenance: Provenance,
    pub access: Access,
}

#[derive(Debug)]
pub struct Map {
    entries: Vec<Entry>,
    /// Best first.
    sources: BTreeMap<Item, Vec<Source>>,
}

#[expect(clippy::expect_used, reason = "the map is built in, and every test of the soft relay reads it")]
static BUILT_IN: LazyLock<Arc<Map>> = LazyLock::new(|| {
    Arc::new(Map::new(
        ron::from_str(include_str!("../../../assets/ismart-map.ron")).expect("a well-formed map"),
    ))
});

impl Map {
    pub fn built_in() -> &'static Arc<Self> {
        &BUILT_IN
    }

    fn new(entries: Vec<Entry>) -> Self {
        let mut sources: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for entry in &entries {
            for (offset, bit, item) in entry.items() {
                let cell = Cell { table: entry.table(), number: entry.at + offset };
                sources.entry(item).or_default().push(Source {
                    cell,
                    bit,
                    provenance: entry.provenance,
                    access: entry.access,
                });
            }
        }
        // Words come with their neighbours, so an undocumented coil is read only where no word will do.
        let rank = |source: &Source| {
            (source.cell.table == Table::Coils && source.provenance > Provenance::Own, source.provenance)
        };
        sources.values_mut().for_each(|sources| sources.sort_by_key(rank));
        Self { entries, sources }
    }

    /// The built-in map with a user's entries. They replace undocumented ones at the same place.
    pub fn extended(text: &str) -> Result<Self, String> {
        let mut own: Vec<Entry> =
            ron::from_str(text).map_err(|why| format!("line {}: {}", why.span.start.line, why.code))?;
        let documented =
            || BUILT_IN.entries.iter().filter(|entry| entry.provenance == Provenance::Documented);
        for (index, entry) in own.iter().enumerate() {
            let clash = documented().chain(&own[..index]).find(|other| other.overlaps(entry));
            let fault =
                entry.fault().or(clash.map(|_| "overlaps a documented entry or an earlier one. Remove it"));
            fault.map_or(Ok(()), |why| Err(format!("entry {}, at 0x{:04X}, {why}", index + 1, entry.at)))?;
        }
        own.iter_mut().for_each(|entry| entry.provenance = Provenance::Own);
        let kept = BUILT_IN.entries.iter().filter(|entry| !own.iter().any(|other| other.overlaps(entry)));
        Ok(Self::new(kept.chain(&own).cloned().collect()))
    }

    /// The entry that covers `cell`, and how far into it that is.
    pub fn find(&self, cell: Cell) -> Option<(&Entry, u16)> {
        let offset = |entry: &Entry| {
            cell.number
                .checked_sub(entry.at)
                .filter(|&offset| offset < entry.count && entry.table() == cell.table)
        };
        self.entries.iter().find_map(|entry| Some((entry, offset(entry)?)))
    }

    pub fn sources(&self, item: Item) -> &[Source] {
        self.sources.get(&item).map_or(&[], Vec::as_slice)
    }

    /// Where `setting` begins, and how that is known.
    pub fn place_of(&self, setting: Setting) -> Option<(u16, &Entry)> {
        let within = |entry: &Entry| match (setting, &entry.holds) {
            (Setting::System(_), Content::SystemSettings) => Some(0),
            _ => (0..entry.count).find(|&offset| entry.setting(offset) == Some(setting)),
        };
        self.entries.iter().find_map(|entry| Some((entry.at + within(entry)?, entry)))
    }

    /// What `count` cells from `first` hold, in a few words.
    pub fn describe(&self, first: Cell, count: u16) -> Option<String> {
        let count = if self.find(first)?.0.record_len().is_some() { 1 } else { count };
        let cells = (first.number..=u16::MAX)
            .take(count.into())
            .filter_map(|number| self.find(Cell { number, ..first }));
        let names: Vec<_> = cells.filter_map(|(entry, offset)| entry.name(offset)).collect();
        let mut names: Vec<_> = names.iter().flat_map(|name| name.split(", ")).collect();
        names.dedup();
        Some(names.join(", "))
    }
}

/// Whether a word holds a value of this kind with a sign.
pub fn is_signed(kind: Kind, signed_registers: bool) -> bool {
    matches!(kind, Kind::V | Kind::AT | Kind::F | Kind::AS | Kind::MD | Kind::PI | Kind::MX)
        || (kind == Kind::DR && signed_registers)
}
