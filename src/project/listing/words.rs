//! Words, quoted texts and comments.

use std::fmt::Write;
use std::ops::Range;

/// Characters that stand for themselves in declarations, steps and rules.
const SIGNS: &str = "=&|!()";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    /// Bare, or quoted and with its escapes undone.
    Word(String),
    Sign(char),
}

/// Word processors put these in place of `"`. Which one opens depends on the language.
pub const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// The text between curly quotes, which has no escapes, and what follows it. They must enclose whole words.
fn curly_quoted(text: &str) -> Option<(&str, &str)> {
    let (inside, after) = text.strip_prefix(CURLY_QUOTES)?.split_once(['“', '”', '"'])?;
    after.chars().next().is_none_or(|next| ends_word(next) || next == '#').then_some((inside, after))
}

/// `line` up to the first `#` outside quotes, trimmed.
pub fn without_comment(line: &str) -> &str {
    let (mut quoted, mut escaped, mut starts_word, mut rest) = (false, false, true, line);
    while let Some(c) = rest.chars().next() {
        if let Some((_, after)) = curly_quoted(rest).filter(|_| starts_word && !quoted) {
            rest = after;
            continue;
        }
        match c {
            '#' if !quoted => break,
            '"' if !escaped => quoted = !quoted,
            _ => {}
        }
        (escaped, starts_word) = (quoted && c == '\\' && !escaped, ends_word(c));
        rest = &rest[c.len_utf8()..];
    }
    line[..line.len() - rest.len()].trim()
}

pub fn tokens(text: &str) -> Result<Vec<Token>, String> {
    Ok(spanned_tokens(text)?.into_iter().map(|(token, _)| token).collect())
}

/// The first two tokens, and the text after them.
pub fn leading_tokens(text: &str) -> Option<([Token; 2], &str)> {
    let mut tokens = spanned_tokens(text).ok()?.into_iter();
    let ((first, _), (second, span)) = (tokens.next()?, tokens.next()?);
    Some(([first, second], text[span.end..].trim_start()))
}

fn spanned_tokens(text: &str) -> Result<Vec<(Token, Range<usize>)>, String> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, after) = if first == '"' {
            let (word, after) = unquote(&rest[1..])?;
            (Token::Word(word), after)
        } else if let Some((inside, after)) = curly_quoted(rest) {
            (Token::Word(inside.to_owned()), after)
        } else if SIGNS.contains(first) {
            (Token::Sign(first), &rest[1..])
        } else {
            let (word, after) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
            (Token::Word(word.to_owned()), after)
        };
        tokens.push((token, text.len() - rest.len()..text.len() - after.len()));
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || c == '"' || SIGNS.contains(c)
}

/// Reads up to the closing quote, and returns what follows it too.
pub(super) fn unquote(after_quote: &str) -> Result<(String, &str), String> {
    const BAD_ESCAPE: &str = "unknown escape in a quoted text. Write \\\\ for a backslash";
    let mut text = String::new();
    let mut chars = after_quote.chars();
    while let Some(c) = chars.next() {
        match c {
            '"' => return Ok((text, chars.as_str())),
            '\\' => match chars.next() {
                Some('n') => text.push('\n'),
                Some('t') => text.push('\t'),
                Some(c @ ('"' | '\\')) => text.push(c),
                Some('u') => {
                    let (code, rest) =
                        chars.as_str().strip_prefix('{').and_then(|s| s.split_once('}')).ok_or(BAD_ESCAPE)?;
                    text.push(u32::from_str_radix(code, 16).ok().and_then(char::from_u32).ok_or(BAD_ESCAPE)?);
                    chars = rest.chars();
                }
                _ => return Err(BAD_ESCAPE.to_owned()),
            },
            c => text.push(c),
        }
    }
    Err("a quoted text is not closed. Add a `\"`".to_owned())
}

pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            c if c.is_control() => drop(write!(quoted, "\\u{{{:x}}}", u32::from(c))),
            c => quoted.push(c),
        }
    }
    quoted + "\""
}

/// `text` as one token, in quotes only if it needs them.
pub fn word(text: &str) -> String {
    let is_bare = !text.is_empty()
        && !text.starts_with(CURLY_QUOTES)
        && !text.contains(|c: char| ends_word(c) || c == '#' || c.is_control());
    if is_bare { text.to_owned() } else { quoted(text) }
}

/// Free text that fills the rest of a line, in quotes only if it would not read back the same.
pub(super) fn phrase(text: &str) -> String {
    let survives = !text.is_empty() && without_comment(text) == text && !text.contains(char::is_control);
    if survives && parse_phrase(text) == text { text.to_owned() } else { quoted(text) }
}

pub(super) fn parse_phrase(text: &str) -> String {
    match text.strip_prefix('"').map(unquote) {
        Some(Ok((inside, ""))) => inside,
        _ => text.to_owned(),
    }
}

/// Replaces each word that `respelt` has another for, or only the token at `position`.
pub fn replace_words(
    text: &str,
    position: Option<usize>,
    respelt: impl Fn(&str) -> Option<String>,
) -> String {
    let mut result = text.to_owned();
    for (index, (token, span)) in spanned_tokens(text).unwrap_or_default().into_iter().enumerate().rev() {
        if let Token::Word(word) = token
            && position.is_none_or(|position| position == index)
            && let Some(replacement) = respelt(&word)
        {
            result.replace_range(span, &replacement);
        }
    }
    result
}

pub fn named_line(address: impl std::fmt::Display, name: &str, note: &str) -> String {
    let comment = if note.is_empty() { String::new() } else { format!(" comment={}", quoted(note)) };
    format!("symbol {address} {}{comment}", word(name))
}

pub(super) fn comment_lines(comment: &str) -> impl Iterator<Item = String> {
    comment.split('\n').filter(|_| !comment.is_empty()).map(|text| format!("comment {}", phrase(text)))
}
