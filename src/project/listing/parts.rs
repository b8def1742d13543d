//! The words and `key=value` pairs of a declaration.

use super::duration::is_unit_of_time;
use super::words::{Token, tokens};

/// The words of a line, and then its `key=value` pairs.
pub(super) struct Parts {
    pub words: Vec<String>,
    pub(super) pairs: Vec<(String, String)>,
}

impl Parts {
    pub fn of(text: &str) -> Result<Self, String> {
        let mut parts = Self { words: Vec::new(), pairs: Vec::new() };
        let tokens = tokens(text)?;
        let mut rest = &tokens[..];
        loop {
            rest = match rest {
                [] => return Ok(parts),
                [Token::Word(key), Token::Sign('='), Token::Word(value), rest @ ..] => {
                    parts.pairs.push((key.to_ascii_lowercase(), value.clone()));
                    rest
                }
                [Token::Word(word), rest @ ..] if parts.pairs.is_empty() => {
                    parts.words.push(word.clone());
                    rest
                }
                [Token::Word(unit), rest @ ..]
                    if is_unit_of_time(unit)
                        && let Some((_, value)) = parts.pairs.last_mut()
                        && value.chars().all(|c| c.is_ascii_digit() || ".,".contains(c)) =>
                {
                    value.push_str(unit);
                    rest
                }
                [Token::Word(word), ..] => {
                    return Err(format!("`{word}` is out of place. Write it as key=value"));
                }
                [Token::Sign(sign), ..] => {
                    return Err(format!("`{sign}` is out of place. In a name, put it in quotes"));
                }
            };
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }
}

pub(super) fn unknown(key: &str, known: &str) -> String {
    format!("`{key}` is not known here. Use {known}")
}
