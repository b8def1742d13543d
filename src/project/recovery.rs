//! Copies of unsaved work, to be offered again after a crash.
//!
//! Each window keeps a folder of its own and holds a lock in it. The system drops the lock when the
//! process ends, however it ends, so a folder that can be locked belongs to no living window.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{FileError, Project, load, read_stored, to_ron, write_atomically};

const LOCK: &str = "lock";
const PROJECT: &str = "project.ron";
const ORIGIN: &str = "origin.ron";

pub struct Recovery {
    root: PathBuf,
    own: Option<(PathBuf, File)>,
}

/// Unsaved work that a window left behind.
pub struct Orphan {
    folder: PathBuf,
    _lock: File,
    pub title: String,
    /// The file that was being edited.
    pub origin: Option<PathBuf>,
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

    pub fn keep(&mut self, project: &Project, title: &str, origin: Option<&Path>) -> io::Result<()> {
        let (folder, _) = match &mut self.own {
            Some(own) => own,
            own => {
                fs::create_dir_all(&self.root)?;
                let folder = tempfile::Builder::new().prefix("window-").tempdir_in(&self.root)?.keep();
                let lock = lock(&folder)?;
                own.insert((folder, lock))
            }
        };
        let origin = ron::to_string(&(title, origin.and_then(Path::to_str))).map_err(io::Error::other)?;
        write_atomically(&folder.join(ORIGIN), origin.as_bytes())?;
        write_atomically(&folder.join(PROJECT), to_ron(project).as_bytes())
    }

    /// The work is saved, or was given up on purpose.
    pub fn forget(&mut self) {
        if let Some((folder, lock)) = self.own.take() {
            remove(&folder, lock);
        }
    }

    /// Newest first. Each stays locked while it is held, so two windows never offer the same one.
    pub fn orphans(&self) -> Vec<Orphan> {
        let adopt = |folder: PathBuf| {
            let written = fs::metadata(folder.join(PROJECT)).and_then(|file| file.modified()).ok()?;
            let lock = lock(&folder).ok()?;
            let origin =
                read_stored(&folder.join(ORIGIN)).ok().flatten().and_then(|text| ron::from_str(&text).ok());
            let (title, origin) = origin.unwrap_or_else(|| ("Untitled".to_owned(), None));
            Some(Orphan { folder, _lock: lock, title, origin, written })
        };
        let folders = fs::read_dir(&self.root).into_iter().flatten().flatten();
        let mut orphans: Vec<_> = folders.filter_map(|entry| adopt(entry.path())).collect();
        orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
        orphans
    }
}

impl Orphan {
    pub fn load(&self) -> Result<Project, FileError> {
        Ok(load(&self.folder.join(PROJECT))?.project)
    }

    pub fn discard(self) {
        remove(&self.folder, self._lock);
    }
}

/// A copy that cannot be removed is merely offered once more.
fn remove(folder: &Path, lock: File) {
    let _ = fs::remove_file(folder.join(PROJECT));
    drop(lock);
    let _ = fs::remove_dir_all(folder);
}
