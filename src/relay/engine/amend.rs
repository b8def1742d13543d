//! Changes to the program that a relay holds.

use std::sync::Arc;

use super::Machine;
use crate::relay::blocks::State;
use crate::relay::{Address, Clock, Fault, Finding, Kind, Program, check};

impl Machine {
    /// Takes other presets or settings, in RUN too, unless they make errors. Every block keeps its state.
    pub fn amend(&mut self, program: Program) -> bool {
        if check(&program).iter().any(Finding::is_error) {
            return false;
        }
        self.is_unfinished = false;
        self.exchange_program(program);
        true
    }

    /// Takes a program in STOP, errors and all, as one has while it is keyed in. With errors it does not start.
    pub fn hold(&mut self, program: Program) {
        self.is_unfinished = check(&program).iter().any(Finding::is_error);
        if self.fault() == Some(Fault::Program) && !self.is_unfinished {
            self.panel.show_fault(None);
        }
        self.exchange_program(program);
    }

    fn exchange_program(&mut self, program: Program) {
        let (old, states) =
            (std::mem::replace(&mut self.program, Arc::new(program)), self.compiled.blocks.clone());
        self.recompile();
        let kept = |address: &Address| {
            states.iter().position(|other| other == address).map(|index| self.memory.blocks[index])
        };
        self.memory.blocks = self
            .compiled
            .blocks
            .iter()
            .filter_map(|address| kept(address).or(State::fresh(address.kind())))
            .collect();
        if old.settings.daylight != self.program.settings.daylight {
            let now = self.clock.now();
            self.clock = Clock::new(self.program.settings.daylight);
            self.clock.set(now);
        }
        let (min, max) = self.program.settings.register_range().into_inner();
        Kind::DR
            .addresses()
            .for_each(|register| self.write_number(register, self.unforced_number(register).clamp(min, max)));
        self.fill_status();
    }
}
