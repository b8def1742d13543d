//! The open project, with its history, its selection and its findings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::grid::{Area, Element, Pos};
use crate::project::{History, Project};
use crate::relay::{Address, Finding, Place};
use crate::sim;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub anchor: Pos,
    pub cursor: Pos,
}

impl Selection {
    pub fn at(pos: Pos) -> Self {
        Self { anchor: pos, cursor: pos }
    }

    /// With the cursor at the top left.
    pub fn of(area: &Area) -> Self {
        Self { anchor: Pos::new(area.lines.end - 1, area.columns.end - 1), cursor: area.top_left() }
    }

    pub fn area(self) -> Area {
        Area::between(self.anchor, self.cursor)
    }
}

pub struct Document {
    history: History<Selection>,
    selection: Selection,
    findings: Arc<[Finding]>,
    pub title: String,
    /// The project file that Save writes to.
    pub path: Option<PathBuf>,
}

impl Document {
    pub fn new(project: Project, title: String, path: Option<PathBuf>) -> Self {
        let findings = sim::findings(&project).into();
        Self { history: History::new(project), selection: Selection::default(), findings, title, path }
    }

    pub fn project(&self) -> &Project {
        self.history.project()
    }

    pub fn history(&self) -> &History<Selection> {
        &self.history
    }

    pub fn findings(&self) -> Arc<[Finding]> {
        Arc::clone(&self.findings)
    }

    /// Worst first. A block's findings are at its coil.
    pub fn findings_at(&self, pos: Pos) -> Vec<Finding> {
        let program = &self.project().program;
        let coil = program.ladder.coil(pos.line).filter(|_| pos.column == program.ladder.columns());
        let places = [Some(Place::at(program, pos)), coil.map(|coil| Place::Block(coil.address))];
        self.findings.iter().filter(|finding| places.contains(&Some(finding.place))).cloned().collect()
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn cursor(&self) -> Pos {
        self.selection.cursor
    }

    /// The last line that the cursor can reach.
    pub fn last_line(&self) -> usize {
        let program = &self.project().program;
        program.max_lines().max(program.ladder.len()) - 1
    }

    pub fn select(&mut self, selection: Selection) {
        let (line, column) = (self.last_line(), self.project().program.ladder.columns());
        let inside = |pos: Pos| Pos::new(pos.line.min(line), pos.column.min(column));
        self.selection = Selection { anchor: inside(selection.anchor), cursor: inside(selection.cursor) };
    }

    pub fn address_at(&self, pos: Pos) -> Option<Address> {
        let ladder = &self.project().program.ladder;
        match ladder.cell(pos).element {
            Element::Contact(contact) => contact.address(),
            _ => ladder.coil(pos.line).filter(|_| pos.column == ladder.columns()).map(|coil| coil.address),
        }
    }

    /// One undo step.
    pub fn edit(&mut self, change: impl FnOnce(&mut Project)) {
        self.edit_and_select(|project, _| change(project));
    }

    pub fn edit_and_select(&mut self, change: impl FnOnce(&mut Project, &mut Selection)) {
        let (mut project, mut selection) = (self.project().clone(), self.selection);
        change(&mut project, &mut selection);
        self.history.commit(project, (self.selection, selection));
        self.settle(selection);
    }

    pub fn undo(&mut self) {
        if let Some(selection) = self.history.undo() {
            self.settle(selection);
        }
    }

    pub fn redo(&mut self) {
        if let Some(selection) = self.history.redo() {
            self.settle(selection);
        }
    }

    pub fn saved_as(&mut self, path: &Path) {
        (self.title, self.path) = (title_of(path), Some(path.to_owned()));
        self.history.mark_saved();
    }

    pub fn mark_unsaved(&mut self) {
        self.history.mark_unsaved();
    }

    fn settle(&mut self, selection: Selection) {
        self.select(selection);
        self.findings = sim::findings(self.project()).into();
    }
}

pub fn title_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
