//! What the editor's commands do to the document. Each is one undo step.

use super::completion::{Suggestion, Target};
use crate::grid::{Area, Element, Pos};
use crate::project::listing::{self, Clip};
use crate::relay::{Coil, CoilAction};
use crate::ui::document::{Document, Selection};
use crate::ui::scene::Notice;

/// Draws what was chosen, and moves on to where the next thing goes.
pub fn place(document: &mut Document, pos: Pos, suggestion: &Suggestion) {
    document.edit_and_select(|project, selection| {
        if let Some((name, address)) = suggestion.new_name.as_ref().zip(suggestion.target.address()) {
            project.rename(address, name);
        }
        *selection = Selection::at(match suggestion.target {
            Target::Contact(contact) => {
                project.program.ladder.set_element(pos, Element::Contact(contact));
                Pos::new(pos.line, pos.column + 1)
            }
            Target::Coil(coil) => {
                project.set_coil(pos.line, coil);
                // A block's parameters come next, and the inspector shows those of the cursor's cell.
                if project.program.blocks.contains_key(&coil.address) {
                    pos
                } else {
                    Pos::new(pos.line + 1, 0)
                }
            }
        });
    });
}

pub fn wire(document: &mut Document, pos: Pos) {
    document.edit_and_select(|project, selection| {
        project.rungs_mut().set_wire(pos);
        *selection = Selection::at(Pos::new(pos.line, pos.column + 1));
    });
}

pub fn toggle_link(document: &mut Document, link: Pos) {
    document.edit(|project| project.rungs_mut().toggle_link(link));
}

/// The link that belongs to the cursor: up from its left edge, where a branch has just ended.
/// At the rail it is the right edge, and on the first line it goes down.
pub fn link_of(cursor: Pos) -> Pos {
    Pos::new(cursor.line.max(1), cursor.column.saturating_sub(1))
}

/// Turns a contact over, or gives a coil its next kind. Returns whether there was one.
pub fn invert(document: &mut Document, pos: Pos) -> bool {
    if document.stepper().is_some() {
        return crate::ui::stepper::invert(document, pos);
    }
    let ladder = &document.project().program.ladder;
    match (ladder.cell(pos).element, ladder.coil(pos.line).filter(|_| pos.column == ladder.columns())) {
        (Element::Contact(contact), _) => {
            document.edit(|project| {
                project.program.ladder.set_element(pos, Element::Contact(contact.inverted()))
            });
        }
        (_, Some(coil)) if coil.address.kind().can_latch() => {
            document.edit(|project| {
                project.set_coil(pos.line, Coil { action: next_action(coil.action), ..coil })
            });
        }
        (_, coil) => return coil.is_some(),
    }
    true
}

pub fn next_action(action: CoilAction) -> CoilAction {
    CoilAction::ALL[(action as usize + 1) % CoilAction::ALL.len()]
}

/// Whole lines go, and those below move up. Anything less is emptied.
pub fn delete(document: &mut Document) {
    let area = document.selection().area();
    if document.project().rungs().spans_whole_lines(&area) {
        delete_lines(document);
    } else {
        document.edit(|project| project.rungs_mut().clear(&area));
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
    document.edit_and_select(|project, selection| {
        let lines = selection.area().lines;
        *selection = Selection::at(Pos::new(lines.start, selection.cursor.column));
        project.rungs_mut().delete_lines(lines);
    });
}

pub fn move_lines(document: &mut Document, up: bool) {
    document.edit_and_select(|project, selection| {
        let distance = project.rungs_mut().move_networks(selection.area().lines, up);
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
    document.edit_and_select(|project, selection| {
        match covered {
            None => drop(project.rungs_mut().move_area(&from, landing.top_left())),
            Some(end) => project.rungs_mut().swap(from.top_left(), end),
        }
        *selection = Selection::of(landing);
    });
    None
}

pub fn copy(document: &Document) -> String {
    let (project, area) = (document.project(), document.selection().area());
    project
        .stepper
        .as_ref()
        .and_then(|program| program.ladder())
        .map_or_else(|| Clip::copy(project, &area), |ladder| listing::copy_rungs(ladder, &area))
}

fn paste_instructions(document: &mut Document, text: &str) -> Result<(), String> {
    let Some((program, _)) = document.stepper() else { return Ok(()) };
    let Some(mut ladder) = program.ladder().cloned() else { return Ok(()) };
    let piece = listing::parse_rungs(text, ladder.columns(), &program.symbols)
        .map_err(|why| format!("nothing was pasted. In the clipboard, {why}"))?;
    let area = ladder.paste(document.selection().area().top_left(), &piece).ok_or(
        "nothing was pasted, because it is too wide. Paste further left, or allow more contacts in Settings",
    )?;
    document.edit_and_select(|project, selection| {
        project.edit_stepper(|program| program.source = crate::stepper::Source::Ladder(ladder));
        *selection = Selection::of(&area);
    });
    Ok(())
}

/// Returns what the user should be told.
pub fn paste(document: &mut Document, text: &str) -> Option<Notice> {
    if document.stepper().is_some() {
        return paste_instructions(document, text).err().map(Notice::fault);
    }
    let clip = match Clip::parse(text) {
        Ok(clip) => clip,
        Err(why) => return Some(Notice::fault(format!("nothing was pasted. In the clipboard, {why}"))),
    };
    let mut notice = None;
    document.edit_and_select(|project, selection| match clip.paste(project, selection.area().top_left()) {
        None => {
            notice = Some(Notice::fault(
                "nothing was pasted, because it is too wide. Paste further left, or use 5 contacts",
            ))
        }
        Some((area, kept)) => {
            *selection = Selection::of(&area);
            let kept: Vec<_> = kept.iter().map(ToString::to_string).collect();
            if !kept.is_empty() {
                let text = format!(
                    "the pasted parameters of {} were left out, because this project has its own",
                    kept.join(", ")
                );
                notice = Some(Notice::fault(text));
            }
        }
    });
    notice
}
