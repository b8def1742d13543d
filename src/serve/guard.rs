//! The soft relay's password.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::modbus::Exception;
use crate::relay::registers::exception;
use crate::runtime::modbus::soft_registers::{PASSWORD_BYTES, encode_password};

/// After a wrong guess, from anyone, no other is looked at for this long.
const PENALTY: Duration = Duration::from_secs(1);
/// A client that was cut off must not leave a serial line open to the next.
const LOCKS_AFTER: Duration = Duration::from_secs(5);

pub struct Guard {
    password: Option<Vec<u16>>,
    last_miss: Mutex<Option<Instant>>,
}

/// When one client last did something that needs the password.
#[derive(Default)]
pub struct Unlock(Option<Instant>);

impl Guard {
    pub fn new(password: Option<&str>) -> io::Result<Self> {
        let too_long = || io::Error::other(format!("a password has 1 to {PASSWORD_BYTES} bytes"));
        let password = password.map(|text| encode_password(text).ok_or_else(too_long)).transpose()?;
        Ok(Self { password, last_miss: Mutex::default() })
    }

    pub fn has_password(&self) -> bool {
        self.password.is_some()
    }

    pub fn present(&self, guess: &[u16]) -> Result<Unlock, Exception> {
        let mut last_miss = self.last_miss.lock().unwrap_or_else(PoisonError::into_inner);
        if last_miss.is_some_and(|miss| miss.elapsed() < PENALTY) {
            return Err(Exception::BUSY);
        }
        // Takes as long however much of it is right.
        let matches = |password: &Vec<u16>| {
            guess.len() == password.len()
                && guess.iter().zip(password).fold(0, |sum, (a, b)| sum | (a ^ b)) == 0
        };
        if self.password.as_ref().is_none_or(matches) {
            return Ok(Unlock(Some(Instant::now())));
        }
        *last_miss = Some(Instant::now());
        Err(exception::PASSWORD)
    }

    pub fn admit(&self, pass: &mut Unlock) -> Result<(), Exception> {
        pass.0 = pass.0.filter(|used| used.elapsed() < LOCKS_AFTER).map(|_| Instant::now());
        if self.has_password() && pass.0.is_none() { Err(exception::PASSWORD) } else { Ok(()) }
    }
}
