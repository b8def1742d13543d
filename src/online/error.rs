//! What can go wrong with a device, in words.

use crate::modbus::{self, Exception};
use crate::relay::{Finding, Refusal};

/// The relay's own exception codes, which the soft relay uses too.
pub mod exception {
    use super::Exception;

    pub const CHECK_CODE: Exception = Exception(0x20);
    pub const FRAME: Exception = Exception(0x51);
    pub const RUNNING: Exception = Exception(0x52);
    pub const RANGE: Exception = Exception(0x54);
    pub const OTHER: Exception = Exception(0x57);

    pub fn meaning(Exception(code): Exception) -> &'static str {
        match code {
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
            _ => "the meaning of this code is unknown",
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Link(modbus::Error),
    #[error("the device refused with {:02X}H: {}", .0.0, exception::meaning(*.0))]
    Refused(Exception),
    #[error(
        "this device is not a Rungsmith soft relay, so nothing was written to it. \
         Logic reaches an iSmart or SG2 only through its keypad or the vendor's software"
    )]
    NotSoftRelay,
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
