//! Moves programs in and out of a stepper controller.

use std::path::{Path, PathBuf};

use super::Controller;
use super::bus::ControllerBus;
use super::coding::{Coding, names_high_terminals};
use super::rom::TRIES;
use super::stored::{Stored, is_end};
use crate::modbus::Table::{Holding, InputRegisters};
use crate::online::soft::{Observer, Stage};
use crate::online::{Error, Progress};
use crate::project::{self, StepperProject};
use crate::stepper::registers::*;
use crate::stepper::{Decoded, Instruction, Layout, Model};

const UNTOUCHED: &str = "nothing was written, and the controller holds its old program";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer {
    pub area: Area,
    pub layout: Layout,
    /// A controller does not say which it is.
    pub model: Model,
}

impl Transfer {
    pub fn of(model: Model) -> Self {
        Self { area: Area::Main, layout: Layout::Block, model }
    }

    fn lines_at_once(self) -> usize {
        if self.layout == Layout::Block { BLOCK_LINES } else { 1 }
    }

    /// A backup from `file`, for this area. Its name says which area it was taken from.
    pub fn read_backup(self, file: &Path) -> Result<Stored, String> {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        if let Some(other) = Area::BOTH
            .into_iter()
            .find(|&area| area != self.area && name.starts_with(&format!("{}-", area.word())))
        {
            return Err(format!(
                "{name} is a backup of the {} program, and not of the {} program",
                other.word(),
                self.area.word()
            ));
        }
        let project = project::load(file).map_err(|why| why.to_string())?.project;
        Stored::of_backup(&project, self.layout).map_err(|why| format!("{name}: {why}"))
    }
}

/// Where an old program went.
pub struct Backup {
    pub path: PathBuf,
    is_unfinished: bool,
}

impl std::fmt::Display for Backup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let what = if self.is_unfinished {
            "It held only part of a program, which is"
        } else {
            "The old program is"
        };
        write!(f, "{what} in {}", self.path.display())
    }
}

/// `text`, and then where the old program is.
fn naming(backup: Option<&Backup>, text: &str) -> String {
    backup.map_or_else(|| text.to_owned(), |backup| format!("{text}. {backup}"))
}

pub struct Downloaded {
    pub backup: Option<Backup>,
    /// What the user must know before moving the switch.
    pub warnings: Vec<String>,
}

impl std::fmt::Display for Downloaded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let warnings = if self.warnings.is_empty() {
            String::new()
        } else {
            format!(", but {}", self.warnings.join("; and "))
        };
        f.write_str(&naming(self.backup.as_ref(), &format!("downloaded and verified{warnings}")))
    }
}

