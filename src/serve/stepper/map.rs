//! How the emulated controller answers: appendices A and F of its manual.

use jiff::civil::{Date, Time};

use super::Emulator;
use crate::modbus::Table::{self, Coils, Holding, InputRegisters, Inputs};
use crate::modbus::{COIL_ON, Exception, MAX_READ, MAX_WRITE, Reply, Request};
use crate::stepper::registers::*;
use crate::stepper::table::Drive;
use crate::stepper::{Address, Command, Kind, Layout, Level, Probe, Width};

type Outcome = Result<(), Exception>;

const DRIVES: [Drive; 6] =
    [Drive::Spin, Drive::Torque, Drive::HardStop, Drive::HardRelease, Drive::SlowStop, Drive::SlowRelease];
const MOST_BITS_READ: usize = 2000;
const MOST_BITS_WRITTEN: usize = 1968;

/// Whether it is there and merely keeps what is written to it.
fn is_plain(table: Table, number: u16) -> bool {
    match table {
        Coils => {
            matches!(number, 0x5100..=0x5105 | 0x6000..=0x6004 | 0x6100..=0x6102 | 0x6200..=0x6203 | 0x8100 | 0x8101 | 0x8110..=0x8112 | 0xE000 | 0xE002..=0xE004 | 0xF000..=0xF007)
        }
        Inputs => number == WINDOW,
        Holding => {
            matches!(number, 0x6000..=0x6004 | 0x6200..=0x6203 | 0x8100..=0x8103 | 0x8110..=0x8115 | 0xF001 | 0xF100 | 0xF300..=0xF314 | 0xF400..=0xF4FF)
        }
        InputRegisters => {
            matches!(number, 0x6002..=0x6004 | 0x8001..=0x8006 | 0xE002 | 0xE003 | 0xF200..=0xF214)
        }
    }
}

/// The operand that a cell is part of, and the bits that it has of that.
fn operand_at(table: Table, number: u16) -> Option<(Probe, u16, i32)> {
    let whole = RUNS.iter().find_map(|run| match (run.offset_at(table, number)?, run.first.kind()) {
        (word, Kind::C) => Some((Probe::of(run.first), 16 * word, 0xFFFF)),
        (offset, _) => Some((Probe::of(run.first.plus(offset.into())?), 0, 0xFFFF)),
    });
    whole.or_else(|| {
        BIT_RUNS.iter().find_map(|run| Some((Probe::of(run.first), run.offset_at(table, number)?, 1)))
    })
}

impl Emulator {
    pub(super) fn cell(&self, table: Table, number: u16) -> u16 {
        self.cells.get(&(table, number)).copied().unwrap_or(0)
    }

    fn pair(&self, table: Table, number: u16) -> i32 {
        i32::from(self.cell(table, number + 1)) << 16 | i32::from(self.cell(table, number))
    }

    pub(super) fn keep(&mut self, table: Table, start: u16, words: &[u16]) {
        self.cells.extend((start..=u16::MAX).map(|number| (table, number)).zip(words.iter().copied()));
    }

    pub(super) fn answer(&mut self, request: Request) -> Reply {
        self.machine.note_request();
        self.carry_out(request)
    }

    fn carry_out(&mut self, request: Request) -> Reply {
        let span = |start: u16, count: usize, most: usize| {
            if (1..=most).contains(&count) {
                Ok(start..=start.checked_add(count as u16 - 1).ok_or(Exception::ADDRESS)?)
            } else {
                Err(Exception::VALUE)
            }
        };
        let (table, start, words) = match request {
            Request::Read { table, start, count } => {
                return span(
                    start,
                    count.into(),
                    if table.holds_bits() { MOST_BITS_READ } else { MAX_READ },
                )?
                .map(|number| self.read(table, number))
                .collect();
            }
            Request::WriteCoil { coil, value: value @ (0 | COIL_ON) } => (Coils, coil, vec![value & 0x100]),
            Request::WriteCoil { .. } => return Err(Exception::VALUE),
            Request::WriteCoils { start, values } => {
                (Coils, start, values.into_iter().map(u16::from).collect())
            }
            Request::WriteOne { register, value } => (Holding, register, vec![value]),
            Request::Write { start, values } => (Holding, start, values),
            Request::Mask { register, keep, set } => {
                (Holding, register, vec![self.read(Holding, register)? & keep | set & !keep])
            }
            Request::WriteAndRead { start, values, read_start, read_count } => {
                // A read that is refused must leave nothing written.
                let read = Request::read(read_start, read_count);
                self.carry_out(read.clone())?;
                return self.carry_out(Request::Write { start, values }).and_then(|_| self.carry_out(read));
            }
            Request::Diagnostic { .. } => return Err(Exception::FUNCTION),
        };
        let numbers = span(start, words.len(), if table == Coils { MOST_BITS_WRITTEN } else { MAX_WRITE })?;
        numbers.clone().try_for_each(|number| self.read(table, number).map(drop))?;
        if table == Holding && (PORT..PORT + 4).contains(&start) {
            return self.set_port(Some((start, &words)), None).map(|()| Vec::new());
        }
        numbers
            .zip(words)
            .try_for_each(|(number, word)| {
                self.write(table, number, if table == Coils { word.min(1) } else { word })
            })
            .map(|()| Vec::new())
    }

