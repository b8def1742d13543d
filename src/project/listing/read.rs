//! Reads a listing.

use super::reader::Reader;
use super::statements::{Statement, statements};
use super::words::{parse_phrase, without_comment};
use crate::project::{Content, Language, Loaded, SyntaxError};
use crate::relay::Model;

/// What a text would be as a listing, mistakes or not. `None` if it is none.
pub fn outline(text: &str) -> Option<Content> {
    let all: Vec<_> = statements(text).collect();
    let stations = all.chunk_by(|_, next| next.keyword != "station");
    let mut heads = stations.flat_map(|station| station.iter().take_while(|line| line.keyword != "test"));
    let has = |keyword| all.iter().any(|statement| statement.keyword == keyword);
    match heads.all(|line| ["station", "model", "never"].contains(&&*line.keyword)) {
        true if has("test") => {
            let mut titles = all.iter().filter(|line| line.keyword == "test").map(|line| line.rest);
            let is_provers = titles.all(|title| title.trim_start_matches('"').starts_with("never "));
            Some(if is_provers && !has_comments(text) { Content::Counterexamples } else { Content::Tests })
        }
        _ => has("model").then_some(Content::Program),
    }
}

pub fn has_comments(text: &str) -> bool {
    text.lines().any(|line| without_comment(line) != line.trim())
}

/// Where a `#` starts a comment, but looks like part of a name or a title.
fn cut_texts(text: &str) -> Vec<SyntaxError> {
    let (lines, mut is_in_list): (Vec<_>, _) = (text.lines().collect(), false);
    let warning = |Statement { line, text: kept, keyword, .. }| {
        // A list keeps its comments, so nothing is lost there.
        is_in_list = keyword == "il" || (is_in_list && keyword != "test");
        let rest = lines[line - 1].trim().strip_prefix(kept).filter(|_| !is_in_list)?;
        let comment = rest.trim_start().strip_prefix('#')?;
        let touches = [
            rest.starts_with('#') && !kept.ends_with(['"', '”']),
            comment.starts_with(char::is_alphanumeric),
        ];
        let is_free_text = ["symbol", "comment", "test", "station", "unconfirmed"].contains(&&*keyword);
        (if is_free_text { touches.contains(&true) } else { touches == [true; 2] }).then(|| {
            let message = format!(
                "`#{comment}` is left out, because `#` starts a comment. To keep it, put the whole text in quotes. If it is a comment, put a space on each side of the `#`"
            );
            SyntaxError::new(line, message)
        })
    };
    statements(text).filter_map(warning).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Declarations,
    Ladder,
    Fbd,
    List,
    Tests,
}

/// Each `station` line begins a listing of its own.
pub fn parse(text: &str) -> Result<Loaded, SyntaxError> {
    let all: Vec<_> = statements(text).collect();
    let mut parts = all.chunk_by(|_, next| next.keyword != "station");
    let mut whole = station(text, parts.next().unwrap_or_default())?;
    for part in parts {
        whole.add_station(station(text, part)?).map_err(|why| SyntaxError::new(part[0].line, why))?;
    }
    Ok(Loaded { warnings: cut_texts(text), ..whole })
}

fn station(text: &str, statements: &[Statement]) -> Result<Loaded, SyntaxError> {
    let mut models = statements.iter().filter(|statement| statement.keyword == "model");
    let (first, second) = (models.next(), models.next());
    if let Some(second) = second {
        return Err(SyntaxError::new(
            second.line,
            "the model is given twice. Remove one of the two lines, or put `station NAME` above this one",
        ));
    }
    let stepper = first.filter(|first| first.rest.to_ascii_uppercase().starts_with("SMSD"));
    // A relay's model is declared like anything else, so that its mistakes come in the order of the text.
    let reader = stepper.map_or(Reader::for_model(1, Model::standard().name), |first| {
        Reader::for_model(first.line, first.rest)
    })?;
    let loaded = read(text, statements, reader, Section::Declarations)?;
    let start = statements.first().filter(|first| first.keyword == "station").map_or(1, |first| first.line);
    first.map(|_| loaded).ok_or_else(|| {
        SyntaxError::new(
            start,
            "the listing names no model. Begin it with a line such as `model SMT-CD-R20-V4`",
        )
    })
}

