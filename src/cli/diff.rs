//! `rungsmith diff`

use std::path::{Path, PathBuf};

use super::{Failure, Outcome, open};
use crate::project::{self, Project};

#[derive(clap::Args)]
pub struct Diff {
    /// The older file, whose lines are marked -
    a: PathBuf,
    /// The newer one, whose lines are marked +
    b: PathBuf,
}

/// Git names the null device for a file that is added or removed.
fn side(path: &Path) -> Result<Option<Project>, Failure> {
    let is_absent = ["/dev/null", "nul"].iter().any(|name| path.as_os_str().eq_ignore_ascii_case(name));
    Ok((!is_absent).then(|| open(path)).transpose()?.map(|loaded| loaded.project))
}

impl Diff {
    pub fn run(self) -> Outcome {
        let sides = [side(&self.a)?, side(&self.b)?];
        let found = project::station_differences(sides.each_ref().map(Option::as_ref));
        found.iter().for_each(|difference| say!("{difference}"));
        if found.is_empty() { Ok(()) } else { Err(Failure::Shown) }
    }
}
