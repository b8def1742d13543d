//! What the listing of a stepper controller has of its own: its declarations, and its two kinds of program section.

use std::sync::Arc;

use super::device_reader::DeviceReader;
use super::parts::Parts;
use super::statements::statements;
use super::words::{comment_lines, named_line, parse_phrase, quoted};
use crate::grid::{Area, Piece};
use crate::project::{Language, Project, StepperProject, SyntaxError};
use crate::relay::Place;
use crate::stepper::ladder::{self, COLUMNS, Ladder, LadderLine};
use crate::stepper::{Address, Instruction, Kind, Model, Probe, Program, Source, Switch, Symbols};

/// The program section, as far as it has been read.
enum Body {
    List(Vec<Arc<str>>),
    Ladder(Vec<LadderLine>),
}

pub(super) struct StepperReader {
    program: Program,
    body: Body,
}

impl StepperReader {
    pub fn new(model: Model) -> Self {
        Self { program: Program::blank(model, true), body: Body::Ladder(Vec::new()) }
    }

    fn columns(&self) -> usize {
        self.program.ladder().map_or(*COLUMNS.start(), Ladder::columns)
    }
}

impl DeviceReader for StepperReader {
    fn declare(&mut self, text: &str) -> Result<Option<Place>, String> {
        declare(&mut self.program, text).map(|()| None)
    }

    fn takes(&self, language: Language) -> bool {
        language != Language::Fbd
    }

    fn begin(&mut self, language: Language) {
        self.body =
            if language == Language::List { Body::List(Vec::new()) } else { Body::Ladder(Vec::new()) };
    }

    fn program_line(&mut self, text: &str, comment: String) -> Result<Place, String> {
        let columns = self.columns();
        Ok(match &mut self.body {
            Body::List(lines) => {
                lines.push(text.into());
                Place::Line(lines.len() - 1)
            }
            Body::Ladder(lines) => {
                lines.push(LadderLine {
                    comment,
                    ..ladder::parse_line(text, columns, &self.program.symbols)?
                });
                Place::Coil(lines.len() - 1)
            }
        })
    }

    fn finish(self: Box<Self>, comment: Option<String>) -> Project {
        let (columns, last) =
            (self.columns(), comment.map(|comment| LadderLine { comment, ..LadderLine::blank(0) }));
        let source = match self.body {
            Body::List(lines) => Source::List(lines.into()),
            Body::Ladder(lines) => Source::Ladder(Ladder::from_lines(columns, lines.into_iter().chain(last))),
        };
        StepperProject::new(Program { source, ..self.program }).into()
    }
}

fn declare(program: &mut Program, text: &str) -> Result<(), String> {
    let parts = Parts::of(text)?;
    let (keyword, words) = parts
        .words
        .split_first()
        .map_or((String::new(), &[][..]), |(first, rest)| (first.to_ascii_lowercase(), rest));
    match (&*keyword, words, &parts.pairs().collect::<Vec<_>>()[..]) {
        ("model", [_], []) => {}
        ("contacts", [number], []) => {
            let columns = number.parse().ok().filter(|columns| COLUMNS.contains(columns));
            program.source = Source::Ladder(Ladder::new(columns.ok_or_else(|| format!("contacts must be {} to {}", COLUMNS.start(), COLUMNS.end()))?));
        }
        ("symbol", [address, name], note @ ([] | [("comment", _)])) => {
            let address = address.parse()?;
            if program.symbols.iter().any(|(named, ..)| named == address) {
                return Err(format!("{address} already has a symbol. Remove one of the two lines"));
            }
            program.symbols.set(address, name, note.first().map_or("", |&(_, note)| note))?;
        }
        ("switch", [input, flags @ ..], pairs) => {
            let input = input.parse().ok().filter(|input: &Address| input.kind() == Kind::X).ok_or("a switch is wired to an input. Use one of X0 to X177")?;
            let switch = switch(&flags.concat().to_ascii_lowercase(), pairs);
            program.switches.insert(input, switch.ok_or("write `switch X0 momentary`, or a limit switch like `switch X7 normally-closed from=9000 to=9500`")?);
        }
        ("watch", probes, []) => {
            for probe in probes {
                program.watch.push(Probe::parse(probe, str::parse)?);
            }
        }
        ("symbol", ..) => return Err("write it like `symbol X0 Start comment=\"Green button\"`, with a name of one word".to_owned()),
        _ => return Err("this controller's declarations are contacts, symbol, switch, watch and never. If it is a line of the program, put `il` or `ladder` above it".to_owned()),
    }
    Ok(())
}

