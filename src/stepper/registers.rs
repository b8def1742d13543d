//! The controller's Modbus map, which both its driver and its emulator read. Pairs are low word first.

use super::special::*;
use super::{Address, Kind};
use crate::modbus::SerialFormat;
use crate::modbus::Table::{self, Coils, Holding, InputRegisters, Inputs};

pub const RS485_LINE: (u32, SerialFormat) = (9600, SerialFormat::new(8, 'E', 1));
pub const USB_LINE: (u32, SerialFormat) = (115_200, SerialFormat::new(7, 'E', 1));
pub const BAUD_RATES: [u32; 14] =
    [110, 300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 38400, 57600, 115_200, 128_000, 256_000];

/// The first of the six coils that stand for the motor's instructions.
pub const DRIVE: u16 = 0x5100;
pub const MOTOR_COMMAND: u16 = 0x5010;
pub const MOTOR_STATUS: u16 = 0x5037;
/// A coil for RTU; registers for the baud rate, the parity and the ID.
pub const PORT: u16 = 0x8100;
pub const REBOOT_COIL: u16 = 0x8101;
pub const VERSIONS: u16 = 0x8001;
/// Registers from the second to the year; coils to keep them running, to set the time and to set the date.
pub const CLOCK: u16 = 0x8110;
/// Inputs for any error, the battery, the ROM, Modbus and the program; input registers for the codes of the last three; a coil to clear them.
pub const ERROR_FLAGS: u16 = 0xE000;
pub const ROM_ERROR: u16 = 0xE002;
pub const PROGRAM_ERROR: u16 = 0xE004;
pub const ERROR_STEP: u16 = 0xE084;

/// Inputs.
pub const BUSY: u16 = 0xF000;
pub const SWITCH: u16 = 0xF001;
/// Coils.
pub const MOVE_LINE: u16 = 0xF000;
pub const WRITES: u16 = 0xF005;
pub const IS_SERVICE: u16 = 0xF006;
pub const MOVE_BLOCK: u16 = 0xF007;
/// Registers.
pub const MODE: u16 = 0xF001;
pub const LINE_NUMBER: u16 = 0xF100;
pub const LINE_READ: u16 = 0xF200;
pub const LINE_WRITTEN: u16 = 0xF300;
pub const BLOCK_COUNT: u16 = 0xF400;
pub const BLOCK: u16 = 0xF401;
pub const BLOCK_LINES: usize = 15;

/// The debugger's window: coils to read, to write, for 32 bits, to keep the value and to keep the contact;
/// registers for the kind, the number, the value and the level; an input for failure.
pub const WINDOW: u16 = 0x6000;
/// Coils and inputs for debugging and for suspension; a coil for single steps; an input register for the step.
pub const DEBUG: u16 = 0x6100;
pub const BREAKPOINT: u16 = 0x6200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Area {
    #[default]
    Main,
    Service,
}

impl Area {
    pub const BOTH: [Self; 2] = [Self::Main, Self::Service];

    pub fn word(self) -> &'static str {
        ["main", "service"][self as usize]
    }

    pub fn capacity(self) -> usize {
        [super::Assembly::MOST_STEPS, 1926][self as usize]
    }

    /// Off while it is protected. **Turning it on erases the program.**
    pub fn readable_coil(self) -> u16 {
        0xF001 + self as u16
    }

    pub fn erase_coil(self) -> u16 {
        0xF003 + self as u16
    }

    /// In which it runs.
    pub fn mode(self) -> Mode {
        [Mode::Program, Mode::Service][self as usize]
    }
}

/// What the controller does in RUN.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize,
)]
pub enum Mode {
    /// The main program
    #[default]
    Program,
    /// The service program
    Service,
    /// Follows STEP and DIR pulses
    Driver,
}

impl Mode {
    pub const ALL: [Self; 3] = [Self::Program, Self::Service, Self::Driver];

    pub fn word(self) -> &'static str {
        ["program", "service", "driver"][self as usize]
    }

    /// For somebody who is about to move the switch, and expects the program in `area`. `None` if that is what runs.
    pub fn warning(mode: Option<Self>, area: Area) -> Option<String> {
        let sets_off = match mode {
            _ if mode == Some(area.mode()) => return None,
            Some(Self::Program) => "the controller is set to run its main program",
            Some(Self::Service) => {
                "the controller is in speed mode, where RUN starts the service program and can turn the motor"
            }
            Some(Self::Driver) => "the controller is set to follow step pulses, and runs no program",
            None => "it is not known what the controller is set to run",
        };
        Some(format!(
            "{sets_off}. For the {} program, leave the switch at STOP and choose that first: in Settings, or with `controller use {}`",
            area.word(),
            area.mode().word()
        ))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub enum Parity {
    None,
    Odd,
    Even,
}

impl Parity {
    pub const ALL: [Self; 3] = [Self::None, Self::Odd, Self::Even];
}

/// The settings of the RS-485 port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Port {
    pub is_rtu: bool,
    pub baud: u32,
    pub parity: Parity,
    pub id: u8,
}

impl Port {
    pub const FACTORY: Self = Self { is_rtu: true, baud: RS485_LINE.0, parity: Parity::Even, id: 1 };

