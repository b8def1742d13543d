//! A relay with a program in it. It reads no clock: time is handed to each scan.

use std::sync::Arc;
use std::time::Duration;

use super::compile::Code;
use super::memory::{Forces, Memory, Slot};
use super::retain::{Loss, Retained};
use crate::relay::blocks::timer;
use crate::relay::{Address, Command, Finding, Kind, Program, Refusal, Snapshot, Value, check};

/// An input that is also analog switches on and off at these levels, in hundredths of a volt.
const ANALOG_ON: i32 = 998;
const ANALOG_OFF: i32 = 500;
const BLINK_MICROS: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Stopped,
    /// In RUN, with no scan made yet.
    Starting,
    FirstScanDone,
    Running,
}

#[derive(Clone)]
pub struct Machine {
    program: Arc<Program>,
    code: Arc<Code>,
    forces: Forces,
    memory: Memory,
    phase: Phase,
    /// Microseconds into the second of the blinking relay.
    blink: u64,
}

impl Machine {
    /// A factory-fresh relay in STOP, or the errors that keep `program` from running.
    pub fn new(program: &Program) -> Result<Self, Vec<Finding>> {
        let errors: Vec<_> = check(program).into_iter().filter(Finding::is_error).collect();
        if errors.is_empty() { Ok(Self::unchecked(program)) } else { Err(errors) }
    }

    /// The program must be within capacity.
    pub fn unchecked(program: &Program) -> Self {
        let forces = Forces::default();
        let mut machine = Self {
            code: Arc::new(Code::compile(program, &forces)),
            program: Arc::new(program.clone()),
            forces,
            memory: Memory::new(),
            phase: Phase::Stopped,
            blink: 0,
        };
        Kind::A.addresses().for_each(|address| machine.scale_analog(address));
        machine
    }

