//! The edits of a function block diagram that need the project's names.

use std::collections::{BTreeMap, BTreeSet};

use super::RelayProject;
use crate::relay::blocks::Block;
use crate::relay::fbd::{self, Bounds, Conversion, Fbd, Node, NodeId, Origin, Part, Signal, Spot};
use crate::relay::{self, Address, Finding, Kind, Logic, Model};

/// What a paste did.
#[derive(Debug, Default)]
pub struct Inserted {
    pub nodes: BTreeSet<NodeId>,
    /// The wires that came from blocks outside the copy.
    pub dropped_wires: usize,
}

impl RelayProject {
    pub fn new_fbd(model: &'static Model) -> Self {
        let mut project = Self::new(model, 3);
        project.program.logic = Logic::Fbd(Fbd::default());
        project
    }

    /// Draws `part` at `at`, or as near as there is room. A block that is not in use starts with the usual parameters.
    pub fn add_node(&mut self, part: Part, at: Spot) -> Result<NodeId, String> {
        if let Some((address, mut starter)) =
            part.written().and_then(|at| Some((at, Block::starter(at.kind())?)))
        {
            if self.program.nodes().any(|(_, node)| node.part == part) || self.is_partner(address) {
                return Err(format!(
                    "{address} is in the diagram already. Draw a wire from it, or take a free one"
                ));
            }
            if let Some(kept) = self.program.blocks.get(&address).filter(|block| !block.is_cascade()) {
                starter = kept.clone();
            }
            self.program.blocks.insert(address, starter);
        }
        let id = self.free_id(&part)?;
        self.program.fbd_mut().ok_or("this program is a ladder")?.insert(id, Node::new(part, at.clamped()));
        self.program.shift(&BTreeSet::from([id]), Spot::default());
        Ok(id)
    }

    fn is_partner(&self, address: Address) -> bool {
        self.program.coils().any(|(_, coil)| self.program.partner_of(coil.address) == Some(address))
    }

    /// A block takes no number that a name or a wire still holds.
    fn free_id(&self, part: &Part) -> Result<NodeId, String> {
        let (read, most) = (self.program.read_addresses(), self.program.model.family.blocks());
        let fits = |number: Address| usize::from(number.number()) <= most && !read.contains(&number);
        let fbd = self.program.fbd().ok_or("this program is a ladder")?;
        fbd.free_id(part, |number| fits(number) && !self.symbols.contains(number))
            .or_else(|| fbd.free_id(part, fits))
            .ok_or_else(|| {
                format!("the {} has no room for more of these. Delete some", self.program.model.name)
            })
    }

    /// A copy of `ids`, with its top left corner at `at`, that other blocks feed as they feed the original.
    pub fn duplicate(&mut self, ids: &BTreeSet<NodeId>, at: Spot) -> Result<Inserted, String> {
        self.insert_copy(&self.clone(), ids, at, true)
    }

    /// A number that `source` does not define means nothing here, so such a wire is dropped.
    pub fn paste(&mut self, source: &Self, at: Spot) -> Result<Inserted, String> {
        self.insert_copy(source, &source.program.nodes().map(|(id, _)| id).collect(), at, false)
    }

    /// Blocks whose number or address is in use get free ones.
    fn insert_copy(
        &mut self,
        source: &Self,
        ids: &BTreeSet<NodeId>,
        at: Spot,
        keeps_feeds: bool,
    ) -> Result<Inserted, String> {
        let (mut moves, mut changed) = (self.addresses_for(source, ids)?, self.clone());
        let mut inserted = Inserted::default();
        if !keeps_feeds {
            let read = source.program.links().into_iter().filter(|link| ids.contains(&link.pin.node));
            let outside = read
                .filter_map(|link| link.signal.address())
                .filter(|at| at.kind() == Kind::B && !moves.contains_key(at));
            inserted.dropped_wires = outside.count();
            Kind::B.addresses().for_each(|number| _ = moves.entry(number).or_default());
        }
        let moved = |address| moves.get(&address).copied().flatten().unwrap_or(address);
        let frames = source.program.frames().filter(|(id, _)| ids.contains(id)).map(|(_, frame)| frame);
        let by = at - frames.reduce(Bounds::union).unwrap_or_default().min;
        let (mut flags, drawn) = (BTreeMap::new(), self.program.active_blocks());
        for (id, node) in source.program.nodes().filter(|(id, _)| ids.contains(id)) {
            let mut node = Node { at: (node.at + by).clamped(), ..node.clone() };
            node.redirect(&moves);
            node.origins.retain(|_, origin| match origin {
                Origin::Flag(number) => {
                    flags.get(&NodeId::Input(*number)).map(|&new| *number = new).is_some()
                }
                Origin::Coil => true,
            });
            for (address, block) in
                node.part.written().into_iter().flat_map(|at| source.program.blocks_run_by(at))
            {
                if !drawn.contains_key(&moved(address)) {
                    changed
                        .program
                        .blocks
                        .entry(moved(address))
                        .insert_entry(block.clone())
                        .into_mut()
                        .redirect(&moves);
                }
            }
            if let Part::Function(address)
            | Part::Coil(address)
            | Part::Input(Signal::Bit(address) | Signal::Value(address)) = &mut node.part
            {
                *address = moved(*address);
            }
            let new = id
                .block()
                .map_or_else(|| changed.free_id(&node.part), |number| Ok(NodeId::Block(moved(number))))?;
            flags.extend(if let NodeId::Input(number) = new { Some((id, number)) } else { None });
            changed.program.fbd_mut().ok_or("this program is a ladder")?.insert(new, node);
            inserted.nodes.insert(new);
        }
        changed.program.shift(&inserted.nodes, Spot::default());
        let is_known = |address: &Address| moves.get(address) != Some(&None);
        changed.adopt_symbols(
            source
                .symbols
                .iter()
                .filter(|(address, _)| is_known(address))
                .map(|(address, symbol)| (moved(address), symbol)),
        );
        *self = changed;
        Ok(inserted)
    }

