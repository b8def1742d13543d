//! The memory image, and where things live in it.

use std::collections::BTreeMap;

use crate::relay::blocks::State;
use crate::relay::{Address, Value};

/// Every number that a slot can hold, so that no access needs a bounds check.
const SLOTS: usize = 1 << u16::BITS;

/// A place in the image. Bits and numbers are numbered alike:
/// first what contacts read, then the shadows, then whatever the compiler needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u16);

impl Slot {
    /// Never written, so always off.
    pub const OFF: Self = Self::at(2 * Address::COUNT);
    /// Always on.
    pub const ON: Self = Self::at(2 * Address::COUNT + 1);
    pub const FIRST_FREE: usize = 2 * Address::COUNT + 2;

    pub const fn at(index: usize) -> Self {
        debug_assert!(index < SLOTS);
        Self(index as u16)
    }

    /// Where `address` is read.
    pub fn of(address: Address) -> Self {
        Self::at(address.index())
    }

    /// Where writes to `address` land while it is forced.
    pub fn shadow(address: Address) -> Self {
        Self::at(Address::COUNT + address.index())
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The held addresses. A force diverts every write to the shadow, so it costs a scan nothing
/// and every reader sees the held value.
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
}

/// One byte a bit, 0 or 1.
#[derive(Clone, PartialEq, Eq)]
pub struct Bits([u8; SLOTS]);

impl Bits {
    #[inline(always)]
    pub fn level(&self, slot: Slot) -> u32 {
        self.0[slot.index()].into()
    }

    #[inline(always)]
    pub fn look_up(&mut self, target: Slot, table: u16, row: u32) {
        self.0[target.index()] = u32::from(table).wrapping_shr(row) as u8 & 1;
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Memory {
    bits: Box<Bits>,
    numbers: Vec<i32>,
    /// In the order of the compiled calls.
    pub blocks: Vec<State>,
}

impl Memory {
    pub fn new() -> Self {
        let mut memory =
            Self { bits: Box::new(Bits([0; SLOTS])), numbers: vec![0; Slot::FIRST_FREE], blocks: Vec::new() };
        memory.set_bit(Slot::ON, true);
        memory
    }

    #[inline]
    pub fn bit(&self, slot: Slot) -> bool {
        self.bits.level(slot) != 0
    }

    #[inline]
    pub fn set_bit(&mut self, slot: Slot, on: bool) {
        self.bits.0[slot.index()] = on.into();
    }

    #[inline]
    pub fn number(&self, slot: Slot) -> i32 {
        self.numbers[slot.index()]
    }

    #[inline]
    pub fn set_number(&mut self, slot: Slot, number: i32) {
        self.numbers[slot.index()] = number;
    }

    /// The first `count` bits.
    pub fn bits(&self, count: usize) -> &[u8] {
        &self.bits.0[..count]
    }

    /// Four at a time, which spares three turns of the loop.
    #[inline(always)]
    pub fn run_all<T>(&mut self, steps: &[T], run: impl Fn(&T, &mut Bits)) {
        let ((fours, rest), bits) = (steps.as_chunks::<4>(), &mut *self.bits);
        for four in fours {
            four.iter().for_each(|step| run(step, bits));
        }
        rest.iter().for_each(|step| run(step, bits));
    }

    /// Forgets edges, so that power before the next scan counts as off.
    pub fn clear_scratch(&mut self) {
        self.bits.0[Slot::FIRST_FREE..].fill(0);
    }
}
