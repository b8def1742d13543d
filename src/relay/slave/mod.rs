//! A relay as a Modbus slave: it answers the vendor's register map, so that an existing HMI or SCADA works unchanged.

mod read;
mod write;

use crate::modbus::{Exception, Reply, Request, Table};
use crate::relay::registers::exception;
use crate::relay::registers::{Cell, ClockFormat, Entry, FRAME_LIMITS, Map};
use crate::relay::{Command, Machine, Program};

const CLOCK: ClockFormat = ClockFormat::Binary;
const FRAME_LIMIT: usize = FRAME_LIMITS[1];

/// The bits of register 0102H that the project decides.
const EXPANSION_SHIFT: u16 = 12;
const COUNTERS_KEPT: u16 = 1 << 5;
const M_NOT_KEPT: u16 = 1 << 6;
const NO_ALARM: u16 = 1 << 15;
const BACKLIGHT: u16 = 1 << 4;
/// Its language, which is stored and read back.
const PANEL_BITS: u16 = 0x0F00;
const REMOTE_IO_BITS: u16 = 0x0003;

/// The language of the relay's menus, as register 0102H has it.
pub const ENGLISH: u16 = 0x0100;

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

    fn language(&mut self, _new: Option<u16>) -> u16 {
        ENGLISH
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

/// The entry and offset of each cell of a request. A record has one for all its words.
fn entries(
    program: &Program,
    table: Table,
    start: u16,
    count: usize,
) -> Result<Vec<(&'static Entry, u16)>, Exception> {
    let find = |number| Map::built_in().find(Cell { table, number });
    let first = find(start).ok_or(exception::FRAME)?;
    if first.0.only_fbd && program.fbd.is_none() {
        return Err(exception::LANGUAGE);
    }
    let found = match first.0.record_len() {
        Some(len) => (usize::from(len) == count).then(|| vec![first]),
        None => (start..=u16::MAX)
            .take(count)
            .map(|number| find(number).filter(|(entry, _)| entry.record_len().is_none()))
            .collect(),
    };
    found.filter(|found| !found.is_empty()).ok_or(exception::FRAME)
}
