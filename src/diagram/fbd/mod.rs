//! Lays a function block diagram out: its nodes, the labels at their pins, and the way each wire takes.

mod board;
mod drawing;
mod router;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use super::Point;
use crate::project::RelayProject;
use crate::relay::fbd::{Bounds, LABEL_ROOM, Link, NodeId, Outlet, Outline, Part, Pin, Signal, Spot};
use router::Router;

pub use drawing::{FbdDrawing, flag_symbol};
pub use router::{Net, elbow};

/// One step of the grid, in points.
pub const STEP: f32 = 8.0;
/// A label with an address alone, and the connector at the start of a cut wire.
const SHORT_LABEL: i32 = 6;

pub fn point(spot: Spot) -> Point {
    [spot.x as f32 * STEP, spot.y as f32 * STEP]
}

/// The nearest point of the grid.
pub fn spot([x, y]: Point) -> Spot {
    Spot::new((x / STEP).round() as i32, (y / STEP).round() as i32).clamped()
}

#[derive(Clone)]
pub struct Placed {
    pub at: Spot,
    pub outline: Outline,
}

impl Placed {
    pub fn frame(&self) -> Bounds {
        self.outline.frame(self.at)
    }

    /// The tip of a pin at the left.
    pub fn inlet(&self, height: i32) -> Spot {
        self.at + Spot::new(-1, height)
    }

    pub fn outlet(&self, is_value: bool) -> Option<Spot> {
        self.outline.outlet(is_value).map(|height| self.at + Spot::new(self.outline.size.x + 1, height))
    }
}

/// Either end of a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    In(Pin),
    Out(Outlet),
}

impl End {
    pub fn node(self) -> NodeId {
        match self {
            Self::In(pin) => pin.node,
            Self::Out(outlet) => outlet.node,
        }
    }
}

/// A signal's name in place of its wire.
#[derive(Clone)]
pub struct Label {
    pub end: End,
    pub signal: Signal,
    pub name: String,
    pub frame: Bounds,
}

#[derive(Clone, Default)]
pub struct Sheet {
    pub nodes: BTreeMap<NodeId, Placed>,
    pub links: BTreeMap<Pin, Link>,
    /// The outlets that have a wire or a connector.
    starts: BTreeSet<Outlet>,
    pub labels: Vec<Label>,
    pub nets: Vec<Net>,
}

impl Sheet {
    /// It depends on the project alone. A wire that finds no free way is shown as a pair of labels.
    pub fn new(project: &RelayProject) -> Self {
        let program = &project.program;
        let mut sheet = Self {
            nodes: program
                .nodes()
                .map(|(id, node)| (id, Placed { at: node.at, outline: Outline::of(program, node) }))
                .collect(),
            links: program.links().into_iter().map(|link| (link.pin, link)).collect(),
            ..Self::default()
        };
        sheet.starts = sheet.links.values().filter_map(|link| link.from).collect();
        let has_wire = |link: &Link| link.wire().is_some_and(|from| sheet.tip(End::Out(from)).is_some());
        let (wired, labelled): (Vec<_>, Vec<_>) = sheet.links.values().copied().partition(has_wire);
        sheet.add_labels(project, &labelled);
        let mut nets: BTreeMap<Outlet, Net> = BTreeMap::new();
        for (from, link) in wired.into_iter().filter_map(|link| Some((link.from?, link))) {
            nets.entry(from).or_insert_with(|| Net::new(from, link.signal)).pins.push(link.pin);
        }
        sheet.route(project, nets.into_values().collect());
        sheet
    }

    fn route(&mut self, project: &RelayProject, nets: Vec<Net>) {
        let (mut routed, mut stuck) = Router::new(self).route(nets.clone(), &[]);
        if !stuck.is_empty() {
            (routed, stuck) = Router::new(self).route(nets, &stuck);
        }
        // Their labels may stand in the way of other wires.
        while !stuck.is_empty() {
            self.add_labels(project, &stuck.iter().map(|pin| self.links[pin]).collect::<Vec<_>>());
            (routed, stuck) = Router::new(self).route(routed, &[]);
        }
        self.nets = routed;
    }