/// Reads the tests of a scenario: a text with tests alone, or a whole listing.
pub fn parse_tests(text: &str) -> Result<Loaded, SyntaxError> {
    let all: Vec<_> = statements(text).collect();
    if all.iter().any(|statement| statement.keyword == "model") {
        parse(text)
    } else {
        read(text, &all, Reader::for_model(1, Model::standard().name)?, Section::Tests)
            .map(|tests| Loaded { warnings: cut_texts(text), ..tests })
    }
}

fn read(
    whole: &str,
    statements: &[Statement],
    mut reader: Reader,
    mut section: Section,
) -> Result<Loaded, SyntaxError> {
    for &Statement { line, text, ref keyword, rest } in statements {
        let refuse = |message: &str| Err(SyntaxError::new(line, message));
        match (section, keyword.as_str()) {
            (_, "test") => {
                reader.test(parse_phrase(rest));
                section = Section::Tests;
            }
            (Section::Tests, "never") if !reader.has_test() => reader.rule(line, parse_rule(rest)),
            (Section::Tests, _) if !reader.has_test() => {
                return refuse("steps need a `test NAME` line above them");
            }
            (Section::Tests, _) => reader.step(line, parse_phrase(text)),
            (Section::List, _) => {}
            (Section::Declarations, "station") if reader.name_station(parse_phrase(rest)) => {}
            (Section::Declarations, "ladder") if rest.is_empty() => section = Section::Ladder,
            (Section::Declarations, "fbd") if rest.is_empty() && reader.begin(Language::Fbd) => {
                section = Section::Fbd
            }
            (Section::Declarations, "station" | "fbd") if !reader.takes(Language::Fbd) => {
                return refuse(
                    "a stepper controller stands alone, with an `il` or a `ladder` section. Remove this line",
                );
            }
            (Section::Declarations, "il") if rest.is_empty() && reader.begin(Language::List) => {
                // Blank lines and comments are part of a list, up to its last line.
                let end = statements
                    .iter()
                    .find(|next| next.keyword == "test")
                    .map_or(usize::MAX, |next| next.line - 1);
                let lines: Vec<_> = (1..).zip(whole.lines()).take(end).skip(line).collect();
                let count =
                    lines.iter().rposition(|(_, text)| !text.trim().is_empty()).map_or(0, |last| last + 1);

                lines[..count]
                    .iter()
                    .try_for_each(|&(line, text)| reader.program_line(line, &parse_phrase(text)))?;
                section = Section::List;
            }
            (Section::Declarations, "il") => {
                return refuse(
                    "an instruction list is for a stepper controller. Name one, such as `model SMSD-1.5Modbus`",
                );
            }
            (Section::Declarations, "unconfirmed") => reader.unconfirmed(line, parse_phrase(rest)),
            (Section::Declarations, "never") => reader.rule(line, parse_rule(rest)),
            (Section::Declarations, _) => reader.declaration(line, text)?,
            (Section::Ladder, "comment") => reader.comment(&parse_phrase(rest)),
            (_, "ladder" | "fbd") => return refuse("a listing has one program section. Remove this one"),
            (Section::Fbd, _) => reader.program_line(line, text)?,
            (Section::Ladder, _)
                if (text.contains('=') && !reader.takes(Language::List))
                    || ["symbol", "never", "contacts"].contains(&keyword.as_str()) =>
            {
                return refuse("declarations come first. Move this line above `ladder`");
            }
            (Section::Ladder, _) => reader.program_line(line, text)?,
        }
    }
    Ok(reader.finish())
}

/// Quotes in a rule enclose a symbol, so a rule that must be quoted whole is marked with `=`.
fn parse_rule(rest: &str) -> String {
    rest.strip_prefix('=').map_or_else(|| rest.to_owned(), parse_phrase)
}
