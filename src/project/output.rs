//! The guard before every file that the user names. It refuses a write that would destroy their work.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::atomic::{resolved, write_atomically};
use super::files::MAX_BYTES;
use super::{FileError, Format, Project, Stamp, Versions, decode, listing, read_text};

/// Of our own programs and other tools'. An `.xml` file may be a report too, so its content decides.
const PROGRAM_EXTENSIONS: [&str; 5] = ["ron", "il", "cli", "gen", "ld"];

/// What a file holds. Nothing replaces what comes later in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// Whatever can be made again from a project: results, tables, traces and printouts.
    Report,
    /// Tests as the prover writes them.
    Counterexamples,
    Tests,
    Program,
}

fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Content {
    fn found_in(path: &Path, bytes: &[u8]) -> Self {
        let extension = extension_of(path);
        match decode(bytes, None).map(super::Text::with_plain_line_ends) {
            _ if bytes.trim_ascii().is_empty() => Self::Report,
            _ if PROGRAM_EXTENSIONS.contains(&&*extension) => Self::Program,
            Ok(read) if read.text.trim_start().starts_with('<') => {
                let is_plcopen = read.text.contains("<project") && read.text.contains("<types");
                if is_plcopen { Self::Program } else { Self::Report }
            }
            Ok(read) => match listing::outline(&read.text) {
                Some(content) => content,
                None if extension == "lad" => Self::Program,
                None => Self::Report,
            },
            Err(_) if extension == "lad" => Self::Program,
            Err(_) => Self::Report,
        }
    }
}

/// What is at a path.
enum Target {
    Missing,
    /// With where the path leads, and what the file holds.
    File(PathBuf, Vec<u8>),
    /// A pipe or a device, which is written to and never replaced.
    Stream,
    /// The file that this process's own output goes to.
    StandardOutput,
    StandardError,
}

#[cfg(unix)]
fn is_stream(metadata: &Metadata) -> bool {
    use std::os::unix::fs::FileTypeExt;
    metadata.file_type().is_fifo() || metadata.file_type().is_char_device()
}

#[cfg(not(unix))]
fn is_stream(metadata: &Metadata) -> bool {
    !metadata.is_dir() && !metadata.is_file()
}

/// Through any spelling or link.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    // Opening a pipe to look at it would wait for its other end.
    (a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false))
        || resolved(a).is_ok_and(|a| (a.is_file() || !a.exists()) && resolved(b).is_ok_and(|b| a == b))
}

/// A file that may be written.
pub struct Output {
    path: PathBuf,
    content: Content,
    versions: Option<Versions>,
    expected: Option<Stamp>,
}

pub struct Written {
    pub stamp: Stamp,
    /// Where the program went that the file held before, if that was another.
    pub replaced: Option<io::Result<PathBuf>>,
}

impl Output {
    /// `others` are the files that the same job reads or writes. A refusal comes at once, before any long work.
    pub fn new(path: &Path, content: Content, others: &[&Path]) -> Result<Self, FileError> {
        let output = Self { path: path.to_owned(), content, versions: None, expected: None };
        if content == Content::Report && Format::of(path).is_ok() {
            return Err(
                output.refusal("that is the name of a program. Give the result a name with another ending")
            );
        }
        if others.iter().any(|other| is_same_file(path, other)) {
            return Err(
                output.refusal("it is one of the files in use here. Give the result a name of its own")
            );
        }
        output.target().map(|_| output)
    }

    /// A program that it replaces is kept there.
    pub fn keeping(self, versions: Versions) -> Self {
        Self { versions: Some(versions), ..self }
    }

