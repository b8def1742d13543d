//! The relay's display: its screens, their fields, its characters, and what it shows.

mod characters;
mod field;
mod glyph;
mod layout;
mod lcd;
mod letters;
pub mod message;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;

use super::{Address, Kind};

pub use characters::{CharacterSet, MOST_USER_CHARACTERS};
pub use field::{Blank, Digits, Field, Source, Values};
pub use glyph::Glyph;
pub use glyph::SECOND_HALF;
pub use layout::{PlacedField, ScreenLayout};
pub use lcd::{COLUMNS, Cursor, Lcd, ROWS};

const KEYS: [&str; ROWS] = ["line1", "line2", "line3", "line4"];
/// The last screen that can send a text message, and the digits of its number.
pub const LAST_WITH_PHONE: Address = Address::fixed(Kind::H, 0x14);
pub const PHONE_DIGITS: usize = 15;

/// The texts of one H block, as they were entered. What is wrong with them is the checker's question.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Screen {
    /// Text with fields in braces.
    pub lines: [String; ROWS],
    /// If given, it takes the first line, and the others are sent to it.
    pub phone: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Item {
    Letter(char),
    /// With its column if it lies over other things. Otherwise it follows what is before it.
    Field(Field, Option<usize>),
    /// What stands in the braces, and why that is no field.
    Unreadable(String, String),
}

fn items(line: &str) -> Vec<Item> {
    let (mut items, mut rest) = (Vec::new(), line);
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        let braced = rest.split_once('}').filter(|_| letter == '{' && !rest.starts_with('{'));
        let Some((inside, after)) = braced else {
            rest = rest.strip_prefix(letter).filter(|_| letter == '{').unwrap_or(rest);
            items.push(Item::Letter(letter));
            continue;
        };
        let placed = inside
            .split_once('@')
            .and_then(|(name, at)| Some((name, at.parse::<u8>().ok()?.checked_sub(1)?)));
        items.push(match placed.map_or(inside, |(name, _)| name).parse() {
            Ok(field) => Item::Field(field, placed.map(|(_, column)| column.into())),
            Err(why) => Item::Unreadable(inside.to_owned(), why),
        });
        rest = after;
    }
    items
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter('{') => f.write_str("{{"),
            Self::Letter(letter) => letter.fmt(f),
            Self::Field(field, None) => write!(f, "{{{field}}}"),
            Self::Field(field, Some(column)) => write!(f, "{{{field}@{}}}", column + 1),
            Self::Unreadable(inside, _) => write!(f, "{{{inside}}}"),
        }
    }
}

impl Screen {
    /// Takes one key of a declaration. Returns whether it is a screen's.
    pub fn declare(&mut self, key: &str, text: &str) -> Result<bool, String> {
        let place = match KEYS.iter().position(|&line| line == key) {
            Some(row) => &mut self.lines[row],
            None if key == "phone" => &mut self.phone,
            None => return Ok(false),
        };
        if text.contains(char::is_control) {
            return Err(format!(
                "`{key}` holds a line break or a tab, which the display cannot show. Use spaces"
            ));
        }
        text.clone_into(place);
        Ok(true)
    }

    /// What is not empty, as a declaration writes it.
    pub fn pairs(&self) -> impl Iterator<Item = String> {
        let texts = [("phone", &self.phone)].into_iter().chain(KEYS.into_iter().zip(&self.lines));
        texts
            .filter(|(_, text)| !text.is_empty())
            .map(|(key, text)| format!("{key}=\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")))
    }

    /// The addresses that its fields show.
    pub fn reads(&self) -> impl Iterator<Item = Address> {
        self.lines.iter().flat_map(|line| items(line)).filter_map(|item| match item {
            Item::Field(field, _) => field.source.address(),
            _ => None,
        })
    }

    /// Makes fields show other addresses. One whose address goes away stays, for the checker to report.
    pub fn redirect(&mut self, moves: &BTreeMap<Address, Option<Address>>) {
        if !self.reads().any(|address| moves.contains_key(&address)) {
            return;
        }
        for line in &mut self.lines {
            let mut items = items(line);
            for item in &mut items {
                if let Item::Field(
                    Field { source: Source::Bit(at) | Source::Value(at) | Source::Param(at, _), .. },
                    _,
                ) = item
                {
                    *at = moves.get(at).copied().flatten().unwrap_or(*at);
                }
            }
            *line = items.iter().map(ToString::to_string).collect();
        }
    }
}
