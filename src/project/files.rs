//! Reading and writing project files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{Loaded, Project, SyntaxError, Text, decode, from_ron, listing, stepper, to_ron};

const MAX_BYTES: u64 = 16 << 20;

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
        Ok(loaded)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("{}: unknown kind of file. Use a name ending in .ron (project), .lad (listing) or .il (instruction list). Files in .cli, .gen and .xml can be read too", .0.display())]
    Extension(PathBuf),
    #[error("cannot read {}: {}", .0.display(), .1)]
    Read(PathBuf, #[source] io::Error),
    #[error("cannot write {}: {}. Choose another folder or name", .0.display(), .1)]
    Write(PathBuf, #[source] io::Error),
    #[error("{}: a file may be at most 16 MB, and this is larger", .0.display())]
    TooLarge(PathBuf),
    #[error("{}: {}", .0.display(), .1)]
    Syntax(PathBuf, SyntaxError),
    #[error("{}: {}", .0.display(), .1)]
    Unfit(PathBuf, String),
}

pub fn load(path: &Path) -> Result<Loaded, FileError> {
    Format::of(path)?.read(path, &read_bytes(path)?)
}

pub fn save(project: &Project, path: &Path) -> Result<(), FileError> {
    let text = match Format::of(path)? {
        Format::Project => to_ron(project),
        Format::Listing => listing::format(project),
        Format::List => {
            let program = project.stepper.as_ref().ok_or_else(|| {
                "only a stepper controller has an instruction list. Use a name ending in .ron or .lad"
                    .to_owned()
            });
            program.and_then(stepper::format_list).map_err(|why| FileError::Unfit(path.to_owned(), why))?
        }
    };
    // A file that could not be opened again must not replace one that can.
    if text.len() as u64 > MAX_BYTES {
        return Err(FileError::TooLarge(path.to_owned()));
    }
    write_file(path, text.as_bytes())
}

/// For a project that differs from its file only in symbols and parameters. A listing keeps its `#` comments and its spacing.
pub fn save_declarations(project: &Project, path: &Path) -> Result<(), FileError> {
    if Format::of(path)? == Format::List {
        return Err(FileError::Unfit(
            path.to_owned(),
            "an .il file holds no symbols. Convert it to .lad or .ron first".to_owned(),
        ));
    }
    let patched = (Format::of(path)? == Format::Listing).then(|| read_text(path)).transpose()?;
    match patched.and_then(|text| listing::with_declarations_of(project, &text.text)) {
        Some(text) => write_file(path, text.as_bytes()),
        None => save(project, path),
    }
}

pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    write_atomically(path, bytes).map_err(|error| FileError::Write(path.to_owned(), error))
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

/// After a crash or power cut, `path` holds either the old content or the new, whole.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming onto a symbolic link would replace the link and leave its target behind.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let existing = fs::metadata(&path).ok().map(|metadata| metadata.permissions());
    if existing.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // Created like any other file, rather than with the private permissions of a temporary one.
    let mut file =
        tempfile::Builder::new().prefix(".saving-").make_in(folder, |path| File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(permissions) = existing {
        file.as_file().set_permissions(permissions)?;
    }
    file.as_file().sync_all()?;
    file.persist(&path)?;
    // Not every system lets a folder be opened; where it does, this makes the new name durable.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Where recovery copies and backups go.
pub fn data_folder() -> PathBuf {
    directories::ProjectDirs::from("", "", "rungsmith")
        .map_or_else(|| std::env::temp_dir().join("rungsmith"), |dirs| dirs.data_dir().to_owned())
}
