//! The keys on the relay's front.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::str::FromStr;

use super::{Address, Kind};

/// The discriminant is its code in the soft relay's registers. The arrows are in the order of Z01 to Z04.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Up,
    Left,
    Down,
    Right,
    Sel,
    Ok,
    Esc,
    Del,
}

impl Key {
    pub const ALL: [Self; 8] =
        [Self::Up, Self::Left, Self::Down, Self::Right, Self::Sel, Self::Ok, Self::Esc, Self::Del];

    pub fn name(self) -> &'static str {
        ["UP", "LEFT", "DOWN", "RIGHT", "SEL", "OK", "ESC", "DEL"][self as usize]
    }

    /// The input that an arrow can be.
    pub fn input(self) -> Option<Address> {
        Address::new(Kind::Z, self as u16 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keystroke {
    pub key: Key,
    /// SEL is held down meanwhile.
    pub with_sel: bool,
}

impl fmt::Display for Keystroke {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.with_sel { "SEL+" } else { "" }, self.key.name())
    }
}

impl FromStr for Keystroke {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let upper = text.to_ascii_uppercase();
        let name = upper.strip_prefix("SEL+").unwrap_or(&upper);
        match Key::ALL.into_iter().find(|key| key.name() == name) {
            Some(key) => Ok(Self { key, with_sel: name != upper }),
            None => Err(format!(
                "`{text}` is not a key. Use one of {}, or SEL+ and one of them",
                Key::ALL.map(Key::name).join(", ")
            )),
        }
    }
}
