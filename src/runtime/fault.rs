//! What can be wrong with a relay.

use core::fmt;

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

/// A soft relay cannot write to its state folder. The discriminant is its two bits in a status word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StorageFault {
    #[error(
        "the soft relay cannot write to its disk, so a restart loses what has changed since. Free some space, or check its state folder"
    )]
    Unwritable = 1,
    #[error(
        "the soft relay cannot write to its disk, not even that it is in STOP, so a restart may bring it back in RUN. Check its state folder"
    )]
    StopNotStored = 3,
}

impl StorageFault {
    pub fn coded(bits: u8) -> Option<Self> {
        [Self::Unwritable, Self::StopNotStored].into_iter().find(|&fault| fault as u8 == bits & 3)
    }
}