    /// It is written only while it still holds what was read from it.
    pub fn expecting(self, stamp: Option<Stamp>) -> Self {
        Self { expected: stamp, ..self }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn refusal(&self, why: &'static str) -> FileError {
        FileError::Guarded(self.path.clone(), why)
    }

    fn failure(&self, error: io::Error) -> FileError {
        FileError::Write(self.path.clone(), error)
    }

    fn target(&self) -> Result<Target, FileError> {
        match fs::metadata(&self.path) {
            Err(_) => return resolved(&self.path).map(|_| Target::Missing).map_err(|why| self.failure(why)),
            Ok(found) if is_stream(&found) => return Ok(Target::Stream),
            Ok(found) if !found.is_file() => {
                return Err(self.refusal("it is a folder, a disk or a socket. Name a file"));
            }
            Ok(_) => {}
        }
        let look = || {
            let mut bytes = Vec::new();
            File::open(&self.path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
            Ok((resolved(&self.path)?, Handle::from_path(&self.path)?, bytes))
        };
        let (real, handle, bytes) = look().map_err(|why| self.failure(why))?;
        let (found, extension) = (Content::found_in(&real, &bytes), extension_of(&real));
        let is_of_other_format = extension != extension_of(&self.path)
            && (Format::of(&real).is_ok() || ["xml", "cli", "gen", "ld"].contains(&&*extension));
        match found {
            Content::Program if found > self.content => {
                Err(self.refusal("it holds a program, which would be lost. Choose another name"))
            }
            _ if found > self.content => {
                Err(self.refusal("it holds tests, which would be lost. Choose another name"))
            }
            Content::Program if is_of_other_format => {
                Err(self.refusal("it is a link to a program in another format. Choose another name"))
            }
            _ if Handle::stdout().is_ok_and(|own| own == handle) => Ok(Target::StandardOutput),
            _ if Handle::stderr().is_ok_and(|own| own == handle) => Ok(Target::StandardError),
            _ => Ok(Target::File(real, bytes)),
        }
    }

    pub fn write(&self, bytes: &[u8]) -> Result<Written, FileError> {
        let (stamp, mut replaced) = (Stamp::of(bytes), None);
        let versions = self.versions.as_ref().filter(|_| self.content > Content::Report);
        // Without it, two that save at once could both find the file unchanged.
        let _turn = versions.and_then(|versions| versions.await_turn().ok());
        let written = match self.target()? {
            Target::Stream => {
                File::options().write(true).open(&self.path).and_then(|mut open| open.write_all(bytes))
            }
            Target::StandardOutput => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Target::StandardError => io::stderr().write_all(bytes),
            Target::File(_, old)
                if self.expected.is_some_and(|expected| ![expected, stamp].contains(&Stamp::of(&old))) =>
            {
                return Err(FileError::Changed(self.path.clone()));
            }
            Target::File(real, old) => {
                if old != bytes && Content::found_in(&real, &old) > Content::Report {
                    replaced = versions.map(|versions| versions.keep(&self.path, &old));
                }
                write_atomically(&self.path, bytes)
            }
            Target::Missing => write_atomically(&self.path, bytes),
        };
        written.map(|()| Written { stamp, replaced }).map_err(|why| self.failure(why))
    }

    /// In the format that its name stands for.
    pub fn text_for(&self, project: &Project) -> Result<String, FileError> {
        Format::of(&self.path)?.text(&self.path, project)
    }

    pub fn save(&self, project: &Project) -> Result<Written, FileError> {
        self.write(self.text_for(project)?.as_bytes())
    }

    /// For a project that differs from its file only in symbols and parameters. A listing keeps its `#` comments and
    /// its spacing where it can. Returns whether comments were dropped.
    pub fn save_declarations(&self, project: &Project) -> Result<(Written, bool), FileError> {
        match Format::of(&self.path)? {
            Format::List => Err(FileError::Unfit(
                self.path.clone(),
                "an .il file holds no symbols. Convert it to .lad or .ron first".to_owned(),
            )),
            Format::Project => Ok((self.save(project)?, false)),
            Format::Listing => {
                let old = read_text(&self.path)?.text;
                match listing::with_declarations_of(project, &old) {
                    Some(text) => Ok((self.write(text.as_bytes())?, false)),
                    None => Ok((self.save(project)?, listing::has_comments(&old))),
                }
            }
        }
    }
}

/// For a file of Rungsmith's own choosing, of which no versions are kept.
pub fn save(project: &Project, path: &Path) -> Result<(), FileError> {
    Output::new(path, Content::Program, &[])?.save(project).map(drop)
}
