//! Opens any readable file: Rungsmith's own, and those of other tools.

use std::path::Path;

use super::{plcopen, vendor};
use crate::project::{self, FileError, Format, Loaded, Stamp};

/// What could not be carried over for certain is in the project's `unconfirmed`.
pub fn open(path: &Path) -> Result<Loaded, FileError> {
    read(path, &project::read_bytes(path)?)
}

/// `path` is where the bytes came from.
pub fn read(path: &Path, bytes: &[u8]) -> Result<Loaded, FileError> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    // A file that goes by a name of Rungsmith's own may be saved over, so it is never taken for the vendor's.
    let (imported, warning) = if (bytes.starts_with(vendor::MARK) && extension != "ron")
        || extension == "cli"
        || extension == "gen"
    {
        (vendor::import(bytes), None)
    } else if extension == "xml" {
        let text = project::text_of(path, bytes)?;
        (plcopen::import(&text.text), text.warning())
    } else {
        return Format::of(path)?.read(path, bytes);
    };
    let project = imported.map_err(|why| FileError::Unfit(path.to_owned(), why))?;
    Ok(Loaded {
        project: project.into(),
        source: Default::default(),
        warnings: warning.into_iter().collect(),
        stamp: Some(Stamp::of(bytes)),
    })
}