    fn read(&self, table: Table, number: u16) -> Result<u16, Exception> {
        let (machine, port, now) =
            (&self.machine, self.memory.port.unwrap_or(Port::FACTORY), self.machine.now());
        let (fault, has_rom_error) = (machine.fault(), self.cell(InputRegisters, ROM_ERROR) != 0);
        Ok(match (table, number) {
            (Inputs, BUSY) => (self.busy_scans > 0).into(),
            (Inputs, SWITCH) => machine.is_running().into(),
            (Inputs, ERROR_FLAGS) => (fault.is_some() || has_rom_error).into(),
            (Inputs | Coils, ROM_ERROR) => has_rom_error.into(),
            (Inputs | Coils, PROGRAM_ERROR) => fault.is_some().into(),
            (Inputs, 0xE001 | 0xE003) => 0,
            (Inputs, DEBUG) => self.cell(Coils, DEBUG),
            (Inputs, 0x6101) => machine.is_suspended().into(),
            (InputRegisters, DEBUG) => machine.step() as u16,
            (InputRegisters, PROGRAM_ERROR) => fault.and_then(|fault| fault.code).unwrap_or(0),
            (InputRegisters, ERROR_STEP) => fault.map_or(0, |fault| fault.step as u16),
            (Coils, PORT) => port.is_rtu.into(),
            (Coils, 0xF001 | 0xF002) => (!self.memory.is_protected[usize::from(number - 0xF001)]).into(),
            (Holding, 0x8100..=0x8103) => port.words()[usize::from(number - PORT)],
            (Holding, 0x8110..=0x8115) if self.cell(Coils, CLOCK) != 0 => {
                [now.second(), now.minute(), now.hour(), now.day(), now.month(), (now.year() % 100) as i8]
                    [usize::from(number - CLOCK)] as u16
            }
            (Holding, MODE) => self.memory.mode as u16,
            _ if is_plain(table, number) => self.cell(table, number),
            _ => operand_at(table, number)
                .map(|(probe, shift, mask)| (machine.value(probe) >> shift & mask) as u16)
                .ok_or(Exception::ADDRESS)?,
        })
    }

    fn command(&mut self, command: Command) -> Outcome {
        self.machine.apply(command).map_err(|_| Exception::FAILURE)
    }

    fn write(&mut self, table: Table, number: u16, word: u16) -> Outcome {
        if let Some((probe, shift, mask)) = operand_at(table, number) {
            return self.command(Command::Write(
                probe,
                self.machine.value(probe) & !(mask << shift) | i32::from(word) << shift,
            ));
        }
        let clock = |at| i8::try_from(self.cell(Holding, CLOCK + at)).unwrap_or(-1);
        match (table, number, word != 0) {
            (Coils, PORT, is_rtu) => self.set_port(None, Some(is_rtu))?,
            (Coils, 0xF000..=0xF004 | MOVE_BLOCK, on) => self.work_memory(number, on)?,
            (Holding, MODE, _) if self.machine.is_running() => return Err(Exception::FAILURE),
            (Holding, MODE, _) => {
                self.memory.mode = *Mode::ALL.get(usize::from(word)).ok_or(Exception::VALUE)?
            }
            (
                Coils,
                0x5100..=0x5105 | 0x6000 | 0x6001 | REBOOT_COIL | 0x8111 | 0x8112 | ERROR_FLAGS,
                false,
            ) => {}
            // In STOP the motor is released already, so a stop has nothing left to do.
            (Coils, 0x5102..=0x5105, _) if !self.machine.is_running() => {}
            (Coils, 0x5100..=0x5105, _) => {
                self.command(Command::Motor(DRIVES[usize::from(number - DRIVE)]))?
            }
            (Coils, 0x6000 | 0x6001, _) => {
                let has_failed = self.use_window(number != WINDOW).is_none();
                self.keep(Inputs, WINDOW, &[has_failed.into()]);
            }
            (Coils, REBOOT_COIL, _) => self.restart(),
            (Coils, 0x8111, _) => self.command(Command::SetClock(
                self.machine
                    .now()
                    .date()
                    .to_datetime(Time::new(clock(2), clock(1), clock(0), 0).or(Err(Exception::VALUE))?),
            ))?,
            (Coils, 0x8112, _) => self.command(Command::SetClock(
                Date::new(2000 + i16::from(clock(5)), clock(4), clock(3))
                    .or(Err(Exception::VALUE))?
                    .to_datetime(self.machine.now().time()),
            ))?,
            (Coils, ERROR_FLAGS | ROM_ERROR, true) => self.keep(InputRegisters, ROM_ERROR, &[0]),
            (Coils, 0xE002..=0xE004, _) => {}
            (Coils, CLOCK, is_running) => {
                let shown: Vec<_> = (CLOCK..CLOCK + 6)
                    .map(|register| self.read(Holding, register))
                    .collect::<Result<_, _>>()?;
                self.keep(Holding, CLOCK, &shown);
                self.keep(Coils, CLOCK, &[is_running.into()]);
            }
            _ => self.keep(table, number, &[word]),
        }
        Ok(())
    }

