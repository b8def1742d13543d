//! The last saved versions of each file, in the user's data folder.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::Stamp;
use super::atomic::{resolved, write_atomically};

pub const MOST_VERSIONS: usize = 20;
/// A process that hangs in the middle of a save must not keep all others from saving.
const LONGEST_WAIT: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub struct Versions {
    root: PathBuf,
}

pub struct Version {
    number: u64,
    pub path: PathBuf,
    pub saved: SystemTime,
}

impl Versions {
    pub fn in_data_folder(data: &Path) -> Self {
        Self { root: data.join("versions") }
    }

    /// Named for people, and for the whole path so that files of one name stay apart.
    fn folder_of(&self, file: &Path) -> PathBuf {
        let file = resolved(file).unwrap_or_else(|_| file.to_owned());
        let name: String = file.file_name().unwrap_or_default().to_string_lossy().chars().take(40).collect();
        self.root.join(format!("{name}-{:016x}", Stamp::of(file.as_os_str().as_encoded_bytes()).0))
    }

    /// Newest first.
    pub fn of(&self, file: &Path) -> Vec<Version> {
        let version = |entry: fs::DirEntry| {
            let (path, saved) = (entry.path(), entry.metadata().ok()?.modified().ok()?);
            Some(Version { number: path.file_stem()?.to_str()?.parse().ok()?, path, saved })
        };
        let entries = fs::read_dir(self.folder_of(file)).into_iter().flatten().flatten();
        let mut versions: Vec<_> = entries.filter_map(version).collect();
        versions.sort_by_key(|version| std::cmp::Reverse(version.number));
        versions
    }

    /// `bytes` are what `file` holds now. Returns where they went.
    pub fn keep(&self, file: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
        let (folder, versions) = (self.folder_of(file), self.of(file));
        if let Some(same) =
            versions.first().filter(|newest| fs::read(&newest.path).is_ok_and(|held| held == bytes))
        {
            return Ok(same.path.clone());
        }
        let number = versions.first().map_or(1, |newest| newest.number.saturating_add(1));
        let path = folder.join(number.to_string()).with_extension(file.extension().unwrap_or_default());
        fs::create_dir_all(&folder)?;
        write_atomically(&path, bytes)?;
        let dated = |saved| File::options().write(true).open(&path)?.set_modified(saved);
        let _keeps_todays_date = fs::metadata(file).and_then(|file| file.modified()).and_then(dated);
        versions.iter().skip(MOST_VERSIONS - 1).for_each(|old| _ = fs::remove_file(&old.path));
        Ok(path)
    }

    /// No other window or command of this user saves while the result is held.
    pub(super) fn await_turn(&self) -> io::Result<File> {
        fs::create_dir_all(&self.root)?;
        let (lock, started) = (File::create(self.root.join("lock"))?, Instant::now());
        while matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) && started.elapsed() < LONGEST_WAIT
        {
            std::thread::sleep(Duration::from_millis(5));
        }
        Ok(lock)
    }
}