impl ControllerBus<'_> {
    fn choose(&mut self, area: Area, writes: bool) -> Result<(), Error> {
        self.set(WRITES, writes).and_then(|()| self.set(IS_SERVICE, area == Area::Service))
    }

    fn read_lines(&mut self, how: Transfer, first: usize, count: usize) -> Result<Vec<Vec<u16>>, Error> {
        self.write(LINE_NUMBER, &[first as u16])?;
        let words = if how.layout == Layout::Block {
            self.write(BLOCK_COUNT, &[count as u16])?;
            self.operate_memory(MOVE_BLOCK, true)?;
            let [count] = self.words(Holding, BLOCK_COUNT)?.map(|read| count.min(read.into()));
            self.read(Holding, BLOCK, count * how.layout.words())?
        } else {
            self.operate_memory(MOVE_LINE, true)?;
            self.read(InputRegisters, LINE_READ, how.layout.words())?
        };
        Ok(words.chunks(how.layout.words()).map(<[u16]>::to_vec).collect())
    }

    /// Up to END, or to where the memory is erased. `expected` is for the progress alone.
    fn read_program(
        &mut self,
        how: Transfer,
        (stage, expected): (Stage, usize),
        observer: Observer,
    ) -> Result<Stored, Error> {
        self.await_memory()?;
        if !self.is_readable(how.area)? {
            return Err(Error::Declined(format!(
                "the {} program is protected against reading. Only erasing it lifts that",
                how.area.word()
            )));
        }
        self.choose(how.area, false)?;
        let mut lines = Vec::new();
        while lines.len() < how.area.capacity() {
            if !observer(Progress {
                stage,
                done: lines.len(),
                total: expected.max(lines.len() + BLOCK_LINES),
            }) {
                return Err(Error::Cancelled);
            }
            let mut part = self.read_lines(
                how,
                lines.len(),
                how.lines_at_once().min(how.area.capacity() - lines.len()),
            )?;
            let end = part.iter().map(|words| how.layout.decode(words)).enumerate().find_map(|(at, line)| {
                (line == Decoded::Erased).then_some(at).or(is_end(&line).then_some(at + 1))
            });
            let is_last = end.is_some() || part.is_empty();
            part.truncate(end.unwrap_or(usize::MAX));
            lines.extend(part);
            if is_last {
                break;
            }
        }
        Ok(Stored { layout: how.layout, lines })
    }

    fn coding(&mut self, how: Transfer, observer: Observer) -> Result<Coding, Error> {
        if !self.is_readable(Area::Service)? {
            return Ok(Coding::Unchecked);
        }
        let service =
            self.read_program(Transfer { area: Area::Service, ..how }, (Stage::Reading, 0), observer)?;
        Ok(Coding::shown_by(&service, how.model))
    }

    /// `None` if the area is empty.
    fn back_up(&mut self, how: Transfer, folder: &Path, observer: Observer) -> Result<Option<Backup>, Error> {
        if !self.is_readable(how.area)? {
            return Err(Error::Declined(format!(
                "the {} program is protected, so no copy of it can be kept. Erase it first, if it may be lost",
                how.area.word()
            )));
        }
        let old = self.read_program(how, (Stage::Reading, 0), observer)?;
        if old.lines.is_empty() {
            return Ok(None);
        }
        let stem = format!("{}-{}", how.area.word(), jiff::ZonedDateTime::now().strftime("%Y-%m-%d-%H%M%S"));
        let save = || {
            let path = reserve(folder, &stem)?;
            project::save(&old.backup(how.model).into(), &path)
                .inspect_err(|_| _ = std::fs::remove_file(&path))?;
            if (Transfer { layout: old.layout, ..how }).read_backup(&path)? != old {
                return Err("it does not read back word for word".into());
            }
            Ok::<_, Box<dyn std::error::Error>>(Some(Backup { path, is_unfinished: old.is_unfinished() }))
        };
        save().map_err(|why| {
            Error::Declined(format!("no copy of the old program can be kept in {}: {why}", folder.display()))
        })
    }

    fn write_lines(&mut self, how: Transfer, first: usize, lines: &[Vec<u16>]) -> Result<(), Error> {
        let words = lines.concat();
        for tries_left in (0..TRIES).rev() {
            self.write(LINE_NUMBER, &[first as u16])?;
            let coil = match how.layout {
                Layout::Block => self
                    .write(BLOCK_COUNT, &[&[lines.len() as u16], &words[..]].concat())
                    .map(|()| MOVE_BLOCK)?,
                Layout::Line => self.write(LINE_WRITTEN, &words).map(|()| MOVE_LINE)?,
            };
            match self.fire(coil, true) {
                // A line can be written only once, so a lost reply is settled by looking.
                Err(Error::Link(_)) if tries_left > 0 => {
                    self.await_memory().and_then(|()| self.choose(how.area, false))?;
                    let is_erased = self
                        .read_lines(how, first, 1)?
                        .iter()
                        .all(|words| how.layout.decode(words) == Decoded::Erased);
                    self.choose(how.area, true)?;
                    if !is_erased {
                        break;
                    }
                }
                outcome => return outcome.and_then(|()| self.await_memory()),
            }
        }
        Ok(())
    }

    fn write_program(&mut self, how: Transfer, new: &Stored, observer: Observer) -> Result<(), Error> {
        self.choose(how.area, true)?;
        for (done, part) in (0..).step_by(how.lines_at_once()).zip(new.lines.chunks(how.lines_at_once())) {
            if !observer(Progress { stage: Stage::Writing, done, total: new.lines.len() }) {
                return Err(Error::Cancelled);
            }
            self.write_lines(how, done, part)?;
        }
        self.require_sound_memory()
    }

    fn verify(&mut self, how: Transfer, new: &Stored, observer: Observer) -> Result<(), Error> {
        let read = self.read_program(how, (Stage::Verifying, new.lines.len()), observer)?;
        // A controller may fill in the words that an instruction does not use.
        let is_same = |step: usize| {
            read.lines.get(step).is_some_and(|words| match how.layout.decode(words) {
                known @ Decoded::Known(_) => known == how.layout.decode(&new.lines[step]),
                _ => *words == new.lines[step],
            })
        };
        let differing = (0..new.lines.len()).find(|&step| !is_same(step));
        differing.map_or(Ok(()), |step| Err(Error::Declined(format!("step {step} reads back differently"))))
    }
}

/// Makes an empty file under a name that is free, so that two downloads in one second keep a backup each.
fn reserve(folder: &Path, stem: &str) -> std::io::Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let mut count = 1;
    loop {
        let path = folder.join(if count == 1 { format!("{stem}.il") } else { format!("{stem}-{count}.il") });
        match std::fs::File::create_new(&path) {
            Err(why) if why.kind() == std::io::ErrorKind::AlreadyExists => count += 1,
            made => return made.map(|_| path),
        }
    }
}

