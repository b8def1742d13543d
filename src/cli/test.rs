//! `rungsmith test`

use std::path::{Path, PathBuf};

use super::runs::{Runs, Suite, announced};
use super::{Failure, Outcome, files, junit, tell};
use crate::project::{self, Content, FileError, Format, Loaded, listing};

#[derive(clap::Args)]
pub struct Test {
    /// Projects or listings
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Run the tests in this file instead of each program's own. Its rules are added to the program's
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
                Ok(program) => {
                    let mut runs = Runs::new((file, &program), self.coverage, is_vcd.is_some());
                    runs.run(scenario.as_ref().map(|(path, tests)| (*path, tests)));
                    runs.report_coverage();
                    if let Some(output) = &trace_output {
                        output.write(&runs.exported(is_vcd == Some(true)))?;
                    }
                    runs.cases
                }
                Err(error) => {
                    tell(&error.to_string());
                    unreadable = true;
                    vec![announced(file, "the file can be read", Some(error.to_string()))]
                }
            };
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
