//! Changes to a diagram that keep its pins, parameters and drawing in step.

use std::collections::{BTreeMap, BTreeSet};

use super::{ExecutionOrder, Gate, Node, NodeId, Origin, Outlet, Outline, Part, Pin, Port, Signal};
use crate::relay::blocks::{self, BitSource, Form, Param};
use crate::relay::{Address, Kind, Program};

impl Program {
    /// Why `signal` cannot go into `pin`.
    pub fn refusal(&self, signal: Signal, pin: Pin) -> Option<String> {
        self.refusal_given(signal, pin, self.feeders(signal).contains(&pin.node))
    }

    /// The pins that would take `signal`.
    pub fn takers(&self, signal: Signal) -> BTreeSet<Pin> {
        let feeders = self.feeders(signal);
        let pins = |(id, node): (NodeId, &Node)| {
            Outline::of(self, node).inlets().map(|(port, ..)| id.pin(port)).collect::<Vec<_>>()
        };
        let takes = |pin: &Pin| self.refusal_given(signal, *pin, feeders.contains(&pin.node)).is_none();
        self.nodes().flat_map(pins).filter(takes).collect()
    }

    /// The pins that could feed `pin`.
    pub fn givers(&self, pin: Pin) -> BTreeSet<Outlet> {
        let (producers, mut fed) = (self.producers(), BTreeSet::from_iter(pin.node.block()));
        let is_fed = |fed: &BTreeSet<Address>, address| {
            producers.get(&address).is_some_and(|number| fed.contains(number))
        };
        for number in ExecutionOrder::of(self).sequence {
            if self
                .node(NodeId::Block(number))
                .into_iter()
                .flat_map(Node::reads)
                .any(|address| is_fed(&fed, address))
            {
                fed.insert(number);
            }
        }
        let outlets = self.nodes().flat_map(|(node, drawn)| {
            let outline = Outline::of(self, drawn);
            [false, true]
                .into_iter()
                .filter(move |&is_value| outline.outlet(is_value).is_some())
                .map(move |is_value| Outlet { node, is_value })
        });
        let fits = |signal: Signal| {
            self.refusal_given(signal, pin, signal.address().is_some_and(|at| is_fed(&fed, at))).is_none()
        };
        outlets.filter(|&outlet| self.signal_from(outlet).is_some_and(fits)).collect()
    }

    fn refusal_given(&self, signal: Signal, pin: Pin, comes_from_it: bool) -> Option<String> {
        let takes_value = self.param_at(pin).is_some_and(|(_, param)| param.form != Form::Bit);
        match (signal.is_value(), takes_value, pin.port) {
            (true, false, _) => Some(format!(
                "{signal} is a number, and this pin takes on or off. Put a comparator between them"
            )),
            (false, true, _) => {
                Some(format!("{signal} is on or off, and this pin takes a number. Draw from a square pin"))
            }
            (_, _, Port::Param(_)) if signal == Signal::Lo => {
                Some("an open parameter is Lo already. Leave it open".to_owned())
            }
            (_, _, Port::Param(_)) => None,
            (_, _, Port::Input(_)) => comes_from_it.then(|| {
                "that wire would close a loop. Pass the signal through a coil, such as an M relay".to_owned()
            }),
        }
    }

    /// The blocks that `signal` comes from through logic wires alone.
    fn feeders(&self, signal: Signal) -> BTreeSet<NodeId> {
        let producers = self.producers();
        let (mut found, mut next) = (BTreeSet::new(), Vec::from_iter(signal.address()));
        while let Some(address) = next.pop() {
            if let Some(id) =
                producers.get(&address).copied().map(NodeId::Block).filter(|&id| found.insert(id))
            {
                next.extend(self.node(id).into_iter().flat_map(Node::reads));
            }
        }
        found
    }

