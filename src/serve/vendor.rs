//! Answers the vendor's register map, so that an existing HMI or SCADA works unchanged.

use jiff::civil::DateTime;

use super::controller::{Controller, Core};
use crate::modbus::{Exception, Reply, bytes_of, words_of};
use crate::online::exception;
use crate::online::image::Image;
use crate::relay::registers::{self, Access, Content, Entry};
use crate::relay::{Address, Command, Program, Value};

/// The bits of register 0102H that the project decides.
const EXPANSION_SHIFT: u16 = 12;
const COUNTERS_KEPT: u16 = 1 << 5;
const M_NOT_KEPT: u16 = 1 << 6;
const NO_ALARM: u16 = 1 << 15;
const BACKLIGHT: u16 = 1 << 4;
/// Its language, which is stored and read back.
const PANEL_BITS: u16 = 0x0F00;
const REMOTE_IO_BITS: u16 = 0x0003;

fn entries(start: u16, count: usize) -> Result<Vec<(&'static Entry, u16)>, Exception> {
    let found = (start..=u16::MAX).take(count).map(registers::find).collect::<Option<Vec<_>>>();
    found.filter(|found| !found.is_empty()).ok_or(exception::FRAME)
}

pub fn read(core: &Core, start: u16, count: u16) -> Reply {
    let number =
        |first: &Address, offset| first.plus(offset).map_or(0, |address| core.machine.number(address));
    match registers::find(start).map(|(entry, offset)| (&entry.holds, offset, count)) {
        Some((Content::Records(first), offset, 2)) => {
            let value = number(first, offset);
            return Ok(vec![value as u16, (value >> 16) as u16]);
        }
        Some((Content::Pwm, _, 3)) => {
            return Ok(core.machine.pwm_stage().map_or([0; 3], |stage| stage.map(|word| word as u16)).into());
        }
        _ => {}
    }
    // Read once, so that the minute cannot roll over between two words.
    let clock = clock_words(core);
    let program = core.machine.program();
    let word = |(entry, offset): (&Entry, u16)| {
        Ok(match &entry.holds {
            Content::Records(_) | Content::Pwm | Content::ClearProgram => return Err(exception::FRAME),
            Content::Zero => 0,
            Content::Bits(runs) => {
                let on = registers::bits(runs).filter(|&(_, address)| core.machine.bit(address));
                on.fold(entry.always_on, |word, (mask, _)| word | mask)
            }
            Content::Words(first) => number(first, offset) as u16,
            Content::Mode => core.machine.is_running().into(),
            Content::SystemSettings => {
                let flag = |on: bool, mask| if on { mask } else { 0 };
                core.panel_settings
                    | u16::from(program.expansion.digital) << EXPANSION_SHIFT
                    | flag(!program.settings.io_alarm, NO_ALARM)
                    | flag(program.settings.backlight, BACKLIGHT)
                    | flag(program.settings.c_keep, COUNTERS_KEPT)
                    | flag(!program.settings.m_keep, M_NOT_KEPT)
            }
            Content::AnalogScales => {
                let scale = program.analog[usize::from(offset / 2)];
                (if offset % 2 == 0 { scale.gain } else { scale.offset }) as u16
            }
            Content::Clock => clock[usize::from(offset)],
        })
    };
    entries(start, count.into())?.into_iter().map(word).collect()
}

