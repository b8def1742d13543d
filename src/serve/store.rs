//! The state folder. Each file is replaced in one step, so a kill at any moment leaves it whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::online::soft::image::ProjectImage;
use crate::project::{from_ron, read_stored, sync_folder, write_atomically};
use crate::relay::Retained;

const PROGRAM: &str = "program.ron";
const STATE: &str = "state.ron";
/// What `STATE` is called after a STOP that could not be written into it.
const STOPPED_STATE: &str = "state-before-stop.ron";
/// As register 0102H has it.
pub const ENGLISH: u16 = 0x0100;
const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct State {
    format: u32,
    /// The checksum of the program that the mode and the retained values belong to.
    pub program: u32,
    /// That of the same program with a changed preset or setting, while that is being stored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edited: Option<u32>,
    pub running: bool,
    pub retained: Retained,
    /// Milliseconds that the relay's standard time is ahead of UTC. Until its clock is set or corrected,
    /// it shows the computer's local time.
    pub clock_offset: Option<i64>,
    /// A language of the menus that has yet to be moved into the project, unless it is English.
    pub panel_settings: u16,
}

impl Default for State {
    fn default() -> Self {
        Self {
            format: FORMAT,
            program: 0,
            edited: None,
            running: false,
            retained: Retained::default(),
            clock_offset: None,
            panel_settings: ENGLISH,
        }
    }
}

pub struct Store {
    folder: PathBuf,
    /// It is empty, unless it notes such a STOP.
    lock: File,
}

impl Store {
    pub fn open(folder: &Path) -> io::Result<Self> {
        let fault = |why: String| {
            io::Error::other(format!("cannot use the state folder {}: {why}", folder.display()))
        };
        let open_lock =
            |()| File::options().write(true).create(true).truncate(false).open(folder.join("lock"));
        let lock = fs::create_dir_all(folder).and_then(open_lock);
        let lock = lock.map_err(|error| fault(error.to_string()))?;
        lock.try_lock().map_err(|_| {
            fault("another soft relay is using it. Stop that one, or choose another".to_owned())
        })?;
        // Each kill in the middle of a save leaves a temporary file.
        for entry in fs::read_dir(folder)?
            .flatten()
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(".saving-"))
        {
            fs::remove_file(entry.path())?;
        }
        Ok(Self { folder: folder.to_owned(), lock })
    }

    pub fn program(&self) -> io::Result<Option<ProjectImage>> {
        self.read(PROGRAM, |text| {
            let project = from_ron(&text).map_err(|why| why.to_string())?.project;
            Ok(ProjectImage::with_text(text, project.relay().ok_or("it is not for a relay")?.clone()))
        })
    }

    /// With whether the relay was stopped after that was saved.
    pub fn state(&self) -> io::Result<(State, bool)> {
        let parse = |text: String| match ron::from_str::<State>(&text).map_err(|why| why.to_string())? {
            state if state.format != FORMAT => {
                Err(format!("it has format version {}, from a newer Rungsmith", state.format))
            }
            state if !state.retained.is_plausible() => Err("a retained value is out of range".to_owned()),
            state => Ok(state),
        };
        Ok(match self.read(STATE, parse)? {
            Some(state) => (state, self.lock.metadata()?.len() > 0),
            None => (self.read(STOPPED_STATE, parse)?.unwrap_or_default(), true),
        })
    }

    /// For when the state cannot be saved. Neither way needs room on the disk, and the second no right to the folder.
    pub fn note_stop(&self) -> io::Result<()> {
        match fs::rename(self.folder.join(STATE), self.folder.join(STOPPED_STATE)) {
            Ok(()) => sync_folder(&self.folder),
            Err(_) => self.lock.set_len(1).and_then(|()| self.lock.sync_all())?,
        }
        Ok(())
    }

    pub fn save_program(&self, image: Option<&ProjectImage>) -> io::Result<()> {
        let path = self.folder.join(PROGRAM);
        match image {
            Some(image) => write_atomically(&path, image.text.as_bytes()),
            None if path.exists() => fs::remove_file(path),
            None => Ok(()),
        }
    }

    pub fn save_state(&self, state: &State) -> io::Result<()> {
        let text = ron::ser::to_string_pretty(state, ron::ser::PrettyConfig::new().depth_limit(3))
            .map_err(io::Error::other)?;
        write_atomically(&self.folder.join(STATE), text.as_bytes())?;
        let _seldom_there = fs::remove_file(self.folder.join(STOPPED_STATE));
        if self.lock.metadata()?.len() > 0 { self.lock.set_len(0) } else { Ok(()) }
    }

    /// A file that cannot be read stops the start: running on without it would overwrite it.
    fn read<T>(&self, name: &str, parse: impl FnOnce(String) -> Result<T, String>) -> io::Result<Option<T>> {
        let path = self.folder.join(name);
        let text = read_stored(&path).map_err(|error| error.to_string());
        text.and_then(|text| text.map(parse).transpose()).map_err(|why| {
            io::Error::other(format!(
                "cannot read {}: {why}. Mend the file, or move it away to start afresh",
                path.display()
            ))
        })
    }
}