    /// Draws a wire, in place of the one that the pin had.
    pub fn connect(&mut self, from: Outlet, pin: Pin) -> Result<(), String> {
        self.feed(pin, self.signal_from(from).ok_or("a wire cannot start there")?)?;
        let origin = match from.node {
            NodeId::Input(number) => Some(Origin::Flag(number)),
            NodeId::Coil(..) => Some(Origin::Coil),
            _ => None,
        };
        self.node_mut(pin.node)
            .into_iter()
            .for_each(|node| node.origins.extend(origin.map(|at| (pin.port, at))));
        Ok(())
    }

    /// Gives a pin its signal. An input or a relay shows as a label there.
    pub fn feed(&mut self, pin: Pin, signal: Signal) -> Result<(), String> {
        self.refusal(signal, pin).map_or(Ok(()), Err)?;
        self.disconnect(pin);
        self.set_signal(pin, Some(signal));
        Ok(())
    }

    /// A number that loses its wire is left not given, which the checker reports.
    pub fn disconnect(&mut self, pin: Pin) {
        self.set_signal(pin, None);
        if let Some(node) = self.node_mut(pin.node) {
            node.origins.remove(&pin.port);
            node.cut.remove(&pin.port);
        }
    }

    fn set_signal(&mut self, pin: Pin, signal: Option<Signal>) {
        let param = self.param_at(pin).map(|(_, param)| param);
        let Some(node) = self.node_mut(pin.node) else { return };
        match (pin.port, node.part.written().zip(param)) {
            (Port::Input(index), _) if index < node.part.inputs() => node.inputs[usize::from(index)] = signal,
            (_, Some((address, param))) => {
                let value = signal.map_or(Param::Nothing, Signal::as_param);
                self.blocks.get_mut(&address).into_iter().for_each(|block| block.set(param, value));
            }
            _ => {}
        }
    }

    pub fn set_cut(&mut self, pin: Pin, is_cut: bool) {
        if let Some(node) = self.node_mut(pin.node) {
            node.cut.remove(&pin.port);
            node.cut.extend(is_cut.then_some(pin.port));
        }
    }

    /// Removes nodes with their parameters and with every wire that starts at them. A screen outlives its coil.
    pub fn remove(&mut self, ids: &BTreeSet<NodeId>) {
        for link in
            self.links().into_iter().filter(|link| link.from.is_some_and(|from| ids.contains(&from.node)))
        {
            self.disconnect(link.pin);
        }
        let written = ids.iter().filter_map(|&id| self.node(id)?.part.written());
        let run: Vec<_> = written.flat_map(|at| [at].into_iter().chain(self.partner_of(at))).collect();
        self.fbd_mut().into_iter().for_each(|fbd| fbd.retain(|id| !ids.contains(&id)));
        let still_run: BTreeSet<_> = self.writes().map(|(_, address)| address).collect();
        self.blocks.retain(|address, _| {
            !run.contains(address) || address.kind() == Kind::H || still_run.contains(address)
        });
        // A parameter of another mode must not come back wired to whatever gets the number next.
        let numbers: BTreeMap<_, _> = ids.iter().filter_map(|id| Some((id.block()?, None))).collect();
        self.blocks.values_mut().for_each(|block| block.redirect(&numbers));
    }

    /// Makes a gate another one. Refused if a wire would be lost.
    pub fn set_gate(&mut self, id: NodeId, gate: Gate) -> Result<(), String> {
        let Some(node) = self.node_mut(id).filter(|node| matches!(node.part, Part::Gate(_))) else {
            return Ok(());
        };
        if let Some(lost) =
            node.inputs.iter().rposition(Option::is_some).filter(|&last| last >= gate.inputs().into())
        {
            return Err(format!("{} has no input {}. Remove that wire first", gate.name(), lost + 1));
        }
        node.part = Part::Gate(gate);
        self.make_room(id);
        Ok(())
    }

