//! The memory, and where things live in it.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::Address;
use super::blocks::State;

/// A place in the memory. Bits and numbers are numbered alike:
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
        debug_assert!(index <= u16::MAX as usize);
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

/// A microcontroller has only the bits that the program needs.
#[cfg(target_os = "none")]
type Store = [u8];
/// A PC has a byte for every possible slot, so that no index is checked. That would make look-ups a quarter slower.
#[cfg(not(target_os = "none"))]
type Store = [u8; 1 << u16::BITS];

#[cfg(target_os = "none")]
fn store_for(slots: usize) -> Box<Store> {
    vec![0; slots].into()
}

#[cfg(not(target_os = "none"))]
fn store_for(_: usize) -> Box<Store> {
    Box::new([0; _])
}

/// The bits, as the look-ups of one run reach them.
pub struct Bits<'a> {
    store: &'a mut Store,
    slots: usize,
}

impl Bits<'_> {
    #[inline(always)]
    pub fn at(&mut self, slot: Slot) -> &mut u8 {
        debug_assert!(slot.index() < self.slots, "a microcontroller would lack this slot");
        &mut self.store[slot.index()]
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Memory {
    /// One byte a bit, 0 or 1: the addresses, their shadows, and as many more as the program needs.
    store: Box<Store>,
    slots: usize,
    /// The shadows are added when a number is first forced.
    numbers: Vec<i32>,
    /// In the order of the image's blocks.
    pub blocks: Vec<State>,
}

impl Memory {
    pub(super) fn new(slots: usize) -> Self {
        let mut memory =
            Self { store: store_for(0), slots: 0, numbers: vec![0; Address::COUNT], blocks: Vec::new() };
        memory.make_room(slots);
        memory.set_bit(Slot::ON, true);
        memory
    }

    pub(super) fn make_room(&mut self, slots: usize) {
        let slots = slots.max(Slot::FIRST_FREE);
        if slots != self.slots {
            let (mut store, kept) = (store_for(slots), slots.min(self.slots));
            store[..kept].copy_from_slice(&self.store[..kept]);
            (self.store, self.slots) = (store, slots);
        }
    }

    pub fn bits(&self) -> &[u8] {
        &self.store[..self.slots]
    }

    #[inline(always)]
    pub(super) fn bits_mut(&mut self) -> Bits<'_> {
        Bits { store: &mut self.store, slots: self.slots }
    }

    pub(super) fn add_number_shadows(&mut self) {
        self.numbers.resize(2 * Address::COUNT, 0);
    }

    #[inline]
    pub fn bit(&self, slot: Slot) -> bool {
        debug_assert!(slot.index() < self.slots);
        self.store[slot.index()] != 0
    }

    #[inline]
    pub fn set_bit(&mut self, slot: Slot, on: bool) {
        *self.bits_mut().at(slot) = on.into();
    }

    #[inline]
    pub fn number(&self, slot: Slot) -> i32 {
        self.numbers[slot.index()]
    }

    #[inline]
    pub fn set_number(&mut self, slot: Slot, number: i32) {
        self.numbers[slot.index()] = number;
    }

    /// Forgets edges, so that power before the next scan counts as off.
    pub fn clear_scratch(&mut self) {
        self.store[Slot::FIRST_FREE..self.slots].fill(0);
    }
}
