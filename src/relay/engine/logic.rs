//! Boolean functions of up to four bits, held as truth tables.

use super::memory::{Memory, Slot};

const WIDTH: usize = 4;

/// Bit `n` of `table` is the result when the inputs, first one lowest, spell `n`.
/// Unused inputs are [`Slot::OFF`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    inputs: [Slot; WIDTH],
    table: u16,
}

impl Term {
    pub fn constant(on: bool) -> Self {
        Self { inputs: [Slot::OFF; WIDTH], table: if on { u16::MAX } else { 0 } }
    }

    pub fn bit(slot: Slot) -> Self {
        Self { inputs: [slot, Slot::OFF, Slot::OFF, Slot::OFF], table: 0xAAAA }
    }

    pub fn inverted(self) -> Self {
        Self { table: !self.table, ..self }
    }

    pub fn width(self) -> usize {
        self.inputs.iter().take_while(|&&slot| slot != Slot::OFF).count()
    }

    pub fn reads(self, slot: Slot) -> bool {
        self.inputs.contains(&slot)
    }

    /// The slot that already holds this term, if it is a plain bit.
    pub fn as_slot(self) -> Option<Slot> {
        (self == Self::bit(self.inputs[0])).then_some(self.inputs[0])
    }

    /// `operator` applied to both, or `None` if together they read more than four bits.
    pub fn merged(self, other: Self, operator: fn(u16, u16) -> u16) -> Option<Self> {
        let mut inputs = self.inputs;
        let mut positions = [0; WIDTH];
        let used = other.width();
        for (position, slot) in positions.iter_mut().zip(&other.inputs[..used]) {
            *position = inputs.iter().position(|input| input == slot || *input == Slot::OFF)?;
            inputs[*position] = *slot;
        }
        let other_table = (0..1 << WIDTH).fold(0, |table, row: usize| {
            let other_row = (0..used).fold(0, |sum, input| sum | ((row >> positions[input]) & 1) << input);
            table | ((other.table >> other_row) & 1) << row
        });
        Some(Self { inputs, table: operator(self.table, other_table) })
    }
}

/// One branch-free step of a scan.
#[derive(Clone, Copy, Debug)]
pub struct Lookup {
    pub term: Term,
    pub target: Slot,
}

impl Lookup {
    #[inline]
    pub fn run(&self, memory: &mut Memory) {
        let [a, b, c, d] = self.term.inputs.map(|slot| u32::from(memory.level(slot)));
        let row = a + 2 * b + 4 * (c + 2 * d);
        memory.set_bit(self.target, u32::from(self.term.table).wrapping_shr(row) & 1 != 0);
    }
}
