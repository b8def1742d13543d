//! `rungsmith check`

use std::path::{Path, PathBuf};

use super::{Failure, Outcome, tell};
use crate::checker;
use crate::project::{SourceMap, SyntaxError};
use crate::relay::{Finding, Place};

#[derive(clap::Args)]
pub struct Check {
    /// Projects or listings
    #[arg(required = true)]
    files: Vec<PathBuf>,
}

/// `FILE:LINE`, as editors understand it.
pub fn locate(file: &Path, source: &SourceMap, place: Place) -> String {
    match source.line_of(place) {
        Some(line) => format!("{}:{line}", file.display()),
        None => file.display().to_string(),
    }
}

pub fn describe(file: &Path, source: &SourceMap, finding: &Finding) -> String {
    format!("{}: {finding}", locate(file, source, finding.place))
}

pub fn describe_warning(file: &Path, SyntaxError { line, message }: &SyntaxError) -> String {
    format!("{}:{line}: warning: {message}", file.display())
}

impl Check {
    pub fn run(self) -> Outcome {
        let (mut unreadable, mut has_errors) = (false, false);
        for file in &self.files {
            match crate::exchange::open(file) {
                Ok(loaded) => {
                    loaded.warnings.iter().for_each(|warning| say!("{}", describe_warning(file, warning)));
                    let mut findings = Vec::new();
                    for (station, (_, source)) in loaded.stations().enumerate() {
                        let own = checker::findings(&loaded.project, station);
                        own.iter().for_each(|finding| say!("{}", describe(file, source, finding)));
                        findings.extend(own);
                    }
                    if findings.is_empty() && loaded.warnings.is_empty() {
                        tell(&format!("{}: no findings", file.display()));
                    }
                    has_errors |= findings.iter().any(Finding::is_error);
                }
                Err(error) => {
                    tell(&error.to_string());
                    unreadable = true;
                }
            }
        }
        match (unreadable, has_errors) {
            (true, _) => Err(Failure::ShownUsage),
            (_, true) => Err(Failure::Shown),
            _ => Ok(()),
        }
    }
}
