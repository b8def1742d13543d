//! What the editor's commands do to the document. Each is one undo step.

use super::LadderEditor;
use super::dialect::Dialect;
use super::tool::Tool;
use crate::grid::{Area, Pos};
use crate::ui::document::{Document, Selection};
use crate::ui::scene::SceneOf;
use crate::ui::scene::notice::Notice;

pub fn wire(document: &mut Document, pos: Pos) {
    document.edit_rungs(|rungs, selection| {
        rungs.set_wire(pos);
        *selection = Selection::at(Pos::new(pos.line, pos.column + 1));
    });
}

pub fn toggle_link(document: &mut Document, link: Pos) {
    document.edit_rungs(|rungs, _| rungs.toggle_link(link));
}

/// The link that belongs to the cursor: up from its left edge, where a branch has just ended.
/// At the rail it is the right edge, and on the first line it goes down.
pub fn link_of(cursor: Pos) -> Pos {
    Pos::new(cursor.line.max(1), cursor.column.saturating_sub(1))
}

/// Whole lines go, and those below move up. Anything less is emptied.
pub fn delete(document: &mut Document) {
    let area = document.selection().area();
    if document.project().rungs().spans_whole_lines(&area) {
        delete_lines(document);
    } else {
        document.edit_rungs(|rungs, _| rungs.clear(&area));
    }
}

/// Empties the cursor's cell, or the one before if it is empty already.
pub fn backspace(document: &mut Document) {
    let Selection { anchor, cursor } = document.selection();
    if anchor == cursor && !document.project().rungs().is_occupied(cursor) {
        document.select(Selection::at(Pos::new(cursor.line, cursor.column.saturating_sub(1))));
    }
    delete(document);
}

pub fn delete_lines(document: &mut Document) {
    document.edit_rungs(|rungs, selection| {
        let lines = selection.area().lines;
        *selection = Selection::at(Pos::new(lines.start, selection.cursor.column));
        rungs.delete_lines(lines);
    });
}

pub fn move_lines(document: &mut Document, up: bool) {
    document.edit_rungs(|rungs, selection| {
        let distance = rungs.move_networks(selection.area().lines, up);
        for pos in [&mut selection.anchor, &mut selection.cursor] {
            pos.line = pos.line.saturating_add_signed(distance);
        }
    });
}

/// Moves the selection's content to `landing`. Two single cells change places; nothing else is ever covered.
pub fn move_selection(document: &mut Document, landing: &Area) -> Option<Notice> {
    let (from, ladder) = (document.selection().area(), document.project().rungs());
    let mut places = landing
        .lines
        .clone()
        .flat_map(|line| landing.columns.clone().map(move |column| Pos::new(line, column)));
    let covered = places.find(|&pos| ladder.has_symbol(pos) && !from.contains(pos));
    if covered.is_some() && from.lines.len() * from.columns.len() > 1 {
        return Some(Notice::news(
            "nothing was moved, because it would cover a contact or a coil. Make room first",
        ));
    }
    document.edit_rungs(|rungs, selection| {
        match covered {
            None => drop(rungs.move_area(&from, landing.top_left())),
            Some(end) => rungs.swap(from.top_left(), end),
        }
        *selection = Selection::of(landing);
    });
    None
}

impl<K: Dialect> LadderEditor<K> {
    pub fn use_tool(&mut self, scene: &mut SceneOf<K>, tool: Tool, pos: Pos) {
        let document = &mut *scene.document;
        let pos = tool.landing(pos, document.project().rungs().columns());
        document.select(Selection::at(pos));
        self.entry = None;
        match tool {
            Tool::Wire => wire(document, pos),
            Tool::Link => toggle_link(document, link_of(pos)),
            _ => self.entry = K::use_tool(scene, tool, pos),
        }
    }
}
