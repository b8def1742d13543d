//! Reads a listing.

use super::declarations::declare;
use super::fbd::FbdReader;
use super::stepper::{self, Body};
use super::words::{parse_phrase, without_comment};
use crate::grid::{Grid, Line};
use crate::project::{Content, Loaded, Project, SourceMap, SyntaxError, Test};
use crate::relay::{LadderLine, Model, Place, parse_line};
use crate::stepper::{self as smsd, Source};

/// Builds a project from its parts, in the order of a file.
pub struct Reader {
    pub project: Project,
    pub source: SourceMap,
    lines: Vec<LadderLine>,
    comment: Option<String>,
    fbd: Option<FbdReader>,
    stepper: Body,
    tests: Vec<(String, Vec<String>)>,
}

impl Reader {
    pub fn new(project: Project) -> Self {
        Self {
            project,
            source: SourceMap::default(),
            lines: Vec::new(),
            comment: None,
            fbd: None,
            stepper: Body::Ladder(Vec::new()),
            tests: Vec::new(),
        }
    }

    pub fn for_model(line: usize, name: &str) -> Result<Self, SyntaxError> {
        Ok(Self::new(match smsd::Model::named(name) {
            Some(model) => Project::of_stepper(smsd::Program::blank(model, true)),
            None if name.to_ascii_uppercase().starts_with("SMSD") => {
                return Err(SyntaxError::new(
                    line,
                    format!(
                        "`{name}` is not a model. Use one of {}",
                        smsd::Model::ALL.map(smsd::Model::name).join(", ")
                    ),
                ));
            }
            None => Project::new(Model::named(name).map_err(|why| SyntaxError::new(line, why))?, 3),
        }))
    }

    pub fn declaration(&mut self, line: usize, text: &str) -> Result<(), SyntaxError> {
        if let Some(program) = &mut self.project.stepper {
            return stepper::declare(program, text).map_err(|why| SyntaxError::new(line, why));
        }
        let place = declare(&mut self.project, text).map_err(|why| SyntaxError::new(line, why))?;
        if place != Place::Settings {
            self.source.insert(place, line);
        }
        Ok(())
    }

    pub fn rule(&mut self, line: usize, expression: String) {
        self.source.insert(Place::Rule(self.project.rules.len()), line);
        self.project.rules.push(expression);
    }

    pub fn unconfirmed(&mut self, line: usize, text: String) {
        self.source.insert(Place::Import(self.project.unconfirmed.len()), line);
        self.project.unconfirmed.push(text);
    }

    /// Adds a line to the comment of the next ladder line.
    pub fn comment(&mut self, text: &str) {
        match &mut self.comment {
            Some(comment) => comment.extend(["\n", text]),
            None => self.comment = Some(text.to_owned()),
        }
    }

    pub fn ladder_line(&mut self, line: usize, text: &str) -> Result<(), SyntaxError> {
        if let (Some(program), Body::Ladder(lines)) = (&self.project.stepper, &mut self.stepper) {
            let parsed = smsd::ladder::parse_line(text, self.project.rungs().columns(), &program.symbols)
                .map_err(|why| SyntaxError::new(line, why))?;
            self.source.insert(Place::Coil(lines.len()), line);
            lines.push(Line { comment: self.comment.take().unwrap_or_default(), ..parsed });
            return Ok(());
        }
        let parsed = parse_line(text).map_err(|why| SyntaxError::new(line, why))?;
        let (cells, columns) = (parsed.cells.len(), self.project.program.ladder.columns());
        if cells > columns {
            let remedy = if cells <= 5 { "Declare `contacts 5`, or shorten it" } else { "Shorten it" };
            return Err(SyntaxError::new(
                line,
                format!("this line has {cells} cells and only {columns} fit. {remedy}"),
            ));
        }
        if cells < columns && parsed.coil.is_some() {
            let message = format!("a line with a coil spells out all {columns} cells. Fill it up with `---`");
            return Err(SyntaxError::new(line, message));
        }
        self.source.insert(Place::Coil(self.lines.len()), line);
        self.push_line(parsed);
        Ok(())
    }

    /// From here on the program is a diagram, even if no line follows.
    pub fn begin_fbd(&mut self) {
        self.fbd.get_or_insert_default();
    }

    /// Likewise for a stepper controller's instruction list.
    pub fn begin_list(&mut self) {
        self.stepper = Body::List(Vec::new());
    }

    pub fn list_line(&mut self, line: usize, text: &str) {
        if let Body::List(lines) = &mut self.stepper {
            self.source.insert(Place::Line(lines.len()), line);
            lines.push(text.into());
        }
    }

    pub fn fbd_line(&mut self, line: usize, text: &str) -> Result<(), SyntaxError> {
        let id = self.fbd.get_or_insert_default().line(text).map_err(|why| SyntaxError::new(line, why))?;
        self.source.insert(Place::Node(id), line);
        Ok(())
    }

