//! A block with every parameter resolved to a constant or a slot.

use std::collections::{BTreeMap, BTreeSet};

use super::memory::{Forces, Memory, Slot};
use crate::relay::blocks::{BitSource, Block, Form, MAX_PARAMS, Param, ParamSpec, Pulses, SENT_SO_FAR, Step};
use crate::relay::{Address, Argument, BlockCall, Clock, Kind, Operation, Program};

/// One scan, as the blocks see it.
pub struct Pass<'a> {
    pub micros: u64,
    pub scans: u64,
    pub clock: &'a mut Clock,
    pub pulses: &'a [Pulses; 2],
    /// While probing, the shortest quiet time so far.
    pub quiet: u64,
}

#[derive(Clone, Copy, Debug)]
enum Operand {
    Bit { slot: Slot, inverted: bool },
    Number { slot: Slot, min: i32, max: i32 },
}

/// A number that a block writes.
#[derive(Clone, Copy, Debug)]
struct Target {
    slot: Slot,
    /// A change of it can change what the program does.
    matters: bool,
}

impl Target {
    #[inline]
    fn write<const PROBE: bool>(self, memory: &mut Memory, pass: &mut Pass, number: i32) {
        if PROBE && self.matters && memory.number(self.slot) != number {
            pass.quiet = 0;
        }
        memory.set_number(self.slot, number);
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    /// An index into the memory's block states.
    state: usize,
    mode: u8,
    power: Slot,
    constants: [i32; MAX_PARAMS],
    /// The parameters that are read in each scan, by their index.
    operands: Vec<(u8, Operand)>,
    contact: Slot,
    /// Where a diagram's block shows its contact.
    output: Option<Slot>,
    value: Target,
    bits: Vec<Slot>,
    numbers: Vec<Target>,
    /// What the driven numbers can hold.
    number_limits: (i32, i32),
}

/// What every call of a program is resolved against.
pub struct Linker<'a> {
    pub program: &'a Program,
    pub forces: &'a Forces,
    /// The addresses whose current value some block follows.
    pub followed: BTreeSet<Address>,
    /// The bits that are read from a copy, taken as the scan begins.
    pub copies: BTreeMap<Address, Slot>,
}

impl Linker<'_> {
    /// Where the program reads the contact of `address`.
    pub fn bit(&self, address: Address) -> Slot {
        self.copies.get(&address).copied().unwrap_or(Slot::of(address))
    }

    pub fn call(&self, address: Address, block: &Block, power: Slot, state: usize) -> Call {
        let (partner, registers) = (self.program.partner_of(address), self.program.settings.register_range());
        let is_read = [address].iter().chain(&partner).any(|address| self.followed.contains(address));
        let target = |at: Address| Target {
            slot: self.forces.number_target(at),
            matters: is_read || at.kind() != Kind::T,
        };
        let mut call = Call {
            state,
            mode: block.mode(),
            power,
            constants: [0; MAX_PARAMS],
            operands: Vec::new(),
            contact: self.forces.bit_target(address),
            output: None,
            value: target(address),
            bits: block.driven_bits(address).into_iter().map(|bit| self.forces.bit_target(bit)).collect(),
            numbers: block.driven_numbers(address).into_iter().map(target).collect(),
            number_limits: registers.clone().into_inner(),
        };
        let own = block.spec().params.iter().map(|param| (block, param));
        let second_time = partner
            .and_then(|at| self.program.blocks.get(&at))
            .into_iter()
            .flat_map(|next| next.params().map(move |param| (next, param)));
        for (index, (block, param)) in
            own.chain(second_time).enumerate().filter(|(_, (block, param))| param.is_in_mode(block.mode()))
        {
            self.link(&mut call, index, param, block.get(param), address);
        }
        if address.kind() == Kind::P {
            let slot = self.forces.number_target(Address::PULSES_SENT);
            call.operands.push((SENT_SO_FAR as u8, Operand::Number { slot, min: 0, max: i32::MAX }));
        }
        if address.kind() == Kind::AQ {
            for (index, first) in [(1, Address::OUTPUT_MODES), (2, Address::OUTPUT_LEVELS)] {
                let slot = first.plus(address.number() - 1).map_or(Slot::OFF, Slot::of);
                call.operands.push((index, Operand::Number { slot, min: i32::MIN, max: i32::MAX }));
            }
            call.constants[3] = block.constant("preset").is_none().into();
        }
        call
    }

    fn link(&self, call: &mut Call, index: usize, param: &ParamSpec, value: Param, owner: Address) {
        let operand = match (value, &param.form) {
            (Param::ValueOf(source), Form::Number { range, .. }) => {
                let (min, max) = self.program.range_of(owner, range).into_inner();
                Operand::Number { slot: Slot::of(source), min, max }
            }
            (Param::Bit(BitSource::Open(source)), _) => {
                Operand::Bit { slot: self.bit(source), inverted: false }
            }
            (Param::Bit(BitSource::Closed(source)), _) => {
                Operand::Bit { slot: self.bit(source), inverted: true }
            }
            _ => return call.constants[index] = value.code().unwrap_or(0),
        };
        call.operands.push((index as u8, operand));
    }
}

