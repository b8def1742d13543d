//! `rungsmith convert`

use std::path::PathBuf;

use super::check::describe;
use super::{Failure, Outcome, tell};
use crate::project::{self, Loaded};

#[derive(clap::Args)]
pub struct Convert {
    /// The file to read
    input: PathBuf,
    /// The file to write; its extension chooses the format
    output: PathBuf,
    /// Redraw a ladder as a function block diagram, and print where the two may behave differently
    #[arg(long)]
    fbd: bool,
}

impl Convert {
    pub fn run(self) -> Outcome {
        let Loaded { mut project, source } = project::load(&self.input)?;
        if self.fbd {
            let differences;
            (project, differences) = project.converted_to_fbd().map_err(|why| {
                tell(&format!("{}: {why}", self.input.display()));
                Failure::Shown
            })?;
            differences.iter().for_each(|finding| say!("{}", describe(&self.input, &source, finding)));
        }
        Ok(project::save(&project, &self.output)?)
    }
}
