//! The SMART I/O modules, as both their driver and their emulator know them.

use crate::modbus::{Request, SerialFormat, Table};

pub const RELAYS: u16 = 0x1000;
pub const ID: u16 = 0x1001;
pub const BAUD: u16 = 0x1002;
/// An input register, in which a pressed key is a 0.
pub const KEYS: u16 = 0x1003;
pub const FIRST_COIL: u16 = 0x1004;
/// The standard's FF00H is not what they take.
pub const COIL_ON: u16 = 0x0001;
pub const FACTORY_LINE: (u32, SerialFormat) = (9600, SerialFormat::new(8, 'N', 1));
pub const BAUD_CODES: [(u32, u16); 5] =
    [(1200, 0xE8), (2400, 0xF4), (4800, 0xFA), (9600, 0xFD), (19200, 0xF0)];

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum SmartIo {
    Relays,
    Keys,
    Combo,
}

impl SmartIo {
    pub const ALL: [Self; 3] = [Self::Relays, Self::Keys, Self::Combo];

    pub fn name(self) -> &'static str {
        ["SMART-IO-8R", "SMART-IO-8K", "SMART-IO-COMBO"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|module| module.name().eq_ignore_ascii_case(name))
    }

    pub fn relays(self) -> u16 {
        [8, 0, 4][self as usize]
    }

    pub fn keys(self) -> u16 {
        8 - self.relays()
    }
}

pub const READ_KEYS: Request = Request::Read { table: Table::InputRegisters, start: KEYS, count: 1 };

/// Both are counted from 0.
pub fn is_pressed(word: u16, key: u16) -> bool {
    word >> key & 1 == 0
}

pub fn switch(relay: u16, on: bool) -> Request {
    Request::WriteCoil { coil: FIRST_COIL + relay, value: if on { COIL_ON } else { 0 } }
}

/// The first relay is the lowest bit.
pub fn switch_all(relays: u16) -> Request {
    Request::WriteOne { register: RELAYS, value: relays }
}

/// The module leaves its programming mode only once it has both. `None` for a rate that it lacks.
pub fn configure(id: u8, baud: u32) -> Option<[Request; 2]> {
    let (_, code) = BAUD_CODES.into_iter().find(|&(rate, _)| rate == baud)?;
    Some([
        Request::WriteOne { register: ID, value: id.into() },
        Request::WriteOne { register: BAUD, value: code },
    ])
}
