//! Boolean expressions in the shape of contacts: in series and in parallel.

use std::ops::{BitAnd, BitOr, Not};

use crate::relay::Address;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// On while the address has that level.
    Bit(Address, bool),
    /// On if there are none.
    All(Vec<Self>),
    /// Off if there are none.
    Any(Vec<Self>),
}

impl Expression {
    pub const ON: Self = Self::All(Vec::new());
    pub const OFF: Self = Self::Any(Vec::new());

    pub fn constant(level: bool) -> Self {
        if level { Self::ON } else { Self::OFF }
    }

    pub fn addresses(&self) -> Vec<Address> {
        match self {
            Self::Bit(address, _) => vec![*address],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::addresses).collect(),
        }
    }

    /// In cells.
    pub fn width(&self) -> usize {
        match self {
            Self::Bit(..) => 1,
            Self::All(parts) => parts.iter().map(Self::width).sum(),
            Self::Any(parts) => parts.iter().map(Self::width).max().unwrap_or(0),
        }
    }

    fn factors(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }

    fn product(mut factors: Vec<Self>) -> Self {
        if factors.len() == 1 { factors.remove(0) } else { Self::All(factors) }
    }
}

impl From<Address> for Expression {
    fn from(address: Address) -> Self {
        Self::Bit(address, true)
    }
}

impl BitAnd for Expression {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        if self == Self::OFF || other == Self::OFF {
            return Self::OFF;
        }
        Self::product([self.factors(), other.factors()].concat())
    }
}

/// What both paths begin with is drawn once, as it was in the original.
impl BitOr for Expression {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        if self == Self::OFF || other == Self::OFF {
            return if self == Self::OFF { other } else { self };
        }
        let (mut first, mut second) = (self.factors(), other.factors());
        let shared = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
        let rests = [first.split_off(shared), second.split_off(shared)].map(Self::product);
        if rests.contains(&Self::ON) {
            return Self::product(first);
        }
        let paths =
            rests.into_iter().flat_map(|rest| if let Self::Any(paths) = rest { paths } else { vec![rest] });
        Self::product(first) & Self::Any(paths.collect())
    }
}

impl Not for Expression {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Bit(address, level) => Self::Bit(address, !level),
            Self::All(parts) => parts.into_iter().fold(Self::OFF, |sum, part| sum | !part),
            Self::Any(parts) => parts.into_iter().fold(Self::ON, |product, part| product & !part),
        }
    }
}