    pub fn words(self) -> [u16; 4] {
        [self.baud as u16, (self.baud >> 16) as u16, self.parity as u16, self.id.into()]
    }

    /// `None` for what the controller does not take.
    pub fn of_words(is_rtu: bool, [low, high, parity, id]: [u16; 4]) -> Option<Self> {
        let port = Self {
            is_rtu,
            baud: u32::from(high) << 16 | u32::from(low),
            parity: *Parity::ALL.get(usize::from(parity))?,
            id: id.try_into().ok()?,
        };
        (BAUD_RATES.contains(&port.baud) && (1..=247).contains(&port.id)).then_some(port)
    }

    /// ASCII needs a parity.
    pub fn format(self) -> Option<SerialFormat> {
        let parity = ['N', 'O', 'E'][self.parity as usize];
        (self.is_rtu || parity != 'N').then_some(SerialFormat::new(
            if self.is_rtu { 8 } else { 7 },
            parity,
            if parity == 'N' { 2 } else { 1 },
        ))
    }
}

impl std::fmt::Display for Port {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let format = self.format().map_or("no parity".to_owned(), |format| format.to_string());
        write!(
            f,
            "{}, {} baud, {format}, ID {}",
            if self.is_rtu { "RTU" } else { "ASCII" },
            self.baud,
            self.id
        )
    }
}

/// A run of operands that has Modbus addresses of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub table: Table,
    pub start: u16,
    pub first: Address,
    /// In bits or words.
    pub count: u16,
}

const fn run(table: Table, start: u16, first: Address, count: u16) -> Run {
    Run { table, start, first, count }
}

pub const RUNS: [Run; 25] = [
    run(Inputs, 0x1000, Address::fixed(Kind::Y, 0), 128),
    run(Inputs, 0x2000, Address::fixed(Kind::X, 0), 8),
    run(Coils, 0x2008, Address::fixed(Kind::X, 8), 120),
    run(InputRegisters, 0x3000, Address::fixed(Kind::D, 192), 64),
    run(InputRegisters, 0x3100, Address::fixed(Kind::D, 320), 8),
    run(InputRegisters, 0x3200, POTENTIOMETERS[0], 3),
    run(Holding, 0x4000, Address::fixed(Kind::D, 256), 64),
    run(Holding, 0x4100, Address::fixed(Kind::D, 328), 8),
    run(Holding, 0x4200, FAST_COUNTERS[0], 2),
    run(Holding, 0x4202, FAST_COUNTERS[1], 2),
    run(Holding, 0x5000, SPEED, 8),
    run(InputRegisters, 0x5008, PHASE, 1),
    run(Holding, 0x5009, MICROSTEPPING, 1),
    run(Holding, 0x500A, DIRECTION, 1),
    run(Holding, 0x500B, FULL_STEP_SPEED, 3),
    run(Holding, 0x500E, TARGET, 2),
    run(Holding, MOTOR_COMMAND, COMMAND, 1),
    run(Holding, 0x5011, SENSOR, 1),
    run(Holding, 0x5012, CURRENTS[0], 4),
    run(Holding, 0x5016, AUTO_MIN_SPEED, 1),
    run(Holding, 0x5017, RELEASE_ON, 1),
    run(Holding, 0x5027, ERRORS, 1),
    run(InputRegisters, MOTOR_STATUS, STATUS, 1),
    run(InputRegisters, 0x5047, PRESENT_SPEED, 2),
    run(Holding, 0x5048, EMERGENCY_DECELERATION, 2),
];

/// Registers whose bits are coils or inputs too.
pub const BIT_RUNS: [Run; 5] = [
    run(Coils, 0x500A, DIRECTION, 1),
    run(Coils, 0x500D, FULL_STEP_ENABLE, 1),
    run(Coils, 0x5017, RELEASE_ON, 8),
    run(Coils, 0x5027, ERRORS, 10),
    run(Inputs, 0x5037, STATUS, 7),
];

impl Run {
    /// How far into it `address` is.
    pub fn offset_of(&self, address: Address) -> Option<u16> {
        let count = if self.first.kind() == Kind::C { 1 } else { self.count };
        address
            .number()
            .checked_sub(self.first.number())
            .filter(|&offset| offset < count && address.kind() == self.first.kind())
    }

    pub fn offset_at(&self, table: Table, number: u16) -> Option<u16> {
        number.checked_sub(self.start).filter(|&offset| offset < self.count && table == self.table)
    }
}

/// What a cell is for, in a few words.
pub fn describe(table: Table, number: u16) -> Option<String> {
    let operand = RUNS.iter().find_map(|run| {
        run.first.plus(if run.first.kind() == Kind::C {
            run.offset_at(table, number).map(|_| 0)?
        } else {
            run.offset_at(table, number)?.into()
        })
    });
    let part = match number {
        0x5100..=0x5105 => "motor command",
        0x6000..=0x62FF => "debugger",
        0x8100..=0x8103 => "RS-485 port",
        0x8110..=0x8115 => "clock",
        0xE000..=0xEFFF => "errors",
        0xF000..=0xF001 if table == Inputs => "RUN/STOP switch",
        0xF000.. => "program memory",
        _ => return operand.map(|first| format!("from {first}")),
    };
    Some(part.to_owned())
}
