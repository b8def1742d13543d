//! A whole relay: the run-time, with the program that it was compiled from, the display and the data log.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::compile::{ImageMap, compile};
use super::image;
use super::log::Log;
use super::panel::Panel;
use crate::relay::{
    Address, Clock, Command, Fault, Finding, Kind, Model, Program, Refusal, Retained, Snapshot, Value, check,
    edge_cells,
};
use crate::runtime::{Image, Runtime, micros};

#[derive(Clone)]
pub struct Machine {
    /// For its terminals, its port and what it retains. Commands and scans go through the machine, which the display follows.
    pub runtime: Runtime,
    pub(super) program: Arc<Program>,
    pub(super) layout: Arc<ImageMap>,
    /// The program has errors. The run-time then has the code of the last one without any, and is not started.
    pub(super) is_unfinished: bool,
    pub(super) panel: Panel,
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
        let (image, layout) = compile(program, &BTreeSet::new());
        Self {
            runtime: Runtime::new(image),
            program: Arc::new(program.clone()),
            layout: Arc::new(layout),
            is_unfinished: false,
            panel: Panel::default(),
            log: Log::default(),
            observed: BTreeSet::new(),
        }
    }

    /// A relay with no program.
    pub fn empty(model: &'static Model) -> Self {
        Self::unchecked(&Program::new(model, 3))
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn clock(&self) -> &Clock {
        self.runtime.clock()
    }

    pub fn fault(&self) -> Option<Fault> {
        self.runtime.fault()
    }

    pub fn is_running(&self) -> bool {
        self.runtime.is_running()
    }

    pub fn bit(&self, address: Address) -> bool {
        self.runtime.bit(address)
    }

    pub fn number(&self, address: Address) -> i32 {
        self.runtime.number(address)
    }

    pub fn apply(&mut self, command: Command) -> Result<(), Refusal> {
        let was_running = self.is_running();
        match command {
            Command::Press(stroke) => {
                self.press(stroke);
                return Ok(());
            }
            Command::Run if self.is_unfinished => self.apply(Command::Fail(Some(Fault::Program)))?,
            _ => {}
        }
        self.runtime.apply(command)?;
        if command == Command::Fail(self.fault()) {
            self.panel.show_fault();
        }
        if self.is_running() != was_running {
            self.note_mode_change();
            self.log.forget_edges();
        }
        Ok(())
    }

    /// Comes back in the mode that it was in, with its inputs as they were and no forces.
    pub fn power_cycle(&mut self) {
        self.runtime.power_cycle();
        self.panel.lose_power();
        self.log.forget_edges();
    }

    /// Clears everything that the program works on, then puts `retained` back.
    pub fn restore(&mut self, retained: &Retained) {
        self.runtime.restore(retained);
        self.log.forget_edges();
    }

    /// Runs the program once, `period` after the scan before. In STOP only time passes.
    pub fn scan(&mut self, period: Duration) {
        self.pass::<false>(period, 1);
    }

    /// Scans, and returns how many more scans of this period are sure to change nothing that the program reads
    /// and no bit but M32, if no command comes. `before` is scratch space.
    pub fn probe(&mut self, period: Duration, before: &mut Vec<u8>) -> u64 {
        self.runtime.memory().bits().clone_into(before);
        let quiet = self.pass::<true>(period, 1);
        match self.runtime.quiet().filter(|_| self.runtime.memory().bits() == &before[..]) {
            Some(outside) => quiet.min(outside).saturating_sub(1) / micros(period, 1),
            None => 0,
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
        let micros = micros(period, scans);
        self.panel.pass_time(micros);
        let quiet = self.runtime.scan::<PROBE>(micros, scans);
        if !self.is_running() {
            return quiet;
        }
        self.follow_screens();
        if !self.program.network.log.is_empty() {
            self.keep_log(micros);
        }
        if self.runtime.note_last_on() { 0 } else { quiet }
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
            && new
                .blocks_without_coil()
                .filter(is_no_screen)
                .eq(old.blocks_without_coil().filter(is_no_screen));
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
        snapshot.edges = match self.is_unfinished {
            true => vec![false; edge_cells(self.program.ladder()).len()],
            false => self.layout.edge_outputs(&self.runtime),
        };
        snapshot.forces = self.runtime.forces().0.clone();
        (snapshot.display, snapshot.fault) = (self.display(), self.fault());
        snapshot.messages = self.panel.messages.clone().into();
        (snapshot.clock, snapshot.feeds) = (Some(self.clock().now()), Some(self.runtime.feeds()));
        snapshot
    }

    /// Whether both are in the same state, down to the last edge and fraction.
    #[cfg(test)]
    pub fn same_state(&self, other: &Self) -> bool {
        self.runtime.same_state(&other.runtime) && self.log == other.log
    }

    pub(super) fn recompile(&mut self) {
        let image = if self.is_unfinished {
            Image { setup: image::setup(&self.program), ..self.runtime.image().clone() }
        } else {
            let (image, layout) = compile(&self.program, &self.observed);
            self.layout = Arc::new(layout);
            image
        };
        self.runtime.exchange_image(image);
    }
}
