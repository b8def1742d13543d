//! `rungsmith card`

use std::path::PathBuf;

use super::station::StationOption;
use super::{Failure, Outcome, files};
use crate::exchange::card;
use crate::project::{self, Content, FileError};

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
        match self {
            Self::Import(Files { project, ini, station }) => {
                let (mut whole, output) = files::load_to_change(&project)?;
                let (station, text) = (station.index(&whole)?, project::read_text(&ini)?);
                files::warn_of(&ini, text.warning().as_slice());
                let read = card::read(&text.text).map_err(|why| FileError::Syntax(ini, why))?;
                whole.edit_station(station, |project| project.program.network.ethernet = read);
                Ok(files::save_declarations(&output, &whole)?)
            }
            Self::Export(Files { project, ini, station }) => {
                let output = files::output(&ini, Content::Report, &[&project])?;
                let text =
                    card::write(station.load(&project)?.program.network.ethernet).map_err(Failure::Fault)?;
                Ok(output.write(text.as_bytes()).map(drop)?)
            }
        }
    }
}
