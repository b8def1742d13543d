//! Single requests to a stepper controller.

use crate::modbus::{self, COIL_ON, Client, Repeat, Request, Table};
use crate::online::Error;

pub struct ControllerBus<'a>(pub &'a mut Client);

impl ControllerBus<'_> {
    /// Its exception codes are the standard ones, and not a relay's.
    fn ask(&mut self, request: &Request, repeat: Repeat) -> Result<Vec<u16>, Error> {
        self.0.request(request, repeat).map_err(|error| match error {
            modbus::Error::Refused(_) => Error::Declined(format!("{error}. It was asked to {request}")),
            error => Error::Link(error),
        })
    }

    pub fn read(&mut self, table: Table, start: u16, count: usize) -> Result<Vec<u16>, Error> {
        let mut words = Vec::with_capacity(count);
        while words.len() < count {
            let part = (count - words.len()).min(if table.holds_bits() { count } else { modbus::MAX_READ });
            words.extend(self.ask(
                &Request::Read { table, start: start + words.len() as u16, count: part as u16 },
                Repeat::Harmless,
            )?);
        }
        Ok(words)
    }

    pub fn words<const N: usize>(&mut self, table: Table, start: u16) -> Result<[u16; N], Error> {
        self.read(table, start, N).map(|words| std::array::from_fn(|at| words[at]))
    }

    pub fn bit(&mut self, table: Table, number: u16) -> Result<bool, Error> {
        self.words(table, number).map(|[level]| level != 0)
    }

    pub fn write(&mut self, start: u16, words: &[u16]) -> Result<(), Error> {
        (start..=u16::MAX).step_by(modbus::MAX_WRITE).zip(words.chunks(modbus::MAX_WRITE)).try_for_each(
            |(start, part)| {
                self.ask(&Request::Write { start, values: part.to_vec() }, Repeat::Harmless).map(drop)
            },
        )
    }

    pub fn set(&mut self, coil: u16, on: bool) -> Result<(), Error> {
        self.ask(&Request::WriteCoil { coil, value: if on { COIL_ON } else { 0 } }, Repeat::Harmless)
            .map(drop)
    }

    /// For a coil that acts each time it is written.
    pub fn fire(&mut self, coil: u16, on: bool) -> Result<(), Error> {
        self.ask(&Request::WriteCoil { coil, value: if on { COIL_ON } else { 0 } }, Repeat::Never).map(drop)
    }
}

pub fn joined([low, high]: [u16; 2]) -> i32 {
    i32::from(high) << 16 | i32::from(low)
}

pub fn split(number: i32) -> [u16; 2] {
    [number as u16, (number >> 16) as u16]
}
