//! `rungsmith download`, `upload` and `compare`

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::check::describe;
use super::link::LinkOptions;
use super::parameters::Scope;
use super::station::StationOption;
use super::stepper::{self, Memory, Session};
use super::{Failure, Outcome, open, tell};
use crate::online::Progress;
use crate::project::{self, Format, Project};
use crate::relay::{self, Command, Finding};

#[derive(clap::Args)]
pub struct Download {
    /// A project or listing
    file: PathBuf,
    /// Start the program afterwards
    #[arg(long)]
    run: bool,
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
pub struct Upload {
    /// The project (.ron) or listing (.lad) to write. With --parameters, the one to change
    out: PathBuf,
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
pub struct Compare {
    /// A project or listing
    file: PathBuf,
    #[command(flatten)]
    station: StationOption,
    #[command(flatten)]
    scope: Scope,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    link: LinkOptions,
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
        let loaded = whole.station(self.station.index(&whole.project)?);
        match &loaded.project.stepper {
            Some(_) if self.scope.parameters => return Err(no_parameters()),
            Some(program) => {
                return stepper::download(
                    (&self.file, &loaded.source),
                    program,
                    &self.link.route,
                    &self.memory,
                    self.run,
                );
            }
            None => self.memory.refuse()?,
        }
        let findings = relay::check(&loaded.project.program);
        findings.iter().for_each(|finding| tell(&describe(&self.file, &loaded.source, finding)));
        if findings.iter().any(Finding::is_error) {
            return Err(Failure::Fault("nothing was written, because the program has errors".to_owned()));
        }
        let mut device = self.link.connect()?;
        if self.scope.parameters {
            self.scope.download(&mut device, &loaded.project)?;
            return Ok(self.run.then(|| device.send(Command::Run)).transpose().map(drop)?);
        }
        with_bar(|observer| device.download(&loaded.project, observer))?;
        if self.run {
            device.send(Command::Run)?;
        }
        say!("downloaded and verified; the device is in {}", if self.run { "RUN" } else { "STOP" });
        Ok(())
    }
}

impl Upload {
    pub fn run(self) -> Outcome {
        if self.scope.parameters {
            let project = project::load(&self.out)?.project;
            let station = self.station.index(&project)?;
            if project.stepper.is_some() {
                return Err(no_parameters());
            }
            return self.scope.upload(&mut self.link.connect()?, (project, station), &self.out);
        }
        // Only a stepper controller has an instruction list.
        let implied = (Format::of(&self.out)? == Format::List && self.link.route.model.is_none())
            .then_some(crate::stepper::Model::Small);
        project::save(
            &read_project(&self.link, self.link.route.stepper().or(implied), &self.memory)?,
            &self.out,
        )?;
        say!("uploaded to {}", self.out.display());
        Ok(())
    }
}

impl Compare {
    pub fn run(self) -> Outcome {
        let own = self.station.load(&self.file)?;
        if self.scope.parameters {
            return if own.stepper.is_some() {
                Err(no_parameters())
            } else {
                self.scope.list_differences(&mut self.link.connect()?, &own)
            };
        }
        let held = read_project(&self.link, own.stepper.as_ref().map(|program| program.model), &self.memory)?;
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
