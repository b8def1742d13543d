//! Where things were in the file that a project came from.

use std::collections::BTreeMap;

use super::Project;
use crate::grid::Pos;
use crate::relay::Place;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
pub struct SyntaxError {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

impl SyntaxError {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        const LONGEST: usize = 600;
        // Messages quote the input, which may be a megabyte of anything.
        let message = message.into();
        let mut shown: String =
            message.chars().take(LONGEST).map(|c| if c.is_control() { '?' } else { c }).collect();
        if message.chars().nth(LONGEST).is_some() {
            shown.push_str("...");
        }
        Self { line, message: shown }
    }
}

/// Text lines, counted from 1.
#[derive(Clone, Debug, Default)]
pub struct SourceMap(BTreeMap<Place, usize>);

impl SourceMap {
    pub(super) fn insert(&mut self, place: Place, line: usize) {
        self.0.insert(place, line);
    }

    pub fn line_of(&self, place: Place) -> Option<usize> {
        match place {
            Place::Cell(Pos { line, .. }) => self.0.get(&Place::Coil(line)).copied(),
            _ => self.0.get(&place).copied(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Loaded {
    pub project: Project,
    pub source: SourceMap,
}
