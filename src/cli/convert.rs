//! `rungsmith convert`

use std::path::PathBuf;

use super::Outcome;
use crate::project;

#[derive(clap::Args)]
pub struct Convert {
    /// The file to read
    input: PathBuf,
    /// The file to write; its extension chooses the format
    output: PathBuf,
}

impl Convert {
    pub fn run(self) -> Outcome {
        Ok(project::save(&project::load(&self.input)?.project, &self.output)?)
    }
}
