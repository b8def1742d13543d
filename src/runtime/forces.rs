//! The held addresses. A force diverts every write to a shadow, so it costs a scan nothing and every reader sees the held value.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::blocks::SENT_SO_FAR;
use super::code::{Code, Lookup, Operand, Run};
use super::memory::Slot;
use super::{Address, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Forces(pub BTreeMap<Address, Value>);

impl Forces {
    pub fn bit_target(&self, address: Address) -> Slot {
        match self.0.get(&address) {
            Some(Value::Bit(_)) => Slot::shadow(address),
            _ => Slot::of(address),
        }
    }

    pub fn number_target(&self, address: Address) -> Slot {
        match self.0.get(&address) {
            Some(Value::Number(_)) => Slot::shadow(address),
            _ => Slot::of(address),
        }
    }

    /// `code` with its writes to the held addresses going to their shadows.
    pub fn divert(&self, code: &Code) -> Code {
        let diverted = |target: fn(&Self, Address) -> Slot| {
            let moves: Vec<_> =
                self.0.keys().map(|&address| (Slot::of(address), target(self, address))).collect();
            move |slot: &mut Slot| {
                *slot = moves.iter().find(|(from, _)| from == slot).map_or(*slot, |&(_, to)| to)
            }
        };
        let (bit, number, mut code) =
            (diverted(Self::bit_target), diverted(Self::number_target), code.clone());
        for (index, run) in code.runs.iter_mut().enumerate() {
            let is_latch = |step| code.latches.contains(&(index, step));
            // A seal-in reads the held value and writes the shadow, which a hold cannot do.
            if let Run::Holds(holds) = run {
                let lookups: Vec<_> = holds.iter().map(|hold| hold.as_lookup()).collect();
                if lookups
                    .iter()
                    .any(|lookup| self.0.keys().any(|&address| Slot::of(address) == lookup.target))
                {
                    *run = Run::Threes(lookups);
                }
            }
            match run {
                Run::Holds(_) => {}
                Run::Threes(lookups) => divert_lookups(lookups, &bit, is_latch),
                Run::Fours(lookups) => divert_lookups(lookups, &bit, is_latch),
                Run::Calls(calls) => {
                    for call in calls {
                        call.bits.iter_mut().chain([&mut call.contact]).for_each(&bit);
                        call.output.iter_mut().for_each(|copy| bit(&mut copy.to));
                        call.numbers
                            .iter_mut()
                            .chain([&mut call.value])
                            .for_each(|target| number(&mut target.slot));
                        // A pulse train counts on from what it wrote itself.
                        if let Some((_, Operand::Number { slot, .. })) =
                            call.operands.iter_mut().find(|(index, _)| usize::from(*index) == SENT_SO_FAR)
                        {
                            number(slot);
                        }
                    }
                }
            }
        }
        code
    }
}

fn divert_lookups<const N: usize>(
    lookups: &mut [Lookup<N>],
    divert: impl Fn(&mut Slot),
    is_latch: impl Fn(usize) -> bool,
) {
    for (step, lookup) in lookups.iter_mut().enumerate() {
        let own = lookup.target;
        divert(&mut lookup.target);
        if lookup.target != own && is_latch(step) {
            lookup.inputs.iter_mut().filter(|input| **input == own).for_each(&divert);
        }
    }
}
