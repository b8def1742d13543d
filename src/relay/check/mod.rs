//! The checker. Every finding has a place, says what is wrong, and says what to do.

mod blocks;
mod fbd;
mod network;
mod screens;
#[cfg(test)]
mod tests;
mod usage;

use std::fmt;

use super::fbd::NodeId;
use super::{Address, Expansion, Family, Kind, Program};
use crate::grid::{Flaw, Pos};
use crate::relay::Logic;

const ISMART_STEPS: usize = 1200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// A point of the import report.
    Import(usize),
    Settings,
    Network,
    Symbol(Address),
    Block(Address),
    Cell(Pos),
    Coil(usize),
    Node(NodeId),
    /// Of an instruction list.
    Line(usize),
    Rule(usize),
    Step {
        test: usize,
        step: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub severity: Severity,
    pub place: Place,
    pub message: String,
}

impl Finding {
    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place, message: message.into() }
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, place, message: message.into() }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Place {
    pub fn at(program: &Program, pos: Pos) -> Self {
        Self::in_grid(program.ladder().columns(), pos)
    }

    pub fn in_grid(columns: usize, pos: Pos) -> Self {
        if pos.column == columns { Self::Coil(pos.line) } else { Self::Cell(pos) }
    }

    /// Where it is in the ladder.
    pub fn pos(self, program: &Program) -> Option<Pos> {
        self.pos_in_grid(program.ladder().columns())
    }

    pub fn pos_in_grid(self, columns: usize) -> Option<Pos> {
        match self {
            Self::Cell(pos) => Some(pos),
            Self::Coil(line) => Some(Pos::new(line, columns)),
            Self::Line(line) => Some(Pos::new(line, 0)),
            _ => None,
        }
    }

    /// As part of a sentence, where a line has only one coil.
    fn briefly(self) -> String {
        if let Self::Coil(line) = self { format!("line {:03}", line + 1) } else { self.to_string() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Import(_) => write!(f, "import"),
            Self::Settings => write!(f, "settings"),
            Self::Network => write!(f, "network"),
            Self::Symbol(address) => write!(f, "symbol of {address}"),
            Self::Block(address) => write!(f, "{} {address}", address.kind().noun()),
            Self::Cell(pos) => write!(f, "line {:03}, cell {}", pos.line + 1, pos.column + 1),
            Self::Coil(line) => write!(f, "line {:03}, coil", line + 1),
            Self::Node(id) => id.fmt(f),
            Self::Line(line) => write!(f, "line {}", line + 1),
            Self::Rule(rule) => write!(f, "rule {}", rule + 1),
            Self::Step { test, step } => write!(f, "test {}, step {}", test + 1, step + 1),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error() { "error" } else { "warning" };
        write!(f, "{severity}: {}: {}", self.place, self.message)
    }
}

/// Errors first, then in the order of the program.
pub fn check(program: &Program) -> Vec<Finding> {
    let mut findings = Vec::new();
    check_settings(program, &mut findings);
    match &program.logic {
        Logic::Ladder(_) => check_wiring(program, &mut findings),
        Logic::Fbd(diagram) => fbd::check(program, diagram, &mut findings),
    }
    screens::check(program, &mut findings);
    network::check(program, &mut findings);
    usage::check(program, &mut findings);
    blocks::check(program, &mut findings);
    findings.sort();
    findings.dedup();
    findings
}

fn check_settings(program: &Program, findings: &mut Vec<Finding>) {
    let (mut fitted, mut most) = (program.expansion, Expansion::MOST);
    for ((name, fitted), (_, most)) in fitted.counts().into_iter().zip(most.counts()) {
        if *fitted > 0 && !program.model.expandable {
            let message = format!(
                "the {} takes no modules. Remove the `{name}` ones, or choose another model",
                program.model.name
            );
            findings.push(Finding::error(Place::Settings, message));
        } else if fitted > most {
            let message =
                format!("a relay takes at most {most} `{name}` modules, not {fitted}. Lower the number");
            findings.push(Finding::error(Place::Settings, message));
        }
    }
    findings.extend(
        program
            .settings
            .last_on
            .and_then(|(_, last)| program.lacks(last))
            .map(|why| Finding::error(Place::Settings, why)),
    );
    for (input, _) in Kind::A.addresses().zip(program.analog).filter(|(_, scale)| !scale.is_valid()) {
        let message = format!(
            "the scale of {input} is out of range. Use a gain of 0 to 999 and an offset of -50 to 50"
        );
        findings.push(Finding::error(Place::Settings, message));
    }
}

fn check_wiring(program: &Program, findings: &mut Vec<Finding>) {
    let ladder = program.ladder();
    let (lines, most) = (ladder.len(), program.max_lines());
    if lines > most {
        let message =
            format!("the program has {lines} lines and the relay holds {most}. Remove {}", lines - most);
        findings.push(Finding::error(Place::Cell(Pos::new(most, 0)), message));
    }
    let cells = program.occupied_cells();
    if program.model.family == Family::ISmart && cells > ISMART_STEPS && lines <= most {
        let message = format!(
            "the program occupies {cells} cells, and the manual also gives a V4 only {ISMART_STEPS} steps, so a real relay may be full. Shorten it if the relay refuses it"
        );
        findings.push(Finding::warning(Place::Cell(Pos::new(lines - 1, 0)), message));
    }
    // An oversized network is refused anyway, and searching it would take long.
    let networks = ladder.networks().filter(|network| network.len() <= most);
    findings.extend(networks.flat_map(|network| ladder.flaws(network)).map(|flaw| Finding {
        severity: if let Flaw::Backwards(_) = flaw { Severity::Warning } else { Severity::Error },
        ..Finding::error(Place::at(program, flaw.pos()), flaw.in_words())
    }));
}
