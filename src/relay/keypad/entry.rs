//! A value as the display has it while it is keyed in, and what the arrows do to it.

use crate::relay::Kind;
use crate::relay::blocks::WEEKDAYS;

/// What the arrows turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wheel {
    /// Each digit, and a minus or a space before them.
    Decimal,
    /// Likewise, after the letter for plus or the one for minus.
    Signed([char; 2]),
    Hex,
    /// The two digits of an address, and its letters if there are kinds to choose from.
    Address(&'static [Kind]),
    Words(&'static [&'static str]),
    Weekdays,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// ASCII, unless it is one of several words.
    pub text: String,
    pub wheel: Wheel,
}

/// One step round a ring of `count`.
pub fn stepped(index: usize, count: usize, is_forwards: bool) -> usize {
    (index + if is_forwards { 1 } else { count.max(1) - 1 }) % count.max(1)
}

impl Entry {
    pub fn new(text: impl Into<String>, wheel: Wheel) -> Self {
        Self { text: text.into(), wheel }
    }

    pub fn word(words: &'static [&'static str], index: usize) -> Self {
        Self::new(words.get(index).copied().unwrap_or("?"), Wheel::Words(words))
    }

    pub fn signed(number: i32, digits: usize, signs: [char; 2]) -> Self {
        Self::new(
            format!("{}{:0digits$}", signs[usize::from(number < 0)], number.unsigned_abs()),
            Wheel::Signed(signs),
        )
    }

    /// A whole number, or which of its words it is.
    pub fn number(&self) -> Option<i32> {
        match self.wheel {
            Wheel::Decimal => self.text.trim().parse().ok(),
            Wheel::Signed([_, minus]) => Some(
                self.text.get(1..)?.parse::<i32>().ok()? * if self.text.starts_with(minus) { -1 } else { 1 },
            ),
            Wheel::Hex => i32::from_str_radix(&self.text, 16).ok(),
            Wheel::Words(words) => words.iter().position(|word| *word == self.text).map(|index| index as i32),
            Wheel::Address(_) | Wheel::Weekdays => None,
        }
    }

    /// Of an address, whose digits may not be valid yet.
    pub fn kind(&self) -> Option<Kind> {
        let letters = self.text.get(..self.text.len().checked_sub(2)?)?;
        let kind = Kind::ALL.iter().find(|kind| kind.prefix().eq_ignore_ascii_case(letters));
        kind.copied().filter(|_| matches!(self.wheel, Wheel::Address(_)))
    }

    /// Where the cursor can be. A word is reached at its first letter.
    pub fn stops(&self) -> Vec<usize> {
        let (length, bytes) = (self.text.len(), self.text.as_bytes());
        match self.wheel {
            Wheel::Decimal => (0..length)
                .filter(|&at| bytes[at].is_ascii_digit() || (at == 0 && b" -".contains(&bytes[0])))
                .collect(),
            Wheel::Signed(_) | Wheel::Hex => (0..length).collect(),
            Wheel::Address(kinds) => {
                (0..kinds.len().min(1)).chain(length.saturating_sub(2)..length).collect()
            }
            Wheel::Words(_) => vec![0],
            Wheel::Weekdays => (0..length).step_by(3).collect(),
        }
    }

    /// `at` is one of its stops. A digit does not carry.
    pub fn turn(&mut self, at: usize, is_up: bool) {
        let next = |words: &[&'static str], word: &str| {
            words[stepped(words.iter().position(|other| *other == word).unwrap_or(0), words.len(), is_up)]
        };
        let Some(letter) = self.text.get(at..).and_then(|rest| rest.chars().next()) else { return };
        let radix = if matches!(self.wheel, Wheel::Hex | Wheel::Address(_)) { 16 } else { 10 };
        match (self.wheel, letter.to_digit(radix)) {
            (Wheel::Words(words), _) => self.text = next(words, &self.text).to_owned(),
            (Wheel::Weekdays, _) => {
                self.text.replace_range(at..at + 2, next(&WEEKDAYS, &self.text[at..at + 2]))
            }
            (Wheel::Address(kinds), _) if at == 0 => {
                let prefixes: Vec<_> = kinds.iter().map(|kind| kind.prefix()).collect();
                let turned = next(&prefixes, self.kind().map_or("", Kind::prefix));
                let turned = if letter.is_lowercase() { turned.to_lowercase() } else { turned.to_owned() };
                self.text.replace_range(..self.text.len() - 2, &turned);
            }
            (Wheel::Signed([plus, minus]), _) if at == 0 => {
                self.text.replace_range(..1, &if letter == minus { plus } else { minus }.to_string())
            }
            (_, Some(digit)) => self
                .text
                .replace_range(at..=at, &format!("{:X}", stepped(digit as usize, radix as usize, is_up))),
            (_, None) => self.text.replace_range(at..=at, if letter == '-' { " " } else { "-" }),
        }
    }
}
