//! What can go wrong with a device, in words.

use crate::modbus::{self, Exception};
use crate::relay::registers::exception;
use crate::relay::{Finding, Refusal, StorageFault};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", with_advice(.0))]
    Link(modbus::Error),
    /// The link failed before a write went out.
    #[error("nothing was sent, because {}", with_advice(.0))]
    NotSent(modbus::Error),
    #[error("the device refused with {:02X}H: {}", .0.0, exception::meaning(*.0))]
    Refused(Exception),
    #[error("a device answers, but not as a relay does. Check the ID")]
    Stranger,
    #[error(
        "this is not a Rungsmith soft relay, and the protocol that moves logic in and out of an iSmart or SG2 is not published. \
         Nothing was written. For its logic, write a file for the vendor's editor (`convert FILE OUT.cli`), print the keypad-entry sheet (`convert FILE OUT.pdf --keypad`), \
         or use it as the terminals of a soft relay (bridge mode). `download --parameters` writes its presets and settings"
    )]
    NoLogicTransfer,
    #[error("{0}")]
    OutOfReach(String),
    #[error(
        "the relay's clock does not read as a valid date. Set it on the keypad, or choose another clock format for the link"
    )]
    UnreadableClock,
    #[error("the soft relay refused with 53H: it has a password. Give that when connecting (`--password`)")]
    Locked,
    #[error("the soft relay refused with 53H: the password is wrong")]
    WrongPassword,
    #[error("the soft relay speaks version {0} of the protocol. Use a Rungsmith as new as the one it runs")]
    Version(u16),
    #[error("the device holds no program. Download one first")]
    NoProgram,
    #[error("nothing was written, because the program cannot run on this device. {0}")]
    Unfit(Finding),
    #[error("the project is too large for the soft relay. Shorten its tests or comments")]
    TooLarge,
    #[error("{0}")]
    Damaged(String),
    #[error("it was cancelled")]
    Cancelled,
    /// A transfer did not end, and the device is left as the text says.
    #[error("{}. Cause: {}", .0, cause(.1))]
    Cut(String, Box<Self>),
    #[error("the device refused, and nothing has changed: {0}")]
    Storage(StorageFault),
    #[error(transparent)]
    Senseless(#[from] Refusal),
    #[error(
        "the controller is in RUN, where it lets no program in or out and keeps its settings. Move the switch to STOP"
    )]
    SwitchAtRun,
    /// By a stepper controller, or on its behalf.
    #[error("{0}")]
    Declined(String),
    #[error("the link is read-only. Arm it first")]
    NotArmed,
}

impl From<modbus::Error> for Error {
    fn from(error: modbus::Error) -> Self {
        match error {
            modbus::Error::Refused(exception) => Self::Refused(exception),
            error => Self::Link(error),
        }
    }
}

fn with_advice(error: &modbus::Error) -> String {
    match error {
        modbus::Error::Silence => {
            format!("{error}. A relay that uses MU, IO Link or Remote I/O never answers")
        }
        _ => error.to_string(),
    }
}

/// The device has answered before, and something was sent, so the usual advice would mislead.
fn cause(error: &Error) -> String {
    match error {
        Error::Link(modbus::Error::Silence) | Error::NotSent(modbus::Error::Silence) => {
            "the device stopped answering. Check its supply and the cable".to_owned()
        }
        Error::Link(error) | Error::NotSent(error) => error.to_string(),
        Error::Storage(fault) => fault.to_string(),
        _ => error.to_string(),
    }
}

impl Error {
    pub fn is_of_link(&self) -> bool {
        self.of_link().is_some()
    }

    pub(super) fn of_link(&self) -> Option<&modbus::Error> {
        match self {
            Self::Link(error) | Self::NotSent(error) => Some(error),
            Self::Cut(_, cause) => cause.of_link(),
            _ => None,
        }
    }

    /// A request went out and got no answer, so the device may or may not have acted on it.
    pub fn leaves_doubt(&self) -> bool {
        matches!(self, Self::Link(_))
    }

    pub fn leaving(self, state: impl Into<String>) -> Self {
        Self::Cut(state.into(), Box::new(self))
    }

    pub(super) fn before_sending(self) -> Self {
        if let Self::Link(error) = self { Self::NotSent(error) } else { self }
    }
}
