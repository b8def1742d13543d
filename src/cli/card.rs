//! `rungsmith card`

use std::path::PathBuf;

use super::station::StationOption;
use super::{Failure, Outcome};
use crate::exchange::card;
use crate::project::{self, FileError};

#[derive(clap::Subcommand)]
pub enum Card {
    /// Take the network settings of a memory card's .ini file into the project
    Import(Files),
    /// Write the project's network settings as such a file
    Export(Files),
}

#[derive(clap::Args)]
pub struct Files {
    project: PathBuf,
    ini: PathBuf,
    #[command(flatten)]
    station: StationOption,
}

impl Card {
    pub fn run(self) -> Outcome {
        let (Self::Import(files) | Self::Export(files)) = &self;
        let mut whole = super::load(&files.project)?.project;
        let station = files.station.index(&whole)?;
        match &self {
            Self::Import(_) => {
                let text = project::read_text(&files.ini)?;
                super::warn_of(&files.ini, text.warning().as_slice());
                let read = card::read(&text.text).map_err(|why| FileError::Syntax(files.ini.clone(), why))?;
                whole.edit_station(station, |project| project.program.network.ethernet = read);
                Ok(project::save_declarations(&whole, &files.project)?)
            }
            Self::Export(_) if project::Format::of(&files.ini).is_ok() => Err(Failure::Usage(format!(
                "{} would be overwritten. Give a name ending in .ini",
                files.ini.display()
            ))),
            Self::Export(_) => {
                let text =
                    card::write(whole.station(station).program.network.ethernet).map_err(Failure::Fault)?;
                Ok(project::write_file(&files.ini, text.as_bytes())?)
            }
        }
    }
}
