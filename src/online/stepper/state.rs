//! What is known of a stepper controller.

use std::sync::Arc;

use jiff::civil::DateTime;

use crate::stepper::registers::*;
use crate::stepper::{Debugger, Instruction, Snapshot};

/// What is set on a controller, apart from its programs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub mode: Option<Mode>,
    pub port: Option<Port>,
    pub is_protected: [bool; 2],
    pub clock: Option<DateTime>,
    /// Of the hardware, the software and the bootloader: major and minor.
    pub versions: [u16; 6],
}

impl Setup {
    pub fn versions_in_words(&self) -> String {
        let [a, b, c, d, e, f] = self.versions;
        format!("hardware {a}.{b}, software {c}.{d}, bootloader {e}.{f}")
    }
}

#[derive(Clone, Debug)]
pub struct ControllerState {
    pub snapshot: Arc<Snapshot>,
    pub setup: Setup,
    pub has_flat_battery: bool,
    /// While this link has the debugger on.
    pub debugger: Option<Debugger>,
    /// The program that runs in this mode, if it was moved over this link. It cannot be read in RUN.
    pub held: Option<Arc<[Instruction]>>,
}
