//! What a link can be asked to do, and what it reports.

use std::path::PathBuf;

use super::parameters::{Change, Comparison};
use super::stepper::{ControllerCommand, Stored, Transfer};
use crate::project::{Project, RelayProject};
use crate::relay::{Command, Program};
use crate::stepper::Instruction;

pub enum Job {
    Command(Command),
    Download(Box<RelayProject>),
    Upload,
    CompareParameters(Box<Program>),
    WriteParameters(Vec<Change>),
    Stepper(StepperJob),
}

impl Job {
    pub(super) fn writes(&self) -> bool {
        !matches!(self, Self::Upload | Self::CompareParameters(_) | Self::Stepper(StepperJob::Upload(_)))
    }

    pub(super) fn is_stop(&self) -> bool {
        match self {
            Self::Stepper(StepperJob::Order(order)) => order.is_stop(),
            job => matches!(job, Self::Stepper(StepperJob::Halt)),
        }
    }

    pub(super) fn needs_arming(&self) -> bool {
        match self {
            Self::Stepper(StepperJob::Order(order)) => !order.is_safe(),
            job => job.writes() && !job.is_stop(),
        }
    }
}

/// Each path is the folder for a copy of the old program.
pub enum StepperJob {
    Order(ControllerCommand),
    /// Stops the motor and suspends the program. It is sent even while the link is down.
    Halt,
    Restore(Transfer, Stored, PathBuf),
    Download(Transfer, Vec<Instruction>, PathBuf),
    Upload(Transfer),
    Erase(Transfer, PathBuf),
}

pub enum Event {
    Downloaded,
    /// Something went as meant, and this is worth knowing.
    Done(String),
    Uploaded(Project),
    Compared(Comparison),
    /// Each that was tried, and why it failed.
    ParametersWritten(Vec<(Change, Result<(), String>)>),
    /// A command was carried out, but not quite as meant.
    Remark(String),
    Failed(String),
}
