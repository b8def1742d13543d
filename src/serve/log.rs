//! The data log in the state folder: a CSV file for each day, within a cap on their total size.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::PathBuf;

use jiff::civil::Date;

use crate::exchange::log;
use crate::project::RelayProject;
use crate::relay::Record;

pub struct LogFiles {
    pub folder: PathBuf,
    pub cap: u64,
}

impl LogFiles {
    /// The oldest days make room. When one day alone is full, it takes no more.
    pub fn append(&self, project: &RelayProject, records: &[Record]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        for day in records.chunk_by(|a, b| a.time.date() == b.time.date()) {
            let path = self.folder.join(format!("{}.csv", day[0].time.date()));
            let mut file = OpenOptions::new().create(true).append(true).open(&path)?;
            let table = log::export(project, day);
            let headings = if file.metadata()?.len() == 0 {
                0
            } else {
                table.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1)
            };
            self.make_room((table.len() - headings) as u64, day[0].time.date())?;
            file.write_all(&table[headings..])?;
            file.sync_data()?;
        }
        Ok(())
    }

    fn make_room(&self, needed: u64, kept: Date) -> io::Result<()> {
        let dated = |entry: fs::DirEntry| {
            Some((
                entry.file_name().to_str()?.strip_suffix(".csv")?.parse::<Date>().ok()?,
                entry.metadata().ok()?.len(),
                entry.path(),
            ))
        };
        let mut days: Vec<_> = fs::read_dir(&self.folder)?.flatten().filter_map(dated).collect();
        days.sort();
        let mut total = needed + days.iter().map(|(_, size, _)| size).sum::<u64>();
        for (_, size, path) in days.into_iter().filter(|&(date, ..)| date != kept) {
            if total > self.cap {
                fs::remove_file(path)?;
                total -= size;
            }
        }
        if total > self.cap {
            Err(io::Error::other(
                "today's file alone has reached the cap, so records are dropped. Raise --log-limit",
            ))
        } else {
            Ok(())
        }
    }
}
