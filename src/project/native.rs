//! The project file: versioned RON, with one ladder line or one block on each text line.

use std::collections::BTreeSet;

use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::listing::{self, Reader};
use super::{Loaded, Project, Symbol, SyntaxError};
use crate::relay::{Address, Model, Place};

const FORMAT: u32 = 1;
const MAX_DEPTH: usize = 16;

/// Unknown fields are refused, so that saving never drops something that could not be read.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    station: String,
    model: String,
    contacts: usize,
    /// Modules, system settings and analog scales, as the listing declares them.
    setup: Vec<String>,
    /// Address, name and comment.
    symbols: Vec<(Address, String, String)>,
    /// What the simulator has wired to the inputs, as the listing declares it.
    switches: Vec<String>,
    watch: Vec<Address>,
    blocks: Vec<String>,
    never: Vec<String>,
    ladder: Vec<Entry>,
    /// One node on each line, as the listing writes it. The ladder is then empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fbd: Option<Vec<String>>,
    tests: Vec<Test>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stations: Vec<Self>,
}

#[derive(Serialize, Deserialize)]
enum Entry {
    /// Belongs to the next line.
    Comment(String),
    Line(String),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Test {
    name: String,
    steps: Vec<String>,
}

#[derive(Deserialize)]
struct Header {
    format: u32,
}

pub fn to_ron(project: &Project) -> String {
    #[expect(clippy::expect_used, reason = "strings and numbers in lists always serialise")]
    let text = ron::ser::to_string_pretty(&file_of(project), PrettyConfig::new().new_line("\n"))
        .expect("plain data");
    text + "\n"
}

fn file_of(project: &Project) -> File {
    let program = &project.program;
    let entries = program.ladder.lines().flat_map(|line| {
        let comment = (!line.comment.is_empty()).then(|| Entry::Comment(line.comment.clone()));
        comment.into_iter().chain([Entry::Line(listing::ladder_line(line))])
    });
    File {
        format: FORMAT,
        station: project.name.clone(),
        model: program.model.name.to_owned(),
        contacts: program.ladder.columns(),
        setup: listing::setup_lines(program),
        symbols: project
            .symbols
            .iter()
            .map(|(at, symbol)| (at, symbol.name.clone(), symbol.comment.clone()))
            .collect(),
        switches: listing::wiring_lines(project),
        watch: project.watch.clone(),
        blocks: program.blocks.iter().map(|(address, block)| format!("{address} {block}")).collect(),
        never: project.rules.clone(),
        ladder: entries.collect(),
        fbd: program
            .fbd
            .as_ref()
            .map(|fbd| fbd.nodes().map(|(id, node)| listing::node_line(id, node)).collect()),
        tests: project
            .tests
            .iter()
            .map(|test| Test { name: test.name.clone(), steps: test.steps.to_vec() })
            .collect(),
        stations: project.stations().skip(1).map(file_of).collect(),
    }
}

pub fn from_ron(text: &str) -> Result<Loaded, SyntaxError> {
    refuse_deep_nesting(text)?;
    let parsed = ron::from_str::<File>(text);
    let format = parsed
        .as_ref()
        .map(|file| file.format)
        .or_else(|_| ron::from_str(text).map(|header: Header| header.format));
    match (format, parsed) {
        (Ok(format), _) if format != FORMAT => {
            let message = format!(
                "this file has format version {format}, and this Rungsmith reads version {FORMAT}. \
                 Open it with a newer Rungsmith"
            );
            Err(SyntaxError::new(Locator::new(text).line_after("format"), message))
        }
        (_, Err(error)) => {
            let message =
                format!("the project file is damaged: {}. Mend this line or restore a backup", error.code);
            Err(SyntaxError::new(error.span.end.line, message))
        }
        (_, Ok(file)) => build(file, &mut Locator::new(text)),
    }
}

fn build(file: File, locator: &mut Locator) -> Result<Loaded, SyntaxError> {
    let line = locator.line_of(&file.model);
    let model = Model::named(&file.model).map_err(|why| SyntaxError::new(line, why))?;
    let contacts = listing::contacts(&file.contacts.to_string());
    let contacts = contacts.map_err(|why| SyntaxError::new(locator.line_after("contacts"), why))?;
    let mut reader = Reader::new(Project::new(model, contacts));
    for text in &file.setup {
        reader.declaration(locator.line_of(text), text)?;
    }
    let mut named = BTreeSet::new();
    for (address, name, comment) in file.symbols {
        let line = locator.line_of(&address.to_string());
        if !named.insert(address) {
            return Err(SyntaxError::new(line, format!("{address} has two symbols. Remove one")));
        }
        reader.source.insert(Place::Symbol(address), line);
        reader.project.symbols.set(address, Symbol { name, comment });
    }
    for text in &file.switches {
        reader.declaration(locator.line_of(text), text)?;
    }
    reader.project.watch = file.watch;
    for text in &file.blocks {
        reader.declaration(locator.line_of(text), text)?;
    }
    for rule in file.never {
        reader.rule(locator.line_of(&rule), rule);
    }
    if let Some(lines) = file.fbd {
        if !file.ladder.is_empty() {
            return Err(SyntaxError::new(
                locator.line_after("fbd"),
                "the file holds both a ladder and a diagram. Remove one",
            ));
        }
        reader.begin_fbd();
        lines.iter().try_for_each(|text| reader.fbd_line(locator.line_of(text), text))?;
    }
    for entry in file.ladder {
        match entry {
            Entry::Comment(text) => reader.comment(&text),
            Entry::Line(text) => reader.ladder_line(locator.line_of(&text), &text)?,
        }
    }
    for test in file.tests {
        locator.line_of(&test.name);
        reader.test(test.name);
        test.steps.into_iter().for_each(|step| reader.step(locator.line_of(&step), step));
    }
    reader.project.name = file.station;
    let mut loaded = reader.finish();
    for station in file.stations {
        let line = locator.line_after("station:");
        loaded.add_station(build(station, locator)?).map_err(|why| SyntaxError::new(line, why))?;
    }
    Ok(loaded)
}

/// Finds the text lines of strings, asked for in the order in which the file is written.
struct Locator<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Locator<'a> {
    fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    fn line_of(&mut self, string: &str) -> usize {
        self.line_after(&ron::to_string(string).unwrap_or_default())
    }

    fn line_after(&mut self, needle: &str) -> usize {
        // In a file that was rearranged by hand the search gives up, rather than start again for each string.
        let (passed, rest) = self.rest.split_once(needle).unwrap_or_default();
        self.line += passed.matches('\n').count();
        self.rest = rest;
        self.line
    }
}

fn refuse_deep_nesting(text: &str) -> Result<(), SyntaxError> {
    let (mut depth, mut line) = (0_usize, 1);
    let (mut in_string, mut escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            b'\n' => line += 1,
            b'"' if !escaped => in_string = !in_string,
            b'(' | b'[' | b'{' if !in_string => depth += 1,
            b')' | b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        escaped = in_string && byte == b'\\' && !escaped;
        if depth > MAX_DEPTH {
            return Err(SyntaxError::new(
                line,
                "brackets are nested too deeply for a project file. Restore a backup",
            ));
        }
    }
    Ok(())
}