/// `many` tells function 10H from function 06.
pub fn write(controller: &Controller, start: u16, values: &[u16], many: bool) -> Result<(), Exception> {
    let entries = entries(start, values.len())?;
    let allowed = |access| {
        matches!(access, Access::Any | Access::Write) || (many && access == Access::ReadAndWriteMany)
    };
    if !entries.iter().all(|(entry, _)| allowed(entry.access)) {
        return Err(exception::FRAME);
    }
    // Words that can be written in one request all hold the same kind of thing.
    let (first, offset) = entries[0];
    match (&first.holds, values[0]) {
        (Content::Mode, 0) => controller.core().apply(Command::Stop),
        (Content::Mode, 1) => controller.core().apply(Command::Run),
        (Content::ClearProgram, 1) => controller.install(None),
        (Content::Mode | Content::ClearProgram, _) => Err(exception::RANGE),
        (Content::SystemSettings, word) => write_settings(controller, word),
        (Content::AnalogScales, _) => reconfigure(controller, |program| {
            for (index, &word) in (usize::from(offset)..).zip(values) {
                let scale = &mut program.analog[index / 2];
                *(if index % 2 == 0 { &mut scale.gain } else { &mut scale.offset }) =
                    word.cast_signed().into();
            }
        }),
        (Content::Clock, _) => write_clock(&mut controller.core(), offset.into(), values),
        _ => {
            let mut core = controller.core();
            entries
                .iter()
                .zip(values)
                .try_for_each(|((entry, _), &word)| write_bits(&mut core, &entry.holds, word))
        }
    }
}

/// Only bits that change are written, so reading a word and writing it back disturbs no forced bit.
/// The contact of a block follows the block.
fn write_bits(core: &mut Core, content: &Content, word: u16) -> Result<(), Exception> {
    let Content::Bits(runs) = content else { return Ok(()) };
    for (mask, address) in registers::bits(runs) {
        let write = Command::Write(address, Value::Bit(word & mask != 0));
        if core.machine.bit(address) != (word & mask != 0) && write.validate().is_ok() {
            core.apply(write)?;
        }
    }
    Ok(())
}

fn write_settings(controller: &Controller, word: u16) -> Result<(), Exception> {
    controller.core().require_stop()?;
    if word & REMOTE_IO_BITS != 0 || !(1..=7).contains(&(word >> 8 & 0xF)) {
        return Err(exception::RANGE);
    }
    reconfigure(controller, |program| {
        program.expansion.digital = (word >> EXPANSION_SHIFT & 3) as u8;
        program.settings.c_keep = word & COUNTERS_KEPT != 0;
        (program.settings.io_alarm, program.settings.backlight) =
            (word & NO_ALARM == 0, word & BACKLIGHT != 0);
        program.settings.m_keep = word & M_NOT_KEPT == 0;
    })?;
    controller.core().panel_settings = word & PANEL_BITS;
    Ok(())
}

/// Changes the stored project, so that an upload shows what really runs.
fn reconfigure(controller: &Controller, change: impl FnOnce(&mut Program)) -> Result<(), Exception> {
    let core = controller.core();
    core.require_stop()?;
    let (mut program, stored) = (core.machine.program().clone(), core.image.clone());
    change(&mut program);
    if program == *core.machine.program() {
        return Ok(());
    }
    drop(core);
    let mut project = stored
        .map_or_else(|| crate::project::Project::new(controller.model, 3), |image| image.project.clone());
    project.program = program;
    controller.reconfigure(Image::of(project))
}

/// Binary, with Sunday as 0.
fn clock_words(core: &Core) -> Vec<u16> {
    let now = core.machine.clock().now();
    let year = now.year().rem_euclid(100) as i8;
    let fields = [
        year,
        now.month(),
        now.day(),
        now.weekday().to_sunday_zero_offset(),
        now.hour(),
        now.minute(),
        now.second(),
        0,
    ];
    words_of(&fields.map(i8::cast_unsigned))
}

/// The weekday follows from the date, as on the relay. The computer's own clock is left alone.
fn write_clock(core: &mut Core, offset: usize, values: &[u16]) -> Result<(), Exception> {
    let mut words = clock_words(core);
    words[offset..offset + values.len()].copy_from_slice(values);
    let fields: Vec<_> = bytes_of(&words).into_iter().map(u8::cast_signed).collect();
    let [year @ 0..=99, month, day, _, hour, minute, second, _] = fields[..] else {
        return Err(exception::RANGE);
    };
    let wanted = DateTime::new(2000 + i16::from(year), month, day, hour, minute, second, 0);
    core.apply(Command::SetClock(wanted.map_err(|_| exception::RANGE)?))
}
