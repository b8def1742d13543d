//! Builds a project from its parts, in the order of a file.

use super::device_reader::DeviceReader;
use super::relay::RelayReader;
use super::stepper::StepperReader;
use crate::project::{Checks, Language, Loaded, SourceMap, SyntaxError, Test};
use crate::relay::{Model, Place};
use crate::stepper;

pub struct Reader {
    device: Box<dyn DeviceReader>,
    source: SourceMap,
    comment: Option<String>,
    checks: Checks,
    tests: Vec<(String, Vec<String>)>,
}

impl Reader {
    pub fn for_model(line: usize, name: &str) -> Result<Self, SyntaxError> {
        let device: Box<dyn DeviceReader> = match stepper::Model::named(name) {
            Some(model) => Box::new(StepperReader::new(model)),
            None if name.to_ascii_uppercase().starts_with("SMSD") => {
                let models = stepper::Model::ALL.map(stepper::Model::name).join(", ");
                return Err(SyntaxError::new(line, format!("`{name}` is not a model. Use one of {models}")));
            }
            None => {
                Box::new(RelayReader::new(Model::named(name).map_err(|why| SyntaxError::new(line, why))?))
            }
        };
        Ok(Self {
            device,
            source: SourceMap::default(),
            comment: None,
            checks: Checks::default(),
            tests: Vec::new(),
        })
    }

    pub fn declaration(&mut self, line: usize, text: &str) -> Result<(), SyntaxError> {
        let place = self.device.declare(text).map_err(|why| SyntaxError::new(line, why))?;
        place.into_iter().for_each(|place| self.source.insert(place, line));
        Ok(())
    }

    /// Returns whether the device can be a station.
    pub fn name_station(&mut self, name: String) -> bool {
        self.device.name_station(name)
    }

    pub fn rule(&mut self, line: usize, expression: String) {
        self.source.insert(Place::Rule(self.checks.rules.len()), line);
        self.checks.rules.push(expression);
    }

    pub fn unconfirmed(&mut self, line: usize, text: String) {
        self.source.insert(Place::Import(self.checks.unconfirmed.len()), line);
        self.checks.unconfirmed.push(text);
    }

    /// Adds a line to the comment of the next ladder line.
    pub fn comment(&mut self, text: &str) {
        match &mut self.comment {
            Some(comment) => comment.extend(["\n", text]),
            None => self.comment = Some(text.to_owned()),
        }
    }

    pub fn takes(&self, language: Language) -> bool {
        self.device.takes(language)
    }

    /// Returns whether the device has that language.
    pub fn begin(&mut self, language: Language) -> bool {
        self.takes(language).then(|| self.device.begin(language)).is_some()
    }

    pub fn program_line(&mut self, line: usize, text: &str) -> Result<(), SyntaxError> {
        let comment = self.comment.take().unwrap_or_default();
        let place = self.device.program_line(text, comment).map_err(|why| SyntaxError::new(line, why))?;
        self.source.insert(place, line);
        Ok(())
    }

    pub fn has_test(&self) -> bool {
        !self.tests.is_empty()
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

    pub fn finish(self) -> Loaded {
        let tests = self.tests.into_iter().map(|(name, steps)| Test { name, steps: steps.into() }).collect();
        let mut project = self.device.finish(self.comment);
        *project.checks_mut() = Checks { tests, ..self.checks };
        Loaded::new(project, self.source)
    }
}
