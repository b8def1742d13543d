//! Reading and writing operands, and how long an edge lives.

use super::{Machine, Outcome};
use crate::stepper::{Address, Kind, Level, Operand};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bit {
    is_on: bool,
    /// When it last changed: the scan, and the step of the main program.
    scan: u64,
    step: u32,
}

/// What a step did when it last ran.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mark {
    pub scan: u64,
    pub power: bool,
    pub was_ever_powered: bool,
}

/// In microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timer {
    pub elapsed: u64,
    /// When it last had power, if it still has.
    pub since: Option<u64>,
}

pub fn time_base(timer: Address) -> u64 {
    if timer.number() < 48 { 100_000 } else { 10_000 }
}

fn out_of_range(kind: Kind) -> u16 {
    match kind {
        Kind::X => 0x3004,
        Kind::Y => 0x3005,
        Kind::M => 0x3006,
        Kind::C => 0x3007,
        Kind::T => 0x3008,
        Kind::A | Kind::B => 0x3009,
        _ => 0x300A,
    }
}

#[inline]
pub fn beyond(address: Address, steps: i32) -> Outcome<Address> {
    address.plus(steps).ok_or_else(|| out_of_range(address.kind()))
}

#[inline]
pub fn narrowed(number: i32, is_wide: bool) -> i32 {
    if is_wide { number } else { (number as i16).into() }
}

impl Machine {
    #[inline]
    pub(super) fn bit(&self, address: Address) -> bool {
        self.bits[address.index()].is_on
    }

    /// An edge lives until the next scan comes to where it began, or ends without having come there.
    /// One from outside the program begins at step 0, and so ends with its scan.
    pub fn level(&self, address: Address) -> Level {
        let Bit { scan, step, .. } = self.bits[address.index()];
        self.level_with(
            address,
            scan == self.scan
                || (scan + 1 == self.scan
                    && step > 0
                    && self.marks.get(step as usize).is_some_and(|mark| mark.scan != self.scan)),
        )
    }

    /// Between scans, the edges of the last one.
    pub(super) fn shown_level(&self, address: Address) -> Level {
        if self.is_suspended {
            self.level(address)
        } else {
            self.level_with(address, self.bits[address.index()].scan + 1 == self.scan)
        }
    }

    fn level_with(&self, address: Address, has_edge: bool) -> Level {
        [[Level::Low, Level::Falling], [Level::High, Level::Rising]][usize::from(self.bit(address))]
            [usize::from(has_edge)]
    }

    #[inline]
    pub(super) fn set_bit(&mut self, address: Address, is_on: bool) {
        if self.bit(address) != is_on {
            let (step, stacks) =
                self.interrupted.as_ref().map_or((self.step, &self.stacks), |(step, stacks)| (*step, stacks));
            self.bits[address.index()] =
                Bit { is_on, scan: self.scan, step: stacks.outermost_call().unwrap_or(step) as u32 };
        }
    }

    #[inline]
    pub(super) fn word(&self, address: Address) -> i32 {
        self.numbers[address.index()]
    }

    #[inline]
    pub(super) fn set_word(&mut self, address: Address, number: i32) {
        self.numbers[address.index()] = narrowed(number, address.kind() == Kind::C);
    }

    #[inline]
    pub(super) fn offset(&self, operand: Operand) -> i32 {
        operand.index.map_or(0, |index| self.word(index))
    }

    #[inline]
    pub(super) fn place(&self, operand: Operand) -> Outcome<Address> {
        Address::new(operand.kind, operand.value + self.offset(operand))
            .ok_or_else(|| out_of_range(operand.kind))
    }

    #[inline]
    pub(super) fn read(&self, operand: Operand, is_wide: bool) -> Outcome<i32> {
        if operand.kind.is_constant() {
            let offset = operand.index.map_or(Ok(0), |index| self.fetch(index, is_wide))?;
            Ok(narrowed(operand.value.wrapping_add(offset), is_wide))
        } else {
            self.fetch(self.place(operand)?, is_wide)
        }
    }

    #[inline]
    pub(super) fn fetch(&self, address: Address, is_wide: bool) -> Outcome<i32> {
        let number = match address.kind() {
            Kind::X | Kind::Y | Kind::M => self.gather(address, if is_wide { 32 } else { 16 })?,
            Kind::D | Kind::A if is_wide => {
                self.word(address.upper().ok_or(0x300A_u16)?) << 16 | self.word(address) & 0xFFFF
            }
            _ => self.word(address),
        };
        Ok(narrowed(number, is_wide))
    }

    #[inline]
    pub(super) fn store(&mut self, address: Address, is_wide: bool, number: i32) -> Outcome {
        match address.kind() {
            Kind::X | Kind::Y | Kind::M => {
                return self.scatter(address, if is_wide { 32 } else { 16 }, |bit| number >> bit & 1 != 0);
            }
            Kind::D | Kind::A if is_wide => self.set_word(address.upper().ok_or(0x300A_u16)?, number >> 16),
            Kind::T => {
                self.timers[usize::from(address.number())].elapsed =
                    narrowed(number, false).max(0) as u64 * time_base(address)
            }
            _ => {}
        }
        self.set_word(address, narrowed(number, is_wide));
        Ok(())
    }

    /// The first bit is the lowest.
    pub(super) fn gather(&self, first: Address, count: i32) -> Outcome<i32> {
        (0..count).try_fold(0, |number, bit| Ok(number | i32::from(self.bit(beyond(first, bit)?)) << bit))
    }

    pub(super) fn scatter(&mut self, first: Address, count: i32, is_on: impl Fn(i32) -> bool) -> Outcome {
        beyond(first, count - 1)?;
        (0..count).try_for_each(|bit| beyond(first, bit).map(|address| self.set_bit(address, is_on(bit))))
    }

    pub(super) fn clear(&mut self, address: Address) -> Outcome {
        if address.kind().has_contact() {
            self.set_bit(address, false);
        }
        if address.kind().has_value() { self.store(address, false, 0) } else { Ok(()) }
    }
}