    /// For the frames of a drag: only the wires that must change do, and only for a bounded time.
    pub fn moved(&self, ids: &BTreeSet<NodeId>, by: Spot) -> Self {
        let mut sheet = self.clone();
        sheet
            .nodes
            .iter_mut()
            .filter(|(id, _)| ids.contains(id))
            .for_each(|(_, node)| node.at = node.at + by);
        for label in sheet.labels.iter_mut().filter(|label| ids.contains(&label.end.node())) {
            label.frame = label.frame.moved(by);
        }
        let mut nets = std::mem::take(&mut sheet.nets);
        for net in &mut nets {
            let moving = net
                .pins
                .iter()
                .map(|pin| pin.node)
                .chain([net.from.node])
                .filter(|id| ids.contains(id))
                .count();
            if moving == net.pins.len() + 1 {
                net.shift(by);
            } else if moving > 0 {
                net.branches.clear();
            }
        }
        sheet.nets = Router::new(&sheet).hurried().route(nets, &[]).0;
        sheet
    }

    pub fn tip(&self, end: End) -> Option<Spot> {
        let node = self.nodes.get(&end.node())?;
        match end {
            End::In(pin) => node.outline.inlet(pin.port).map(|height| node.inlet(height)),
            End::Out(outlet) => node.outlet(outlet.is_value),
        }
    }

    /// Every pin of a node, with its tip and whether it is for a value.
    pub fn ends(&self, id: NodeId) -> impl Iterator<Item = (End, Spot, bool)> {
        self.nodes.get(&id).into_iter().flat_map(move |node| {
            let inlets = node
                .outline
                .inlets()
                .map(move |(port, is_value, y)| (End::In(id.pin(port)), node.inlet(y), is_value));
            let outlet = move |is_value| {
                Some((End::Out(Outlet { node: id, is_value }), node.outlet(is_value)?, is_value))
            };
            inlets.chain([false, true].into_iter().filter_map(outlet))
        })
    }

    /// Of all that is drawn.
    pub fn bounds(&self) -> Option<Bounds> {
        let labels = self.labels.iter().map(|label| label.frame);
        self.nodes
            .values()
            .map(Placed::frame)
            .chain(labels)
            .chain(self.nets.iter().filter_map(Net::bounds))
            .reduce(Bounds::union)
    }

    fn add_labels(&mut self, project: &RelayProject, links: &[Link]) {
        let mut names = BTreeMap::new();
        for link in links {
            let name = names.entry(link.signal).or_insert_with(|| signal_name(project, link.signal));
            if let Some(tip) = self.tip(End::In(link.pin)) {
                let width =
                    if name.is_empty() && !link.signal.is_value() { SHORT_LABEL } else { LABEL_ROOM - 1 };
                let frame = Bounds::between(tip + Spot::new(-width, -1), tip + Spot::new(0, 1));
                self.labels.push(Label {
                    end: End::In(link.pin),
                    signal: link.signal,
                    name: name.clone(),
                    frame,
                });
            }
        }
        // A flag or a coil is its own label. A connector would stand in the way of its pin's other wires, so it hangs below.
        let wired: BTreeSet<_> = self.links.values().filter_map(Link::wire).collect();
        let starts: BTreeMap<_, _> =
            links.iter().filter_map(|link| Some((link.from?, link.signal))).collect();
        for (from, signal) in starts.into_iter().filter(|(from, _)| from.node.block().is_some()) {
            if let Some(tip) = self
                .tip(End::Out(from))
                .filter(|_| self.labels.iter().all(|label| label.end != End::Out(from)))
            {
                let left = tip + Spot::new(0, if wired.contains(&from) { 2 } else { 0 });
                let frame = Bounds::between(left + Spot::new(0, -1), left + Spot::new(SHORT_LABEL, 1));
                self.labels.push(Label { end: End::Out(from), signal, name: String::new(), frame });
            }
        }
    }
}

/// A block without a name goes by its function, or else by the coil that it goes to.
pub fn signal_name(project: &RelayProject, signal: Signal) -> String {
    let Some(address) = signal.address() else { return String::new() };
    let function = project.program.node(NodeId::Block(address)).and_then(|node| node.part.written());
    let name =
        |address| Some(project.symbols.name(address)).filter(|name| !name.is_empty()).map(str::to_owned);
    let driven = || {
        let mut coils = project.program.nodes().filter(|(_, node)| node.inputs[0] == Some(signal));
        coils.find_map(|(_, node)| if let Part::Coil(coil) = node.part { Some(coil) } else { None })
    };
    name(address)
        .or_else(|| function.map(|function| name(function).unwrap_or_else(|| function.to_string())))
        .or_else(|| {
            project
                .program
                .node(NodeId::Block(address))
                .and_then(|_| Some(format!("to {}", name(driven()?)?)))
        })
        .unwrap_or_default()
}
