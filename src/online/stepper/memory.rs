//! Moves programs in and out of a stepper controller.

use std::path::PathBuf;
use std::time::Duration;

use super::bus::Bus;
use crate::modbus::Table::{Coils, Holding, InputRegisters, Inputs};
use crate::online::soft::{Observer, Stage};
use crate::online::{Error, Progress};
use crate::project::{self, Project};
use crate::stepper::registers::*;
use crate::stepper::table::{Action, Frame};
use crate::stepper::{Assembly, Decoded, Instruction, Layout, Model, Program, Source};

const BUSY_PAUSE: Duration = Duration::from_millis(20);
const BUSY_TRIES: usize = 1500;
const WRITE_TRIES: usize = 3;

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

    /// A line that makes no sense keeps its words, and is an error there.
    pub fn project(self, lines: &[Decoded]) -> Project {
        let text = |line: &Decoded| match line {
            Decoded::Known(step) => step.to_string(),
            Decoded::Strange(words, why) => {
                words.iter().fold(format!("??? ; {why}:"), |text, word| format!("{text} {word:04X}"))
            }
            Decoded::Erased => String::new(),
        };
        Project::of_stepper(Program::new(self.model, Source::list(lines.iter().map(text))))
    }
}

fn is_end(line: &Decoded) -> bool {
    matches!(line, Decoded::Known(step) if step.action() == Action::Frame(Frame::End))
}

pub fn steps_of(lines: &[Decoded]) -> Option<Vec<Instruction>> {
    lines.iter().map(|line| if let Decoded::Known(step) = line { Some(*step) } else { None }).collect()
}

