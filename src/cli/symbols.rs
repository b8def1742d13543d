//! `rungsmith symbols`

use std::path::PathBuf;

use encoding_rs::Encoding;

use super::link::map_from;
use super::station::StationOption;
use super::{Outcome, files, tell};
use crate::exchange::{addresses, symbols};
use crate::project::{self, Content, FileError};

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
            Self::Export { project, csv, station } => {
                let output = files::output(&csv, Content::Report, &[&project])?;
                Ok(output.write(&symbols::export(&station.load(&project)?)).map(drop)?)
            }
            Self::Modbus { project, csv, map, station } => {
                let output =
                    files::output(&csv, Content::Report, &[&project, map.as_ref().unwrap_or(&project)])?;
                let table = addresses::export(&station.load(&project)?, &*map_from(map.as_deref())?);
                Ok(output.write(&table).map(drop)?)
            }
            Self::Import { project: path, csv, encoding, station } => {
                let (mut project, output) = files::load_to_change(&path)?;
                let at_fault = |why| FileError::Syntax(csv.clone(), why);
                let project::Text { text, guessed } =
                    project::decode(&project::read_bytes(&csv)?, encoding).map_err(at_fault)?;
                let symbols::Imported { rows, changed } = project
                    .edit_station(station.index(&project)?, |own| symbols::import(own, &text))
                    .map_err(at_fault)?;
                files::save_declarations(&output, &project)?;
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
