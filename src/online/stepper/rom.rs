//! The controller's program memory, which is busy for a while after each operation and reports failures apart.

use std::time::Duration;

use super::bus::ControllerBus;
use crate::modbus::Table::{Coils, InputRegisters, Inputs};
use crate::online::Error;
use crate::stepper::registers::{Area, BUSY, ERROR_FLAGS, ROM_ERROR, SWITCH};

const BUSY_PAUSE: Duration = Duration::from_millis(20);
const BUSY_TRIES: usize = 1500;
pub const TRIES: usize = 3;

fn meaning(code: u16) -> &'static str {
    match code {
        1 => "the main program was not protected",
        2 => "the service program was not protected",
        3 => "the main program was not erased",
        4 => "the service program was not erased",
        5 => "an instruction of the main program was not written",
        6 => "an instruction of the service program was not written",
        _ => "the manual lacks this code",
    }
}

impl ControllerBus<'_> {
    pub fn require_stop(&mut self) -> Result<(), Error> {
        if self.bit(Inputs, SWITCH)? { Err(Error::SwitchAtRun) } else { Ok(()) }
    }

    pub fn is_readable(&mut self, area: Area) -> Result<bool, Error> {
        self.bit(Coils, area.readable_coil())
    }

    pub(super) fn await_memory(&mut self) -> Result<(), Error> {
        for _ in 0..BUSY_TRIES {
            match self.words(Inputs, BUSY)? {
                [0, 0] => return Ok(()),
                [_, 0] => self.0.rest(BUSY_PAUSE),
                _ => return Err(Error::SwitchAtRun),
            }
        }
        Err(Error::Declined("the controller's memory stays busy. Switch it off and on".to_owned()))
    }

    /// For what may be done twice. After a lost reply it is sent again, but only once the memory is no longer busy.
    pub(super) fn operate_memory(&mut self, coil: u16, on: bool) -> Result<(), Error> {
        let mut tries = 1;
        while let Err(why) = self.fire(coil, on) {
            if !why.is_of_link() || tries == TRIES || self.await_memory().is_err() {
                return Err(why);
            }
            tries += 1;
        }
        self.await_memory()
    }

    /// An error that is left from before would be taken for that of the next operation.
    fn prepare_memory(&mut self) -> Result<(), Error> {
        self.await_memory()?;
        if self.bit(Inputs, ROM_ERROR)? { self.set(ERROR_FLAGS, true) } else { Ok(()) }
    }

    pub(super) fn require_sound_memory(&mut self) -> Result<(), Error> {
        if !self.bit(Inputs, ROM_ERROR)? {
            return Ok(());
        }
        let [code] = self.words(InputRegisters, ROM_ERROR)?;
        Err(Error::Declined(format!("the controller's memory reports error {code:04X}H: {}", meaning(code))))
    }

    /// Also lifts its protection.
    pub(super) fn erase(&mut self, area: Area) -> Result<(), Error> {
        self.prepare_memory()?;
        if !self.is_readable(area)? {
            self.operate_memory(area.readable_coil(), true)?;
        }
        self.operate_memory(area.erase_coil(), true).and_then(|()| self.require_sound_memory())
    }

    pub(super) fn protect(&mut self, area: Area) -> Result<(), Error> {
        self.prepare_memory()?;
        self.operate_memory(area.readable_coil(), false).and_then(|()| self.require_sound_memory())?;
        if self.is_readable(area)? {
            return Err(Error::Declined(format!("the {} program can still be read. Try again", area.word())));
        }
        Ok(())
    }
}
