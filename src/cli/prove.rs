//! `rungsmith prove`

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::check::describe;
use super::{Failure, Outcome, files, open, tell};
use crate::project::{Content, listing};
use crate::prove::{self, Verdict};

#[derive(clap::Args)]
pub struct Prove {
    /// A project or listing with `never` rules
    file: PathBuf,
    /// Write tests that show the violations, for `test --scenario`
    #[arg(long, value_name = "OUT")]
    counterexample: Option<PathBuf>,
    /// After this long, a rule is left undecided
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    limit: u32,
}

impl Prove {
    pub fn run(self) -> Outcome {
        let loaded = open(&self.file)?;
        let guarded = |path: &PathBuf| files::output(path, Content::Counterexamples, &[&self.file]);
        let output = self.counterexample.as_ref().map(guarded).transpose()?;
        let (whole, mut verdicts, mut shown) = (&loaded.project, Vec::new(), Vec::new());
        for (station, (project, source)) in loaded.stations().enumerate() {
            let mut tests = Vec::new();
            for (index, rule) in project.checks().rules.iter().enumerate() {
                let verdict = prove::prove(
                    whole,
                    station,
                    index,
                    Duration::from_secs(self.limit.into()),
                    &AtomicBool::new(false),
                )
                .map_err(|errors| {
                    errors.iter().for_each(|error| tell(&describe(&self.file, source, error)));
                    Failure::Fault("nothing is proved until that is mended".to_owned())
                })?;
                let owner =
                    if project.name().is_empty() { String::new() } else { format!(" in {}", project.name()) };
                say!(
                    "{:9} never {rule}{owner}{}",
                    verdict.word(),
                    verdict.remark(project).map(|remark| format!(": {remark}")).unwrap_or_default()
                );
                verdicts.push(matches!(verdict, Verdict::Proved(_)));
                if let Verdict::Violated(test, _) = verdict {
                    tests.push(test);
                }
            }
            let heading = if whole.stations().count() > 1 {
                format!("station {}\nmodel {}\n", listing::word(project.station_name()), project.model_name())
            } else {
                String::new()
            };
            shown.extend((!tests.is_empty()).then(|| heading + &listing::format_tests(&tests)));
        }
        if verdicts.is_empty() {
            return Err(Failure::Fault(format!(
                "{} has no rules. Add a line such as `never Q01 & Q02`",
                self.file.display()
            )));
        }
        tell(prove::SCOPE);
        output.map(|output| output.write(shown.join("\n").as_bytes())).transpose()?;
        if verdicts.contains(&false) { Err(Failure::Shown) } else { Ok(()) }
    }
}
