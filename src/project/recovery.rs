//! Copies of unsaved work, to be offered again after a crash.
//!
//! Each window keeps a folder of its own and holds a lock in it. The system drops the lock when the
//! process ends, however it ends, so a folder that can be locked belongs to no living window.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{FileError, Project, Stamp, is_same_file, load, read_stored, to_ron, write_atomically};

const LOCK: &str = "lock";
const PROJECT: &str = "project.ron";
const ORIGIN: &str = "origin.ron";
const STAMP: &str = "stamp.ron";

pub struct Recovery {
    root: PathBuf,
    own: Option<(PathBuf, File)>,
}

/// The file that a document came from, or was last saved to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileOrigin {
    pub path: PathBuf,
    /// Of what the file held then, if that is known.
    pub stamp: Option<Stamp>,
}

/// Unsaved work that a window left behind.
pub struct Orphan {
    folder: PathBuf,
    pub title: String,
    /// The file that was being edited.
    pub origin: Option<FileOrigin>,
    pub written: SystemTime,
}

fn lock(folder: &Path) -> io::Result<File> {
    let file = File::create(folder.join(LOCK))?;
    file.try_lock()?;
    Ok(file)
}

impl Recovery {
    pub fn new(root: PathBuf) -> Self {
        Self { root, own: None }
    }

    pub fn keep(&mut self, project: &Project, title: &str, origin: Option<&FileOrigin>) -> io::Result<()> {
        let (folder, _) = match &mut self.own {
            Some(own) => own,
            own => {
                fs::create_dir_all(&self.root)?;
                let folder = tempfile::Builder::new().prefix("window-").tempdir_in(&self.root)?.keep();
                let lock = lock(&folder)?;
                own.insert((folder, lock))
            }
        };
        let stamp = ron::to_string(&origin.and_then(|origin| origin.stamp)).map_err(io::Error::other)?;
        let path = origin.and_then(|origin| origin.path.to_str());
        write_atomically(
            &folder.join(ORIGIN),
            ron::to_string(&(title, path)).map_err(io::Error::other)?.as_bytes(),
        )?;
        write_atomically(&folder.join(PROJECT), to_ron(project).as_bytes())?;
        // Last, since a stamp that is newer than the work would hide a change of the file.
        write_atomically(&folder.join(STAMP), stamp.as_bytes())
    }

    /// The work is saved, or was given up on purpose.
    pub fn forget(&mut self) {
        if let Some((folder, lock)) = self.own.take() {
            remove(&folder, lock);
        }
    }

    /// Newest first. Every window is offered them, until one recovers or discards them.
    pub fn orphans(&self) -> Vec<Orphan> {
        let adopt = |folder: PathBuf| {
            let written = fs::metadata(folder.join(PROJECT)).and_then(|file| file.modified()).ok()?;
            lock(&folder).ok()?;
            let (title, path): (_, Option<_>) =
                note(&folder, ORIGIN).unwrap_or_else(|| ("Untitled".to_owned(), None));
            let origin = path.map(|path| FileOrigin { path, stamp: note(&folder, STAMP).flatten() });
            Some(Orphan { folder, title, origin, written })
        };
        let folders = fs::read_dir(&self.root).into_iter().flatten().flatten();
        let mut orphans: Vec<_> = folders.filter_map(|entry| adopt(entry.path())).collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
        orphans
    }
}

fn note<T: serde::de::DeserializeOwned>(folder: &Path, name: &str) -> Option<T> {
    ron::from_str(&read_stored(&folder.join(name)).ok()??).ok()
}

impl Orphan {
    pub fn is_of(&self, file: &Path) -> bool {
        self.origin.as_ref().is_some_and(|origin| is_same_file(&origin.path, file))
    }
    pub fn load(&self) -> Result<Project, FileError> {
        Ok(load(&self.folder.join(PROJECT))?.project)
    }

    pub fn discard(self) {
        lock(&self.folder).into_iter().for_each(|lock| remove(&self.folder, lock));
    }
}

/// A copy that cannot be removed is merely offered once more.
fn remove(folder: &Path, lock: File) {
    let _ = fs::remove_file(folder.join(PROJECT));
    drop(lock);
    let _ = fs::remove_dir_all(folder);
}
