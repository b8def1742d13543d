//! The instructions that work on data.

use jiff::civil::{Date, Time};

use super::memory::{beyond, narrowed, time_base};
use super::{Machine, Outcome};
use crate::relay::micros_of;
use crate::stepper::table::{Output, Sum};
use crate::stepper::{Address, Instruction, Operand, special};

fn whole(sum: Sum, a: i32, b: i32) -> Outcome<i32> {
    Ok(match sum {
        Sum::Divide if b == 0 => return Err(0x2036),
        Sum::Remainder if b == 0 => return Err(0x205B),
        Sum::Add => a.wrapping_add(b),
        Sum::Subtract => a.wrapping_sub(b),
        Sum::Multiply => a.wrapping_mul(b),
        Sum::Divide => a.wrapping_div(b),
        Sum::Remainder => a.wrapping_rem(b),
        Sum::Power if b < 0 && a.unsigned_abs() != 1 => 0,
        Sum::Power => a.wrapping_pow(b.unsigned_abs()),
        Sum::And => a & b,
        Sum::Or => a | b,
        Sum::Xor => a ^ b,
    })
}

fn real(sum: Sum, a: f32, b: f32) -> Outcome<f32> {
    Ok(match sum {
        Sum::Divide if b == 0.0 => return Err(0x204D),
        Sum::Add => a + b,
        Sum::Subtract => a - b,
        Sum::Multiply => a * b,
        Sum::Divide => a / b,
        _ => a.powf(b),
    })
}

fn zone<T: PartialOrd>(low: T, high: T, value: T) -> [bool; 3] {
    [value < low, low <= value && value <= high, value > high].map(|flag| flag && low <= high)
}

impl Machine {
    pub(super) fn time(&mut self, address: Address, preset: i32, power: bool) {
        let (timer, base) = (&mut self.timers[usize::from(address.number())], time_base(address));
        let (preset, adds_up) = (preset.max(0) as u64 * base, matches!(address.number(), 46 | 47 | 62 | 63));
        // Time in which this step was jumped over does not count.
        let passed = std::mem::replace(&mut timer.since, power.then_some(self.uptime))
            .map(|since| (self.uptime - since).min(self.period));
        match passed {
            _ if !power && !adds_up => timer.elapsed = 0,
            Some(passed) if timer.elapsed < preset => timer.elapsed = (timer.elapsed + passed).min(preset),
            None if !power => return,
            _ => {}
        }
        let elapsed = timer.elapsed;
        self.set_word(address, (elapsed / base) as i32);
        self.set_bit(address, (power || adds_up) && elapsed >= preset);
    }

    pub(super) fn count(&mut self, address: Address, preset: i32, has_arrived: bool) {
        let count = self.word(address);
        let count =
            count + i32::from(has_arrived && count < preset && !special::FAST_COUNTERS.contains(&address));
        self.set_word(address, count);
        self.set_bit(address, count >= preset);
    }

    fn float(&self, operand: Operand) -> Outcome<f32> {
        Ok(f32::from_bits(self.read(operand, true)?.cast_unsigned()))
    }

    fn flag(&mut self, first: Operand, flags: [bool; 3]) -> Outcome {
        self.scatter(self.place(first)?, 3, |flag| flags[flag as usize])
    }

    /// For an instruction that has power.
    pub(super) fn work(&mut self, output: Output, instruction: &Instruction) -> Outcome {
        let (is_wide, &[a, b, c, d]) = (instruction.op().is_wide, instruction.padded());
        let read = |operand| self.read(operand, is_wide);
        let bits = |number: i32| if is_wide { number.cast_unsigned() } else { (number as u16).into() };
        let (target, is_wide, number) = match output {
            Output::Move => (b, is_wide, read(a)?),
            Output::Whole(sum) => (c, is_wide, whole(sum, read(a)?, read(b)?)?),
            Output::Increment => (a, is_wide, read(a)?.wrapping_add(1)),
            Output::Decrement => (a, is_wide, read(a)?.wrapping_sub(1)),
            Output::Negate => (a, is_wide, read(a)?.wrapping_neg()),
            Output::Absolute => (a, is_wide, read(a)?.wrapping_abs()),
            Output::Root if read(a)? < 0 => return Err(0x204A),
            Output::Root => (b, is_wide, f64::from(read(a)?).sqrt().round() as i32),
            Output::RotateLeft | Output::RotateRight => {
                let left = if output == Output::RotateLeft { read(b)? } else { read(b)?.wrapping_neg() }
                    .cast_unsigned();
                (
                    a,
                    is_wide,
                    if is_wide {
                        read(a)?.rotate_left(left)
                    } else {
                        (read(a)? as i16).rotate_left(left).into()
                    },
                )
            }
            Output::CountBits => (b, is_wide, bits(read(a)?).count_ones().cast_signed()),
            Output::ToFloat => (b, true, (read(a)? as f32).to_bits().cast_signed()),
            Output::ToWhole => (b, is_wide, self.float(a)?.round() as i64 as i32),
            Output::Float(sum) => {
                (c, true, real(sum, self.float(a)?, self.float(b)?)?.to_bits().cast_signed())
            }
            Output::FloatRoot if self.float(a)? < 0.0 => return Err(0x2051),
            Output::FloatRoot => (b, true, self.float(a)?.sqrt().to_bits().cast_signed()),
            Output::Compare => return self.flag(c, zone(read(a)?, read(a)?, read(b)?)),
            Output::Zone => return self.flag(d, zone(read(a)?, read(b)?, read(c)?)),
            Output::FloatCompare => {
                return self.flag(c, zone(self.float(a)?, self.float(a)?, self.float(b)?));
            }
            Output::FloatZone => return self.flag(d, zone(self.float(a)?, self.float(b)?, self.float(c)?)),
            Output::TestBit => {
                let is_on = u32::try_from(read(c)?)
                    .ok()
                    .and_then(|bit| bits(read(a).ok()?).checked_shr(bit))
                    .is_some_and(|rest| rest & 1 != 0);
                return self.scatter(self.place(b)?, 1, |_| is_on);
            }
            _ => return self.rearrange(output, instruction),
        };
        self.store(self.place(target)?, is_wide, number)
    }

