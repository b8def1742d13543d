//! Resolves each parameter of a block to a constant or a slot.

use std::collections::{BTreeMap, BTreeSet};

use crate::relay::blocks::{BitSource, Block, Form, Param, ParamSpec};
use crate::relay::{Address, Kind, Program};
use crate::runtime::Slot;
use crate::runtime::blocks::{MAX_PARAMS, SENT_SO_FAR};
use crate::runtime::code::{Call, Operand, Target};

/// What every call of a program is resolved against.
pub struct Linker<'a> {
    pub program: &'a Program,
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
        let target = |at: Address| Target { slot: Slot::of(at), matters: is_read || at.kind() != Kind::T };
        let mut call = Call {
            state,
            mode: block.mode(),
            power,
            constants: [0; MAX_PARAMS],
            operands: Vec::new(),
            contact: Slot::of(address),
            output: None,
            value: target(address),
            bits: block.driven_bits(address).into_iter().map(Slot::of).collect(),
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
            let slot = Slot::of(Address::PULSES_SENT);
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