    fn set_port(&mut self, written: Option<(u16, &[u16])>, is_rtu: Option<bool>) -> Outcome {
        let old = self.memory.port.unwrap_or(Port::FACTORY);
        let mut words = old.words();
        if let Some((start, written)) = written {
            words[usize::from(start - PORT)..].iter_mut().zip(written).for_each(|(word, new)| *word = *new);
        }
        Port::of_words(is_rtu.unwrap_or(old.is_rtu), words)
            .map(|port| self.memory.port = Some(port))
            .ok_or(Exception::VALUE)
    }

    fn work_memory(&mut self, coil: u16, on: bool) -> Outcome {
        const ERASING_SCANS: u32 = 5;
        if self.machine.is_running() || self.busy_scans > 0 {
            return Err(Exception::FAILURE);
        }
        match (
            Area::BOTH.into_iter().find(|area| [area.readable_coil(), area.erase_coil()].contains(&coil)),
            on,
        ) {
            (Some(area), _) => {
                if coil == area.readable_coil() {
                    self.memory.is_protected[area as usize] = !on;
                }
                if on {
                    self.memory.erase(area);
                    self.busy_scans = ERASING_SCANS;
                }
                Ok(())
            }
            (None, true) => self.move_lines(if coil == MOVE_BLOCK { Layout::Block } else { Layout::Line }),
            (None, false) => Ok(()),
        }
    }

    fn move_lines(&mut self, layout: Layout) -> Outcome {
        let (area, first, is_block) = (
            Area::BOTH[usize::from(self.cell(Coils, IS_SERVICE))],
            self.cell(Holding, LINE_NUMBER).into(),
            layout == Layout::Block,
        );
        let count =
            if is_block { self.cell(Holding, BLOCK_COUNT).min(BLOCK_LINES as u16 + 1).into() } else { 1 };
        if self.cell(Coils, WRITES) != 0 {
            let words: Vec<_> = (if is_block { BLOCK } else { LINE_WRITTEN }..)
                .take(count * layout.words())
                .map(|number| self.cell(Holding, number))
                .collect();
            if !self.memory.write(area, layout, first, &words)? {
                self.keep(InputRegisters, ROM_ERROR, &[5 + area as u16]);
            }
            return Ok(());
        }
        let mut words = self.memory.read(area, layout, first, count)?;
        if is_block {
            self.keep(Holding, BLOCK_COUNT, &[&[(words.len() / layout.words()) as u16], &words[..]].concat());
        } else {
            words.resize(layout.words(), 0xFFFF);
            self.keep(InputRegisters, LINE_READ, &words);
        }
        Ok(())
    }

    fn use_window(&mut self, writes: bool) -> Option<()> {
        let address = Address::new(
            Kind::of_letter(self.cell(Holding, WINDOW).try_into().ok()?)?,
            self.cell(Holding, WINDOW + 1).into(),
        )
        .filter(|_| self.cell(Coils, DEBUG) != 0)?;
        let (kind, is_wide) = (address.kind(), self.cell(Coils, WINDOW + 2) != 0);
        let (value, has_both) = (
            Probe { address, width: if is_wide { Width::Long } else { Width::Word } },
            kind.has_contact() && kind.has_value(),
        );
        if !writes {
            let number = if kind.has_value() { self.machine.value(value) } else { 0 };
            self.keep(
                InputRegisters,
                WINDOW + 2,
                &[number as u16, (number >> 16) as u16, self.machine.level(address) as u16],
            );
            return Some(());
        }
        if kind.has_value() && !(has_both && self.cell(Coils, WINDOW + 3) != 0) {
            self.command(Command::Write(value, self.pair(Holding, WINDOW + 2))).ok()?;
        }
        if kind.has_contact() && !(has_both && self.cell(Coils, WINDOW + 4) != 0) {
            self.command(Command::Write(
                Probe::bit(address),
                Level::coded(self.cell(Holding, WINDOW + 4))?.is_on().into(),
            ))
            .ok()?;
        }
        Some(())
    }
}
