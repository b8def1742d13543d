//! The memory image, and where things live in it.

use std::collections::BTreeMap;

use crate::relay::blocks::counter::Counter;
use crate::relay::blocks::timer::Timer;
use crate::relay::{Address, Kind, Value};

/// Room for the worst 600 lines. A power of two, so that a mask replaces bounds checks.
const SLOTS: usize = 1 << 14;

/// A place in the image. Bits and numbers are numbered alike:
/// first what contacts read, then the shadows, then whatever the compiler needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u16);

impl Slot {
    /// Never written, so always off.
    pub const OFF: Self = Self::at(2 * Address::COUNT);
    pub const FIRST_FREE: usize = 2 * Address::COUNT + 1;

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

    fn index(self) -> usize {
        usize::from(self.0) & (SLOTS - 1)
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

#[derive(Clone, PartialEq, Eq)]
pub struct Memory {
    /// One byte a bit, 0 or 1.
    bits: Box<[u8; SLOTS]>,
    numbers: Vec<i32>,
    pub timers: [Timer; Kind::T.count() as usize],
    pub counters: [Counter; Kind::C.count() as usize],
}

impl Memory {
    pub fn new() -> Self {
        Self {
            bits: Box::new([0; SLOTS]),
            numbers: vec![0; Slot::FIRST_FREE],
            timers: Default::default(),
            counters: Default::default(),
        }
    }

    #[inline]
    pub fn level(&self, slot: Slot) -> u8 {
        self.bits[slot.index()]
    }

    #[inline]
    pub fn bit(&self, slot: Slot) -> bool {
        self.level(slot) != 0
    }

    #[inline]
    pub fn set_bit(&mut self, slot: Slot, on: bool) {
        self.bits[slot.index()] = on.into();
    }

    pub fn number(&self, slot: Slot) -> i32 {
        self.numbers[slot.index()]
    }

    pub fn set_number(&mut self, slot: Slot, number: i32) {
        self.numbers[slot.index()] = number;
    }

    /// Forgets edges, so that power before the next scan counts as off.
    pub fn clear_scratch(&mut self) {
        self.bits[Slot::FIRST_FREE..].fill(0);
    }
}
