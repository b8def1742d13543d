//! The relay's own exception codes, which the soft relay uses too.

use crate::modbus::Exception;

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
