//! Reads the wires of a diagram off its pins.

use std::collections::BTreeMap;

use super::{Node, NodeId, Origin, Part, Pin, Port, Signal};
use crate::relay::blocks::{BitSource, Block, Param, ParamSpec};
use crate::relay::{Address, Program};

/// Where a wire starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outlet {
    pub node: NodeId,
    /// Its current value, and not its bit.
    pub is_value: bool,
}

/// A connected pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub pin: Pin,
    pub signal: Signal,
    /// Only a parameter can be.
    pub inverted: bool,
    /// `None` if nothing that is drawn feeds it.
    pub from: Option<Outlet>,
    pub is_cut: bool,
}

impl Link {
    /// Where its wire starts, unless the pin shows a label instead.
    pub fn wire(&self) -> Option<Outlet> {
        self.from.filter(|_| !self.is_cut)
    }
}

impl Program {
    /// None for a ladder.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.fbd().into_iter().flat_map(|fbd| fbd.nodes())
    }

    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.fbd()?.node(id)
    }

    pub fn node_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        self.fbd_mut()?.node_mut(id)
    }

    /// The parameters of a node that has some, and their address.
    pub fn block_of(&self, node: &Node) -> Option<(Address, &Block)> {
        node.part.written().and_then(|address| Some((address, self.blocks.get(&address)?)))
    }

    /// The parameter that a pin stands for.
    pub fn param_at(&self, pin: Pin) -> Option<(&Block, &'static ParamSpec)> {
        let (_, block) = self.block_of(self.node(pin.node)?)?;
        block.shown_params().find(|param| pin.port == Port::Param(param.key)).map(|param| (block, param))
    }

    /// For each address that a block works out in the course of a scan, the B address of that block.
    pub fn producers(&self) -> BTreeMap<Address, Address> {
        let (mut driven, mut own) = (BTreeMap::new(), BTreeMap::new());
        for (number, node) in self.fbd().into_iter().flat_map(|fbd| fbd.blocks()) {
            own.extend([number].into_iter().chain(node.part.written()).map(|address| (address, number)));
            let numbers = self.block_of(node).map(|(address, block)| block.driven_numbers(address));
            driven.extend(numbers.into_iter().flatten().map(|address| (address, number)));
        }
        driven.append(&mut own);
        driven
    }

    pub fn signal_from(&self, outlet: Outlet) -> Option<Signal> {
        match (&self.node(outlet.node)?.part, outlet.node) {
            (&Part::Input(signal), _) => Some(signal),
            (&Part::Function(address), _) if outlet.is_value => Some(Signal::Value(address)),
            (&Part::Coil(address), _) => address.kind().can_latch().then_some(Signal::Bit(address)),
            (_, id) => id.block().map(Signal::Bit),
        }
    }

    /// Every connected pin, node by node.
    pub fn links(&self) -> Vec<Link> {
        let mut writers: BTreeMap<Address, NodeId> = BTreeMap::new();
        for (id, node) in self.nodes() {
            writers.extend(id.block().into_iter().chain(node.part.written()).map(|address| (address, id)));
        }
        let mut links = Vec::new();
        for (id, node) in self.nodes() {
            for (port, signal, inverted) in self.signals_into(node) {
                let writer = signal.address().and_then(|address| writers.get(&address).copied());
                let shows =
                    |flag: &NodeId| self.node(*flag).is_some_and(|flag| flag.part == Part::Input(signal));
                let from = match (node.origins.get(&port), writer) {
                    (Some(&Origin::Flag(number)), _) if shows(&NodeId::Input(number)) => {
                        Some(NodeId::Input(number))
                    }
                    (_, Some(NodeId::Block(_))) => writer,
                    (Some(Origin::Coil), Some(NodeId::Coil(address, _))) if address.kind().can_latch() => {
                        writer
                    }
                    _ => None,
                };
                let from = from.map(|node| Outlet { node, is_value: signal.is_value() });
                links.push(Link {
                    pin: id.pin(port),
                    signal,
                    inverted,
                    from,
                    is_cut: node.cut.contains(&port),
                });
            }
        }
        links
    }

    /// What a node is named, watched and forced by.
    pub fn address_of(&self, id: NodeId) -> Option<Address> {
        self.node(id)?.part.address().or(id.block())
    }

    pub fn signal_at(&self, pin: Pin) -> Option<Signal> {
        self.signals_into(self.node(pin.node)?)
            .find(|&(port, ..)| port == pin.port)
            .map(|(_, signal, _)| signal)
    }

    pub fn link_at(&self, pin: Pin) -> Option<Link> {
        self.links().into_iter().find(|link| link.pin == pin)
    }

    /// Each connected port with its signal, and whether that is inverted.
    fn signals_into(&self, node: &Node) -> impl Iterator<Item = (Port, Signal, bool)> {
        let inputs =
            (0..).zip(node.inputs).filter_map(|(index, signal)| Some((Port::Input(index), signal?, false)));
        let params = self.block_of(node).into_iter().flat_map(|(_, block)| {
            block.shown_params().filter_map(|param| {
                let (signal, inverted) = match block.get(param) {
                    Param::ValueOf(source) => (Signal::Value(source), false),
                    Param::Bit(BitSource::Hi) => (Signal::Hi, false),
                    Param::Bit(BitSource::Open(source)) => (Signal::Bit(source), false),
                    Param::Bit(BitSource::Closed(source)) => (Signal::Bit(source), true),
                    _ => return None,
                };
                Some((Port::Param(param.key), signal, inverted))
            })
        });
        inputs.chain(params)
    }
}
