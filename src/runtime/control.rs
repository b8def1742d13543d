//! What a relay does when it is told to run, stop, write or force.

use alloc::vec::Vec;

use super::Runtime;
use super::memory::Slot;
use super::retained::Loss;
use super::scan::Phase;
use crate::runtime::{Address, Command, Fault, Kind, Refusal, Value};

impl Runtime {
    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        command.validate()?;
        let command = match command {
            Command::Force(address, value) => Command::Force(self.forced_through(address), value),
            Command::Release(address) => Command::Release(self.forced_through(address)),
            other => other,
        };
        let registers = self.image.setup.register_range();
        match command {
            Command::Write(address, Value::Number(number))
            | Command::Force(address, Value::Number(number))
                if address.kind() == Kind::DR && !registers.contains(&number) =>
            {
                return Err(Refusal::OutOfRange(address, registers));
            }
            Command::Feed(input, _) if !self.image.setup.has_fast_inputs => {
                return Err(Refusal::NotFast(input));
            }
            Command::Run if self.phase == Phase::Stopped => match self.fault.filter(|fault| fault.stops()) {
                Some(fault) => return Err(Refusal::Faulted(fault)),
                None => self.start(),
            },
            // The display and its keys sit above the run-time.
            Command::Press(_) => {}
            Command::Fail(Some(Fault::Expansion)) if !self.image.setup.io_alarm => {}
            Command::Fail(fault) => {
                self.fault = fault;
                if fault.is_some_and(Fault::stops) {
                    self.stop();
                }
            }
            Command::Run => {}
            Command::Stop => self.stop(),
            Command::Write(address, value) => {
                self.write(address, value);
                if address.is_special() {
                    self.fill_status();
                }
            }
            Command::Force(address, value) => self.force(address, value),
            Command::Release(address) => self.release(|forced| forced == address),
            Command::ReleaseAll => self.release(|_| true),
            Command::SetClock(time) => {
                self.clock.set(time);
                self.show_clock();
            }
            Command::Feed(input, hertz) => self.feed(input, hertz),
            Command::BreakSensor(input, broken) => self.break_sensor(input, broken),
        }
        Ok(())
    }

    /// The contact of `address`, or its current value.
    pub fn value(&self, address: Address, is_bit: bool) -> Value {
        if is_bit { Value::Bit(self.bit(address)) } else { Value::Number(self.number(address)) }
    }

    /// Takes a value from a module or another relay, as far as `address` can hold it. Nothing turns on an output in STOP.
    /// Returns whether that changed anything.
    pub fn receive(&mut self, address: Address, value: Value) -> bool {
        let (value, present) = match (value.within(address.kind()), self.image.setup.register_range()) {
            (Value::Number(number), range) if address.kind() == Kind::DR => (
                Value::Number(number.clamp(*range.start(), *range.end())),
                Value::Number(self.unforced_number(address)),
            ),
            (number @ Value::Number(_), _) => (number, Value::Number(self.unforced_number(address))),
            (bit, _) => (bit, Value::Bit(self.memory.bit(self.forces.bit_target(address)))),
        };
        value != present
            && (self.is_running() || !address.kind().is_output())
            && self.apply(Command::Write(address, value)).is_ok()
    }

    /// The output of a function block is its contact, so there is one force for both.
    fn forced_through(&self, address: Address) -> Address {
        let function =
            self.image.blocks.iter().find(|block| block.output == Some(address)).map(|block| block.address);
        function.filter(|function| function.kind().has_contact()).unwrap_or(address)
    }

    /// Puts the clock to a standard time, in microseconds since the start of 1970.
    pub fn synchronise(&mut self, standard: i64) {
        self.clock.set_standard(standard);
        self.show_clock();
    }

    /// Comes back in the mode that it was in, with its inputs as they were and no forces.
    pub fn power_cycle(&mut self) {
        self.release(|_| true);
        self.fault = None;
        self.drop_analog_outputs(Loss::Power);
        self.restore(&self.retained());
        if self.is_running() {
            self.start();
        }
    }

    /// Loads the constant presets that need no coil.
    fn start(&mut self) {
        self.image
            .clone()
            .start
            .presets
            .iter()
            .for_each(|&(register, preset)| self.write_number(register, preset));
        self.phase = Phase::Starting;
    }

    /// STOP must stop the machinery, so it also lets go of forced outputs.
    fn stop(&mut self) {
        self.release(|address| address.kind().is_output());
        self.drop_analog_outputs(Loss::Stop);
        if self.is_running() {
            self.restore(&self.retained_through(Loss::Stop));
        }
        Kind::Q
            .addresses()
            .chain(Kind::Y.addresses())
            .chain(Kind::K.addresses())
            .for_each(|address| self.write_bit(address, false));
        self.phase = Phase::Stopped;
    }

    pub(super) fn write(&mut self, address: Address, value: Value) {
        match value {
            Value::Bit(on) => {
                self.write_bit(address, on && (address.kind() != Kind::Z || self.image.setup.z_keys))
            }
            Value::Number(level) if address.kind() == Kind::AT => self.sense_temperature(address, level),
            Value::Number(number) => {
                self.write_number(address, number);
                if let Some((block, state)) = self.block(address) {
                    state.take_value(number, block.time_base);
                }
                self.level_changed(address);
            }
        }
    }

    fn force(&mut self, address: Address, value: Value) {
        self.release(|forced| forced == address);
        let (read, shadow) = (Slot::of(address), Slot::shadow(address));
        match value {
            Value::Bit(on) => {
                self.memory.set_bit(shadow, self.memory.bit(read));
                self.memory.set_bit(read, on);
            }
            Value::Number(number) => {
                self.memory.add_number_shadows();
                self.memory.set_number(shadow, self.memory.number(read));
                self.memory.set_number(read, number);
                self.level_changed(address);
            }
        }
        self.forces.0.insert(address, value);
        self.divert();
    }

    /// A released address takes the value that was last written to it behind the force.
    fn release(&mut self, chosen: impl Fn(Address) -> bool) {
        let released: Vec<_> = self.forces.0.extract_if(.., |&address, _| chosen(address)).collect();
        for &(address, value) in &released {
            let (read, shadow) = (Slot::of(address), Slot::shadow(address));
            match value {
                Value::Bit(_) => self.memory.set_bit(read, self.memory.bit(shadow)),
                Value::Number(_) => self.memory.set_number(read, self.memory.number(shadow)),
            }
        }
        released.iter().for_each(|&(address, _)| self.level_changed(address));
        if !released.is_empty() {
            self.divert();
        }
    }
}
