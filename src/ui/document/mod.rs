//! The open project, with its history, its selection and its findings.

mod of_kind;
mod relay;
mod steps;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use crate::checker;
use crate::grid::{Area, Pos, Rungs};
use crate::project::{FileOrigin, Format, History, Language, Project};
use crate::relay::fbd::{NodeId, Pin};
use crate::relay::{Finding, Place};
use crate::stepper::Assembly;

pub use of_kind::{DocumentOf, RelayDocument, StepperDocument};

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

/// What is selected in a function block diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Picked {
    Nodes(BTreeSet<NodeId>),
    /// With its wire, if it has one.
    Pin(Pin),
}

impl Default for Picked {
    fn default() -> Self {
        Self::Nodes(BTreeSet::new())
    }
}

impl Picked {
    pub fn only(id: NodeId) -> Self {
        Self::Nodes(BTreeSet::from([id]))
    }

    pub fn nodes(&self) -> BTreeSet<NodeId> {
        if let Self::Nodes(ids) = self { ids.clone() } else { BTreeSet::new() }
    }

    /// The one node that it is about.
    pub fn node(&self) -> Option<NodeId> {
        match self {
            Self::Nodes(ids) => ids.first().copied().filter(|_| ids.len() == 1),
            Self::Pin(pin) => Some(pin.node),
        }
    }
}

/// The station, and the selection in either language.
type Focus = (usize, Selection, Picked);

pub struct Document {
    history: History<Focus>,
    station: usize,
    selection: Selection,
    picked: Picked,
    findings: Arc<[Finding]>,
    /// The steps of a stepper controller's program.
    assembly: Assembly,
    pub breakpoints: Vec<Place>,
    pub title: String,
    pub file: Option<FileOrigin>,
}

impl Document {
    pub fn new(project: Project, title: String, file: Option<FileOrigin>) -> Self {
        let mut document = Self {
            history: History::new(project),
            station: 0,
            selection: Selection::default(),
            picked: Picked::default(),
            findings: Arc::default(),
            assembly: Assembly::default(),
            breakpoints: Vec::new(),
            title,
            file,
        };
        document.check();
        document
    }

    /// The station on the screen.
    pub fn project(&self) -> &Project {
        self.whole().station(self.station)
    }

    /// With all its stations.
    pub fn whole(&self) -> &Project {
        self.history.project()
    }

    pub fn station(&self) -> usize {
        self.station
    }

    pub fn show_station(&mut self, station: usize) {
        self.settle((station, Selection::default(), Picked::default()));
    }

    /// Changes whenever what is on the screen does.
    pub fn version(&self) -> (u64, usize) {
        (self.history.revision(), self.station)
    }

    pub fn history(&self) -> &History<Focus> {
        &self.history
    }

    pub fn findings(&self) -> Arc<[Finding]> {
        Arc::clone(&self.findings)
    }

    /// Worst first. A block's findings are at its coil.
    pub fn findings_at(&self, pos: Pos) -> Vec<Finding> {
        let places = [Some(self.place_at(pos)), self.coil_at(pos).map(|coil| Place::Block(coil.address))];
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
        const SPARE_LINES: usize = 200;
        let drawn = self.project().rungs().len();
        match self.project() {
            Project::Relay(own) => own.program.max_lines().max(drawn) - 1,
            Project::Stepper(own) => {
                own.program.lines().map_or(drawn + SPARE_LINES, |lines| lines.len().saturating_sub(1))
            }
        }
    }

    /// In a list, a column is a letter.
    pub fn select(&mut self, selection: Selection) {
        let inside = |pos: Pos| {
            let line = pos.line.min(self.last_line());
            let last = self.lines().map_or(self.project().rungs().columns(), |lines| {
                lines.get(line).map_or(0, |text| text.chars().count())
            });
            Pos::new(line, pos.column.min(last))
        };
        self.selection = Selection { anchor: inside(selection.anchor), cursor: inside(selection.cursor) };
    }

    pub fn place_at(&self, pos: Pos) -> Place {
        if self.project().has_list() {
            Place::Line(pos.line)
        } else {
            Place::in_grid(self.project().rungs().columns(), pos)
        }
    }

    pub fn is_fbd(&self) -> bool {
        self.project().language() == Language::Fbd
    }

    pub fn picked(&self) -> &Picked {
        &self.picked
    }

