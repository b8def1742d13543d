//! Moves nodes so that none covers another.

use std::collections::BTreeSet;

use super::{Bounds, LABEL_ROOM, Link, NodeId, Spot};
use crate::relay::Program;

/// Nodes keep this far apart sideways, for their pins.
const PIN_ROOM: i32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

impl Program {
    /// The nodes, and the labels at their pins at their widest.
    fn footprints(&self) -> Vec<(NodeId, Bounds)> {
        let label = |link: Link| {
            let tip = self.node(link.pin.node)?.at
                + Spot::new(0, self.outline(link.pin.node)?.inlet(link.pin.port)?);
            link.wire().is_none().then(|| {
                (link.pin.node, Bounds::between(tip - Spot::new(LABEL_ROOM, 1), tip + Spot::new(0, 1)))
            })
        };
        self.frames().chain(self.links().into_iter().filter_map(label)).collect()
    }

    /// Moves nodes by about `by`: by the nearest distance at which they cover nothing.
    pub fn shift(&mut self, ids: &BTreeSet<NodeId>, by: Spot) {
        self.shift_clear(ids, by, 0);
    }

    /// The same, leaving `gap` free above and below.
    pub fn shift_clear(&mut self, ids: &BTreeSet<NodeId>, by: Spot, gap: i32) {
        let (moving, fixed): (Vec<_>, Vec<_>) =
            self.footprints().into_iter().partition(|(id, _)| ids.contains(id));
        let Some(all) = moving.iter().map(|&(_, frame)| frame).reduce(Bounds::union) else { return };
        let covered = |by: Spot| {
            let mut near = fixed
                .iter()
                .map(|(_, frame)| frame.grown(2 * PIN_ROOM, gap))
                .filter(|frame| frame.overlaps(all.moved(by)));
            near.find(|other| moving.iter().any(|(_, frame)| frame.moved(by).overlaps(*other)))
        };
        let around = |reach: i32| {
            [(0, reach), (0, -reach), (reach, 0), (-reach, 0)].map(|(x, y)| by + Spot::new(x, y))
        };
        let is_on_the_sheet =
            |by: &Spot| [all.min + *by, all.max + *by].iter().all(|corner| corner.clamped() == *corner);
        let mut tries = (0..Spot::LIMIT).flat_map(around).filter(is_on_the_sheet);
        let by = tries.find(|&by| covered(by).is_none()).unwrap_or_default();
        for &id in ids {
            self.node_mut(id).into_iter().for_each(|node| node.at = node.at + by);
        }
    }

    /// Pushes down whatever a node has grown over, and what those then cover.
    pub fn make_room(&mut self, id: NodeId) {
        let mut frames: Vec<_> = self.frames().collect();
        let Some(grown) = frames.iter().position(|&(other, _)| other == id) else { return };
        let mut settled = vec![frames.swap_remove(grown).1];
        frames.sort_by_key(|(_, frame)| frame.min.y);
        for (id, mut frame) in frames {
            let start = frame.min;
            while let Some(above) = settled.iter().find(|above| above.overlaps(frame)) {
                frame = frame.moved(Spot::new(0, above.max.y + 1 - frame.min.y));
            }
            if frame.min != start {
                settled.push(frame);
                self.node_mut(id).into_iter().for_each(|node| node.at = frame.min.clamped());
            }
        }
    }

    /// Lines nodes up with the outermost of them. One that would cover another goes as near as it can.
    pub fn align(&mut self, ids: &BTreeSet<NodeId>, side: Side) {
        let frames: Vec<_> = self.frames().filter(|(id, _)| ids.contains(id)).collect();
        let Some(all) = frames.iter().map(|&(_, frame)| frame).reduce(Bounds::union) else { return };
        for (id, frame) in frames {
            let by = match side {
                Side::Left => Spot::new(all.min.x - frame.min.x, 0),
                Side::Right => Spot::new(all.max.x - frame.max.x, 0),
                Side::Top => Spot::new(0, all.min.y - frame.min.y),
                Side::Bottom => Spot::new(0, all.max.y - frame.max.y),
            };
            if by != Spot::default() {
                self.shift(&BTreeSet::from([id]), by);
            }
        }
    }
}
