//! Runs the tests of one program for `rungsmith test`, and prints each result as it comes.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use super::check::{describe, locate};
use super::tell;
use crate::exchange::trace;
use crate::project::{Loaded, Project, SourceMap, Test};
use crate::relay::{Finding, Place};
use crate::scenario::{Coverage, Progress, TestBench};
use crate::trace::{Trace, format_time};

/// A test that takes longer says how far it is, and then at twice the interval each time, up to a minute.
const FIRST_REPORT: Duration = Duration::from_secs(2);
/// Reading the clock costs more than a short scan.
const SCANS_A_LOOK: u32 = 1024;
/// In the traces of all tests together.
const MOST_CHANGES: usize = 4_000_000;

/// A test's name, and why it failed.
pub type Case = (String, Option<String>);
type File<'a> = (&'a Path, &'a Loaded);

pub fn announced(file: &Path, name: &str, failure: Option<String>) -> Case {
    match &failure {
        None => say!("ok      {}: {name}", file.display()),
        Some(why) => say!("FAILED  {}: {name}\n        {}", file.display(), why.replace('\n', "\n        ")),
    }
    (name.to_owned(), failure)
}

pub struct Runs<'a> {
    file: &'a Path,
    program: &'a Loaded,
    pub cases: Vec<Case>,
    /// By station, if it is wanted.
    coverage: Option<BTreeMap<usize, Coverage>>,
    /// Each with its station and its test, if they are wanted.
    traces: Option<Vec<(usize, String, Trace)>>,
}

impl<'a> Runs<'a> {
    pub fn new((file, program): File<'a>, has_coverage: bool, is_traced: bool) -> Self {
        Self {
            file,
            program,
            cases: Vec::new(),
            coverage: has_coverage.then(BTreeMap::new),
            traces: is_traced.then(Vec::new),
        }
    }

    fn fail(&mut self, name: &str, why: String) {
        self.cases.push(announced(self.file, name, Some(why)));
    }

    /// Which of the program's stations one of a scenario is for.
    fn station_for(&self, station: &Project) -> Option<usize> {
        let whole = &self.program.project;
        let is_implied = station.name().is_empty() || whole.stations().count() == 1;
        whole.station_named(station.station_name()).or(is_implied.then_some(0))
    }

    pub fn run(&mut self, scenario: Option<File>) {
        let (tests_file, tests) = scenario.unwrap_or((self.file, self.program));
        if tests.project.stations().all(|station| station.checks().tests.is_empty()) {
            let why = format!("{} has no tests. Add a `test NAME` line and its steps", tests_file.display());
            return self.fail("there is a test to run", why);
        }
        let (mut whole, mut stations, mut added) =
            (self.program.project.clone(), Vec::new(), BTreeMap::new());
        for (station, source) in tests.stations() {
            let Some(own) = self.station_for(station) else {
                let why = format!(
                    "{} has no station `{}`. Rename it in {}",
                    self.file.display(),
                    station.name(),
                    tests_file.display()
                );
                return self.fail("each station of the scenario is there", why);
            };
            for (index, rule) in station.checks().rules.iter().enumerate() {
                if !whole.station(own).checks().rules.contains(rule) {
                    added.insert(
                        (own, Place::Rule(whole.station(own).checks().rules.len())),
                        (source, Place::Rule(index)),
                    );
                    whole.edit_station(own, |own| own.checks_mut().rules.push(rule.clone()));
                }
            }
            stations.extend((!station.checks().tests.is_empty()).then_some((
                own,
                &station.checks().tests,
                source,
            )));
        }
        for (own, tests, source) in stations {
            let own_source =
                self.program.stations().nth(own).map_or(&self.program.source, |(_, source)| source);
            let described = |error: Finding| match added.get(&(own, error.place)) {
                Some(&(source, place)) => describe(tests_file, source, &Finding { place, ..error }),
                None => describe(self.file, own_source, &error),
            };
            match TestBench::new(&whole, own) {
                Ok(bench) => {
                    let bench = if self.traces.is_some() { bench.with_trace() } else { bench };
                    tests
                        .iter()
                        .enumerate()
                        .for_each(|test| self.run_one(&bench, own, test, (tests_file, source)));
                }
                Err(errors) => {
                    let why = errors.into_iter().map(described).collect::<Vec<_>>().join("\n");
                    tests.iter().for_each(|test| self.fail(&test.name, why.clone()));
                }
            }
        }
    }

    fn run_one(
        &mut self,
        bench: &TestBench,
        station: usize,
        (index, test): (usize, &Test),
        (file, source): (&Path, &SourceMap),
    ) {
        let place = |step| locate(file, source, Place::Step { test: index, step });
        let (started, mut due, mut scans) = (Instant::now(), FIRST_REPORT, 0_u32);
        let go_on = &mut |Progress { step, time }| {
            scans = scans.wrapping_add(1);
            if scans.is_multiple_of(SCANS_A_LOOK) && started.elapsed() >= due {
                due += due.min(Duration::from_secs(60));
                tell(&format!(
                    "{}: `{}` is still running, and has reached {}",
                    place(step),
                    test.name,
                    format_time(time)
                ));
            }
            true
        };
        let coverage = self.coverage.as_mut().map(|all| all.entry(station).or_default());
        let (outcome, timeline) = bench.watch(test, coverage, go_on);
        let failure = outcome.err().map(|failure| format!("{}: {failure}", place(failure.step)));
        self.cases.push(announced(self.file, &test.name, failure));
        if let Some(traces) = &mut self.traces {
            traces.push((station, test.name.clone(), timeline.trace));
            if traces.iter().map(|(.., trace)| trace.size()).sum::<usize>() > MOST_CHANGES {
                let share = MOST_CHANGES / traces.len();
                traces.iter_mut().for_each(|(.., trace)| trace.shrink_to(share));
            }
        }
    }

    pub fn report_coverage(&self) {
        let Some(coverage) = &self.coverage else { return };
        for (station, (project, source)) in self.program.stations().enumerate() {
            let (gaps, count) = coverage.get(&station).cloned().unwrap_or_default().gaps(project);
            gaps.iter()
                .for_each(|(place, lack)| say!("{}: {place}: {lack}", locate(self.file, source, *place)));
            say!("{}: {} of {count} contacts and coils exercised", self.file.display(), count - gaps.len());
        }
    }

    /// Those of the first station that has tests. It tells what is missing from them.
    pub fn exported(&self, is_vcd: bool) -> Vec<u8> {
        let traces = self.traces.as_deref().unwrap_or_default();
        let (station, mut runs) = (traces.first().map_or(0, |&(station, ..)| station), Vec::new());
        let project = self.program.project.station(station);
        for (own, name, trace) in traces {
            if *own == station {
                trace.warning().into_iter().for_each(|warning| tell(&format!("for `{name}`, {warning}")));
                runs.push((name.as_str(), trace));
            } else {
                tell(&format!(
                    "`{name}` is not in the trace, which is of station {} alone",
                    project.station_name()
                ));
            }
        }
        let channels: Vec<_> = runs.first().into_iter().flat_map(|(_, trace)| trace.channels()).collect();
        (if is_vcd { trace::vcd } else { trace::csv })(project, &channels, &runs)
    }
}

/// The results of one file.
pub struct Suite {
    pub file: String,
    pub cases: Vec<Case>,
}

impl Suite {
    pub fn failures(&self) -> usize {
        self.cases.iter().filter(|(_, failure)| failure.is_some()).count()
    }
}
