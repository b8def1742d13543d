//! Boolean functions of up to four bits, held as truth tables.

use crate::runtime::Slot;
use crate::runtime::code::{Hold, Lookup};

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

    pub fn slots(self) -> impl Iterator<Item = Slot> {
        self.inputs.into_iter().take(self.width())
    }

    /// The step that writes it to `target`. It must read no more than `N` bits.
    pub fn lookup<const N: usize>(self, target: Slot) -> Lookup<N> {
        Lookup { inputs: std::array::from_fn(|index| self.inputs[index]), table: self.table, target }
    }

    /// Likewise, if it reads `target` and at most two more bits.
    pub fn as_hold(self, target: Slot) -> Option<Hold> {
        let Self { inputs: [_, a, b, Slot::OFF], table } = Self::bit(target).merged(self, |_, own| own)?
        else {
            return None;
        };
        self.reads(target).then_some(Hold { target, inputs: [a, b], table })
    }
}
