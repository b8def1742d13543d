//! The ladder editor.

mod canvas;
mod completion;
mod edits;
mod entry;
mod instructions;
mod keys;
mod palette;
mod pointer;
mod tool;

use std::collections::BTreeSet;

use egui::{Context, Key, Modifiers, Rect, Ui};

pub use keys::{DRAWING_KEYS, STEPPER_KEYS};
pub use palette::palette;
use pointer::Drag;
pub use tool::help_of;

use super::action::Action;
use super::document::{Document, Selection};
use super::find::Site;
use super::live::Mode;
use super::picker::Verdict;
use super::scene::Scene;
use crate::grid::Pos;
use crate::project::Project;

/// What is being typed on a cell, in the words of one kind of device.
pub trait Typing {
    fn pos(&self) -> Pos;
    fn type_letter(&mut self, letter: char);
    fn is_ended_by(&self, project: &Project, letter: char) -> bool;
    /// Returns whether it stays open.
    fn key(&mut self, document: &mut Document, key: Key, modifiers: Modifiers) -> bool;
    /// Draws what is chosen. Returns whether there was anything.
    fn accept(&mut self, document: &mut Document) -> bool;
    /// Shows the list by `cell`. Returns whether it stays open.
    fn show(&mut self, ui: &Ui, cell: Rect, document: &mut Document) -> bool;

    fn stays_open(&mut self, verdict: Verdict, document: &mut Document) -> bool {
        verdict == Verdict::Open || (verdict == Verdict::Chosen && !self.accept(document))
    }
}

#[derive(Default)]
pub struct LadderEditor {
    /// What is being typed on the cursor's cell.
    entry: Option<Box<dyn Typing>>,
    drag: Option<Drag>,
    /// A block was typed just now, and the cursor has not left it.
    is_on_new_block: bool,
    /// The cursor that was last brought into view.
    followed: Pos,
}

impl LadderEditor {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }

    pub fn cancel_entry(&mut self) {
        (self.entry, self.is_on_new_block) = (None, false);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, found: &BTreeSet<Site>) {
        let moved_on = |entry: &mut Box<dyn Typing>| {
            entry.pos() != scene.document.cursor() || scene.live.mode != Mode::Edit
        };
        self.entry.take_if(|entry| moved_on(entry) || ui.ctx().text_edit_focused());
        self.canvas(ui, scene, found);
    }

    pub fn perform(&mut self, action: Action, document: &mut Document, ctx: &Context) {
        let area = document.selection().area();
        let ladder = document.project().rungs();
        match action {
            Action::Copy => ctx.copy_text(edits::copy(document)),
            Action::Cut => {
                ctx.copy_text(edits::copy(document));
                edits::delete(document);
            }
            Action::Delete => edits::delete(document),
            Action::SelectAll => {
                let anchor = Pos::new(ladder.len().saturating_sub(1), ladder.columns());
                document.select(Selection { anchor, cursor: Pos::default() });
            }
            Action::Comment => super::inspector::focus_comment(ctx, document),
            Action::InsertLine => document.edit(|project| project.rungs_mut().insert_line(area.lines.start)),
            Action::DeleteLines => edits::delete_lines(document),
            Action::MoveUp | Action::MoveDown => edits::move_lines(document, action == Action::MoveUp),
            _ => {}
        }
    }
}
