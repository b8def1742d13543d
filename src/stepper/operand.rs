//! Addresses, constants and pointers. X and Y count in octal.

use std::fmt;
use std::str::FromStr;

use super::foreign::{self, folded};

/// The discriminant is the letter, which is also the kind's code on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Kind {
    X = b'X',
    Y = b'Y',
    M = b'M',
    T = b'T',
    C = b'C',
    A = b'A',
    B = b'B',
    D = b'D',
    K = b'K',
    H = b'H',
    F = b'F',
    P = b'P',
    I = b'I',
}

impl Kind {
    pub const MEMORY: [Self; 8] = [Self::X, Self::Y, Self::M, Self::T, Self::C, Self::A, Self::B, Self::D];

    pub fn of_letter(letter: u8) -> Option<Self> {
        Self::MEMORY
            .into_iter()
            .chain([Self::K, Self::H, Self::F, Self::P, Self::I])
            .find(|&kind| kind as u8 == letter)
    }

    pub fn letter(self) -> char {
        char::from(self as u8)
    }

    /// Where its addresses begin among all, and how many it has.
    #[inline]
    const fn span(self) -> (usize, u16) {
        match self {
            Self::X => (0, 128),
            Self::Y => (128, 128),
            Self::M => (256, 128),
            Self::T => (384, 64),
            Self::C => (448, 66),
            Self::A => (514, 8),
            Self::B => (522, 8),
            Self::D => (530, 392),
            _ => (0, 0),
        }
    }

    pub fn addresses(self) -> impl Iterator<Item = Address> {
        (0..self.span().1).map(move |number| Address { kind: self, number })
    }

