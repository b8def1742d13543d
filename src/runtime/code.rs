//! Compiled code: runs of like steps, so that a scan is a few tight loops.

use alloc::vec::Vec;

use super::Clock;
use super::blocks::{MAX_PARAMS, Pulses, Step};
use super::memory::{Bits, Memory, Slot};

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub runs: Vec<Run>,
    /// The run and the place in it of each look-up that reads its target as its own state, and not as a contact.
    pub latches: Vec<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub enum Run {
    Holds(Vec<Hold>),
    Threes(Vec<Lookup<3>>),
    Fours(Vec<Lookup<4>>),
    Calls(Vec<Call>),
}

impl Code {
    #[inline]
    pub fn run<const PROBE: bool>(&self, memory: &mut Memory, pass: &mut Pass) {
        for run in &self.runs {
            match run {
                Run::Holds(holds) => run_all(holds, &mut memory.bits_mut(), Hold::run),
                Run::Threes(lookups) => run_all(lookups, &mut memory.bits_mut(), Lookup::run),
                Run::Fours(lookups) => run_all(lookups, &mut memory.bits_mut(), Lookup::run),
                Run::Calls(calls) => calls.iter().for_each(|call| call.run::<PROBE>(memory, pass)),
            }
        }
    }
}

/// Four at a time, which spares three turns of the loop.
#[inline(always)]
fn run_all<T>(steps: &[T], bits: &mut Bits, run: impl Fn(&T, &mut Bits)) {
    let (fours, rest) = steps.as_chunks::<4>();
    for four in fours {
        four.iter().for_each(|step| run(step, bits));
    }
    rest.iter().for_each(|step| run(step, bits));
}

/// One branch-free step of a scan. Bit `n` of `table` is the result when the inputs, first one lowest, spell `n`.
#[derive(Clone, Copy, Debug)]
pub struct Lookup<const N: usize> {
    pub inputs: [Slot; N],
    pub table: u16,
    pub target: Slot,
}

impl<const N: usize> Lookup<N> {
    #[inline(always)]
    fn run(&self, bits: &mut Bits) {
        let row = self.inputs.iter().rev().fold(0, |row, &slot| 2 * row + u32::from(*bits.at(slot)));
        *bits.at(self.target) = u32::from(self.table).wrapping_shr(row) as u8 & 1;
    }
}

/// A look-up that reads its own target, as every seal-in and latch does. That saves it a load.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    pub target: Slot,
    pub inputs: [Slot; 2],
    pub table: u16,
}

impl Hold {
    #[inline(always)]
    pub fn as_lookup(&self) -> Lookup<3> {
        Lookup {
            inputs: [self.target, self.inputs[0], self.inputs[1]],
            table: self.table,
            target: self.target,
        }
    }

    #[inline(always)]
    fn run(&self, bits: &mut Bits) {
        self.as_lookup().run(bits);
    }
}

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
pub enum Operand {
    Bit { slot: Slot, inverted: bool },
    Number { slot: Slot, min: i32, max: i32 },
}

/// A number that a block writes.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub slot: Slot,
    /// A change of it can change what the program does.
    pub matters: bool,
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

#[derive(Clone, Copy, Debug)]
pub struct BitCopy {
    pub from: Slot,
    pub to: Slot,
}

/// A block with every parameter resolved to a constant or a slot.
#[derive(Clone, Debug)]
pub struct Call {
    /// An index into the memory's block states.
    pub state: usize,
    pub mode: u8,
    pub power: Slot,
    pub constants: [i32; MAX_PARAMS],
    /// The parameters that are read in each scan, by their index.
    pub operands: Vec<(u8, Operand)>,
    pub contact: Slot,
    /// Where a diagram's block shows its contact.
    pub output: Option<BitCopy>,
    pub value: Target,
    pub bits: Vec<Slot>,
    pub numbers: Vec<Target>,
    /// What the driven numbers can hold.
    pub number_limits: (i32, i32),
}

impl Call {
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
        if let Some(BitCopy { from, to }) = self.output {
            memory.set_bit(to, memory.bit(from));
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
