//! A controller with a program in it. It reads no clock: time is handed to each scan.

mod data;
mod flow;
mod memory;
mod terminals;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

pub(super) use flow::{DEPTH, Stacks};
use memory::{Bit, Mark, Timer};
use terminals::Terminals;

use super::motor::Motor;
use super::table::{Action, Drive, Frame};
use super::{Address, Command, Debugger, Fault, Instruction, Kind, Probe, Snapshot, Width, special};
use crate::relay::{date_time_of, micros_of};

/// An error code of the controller.
type Outcome<T = ()> = Result<T, u16>;

/// D320 to D351.
pub type Retained = Vec<i32>;

#[derive(Debug, PartialEq)]
struct Code {
    steps: Vec<Instruction>,
    labels: [Option<usize>; 32],
    /// Each interrupt with the step of its handler, lowest first.
    handlers: Vec<(i32, usize)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Machine {
    code: Arc<Code>,
    is_running: bool,
    fault: Option<Fault>,
    bits: Vec<Bit>,
    numbers: Vec<i32>,
    timers: [Timer; 64],
    marks: Vec<Mark>,
    /// The one under way, or else the next. 0 is never.
    scan: u64,
    step: usize,
    is_suspended: bool,
    /// The user has stopped the motor. Time goes on, and the program does not.
    is_halted: bool,
    stacks: Stacks,
    /// Where the main program goes on after a handler.
    interrupted: Option<(usize, Stacks)>,
    takes_interrupts: bool,
    /// For each handler, how often it is due.
    due: Vec<u32>,
    /// Microseconds since the switch went to RUN, and since 1970.
    uptime: u64,
    clock: i64,
    /// Those that passed before this scan.
    period: u64,
    terminals: Terminals,
    motor: Motor,
    /// The rank of the strongest stop in this scan.
    stopped_by: u8,
}

impl Machine {
    /// Factory-fresh, in STOP.
    pub fn new(steps: Vec<Instruction>) -> Self {
        let marked = |frame| {
            steps
                .iter()
                .enumerate()
                .filter(move |(_, step)| step.action() == Action::Frame(frame))
                .map(|(at, step)| (step.padded()[0].value, at))
        };
        let mut labels = [None; 32];
        marked(Frame::Label).for_each(|(label, at)| labels[label as usize] = Some(at));
        let handlers: Vec<_> = marked(Frame::Handler).collect::<BTreeSet<_>>().into_iter().collect();
        let mut machine = Self {
            is_running: false,
            fault: None,
            bits: vec![Bit::default(); Address::COUNT],
            numbers: vec![0; Address::COUNT],
            timers: [Timer::default(); 64],
            marks: vec![Mark::default(); steps.len()],
            scan: 2,
            step: 0,
            is_suspended: false,
            is_halted: false,
            stacks: Stacks::default(),
            interrupted: None,
            takes_interrupts: false,
            due: vec![0; handlers.len()],
            uptime: 0,
            period: 0,
            clock: micros_of(jiff::civil::datetime(2026, 1, 5, 12, 0, 0, 0)),
            terminals: Terminals::default(),
            motor: Motor::default(),
            stopped_by: 0,
            code: Arc::new(Code { steps, labels, handlers }),
        };
        machine.show_motor();
        machine
    }

    /// Starts afresh with other steps, in the same mode and with the same wiring, clock and retained registers.
    pub fn load(&mut self, steps: Vec<Instruction>) {
        let old = std::mem::replace(self, Self::new(steps));
        (self.clock, self.motor, self.terminals) = (old.clock, old.motor, old.terminals.restarted());
        self.motor.stop(Drive::HardRelease, 0);
        self.restore(&old.retained());
        self.read_inputs();
        if old.is_running {
            self.start();
        }
    }

    pub fn steps(&self) -> &[Instruction] {
        &self.code.steps
    }

    pub fn power_cycle(&mut self) {
        let powered: Vec<_> = self.powered_steps().collect();
        self.load(self.steps().to_vec());
        self.marks
            .iter_mut()
            .zip(powered)
            .for_each(|(mark, was_powered)| mark.was_ever_powered = was_powered);
    }

    fn start(&mut self) {
        self.is_running = true;
        self.set_up();
        if let Some(&(_, step)) =
            self.code.handlers.iter().filter(|(source, _)| (1..=100).contains(source)).nth(4)
        {
            self.fail(Some(0x3013), step);
        }
    }

    fn set_up(&mut self) {
        self.terminals.setup =
            [special::INPUT_SETUP, special::OUTPUT_SETUP].map(|register| self.word(register));
        self.set_bit(special::READY, true);
    }

    fn fail(&mut self, code: Option<u16>, step: usize) {
        self.set_bit(special::ERROR_LAMP, true);
        (self.fault, self.is_suspended) = (Some(Fault { code, step }), false);
    }

    pub fn retained(&self) -> Retained {
        Kind::D
            .addresses()
            .filter(|register| special::RETAINED.contains(register))
            .map(|register| self.word(register))
            .collect()
    }