    #[inline]
    pub fn has_contact(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::M | Self::T | Self::C)
    }

    #[inline]
    pub fn has_value(self) -> bool {
        matches!(self, Self::T | Self::C | Self::A | Self::B | Self::D)
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        matches!(self, Self::K | Self::H | Self::F)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address {
    kind: Kind,
    number: u16,
}

impl Address {
    pub const COUNT: usize = 922;

    pub const fn fixed(kind: Kind, number: u16) -> Self {
        assert!(number < kind.span().1);
        Self { kind, number }
    }

    #[inline]
    pub fn new(kind: Kind, number: i32) -> Option<Self> {
        (0..kind.span().1.into()).contains(&number).then_some(Self { kind, number: number as u16 })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Kind::MEMORY.into_iter().flat_map(Kind::addresses)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// In sequence from 0, so X10 is 8.
    #[inline]
    pub fn number(self) -> u16 {
        self.number
    }

    #[inline]
    pub fn plus(self, steps: i32) -> Option<Self> {
        Self::new(self.kind, i32::from(self.number).checked_add(steps)?)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.kind.span().0 + usize::from(self.number)
    }

    /// Where the upper word of a 32-bit value is. Timers and counters stand alone.
    #[inline]
    pub fn upper(self) -> Option<Self> {
        match self.kind {
            Kind::D => self.plus(1),
            Kind::A => Some(Self { kind: Kind::B, ..self }),
            _ => None,
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Operand::from(*self).to_string())
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse::<Operand>()?
            .fixed()
            .ok_or_else(|| format!("`{text}` is not an address. Write one like X0, Y7, M10 or D100"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operand {
    pub kind: Kind,
    /// An address's number, or a constant's 32 bits.
    pub value: i32,
    /// An A or B register that is added to it.
    pub index: Option<Address>,
}

impl Operand {
    pub const fn constant(value: i32) -> Self {
        Self { kind: Kind::K, value, index: None }
    }

    /// Before its index is added.
    pub fn base(self) -> Option<Address> {
        Address::new(self.kind, self.value)
    }

    pub fn fixed(self) -> Option<Address> {
        self.base().filter(|_| self.index.is_none())
    }

    pub fn known(self) -> Option<i32> {
        (self.kind.is_constant() && self.index.is_none()).then_some(self.value)
    }

    /// Whether the controller has it.
    pub fn exists(self) -> bool {
        match self.kind {
            Kind::P => (0..32).contains(&self.value),
            Kind::I => matches!(self.value, 0..=100 | 1000..=1007 | 2000 | 2001),
            Kind::F => f32::from_bits(self.value.cast_unsigned()).is_finite(),
            kind => kind.is_constant() || self.base().is_some(),
        }
    }

    fn range_in_words(self) -> String {
        match self.kind {
            Kind::I => "I0 to I100, I1000 to I1007, I2000 or I2001".to_owned(),
            Kind::P => "P0 to P31".to_owned(),
            Kind::F => "a number below 3.4E38".to_owned(),
            kind => format!(
                "{}0 to {}",
                kind.letter(),
                Self { value: i32::from(kind.span().1) - 1, index: None, kind }
            ),
        }
    }
}

impl From<Address> for Operand {
    fn from(Address { kind, number }: Address) -> Self {
        Self { kind, value: number.into(), index: None }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, value) = (self.kind.letter(), self.value);
        match self.kind {
            Kind::X | Kind::Y => write!(f, "{letter}{value:o}")?,
            Kind::H => write!(f, "H{value:X}")?,
            Kind::F => write!(f, "F{:?}", f32::from_bits(value.cast_unsigned()))?,
            _ => write!(f, "{letter}{value}")?,
        }
        self.index
            .map_or(Ok(()), |index| write!(f, "{}{index}", if self.kind.is_constant() { "@" } else { "" }))
    }
}

impl FromStr for Operand {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        let text = folded(given);
        let lacking = |hint: &str| format!("this controller has no `{given}`. {hint}");
        let unknown = || match text.as_bytes() {
            _ if let Some(hint) = foreign::operand(&text) => lacking(&hint),
            [b'0'..=b'9' | b'-', ..] => {
                format!("`{given}` lacks its letter. Write a constant like K10, H0A or F1.5")
            }
            _ => {
                format!("`{given}` is neither an operand of this controller nor a symbol. Check its spelling")
            }
        };
        let kind = text.bytes().next().and_then(Kind::of_letter).ok_or_else(unknown)?;
        let (digits, index) = match text[1..].split_once('@') {
            Some((digits, index)) => (digits, Some(index)),
            None => text[1..]
                .find(['A', 'B'])
                .filter(|_| !kind.is_constant())
                .map_or((&text[1..], None), |at| (&text[1..=at], Some(&text[at + 1..]))),
        };
        let is_decimal = !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit());
        let value = match kind {
            Kind::K if is_decimal => Some(
                digits
                    .parse()
                    .map_err(|_| format!("`{given}` does not fit in 32 bits. Use at most K2147483647"))?,
            ),
            Kind::K => digits.parse().ok(),
            Kind::H => u32::from_str_radix(digits, 16).ok().map(u32::cast_signed),
            Kind::F => digits
                .parse::<f32>()
                .ok()
                .filter(|_| digits.contains(|digit: char| digit.is_ascii_digit()))
                .map(|number| number.to_bits().cast_signed()),
            _ if !is_decimal => None,
            Kind::X | Kind::Y => Some(
                i32::from_str_radix(digits, 8)
                    .map_err(|_| lacking("X and Y count in octal, so 7 is followed by 10"))?,
            ),
            _ => digits.parse().ok(),
        };
        let register = |index: &str| {
            let kind = index
                .bytes()
                .next()
                .and_then(Kind::of_letter)
                .filter(|kind| matches!(kind, Kind::A | Kind::B));
            kind.and_then(|kind| Address::new(kind, index[1..].parse().ok()?))
                .ok_or_else(|| lacking("An index is one of A0 to A7 and B0 to B7"))
        };
        let operand =
            Self { kind, value: value.ok_or_else(unknown)?, index: index.map(register).transpose()? };
        if operand.exists() {
            Ok(operand)
        } else {
            Err(lacking(
                &foreign::operand(&text).unwrap_or_else(|| format!("Use {}", operand.range_in_words())),
            ))
        }
    }
}
