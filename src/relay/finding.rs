//! What the checker says, and where.

use std::fmt;

use super::Address;
use super::fbd::NodeId;
use crate::grid::Pos;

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

impl Place {
    pub fn in_grid(columns: usize, pos: Pos) -> Self {
        if pos.column == columns { Self::Coil(pos.line) } else { Self::Cell(pos) }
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
    pub(super) fn briefly(self) -> String {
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

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.is_error() { "error" } else { "warning" };
        write!(f, "{severity}: {}: {}", self.place, self.message)
    }
}