impl Controller {
    /// What is in doubt about it is in the project's `unconfirmed`.
    pub fn upload(
        &mut self,
        bus: &mut ControllerBus,
        how: Transfer,
        observer: Observer,
    ) -> Result<StepperProject, Error> {
        let stored = bus.read_program(how, (Stage::Reading, 0), observer)?;
        self.held[how.area as usize] = stored.steps().map(Into::into);
        let mut project =
            (!stored.lines.is_empty()).then(|| stored.project(how.model)).ok_or(Error::NoProgram)?;
        // Any other mistake in the coding shows as lines that make no sense.
        if let Some(steps) = stored.steps().filter(|steps| names_high_terminals(steps)) {
            project.checks.unconfirmed.extend(bus.coding(how, observer)?.doubt(&steps));
        }
        Ok(project)
    }

    /// `steps` end with END, and have no errors.
    pub fn download(
        &mut self,
        bus: &mut ControllerBus,
        how: Transfer,
        steps: &[Instruction],
        backups: &Path,
        observer: Observer,
    ) -> Result<Downloaded, Error> {
        bus.require_stop()?;
        let coding = bus.coding(how, observer).map_err(|why| why.leaving(UNTOUCHED))?;
        let doubt = coding.doubt(steps);
        if let Coding::Different(_) = coding {
            return Err(Error::Declined(format!(
                "nothing was written, because {}. If that service program came from Rungsmith, the check is mistaken: \
                 erase it in Settings or with `controller erase --service`, which keeps a copy, and download again",
                doubt.unwrap_or_default()
            )));
        }
        let mut downloaded = self.replace(bus, how, &Stored::of(how.layout, steps), backups, observer)?;
        downloaded.warnings.extend(doubt);
        Ok(downloaded)
    }

    /// A backup suits the controller that it came from whatever the coding, so another coding is only warned of.
    pub fn restore(
        &mut self,
        bus: &mut ControllerBus,
        how: Transfer,
        backup: &Stored,
        backups: &Path,
        observer: Observer,
    ) -> Result<Downloaded, Error> {
        bus.require_stop()?;
        let coding = bus.coding(how, observer).map_err(|why| why.leaving(UNTOUCHED))?;
        let doubt = coding.doubt(&[]).filter(|_| matches!(coding, Coding::Different(_)));
        let mut restored = self.replace(bus, how, backup, backups, observer)?;
        restored.warnings.extend(
            doubt.map(|doubt| {
                format!("{doubt}. Run it only if it is an unchanged backup from this controller")
            }),
        );
        Ok(restored)
    }

    /// Keeps the old program, erases, writes `new` word for word, and reads everything back.
    fn replace(
        &mut self,
        bus: &mut ControllerBus,
        how: Transfer,
        new: &Stored,
        backups: &Path,
        observer: Observer,
    ) -> Result<Downloaded, Error> {
        let how = Transfer { layout: new.layout, ..how };
        if new.lines.len() > how.area.capacity() {
            return Err(Error::Declined(format!(
                "nothing was written, because the {} area holds {} steps and this program has {}",
                how.area.word(),
                how.area.capacity(),
                new.lines.len()
            )));
        }
        let backup = bus.back_up(how, backups, observer).map_err(|why| why.leaving(UNTOUCHED))?;
        let cut = |stage: &'static str, holds: &'static str| {
            let state = format!(
                "the download ended while {stage}. The controller {holds}: keep it in STOP and download again"
            );
            let state = naming(backup.as_ref(), &state);
            move |why: Error| why.leaving(state)
        };
        self.held[how.area as usize] = None;
        bus.erase(how.area).map_err(cut("erasing", "may hold its old program, part of it, or none"))?;
        bus.write_program(how, new, observer)
            .map_err(cut("writing", "has lost its old program, and may hold only part of the new one"))?;
        bus.verify(how, new, observer).map_err(cut(
            "verifying",
            "has been sent the whole new program, but is not known to hold it rightly",
        ))?;
        self.held[how.area as usize] = new.steps().map(Into::into);
        Ok(Downloaded { backup, warnings: Mode::warning(self.setup.1.mode, how.area).into_iter().collect() })
    }

    /// Keeps a copy of what it erases, where that can be read. Returns what to tell the user.
    pub fn erase(&mut self, bus: &mut ControllerBus, how: Transfer, backups: &Path) -> Result<String, Error> {
        bus.require_stop()?;
        let backup = bus.is_readable(how.area)?.then(|| bus.back_up(how, backups, &mut |_| true));
        let backup = backup.transpose().map_err(|why| why.leaving(UNTOUCHED))?.flatten();
        (self.held[how.area as usize], self.is_outdated) = (None, true);
        let told = |words: &str| naming(backup.as_ref(), &format!("the {} program {words}", how.area.word()));
        bus.erase(how.area)
            .map(|()| told("is erased"))
            .map_err(|why| why.leaving(told("may be whole, partly erased, or gone")))
    }
}
