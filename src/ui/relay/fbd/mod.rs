//! The editor for function block diagrams.

mod canvas;
mod completion;
mod edits;
mod entry;
mod hit;
mod keys;
mod palette;
mod pointer;
mod tool;
mod view;
mod wiring;

use std::collections::BTreeSet;
use std::rc::Rc;

use egui::{Context, Ui};

use super::inspector;
use crate::diagram::fbd::Sheet;
use crate::project::listing;
use crate::relay::fbd::{LABEL_ROOM, Part, Side, Spot};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::live::Mode;
use crate::ui::scene::RelayScene;
use crate::ui::scene::action::Action;
use crate::ui::workspace::find::Site;
use entry::Entry;
use pointer::Drag;
use view::View;

pub use canvas::pin_name;
pub use keys::FBD_KEYS;
pub use palette::palette;

pub struct FbdEditor {
    view: View,
    /// The sheet, and the revision of the document that it shows.
    sheet: Option<(u64, Rc<Sheet>)>,
    drag: Option<Drag>,
    entry: Option<Entry>,
    /// Where the next thing goes while nothing is selected.
    cursor: Spot,
    /// The selection that was last brought into view.
    followed: Picked,
}

impl Default for FbdEditor {
    fn default() -> Self {
        let cursor = Spot::MARGIN + Spot::new(LABEL_ROOM, 2);
        Self {
            view: View::default(),
            sheet: None,
            drag: None,
            entry: None,
            cursor,
            followed: Picked::default(),
        }
    }
}

impl FbdEditor {
    pub fn is_typing(&self) -> bool {
        self.entry.is_some()
    }

    pub fn cancel_entry(&mut self) {
        self.entry = None;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut RelayScene, found: &BTreeSet<Site>) {
        self.entry.take_if(|_| scene.live.mode != Mode::Edit || ui.ctx().text_edit_focused());
        self.canvas(ui, scene, found);
    }

    fn sheet(&mut self, document: &RelayDocument) -> Rc<Sheet> {
        let revision = document.history().revision();
        if self.sheet.take_if(|(shown, _)| *shown != revision).is_some() {
            self.drag = None;
        }
        Rc::clone(&self.sheet.get_or_insert_with(|| (revision, Rc::new(Sheet::new(document.project())))).1)
    }

    /// An `Err` is what the user should be told.
    pub fn perform(
        &mut self,
        action: Action,
        document: &mut RelayDocument,
        ctx: &Context,
    ) -> Result<(), String> {
        let nodes = document.picked().nodes();
        let align =
            |document: &mut RelayDocument, side| document.edit(|project| project.program.align(&nodes, side));
        match action {
            Action::Copy | Action::Cut => {
                ctx.copy_text(listing::copy_nodes(document.project(), &nodes));
                if action == Action::Cut {
                    return edits::delete(document).map_or(Ok(()), Err);
                }
            }
            Action::Delete => return edits::delete(document).map_or(Ok(()), Err),
            Action::Duplicate => return edits::duplicate(document),
            Action::SelectAll => {
                let all = document.project().program.nodes().map(|(id, _)| id).collect();
                document.pick(Picked::Nodes(all));
            }
            Action::AlignLeft => align(document, Side::Left),
            Action::AlignRight => align(document, Side::Right),
            Action::AlignTop => align(document, Side::Top),
            Action::AlignBottom => align(document, Side::Bottom),
            Action::Arrange => {
                edits::arrange(document);
                if nodes.len() < 2 {
                    self.view.ask_to_fit();
                }
            }
            Action::CutWire => return edits::cut_or_join(document),
            Action::Comment => {
                let is_comment = |id| {
                    document
                        .project()
                        .program
                        .node(id)
                        .is_some_and(|node| matches!(node.part, Part::Comment(_)))
                };
                if !document.picked().node().is_some_and(is_comment) {
                    let above = edits::frame_of(document, &nodes).map(|frame| frame.min - Spot::new(0, 3));
                    edits::add(document, Part::Comment("Comment".to_owned()), above.unwrap_or(self.cursor))?;
                }
                inspector::focus_comment(ctx, document);
            }
            Action::ZoomIn | Action::ZoomOut | Action::ZoomReset | Action::ZoomFit => {
                self.view.perform(action)
            }
            _ => {}
        }
        Ok(())
    }
}
