//! Where things were in the file that a project came from.

use std::collections::BTreeMap;

use super::{MOST_STATIONS, Project, Stamp};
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

/// Text lines, counted from 1; and the maps of the further stations.
#[derive(Clone, Debug, Default)]
pub struct SourceMap(BTreeMap<Place, usize>, Vec<Self>);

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
    /// Where the file's text may not have been read as it was meant.
    pub warnings: Vec<SyntaxError>,
    /// Of the file, if it came from one.
    pub stamp: Option<Stamp>,
}

impl Loaded {
    pub fn new(project: Project, source: SourceMap) -> Self {
        Self { project, source, warnings: Vec::new(), stamp: None }
    }

    pub(super) fn add_station(&mut self, station: Self) -> Result<(), String> {
        if self.project.relay().and(station.project.relay()).is_none() {
            return Err(
                "only relays can be stations. Give the stepper controller a project of its own".to_owned()
            );
        }
        if station.project.name().is_empty() || self.project.station_named(station.project.name()).is_some() {
            return Err("each station needs a name of its own. Change this one".to_owned());
        }
        if self.project.stations().count() == MOST_STATIONS || !station.project.further_stations().is_empty()
        {
            return Err(format!(
                "a project has at most {MOST_STATIONS} stations, side by side. Remove this one"
            ));
        }
        self.project.push_station(station.project);
        self.source.1.push(station.source);
        Ok(())
    }

    /// As if the file held that one alone.
    pub fn station(&self, index: usize) -> Self {
        let (project, source) = self.stations().nth(index).unwrap_or((&self.project, &self.source));
        Self::new(project.alone(), source.clone())
    }

    pub fn stations(&self) -> impl Iterator<Item = (&Project, &SourceMap)> {
        self.project.stations().zip([&self.source].into_iter().chain(&self.source.1))
    }
}
