//! The formats of project files, and reading them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::stamp::Stamp;
use super::{Loaded, Project, SyntaxError, Text, decode, from_ron, listing, stepper, to_ron};

pub(super) const MAX_BYTES: u64 = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Project,
    Listing,
    /// A stepper controller's instructions, and nothing else.
    List,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        match path.extension().map(std::ffi::OsStr::to_ascii_lowercase) {
            Some(extension) if extension == "ron" => Ok(Self::Project),
            Some(extension) if extension == "lad" => Ok(Self::Listing),
            Some(extension) if extension == "il" => Ok(Self::List),
            _ => Err(FileError::Extension(path.to_owned())),
        }
    }

    /// `path` is where the bytes came from, for the messages.
    pub fn read(self, path: &Path, bytes: &[u8]) -> Result<Loaded, FileError> {
        let text = text_of(path, bytes)?;
        let loaded = match self {
            Self::Project => from_ron(&text.text),
            Self::Listing => listing::parse(&text.text),
            Self::List => stepper::parse_list(&text.text),
        };
        let mut loaded = loaded.map_err(|error| FileError::Syntax(path.to_owned(), error))?;
        loaded.warnings.extend(text.warning());
        Ok(Loaded { stamp: Some(Stamp::of(bytes)), ..loaded })
    }

    /// `path` is where the text will go, for the messages.
    pub(super) fn text(self, path: &Path, project: &Project) -> Result<String, FileError> {
        let text = match self {
            Self::Project => to_ron(project),
            Self::Listing => listing::format(project),
            Self::List => {
                let program = project.stepper().map(|own| &own.program).ok_or_else(|| {
                    "only a stepper controller has an instruction list. Use a name ending in .ron or .lad"
                        .to_owned()
                });
                program
                    .and_then(stepper::format_list)
                    .map_err(|why| FileError::Unfit(path.to_owned(), why))?
            }
        };
        // A file that could not be opened again must not replace one that can.
        if text.len() as u64 > MAX_BYTES { Err(FileError::TooLarge(path.to_owned())) } else { Ok(text) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("{}: unknown kind of file. Use a name ending in .ron (project), .lad (listing) or .il (instruction list). Files in .cli, .gen and .xml can be read too", .0.display())]
    Extension(PathBuf),
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, #[source] io::Error),
    #[error("cannot write {}: {}. Make room, or choose another folder or name", .0.display(), .1)]
    Write(PathBuf, #[source] io::Error),
    #[error("{}: a file may be at most 16 MB, and this is larger", .0.display())]
    TooLarge(PathBuf),
    #[error("{}: {}", .0.display(), .1)]
    Syntax(PathBuf, SyntaxError),
    #[error("{}: {}", .0.display(), .1)]
    Unfit(PathBuf, String),
    #[error("{} was not written, because {}", .0.display(), .1)]
    Guarded(PathBuf, &'static str),
    #[error("{} was not written, because it has changed since it was read. Try again", .0.display())]
    Changed(PathBuf),
}

pub fn load(path: &Path) -> Result<Loaded, FileError> {
    Format::of(path)?.read(path, &read_bytes(path)?)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| FileError::Read(path.to_owned(), error))? as u64 > MAX_BYTES {
        return Err(FileError::TooLarge(path.to_owned()));
    }
    Ok(bytes)
}

pub fn read_text(path: &Path) -> Result<Text, FileError> {
    text_of(path, &read_bytes(path)?)
}

/// For what Rungsmith keeps for itself, which a user may still have mended in an editor. `None` if it is not there.
pub fn read_stored(path: &Path) -> io::Result<Option<String>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        bytes => {
            decode(&bytes?, Some(encoding_rs::UTF_8)).map(|read| Some(read.text)).map_err(io::Error::other)
        }
    }
}

pub fn text_of(path: &Path, bytes: &[u8]) -> Result<Text, FileError> {
    decode(bytes, None)
        .map(Text::with_plain_line_ends)
        .map_err(|error| FileError::Syntax(path.to_owned(), error))
}

/// Where recovery copies and backups go.
pub fn data_folder() -> PathBuf {
    directories::ProjectDirs::from("", "", "rungsmith")
        .map_or_else(|| std::env::temp_dir().join("rungsmith"), |dirs| dirs.data_dir().to_owned())
}
