//! The relay's keys and errors, and how its display writes a program. The simulated front and the keypad-entry sheet share this.

mod entry;
mod form;
mod line;
mod menu;
mod pages;
pub mod setup;
mod sheet;
mod status;
pub mod values;

use std::fmt;
use std::str::FromStr;

pub use entry::{Entry, Wheel, stepped};
pub use form::{Form, Slot, Target};
pub use line::{coil_sign, display_line};
pub use menu::{MenuItem, block_kinds, coil_kinds, contact_kinds};
pub use pages::BlockPages;
pub use sheet::{Sheet, Step};
pub use status::StatusPage;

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

/// A system error. The discriminant is its code in the soft relay's registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Rom = 1,
    Supply,
    Program,
    Logic,
    Expansion,
    Communication,
    Clock,
}

impl Fault {
    pub const ALL: [Self; 7] = [
        Self::Rom,
        Self::Supply,
        Self::Program,
        Self::Logic,
        Self::Expansion,
        Self::Communication,
        Self::Clock,
    ];

    /// As the display spells it.
    pub fn name(self) -> &'static str {
        ["ROM", "Vpd", "PROG", "LOGIC", "EXT.", "COMM", "RTC"][self as usize - 1]
    }

    /// The others are warnings.
    pub fn stops(self) -> bool {
        !matches!(self, Self::Communication | Self::Clock)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ERROR", self.name())
    }
}
