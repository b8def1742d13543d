//! A relay with a program in it. It reads no clock: time is handed to each scan.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::call::Pass;
use super::compile::Compiled;
use super::log::Log;
use super::memory::{Forces, Memory, Slot};
use super::panel::Panel;
use super::port::Port;
use super::retain::Retained;
use super::terminals::Terminals;
use crate::relay::blocks::{FOR_EVER, State};
use crate::relay::{
    Address, Clock, Fault, Finding, Kind, Model, Program, Snapshot, Value, check, edge_cells,
};

/// Far beyond the end of the clock, and far from overflowing anything that adds it.
const LONGEST_STEP: u64 = 1 << 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Stopped,
    /// In RUN, with no scan made yet.
    Starting,
    FirstScanDone,
    Running,
}

#[derive(Clone)]
pub struct Machine {
    pub(super) program: Arc<Program>,
    pub(super) compiled: Arc<Compiled>,
    /// The program has errors. `compiled` is then of the last one without any, and does not run.
    pub(super) is_unfinished: bool,
    pub(super) forces: Forces,
    pub(super) memory: Memory,
    pub(super) phase: Phase,
    pub(super) terminals: Terminals,
    pub(super) clock: Clock,
    /// The second that the clock's registers show.
    pub(super) shown_second: i64,
    /// Microseconds into the second of the blinking relay.
    pub(super) blink: u64,
    /// Which of the relays that DRE0 reports on were on, the first one lowest.
    pub(super) last_on: u128,
    pub(super) panel: Panel,
    pub(super) port: Port,
    pub(super) log: Log,
    /// No change of these is leapt over, although the program does not read them.
    observed: BTreeSet<Address>,
}

impl Machine {
    /// A factory-fresh relay in STOP, or the errors that keep `program` from running.
    pub fn new(program: &Program) -> Result<Self, Vec<Finding>> {
        let errors: Vec<_> = check(program).into_iter().filter(Finding::is_error).collect();
        if errors.is_empty() { Ok(Self::unchecked(program)) } else { Err(errors) }
    }

    /// The program must be within capacity, and its parameters within range.
    pub fn unchecked(program: &Program) -> Self {
        let forces = Forces::default();
        let mut machine = Self {
            compiled: Arc::new(Compiled::new(program, &forces, &BTreeSet::new())),
            program: Arc::new(program.clone()),
            is_unfinished: false,
            forces,
            memory: Memory::new(),
            phase: Phase::Stopped,
            terminals: Terminals::default(),
            clock: Clock::new(program.settings.daylight),
            shown_second: 0,
            blink: 0,
            last_on: 0,
            panel: Panel::default(),
            port: Port::default(),
            log: Log::default(),
            observed: BTreeSet::new(),
        };
        machine.restore(&Retained::default());
        machine
    }

