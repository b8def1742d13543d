//! The emulated controller's two program areas, and all else that it keeps without power.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::modbus::Exception;
use crate::stepper::registers::{Area, BLOCK_LINES, Mode, Port};
use crate::stepper::table::{Action, Frame};
use crate::stepper::{Assembly, Decoded, Instruction, Layout, Model, Program, Retained, Source};

const FORMAT: u32 = 1;
const ERASED: u16 = 0xFFFF;
/// In place of the factory's, which is not ours to ship.
const SERVICE_PROGRAM: &str = include_str!("../../../assets/service.il");

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Memory {
    format: u32,
    /// Each line as its registers for writing by line.
    areas: [Vec<Vec<u16>>; 2],
    pub is_protected: [bool; 2],
    pub mode: Mode,
    /// Once it has been written.
    pub port: Option<Port>,
    pub retained: Retained,
}

impl Memory {
    pub fn open(file: &Path) -> io::Result<Self> {
        let Some(text) = crate::project::read_stored(file)? else { return Ok(Self::from_factory()) };
        let is_sound = |memory: &Self| {
            memory.format == FORMAT
                && memory.areas.iter().flatten().all(|line| line.len() == Layout::Line.words())
        };
        ron::from_str(&text).ok().filter(is_sound).ok_or_else(|| {
            io::Error::other(format!(
                "{} is damaged, or of a newer Rungsmith. Remove it for the factory's state",
                file.display()
            ))
        })
    }

    fn from_factory() -> Self {
        let service = Assembly::of(&Program::new(Model::Small, Source::list(SERVICE_PROGRAM.lines()))).steps;
        let areas = [Vec::new(), service.iter().map(|step| Layout::Line.encode(step)).collect()];
        Self {
            format: FORMAT,
            areas,
            is_protected: [false; 2],
            mode: Mode::Program,
            port: None,
            retained: Vec::new(),
        }
    }

    /// What runs in its mode. It ends before a line that makes no sense, which the machine then runs into.
    pub fn steps(&self) -> Vec<Instruction> {
        let lines = self.areas.get(self.mode as usize).into_iter().flatten();
        lines
            .map_while(
                |line| if let Decoded::Known(step) = Layout::Line.decode(line) { Some(step) } else { None },
            )
            .collect()
    }

    pub fn erase(&mut self, area: Area) {
        self.areas[area as usize].clear();
    }

    /// As far as END, or the last line that is written.
    pub fn read(
        &self,
        area: Area,
        layout: Layout,
        first: usize,
        count: usize,
    ) -> Result<Vec<u16>, Exception> {
        self.admit(area, first, count)?;
        if self.is_protected[area as usize] {
            return Err(Exception::FAILURE);
        }
        let (lines, end) = (
            self.areas[area as usize].get(first..).unwrap_or_default(),
            Instruction::of(Action::Frame(Frame::End)).op().code,
        );
        let count = lines.iter().position(|line| line[0] == end).map_or(count, |last| count.min(last + 1));
        Ok(lines.iter().take(count).flat_map(|line| converted(line, Layout::Line, layout)).collect())
    }

    /// Returns whether it could: a line must be erased before it is written again.
    pub fn write(
        &mut self,
        area: Area,
        layout: Layout,
        first: usize,
        words: &[u16],
    ) -> Result<bool, Exception> {
        let end = first + words.len() / layout.words();
        self.admit(area, first, end - first)?;
        let lines = &mut self.areas[area as usize];
        lines.resize(lines.len().max(end), vec![ERASED; Layout::Line.words()]);
        let is_erased = lines[first..end].iter().all(|line| line[0] == ERASED);
        lines[first..end]
            .iter_mut()
            .zip(words.chunks(layout.words()))
            .filter(|_| is_erased)
            .for_each(|(line, words)| *line = converted(words, layout, Layout::Line));
        Ok(is_erased)
    }

    fn admit(&self, area: Area, first: usize, count: usize) -> Result<(), Exception> {
        ((1..=BLOCK_LINES).contains(&count) && first + count <= area.capacity())
            .then_some(())
            .ok_or(Exception::VALUE)
    }
}

fn converted(words: &[u16], from: Layout, to: Layout) -> Vec<u16> {
    let (code, operands) = from.unpack(words);
    to.pack(code, operands)
}
