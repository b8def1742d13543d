//! What the editor's commands do to the document. Each is one undo step.

use std::collections::BTreeSet;

use super::completion::InsertionPoint;
use super::entry;
use super::hit::Hit;
use crate::diagram::fbd::End;
use crate::project::listing;
use crate::relay::fbd::{Bounds, LABEL_ROOM, Link, NodeId, Outlet, Part, Port, Spot};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::widgets::counted;

pub fn frame_of(document: &RelayDocument, ids: &BTreeSet<NodeId>) -> Option<Bounds> {
    document
        .project()
        .program
        .frames()
        .filter(|(id, _)| ids.contains(id))
        .map(|(_, frame)| frame)
        .reduce(Bounds::union)
}

pub fn add(document: &mut RelayDocument, part: Part, at: Spot) -> Result<(), String> {
    document.try_edit(|project, picked| project.add_node(part, at).map(|id| *picked = Picked::only(id)))
}

/// Removes the selected nodes, or the selected pin's wire. An open pin of an AND counts as on, so those that it leaves are named.
pub fn delete(document: &mut RelayDocument) -> Option<String> {
    let (picked, ids) = (document.picked().clone(), document.picked().nodes());
    let fed = document
        .project()
        .program
        .links()
        .into_iter()
        .filter(|link| link.from.is_some_and(|from| ids.contains(&from.node)));
    let opened: BTreeSet<_> =
        fed.map(|link| link.pin.node).filter(|id| !ids.contains(id)).map(|id| id.to_string()).collect();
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
    (!opened.is_empty()).then(|| {
        format!("its wires went with it, which leaves a pin open at {}", Vec::from_iter(opened).join(", "))
    })
}

pub fn duplicate(document: &mut RelayDocument) -> Result<(), String> {
    let ids = document.picked().nodes();
    let Some(frame) = frame_of(document, &ids) else { return Ok(()) };
    document.try_edit(|project, picked| {
        let below = Spot::new(frame.min.x, frame.max.y + 2);
        project.duplicate(&ids, below).map(|inserted| *picked = Picked::Nodes(inserted.nodes))
    })
}

/// Goes below the selection, or else to `cursor`. Returns what the user should know.
pub fn paste(document: &mut RelayDocument, text: &str, cursor: Spot) -> Result<Option<String>, String> {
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
pub fn arrange(document: &mut RelayDocument) {
    let (program, picked) = (&document.project().program, document.picked().nodes());
    let corner = frame_of(document, &picked).filter(|_| picked.len() > 1).map(|frame| frame.min);
    let ids = if corner.is_some() { picked } else { program.nodes().map(|(id, _)| id).collect() };
    document.edit(|project| {
        let (captions, program) = (project.program.captions(), &mut project.program);
        program.arrange(&ids, Spot::MARGIN, &captions);
        let laid_out =
            program.frames().filter(|(id, _)| ids.contains(id)).map(|(_, frame)| frame).reduce(Bounds::union);
        if let Some((corner, laid_out)) = corner.zip(laid_out) {
            program.shift(&ids, corner - laid_out.min);
        }
    });
}

/// Joining a label that never had a wire draws one from its signal's coil or flag, or from a new flag.
pub fn cut_or_join(document: &mut RelayDocument) -> Result<(), String> {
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

/// Something from the palette. On a pin it is wired on, and on a wire it is put in.
pub fn drop_part(
    document: &mut RelayDocument,
    part: Part,
    at: Spot,
    onto: Option<Hit>,
) -> Result<(), String> {
    let can_feed = !matches!(part, Part::Coil(_) | Part::Comment(_));
    let pin = match onto {
        Some(Hit::Pin(End::In(pin)) | Hit::Wire(pin)) if can_feed => pin,
        Some(Hit::Pin(End::Out(from))) if part.inputs() > 0 => {
            let Some(InsertionPoint::Sheet { at, .. }) = entry::site_after(document.project(), from.node)
            else {
                return add(document, part, at);
            };
            return document.try_edit(|project, picked| {
                entry::draw(project, part, at, Some(from)).map(|drawn| *picked = drawn)
            });
        }
        _ => return add(document, part, at),
    };
    document.try_edit(|project, picked| {
        let (before, passes_on) = (
            project.program.link_at(pin).filter(|link| !link.signal.is_value() && !link.inverted),
            part.inputs() > 0,
        );
        let id = entry::feed(project, pin, part)?.node().unwrap_or(pin.node);
        match before.filter(|_| passes_on) {
            Some(Link { from: Some(from), .. }) => project.program.connect(from, id.pin(Port::FIRST))?,
            Some(link) => project.program.feed(id.pin(Port::FIRST), link.signal)?,
            None => {}
        }
        project.program.shift(&BTreeSet::from([id]), Spot::default());
        *picked = Picked::only(id);
        Ok(())
    })
}