    /// Gives a flag, a coil or a function block another address, and takes its wires along. Returns its new id.
    pub fn readdress(&mut self, id: NodeId, address: Address) -> Result<NodeId, String> {
        let Some(node) = self.node(id).cloned() else { return Ok(id) };
        let mut changed = self.clone();
        let (part, old) = match node.part {
            Part::Gate(_) | Part::Comment(_) => return Err(format!("{id} has no address to change")),
            Part::Input(_) => (Part::Input(Signal::of(address)), None),
            _ => (Part::running(address), node.part.written().filter(|old| self.blocks.contains_key(old))),
        };
        let has_params = id.has_logic() && blocks::spec(address.kind()).is_some();
        let changes_shape = id.block().is_some() != matches!(part, Part::Function(_));
        if changes_shape || old.map(Address::kind) != has_params.then_some(address.kind()) {
            return Err(format!("{address} is of another kind. Draw a new block for it"));
        }
        if let Some(old) = old {
            changed.move_block(old, address)?;
        }
        let fbd = changed.fbd_mut().ok_or("this program is a ladder")?;
        let mut new_id = id;
        if let NodeId::Coil(..) = id {
            fbd.retain(|other| other != id);
            new_id = fbd.free_id(&part, |_| true).ok_or("there are too many of that coil")?;
        }
        fbd.insert(new_id, Node { part, ..node });
        // The wires of a block name its B address or were redirected with it.
        for link in self.links().into_iter().filter(|_| id.block().is_none()) {
            if link.from.is_some_and(|from| from.node == id) {
                let pin = if link.pin.node == id { new_id.pin(link.pin.port) } else { link.pin };
                changed.connect(Outlet { node: new_id, is_value: false }, pin)?;
                changed.set_cut(pin, link.is_cut);
                changed.keep_inversion(pin, link.inverted)?;
            }
        }
        if ExecutionOrder::of(&changed).loops.len() > ExecutionOrder::of(self).loops.len() {
            return Err(format!("with {address} the wires would close a loop. Choose another address"));
        }
        *self = changed;
        Ok(new_id)
    }

    /// Inverts a parameter's new signal, if the wire that it stands in for was `inverted`.
    pub fn keep_inversion(&mut self, pin: Pin, inverted: bool) -> Result<(), String> {
        let owner = self.node(pin.node).and_then(|node| node.part.written());
        let param = self.param_at(pin).map(|(block, param)| (param, block.get(param)));
        match (owner.and_then(|owner| self.blocks.get_mut(&owner)), param) {
            _ if !inverted => {}
            (Some(block), Some((param, Param::Bit(BitSource::Open(source))))) => {
                block.set(param, Param::Bit(BitSource::Closed(source)))
            }
            _ => return Err("that wire is inverted, which only a parameter can be. Use a NOT".to_owned()),
        }
        Ok(())
    }

    /// Moves parameters to a free address, with everything that reads them.
    fn move_block(&mut self, old: Address, new: Address) -> Result<(), String> {
        let from: Vec<_> = self.blocks_run_by(old).map(|(at, _)| at).collect();
        let moves: BTreeMap<_, _> = from.iter().copied().zip(new.onwards().map(Some)).collect();
        let active = self.active_blocks();
        let is_taken = |to: &&Address| active.contains_key(to) && !from.contains(to);
        if let Some(taken) = moves.values().flatten().find(is_taken) {
            return Err(format!("{taken} is in use. Choose a free address"));
        }
        let moved: Vec<_> =
            moves.iter().filter_map(|(from, to)| Some(((*to)?, self.blocks.remove(from)?))).collect();
        self.blocks.extend(moved);
        self.blocks.values_mut().for_each(|block| block.redirect(&moves));
        for id in self.nodes().map(|(id, _)| id).collect::<Vec<_>>() {
            self.node_mut(id).into_iter().for_each(|node| node.redirect(&moves));
        }
        Ok(())
    }
}

impl Node {
    /// Makes its logic inputs read other addresses, or nothing.
    pub fn redirect(&mut self, moves: &BTreeMap<Address, Option<Address>>) {
        for input in &mut self.inputs {
            if let Some(moved) = input.and_then(Signal::address).and_then(|address| moves.get(&address)) {
                *input = moved.map(Signal::Bit);
            }
        }
    }
}
