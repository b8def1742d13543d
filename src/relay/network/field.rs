//! Binds addresses to the channels of an I/O module, and turns their values into words and back.

use super::bridge;
use super::smart_io::{self, SmartIo};
use crate::modbus::{COIL_ON, Request, Table};
use crate::relay::registers::is_signed;
use crate::relay::{Address, Kind, Model, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldDevice {
    Smart(SmartIo),
    /// A vendor's relay that runs the bridge ladder.
    Bridge(&'static Model),
    Generic {
        table: Table,
        start: u16,
        count: u16,
        /// A value is its word times the first number, over the second.
        scale: (u16, u16),
    },
}

impl FieldDevice {
    const TABLES: [&str; 4] = ["coils", "discrete-inputs", "registers", "input-registers"];

    pub fn all() -> impl Iterator<Item = Self> {
        let bridges = Model::all().iter().filter(|model| model.rs485).map(Self::Bridge);
        SmartIo::ALL
            .map(Self::Smart)
            .into_iter()
            .chain(bridges)
            .chain(Table::ALL.map(|table| Self::Generic { table, start: 0, count: 1, scale: (1, 1) }))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Smart(module) => module.name(),
            Self::Bridge(model) => model.name,
            Self::Generic { table, .. } => Self::TABLES[table as usize - 1],
        }
    }

    pub fn holds_bits(self) -> bool {
        !matches!(self, Self::Generic { table, .. } if !table.holds_bits())
    }

    pub fn channels(self, flow: Flow) -> u16 {
        match (self, flow) {
            (Self::Smart(module), Flow::In) => module.keys(),
            (Self::Smart(module), Flow::Out) => module.relays(),
            (Self::Bridge(model), Flow::In) => model.inputs.into(),
            (Self::Bridge(model), Flow::Out) => model.outputs.into(),
            (Self::Generic { table: Table::Inputs | Table::InputRegisters, .. }, Flow::Out) => 0,
            (Self::Generic { count, .. }, _) => count,
        }
    }

    pub fn suits(self, flow: Flow, kind: Kind) -> bool {
        match (self.holds_bits(), flow) {
            (true, Flow::In) => matches!(kind, Kind::I | Kind::X | Kind::J | Kind::M | Kind::N),
            (true, Flow::Out) => kind.can_latch(),
            (false, Flow::In) => matches!(kind, Kind::A | Kind::AT | Kind::DR | Kind::NI),
            (false, Flow::Out) => kind.has_value(),
        }
    }
}

/// As the program sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    In,
    Out,
}

impl Flow {
    pub const BOTH: [Self; 2] = [Self::In, Self::Out];

    pub fn key(self) -> &'static str {
        ["inputs", "outputs"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldModule {
    pub device: FieldDevice,
    pub id: u8,
    /// For each [`Flow`], the address of its first channel.
    pub first: [Option<Address>; 2],
}

fn scaled(number: i32, times: u16, over: u16) -> i32 {
    (f64::from(number) * f64::from(times) / f64::from(over.max(1))).round() as i32
}

impl FieldModule {
    /// Its channels in order, as far as there are addresses for them.
    pub fn addresses(&self, flow: Flow) -> impl Iterator<Item = Address> + use<> {
        self.first[flow as usize]
            .into_iter()
            .flat_map(Address::onwards)
            .take(self.device.channels(flow).into())
    }

    pub fn is_bridge(&self) -> bool {
        matches!(self.device, FieldDevice::Bridge(_))
    }

    pub fn title(&self) -> String {
        format!("{} at ID {}", self.device.name(), self.id)
    }

    pub fn read_request(&self) -> Option<Request> {
        self.addresses(Flow::In).next().map(|_| match self.device {
            FieldDevice::Smart(_) => smart_io::READ_KEYS,
            FieldDevice::Bridge(_) => bridge::READ,
            FieldDevice::Generic { table, start, count, .. } => Request::Read { table, start, count },
        })
    }

    /// The values in the reply to that.
    pub fn inputs(&self, reply: &[u16], signed_registers: bool) -> Vec<(Address, Value)> {
        let value = |channel: u16, kind: Kind| match self.device {
            FieldDevice::Smart(_) => Some(Value::Bit(smart_io::is_pressed(*reply.first()?, channel))),
            FieldDevice::Bridge(_) => Some(Value::Bit(bridge::Words(reply.try_into().ok()?).input(channel))),
            FieldDevice::Generic { table, scale: (times, over), .. } => {
                let word = *reply.get(usize::from(channel))?;
                if table.holds_bits() {
                    return Some(Value::Bit(word != 0));
                }
                let raw =
                    if is_signed(kind, signed_registers) { word.cast_signed().into() } else { word.into() };
                Some(Value::Number(scaled(raw, times, over)))
            }
        };
        (0..)
            .zip(self.addresses(Flow::In))
            .filter_map(|(channel, address)| Some((address, value(channel, address.kind())?)))
            .collect()
    }

    /// What its inputs read while it is not heard.
    pub fn dead_inputs(&self) -> Vec<(Address, Value)> {
        self.addresses(Flow::In)
            .map(|address| {
                (address, if self.device.holds_bits() { Value::Bit(false) } else { Value::Number(0) })
            })
            .collect()
    }

    /// The request that gives its outputs these levels: 0 or 1 for a bit.
    pub fn write_request(&self, level: impl Fn(Address) -> i32) -> Option<Request> {
        let levels: Vec<_> = self.addresses(Flow::Out).map(level).collect();
        let word = |level: i32, (times, over)| scaled(level, over, times).clamp(-32768, 65535) as u16;
        let packed = || levels.iter().rev().fold(0, |word, &on| word << 1 | on as u16);
        Some(match (self.device, &levels[..]) {
            (_, []) => return None,
            (FieldDevice::Smart(_), _) => smart_io::switch_all(packed()),
            (FieldDevice::Bridge(_), _) => Request::WriteOne { register: bridge::M_WORD, value: packed() },
            // Simple modules often lack the functions that write several.
            (FieldDevice::Generic { table: Table::Coils, start, .. }, &[on]) => {
                Request::WriteCoil { coil: start, value: on as u16 * COIL_ON }
            }
            (FieldDevice::Generic { table: Table::Coils, start, .. }, _) => {
                Request::WriteCoils { start, values: levels.iter().map(|&on| on != 0).collect() }
            }
            (FieldDevice::Generic { start, scale, .. }, &[level]) => {
                Request::WriteOne { register: start, value: word(level, scale) }
            }
            (FieldDevice::Generic { start, scale, .. }, _) => {
                Request::Write { start, values: levels.iter().map(|&level| word(level, scale)).collect() }
            }
        })
    }
}
