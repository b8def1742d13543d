//! What is being typed on the sheet or on a pin, and where it is drawn.

use std::collections::BTreeSet;

use super::completion::{InsertionPoint, Suggestion, suggest};
use crate::project::RelayProject;
use crate::relay::fbd::{Gate, LABEL_ROOM, NodeId, Outlet, Part, Pin, Port, Signal, Spot};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::widgets::picker::Picker;

/// Between a new node and the one that it is wired to.
const GAP: i32 = 5;

pub struct Entry {
    pub site: InsertionPoint,
    pub picker: Picker,
}

impl Entry {
    pub fn at(site: InsertionPoint) -> Self {
        Self { site, picker: Picker::default() }
    }

    /// On a pin, a slash asks for a NOT before it.
    fn meant(&self) -> (bool, &str) {
        let text = self.picker.text.trim();
        text.strip_prefix('/')
            .filter(|_| matches!(self.site, InsertionPoint::Pin(_)))
            .map_or((false, text), |rest| (true, rest))
    }

    pub fn hint(&self) -> &'static str {
        match self.site {
            InsertionPoint::Pin(_) if self.meant().0 => "It goes through a NOT.",
            InsertionPoint::Pin(_) => "What feeds this pin. Begin with / to invert it.",
            InsertionPoint::Sheet { after: Some(_), .. } => "A gate, a block or a coil is wired on.",
            InsertionPoint::Sheet { .. } => "A gate, a block, an input or a coil.",
        }
    }

    pub fn suggestions(&self, project: &RelayProject) -> Result<Vec<Suggestion>, String> {
        suggest(project, self.site, self.meant().1)
    }

    /// Draws the chosen suggestion. Returns whether there was one.
    pub fn accept(&self, document: &mut RelayDocument) -> Result<bool, String> {
        let Some(chosen) =
            self.suggestions(document.project()).unwrap_or_default().into_iter().nth(self.picker.chosen)
        else {
            return Ok(false);
        };
        document.try_edit(|project, picked| {
            if let Some((name, address)) = chosen.new_name.as_ref().zip(chosen.part.address()) {
                project.rename(address, name);
            }
            *picked = match self.site {
                InsertionPoint::Sheet { at, after } => draw(project, chosen.part, at, after)?,
                InsertionPoint::Pin(pin) if self.meant().0 => {
                    let not = feed(project, pin, Part::Gate(Gate::Not))?
                        .node()
                        .ok_or("there is no room for a NOT")?;
                    let inner = feed(project, not.pin(Port::FIRST), chosen.part)?;
                    if inner.node() == Some(not) { next_open(project, pin) } else { inner }
                }
                InsertionPoint::Pin(pin) => feed(project, pin, chosen.part)?,
            };
            Ok(())
        })?;
        Ok(true)
    }
}

/// A block that nothing feeds yet waits on its first pin.
pub fn draw(
    project: &mut RelayProject,
    part: Part,
    at: Spot,
    after: Option<Outlet>,
) -> Result<Picked, String> {
    let id = project.add_node(part, at)?;
    let program = &mut project.program;
    let signal = after.and_then(|from| program.signal_from(from));
    let inlets: Vec<_> = program.outline(id).iter().flat_map(|outline| outline.inlets()).collect();
    let fitting = inlets.iter().find(|&&(_, is_value, _)| Some(is_value) == signal.map(Signal::is_value));
    let Some((from, &(port, _, height))) = after.zip(fitting) else {
        let waits = id.block().is_some();
        return Ok(if waits { Picked::Pin(id.pin(Port::FIRST)) } else { Picked::only(id) });
    };
    program.connect(from, id.pin(port))?;
    // `at` is where the wire ends. Further pins get room for their labels.
    let corner = at + Spot::new(if inlets.len() > 1 { LABEL_ROOM } else { 1 }, -height);
    let by = corner - program.node(id).map_or(corner, |node| node.at);
    program.shift_clear(&BTreeSet::from([id]), by, 1);
    Ok(Picked::only(id))
}

/// Where something typed after `id` goes.
pub fn site_after(project: &RelayProject, id: NodeId) -> Option<InsertionPoint> {
    let (node, outline) = (project.program.node(id)?, project.program.outline(id)?);
    let outlet = [false, true].into_iter().find_map(|is_value| Some((is_value, outline.outlet(is_value)?)));
    Some(match outlet.filter(|_| !matches!(id, NodeId::Coil(..))) {
        Some((is_value, height)) => InsertionPoint::Sheet {
            at: node.at + Spot::new(outline.size.x + GAP - 1, height),
            after: Some(Outlet { node: id, is_value }),
        },
        // A coil ends its circuit, so the next begins below everything.
        None => {
            let frames = || project.program.frames().filter(|(id, _)| id.has_logic()).map(|(_, frame)| frame);
            let (left, bottom) = (
                frames().map(|frame| frame.min.x).min(),
                project.program.frames().map(|(_, frame)| frame.max.y).max(),
            );
            InsertionPoint::Sheet { at: Spot::new(left.unwrap_or(node.at.x), bottom? + 4), after: None }
        }
    })
}

/// A signal becomes the pin's label, or a wire from its block. A new block goes to the left.
pub fn feed(project: &mut RelayProject, pin: Pin, part: Part) -> Result<Picked, String> {
    let (at, outline) = project
        .program
        .node(pin.node)
        .map(|node| node.at)
        .zip(project.program.outline(pin.node))
        .ok_or("the pin is gone")?;
    let (_, is_value, height) =
        outline.inlets().find(|&(port, ..)| port == pin.port).ok_or("the pin is gone")?;
    if let Part::Input(signal) = part {
        project.program.feed(pin, signal)?;
        project.program.shift(&BTreeSet::from([pin.node]), Spot::default());
        return Ok(next_open(project, pin));
    }
    let id = project.add_node(part, at)?;
    project.program.connect(Outlet { node: id, is_value }, pin)?;
    let (new, now) = project
        .program
        .outline(id)
        .zip(project.program.node(id).map(|node| node.at))
        .ok_or("the block is gone")?;
    // Below the pins above it, so that their wires stay straight.
    let is_first = outline.inlets().next().is_some_and(|(port, ..)| port == pin.port);
    let top = if is_first { height - new.outlet(is_value).unwrap_or(0) } else { height + 2 };
    project.program.shift(&BTreeSet::from([id]), at + Spot::new(-GAP - new.size.x, top) - now);
    Ok(Picked::Pin(id.pin(Port::FIRST)))
}

/// The next logic input of the same node that has no signal, or else the node.
fn next_open(project: &RelayProject, pin: Pin) -> Picked {
    let inputs = project.program.node(pin.node).map_or(0, |node| node.part.inputs());
    let mut later =
        (0..inputs).map(|index| pin.node.pin(Port::Input(index))).filter(|other| other.port > pin.port);
    later
        .find(|&other| project.program.signal_at(other).is_none())
        .map_or(Picked::only(pin.node), Picked::Pin)
}
