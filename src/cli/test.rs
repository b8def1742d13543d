//! `rungsmith test`

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::check::{describe, locate};
use super::{Failure, Outcome, files, junit, tell};
use crate::exchange::trace;
use crate::project::{self, Content, FileError, Format, Loaded, listing};
use crate::relay::Place;
use crate::sim::{Bench, Coverage, Trace};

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
    /// Also write how each bit went, as .csv or .vcd. It takes one program
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// List the contacts and coils that no test has exercised
    #[arg(long)]
    coverage: bool,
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
        let is_vcd = self.trace.as_deref().map(|path| self.trace_is_vcd(path)).transpose()?;
        let [junit_output, trace_output] =
            [(&self.junit, &self.trace), (&self.trace, &self.junit)].map(|(own, other)| {
                let others: Vec<_> =
                    self.files.iter().chain(&self.scenario).chain(other).map(PathBuf::as_path).collect();
                own.as_ref().map(|path| files::output(path, Content::Report, &others)).transpose()
            });
        let (junit_output, trace_output) = (junit_output?, trace_output?);
        let mut unreadable = false;
        let mut suites = Vec::new();
        for file in &self.files {
            let cases = match super::open(file) {
                Ok(loaded) => {
                    let tests =
                        scenario.as_ref().map_or((file.as_path(), &loaded), |(path, tests)| (path, tests));
                    let mut runs = Runs { is_traced: self.coverage || is_vcd.is_some(), ..Runs::default() };
                    let cases = runs.run((file, &loaded), tests);
                    self.coverage.then(|| runs.report_coverage(file, &loaded));
                    if let Some(output) = &trace_output {
                        output.write(&runs.exported(&loaded.project, is_vcd == Some(true)))?;
                    }
                    cases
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
        if let Some(output) = junit_output {
            output.write(
                &junit::report(&suites).map_err(|why| FileError::Write(output.path().to_owned(), why))?,
            )?;
        }
        match (unreadable, failed) {
            (true, _) => Err(Failure::ShownUsage),
            (_, 0) => Ok(()),
            _ => Err(Failure::Shown),
        }
    }

    fn trace_is_vcd(&self, path: &Path) -> Result<bool, Failure> {
        match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
            _ if self.files.len() > 1 => {
                Err(Failure::Usage("--trace takes one program. Run the others on their own".to_owned()))
            }
            extension @ ("csv" | "vcd") => Ok(extension == "vcd"),
            _ => Err(Failure::Usage(format!("{}: use a name ending in .csv or .vcd", path.display()))),
        }
    }
}

fn load_scenario(path: &Path) -> Result<Loaded, FileError> {
    if Format::of(path).is_ok_and(|format| format == Format::Project) {
        return files::load(path);
    }
    let text = project::read_text(path)?;
    let tests =
        listing::parse_tests(&text.text).map_err(|error| FileError::Syntax(path.to_owned(), error))?;
    files::warn_of(path, &[&tests.warnings, text.warning().as_slice()].concat());
    Ok(tests)
}

/// What the tests of one program leave behind.
#[derive(Default)]
struct Runs {
    is_traced: bool,
    /// Each with its station and its test.
    traces: Vec<(usize, String, Trace)>,
    coverage: std::collections::BTreeMap<usize, Coverage>,
}

impl Runs {
    fn run(
        &mut self,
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
            let bench = Bench::new(&program.project, own)
                .map(|bench| if self.is_traced { bench.with_trace() } else { bench });
            let bench = bench.map_err(|errors| {
                errors.iter().map(|error| describe(file, own_source, error)).collect::<Vec<_>>().join("\n")
            });
            for (index, test) in station.tests.iter().enumerate() {
                let outcome = bench.as_ref().map_err(String::clone).and_then(|bench| {
                    let (outcome, timeline) = bench.play(test, &AtomicBool::new(false));
                    if self.is_traced {
                        self.coverage.entry(own).or_default().add(&timeline);
                        self.traces.push((own, test.name.clone(), timeline.trace));
                    }
                    outcome.map_err(|failure| {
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

    fn report_coverage(&self, file: &Path, loaded: &Loaded) {
        for (station, (project, source)) in loaded.stations().enumerate() {
            let (gaps, count) = self.coverage.get(&station).cloned().unwrap_or_default().gaps(project);
            gaps.iter().for_each(|(place, lack)| say!("{}: {place}: {lack}", locate(file, source, *place)));
            say!("{}: {} of {count} contacts and coils exercised", file.display(), count - gaps.len());
        }
    }

    /// Those of the first station that has tests.
    fn exported(&self, whole: &project::Project, is_vcd: bool) -> Vec<u8> {
        let station = self.traces.first().map_or(0, |&(station, ..)| station);
        let runs: Vec<_> = self
            .traces
            .iter()
            .filter(|&&(own, ..)| own == station)
            .map(|(_, name, trace)| (name.as_str(), trace))
            .collect();
        let channels: Vec<_> = runs.first().into_iter().flat_map(|(_, trace)| trace.channels()).collect();
        (if is_vcd { trace::vcd } else { trace::csv })(whole.station(station), &channels, &runs)
    }
}
