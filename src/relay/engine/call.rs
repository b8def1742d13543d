//! A block with every parameter resolved to a constant or a slot.

use super::memory::{Forces, Memory, Slot};
use crate::relay::blocks::{BitSource, Block, Form, Param, counter, timer};
use crate::relay::{Address, Kind};

#[derive(Clone, Copy, Debug)]
struct BitOperand {
    slot: Slot,
    inverted: bool,
}

impl BitOperand {
    fn of(block: &Block, key: &str) -> Self {
        let (slot, inverted) = match block.active(key) {
            Some(Param::Bit(BitSource::Open(address))) => (Slot::of(address), false),
            Some(Param::Bit(BitSource::Closed(address))) => (Slot::of(address), true),
            other => (Slot::OFF, other == Some(Param::Bit(BitSource::Hi))),
        };
        Self { slot, inverted }
    }

    fn read(self, memory: &Memory) -> bool {
        memory.bit(self.slot) != self.inverted
    }
}

#[derive(Clone, Copy, Debug)]
enum NumberOperand {
    Constant(i32),
    Clamped { slot: Slot, min: i32, max: i32 },
}

impl NumberOperand {
    fn of(block: &Block, key: &str) -> Self {
        match (block.active(key), block.spec().param(key).map(|param| &param.form)) {
            (Some(Param::ValueOf(address)), Some(Form::Number { range, .. })) => {
                Self::Clamped { slot: Slot::of(address), min: *range.start(), max: *range.end() }
            }
            (Some(Param::Number(number)), _) => Self::Constant(number),
            _ => Self::Constant(0),
        }
    }

    fn read(self, memory: &Memory) -> i32 {
        match self {
            Self::Constant(number) => number,
            Self::Clamped { slot, min, max } => memory.number(slot).clamp(min, max),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Operands {
    Timer { base: u64, preset: NumberOperand, reset: BitOperand },
    Counter { preset: NumberOperand, down: BitOperand, reset: BitOperand },
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    offset: usize,
    mode: u8,
    power: Slot,
    contact: Slot,
    value: Slot,
    operands: Operands,
}

impl Call {
    pub fn new(address: Address, block: &Block, power: Slot, forces: &Forces) -> Option<Self> {
        let bit = |key| BitOperand::of(block, key);
        let number = |key| NumberOperand::of(block, key);
        let operands = match address.kind() {
            Kind::T => Operands::Timer {
                base: timer::BASES[block.choice("base")].micros,
                preset: number("preset"),
                reset: bit("reset"),
            },
            Kind::C => Operands::Counter { preset: number("preset"), down: bit("down"), reset: bit("reset") },
            _ => return None,
        };
        Some(Self {
            offset: address.offset(),
            mode: block.mode,
            power,
            contact: forces.bit_target(address),
            value: forces.number_target(address),
            operands,
        })
    }

    /// `period` is the time since the last scan, in microseconds.
    pub fn run(&self, memory: &mut Memory, period: u64) {
        let (mode, power) = (self.mode, memory.bit(self.power));
        let (contact, value) = match self.operands {
            Operands::Timer { base, preset, reset } => {
                let preset = u64::from(preset.read(memory).unsigned_abs()) * base;
                let drive = timer::Drive { mode, power, reset: reset.read(memory), preset, period };
                let timer = &mut memory.timers[self.offset];
                timer.step(&drive);
                (timer.contact, (timer.elapsed / base) as i32)
            }
            Operands::Counter { preset, down, reset } => {
                let (preset, down, reset) = (preset.read(memory), down.read(memory), reset.read(memory));
                let counter = &mut memory.counters[self.offset];
                counter.step(&counter::Drive { mode, power, down, reset, preset });
                (counter.contact, counter.count.unwrap_or(0))
            }
        };
        memory.set_bit(self.contact, contact);
        memory.set_number(self.value, value);
    }
}
