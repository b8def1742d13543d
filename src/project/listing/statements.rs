//! A listing's lines, without their comments.

use super::words::without_comment;

/// A line that says something: its number, its text, its first word in lower case, and the rest.
pub(super) struct Statement<'a> {
    pub line: usize,
    pub text: &'a str,
    pub keyword: String,
    pub rest: &'a str,
}

pub(super) fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    (1..).zip(text.lines().map(without_comment)).filter(|(_, text)| !text.is_empty()).map(|(line, text)| {
        let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        Statement { line, text, keyword: keyword.to_ascii_lowercase(), rest: rest.trim_start() }
    })
}
