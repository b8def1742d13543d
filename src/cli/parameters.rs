//! `--parameters` of `download`, `upload` and `compare`

use super::{Failure, Outcome, files, tell};
use crate::online::Device;
use crate::online::parameters::{CAVEAT, Change, Comparison};
use crate::project::{Output, Project, RelayProject};
use crate::relay::check;
use crate::relay::registers::Setting;

#[derive(clap::Args)]
pub struct Scope {
    /// Only presets, analog gains and system settings, which is all that an iSmart or SG2 gives access to
    #[arg(long)]
    pub parameters: bool,
    /// The display's user characters too
    #[arg(long, requires = "parameters")]
    characters: bool,
}

/// Only a relay has parameters.
pub(super) fn relay_of(project: &Project) -> Result<&RelayProject, Failure> {
    project.relay().ok_or_else(no_parameters)
}

pub(super) fn no_parameters() -> Failure {
    Failure::Usage(
        "a stepper controller has no parameters apart from its program. Leave --parameters out".to_owned(),
    )
}

impl Scope {
    /// Lists what is out of reach, and returns the rest.
    fn compare(&self, device: &mut Device, project: &RelayProject) -> Result<Comparison, Failure> {
        if !self.characters && !project.program.characters.is_empty() {
            tell("the user characters are left out. --characters includes them");
        }
        let mut comparison = device.compare_parameters(&project.program)?;
        comparison
            .changes
            .retain(|change| self.characters || !matches!(change.setting, Setting::Character(_)));
        comparison.warning.iter().for_each(|warning| tell(&format!("warning: {warning}")));
        comparison.unreached.iter().for_each(|(what, why)| say!("{what}: not reached: {why}"));
        comparison.troubled.iter().for_each(|(what, why)| say!("{what}: FAILED: {why}"));
        tell(CAVEAT);
        Ok(comparison)
    }

    pub(super) fn download(&self, device: &mut Device, project: &RelayProject) -> Outcome {
        let comparison = self.compare(device, project)?;
        let (mut written, mut failed) = (0, comparison.troubled.len());
        for change @ Change { setting, old_text, new_text, .. } in &comparison.changes {
            match change.differs().then(|| device.write_parameter(change)) {
                None => say!("{setting}: {old_text}, unchanged"),
                Some(Ok(())) => {
                    written += 1;
                    say!("{setting}: {old_text} -> {new_text}, verified");
                }
                Some(Err(why)) if why.is_of_link() => {
                    return Err(Failure::Fault(format!(
                        "{setting} may or may not be written, and the rest is not: {why}"
                    )));
                }
                Some(Err(why)) => {
                    failed += 1;
                    say!("{setting}: {old_text} -> {new_text}: FAILED: {why}");
                }
            }
        }
        say!(
            "{written} written and verified, {failed} failed, {} not reached; the logic was not transferred",
            comparison.unreached.len()
        );
        if failed > 0 { Err(Failure::Shown) } else { Ok(()) }
    }

    pub(super) fn upload(
        &self,
        device: &mut Device,
        (mut whole, station): (Project, usize),
        output: &Output,
    ) -> Outcome {
        let mut project = relay_of(whole.station(station))?.alone();
        let comparison = self.compare(device, &project)?;
        let mut is_whole = comparison.troubled.is_empty();
        for change @ Change { setting, old_text, new_text, .. } in
            comparison.changes.iter().filter(|change| change.differs())
        {
            match change.taken_into(&project.program) {
                Some(program) => {
                    project.program = program;
                    say!("{setting}: {new_text} -> {old_text}");
                }
                None => {
                    is_whole = false;
                    say!("{setting}: FAILED: a project cannot hold what the relay has ({old_text})");
                }
            }
        }
        for error in check(&project.program).iter().filter(|finding| finding.is_error()) {
            is_whole = false;
            say!("with the relay's settings, the program has an error at {}: {}", error.place, error.message);
        }
        whole.edit_as(station, |own: &mut RelayProject| own.program = project.program);
        files::save_declarations(output, &whole)?;
        say!("the relay's parameters are in {}", output.path().display());
        if is_whole { Ok(()) } else { Err(Failure::Shown) }
    }

    pub(super) fn list_differences(&self, device: &mut Device, project: &RelayProject) -> Outcome {
        let comparison = self.compare(device, project)?;
        let differing: Vec<_> = comparison.changes.iter().filter(|change| change.differs()).collect();
        differing.iter().for_each(|change| {
            say!("{}: {} there, {} here", change.setting, change.old_text, change.new_text)
        });
        let troubled = comparison.troubled.len();
        say!("{} of {} parameters differ", differing.len() + troubled, comparison.changes.len() + troubled);
        if differing.is_empty() && comparison.troubled.is_empty() { Ok(()) } else { Err(Failure::Shown) }
    }
}
