//! The ladder editor.

mod canvas;
mod comment;
mod dialect;
pub mod edits;
pub mod element;
pub mod instructions;
mod keys;
mod palette;
mod placed;
mod pointer;
mod tool;

use std::collections::BTreeSet;

use egui::{Context, Ui};

use super::document::{DocumentOf, Selection};
use super::live::Mode;
use super::scene::SceneOf;
use super::scene::action::Action;
use super::workspace::find::Site;
use crate::grid::Pos;
use crate::relay::Place;
use pointer::Drag;

pub use comment::{comment_field, line_comment};
pub use dialect::{Dialect, Typing};
pub use keys::{DRAWING_KEYS, STEPPER_KEYS};
pub use palette::palette;
pub use placed::PlacedLayout;
pub use tool::{Tool, help_of};

pub struct LadderEditor<K> {
    /// What is being typed on the cursor's cell.
    entry: Option<Box<dyn Typing<K>>>,
    drag: Option<Drag>,
    /// A block was typed just now, and the cursor has not left it.
    is_on_new_block: bool,
    /// The cursor that was last brought into view.
    followed: Pos,
}

impl<K> Default for LadderEditor<K> {
    fn default() -> Self {
        Self { entry: None, drag: None, is_on_new_block: false, followed: Pos::default() }
    }
}

impl<K: Dialect> LadderEditor<K> {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }

    pub fn cancel_entry(&mut self) {
        (self.entry, self.is_on_new_block) = (None, false);
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut SceneOf<K>, found: &BTreeSet<Site>) {
        let moved_on = |entry: &mut Box<dyn Typing<K>>| {
            entry.pos() != scene.document.cursor() || scene.live.mode != Mode::Edit
        };
        self.entry.take_if(|entry| moved_on(entry) || ui.ctx().text_edit_focused());
        self.canvas(ui, scene, found);
    }

    pub fn perform(&mut self, action: Action, document: &mut DocumentOf<K>, ctx: &Context) {
        let area = document.selection().area();
        let ladder = document.project().rungs();
        match action {
            Action::Copy => ctx.copy_text(document.project().copy(&area)),
            Action::Cut => {
                ctx.copy_text(document.project().copy(&area));
                edits::delete(document);
            }
            Action::Delete => edits::delete(document),
            Action::SelectAll => {
                let anchor = Pos::new(ladder.len().saturating_sub(1), ladder.columns());
                document.select(Selection { anchor, cursor: Pos::default() });
            }
            Action::Comment => ctx.memory_mut(|memory| {
                memory.request_focus(comment_field(Place::Coil(document.cursor().line)))
            }),
            Action::InsertLine => document.edit_rungs(|rungs, _| rungs.insert_line(area.lines.start)),
            Action::DeleteLines => edits::delete_lines(document),
            Action::MoveUp | Action::MoveDown => edits::move_lines(document, action == Action::MoveUp),
            _ => {}
        }
    }
}