    pub fn restore(&mut self, retained: &[i32]) {
        Kind::D
            .addresses()
            .filter(|register| special::RETAINED.contains(register))
            .zip(retained)
            .for_each(|(register, &word)| self.set_word(register, word));
    }

    pub fn is_running(&self) -> bool {
        self.is_running
    }

    pub fn is_suspended(&self) -> bool {
        self.is_suspended
    }

    /// Suspends the program wherever it is, or lets it go on. STOP ends that too.
    pub fn set_halted(&mut self, is_halted: bool) {
        self.is_halted = is_halted && self.is_running;
    }

    pub fn is_halted(&self) -> bool {
        self.is_halted
    }

    /// The step that comes next.
    pub fn step(&self) -> usize {
        self.step
    }

    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    pub fn now(&self) -> jiff::civil::DateTime {
        date_time_of(self.clock)
    }

    /// Whether each step has ever had power.
    pub fn powered_steps(&self) -> impl Iterator<Item = bool> {
        self.marks.iter().map(|mark| mark.was_ever_powered)
    }

    pub fn apply(&mut self, command: Command) -> Result<(), String> {
        match command {
            Command::Switch(true) if !self.is_running => self.start(),
            Command::Switch(false) if self.is_running => {
                self.is_running = false;
                self.power_cycle();
            }
            Command::Switch(_) => {}
            Command::Write(probe, raw) => return self.write(probe, raw),
            Command::Motor(_) if !self.is_running => {
                return Err("the motor obeys only while the switch is at RUN".to_owned());
            }
            Command::Motor(drive) => {
                self.stopped_by = 0;
                self.drive(drive);
            }
            Command::SetClock(time) if (2021..=2099).contains(&time.year()) => self.clock = micros_of(time),
            Command::SetClock(_) => return Err("the clock runs from 2021 to 2099".to_owned()),
            Command::Feed(input, hertz) => return self.feed(input, hertz),
        }
        Ok(())
    }

    fn write(&mut self, Probe { address, width }: Probe, raw: i32) -> Result<(), String> {
        match (width, special::POTENTIOMETERS.iter().position(|&register| register == address)) {
            (Width::Word, Some(knob)) if (0..=4095).contains(&raw) => {
                self.terminals.potentiometers[knob] = raw;
                self.set_word(address, raw);
            }
            (_, Some(_)) => return Err(format!("{address} is a potentiometer, and takes 0 to 4095")),
            _ if special::is_read_only(address) => {
                return Err(format!(
                    "{address} shows the {}, and cannot be written",
                    special::description(address)
                ));
            }
            (Width::Bit, _) if address.kind() == Kind::X => self.set_input(address.number().into(), raw != 0),
            (Width::Bit, _) => self.set_bit(address, raw != 0),
            _ => self
                .store(address, width != Width::Word, raw)
                .map_err(|_| format!("{address} has no register after it"))?,
        }
        Ok(())
    }

    /// An input shows its terminal, which the program sees from its next scan.
    pub fn value(&self, Probe { address, width }: Probe) -> i32 {
        match width {
            Width::Bit if address.kind() == Kind::X && !self.is_suspended => {
                self.terminals.inputs[usize::from(address.number())].into()
            }
            Width::Bit => self.bit(address).into(),
            _ => self.fetch(address, width != Width::Word).unwrap_or(0),
        }
    }

    /// Lets `period` pass and runs the program once, or as far as the debugger lets it.
    /// A suspended program goes on from where it is, and no time passes.
    pub fn scan(&mut self, period: Duration, debugger: &Debugger) {
        if self.is_halted {
            return self.pass_time(if self.is_suspended { Duration::ZERO } else { period });
        }
        let resumes = std::mem::take(&mut self.is_suspended);
        if !resumes {
            self.pass_time(period);
            self.read_inputs();
            self.stopped_by = 0;
        }
        if self.is_running && self.fault.is_none() {
            self.execute(debugger, resumes);
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::unknown(self.is_running);
        for address in Address::all() {
            snapshot.record(Probe::of(address), self.value(Probe::of(address)));
            if address.kind().has_contact() && self.value(Probe::bit(address)) == i32::from(self.bit(address))
            {
                snapshot.record_level(address, self.shown_level(address));
            }
        }
        let shown = self.scan - u64::from(!self.is_suspended);
        snapshot.powers = self.marks.iter().map(|mark| (mark.scan == shown).then_some(mark.power)).collect();
        (snapshot.fault, snapshot.suspended, snapshot.clock) =
            (self.fault, (self.is_suspended || self.is_halted).then_some(self.step), Some(self.now()));
        snapshot.is_halted = self.is_halted;
        (snapshot.axis, snapshot.pwm, snapshot.feeds) =
            (Some(self.motor.axis), self.terminals.pwm, self.terminals.feeds.map(|feed| feed.0));
        snapshot
    }
}
