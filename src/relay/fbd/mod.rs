//! Function block diagrams: gates, blocks and coils, and where they are drawn.
//!
//! A pin holds the name of its signal, as in the listing. Places, input flags and cut wires only
//! decorate that, so no change to the drawing can change what the program does.

mod arrange;
mod budget;
mod convert;
mod differences;
mod edit;
mod gate;
mod geometry;
mod links;
mod node;
mod order;
mod outline;
mod placing;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Address, Kind};

pub use budget::Budget;
pub use convert::{Conversion, convert};
pub use gate::Gate;
pub use geometry::{Bounds, Spot};
pub use links::{Link, Outlet};
pub use node::{Node, NodeId, Origin, Part, Pin, Port, Signal};
pub use order::ExecutionOrder;
pub use outline::{LABEL_ROOM, Outline, Row};
pub use placing::Side;

/// Copies of a coil, and comments, are numbered without gaps, so equal drawings compare equal.
/// Clones share their nodes, which keeps undo cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fbd {
    nodes: BTreeMap<NodeId, Arc<Node>>,
}

impl Fbd {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// Input flags, blocks by number, coils, then comments.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes.iter().map(|(&id, node)| (id, &**node))
    }

    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(&id).map(Arc::as_ref)
    }

    pub fn node_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        self.nodes.get_mut(&id).map(Arc::make_mut)
    }

    /// The gates and function blocks, with their B addresses.
    pub fn blocks(&self) -> impl Iterator<Item = (Address, &Node)> {
        self.nodes().filter_map(|(id, node)| Some((id.block()?, node)))
    }

    /// What `part` would be called. A block takes the lowest free number that `may_take` accepts.
    pub fn free_id(&self, part: &Part, may_take: impl Fn(Address) -> bool) -> Option<NodeId> {
        let is_free = |id: &NodeId| !self.nodes.contains_key(id);
        match *part {
            Part::Gate(_) | Part::Function(_) => {
                Kind::B.addresses().filter(|&number| may_take(number)).map(NodeId::Block).find(is_free)
            }
            Part::Coil(address) => (0..NodeId::MOST).map(|copy| NodeId::Coil(address, copy)).find(is_free),
            Part::Input(_) => (1..=NodeId::MOST).map(NodeId::Input).find(is_free),
            Part::Comment(_) => (0..NodeId::MOST).map(NodeId::Comment).find(is_free),
        }
    }

    /// `id` is a block's own number, an input flag's, or comes from [`Self::free_id`].
    pub fn insert(&mut self, id: NodeId, node: Node) {
        self.nodes.insert(id, Arc::new(node));
    }

    /// Coils and comments may get other ids.
    fn retain(&mut self, keeps: impl Fn(NodeId) -> bool) {
        for (id, node) in std::mem::take(&mut self.nodes).into_iter().filter(|&(id, _)| keeps(id)) {
            let closed_up = match id {
                NodeId::Coil(..) | NodeId::Comment(_) => self.free_id(&node.part, |_| true),
                NodeId::Input(_) | NodeId::Block(_) => None,
            };
            self.nodes.insert(closed_up.unwrap_or(id), node);
        }
    }

    /// Whether both have the same blocks and coils with the same inputs, wherever they are drawn.
    pub fn same_logic(&self, other: &Self) -> bool {
        self.logic().eq(other.logic())
    }

    fn logic(&self) -> impl Iterator<Item = (NodeId, &Part, &[Option<Signal>; 4])> {
        self.nodes().filter(|(id, _)| id.has_logic()).map(|(id, node)| (id, &node.part, &node.inputs))
    }
}