    /// A block keeps its number and its address where they are free and not named otherwise.
    fn addresses_for(
        &self,
        source: &Self,
        ids: &BTreeSet<NodeId>,
    ) -> Result<BTreeMap<Address, Option<Address>>, String> {
        let mut taken: BTreeSet<_> = self.program.writes().map(|(_, address)| address).collect();
        let (mut moves, used, copied) = (BTreeMap::new(), self.program.used(), source.program.used());
        for (number, node) in source
            .program
            .nodes()
            .filter(|(id, _)| ids.contains(id))
            .filter_map(|(id, node)| Some((id.block()?, node)))
        {
            let function =
                node.part.written().map(|at| [at].into_iter().chain(source.program.partner_of(at)).collect());
            for run in [vec![number]].into_iter().chain(function) {
                let first = run[0];
                let fits = |to: Address, from: Address| {
                    let name = self.symbols.name(to);
                    let is_free = if to == from {
                        name.is_empty() || name == source.symbols.name(from)
                    } else {
                        name.is_empty() && !to.is_special()
                    };
                    let exists = if to.kind() == Kind::B {
                        usize::from(to.number()) <= self.program.model.family.blocks()
                    } else {
                        true
                    };
                    is_free
                        && exists
                        && !taken.contains(&to)
                        && (!used.contains(&to) || (to == from && to.kind() != Kind::B))
                };
                let has_room = |to: &Address| {
                    to.onwards().zip(&run).filter(|&(to, &from)| fits(to, from)).count() == run.len()
                };
                let to = [first].into_iter().chain(first.kind().addresses()).find(has_room);
                let to = to.ok_or_else(|| format!("no {} is free. Delete some", first.kind().noun()))?;
                for (&from, to) in run.iter().zip(to.onwards()) {
                    taken.insert(to);
                    moves.insert(from, Some(to));
                }
            }
        }
        // A second coil would override the first.
        for (_, node) in source.program.nodes().filter(|(id, _)| ids.contains(id)) {
            if let Part::Coil(coil) = node.part
                && coil.kind().can_latch()
                && self.program.node(NodeId::Coil(coil, 0)).is_some()
                && !moves.contains_key(&coil)
            {
                let is_free = |at: &Address| {
                    ![&taken, &used, &copied].iter().any(|set| set.contains(at))
                        && !at.is_special()
                        && !self.symbols.contains(*at)
                };
                let free = self.program.available(coil.kind()).find(is_free);
                taken.extend(free);
                moves.extend(free.map(|free| (coil, Some(free))));
            }
        }
        Ok(moves)
    }

    /// The same project as a diagram, and where it may behave differently.
    pub fn converted_to_fbd(&self) -> Result<(Self, Vec<Finding>), String> {
        if self.program.is_fbd() {
            return Err("this program is a function block diagram already".to_owned());
        }
        if let Some(error) = relay::check(&self.program).into_iter().find(Finding::is_error) {
            return Err(format!(
                "the ladder has errors, which come first. At {}: {}",
                error.place, error.message
            ));
        }
        // A test may write a relay that the ladder does not use.
        let words = self
            .checks
            .tests
            .iter()
            .flat_map(|test| test.steps.iter())
            .chain(&self.checks.rules)
            .flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
        let mentioned: BTreeSet<Address> =
            words.filter_map(|word| word.parse().ok()).chain(self.watch.iter().copied()).collect();
        let Conversion { program, differences, carriers } = fbd::convert(&self.program, |relay| {
            !self.symbols.contains(relay) && !mentioned.contains(&relay)
        })?;
        let mut project = Self { program, ..self.clone() };
        for (contact, carrier) in carriers {
            let name = Some(self.symbols.name(contact)).filter(|name| !name.is_empty());
            project.rename(
                carrier,
                &format!("Last {}", name.map_or_else(|| contact.to_string(), str::to_owned)),
            );
            project.describe(carrier, &format!("The contact of {contact} in the scan before"));
        }
        Ok((project, differences))
    }
}
