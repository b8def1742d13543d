//! The project file: versioned RON, with one ladder line or one block on each text line.

use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use super::listing::{self, Reader};
use super::{Language, Loaded, Project, RelayProject, SyntaxError};
use crate::grid::{Grid, Line};
use crate::relay::Address;
use crate::stepper;

const FORMAT: u32 = 1;
const MAX_DEPTH: usize = 16;

/// Unknown fields are refused, so that saving never drops something that could not be read.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    station: String,
    model: String,
    contacts: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    unconfirmed: Vec<String>,
    /// Modules, system settings and analog scales, as the listing declares them.
    setup: Vec<String>,
    /// Address, name and comment.
    symbols: Vec<(String, String, String)>,
    /// What the simulator has wired to the inputs, as the listing declares it.
    switches: Vec<String>,
    watch: Vec<String>,
    blocks: Vec<String>,
    never: Vec<String>,
    ladder: Vec<Entry>,
    /// One node on each line, as the listing writes it. The ladder is then empty.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fbd: Option<Vec<String>>,
    /// The lines of an instruction list. Likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    il: Option<Vec<String>>,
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

fn entries<C: Copy, K: Copy>(ladder: &Grid<C, K>, text: fn(&Line<C, K>) -> String) -> Vec<Entry> {
    let comment =
        |line: &Line<C, K>| (!line.comment.is_empty()).then(|| Entry::Comment(line.comment.clone()));
    ladder.lines().flat_map(|line| comment(line).into_iter().chain([Entry::Line(text(line))])).collect()
}

fn file_of(project: &Project) -> File {
    let checks = project.checks();
    let shared = File {
        format: FORMAT,
        station: project.name().to_owned(),
        model: project.model_name().to_owned(),
        contacts: project.rungs().columns(),
        unconfirmed: checks.unconfirmed.clone(),
        symbols: project.symbol_rows().into_iter().map(Into::into).collect(),
        never: checks.rules.clone(),
        tests: checks
            .tests
            .iter()
            .map(|test| Test { name: test.name.clone(), steps: test.steps.to_vec() })
            .collect(),
        stations: project.further_stations().iter().map(file_of).collect(),
        ..File::default()
    };
    match project {
        Project::Relay(own) => with_relay(own, shared),
        Project::Stepper(own) => with_stepper(&own.program, shared),
    }
}

fn with_relay(project: &RelayProject, file: File) -> File {
    let program = &project.program;
    File {
        setup: listing::setup_lines(program),
        switches: listing::wiring_lines(project),
        watch: project.watch.iter().map(Address::to_string).collect(),
        blocks: program.blocks.iter().map(|(address, block)| format!("{address} {block}")).collect(),
        ladder: entries(program.ladder(), listing::ladder_line),
        fbd: program.fbd().map(|fbd| fbd.nodes().map(|(id, node)| listing::node_line(id, node)).collect()),
        ..file
    }
}

fn with_stepper(program: &stepper::Program, file: File) -> File {
    File {
        switches: listing::switch_lines(program),
        watch: program.watch.iter().map(ToString::to_string).collect(),
        ladder: program
            .ladder()
            .map(|ladder| entries(ladder, stepper::ladder::format_line))
            .unwrap_or_default(),
        il: program.lines().map(|lines| lines.iter().map(ToString::to_string).collect()),
        ..file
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
    let mut reader = Reader::for_model(locator.line_of(&file.model), &file.model)?;
    reader.declaration(locator.line_after("contacts"), &format!("contacts {}", file.contacts))?;
    for text in file.unconfirmed {
        reader.unconfirmed(locator.line_of(&text), text);
    }
    for text in &file.setup {
        reader.declaration(locator.line_of(text), text)?;
    }
    for (address, name, note) in file.symbols {
        reader.declaration(
            locator.line_of(&address),
            &listing::named_line(listing::word(&address), &name, &note),
        )?;
    }
    for text in &file.switches {
        reader.declaration(locator.line_of(text), text)?;
    }
    for address in &file.watch {
        reader.declaration(locator.line_of(address), &format!("watch {}", listing::word(address)))?;
    }
    for text in &file.blocks {
        reader.declaration(locator.line_of(text), text)?;
    }
    for rule in file.never {
        reader.rule(locator.line_of(&rule), rule);
    }
    let sections = [(Language::Fbd, file.fbd), (Language::List, file.il)];
    let sections: Vec<_> =
        sections.into_iter().filter_map(|(language, lines)| Some((language, lines?))).collect();
    if sections.iter().any(|&(language, _)| !reader.begin(language) || !file.ladder.is_empty()) {
        return Err(SyntaxError::new(
            locator.line_after("ladder"),
            "the file holds two programs, or one in a language that its model lacks. Remove one",
        ));
    }
    for text in sections.iter().flat_map(|(_, lines)| lines) {
        reader.program_line(locator.line_of(text), text)?;
    }
    for entry in file.ladder {
        match entry {
            Entry::Comment(text) => reader.comment(&text),
            Entry::Line(text) => reader.program_line(locator.line_of(&text), &text)?,
        }
    }
    for test in file.tests {
        locator.line_of(&test.name);
        reader.test(test.name);
        test.steps.into_iter().for_each(|step| reader.step(locator.line_of(&step), step));
    }
    reader.name_station(file.station);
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
