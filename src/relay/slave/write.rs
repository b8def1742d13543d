//! Functions 05, 06 and 10H.

use super::{CLOCK, RegisterLookup, Slave, listed, places, read};
use crate::modbus::{COIL_ON, Exception, Request, Table};
use crate::relay::blocks::Block;
use crate::relay::registers::{self, Access, Cell, Content, Entry, Setting, SystemSetting, exception};
use crate::relay::{Address, Command, Machine, Program, Value};

pub fn write(slave: &mut impl Slave, request: &Request) -> Result<(), Exception> {
    let (table, start, values) = match *request {
        Request::WriteCoil { coil, value: value @ (0 | COIL_ON) } => {
            (Table::Coils, coil, vec![(value != 0).into()])
        }
        Request::WriteCoil { coil, .. } => {
            return places(slave, Table::Coils, coil, 1).and(Err(exception::RANGE));
        }
        Request::WriteOne { register, value } => (Table::Holding, register, vec![value]),
        Request::Write { start, ref values } => (Table::Holding, start, values.clone()),
        _ => return Err(exception::FRAME),
    };
    let (places, is_emulator) = (places(slave, table, start, values.len())?, slave.unknown_cells().is_some());
    let mut changes = Vec::new();
    for ((number, &place), words) in
        (start..=u16::MAX).zip(&places).zip(values.chunks(values.len() / places.len()))
    {
        let (access, holds) = match place {
            RegisterLookup::Known(entry, _) => (entry.access, &entry.holds),
            RegisterLookup::Unknown(_) => (Access::Read, &Content::Zero),
        };
        if access == Access::ReadAndWriteMany && !matches!(request, Request::Write { .. }) {
            return Err(exception::FRAME);
        }
        if !matches!(holds, Content::Bits(_) | Content::Coils(_) | Content::Zero | Content::Clock) {
            slave.admit()?;
        }
        // What was just read can be written back, whatever it is. A STOP acts in STOP too, on forced outputs.
        let is_stop_alone = matches!(holds, Content::Mode) && places.len() == 1;
        if !is_stop_alone && read::words(slave, place).is_ok_and(|present| present == words) {
            continue;
        }
        if access == Access::Read && !(is_emulator && listed(Cell { table, number }) == Some(true)) {
            return Err(exception::FRAME);
        }
        changes.push((place, words));
    }
    // Everything that can be refused comes first, so that a refusal changes nothing.
    let mut program = None;
    for &(place, words) in &changes {
        match place {
            RegisterLookup::Known(Entry { holds: Content::Clock, at, .. }, _) => {
                return write_clock(slave, start.checked_sub(*at), &values);
            }
            RegisterLookup::Known(entry, offset) => {
                program = changed(slave.machine(), program, (entry, offset), words)?
            }
            RegisterLookup::Unknown(_) => {}
        }
    }
    if let Some(program) = program {
        let starts = changes
            .iter()
            .any(|(place, _)| matches!(place, RegisterLookup::Known(Entry { holds: Content::Mode, .. }, _)));
        if starts { Err(exception::RUNNING) } else { slave.amend(program) }?;
    }
    changes.into_iter().try_for_each(|(place, words)| act(slave, place, words[0]))
}

fn require_stop(machine: &Machine) -> Result<(), Exception> {
    if machine.is_running() { Err(exception::RUNNING) } else { Ok(()) }
}

/// The program with these words in it, if they or earlier ones are part of it.
fn changed(
    machine: &Machine,
    so_far: Option<Program>,
    (entry, offset): (&Entry, u16),
    words: &[u16],
) -> Result<Option<Program>, Exception> {
    let present = |so_far: Option<Program>| so_far.unwrap_or_else(|| machine.program().clone());
    Ok(Some(match (&entry.holds, words[0]) {
        (Content::Mode, 2..) | (Content::ClearProgram, 0 | 2..) => return Err(exception::RANGE),
        (Content::ClearProgram, _) => return require_stop(machine).map(|()| so_far),
        (Content::SystemSettings, word) => {
            let mut program = require_stop(machine).map(|()| present(so_far))?;
            for setting in SystemSetting::ALL {
                if setting.bits(&program).unwrap_or(0) != word & setting.mask() {
                    setting.store(&mut program, word).ok_or(exception::RANGE)?;
                }
            }
            program
        }
        (Content::AnalogScales, word) => {
            let mut program = require_stop(machine).map(|()| present(so_far))?;
            let scale = &mut program.analog[usize::from(offset / 2)];
            *(if offset % 2 == 0 { &mut scale.gain } else { &mut scale.offset }) = word.cast_signed().into();
            program
        }
        (Content::Presets(_) | Content::Characters, _) => {
            with_setting(present(so_far), entry.setting(offset).ok_or(exception::FRAME)?, words)?
        }
        _ => return Ok(so_far),
    }))
}

/// What a word does, apart from changing the program.
fn act(slave: &mut impl Slave, place: RegisterLookup, word: u16) -> Result<(), Exception> {
    match place {
        RegisterLookup::Known(entry, offset) => match &entry.holds {
            Content::Mode => slave.apply(if word == 0 { Command::Stop } else { Command::Run }),
            Content::ClearProgram => slave.clear_program(),
            Content::Coils(run) => {
                run.plus(offset).map_or(Ok(()), |address| write_bit(slave, address, word != 0))
            }
            Content::Bits(runs) => registers::bits(runs)
                .try_for_each(|(bit, address)| write_bit(slave, address, word >> bit & 1 != 0)),
            _ => Ok(()),
        },
        RegisterLookup::Unknown(cell) => {
            slave.unknown_cells().into_iter().for_each(|cells| _ = cells.insert(cell, word));
            Ok(())
        }
    }
}

/// Only a bit that changes is written, so reading a word and writing it back disturbs no forced bit.
fn write_bit(slave: &mut impl Slave, address: Address, on: bool) -> Result<(), Exception> {
    let write = Command::Write(address, Value::Bit(on));
    match write.validate() {
        _ if slave.machine().bit(address) == on => {}
        Ok(()) => slave.apply(write)?,
        Err(_) => slave.machine().runtime.write_bit(address, on),
    }
    Ok(())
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
fn write_clock(slave: &mut impl Slave, offset: Option<u16>, values: &[u16]) -> Result<(), Exception> {
    let mut words = CLOCK.encode(slave.machine().clock().now());
    let offset = offset.ok_or(exception::FRAME)?;
    words.iter_mut().skip(offset.into()).zip(values).for_each(|(word, &value)| *word = value);
    slave.apply(Command::SetClock(CLOCK.date_of(&words).ok_or(exception::RANGE)?))
}