    /// A relay with no program.
    pub fn empty(model: &'static crate::relay::Model) -> Self {
        Self::unchecked(&Program::new(model, 3))
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn is_running(&self) -> bool {
        self.phase != Phase::Stopped
    }

    pub fn bit(&self, address: Address) -> bool {
        self.memory.bit(Slot::of(address))
    }

    pub fn number(&self, address: Address) -> i32 {
        self.memory.number(Slot::of(address))
    }

    /// Runs the program once, `period` after the scan before. Does nothing in STOP.
    pub fn scan(&mut self, period: Duration) {
        // A timer takes a period of 0 for the scan that starts it.
        let period = u64::try_from(period.as_micros()).unwrap_or(u64::MAX).clamp(1, u64::MAX / 2);
        match self.phase {
            Phase::Stopped => return,
            Phase::Starting => {
                self.write_bit(Address::FIRST_SCAN, true);
                (self.phase, self.blink) = (Phase::FirstScanDone, 0);
            }
            Phase::FirstScanDone | Phase::Running => {
                if std::mem::replace(&mut self.phase, Phase::Running) == Phase::FirstScanDone {
                    self.write_bit(Address::FIRST_SCAN, false);
                }
                self.blink = (self.blink + period) % BLINK_MICROS;
            }
        }
        self.write_bit(Address::BLINK, self.blink < BLINK_MICROS / 2);
        self.code.run(&mut self.memory, period);
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        command.validate()?;
        match command {
            Command::Run if self.phase == Phase::Stopped => self.phase = Phase::Starting,
            Command::Run => {}
            Command::Stop => self.stop(),
            Command::Write(address, value) => self.write(address, value),
            Command::Force(address, value) => self.force(address, value),
            Command::Release(address) => self.release(|forced| forced == address),
            Command::ReleaseAll => self.release(|_| true),
        }
        Ok(())
    }

    /// Comes back in the mode that it was in, with its inputs as they were and no forces.
    pub fn power_cycle(&mut self) {
        self.release(|_| true);
        self.restore(&self.retained());
        if self.is_running() {
            self.phase = Phase::Starting;
        }
    }

    /// What would survive a power loss now.
    pub fn retained(&self) -> Retained {
        Retained::through(Loss::Power, &self.program, &self.memory, &self.forces)
    }

    /// Clears everything that the program works on, then puts `retained` back.
    pub fn restore(&mut self, retained: &Retained) {
        self.memory.clear_scratch();
        for address in Address::all().filter(|address| address.kind().has_coil()) {
            let (mut contact, mut value) = (retained.relays.contains(&address), 0);
            if address.kind() == Kind::T {
                let timer = retained.timers.get(&address).copied().unwrap_or_default();
                self.memory.timers[address.offset()] = timer;
                (contact, value) = (timer.contact, (timer.elapsed / self.time_base(address)) as i32);
            } else if address.kind() == Kind::C {
                let counter = retained.counters.get(&address).copied().unwrap_or_default();
                self.memory.counters[address.offset()] = counter;
                (contact, value) = (counter.contact, counter.count.unwrap_or(0));
            }
            self.write_bit(address, contact);
            self.memory.set_number(self.forces.number_target(address), value);
        }
    }

    /// Takes over the terminals of `other`, as when a new program goes into a wired relay.
    pub fn copy_inputs(&mut self, other: &Self) {
        for address in Kind::A.addresses() {
            self.write(address, Value::Number(other.memory.number(other.forces.number_target(address))));
        }
        for address in Kind::I.addresses().chain(Kind::X.addresses()) {
            self.write_bit(address, other.memory.bit(other.forces.bit_target(address)));
        }
    }

    /// Carries on from the state of `other` if the programs differ only in presets or bit parameters.
    /// Returns whether they did.
    pub fn take_over(&mut self, other: &Self) -> bool {
        let (new, old) = (&self.program, &other.program);
        let shape = |program: &Program, address| {
            program.blocks.get(&address).map(|block| (block.mode, block.choice("base")))
        };
        let compatible = (new.model, new.expansion, new.settings, new.analog)
            == (old.model, old.expansion, old.settings, old.analog)
            && new.same_drawing(old)
            && new.writes().all(|(_, address)| shape(new, address) == shape(old, address));
        if compatible {
            *self = Self { program: Arc::clone(new), ..other.clone() };
            self.recompile();
        }
        compatible
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::unknown(self.is_running());
        for address in Address::all() {
            if address.kind().has_contact() {
                snapshot.record(address, Value::Bit(self.bit(address)));
            }
            if address.kind().has_value() {
                snapshot.record(address, Value::Number(self.number(address)));
            }
        }
        snapshot.edges = self.code.edge_outputs(&self.memory);
        snapshot.forces = self.forces.0.clone();
        snapshot
    }

    /// STOP must stop the machinery, so it also lets go of forced outputs.
    fn stop(&mut self) {
        self.release(|address| address.kind().is_output());
        if self.is_running() {
            self.restore(&Retained::through(Loss::Stop, &self.program, &self.memory, &self.forces));
        }
        Kind::Q.addresses().chain(Kind::Y.addresses()).for_each(|address| self.write_bit(address, false));
        self.phase = Phase::Stopped;
    }

    fn write(&mut self, address: Address, value: Value) {
        match value {
            Value::Bit(on) => {
                self.write_bit(address, on && (address.kind() != Kind::Z || self.program.settings.z_keys))
            }
            Value::Number(number) => {
                self.memory.set_number(self.forces.number_target(address), number);
                match address.kind() {
                    Kind::T => {
                        let elapsed = u64::from(number.unsigned_abs()) * self.time_base(address);
                        self.memory.timers[address.offset()].elapsed = elapsed;
                    }
                    Kind::C => self.memory.counters[address.offset()].count = Some(number),
                    _ => self.analog_changed(address),
                }
            }
        }
    }

    fn write_bit(&mut self, address: Address, on: bool) {
        self.memory.set_bit(self.forces.bit_target(address), on);
    }

    fn force(&mut self, address: Address, value: Value) {
        let (read, shadow) = (Slot::of(address), Slot::shadow(address));
        match value {
            Value::Bit(on) => {
                self.memory.set_bit(shadow, self.memory.bit(self.forces.bit_target(address)));
                self.memory.set_bit(read, on);
            }
            Value::Number(number) => {
                self.memory.set_number(shadow, self.memory.number(self.forces.number_target(address)));
                self.memory.set_number(read, number);
                self.analog_changed(address);
            }
        }
        self.forces.0.insert(address, value);
        self.recompile();
    }

    /// A released address takes the value that was last written to it behind the force.
    fn release(&mut self, chosen: impl Fn(Address) -> bool) {
        let released: Vec<_> = self.forces.0.extract_if(.., |&address, _| chosen(address)).collect();
        for &(address, value) in &released {
            let (read, shadow) = (Slot::of(address), Slot::shadow(address));
            match value {
                Value::Bit(_) => self.memory.set_bit(read, self.memory.bit(shadow)),
                Value::Number(_) => {
                    self.memory.set_number(read, self.memory.number(shadow));
                    self.analog_changed(address);
                }
            }
        }
        if !released.is_empty() {
            self.recompile();
        }
    }

    fn recompile(&mut self) {
        self.code = Arc::new(Code::compile(&self.program, &self.forces));
    }

    fn time_base(&self, timer: Address) -> u64 {
        timer::BASES[self.program.blocks.get(&timer).map_or(0, |block| block.choice("base"))].micros
    }

    fn analog_changed(&mut self, address: Address) {
        if address.kind() != Kind::A {
            return;
        }
        self.scale_analog(address);
        let (model, level) = (self.program.model, self.number(address));
        let shared = Address::new(Kind::I, model.inputs - model.analog_inputs + address.number());
        if let Some(input) = shared.filter(|_| address.number() <= model.analog_inputs)
            && (level >= ANALOG_ON || level <= ANALOG_OFF)
        {
            self.write_bit(input, level >= ANALOG_ON);
        }
    }

    fn scale_analog(&mut self, input: Address) {
        let scale = self.program.analog[input.offset()];
        if let Some(scaled) = Address::new(Kind::V, input.number()) {
            self.memory.set_number(Slot::of(scaled), self.number(input) * scale.gain + scale.offset);
        }
    }
}
