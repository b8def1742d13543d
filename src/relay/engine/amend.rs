//! Changes to the program that a relay holds.

use std::sync::Arc;

use super::Machine;
use crate::relay::{Command, Fault, Finding, Program, check};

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
            let _never_refused = self.apply(Command::Fail(None));
        }
        self.exchange_program(program);
    }

    fn exchange_program(&mut self, program: Program) {
        self.program = Arc::new(program);
        self.recompile();
        self.runtime.apply_setup();
    }
}
