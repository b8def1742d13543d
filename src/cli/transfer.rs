//! `rungsmith download`, `upload` and `compare`

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::check::describe;
use super::link::LinkOptions;
use super::parameters::Scope;
use super::station::StationOption;
use super::stepper::{self, Memory, Session};
use super::{Failure, Outcome, files, open, tell};
use crate::online::Progress;
use crate::online::soft::UNTOUCHED;
use crate::project::{self, Content, Format, Loaded, Project};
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

/// The bar shows only on a terminal.
pub fn with_bar<T>(transfer: impl FnOnce(&mut dyn FnMut(Progress) -> bool) -> T) -> T {
    let style = ProgressStyle::with_template("{msg:10} {wide_bar} {percent} %");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let result = transfer(&mut |progress| {
        bar.set_message(progress.stage.label());
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
        true
    });
    bar.finish_and_clear();
    result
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
    Ok(with_bar(|observer| device.upload(observer))?.project)
}

fn no_parameters() -> Failure {
    Failure::Usage(
        "a stepper controller has no parameters apart from its program. Leave --parameters out".to_owned(),
    )
}

impl Download {
    pub fn run(self) -> Outcome {
        let whole = open(&self.file)?;
        let loaded = whole.station(self.target.station.index(&whole.project)?);
        match &loaded.project.stepper {
            Some(_) if self.target.scope.parameters => return Err(no_parameters()),
            Some(program) => {
                return stepper::download(
                    (&self.file, &loaded.source),
                    program,
                    &self.target.link.route,
                    &self.target.memory,
                    self.run,
                );
            }
            None => self.target.memory.refuse()?,
        }
        let mut findings = relay::check(&loaded.project.program);
        findings.extend(loaded.project.import_warnings());
        findings.iter().for_each(|finding| tell(&describe(&self.file, &loaded.source, finding)));
        if findings.iter().any(Finding::is_error) {
            return Err(Failure::Fault("nothing was written, because the program has errors".to_owned()));
        }
        let mut device = self.target.link.connect().map_err(|failure| match failure {
            Failure::Fault(why) => Failure::Fault(format!("{UNTOUCHED}. Cause: {why}")),
            failure => failure,
        })?;
        let is_whole = !self.target.scope.parameters;
        if is_whole {
            with_bar(|observer| device.download(&loaded.project, observer))?;
        } else {
            self.target.scope.download(&mut device, &loaded.project)?;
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
            if project.stepper.is_some() {
                return Err(no_parameters());
            }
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
            if project.stepper.is_some() {
                return Err(Failure::Usage(
                    "only relays can be stations. Upload to a file of its own".to_owned(),
                ));
            }
            whole.edit_station(station, |own| {
                project.name = std::mem::take(&mut own.name);
                *own = project;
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
            return if own.stepper.is_some() {
                Err(no_parameters())
            } else {
                self.target.scope.list_differences(&mut self.target.link.connect()?, &own)
            };
        }
        let held = read_project(
            &self.target.link,
            own.stepper.as_ref().map(|program| program.model),
            &self.target.memory,
        )?;
        let differences = own
            .stepper
            .as_ref()
            .zip(held.stepper.as_ref())
            .map_or_else(|| project::differences(&own, &held), |both| project::step_differences(both.into()));
        if differences.is_empty() {
            say!("the device holds the same {}", if own.stepper.is_some() { "program" } else { "project" });
            return Ok(());
        }
        say!("the device (+) differs from {} (-):", self.file.display());
        differences.iter().for_each(|difference| say!("{difference}"));
        Err(Failure::Shown)
    }
}
