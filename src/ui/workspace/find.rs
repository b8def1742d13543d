//! Finds addresses, names and comments in the program.

use std::collections::BTreeSet;

use egui::{Context, Id, Key, Panel, TextEdit, Ui};
use lucide_icons::Icon;

use crate::grid::Pos;
use crate::project::{DeviceProject, Project, RelayProject, StepperProject};
use crate::relay::fbd::{NodeId, Part};
use crate::relay::{Address, Place, Program};
use crate::stepper;
use crate::ui::document::{Document, Picked, Selection};
use crate::ui::widgets::{self, fields};

/// Somewhere in a program, in reading order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Site {
    Cell(Pos),
    Node(NodeId),
}

impl Site {
    pub fn of(program: &Program, place: Place) -> Option<Self> {
        match place {
            Place::Node(id) => Some(Self::Node(id)),
            Place::Block(address) => {
                let drawn = program.nodes().find(|(_, node)| node.part.written() == Some(address));
                let written = || program.writes().find(|&(_, written)| written == address);
                drawn.map(|(id, _)| Self::Node(id)).or_else(|| Self::of(program, written()?.0))
            }
            _ => place.pos(program).map(Self::Cell),
        }
    }

    pub fn of_cursor(document: &Document) -> Self {
        document.picked().node().map_or(Self::Cell(document.cursor()), Self::Node)
    }

    pub fn select(self, document: &mut Document) {
        match self {
            Self::Cell(pos) => document.select(Selection::at(pos)),
            Self::Node(id) => document.pick(Picked::only(id)),
        }
    }
}

#[derive(Default)]
pub struct Find {
    open: bool,
    text: String,
}

fn field() -> Id {
    Id::unique("find")
}

impl Find {
    pub fn open(&mut self, ctx: &Context) {
        self.open = true;
        ctx.memory_mut(|memory| memory.request_focus(field()));
        fields::select_all(ctx, field(), &self.text);
    }

    pub fn close(&mut self) {
        self.open = false;
    }

    pub fn matches(&self, project: &Project) -> BTreeSet<Site> {
        let text = self.text.trim().to_lowercase();
        if !self.open || text.is_empty() {
            return BTreeSet::new();
        }
        match project {
            Project::Relay(own) => in_relay(own, &text),
            Project::Stepper(own) => in_stepper(own, &text),
        }
    }
    pub fn next(&mut self, document: &mut Document, ctx: &Context) {
        if self.text.trim().is_empty() {
            return self.open(ctx);
        }
        self.open = true;
        self.go(document, |found, cursor| found.iter().find(|&&site| site > cursor).or(found.first()));
    }

    fn go(&self, document: &mut Document, pick: impl FnOnce(&BTreeSet<Site>, Site) -> Option<&Site>) {
        if let Some(&site) = pick(&self.matches(document.project()), Site::of_cursor(document)) {
            site.select(document);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) {
        if self.open {
            let frame = egui::Frame::side_top_panel(ui.style()).inner_margin(6);
            Panel::top("find bar").frame(frame).show(ui, |ui| ui.horizontal(|ui| self.bar(ui, document)));
        }
    }

    fn bar(&mut self, ui: &mut Ui, document: &mut Document) {
        let editor = TextEdit::singleline(&mut self.text).id(field()).hint_text("Address, name or comment");
        let editor = ui.add(editor.desired_width(200.0).margin(egui::vec2(5.0, 3.0))).accessible_name("Find");
        let ended_by = |key| editor.lost_focus() && ui.input(|input| input.key_pressed(key));
        let (enter, escape) = (ended_by(Key::Enter), ended_by(Key::Escape));
        if editor.changed() {
            self.go(document, |found, cursor| found.range(cursor..).next().or(found.first()));
        }
        if widgets::icon_button(ui, Icon::ChevronUp, "Previous match").clicked() {
            self.go(document, |found, cursor| found.range(..cursor).next_back().or(found.last()));
        }
        if widgets::icon_button(ui, Icon::ChevronDown, "Next match (F3)").clicked() || enter {
            self.next(document, ui.ctx());
        }
        if enter {
            editor.request_focus();
        }
        if widgets::icon_button(ui, Icon::X, "Close find (Esc)").clicked() || escape {
            self.close();
        }
        let found = self.matches(document.project());
        ui.weak(match found.iter().position(|&site| site == Site::of_cursor(document)) {
            Some(index) => format!("{} of {}", index + 1, found.len()),
            None if self.text.trim().is_empty() => String::new(),
            None => format!("{} found", found.len()),
        });
    }
}

fn in_stepper(project: &StepperProject, text: &str) -> BTreeSet<Site> {
    let (stepper, has) = (&project.program, |words: &str| words.to_lowercase().contains(text));
    let is_meant = |step: stepper::Instruction| {
        has(&format!("{step} {}", step.written_with(|operand| stepper.symbols.word(operand))))
    };
    let lines = stepper
        .lines()
        .into_iter()
        .flat_map(|lines| lines.iter().enumerate())
        .filter(|(_, line)| has(line))
        .map(|(line, _)| Pos::new(line, 0));
    let cells = stepper
        .ladder()
        .into_iter()
        .flat_map(|ladder| ladder.contacts().chain(ladder.coils()))
        .filter(|&(_, step)| is_meant(step))
        .map(|(pos, _)| pos);
    let comments = (0..project.rungs().len())
        .filter(|&line| has(project.rungs().comment(line)))
        .map(|line| Pos::new(line, 0));
    lines.chain(cells).chain(comments).map(Site::Cell).collect()
}

/// A block counts as a place where its parameters are used.
fn in_relay(project: &RelayProject, text: &str) -> BTreeSet<Site> {
    let (program, has) = (&project.program, |words: &str| words.to_lowercase().contains(text));
    let named = project.symbols.iter().filter(|(_, symbol)| has(&symbol.name));
    let wanted: BTreeSet<Address> = named.map(|(address, _)| address).chain(text.parse()).collect();
    let uses = program.reads().chain(program.writes()).filter(|(_, address)| wanted.contains(address));
    let comments = (0..program.ladder().len()).filter(|&line| has(program.ladder().comment(line)));
    let drawn = program.nodes().filter(|(_, node)| match &node.part {
        Part::Comment(text) => has(text),
        part => part.address().is_some_and(|address| wanted.contains(&address)),
    });
    let others =
        comments.map(|line| Site::Cell(Pos::new(line, 0))).chain(drawn.map(|(id, _)| Site::Node(id)));
    uses.filter_map(|(place, _)| Site::of(program, place)).chain(others).collect()
}