    fn rearrange(&mut self, output: Output, instruction: &Instruction) -> Outcome {
        let (is_wide, &[a, b, c, _]) = (instruction.op().is_wide, instruction.padded());
        match output {
            Output::Set => self.set_bit(self.place(a)?, true),
            Output::Reset => self.clear(self.place(a)?)?,
            Output::Clear if a.kind != b.kind => return Err(0x2033),
            Output::Clear => {
                let (first, last) = (self.place(a)?, self.place(b)?);
                first
                    .kind()
                    .addresses()
                    .filter(|address| (first..=last.max(first)).contains(address))
                    .try_for_each(|address| self.clear(address))?;
            }
            Output::Exchange => {
                let ([first, second], places) =
                    ([self.read(a, is_wide)?, self.read(b, is_wide)?], [self.place(a)?, self.place(b)?]);
                self.store(places[0], is_wide, second)
                    .and_then(|()| self.store(places[1], is_wide, first))?;
            }
            Output::Copy | Output::Fill => {
                self.copy(instruction, output == Output::Fill || a.kind.is_constant())?
            }
            Output::Decode | Output::Encode => {
                self.recode(output == Output::Decode, a, b, self.read(c, false)?)?
            }
            Output::Motor(drive) => self.drive(drive),
            _ => self.tell_time(output, self.place(a)?)?,
        }
        Ok(())
    }

    /// Overlapping runs are copied as if all were read first.
    fn copy(&mut self, instruction: &Instruction, repeats: bool) -> Outcome {
        let (is_wide, &[source, target, count, _]) = (instruction.op().is_wide, instruction.padded());
        let nth = |first: Address, nth: i32| {
            beyond(first, nth.saturating_mul(instruction.extent(instruction.op().slots[0], first.kind())))
        };
        let (to, count, repeated) =
            (self.place(target)?, self.read(count, is_wide)?, self.read(source, is_wide)?);
        let from = (!repeats).then(|| self.place(source)).transpose()?;
        for step in 0..count {
            let step = if from.is_some_and(|from| from < to) { count - 1 - step } else { step };
            let number = from.map_or(Ok(repeated), |from| self.fetch(nth(from, step)?, is_wide))?;
            self.store(nth(to, step)?, is_wide, number)?;
        }
        Ok(())
    }

    fn recode(&mut self, decodes: bool, source: Operand, target: Operand, n: i32) -> Outcome {
        let is_bits = |operand: Operand| operand.kind.has_contact() && !operand.kind.has_value();
        let most = if is_bits(if decodes { target } else { source }) { 8 } else { 4 };
        let (n, to) = (if (0..=most).contains(&n) { n } else { most }, self.place(target)?);
        let is_on = |bit: i32| {
            if is_bits(source) {
                Ok(self.bit(beyond(self.place(source)?, bit)?))
            } else {
                self.read(source, false).map(|number| number >> bit & 1 != 0)
            }
        };
        let number = match decodes {
            _ if n == 0 => return Ok(()),
            true => {
                (0..n).try_fold(0, |number, bit| is_on(bit).map(|is_on| number | i32::from(is_on) << bit))?
            }
            false => (0..1 << n)
                .rev()
                .try_fold(0, |lowest, bit| is_on(bit).map(|is_on| if is_on { bit } else { lowest }))?,
        };
        match (decodes, is_bits(target)) {
            (true, true) => self.scatter(to, 1 << n, |bit| bit == number),
            (false, true) => self.scatter(to, n, |bit| number >> bit & 1 != 0),
            _ => self.store(to, false, narrowed(if decodes { 1 << number } else { number }, false)),
        }
    }

    fn tell_time(&mut self, output: Output, first: Address) -> Outcome {
        let (registers, now) = ([first, beyond(first, 1)?, beyond(first, 2)?], self.now());
        let [a, b, c] = registers.map(|register| i8::try_from(self.word(register)).unwrap_or(-1));
        let fields = match output {
            Output::ReadTime => [now.second(), now.minute(), now.hour()],
            Output::ReadDate => [now.day(), now.month(), (now.year() % 100) as i8],
            Output::WriteTime => {
                return Time::new(c, b, a, 0)
                    .map(|time| self.clock = micros_of(now.date().to_datetime(time)))
                    .or(Err(0x205A));
            }
            _ => {
                return Date::new(2000 + i16::from(c), b, a)
                    .ok()
                    .filter(|_| (21..=99).contains(&c))
                    .map(|date| self.clock = micros_of(date.to_datetime(now.time())))
                    .ok_or(0x205C);
            }
        };
        registers.into_iter().zip(fields).for_each(|(register, field)| self.set_word(register, field.into()));
        Ok(())
    }
}