impl Bus<'_> {
    pub fn require_stop(&mut self) -> Result<(), Error> {
        if self.bit(Inputs, SWITCH)? { Err(Error::SwitchAtRun) } else { Ok(()) }
    }

    pub fn await_memory(&mut self) -> Result<(), Error> {
        for _ in 0..BUSY_TRIES {
            match self.words(Inputs, BUSY)? {
                [0, 0] => return Ok(()),
                [_, 0] => self.0.rest(BUSY_PAUSE),
                _ => return Err(Error::SwitchAtRun),
            }
        }
        Err(Error::Declined("the controller's memory stays busy. Switch it off and on".to_owned()))
    }

    fn choose(&mut self, area: Area, writes: bool) -> Result<(), Error> {
        self.set(WRITES, writes).and_then(|()| self.set(IS_SERVICE, area == Area::Service))
    }

    pub fn is_readable(&mut self, area: Area) -> Result<bool, Error> {
        self.bit(Coils, area.readable_coil())
    }

    fn read_lines(&mut self, how: Transfer, first: usize, count: usize) -> Result<Vec<Decoded>, Error> {
        self.write(LINE_NUMBER, &[first as u16])?;
        let words = if how.layout == Layout::Block {
            self.write(BLOCK_COUNT, &[count as u16])?;
            self.set(MOVE_BLOCK, true).and_then(|()| self.await_memory())?;
            let [count] = self.words(Holding, BLOCK_COUNT)?.map(|read| count.min(read.into()));
            self.read(Holding, BLOCK, count * how.layout.words())?
        } else {
            self.set(MOVE_LINE, true).and_then(|()| self.await_memory())?;
            self.read(InputRegisters, LINE_READ, how.layout.words())?
        };
        Ok(words.chunks(how.layout.words()).map(|line| how.layout.decode(line)).collect())
    }

    /// Up to END, or to where the memory is erased. `expected` is for the progress alone.
    pub fn read_program(
        &mut self,
        how: Transfer,
        (stage, expected): (Stage, usize),
        observer: Observer,
    ) -> Result<Vec<Decoded>, Error> {
        self.require_stop()?;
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
                return Err(Error::Declined("cancelled".to_owned()));
            }
            let part = self.read_lines(
                how,
                lines.len(),
                how.lines_at_once().min(how.area.capacity() - lines.len()),
            )?;
            let end = part.iter().position(|line| *line == Decoded::Erased || is_end(line));
            lines.extend(
                part.iter()
                    .take(end.map_or(part.len(), |end| end + 1))
                    .filter(|line| **line != Decoded::Erased)
                    .cloned(),
            );
            if end.is_some() || part.is_empty() {
                break;
            }
        }
        Ok(lines)
    }

    /// The picture of the encoding is missing from the manual. The factory's program shows whether it was guessed right.
    /// Returns whether there was one to show it.
    pub fn check_encoding(&mut self, how: Transfer, observer: Observer) -> Result<bool, Error> {
        if !self.is_readable(Area::Service)? {
            return Ok(false);
        }
        let how = Transfer { area: Area::Service, ..how };
        let lines = self.read_program(how, (Stage::Reading, 0), observer)?;
        let flaw = how.project(&lines).stepper.filter(|_| !lines.is_empty()).and_then(|program| {
            Assembly::of(&program).findings(how.model).into_iter().find(|finding| finding.is_error())
        });
        let Some(flaw) = flaw else { return Ok(!lines.is_empty()) };
        let why = lines
            .iter()
            .find_map(|line| if let Decoded::Strange(_, why) = line { Some(why) } else { None })
            .unwrap_or(&flaw.message);
        Err(Error::Declined(format!(
            "nothing was written. The controller's service program does not read as a well-formed program ({}: {why}), so it may code instructions in another way than Rungsmith assumes",
            flaw.place
        )))
    }

    /// Returns the file that the old program went to, if there was one.
    pub fn back_up(
        &mut self,
        how: Transfer,
        folder: &std::path::Path,
        observer: Observer,
    ) -> Result<Option<PathBuf>, Error> {
        if !self.is_readable(how.area)? {
            return Err(Error::Declined(format!(
                "nothing was written. The {} program is protected, so no copy of it can be kept. Erase it first, if it may be lost",
                how.area.word()
            )));
        }
        let old = self.read_program(how, (Stage::Reading, 0), observer)?;
        let stem = format!("{}-{}", how.area.word(), jiff::ZonedDateTime::now().strftime("%Y-%m-%d-%H%M%S"));
        let names = (1..).map(|count| {
            folder.join(if count == 1 { format!("{stem}.il") } else { format!("{stem}-{count}.il") })
        });
        let Some(path) = names.into_iter().find(|path| !path.exists()).filter(|_| !old.is_empty()) else {
            return Ok(None);
        };
        let saved = std::fs::create_dir_all(folder)
            .map_err(|why| why.to_string())
            .and_then(|()| project::save(&how.project(&old), &path).map_err(|why| why.to_string()));
        saved.map(|()| Some(path)).map_err(|why| {
            Error::Declined(format!(
                "nothing was written, because no copy of the old program can be kept in {}: {why}",
                folder.display()
            ))
        })
    }

    pub fn erase(&mut self, area: Area) -> Result<(), Error> {
        self.require_stop()?;
        self.set(area.erase_coil(), true).and_then(|()| self.await_memory())
    }

    fn write_lines(&mut self, how: Transfer, first: usize, steps: &[Instruction]) -> Result<(), Error> {
        let words: Vec<_> = steps.iter().flat_map(|step| how.layout.encode(step)).collect();
        for tries_left in (0..WRITE_TRIES).rev() {
            self.write(LINE_NUMBER, &[first as u16])?;
            let coil = match how.layout {
                Layout::Block => self
                    .write(BLOCK_COUNT, &[&[steps.len() as u16], &words[..]].concat())
                    .map(|()| MOVE_BLOCK)?,
                Layout::Line => self.write(LINE_WRITTEN, &words).map(|()| MOVE_LINE)?,
            };
            match self.fire(coil, true) {
                // A line can be written only once, so a lost reply is settled by looking.
                Err(Error::Link(_)) if tries_left > 0 => {
                    self.await_memory().and_then(|()| self.choose(how.area, false))?;
                    let is_erased =
                        self.read_lines(how, first, 1)?.iter().all(|line| *line == Decoded::Erased);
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

    /// Erases, writes, and reads everything back.
    pub fn replace_program(
        &mut self,
        how: Transfer,
        steps: &[Instruction],
        observer: Observer,
    ) -> Result<(), Error> {
        self.erase(how.area).and_then(|()| self.choose(how.area, true))?;
        for (done, part) in (0..).step_by(how.lines_at_once()).zip(steps.chunks(how.lines_at_once())) {
            if !observer(Progress { stage: Stage::Writing, done, total: steps.len() }) {
                return Err(Error::Declined("cancelled".to_owned()));
            }
            self.write_lines(how, done, part)?;
        }
        let read = self.read_program(how, (Stage::Verifying, steps.len()), observer)?;
        let Some(step) = (0..steps.len()).find(|&step| read.get(step) != Some(&Decoded::Known(steps[step])))
        else {
            return Ok(());
        };
        let [code] = self.words(InputRegisters, ROM_ERROR)?;
        Err(Error::Declined(format!(
            "step {step} reads back differently{}",
            if code == 0 { String::new() } else { format!(", and the memory reports error {code:04X}H") }
        )))
    }
}
