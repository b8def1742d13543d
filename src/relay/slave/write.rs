//! Functions 05, 06 and 10H.

use super::{
    BACKLIGHT, CLOCK, COUNTERS_KEPT, EXPANSION_SHIFT, M_NOT_KEPT, NO_ALARM, PANEL_BITS, REMOTE_IO_BITS,
    Slave, entries,
};
use crate::modbus::{COIL_ON, Exception, Request, Table};
use crate::relay::blocks::Block;
use crate::relay::registers::exception;
use crate::relay::registers::{self, Access, Content, Entry, Setting};
use crate::relay::{Address, Command, Machine, Program, Value};

pub fn write(slave: &mut impl Slave, request: &Request) -> Result<(), Exception> {
    let (table, start, values) = match request {
        Request::WriteCoil { coil, value } => (Table::Coils, *coil, std::slice::from_ref(value)),
        Request::WriteOne { register, value } => (Table::Holding, *register, std::slice::from_ref(value)),
        Request::Write { start, values } => (Table::Holding, *start, &values[..]),
        _ => return Err(exception::FRAME),
    };
    let entries = entries(slave.machine().program(), table, start, values.len())?;
    let allowed = |access| {
        matches!(access, Access::Any | Access::Write)
            || (access == Access::ReadAndWriteMany && matches!(request, Request::Write { .. }))
    };
    if !entries.iter().all(|(entry, _)| allowed(entry.access)) {
        return Err(exception::FRAME);
    }
    // Words that can be written in one request all hold the same kind of thing.
    let (first, offset) = entries[0];
    if !matches!(first.holds, Content::Bits(_) | Content::Coils(_) | Content::Zero | Content::Clock) {
        slave.admit()?;
    }
    match (&first.holds, values[0]) {
        (Content::Mode, 0) => slave.apply(Command::Stop),
        (Content::Mode, 1) => slave.apply(Command::Run),
        (Content::ClearProgram, 1) => require_stop(slave.machine()).and_then(|()| slave.clear_program()),
        (Content::Coils(run), value @ (0 | COIL_ON)) => {
            run.plus(offset).map_or(Ok(()), |address| write_bit(slave, address, value != 0))
        }
        (Content::Mode | Content::ClearProgram | Content::Coils(_), _) => Err(exception::RANGE),
        (Content::SystemSettings, word) => write_settings(slave, word),
        (Content::AnalogScales, _) => amend(slave, |machine| with_scales(machine, offset.into(), values)),
        (Content::Presets(_) | Content::Characters, _) => amend(slave, |machine| {
            let mut parts = entries.iter().zip(values.chunks(values.len() / entries.len()));
            parts.try_fold(machine.program().clone(), |program, ((entry, offset), words)| {
                with_setting(program, entry.setting(*offset).ok_or(exception::FRAME)?, words)
            })
        }),
        (Content::Clock, _) => write_clock(slave, offset.into(), values),
        _ => entries.iter().zip(values).try_for_each(|((entry, _), &word)| write_word(slave, entry, word)),
    }
}

fn require_stop(machine: &Machine) -> Result<(), Exception> {
    if machine.is_running() { Err(exception::RUNNING) } else { Ok(()) }
}

/// `change` answers with the new program.
fn amend(
    slave: &mut impl Slave,
    change: impl FnOnce(&Machine) -> Result<Program, Exception>,
) -> Result<(), Exception> {
    let program = change(slave.machine())?;
    slave.amend(program)
}

fn write_word(slave: &mut impl Slave, entry: &Entry, word: u16) -> Result<(), Exception> {
    let Content::Bits(runs) = &entry.holds else { return Ok(()) };
    registers::bits(runs).try_for_each(|(bit, address)| write_bit(slave, address, word >> bit & 1 != 0))
}

/// Only a bit that changes is written, so reading a word and writing it back disturbs no forced bit.
/// The contact of a block follows the block.
fn write_bit(slave: &mut impl Slave, address: Address, on: bool) -> Result<(), Exception> {
    let write = Command::Write(address, Value::Bit(on));
    if slave.machine().bit(address) != on && write.validate().is_ok() { slave.apply(write) } else { Ok(()) }
}

fn write_settings(slave: &mut impl Slave, word: u16) -> Result<(), Exception> {
    amend(slave, |machine| {
        require_stop(machine)?;
        if word & REMOTE_IO_BITS != machine.program().network.remote_io as u16
            || !(1..=7).contains(&(word >> 8 & 0xF))
        {
            return Err(exception::RANGE);
        }
        let mut program = machine.program().clone();
        program.expansion.digital = (word >> EXPANSION_SHIFT & 3) as u8;
        (program.settings.c_keep, program.settings.m_keep) =
            (word & COUNTERS_KEPT != 0, word & M_NOT_KEPT == 0);
        (program.settings.io_alarm, program.settings.backlight) =
            (word & NO_ALARM == 0, word & BACKLIGHT != 0);
        Ok(program)
    })?;
    slave.language(Some(word & PANEL_BITS));
    Ok(())
}

fn with_scales(machine: &Machine, offset: usize, values: &[u16]) -> Result<Program, Exception> {
    require_stop(machine)?;
    let mut program = machine.program().clone();
    for (index, &word) in (offset..).zip(values) {
        let scale = &mut program.analog[index / 2];
        *(if index % 2 == 0 { &mut scale.gain } else { &mut scale.offset }) = word.cast_signed().into();
    }
    Ok(program)
}

/// A relay has room for the presets of unused blocks too. Here they take the first mode that their words suit.
fn with_setting(mut program: Program, setting: Setting, words: &[u16]) -> Result<Program, Exception> {
    let Setting::Preset(address) = setting else {
        return setting.stored(&program, words, CLOCK).ok_or(exception::RANGE);
    };
    if program.active_blocks().contains_key(&address) {
        // Whether a preset follows an address is logic, which no write changes.
        setting.words(&program, CLOCK).ok_or(exception::OTHER)?;
        return setting.stored(&program, words, CLOCK).ok_or(exception::RANGE);
    }
    let in_mode = |mode| {
        let mut block = Block::bare(address.kind())?;
        block.set_mode(mode);
        program.blocks.insert(address, block);
        setting.stored(&program, words, CLOCK)
    };
    [1, 3, 8].into_iter().find_map(in_mode).ok_or(exception::RANGE)
}

/// The weekday follows from the date, as on the relay. The computer's own clock is left alone.
fn write_clock(slave: &mut impl Slave, offset: usize, values: &[u16]) -> Result<(), Exception> {
    let mut words = CLOCK.encode(slave.machine().clock().now());
    words[offset..offset + values.len()].copy_from_slice(values);
    slave.apply(Command::SetClock(CLOCK.date_of(&words).ok_or(exception::RANGE)?))
}
