//! Finds addresses, names and comments in the ladder.

use std::collections::BTreeSet;

use egui::{Context, Id, Key, Panel, TextEdit, Ui};
use lucide_icons::Icon;

use crate::grid::Pos;
use crate::project::Project;
use crate::relay::Address;
use crate::ui::document::{Document, Selection};
use crate::ui::{fields, widgets};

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

    /// A block counts as a place where its parameters are used.
    pub fn matches(&self, project: &Project) -> BTreeSet<Pos> {
        let text = self.text.trim().to_lowercase();
        if !self.open || text.is_empty() {
            return BTreeSet::new();
        }
        let (program, has) = (&project.program, |words: &str| words.to_lowercase().contains(&text));
        let named = project.symbols.iter().filter(|(_, symbol)| has(&symbol.name));
        let wanted: BTreeSet<Address> = named.map(|(address, _)| address).chain(text.parse()).collect();
        let uses = program.reads().chain(program.writes()).filter(|(_, address)| wanted.contains(address));
        let comments = (0..program.ladder.len()).filter(|&line| has(program.ladder.comment(line)));
        uses.map(|(pos, _)| pos).chain(comments.map(|line| Pos::new(line, 0))).collect()
    }

    pub fn next(&mut self, document: &mut Document, ctx: &Context) {
        if self.text.trim().is_empty() {
            return self.open(ctx);
        }
        self.open = true;
        self.go(document, |found, cursor| found.iter().find(|&&pos| pos > cursor).or(found.first()));
    }

    fn go(&self, document: &mut Document, pick: impl FnOnce(&BTreeSet<Pos>, Pos) -> Option<&Pos>) {
        if let Some(&pos) = pick(&self.matches(document.project()), document.cursor()) {
            document.select(Selection::at(pos));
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
        ui.weak(match found.iter().position(|&pos| pos == document.cursor()) {
            Some(index) => format!("{} of {}", index + 1, found.len()),
            None if self.text.trim().is_empty() => String::new(),
            None => format!("{} found", found.len()),
        });
    }
}
