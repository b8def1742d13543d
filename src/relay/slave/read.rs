//! Functions 01 and 03.

use super::{CLOCK, RegisterLookup, Slave, places};
use crate::modbus::{Reply, Table};
use crate::relay::blocks::Param;
use crate::relay::registers::{
    self, Content, MODEL_CODES, PASSWORD_FLAGS, Setting, SystemSetting, exception,
};
use crate::relay::{Address, Fault, Machine, Model};

pub fn read(slave: &mut impl Slave, table: Table, start: u16, count: u16) -> Reply {
    let words = places(slave, table, start, count.into())?.into_iter().map(|place| words(slave, place));
    Ok(words.collect::<Result<Vec<_>, _>>()?.concat())
}

pub(super) fn words(slave: &mut impl Slave, place: RegisterLookup) -> Reply {
    let (entry, offset) = match place {
        RegisterLookup::Known(entry, offset) => (entry, offset),
        RegisterLookup::Unknown(cell) => {
            return Ok(vec![slave.unknown_cells().and_then(|cells| cells.get(&cell).copied()).unwrap_or(0)]);
        }
    };
    let (model, has_password, is_emulator) =
        (slave.model(), slave.has_password(), slave.unknown_cells().is_some());
    let machine = &*slave.machine();
    let program = machine.program();
    let number = |first: &Address| first.plus(offset).map_or(0, |address| machine.number(address));
    let flag = |on: bool, mask| if on { mask } else { 0 };
    let word = match &entry.holds {
        Content::ClearProgram if !is_emulator => return Err(exception::FRAME),
        Content::Records(first) => return Ok(vec![number(first) as u16, (number(first) >> 16) as u16]),
        Content::Pwm => {
            return Ok(machine
                .runtime
                .pwm_stage()
                .map_or([0; 3], |stage| stage.map(|word| word as u16))
                .into());
        }
        Content::Presets(_) | Content::Characters => {
            return entry.setting(offset).map(|setting| preset(machine, setting)).ok_or(exception::FRAME);
        }
        Content::Zero | Content::ClearProgram => 0,
        Content::Model => {
            let code = |model: &Model| MODEL_CODES.iter().find(|&&(_, name)| name == model.name);
            code(model).or(code(program.model)).map_or(0, |&(code, _)| code)
        }
        Content::Bits(runs) => registers::bits(runs)
            .fold(entry.always_on, |word, (bit, address)| word | flag(machine.bit(address), 1 << bit)),
        Content::Coils(first) => first.plus(offset).is_some_and(|address| machine.bit(address)).into(),
        Content::Words(first) => number(first) as u16,
        Content::Mode => machine.is_running().into(),
        Content::SystemSettings => {
            SystemSetting::ALL.into_iter().filter_map(|setting| setting.bits(program)).sum()
        }
        Content::Status => {
            error_code(machine.fault())
                | flag(has_password || program.settings.password.is_some(), PASSWORD_FLAGS[0])
        }
        Content::AnalogScales => {
            let scale = program.analog[usize::from(offset / 2)];
            (if offset.is_multiple_of(2) { scale.gain } else { scale.offset }) as u16
        }
        Content::Clock => CLOCK.encode(machine.clock().now())[usize::from(offset)],
    };
    Ok(vec![word])
}

/// The register has no code for the supply or the clock.
fn error_code(fault: Option<Fault>) -> u16 {
    match fault {
        None | Some(Fault::Supply | Fault::Clock) => 0,
        Some(Fault::Rom) => 1,
        Some(Fault::Program | Fault::Logic) => 4,
        Some(Fault::Expansion) => 6,
        Some(Fault::Communication) => 7,
    }
}

/// A preset that follows an address reads as that address's value. One that the program lacks reads 0.
fn preset(machine: &Machine, setting: Setting) -> Vec<u16> {
    let mut program = machine.program().clone();
    if let Setting::Preset(address) = setting
        && let Some(block) = program.blocks.get_mut(&address)
    {
        for param in block.params() {
            if let Param::ValueOf(source) = block.get(param) {
                block.set(param, Param::Number(machine.number(source).max(0)));
            }
        }
    }
    setting.words(&program, CLOCK).unwrap_or_else(|| vec![0; setting.len().into()])
}
