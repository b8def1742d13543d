//! `rungsmith download`, `upload` and `compare`

use std::path::PathBuf;

use super::check::describe;
use super::link::LinkOptions;
use super::parameters::{Scope, no_parameters, relay_of};
use super::progress::with_bar;
use super::station::StationOption;
use super::stepper::{self, Memory, Session};
use super::{Failure, Outcome, files, open, tell};
use crate::online::soft::UNTOUCHED;
use crate::project::{self, Content, Format, Loaded, Project, RelayProject, SourceMap};
use crate::relay::{self, Finding};

/// Which device, and what of it.
#[derive(clap::Args)]
struct Target {
    #[command(flatten)]
    station: StationOption,
    #[command(flatten)]
    scope: Scope,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    link: LinkOptions,
}

#[derive(clap::Args)]
pub struct Download {
    /// A project or listing
    file: PathBuf,
    /// Start the program afterwards
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
pub struct Upload {
    /// The project (.ron) or listing (.lad) to write. With --parameters, the one to change
    out: PathBuf,
    #[command(flatten)]
    target: Target,
}

#[derive(clap::Args)]
pub struct Compare {
    /// A project or listing
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

/// `stepper` is the model, if the device is a stepper controller.
fn read_project(
    link: &LinkOptions,
    stepper: Option<crate::stepper::Model>,
    memory: &Memory,
) -> Result<Project, Failure> {
    if let Some(model) = stepper {
        return Ok(Session::open(&link.route, model)?.upload(memory.transfer(model))?);
    }
    memory.refuse()?;
    let mut device = link.connect()?;
    Ok(with_bar(|observer| device.upload(observer))?.project.into())
}

impl Download {
    pub fn run(self) -> Outcome {
        let whole = open(&self.file)?;
        let loaded = whole.station(self.target.station.index(&whole.project)?);
        match &loaded.project {
            Project::Relay(project) => self.to_relay(project, &loaded.source),
            Project::Stepper(_) if self.target.scope.parameters => Err(no_parameters()),
            Project::Stepper(project) => stepper::download(
                (&self.file, &loaded.source),
                &project.program,
                &self.target.link.route,
                &self.target.memory,
                self.run,
            ),
        }
    }

    fn to_relay(&self, project: &RelayProject, source: &SourceMap) -> Outcome {
        self.target.memory.refuse()?;
        let mut findings = relay::check(&project.program);
        findings.extend(project.checks.import_warnings());
        findings.iter().for_each(|finding| tell(&describe(&self.file, source, finding)));
        if findings.iter().any(Finding::is_error) {
            return Err(Failure::Fault("nothing was written, because the program has errors".to_owned()));
        }
        let mut device = self.target.link.connect().map_err(|failure| match failure {
            Failure::Fault(why) => Failure::Fault(format!("{UNTOUCHED}. Cause: {why}")),
            failure => failure,
        })?;
        let is_whole = !self.target.scope.parameters;
        if is_whole {
            with_bar(|observer| device.download(project, observer))?;
        } else {
            self.target.scope.download(&mut device, project)?;
        }
        if self.run {
            device.start_downloaded()?.iter().for_each(|remark| tell(remark));
        }
        if is_whole {
            say!("downloaded and verified; the device is in {}", if self.run { "RUN" } else { "STOP" });
        }
        Ok(())
    }
}

impl Upload {
    pub fn run(self) -> Outcome {
        if self.target.scope.parameters {
            let (project, output) = files::load_to_change(&self.out)?;
            let station = self.target.station.index(&project)?;
            relay_of(&project)?;
            return self.target.scope.upload(&mut self.target.link.connect()?, (project, station), &output);
        }
        // Only a stepper controller has an instruction list.
        let implied = (Format::of(&self.out)? == Format::List && self.target.link.route.model.is_none())
            .then_some(crate::stepper::Model::Small);
        let output = files::output(&self.out, Content::Program, &[])?;
        // A device holds one station, so the others in the file stay.
        let old = self.out.is_file().then(|| project::load(&self.out).ok()).flatten();
        let several = old.filter(|old| old.project.stations().count() > 1);
        let station = several.as_ref().map(|old| self.target.station.index(&old.project)).transpose()?;
        let link = &self.target.link;
        let mut project = read_project(link, link.route.stepper().or(implied), &self.target.memory)?;
        let output = output.expecting(several.as_ref().and_then(|old| old.stamp));
        if let Some((Loaded { project: mut whole, .. }, station)) = several.zip(station) {
            let uploaded = project.relay().ok_or_else(|| {
                Failure::Usage("only relays can be stations. Upload to a file of its own".to_owned())
            })?;
            whole.edit_as(station, |own: &mut RelayProject| {
                let name = std::mem::replace(own, uploaded.clone()).name;
                own.name = name;
            });
            project = whole;
        }
        files::tell_of_replaced(&output, output.save(&project)?);
        say!("uploaded to {}", self.out.display());
        Ok(())
    }
}

impl Compare {
    pub fn run(self) -> Outcome {
        let own = self.target.station.load(&self.file)?;
        if self.target.scope.parameters {
            let relay = relay_of(&own)?;
            return self.target.scope.list_differences(&mut self.target.link.connect()?, relay);
        }
        let stepper = own.stepper().map(|own| &own.program);
        let held =
            read_project(&self.target.link, stepper.map(|program| program.model), &self.target.memory)?;
        let (differences, compared) = match stepper.zip(held.stepper()) {
            Some((own, held)) => (project::step_differences([own, &held.program]), "program"),
            None => (project::differences(&own, &held), "project"),
        };
        if differences.is_empty() {
            say!("the device holds the same {compared}");
            return Ok(());
        }
        say!("the device (+) differs from {} (-):", self.file.display());
        differences.iter().for_each(|difference| say!("{difference}"));
        Err(Failure::Shown)
    }
}