    /// One undo step.
    pub fn edit(&mut self, change: impl FnOnce(&mut Project)) {
        self.edit_and_select(|project, _| change(project));
    }

    pub fn edit_and_select(&mut self, change: impl FnOnce(&mut Project, &mut Selection)) {
        self.edit_further(false, change);
    }

    /// One undo step in the ladder, if the program is one.
    pub fn edit_rungs(&mut self, change: impl FnOnce(&mut dyn Rungs, &mut Selection)) {
        self.edit_and_select(|project, selection| {
            if let Some(rungs) = project.rungs_mut() {
                change(rungs, selection)
            }
        });
    }

    /// One undo step, or part of the last one if it `joins` that.
    pub fn edit_further(&mut self, joins: bool, change: impl FnOnce(&mut Project, &mut Selection)) {
        let (mut whole, mut selection) = (self.whole().clone(), self.selection);
        whole.edit_station(self.station, |project| change(project, &mut selection));
        let (before, focus) = (
            (self.station, self.selection, self.picked.clone()),
            (self.station, selection, self.picked.clone()),
        );
        (if joins { History::amend } else { History::commit })(
            &mut self.history,
            whole,
            (before, focus.clone()),
        );
        self.settle(focus);
    }

    /// One undo step, or nothing at all if `change` refuses.
    pub fn try_edit(
        &mut self,
        change: impl FnOnce(&mut Project, &mut Picked) -> Result<(), String>,
    ) -> Result<(), String> {
        let (mut whole, mut picked) = (self.whole().clone(), self.picked.clone());
        whole.edit_station(self.station, |project| change(project, &mut picked))?;
        self.commit(whole, (self.station, self.selection, picked));
        Ok(())
    }

    /// One undo step, which may change the stations and which of them is shown.
    pub fn edit_whole(&mut self, change: impl FnOnce(&mut Project, &mut usize)) {
        let (mut whole, mut station) = (self.whole().clone(), self.station);
        change(&mut whole, &mut station);
        self.commit(whole, (station, self.selection, self.picked.clone()));
    }

    pub fn add_station(&mut self, added: &Project, title: &str) -> Result<(), String> {
        let mut outcome = Ok(());
        self.edit_whole(|whole, _| outcome = whole.add_station(added, title));
        outcome
    }

    fn commit(&mut self, whole: Project, focus: Focus) {
        self.history.commit(whole, ((self.station, self.selection, self.picked.clone()), focus.clone()));
        self.settle(focus);
    }

    pub fn undo(&mut self) {
        if let Some(focus) = self.history.undo() {
            self.settle(focus);
        }
    }

    pub fn redo(&mut self) {
        if let Some(focus) = self.history.redo() {
            self.settle(focus);
        }
    }

    /// The file that Save writes to. Saving over a listing would drop its `#` comments, so a listing is only ever read.
    pub fn project_file(&self) -> Option<&Path> {
        let path = self.file.as_ref()?.path.as_path();
        Format::of(path).is_ok_and(|format| format == Format::Project).then_some(path)
    }

    /// The file holds just what the document does.
    pub fn saved_as(&mut self, file: FileOrigin) {
        (self.title, self.file) = (title_of(&file.path), Some(file));
        self.history.mark_saved();
    }

    /// One undo step.
    pub fn replace(&mut self, new: Project) {
        self.edit_whole(|whole, station| {
            *station = new.station_named(whole.station(*station).station_name()).unwrap_or(0);
            *whole = new;
        });
    }

    pub fn mark_unsaved(&mut self) {
        self.history.mark_unsaved();
    }

    fn settle(&mut self, (station, selection, picked): Focus) {
        self.station = station;
        self.check();
        self.select(selection);
        self.pick(picked);
    }

    fn check(&mut self) {
        let whole = self.whole().clone();
        self.findings = match whole.station(self.station) {
            Project::Relay(own) => {
                let mut findings = checker::findings(&whole, self.station);
                findings.extend(relay::missing_coil(&own.program));
                findings
            }
            Project::Stepper(own) => {
                let before = std::mem::replace(&mut self.assembly, Assembly::of(&own.program));
                self.carry_breakpoints(before);
                checker::findings_with(&whole, self.station, Some(&self.assembly))
            }
        }
        .into();
    }
}

pub fn title_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
