//! What is under the pointer.

use egui::Pos2;

use crate::diagram::fbd::{End, Sheet, point};
use crate::relay::fbd::{Bounds, NodeId, Pin};
use crate::ui::widgets::paint::Placement;

/// How near the pointer must be, in points at 100 %.
const PIN_REACH: f32 = 8.0;
const WIRE_REACH: f32 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Pin(End),
    Node(NodeId),
    /// A wire or its label, by the pin that it ends at.
    Wire(Pin),
}

impl Placement {
    pub fn frame(self, frame: Bounds) -> egui::Rect {
        self.rect([point(frame.min), point(frame.max)])
    }
}

pub fn at(sheet: &Sheet, placement: Placement, pointer: Pos2) -> Option<Hit> {
    let distance = |frame: Bounds| placement.frame(frame).distance_to_pos(pointer) / placement.zoom;
    let near: Vec<_> =
        sheet.nodes.iter().filter(|(_, node)| distance(node.frame()) <= 2.0 * PIN_REACH).collect();
    let node =
        near.iter().rev().find(|(_, node)| distance(node.frame()) == 0.0).map(|&(&id, _)| Hit::Node(id));
    let pin = || {
        let ends = near
            .iter()
            .flat_map(|&(&id, _)| sheet.ends(id))
            .map(|(end, tip, _)| (distance(Bounds::between(tip, tip)), end));
        ends.filter(|&(distance, _)| distance <= PIN_REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, end)| Hit::Pin(end))
    };
    let label = || {
        sheet.labels.iter().find(|label| distance(label.frame) == 0.0).map(|label| match label.end {
            End::In(pin) => Hit::Wire(pin),
            out => Hit::Pin(out),
        })
    };
    let wire = || {
        let segments =
            sheet.nets.iter().flat_map(|net| net.segments()).map(|(pin, segment)| (distance(segment), pin));
        segments
            .filter(|&(distance, _)| distance <= WIRE_REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, pin)| Hit::Wire(pin))
    };
    node.or_else(pin).or_else(label).or_else(wire)
}
