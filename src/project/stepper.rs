//! A project for a stepper controller. Its relay program stays empty.

use super::{Project, listing};
use crate::relay::{Finding, Model, Place};
use crate::stepper::{Address, Assembly, Program, Source, Symbols, ladder, list};

impl Project {
    pub fn of_stepper(program: Program) -> Self {
        Self { stepper: Some(program), ..Self::new(Model::standard(), 3) }
    }

    /// Changes the stepper controller's program, if that is what the project has.
    pub fn edit_stepper(&mut self, change: impl FnOnce(&mut Program)) {
        if let Some(program) = &mut self.stepper {
            change(program);
        }
    }

    /// Every word in the list, the tests and the rules goes on meaning the address that it meant.
    pub fn name_operand(&mut self, address: Address, name: &str, note: &str) -> Result<(), String> {
        let Some(program) = &mut self.stepper else { return Ok(()) };
        let before = program.symbols.clone();
        program.symbols.set(address, name, note)?;
        let new = program.symbols.word(address.into());
        let respelt = |word: &str| {
            let (stem, suffix) = word.split_at(word.find(':').unwrap_or(word.len()));
            (before.named(stem) == Some(address) && before.name(address) != name)
                .then(|| format!("{new}{suffix}"))
        };
        program.respell(respelt);
        self.respell(respelt);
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
    reader.begin_list();
    (1..).zip(text.lines()).skip(named.iter().len()).for_each(|(line, text)| reader.list_line(line, text));
    Ok(reader.finish())
}