    /// A relay with no program.
    pub fn empty(model: &'static Model) -> Self {
        Self::unchecked(&Program::new(model, 3))
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn fault(&self) -> Option<Fault> {
        self.panel.fault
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

    /// Runs the program once, `period` after the scan before. In STOP only time passes.
    pub fn scan(&mut self, period: Duration) {
        self.pass::<false>(period, 1);
    }

    /// Scans, and returns how many more scans of this period are sure to change nothing that the program reads
    /// and no bit but M32, if no command comes. `before` is scratch space.
    pub fn probe(&mut self, period: Duration, before: &mut Vec<u8>) -> u64 {
        let used = self.compiled.code.slots().max(Slot::FIRST_FREE);
        self.memory.bits(used).clone_into(before);
        let quiet = self.pass::<true>(period, 1).min(self.status_quiet());
        let is_steady = matches!(self.phase, Phase::Stopped | Phase::Running)
            && self.terminals.are_still()
            && self.port.is_idle();
        if is_steady && self.memory.bits(used) == before {
            quiet.saturating_sub(1) / micros(period)
        } else {
            0
        }
    }

    pub fn observe(&mut self, addresses: &BTreeSet<Address>) {
        if self.observed != *addresses {
            self.observed.clone_from(addresses);
            self.recompile();
        }
    }

    /// Makes `scans` scans at once. They must be no more than the last [`Self::probe`] allowed.
    pub fn leap(&mut self, period: Duration, scans: u64) {
        self.pass::<false>(period, scans);
    }

    #[inline]
    fn pass<const PROBE: bool>(&mut self, period: Duration, scans: u64) -> u64 {
        let micros = micros(period).saturating_mul(scans).min(LONGEST_STEP);
        self.clock.advance(micros.cast_signed());
        self.panel.pass_time(micros);
        self.sense_fast_inputs(micros);
        if self.phase == Phase::Stopped {
            self.show_clock();
            return FOR_EVER;
        }
        self.begin_scan(micros);
        let mut pass =
            Pass { micros, scans, clock: &mut self.clock, pulses: &self.terminals.pulses, quiet: FOR_EVER };
        self.compiled.code.run::<PROBE>(&mut self.memory, &mut pass);
        let quiet = pass.quiet;
        self.follow_screens();
        if !self.compiled.port_blocks.is_empty() {
            self.serve_port();
        }
        if !self.program.network.log.is_empty() {
            self.keep_log(micros);
        }
        if self.note_last_on() { 0 } else { quiet }
    }

    /// Carries on from the state of `other` if the programs differ only in presets, bit parameters or the texts of screens.
    /// Returns whether they did.
    pub fn take_over(&mut self, other: &Self) -> bool {
        let shape = |program: &Program| -> Vec<_> {
            let blocks = program.active_blocks().into_iter();
            blocks
                .map(|(at, block)| (at, block.mode(), block.time_base().micros, block.driven_bits(at)))
                .collect()
        };
        let is_no_screen = |(address, _): &(Address, _)| address.kind() != Kind::H;
        let (new, old) = (&self.program, &other.program);
        let compatible = !other.is_unfinished
            && new.same_setup(old)
            && new.same_drawing(old)
            && shape(new) == shape(old)
            && new.standing_blocks().filter(is_no_screen).eq(old.standing_blocks().filter(is_no_screen));
        if compatible {
            *self = Self { program: Arc::clone(new), ..other.clone() };
            self.recompile();
        }
        compatible
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::unknown(self.is_running());
        for address in Address::all().filter(|at| at.number() <= self.program.count(at.kind())) {
            if address.kind().has_contact() {
                snapshot.record(address, Value::Bit(self.bit(address)));
            }
            if address.kind().has_value() {
                snapshot.record(address, Value::Number(self.number(address)));
            }
        }
        snapshot.edges = self.compiled.edge_outputs(&self.memory);
        if self.is_unfinished {
            snapshot.edges = vec![false; edge_cells(&self.program.ladder).len()];
        }
        snapshot.forces = self.forces.0.clone();
        (snapshot.display, snapshot.fault) = (self.display(), self.panel.fault);
        snapshot.messages = self.panel.messages.clone().into();
        snapshot.clock = Some(self.clock.now());
        snapshot.feeds = Some(self.terminals.pulses.map(|pulses| pulses.hertz));
        snapshot
    }

    /// The stage, width and period that P01 is sending, if it is sending PWM.
    pub fn pwm_stage(&self) -> Option<[i32; 3]> {
        let index = self.compiled.blocks.iter().position(|&block| block == Address::fixed(Kind::P, 1))?;
        let State::Pulse(pulse) = &self.memory.blocks[index] else { return None };
        pulse.stage
    }

    /// Whether both are in the same state, down to the last edge and fraction.
    #[cfg(test)]
    pub fn same_state(&self, other: &Self) -> bool {
        let rest = |machine: &Self| {
            (machine.phase, machine.terminals, machine.clock, machine.blink, machine.last_on)
        };
        self.memory == other.memory
            && self.forces == other.forces
            && (&self.port, &self.log) == (&other.port, &other.log)
            && rest(self) == rest(other)
    }

    /// Behind a force, if there is one.
    #[inline]
    pub(super) fn write_bit(&mut self, address: Address, on: bool) {
        self.memory.set_bit(self.forces.bit_target(address), on);
    }

    pub(super) fn write_number(&mut self, address: Address, number: i32) {
        self.memory.set_number(self.forces.number_target(address), number);
    }

    pub(super) fn unforced_number(&self, address: Address) -> i32 {
        self.memory.number(self.forces.number_target(address))
    }

    pub(super) fn state_of(&mut self, block: Address) -> Option<&mut State> {
        self.memory.blocks.get_mut(self.compiled.blocks.iter().position(|&address| address == block)?)
    }

    pub(super) fn time_base(&self, timer: Address) -> u64 {
        self.program.blocks.get(&timer).map_or(1, |block| block.time_base().micros)
    }

    pub(super) fn recompile(&mut self) {
        if !self.is_unfinished {
            self.compiled = Arc::new(Compiled::new(&self.program, &self.forces, &self.observed));
        }
    }
}

/// Never 0, which a timer takes for the scan that starts it.
#[inline]
fn micros(period: Duration) -> u64 {
    period.as_secs().saturating_mul(1_000_000).saturating_add(period.subsec_micros().into()).max(1)
}
