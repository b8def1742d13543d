//! Replaces a file in one step.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Tests cannot fill a disk, so they name the folders that take no more.
#[cfg(test)]
pub static FULL_FOLDERS: std::sync::Mutex<Vec<PathBuf>> = std::sync::Mutex::new(Vec::new());

/// Where a path leads through symbolic links, even if no file is there yet.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Some((folder, name)) = path.parent().zip(path.file_name()) else { return Ok(path) };
        let folder = fs::canonicalize(folder)?;
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

/// After a crash or power cut, `path` holds either the old content or the new, whole.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming onto a symbolic link would replace the link and leave its target behind.
    let path = resolved(path)?;
    let (folder, existing) = (path.parent().unwrap_or(&path), fs::metadata(&path).ok());
    match &existing {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    // Created like any other file, rather than with the private permissions of a temporary one.
    let mut file =
        tempfile::Builder::new().prefix(".saving-").make_in(folder, |path| File::create_new(path))?;
    #[cfg(test)]
    if FULL_FOLDERS.lock().is_ok_and(|full| full.iter().any(|full| full == folder)) {
        return Err(io::ErrorKind::StorageFull.into());
    }
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = existing {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path)?;
    sync_folder(folder);
    Ok(())
}

/// Makes a new name durable. Not every system lets a folder be opened.
pub fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}
