//! `rungsmith symbols`

use std::path::PathBuf;

use encoding_rs::Encoding;

use super::link::map_from;
use super::station::StationOption;
use super::{Failure, Outcome, tell};
use crate::exchange::{addresses, symbols};
use crate::project::{self, FileError};

#[derive(clap::Subcommand)]
pub enum Symbols {
    /// Take names and comments from a CSV file into the project
    Import {
        project: PathBuf,
        csv: PathBuf,
        /// The code page of a file that is not Unicode, such as windows-1251
        #[arg(long, value_parser = encoding)]
        encoding: Option<&'static Encoding>,
        #[command(flatten)]
        station: StationOption,
    },
    /// Write the project's names and comments as CSV
    Export {
        project: PathBuf,
        csv: PathBuf,
        #[command(flatten)]
        station: StationOption,
    },
    /// Write the Modbus register of each address, with its name, as CSV
    Modbus {
        project: PathBuf,
        csv: PathBuf,
        /// More registers of a vendor's relay
        #[arg(long, value_name = "FILE")]
        map: Option<PathBuf>,
        #[command(flatten)]
        station: StationOption,
    },
}

fn encoding(name: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label(name.as_bytes())
        .ok_or_else(|| "use a name such as windows-1252, windows-1251 or gbk".to_owned())
}

impl Symbols {
    pub fn run(self) -> Outcome {
        match self {
            Self::Export { csv, .. } | Self::Modbus { csv, .. } if project::Format::of(&csv).is_ok() => {
                Err(Failure::Usage(format!(
                    "{} would be overwritten with a table. Give a name ending in .csv",
                    csv.display()
                )))
            }
            Self::Export { project, csv, station } => {
                Ok(project::write_file(&csv, &symbols::export(&station.load(&project)?))?)
            }
            Self::Modbus { project, csv, map, station } => Ok(project::write_file(
                &csv,
                &addresses::export(&station.load(&project)?, &*map_from(map.as_deref())?),
            )?),
            Self::Import { project: path, csv, encoding, station } => {
                let (mut project, at_fault) =
                    (super::load(&path)?.project, |why| FileError::Syntax(csv.clone(), why));
                let project::Text { text, guessed } =
                    project::decode(&project::read_bytes(&csv)?, encoding).map_err(at_fault)?;
                let symbols::Imported { rows, changed } = project
                    .edit_station(station.index(&project)?, |own| symbols::import(own, &text))
                    .map_err(at_fault)?;
                project::save_declarations(&project, &path)?;
                if let Some(guessed) = guessed {
                    tell(&format!(
                        "{} does not say its encoding, and was read as {}. If letters look wrong, import it again with --encoding",
                        csv.display(),
                        guessed.name()
                    ));
                }
                say!("{} rows read, {changed} symbols changed", rows.len());
                Ok(())
            }
        }
    }
}
