//! What the editor's commands do to the document. Each is one undo step.

use std::collections::BTreeSet;

use crate::project::listing;
use crate::relay::fbd::{Frame, LABEL_ROOM, NodeId, Outlet, Part, Spot};
use crate::ui::document::{Document, Picked};
use crate::ui::widgets::counted;

pub fn frame_of(document: &Document, ids: &BTreeSet<NodeId>) -> Option<Frame> {
    document
        .project()
        .program
        .frames()
        .filter(|(id, _)| ids.contains(id))
        .map(|(_, frame)| frame)
        .reduce(Frame::union)
}

pub fn add(document: &mut Document, part: Part, at: Spot) -> Result<(), String> {
    document.try_edit(|project, picked| project.add_node(part, at).map(|id| *picked = Picked::only(id)))
}

/// Removes the selected nodes, or the selected pin's wire.
pub fn delete(document: &mut Document) {
    let picked = document.picked().clone();
    let _cannot_fail = document.try_edit(|project, now| {
        match picked {
            Picked::Pin(pin) => project.program.disconnect(pin),
            Picked::Nodes(ids) => {
                project.program.remove(&ids);
                *now = Picked::default();
            }
        }
        Ok(())
    });
}

pub fn duplicate(document: &mut Document) -> Result<(), String> {
    let ids = document.picked().nodes();
    let Some(frame) = frame_of(document, &ids) else { return Ok(()) };
    document.try_edit(|project, picked| {
        let below = Spot::new(frame.min.x, frame.max.y + 2);
        project.duplicate(&ids, below).map(|inserted| *picked = Picked::Nodes(inserted.nodes))
    })
}

/// Goes below the selection, or else to `cursor`. Returns what the user should know.
pub fn paste(document: &mut Document, text: &str, cursor: Spot) -> Result<Option<String>, String> {
    let source = listing::parse_nodes(text).map_err(|why| format!("in the clipboard, {why}"))?;
    let at = frame_of(document, &document.picked().nodes())
        .map_or(cursor, |frame| Spot::new(frame.min.x, frame.max.y + 2));
    let mut dropped = 0;
    document.try_edit(|project, picked| {
        let inserted = project.paste(&source, at)?;
        (dropped, *picked) = (inserted.dropped_wires, Picked::Nodes(inserted.nodes));
        Ok(())
    })?;
    Ok((dropped > 0).then(|| {
        format!(
            "{} from blocks that were not copied could not be pasted. Those pins are open",
            counted(dropped, "wire")
        )
    }))
}

/// The selection, if it is several nodes, or else everything.
pub fn arrange(document: &mut Document) {
    let (program, picked) = (&document.project().program, document.picked().nodes());
    let corner = frame_of(document, &picked).filter(|_| picked.len() > 1).map(|frame| frame.min);
    let ids = if corner.is_some() { picked } else { program.nodes().map(|(id, _)| id).collect() };
    document.edit(|project| {
        let (captions, program) = (project.program.captions(), &mut project.program);
        program.arrange(&ids, Spot::MARGIN, &captions);
        let laid_out =
            program.frames().filter(|(id, _)| ids.contains(id)).map(|(_, frame)| frame).reduce(Frame::union);
        if let Some((corner, laid_out)) = corner.zip(laid_out) {
            program.shift(&ids, corner - laid_out.min);
        }
    });
}

/// Joining a label that never had a wire draws one from its signal's coil or flag, or from a new flag.
pub fn cut_or_join(document: &mut Document) -> Result<(), String> {
    let &Picked::Pin(pin) = document.picked() else { return Ok(()) };
    document.try_edit(|project, _| {
        let Some(link) = project.program.link_at(pin) else { return Ok(()) };
        if link.from.is_some() {
            project.program.set_cut(pin, !link.is_cut);
            project.program.shift(&BTreeSet::from([pin.node]), Spot::default());
            return Ok(());
        }
        let (program, is_value) = (&project.program, link.signal.is_value());
        let at = program.node(pin.node).map_or(Spot::default(), |node| node.at);
        let gives = |id: NodeId| program.signal_from(Outlet { node: id, is_value }) == Some(link.signal);
        let drawn = program
            .nodes()
            .filter(|&(id, _)| gives(id))
            .min_by_key(|(_, node)| node.at.distance(at))
            .map(|(id, _)| id);
        let height = program.outline(pin.node).and_then(|outline| outline.inlet(pin.port)).unwrap_or(0);
        project.program.disconnect(pin);
        let node = drawn.map_or_else(
            || project.add_node(Part::Input(link.signal), at + Spot::new(-LABEL_ROOM - 4, height - 1)),
            Ok,
        )?;
        project.program.connect(Outlet { node, is_value }, pin)?;
        project.program.keep_inversion(pin, link.inverted)
    })
}