    pub(super) fn push_line(&mut self, line: LadderLine) {
        self.lines.push(LadderLine { comment: self.comment.take().unwrap_or_default(), ..line });
    }

    pub(super) fn take_lines(&mut self) -> Vec<LadderLine> {
        if self.comment.is_some() {
            self.push_line(LadderLine::blank(0));
        }
        std::mem::take(&mut self.lines)
    }

    pub fn test(&mut self, name: String) {
        self.tests.push((name, Vec::new()));
    }

    /// Adds a step to the last test.
    pub fn step(&mut self, line: usize, text: String) {
        let tests = self.tests.len();
        if let Some((_, steps)) = self.tests.last_mut() {
            self.source.insert(Place::Step { test: tests - 1, step: steps.len() }, line);
            steps.push(text);
        }
    }

    pub fn finish(mut self) -> Loaded {
        let columns = self.project.rungs().columns();
        if let Some(program) = &mut self.project.stepper {
            program.source = match std::mem::replace(&mut self.stepper, Body::List(Vec::new())) {
                Body::List(lines) => Source::List(lines.into()),
                Body::Ladder(lines) => Source::Ladder(Grid::from_lines(
                    columns,
                    lines
                        .into_iter()
                        .chain(self.comment.take().map(|comment| Line { comment, ..Line::blank(0) })),
                )),
            };
        }
        let lines = self.take_lines();
        let ladder = &mut self.project.program.ladder;
        *ladder = Grid::from_lines(if self.fbd.is_some() { 3 } else { ladder.columns() }, lines);
        self.fbd.into_iter().for_each(|fbd| fbd.finish(&mut self.project.program));
        self.project.tests =
            self.tests.into_iter().map(|(name, steps)| Test { name, steps: steps.into() }).collect();
        Loaded::new(self.project, self.source)
    }
}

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
    let stepper = first
        .filter(|first| first.rest.to_ascii_uppercase().starts_with("SMSD"))
        .map(|first| Reader::for_model(first.line, first.rest))
        .transpose()?;
    let loaded = read(text, statements, stepper, Section::Declarations)?;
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
        read(text, &all, None, Section::Tests).map(|tests| Loaded { warnings: cut_texts(text), ..tests })
    }
}

fn read(
    whole: &str,
    statements: &[Statement],
    stepper: Option<Reader>,
    mut section: Section,
) -> Result<Loaded, SyntaxError> {
    let is_stepper = stepper.is_some();
    let mut reader = stepper.unwrap_or_else(|| Reader::new(Project::new(Model::standard(), 3)));
    for &Statement { line, text, ref keyword, rest } in statements {
        let refuse = |message: &str| Err(SyntaxError::new(line, message));
        match (section, keyword.as_str()) {
            (_, "test") => {
                reader.test(parse_phrase(rest));
                section = Section::Tests;
            }
            (Section::Tests, "never") if reader.tests.is_empty() => reader.rule(line, parse_rule(rest)),
            (Section::Tests, _) if reader.tests.is_empty() => {
                return refuse("steps need a `test NAME` line above them");
            }
            (Section::Tests, _) => reader.step(line, parse_phrase(text)),
            (Section::List, _) => {}
            (Section::Declarations, "station" | "fbd") if is_stepper => {
                return refuse(
                    "a stepper controller stands alone, with an `il` or a `ladder` section. Remove this line",
                );
            }
            (Section::Declarations, "station") => reader.project.name = parse_phrase(rest),
            (Section::Declarations, "ladder") if rest.is_empty() => section = Section::Ladder,
            (Section::Declarations, "fbd") if rest.is_empty() => {
                reader.begin_fbd();
                section = Section::Fbd;
            }
            (Section::Declarations, "il") if is_stepper && rest.is_empty() => {
                // Blank lines and comments are part of a list, up to its last line.
                let end = statements
                    .iter()
                    .find(|next| next.keyword == "test")
                    .map_or(usize::MAX, |next| next.line - 1);
                let lines: Vec<_> = (1..).zip(whole.lines()).take(end).skip(line).collect();
                let count =
                    lines.iter().rposition(|(_, text)| !text.trim().is_empty()).map_or(0, |last| last + 1);
                reader.begin_list();
                lines[..count].iter().for_each(|&(line, text)| reader.list_line(line, &parse_phrase(text)));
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
            (Section::Fbd, _) => reader.fbd_line(line, text)?,
            (Section::Ladder, _)
                if (text.contains('=') && !is_stepper)
                    || ["symbol", "never", "contacts"].contains(&keyword.as_str()) =>
            {
                return refuse("declarations come first. Move this line above `ladder`");
            }
            (Section::Ladder, _) => reader.ladder_line(line, text)?,
        }
    }
    Ok(reader.finish())
}

/// Quotes in a rule enclose a symbol, so a rule that must be quoted whole is marked with `=`.
fn parse_rule(rest: &str) -> String {
    rest.strip_prefix('=').map_or_else(|| rest.to_owned(), parse_phrase)
}
