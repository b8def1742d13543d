//! Places in the lines of a list, and changes to them. A column counts letters.

use std::sync::Arc;

use crate::grid::Pos;
use crate::ui::document::Selection;

pub fn line(lines: &[Arc<str>], line: usize) -> &str {
    lines.get(line).map_or("", |text| text)
}

/// A line in two, at the place.
pub fn split(lines: &[Arc<str>], pos: Pos) -> (&str, &str) {
    let text = line(lines, pos.line);
    text.split_at(text.char_indices().nth(pos.column).map_or(text.len(), |(at, _)| at))
}

pub fn end_of(lines: &[Arc<str>], at: usize) -> Pos {
    Pos::new(at, line(lines, at).chars().count())
}

pub fn ordered(Selection { anchor, cursor }: Selection) -> [Pos; 2] {
    [anchor.min(cursor), anchor.max(cursor)]
}

/// One letter or one word further, over the end of a line too.
pub fn beside(lines: &[Arc<str>], pos: Pos, forward: bool, by_word: bool) -> Pos {
    let (before, after) = split(lines, pos);
    let passed = |letters: &mut dyn Iterator<Item = char>| {
        let mut has_met_word = false;
        letters
            .take_while(|letter| {
                std::mem::replace(&mut has_met_word, !letter.is_whitespace()) <= !letter.is_whitespace()
            })
            .take(if by_word { usize::MAX } else { 1 })
            .count()
    };
    match forward {
        true if after.is_empty() && pos.line + 1 < lines.len() => Pos::new(pos.line + 1, 0),
        true => Pos::new(pos.line, pos.column + passed(&mut after.chars())),
        false if before.is_empty() && pos.line > 0 => end_of(lines, pos.line - 1),
        false => Pos::new(pos.line, pos.column - passed(&mut before.chars().rev())),
    }
}

pub fn between(lines: &[Arc<str>], [from, to]: [Pos; 2]) -> String {
    let part = |at: usize| {
        let kept = line(lines, at).chars().take(if at == to.line { to.column } else { usize::MAX });
        kept.skip(if at == from.line { from.column } else { 0 }).collect::<String>()
    };
    (from.line..=to.line).map(part).collect::<Vec<_>>().join("\n")
}

/// The new lines, and the place after `text`.
pub fn replaced(lines: &[Arc<str>], [from, to]: [Pos; 2], text: &str) -> (Arc<[Arc<str>]>, Pos) {
    let (head, tail) = (split(lines, from).0, split(lines, to).1);
    let joined = format!(
        "{head}{}{tail}",
        text.replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace(|letter: char| letter.is_control() && !"\n\t".contains(letter), "")
    );
    let middle: Vec<Arc<str>> = joined.split('\n').map(Arc::from).collect();
    let end = Pos::new(
        from.line + middle.len() - 1,
        middle.last().map_or(0, |last| last.chars().count() - tail.chars().count().min(last.chars().count())),
    );
    (
        lines
            .iter()
            .take(from.line)
            .cloned()
            .chain(middle)
            .chain(lines.iter().skip(to.line + 1).cloned())
            .collect(),
        end,
    )
}
