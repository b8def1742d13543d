//! A project for a stepper controller.

use std::sync::LazyLock;

use super::{Checks, DeviceKind, DeviceProject, Language, Project, listing};
use crate::grid::Rungs;
use crate::relay::{Finding, Place};
use crate::stepper::{Address, Assembly, Program, Source, Symbols, ladder, list};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StepperProject {
    /// With its symbols, its switches and its watch list.
    pub program: Program,
    pub checks: Checks,
}

impl DeviceProject for StepperProject {
    fn kind(&self) -> DeviceKind {
        DeviceKind::Stepper
    }

    fn model_summary(&self) -> String {
        "Stepper controller".to_owned()
    }

    fn model_name(&self) -> &'static str {
        self.program.model.name()
    }

    fn language(&self) -> Language {
        match self.program.source {
            Source::Ladder(_) => Language::Ladder,
            Source::List(_) => Language::List,
        }
    }

    fn checks(&self) -> &Checks {
        &self.checks
    }

    fn checks_mut(&mut self) -> &mut Checks {
        &mut self.checks
    }

    fn rungs(&self) -> &dyn Rungs {
        static EMPTY: LazyLock<ladder::Ladder> = LazyLock::new(|| ladder::Ladder::new(3));
        self.program.ladder().unwrap_or(&EMPTY)
    }

    fn rungs_mut(&mut self) -> Option<&mut dyn Rungs> {
        if let Source::Ladder(ladder) = &mut self.program.source { Some(ladder) } else { None }
    }

    fn symbol_rows(&self) -> Vec<[String; 3]> {
        self.program
            .symbols
            .iter()
            .map(|(address, name, note)| [address.to_string(), name.to_owned(), note.to_owned()])
            .collect()
    }

    fn same_drawing(&self, other: &Project) -> bool {
        other.stepper().is_some_and(|other| {
            let steps = |own: &Self| (own.language(), Assembly::of(&own.program).steps);
            self.program.source == other.program.source || steps(self) == steps(other)
        })
    }

    fn runs_like(&self, other: &Project) -> bool {
        other.stepper().is_some_and(|Self { program, checks }| {
            (&self.program.source, &self.program.switches, &self.program.symbols, &self.checks.rules)
                == (&program.source, &program.switches, &program.symbols, &checks.rules)
        })
    }
}

impl StepperProject {
    pub fn new(program: Program) -> Self {
        Self { program, checks: Checks::default() }
    }

    /// Every word in the list, the tests and the rules goes on meaning the address that it meant.
    pub fn name_operand(&mut self, address: Address, name: &str, note: &str) -> Result<(), String> {
        let program = &mut self.program;
        let before = program.symbols.clone();
        program.symbols.set(address, name, note)?;
        let new = program.symbols.word(address.into());
        let respelt = |word: &str| {
            let (stem, suffix) = word.split_at(word.find(':').unwrap_or(word.len()));
            (before.named(stem) == Some(address) && before.name(address) != name)
                .then(|| format!("{new}{suffix}"))
        };
        program.respell(respelt);
        self.checks.respell(respelt);
        Ok(())
    }
}

/// The same program in the other language.
pub struct Translation {
    pub program: Program,
    /// Where each step is there.
    pub places: Vec<Place>,
    /// What could not be carried over, by its place in the original.
    pub losses: Vec<Finding>,
}

pub fn translated(program: &Program, assembly: &Assembly) -> Translation {
    let mut losses = assembly.unreadable.clone();
    let (source, places) = match &program.source {
        Source::Ladder(_) => {
            let (lines, places) = listed(program, assembly, &program.symbols);
            (Source::list(lines), places)
        }
        Source::List(lines) => {
            let line_of = |step: usize| assembly.places[step].pos_in_grid(0).map_or(0, |pos| pos.line);
            let comment = |step: usize| {
                let own = step.checked_sub(1).map_or(0, |last| line_of(last) + 1)..=line_of(step);
                lines[own]
                    .iter()
                    .map(|line| list::comment(line))
                    .filter(|text| !text.is_empty())
                    .collect::<Vec<_>>()
                    .join("\n")
            };
            let found = ladder::recover(&assembly.steps, comment);
            losses.extend(found.shapeless.iter().map(|&step| {
                Finding::error(
                    assembly.places[step],
                    "this rung has no shape as a ladder. Close its blocks and branches, or split it",
                )
            }));
            (Source::Ladder(found.ladder), found.places)
        }
    };
    Translation { program: Program { source, ..program.clone() }, places, losses }
}

/// A ladder's steps under its comments, and the line of each.
fn listed(program: &Program, assembly: &Assembly, symbols: &Symbols) -> (Vec<String>, Vec<Place>) {
    let (mut lines, mut places, mut passed) = (Vec::new(), Vec::new(), 0);
    for (step, place) in assembly.steps.iter().zip(&assembly.places) {
        if let Some((ladder, pos)) =
            program.ladder().zip(place.pos_in_grid(0)).filter(|(_, pos)| pos.line >= passed)
        {
            let rows = std::mem::replace(&mut passed, ladder.network_at(pos.line).end)..passed;
            lines.extend((!lines.is_empty()).then(String::new));
            lines.extend(rows.flat_map(|row| ladder.comment(row).lines()).map(|text| format!("; {text}")));
        }
        places.push(Place::Line(lines.len()));
        lines.push(step.written_with(|operand| symbols.word(operand)));
    }
    (lines, places)
}

/// A `.il` file, which has no symbols, so every name becomes its address.
pub fn format_list(program: &Program) -> Result<String, String> {
    let (assembly, mut plain) = (Assembly::of(program), program.clone());
    plain.respell(|word| program.symbols.named(word).map(|address| address.to_string()));
    let lines = match (plain.lines(), assembly.unreadable.first()) {
        (Some(lines), _) => lines.iter().map(|line| line.to_string()).collect(),
        (None, None) => listed(program, &assembly, &Symbols::default()).0,
        (None, Some(error)) => {
            return Err(format!(
                "the ladder cannot be written as a list. At {}: {}",
                error.place, error.message
            ));
        }
    };
    Ok(format!("; model {}\n{}\n", program.model.name(), lines.join("\n")))
}

pub fn parse_list(text: &str) -> Result<super::Loaded, super::SyntaxError> {
    let heading = text
        .lines()
        .next()
        .filter(|line| line.trim_start().starts_with(';'))
        .map(|line| list::comment(line).split_whitespace().collect::<Vec<_>>());
    let named = match heading.as_deref() {
        Some(&[keyword, name])
            if keyword.eq_ignore_ascii_case("model") && name.to_ascii_uppercase().starts_with("SMSD") =>
        {
            Some(name)
        }
        _ => None,
    };
    let mut reader = listing::Reader::for_model(1, named.unwrap_or(crate::stepper::Model::Small.name()))?;
    reader.begin(Language::List);
    (1..)
        .zip(text.lines())
        .skip(named.iter().len())
        .try_for_each(|(line, text)| reader.program_line(line, text))?;
    Ok(reader.finish())
}
