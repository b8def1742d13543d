//! The compiled program as plain data, for the prover. A bit's slot is its address's index.

use super::Machine;
use crate::relay::Address;
use crate::runtime::Slot;
use crate::runtime::blocks::MAX_PARAMS;
use crate::runtime::code::{Call, Lookup, Operand, Run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Constant(i32),
    Bit { slot: usize, inverted: bool },
    Number(Address),
}

#[derive(Clone, Debug)]
pub struct BlockCall {
    pub address: Address,
    pub mode: u8,
    pub power: usize,
    /// In the order of the block's description.
    pub arguments: [Argument; MAX_PARAMS],
    pub contact: usize,
    pub output: Option<usize>,
    pub bits: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Operation {
    /// Bit `n` of `table` is the result when the inputs, first one lowest, spell `n`.
    Lookup {
        inputs: Vec<usize>,
        table: u16,
        target: usize,
    },
    Call(Box<BlockCall>),
}

impl Operation {
    pub const OFF: usize = Slot::FIRST_FREE - 2;
    pub const ON: usize = Slot::FIRST_FREE - 1;

    pub fn targets(&self) -> Vec<usize> {
        match self {
            Self::Lookup { target, .. } => vec![*target],
            Self::Call(call) => call.bits.iter().copied().chain([call.contact]).chain(call.output).collect(),
        }
    }
}

fn of_lookup<const N: usize>(lookup: &Lookup<N>) -> Operation {
    Operation::Lookup {
        inputs: lookup.inputs.map(Slot::index).into(),
        table: lookup.table,
        target: lookup.target.index(),
    }
}

fn of_call(call: &Call, address: Address) -> Operation {
    let mut arguments = call.constants.map(Argument::Constant);
    for &(index, operand) in &call.operands {
        arguments[usize::from(index)] = match operand {
            Operand::Bit { slot, inverted } => Argument::Bit { slot: slot.index(), inverted },
            Operand::Number { slot, .. } => {
                Address::all().nth(slot.index()).map_or(Argument::Constant(0), Argument::Number)
            }
        };
    }
    Operation::Call(Box::new(BlockCall {
        address,
        mode: call.mode,
        power: call.power.index(),
        arguments,
        contact: call.contact.index(),
        output: call.output.map(|copy| copy.to.index()),
        bits: call.bits.iter().map(|bit| bit.index()).collect(),
    }))
}

impl Machine {
    /// In the order in which a scan makes them, without forces.
    pub fn operations(&self) -> Vec<Operation> {
        let image = self.runtime.image();
        let of_run = |run: &Run| -> Vec<_> {
            match run {
                Run::Holds(holds) => holds.iter().map(|hold| of_lookup(&hold.as_lookup())).collect(),
                Run::Threes(lookups) => lookups.iter().map(of_lookup).collect(),
                Run::Fours(lookups) => lookups.iter().map(of_lookup).collect(),
                Run::Calls(calls) => {
                    calls.iter().map(|call| of_call(call, image.blocks[call.state].address)).collect()
                }
            }
        };
        image.code.runs.iter().flat_map(of_run).collect()
    }
}
