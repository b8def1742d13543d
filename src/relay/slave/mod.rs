//! A relay as a Modbus slave: it answers the vendor's register map, so that an existing HMI or SCADA works unchanged.

mod read;
mod write;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::modbus::{Exception, Reply, Request, Table};
use crate::relay::registers::{Cell, ClockFormat, Entry, FRAME_LIMITS, Map, exception};
use crate::relay::{Command, Machine, Model, Program};

const CLOCK: ClockFormat = ClockFormat::Binary;
const FRAME_LIMIT: usize = FRAME_LIMITS[1];

/// The ranges that the V4 manual calls valid, each with whether it can be written.
const LISTED: [(Table, RangeInclusive<u16>, bool); 9] = [
    (Table::Holding, 0x0100..=0x012F, true),
    (Table::Holding, 0x0200..=0x0237, false),
    (Table::Holding, 0x0400..=0x043E, true),
    (Table::Coils, 0x0500..=0x05FF, true),
    (Table::Holding, 0x0600..=0x0630, true),
    (Table::Holding, 0x0700..=0x072F, true),
    (Table::Holding, 0x0800..=0x11EF, false),
    (Table::Holding, 0x1200..=0x2703, true),
    (Table::Coils, 0x2B00..=0x2E0F, true),
];

/// Whether the manual lists `cell`, and if so whether as one that can be written.
fn listed(cell: Cell) -> Option<bool> {
    LISTED
        .iter()
        .find(|(table, range, _)| *table == cell.table && range.contains(&cell.number))
        .map(|range| range.2)
}

/// What is at one address of a request.
#[derive(Clone, Copy)]
enum RegisterLookup {
    /// With the offset into the entry.
    Known(&'static Entry, u16),
    /// The manual lists it, and does not say what it holds.
    Unknown(Cell),
}

/// What answers. The defaults are those of a simulated relay.
pub trait Slave {
    fn machine(&mut self) -> &mut Machine;

    fn apply(&mut self, command: Command) -> Result<(), Exception> {
        self.machine().apply(command).map_err(|_| exception::RANGE)
    }

    /// Takes other presets or settings.
    fn amend(&mut self, program: Program) -> Result<(), Exception> {
        self.machine().amend(program).then_some(()).ok_or(exception::RANGE)
    }

    fn model(&mut self) -> &'static Model {
        self.machine().program().model
    }

    /// Where an emulator keeps what is written to places of unknown meaning. Any other slave refuses those.
    fn unknown_cells(&mut self) -> Option<&mut BTreeMap<Cell, u16>> {
        None
    }

    fn has_password(&self) -> bool {
        false
    }

    /// Is asked before the mode or the program is changed.
    fn admit(&mut self) -> Result<(), Exception> {
        Ok(())
    }

    fn clear_program(&mut self) -> Result<(), Exception> {
        Err(exception::OTHER)
    }
}

pub fn answer(slave: &mut impl Slave, request: &Request) -> Reply {
    match *request {
        Request::Diagnostic { check_code: 0, .. } => Ok(Vec::new()),
        Request::Diagnostic { .. } => Err(exception::CHECK_CODE),
        _ if request.encode().len().max(request.reply_len()) + 3 > FRAME_LIMIT => Err(exception::FRAME),
        Request::Read { table, start, count } => read::read(slave, table, start, count),
        _ => write::write(slave, request).map(|()| Vec::new()),
    }
}

/// One for each cell of a request. A record has one for all its words.
fn places(
    slave: &mut impl Slave,
    table: Table,
    start: u16,
    count: usize,
) -> Result<Vec<RegisterLookup>, Exception> {
    let is_emulator = slave.unknown_cells().is_some();
    let find = |number| {
        let cell = Cell { table, number };
        let known = Map::built_in().find(cell).map(|(entry, offset)| RegisterLookup::Known(entry, offset));
        known.or(listed(cell).filter(|_| is_emulator).map(|_| RegisterLookup::Unknown(cell)))
    };
    let record_len = |place: &RegisterLookup| {
        if let RegisterLookup::Known(entry, _) = place { entry.record_len() } else { None }
    };
    let first = find(start).ok_or(exception::FRAME)?;
    if matches!(first, RegisterLookup::Known(entry, _) if entry.only_fbd)
        && !slave.machine().program().is_fbd()
    {
        return Err(exception::LANGUAGE);
    }
    let found = match record_len(&first) {
        Some(len) => (usize::from(len) == count).then(|| vec![first]),
        None => (start..=u16::MAX)
            .take(count)
            .map(|number| find(number).filter(|place| record_len(place).is_none()))
            .collect(),
    };
    found.filter(|found| !found.is_empty()).ok_or(exception::FRAME)
}
