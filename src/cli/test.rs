//! `rungsmith test`

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::check::{describe, locate};
use super::{Failure, Outcome, junit, tell};
use crate::project::{self, FileError, Format, Loaded, listing};
use crate::relay::Place;
use crate::sim::Bench;

#[derive(clap::Args)]
pub struct Test {
    /// Projects or listings
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Run the tests in this file instead of each program's own
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// The results of one file.
pub struct Suite {
    pub file: String,
    /// Each test's name, and why it failed.
    pub cases: Vec<(String, Option<String>)>,
}

impl Suite {
    pub fn failures(&self) -> usize {
        self.cases.iter().filter(|(_, failure)| failure.is_some()).count()
    }
}

impl Test {
    pub fn run(self) -> Outcome {
        let scenario = self
            .scenario
            .as_deref()
            .map(|path| load_scenario(path).map(|loaded| (path, loaded)))
            .transpose()?;
        let mut unreadable = false;
        let mut suites = Vec::new();
        for file in &self.files {
            let cases = match project::load(file) {
                Ok(loaded) => {
                    let tests =
                        scenario.as_ref().map_or((file.as_path(), &loaded), |(path, tests)| (path, tests));
                    run_tests((file, &loaded), tests)
                }
                Err(error) => {
                    tell(&error.to_string());
                    unreadable = true;
                    vec![("the file can be read".to_owned(), Some(error.to_string()))]
                }
            };
            for (name, failure) in &cases {
                match failure {
                    None => say!("ok      {}: {name}", file.display()),
                    Some(why) => say!(
                        "FAILED  {}: {name}\n        {}",
                        file.display(),
                        why.replace('\n', "\n        ")
                    ),
                }
            }
            suites.push(Suite { file: file.display().to_string(), cases });
        }
        let failed: usize = suites.iter().map(Suite::failures).sum();
        let total: usize = suites.iter().map(|suite| suite.cases.len()).sum();
        say!("{} passed, {failed} failed", total - failed);
        if let Some(path) = self.junit {
            let written = junit::report(&suites).and_then(|xml| project::write_atomically(&path, &xml));
            written.map_err(|error| FileError::Write(path, error))?;
        }
        match (unreadable, failed) {
            (true, _) => Err(Failure::ShownUsage),
            (_, 0) => Ok(()),
            _ => Err(Failure::Shown),
        }
    }
}

fn load_scenario(path: &Path) -> Result<Loaded, FileError> {
    match Format::of(path) {
        Ok(Format::Project) => project::load(path),
        _ => listing::parse_tests(&project::read_text(path)?)
            .map_err(|error| FileError::Syntax(path.to_owned(), error)),
    }
}

fn run_tests(
    (file, program): (&Path, &Loaded),
    (tests_file, tests): (&Path, &Loaded),
) -> Vec<(String, Option<String>)> {
    if tests.project.stations().all(|station| station.tests.is_empty()) {
        let why = format!("{} has no tests. Add a `test NAME` line and its steps", tests_file.display());
        return vec![("there is a test to run".to_owned(), Some(why))];
    }
    let mut cases = Vec::new();
    for (station, source) in tests.stations().filter(|(station, _)| !station.tests.is_empty()) {
        let own = program.project.station_named(station.station_name()).unwrap_or(0);
        let own_source = program.stations().nth(own).map_or(&program.source, |(_, source)| source);
        let bench = Bench::new(&program.project, own).map_err(|errors| {
            errors.iter().map(|error| describe(file, own_source, error)).collect::<Vec<_>>().join("\n")
        });
        for (index, test) in station.tests.iter().enumerate() {
            let outcome = bench.as_ref().map_err(String::clone).and_then(|bench| {
                bench.run(test, &AtomicBool::new(false)).map_err(|failure| {
                    format!(
                        "{}: {failure}",
                        locate(tests_file, source, Place::Step { test: index, step: failure.step })
                    )
                })
            });
            cases.push((test.name.clone(), outcome.err()));
        }
    }
    cases
}