fn switch(flag: &str, pairs: &[(&str, &str)]) -> Option<Switch> {
    match (flag, pairs) {
        ("momentary", []) => Some(Switch::Momentary),
        ("" | "normally-closed", [("from", from), ("to", to)] | [("to", to), ("from", from)]) => {
            Some(Switch::Limit {
                from: from.parse().ok()?,
                to: to.parse().ok()?,
                normally_closed: !flag.is_empty(),
            })
        }
        _ => None,
    }
}

pub fn switch_lines(program: &Program) -> Vec<String> {
    program.switches.iter().map(|(input, switch)| format!("switch {input} {switch}")).collect()
}

pub(super) fn declarations(program: &Program) -> Vec<String> {
    let mut lines = vec![format!("model {}", program.model.name())];
    lines.extend(program.ladder().map(|ladder| format!("contacts {}", ladder.columns())));
    lines.extend(program.symbols.iter().map(|(address, name, note)| named_line(address, name, note)));
    lines.extend(switch_lines(program));
    lines.extend(
        (!program.watch.is_empty())
            .then(|| program.watch.iter().fold("watch".to_owned(), |line, probe| format!("{line} {probe}"))),
    );
    lines
}

pub(super) fn section(program: &Program) -> Vec<String> {
    let lines = match &program.source {
        Source::Ladder(ladder) => {
            return ["\nladder".to_owned()]
                .into_iter()
                .chain(ladder.lines().flat_map(with_comment))
                .collect();
        }
        Source::List(lines) => lines,
    };
    let written = |(index, line): (usize, &Arc<str>)| {
        let is_heading =
            statements(line).any(|statement| ["test", "model", "station"].contains(&&*statement.keyword));
        let is_lost = line.contains(|letter: char| letter.is_control() && letter != '\t')
            || (line.trim().is_empty() && index + 1 == lines.len());
        if is_heading || is_lost || parse_phrase(line) != **line { quoted(line) } else { line.to_string() }
    };
    ["\nil".to_owned()].into_iter().chain(lines.iter().enumerate().map(written)).collect()
}

fn with_comment(line: &LadderLine) -> impl Iterator<Item = String> {
    comment_lines(&line.comment).chain([ladder::format_line(line)])
}

/// The text for the clipboard. Whole lines follow `ladder`; parts of lines follow `cells`. Each says how many cells it has.
pub fn copy_rungs(ladder: &Ladder, area: &Area) -> String {
    let piece = ladder.copy(area);
    let heading = if matches!(piece, Piece::Lines(_)) { "ladder" } else { "cells" };
    let lines = piece
        .lines()
        .iter()
        .flat_map(with_comment)
        .map(|text| if text.is_empty() { "()".to_owned() } else { text });
    lines.fold(
        format!("contacts {}\n{heading}\n", piece.lines().first().map_or(0, |line| line.cells.len())),
        |text, line| text + &line + "\n",
    )
}

/// Takes copied text, or bare lines of `columns` cells.
pub fn parse_rungs(
    text: &str,
    mut columns: usize,
    symbols: &Symbols,
) -> Result<Piece<Instruction, Instruction>, SyntaxError> {
    let (mut lines, mut comment, mut is_cells) = (Vec::new(), Vec::new(), false);
    for statement in statements(text).take_while(|statement| statement.keyword != "test") {
        match &*statement.keyword {
            "model" | "symbol" | "switch" | "watch" | "never" | "ladder" => {}
            "cells" => is_cells = true,
            "contacts" => columns = statement.rest.parse().unwrap_or(columns).min(*COLUMNS.end()),
            "comment" => comment.push(parse_phrase(statement.rest)),
            _ => {
                let mut line = ladder::parse_line(statement.text.trim_end_matches("()"), columns, symbols)
                    .map_err(|why| SyntaxError::new(statement.line, why))?;
                line.cells.resize(columns, crate::grid::Cell::EMPTY);
                lines.push(LadderLine { comment: std::mem::take(&mut comment).join("\n"), ..line });
            }
        }
    }
    match is_cells {
        _ if lines.is_empty() => Err(SyntaxError::new(1, "there are no ladder lines in it. Copy some first")),
        true => Ok(Piece::Cells(lines)),
        false => Ok(Piece::Lines(lines)),
    }
}
