//! `rungsmith card`

use std::path::PathBuf;

use super::station::StationOption;
use super::{Failure, Outcome, files};
use crate::exchange::card;
use crate::project::{self, Content, FileError, RelayProject};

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

fn no_card() -> Failure {
    Failure::Fault("only a relay has a memory card. Name the project of one".to_owned())
}

impl Card {
    pub fn run(self) -> Outcome {
        match self {
            Self::Import(Files { project, ini, station }) => {
                let (mut whole, output) = files::load_to_change(&project)?;
                let (station, text) = (station.index(&whole)?, project::read_text(&ini)?);
                files::warn_of(&ini, text.warning().as_slice());
                let read = card::read(&text.text).map_err(|why| FileError::Syntax(ini, why))?;
                whole
                    .edit_as(station, |own: &mut RelayProject| own.program.network.ethernet = read)
                    .ok_or_else(no_card)?;
                Ok(files::save_declarations(&output, &whole)?)
            }
            Self::Export(Files { project, ini, station }) => {
                let output = files::output(&ini, Content::Report, &[&project])?;
                let own = station.load(&project)?;
                let text = card::write(own.relay().ok_or_else(no_card)?.program.network.ethernet)
                    .map_err(Failure::Fault)?;
                Ok(output.write(text.as_bytes()).map(drop)?)
            }
        }
    }
}
