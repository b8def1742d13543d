//! Opens any readable file: Rungsmith's own, and those of other tools.

use std::path::Path;

use super::{plcopen, vendor};
use crate::project::{self, FileError, Format, Loaded};

/// What could not be carried over for certain is in the project's `unconfirmed`.
pub fn open(path: &Path) -> Result<Loaded, FileError> {
    let (bytes, extension) =
        (project::read_bytes(path)?, path.extension().unwrap_or_default().to_ascii_lowercase());
    // A file that goes by a name of Rungsmith's own may be saved over, so it is never taken for the vendor's.
    let imported = if (bytes.starts_with(vendor::MARK) && extension != "ron")
        || extension == "cli"
        || extension == "gen"
    {
        vendor::import(&bytes)
    } else if extension == "xml" {
        plcopen::import(&bytes)
    } else {
        return Format::of(path)?.read(path, &bytes);
    };
    imported
        .map(|project| Loaded { project, source: Default::default() })
        .map_err(|why| FileError::Unfit(path.to_owned(), why))
}
