//! Reads and writes operands: at their own Modbus addresses where they have any, and else through the debugger's window.

use super::Halt;
use super::bus::{ControllerBus, joined, split};
use crate::modbus::Table::{self, Coils, Holding, InputRegisters, Inputs};
use crate::online::Error;
use crate::stepper::registers::{BREAKPOINT, DEBUG, RUNS, Run, WINDOW};
use crate::stepper::{Address, BREAKPOINTS, Kind, Level, Probe, Snapshot, Width};

/// What one reading covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// By its index.
    Run(usize),
    Window {
        address: Address,
        is_wide: bool,
    },
}

/// A pair is read in one request, or its two words could be of different scans.
fn run_of(Probe { address, width }: Probe) -> Option<(usize, u16)> {
    let last = address.upper().filter(|_| width > Width::Word).unwrap_or(address);
    let fits = |run: &Run| run.table.holds_bits() == (width == Width::Bit) && run.offset_of(last).is_some();
    RUNS.iter()
        .enumerate()
        .filter(|(_, run)| fits(run))
        .find_map(|(index, run)| Some((index, run.offset_of(address)?)))
}

impl Part {
    pub fn of(probe: Probe) -> Self {
        let is_wide = probe.width > Width::Word || probe.address.kind() == Kind::C;
        run_of(probe).map_or(Self::Window { address: probe.address, is_wide }, |(index, _)| Self::Run(index))
    }

    /// `words` are what [`Bus::read_part`] gave.
    pub fn record(self, words: &[u16], snapshot: &mut Snapshot) {
        match (self, words) {
            (Self::Run(index), &[low, high]) if RUNS[index].first.kind() == Kind::C => {
                snapshot.record(Probe::long(RUNS[index].first), joined([low, high]))
            }
            (Self::Run(index), _) => (0..)
                .map_while(|step| RUNS[index].first.plus(step))
                .zip(words)
                .for_each(|(address, &word)| snapshot.record(Probe::of(address), word.into())),
            (Self::Window { address, is_wide }, &[low, high, level]) => {
                if address.kind().has_value() {
                    snapshot.record(
                        if is_wide { Probe::long(address) } else { Probe::of(address) },
                        joined([low, high]),
                    );
                }
                Level::coded(level)
                    .filter(|_| address.kind().has_contact())
                    .into_iter()
                    .for_each(|level| snapshot.record_level(address, level));
            }
            (Self::Window { .. }, _) => {}
        }
    }
}

impl ControllerBus<'_> {
    fn aim_window(&mut self, address: Address, is_wide: bool) -> Result<(), Error> {
        self.write(WINDOW, &[address.kind() as u16, address.number()])
            .and_then(|()| self.set(WINDOW + 2, is_wide))
    }

    /// Nothing, where the controller says that it failed.
    pub fn read_part(&mut self, part: Part) -> Result<Vec<u16>, Error> {
        match part {
            Part::Run(index) => self.read(RUNS[index].table, RUNS[index].start, RUNS[index].count.into()),
            Part::Window { address, is_wide } => {
                self.aim_window(address, is_wide).and_then(|()| self.set(WINDOW, true))?;
                let words = self.read(InputRegisters, WINDOW + 2, 3)?;
                Ok(if self.bit(Inputs, WINDOW)? { Vec::new() } else { words })
            }
        }
    }

    /// The table and the address of an operand that Modbus writes directly.
    pub fn writable(probe: Probe) -> Option<(Table, u16)> {
        run_of(probe)
            .map(|(index, offset)| (RUNS[index].table, RUNS[index].start + offset))
            .filter(|(table, _)| matches!(table, Coils | Holding))
    }

    pub fn write_operand(&mut self, probe: Probe, raw: i32) -> Result<(), Error> {
        let (words, is_wide, is_bit) = (split(raw), probe.width > Width::Word, probe.width == Width::Bit);
        match Self::writable(probe) {
            Some((Coils, coil)) => self.set(coil, raw != 0),
            Some((_, register)) => self.write(register, &words[..1 + usize::from(is_wide)]),
            None => {
                self.aim_window(probe.address, is_wide)?;
                self.write(
                    WINDOW + 2,
                    &[words[0], words[1], if raw == 0 { Level::Low } else { Level::High } as u16],
                )?;
                self.set(WINDOW + 3, is_bit).and_then(|()| self.set(WINDOW + 4, !is_bit))?;
                self.fire(WINDOW + 1, true)?;
                if self.bit(Inputs, WINDOW)? {
                    Err(Error::Declined(format!("the controller's debugger did not write {probe}")))
                } else {
                    Ok(())
                }
            }
        }
    }

    /// Turns the debugger on for `work` alone, as long as that cannot hold the program up.
    pub fn with_window<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.bit(Inputs, DEBUG)? {
            return work(self);
        }
        if self.read(Coils, BREAKPOINT, BREAKPOINTS)?.contains(&1)
            || self.read(Coils, DEBUG + 1, 2)?.contains(&1)
        {
            return Err(Error::Declined("only the debugger reaches that operand, and a breakpoint or a pause that is left in it would suspend the program. Turn the debugger on and off in the window, which clears them".to_owned()));
        }
        let outcome = self.set(DEBUG, true).and_then(|()| work(self));
        let ended = self.end_window();
        outcome.and_then(|value| ended.map(|()| value))
    }

    /// Somebody else may have halted the program meanwhile, and it must stay suspended.
    fn end_window(&mut self) -> Result<(), Error> {
        if self.bit(Coils, DEBUG + 1).unwrap_or(false) {
            return Ok(());
        }
        self.set(DEBUG, false)?;
        if self.bit(Coils, DEBUG + 1)? {
            Halt::MotorAndProgram.attempt(self.0, &mut false)?;
        }
        Ok(())
    }
}
