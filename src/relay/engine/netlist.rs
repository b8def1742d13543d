//! The compiled program as plain data, for the prover. A bit's slot is its address's index.

use super::Machine;
use super::memory::Slot;
use crate::relay::Address;
use crate::relay::blocks::MAX_PARAMS;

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

impl Machine {
    /// In the order in which a scan makes them. It must hold no forces.
    pub fn operations(&self) -> Vec<Operation> {
        self.compiled.code.operations(&self.compiled.blocks)
    }
}
