//! What can go wrong with a device, in words.

use crate::modbus::{self, Exception};
use crate::relay::{Finding, Refusal};

/// The relay's own exception codes, which the soft relay uses too.
pub mod exception {
    use super::Exception;

    pub const CHECK_CODE: Exception = Exception(0x20);
    pub const FRAME: Exception = Exception(0x51);
    pub const RUNNING: Exception = Exception(0x52);
    pub const PASSWORD: Exception = Exception(0x53);
    pub const RANGE: Exception = Exception(0x54);
    pub const OTHER: Exception = Exception(0x57);
    pub const LANGUAGE: Exception = Exception(0x58);

    pub fn meaning(exception: Exception) -> &'static str {
        match exception.0 {
            0x20 => "the loop-back check code is not supported",
            0x51 => "it has no such function, register or length",
            0x52 => "not allowed in RUN; stop it first",
            0x53 => "it is protected by a password",
            0x54 => "a value is out of range",
            0x55 => "its ROM has a fault",
            0x56 => "it has no clock",
            0x57 => "it could not carry that out; see its own messages",
            0x58 => "that does not suit its language, ladder or FBD",
            0x59 => "the brand does not match",
            _ => exception.standard_meaning().unwrap_or("the meaning of this code is unknown"),
        }
    }
}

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
         Nothing was written. `download --parameters` writes its presets, and the printed keypad-entry sheet is for keying in its logic"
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
    #[error("cancelled. The device holds a whole program: the old one, unless verifying had begun")]
    Cancelled,
    #[error(transparent)]
    Senseless(#[from] Refusal),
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

impl Error {
    pub fn is_of_link(&self) -> bool {
        matches!(self, Self::Link(_) | Self::NotSent(_))
    }

    pub(super) fn before_sending(self) -> Self {
        if let Self::Link(error) = self { Self::NotSent(error) } else { self }
    }
}
