//! `--station`

use super::Failure;
use crate::project::Project;

#[derive(clap::Args)]
pub struct StationOption {
    /// Which station is meant, in a project that has several
    #[arg(long, value_name = "NAME")]
    pub station: Option<String>,
}

impl StationOption {
    pub(super) fn load(&self, file: &std::path::Path) -> Result<Project, Failure> {
        let whole = super::open(file)?.project;
        Ok(whole.station(self.index(&whole)?).alone())
    }

    /// None is taken for granted, since the wrong program in a machine is dangerous.
    pub(super) fn index(&self, whole: &Project) -> Result<usize, Failure> {
        let names: Vec<_> = whole.stations().map(|station| station.station_name()).collect();
        let found =
            self.station.as_deref().map_or((names.len() == 1).then_some(0), |name| whole.station_named(name));
        found.ok_or_else(|| Failure::Usage(format!("choose a station with --station: {}", names.join(", "))))
    }
}
