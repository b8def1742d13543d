//! Reads the declarations and the program of a relay.

use super::declarations::declare;
use super::device_reader::DeviceReader;
use super::fbd::FbdReader;
use crate::grid::Grid;
use crate::project::{Language, Project, RelayProject};
use crate::relay::{LadderLine, Model, Place, parse_line};

pub(super) struct RelayReader {
    project: RelayProject,
    lines: Vec<LadderLine>,
    fbd: Option<FbdReader>,
}

impl RelayReader {
    pub fn new(model: &'static Model) -> Self {
        Self { project: RelayProject::new(model, 3), lines: Vec::new(), fbd: None }
    }
}

impl DeviceReader for RelayReader {
    fn declare(&mut self, text: &str) -> Result<Option<Place>, String> {
        Ok(Some(declare(&mut self.project, text)?).filter(|&place| place != Place::Settings))
    }

    fn name_station(&mut self, name: String) -> bool {
        self.project.name = name;
        true
    }

    fn takes(&self, language: Language) -> bool {
        language != Language::List
    }

    fn begin(&mut self, language: Language) {
        self.fbd = (language == Language::Fbd).then(FbdReader::default);
    }

    fn program_line(&mut self, text: &str, comment: String) -> Result<Place, String> {
        if let Some(fbd) = &mut self.fbd {
            return fbd.line(text).map(Place::Node);
        }
        let parsed = parse_line(text)?;
        let (cells, columns) = (parsed.cells.len(), self.project.program.ladder().columns());
        if cells > columns {
            let remedy = if cells <= 5 { "Declare `contacts 5`, or shorten it" } else { "Shorten it" };
            return Err(format!("this line has {cells} cells and only {columns} fit. {remedy}"));
        }
        if cells < columns && parsed.coil.is_some() {
            return Err(format!("a line with a coil spells out all {columns} cells. Fill it up with `---`"));
        }
        self.lines.push(LadderLine { comment, ..parsed });
        Ok(Place::Coil(self.lines.len() - 1))
    }

    fn finish(self: Box<Self>, comment: Option<String>) -> Project {
        let Self { mut project, mut lines, fbd } = *self;
        lines.extend(comment.map(|comment| LadderLine { comment, ..LadderLine::blank(0) }));
        match fbd {
            Some(fbd) => fbd.finish(&mut project.program),
            None => project.program.edit_ladder(|ladder| *ladder = Grid::from_lines(ladder.columns(), lines)),
        }
        project.into()
    }
}