impl Call {
    pub fn also_writing(self, output: Option<Slot>) -> Self {
        Self { output, ..self }
    }

    pub fn operation(&self, blocks: &[Address]) -> Operation {
        let mut arguments = self.constants.map(Argument::Constant);
        for &(index, operand) in &self.operands {
            arguments[usize::from(index)] = match operand {
                Operand::Bit { slot, inverted } => Argument::Bit { slot: slot.index(), inverted },
                Operand::Number { slot, .. } => {
                    Address::all().nth(slot.index()).map_or(Argument::Constant(0), Argument::Number)
                }
            };
        }
        let (power, contact, output) =
            (self.power.index(), self.contact.index(), self.output.map(Slot::index));
        Operation::Call(Box::new(BlockCall {
            address: blocks[self.state],
            mode: self.mode,
            power,
            arguments,
            contact,
            output,
            bits: self.bits.iter().map(|bit| bit.index()).collect(),
        }))
    }

    pub fn bits_read(&self) -> impl Iterator<Item = Slot> {
        let operands = self.operands.iter().filter_map(|(_, operand)| match operand {
            Operand::Bit { slot, .. } => Some(*slot),
            Operand::Number { .. } => None,
        });
        operands.chain([self.power])
    }

    pub fn bits_written(&self) -> impl Iterator<Item = Slot> {
        self.bits.iter().copied().chain([self.contact]).chain(self.output)
    }

    #[inline]
    pub fn run<const PROBE: bool>(&self, memory: &mut Memory, pass: &mut Pass) {
        let mut read;
        let params = if self.operands.is_empty() {
            &self.constants
        } else {
            read = self.constants;
            for &(index, operand) in &self.operands {
                read[usize::from(index)] = match operand {
                    Operand::Bit { slot, inverted } => (memory.bit(slot) != inverted).into(),
                    Operand::Number { slot, min, max } => memory.number(slot).max(min).min(max),
                };
            }
            &read
        };
        let mut step = Step {
            mode: self.mode,
            power: memory.bit(self.power),
            params,
            micros: pass.micros,
            scans: pass.scans,
            value_is_read: self.value.matters,
            clock: pass.clock,
            pulses: pass.pulses,
        };
        let answer = memory.blocks[self.state].step(&mut step);
        memory.set_bit(self.contact, answer.contact);
        if let Some(output) = self.output {
            memory.set_bit(output, answer.contact);
        }
        if let Some(value) = answer.value {
            self.value.write::<PROBE>(memory, pass, value);
        }
        if let Some(bits) = answer.bits {
            (0..).zip(&self.bits).for_each(|(index, &slot)| memory.set_bit(slot, bits >> index & 1 != 0));
        }
        for (target, number) in self.numbers.iter().zip(answer.numbers) {
            if let Some(number) = number {
                target.write::<PROBE>(memory, pass, number.clamp(self.number_limits.0, self.number_limits.1));
            }
        }
        if PROBE {
            pass.quiet = pass.quiet.min(answer.quiet);
        }
    }
}
