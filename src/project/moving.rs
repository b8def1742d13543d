//! Moves an address, with every use of it.

use std::collections::{BTreeMap, BTreeSet};

use super::{Actuator, RelayProject, Symbol};
use crate::grid::Element;
use crate::relay::fbd::{Part, Signal};
use crate::relay::{Address, Coil, Contact, Kind};

impl RelayProject {
    /// Everything that named `from` then names `to`: the program, screens, tests, rules, switches and the watch list.
    pub fn move_address(&mut self, from: Address, to: Address) -> Result<(), String> {
        let moves = self.moves(from, to)?;
        let (moved, mut new) = (|address| moves.get(&address).copied().unwrap_or(address), self.clone());
        new.redirect_program(&moves)?;
        // A block may use an address without naming it, as a counter does its fast input.
        if new.program.used() != self.program.used().into_iter().map(moved).collect() {
            return Err(format!(
                "a block ties {from} or its neighbours to their numbers. Change that block instead"
            ));
        }
        moves.keys().for_each(|&old| new.symbols.set(old, Symbol::default()));
        moves.iter().for_each(|(&old, &address)| new.symbols.set(address, self.symbols.get(old)));
        new.watch.retain(|address| moves.contains_key(address) || !moves.values().any(|new| new == address));
        new.watch.iter_mut().for_each(|address| *address = moved(*address));
        new.current_inputs =
            self.current_inputs.iter().copied().map(moved).filter(|input| input.number() > 4).collect();
        new.switches.clear();
        for (input, switch) in self.switches().filter(|&(input, _)| input != to) {
            let mut switch = switch.clone();
            match &mut switch.actuator {
                Actuator::Follows { output, .. } => *output = moved(*output),
                Actuator::Limit { towards, away, .. } => (*towards, *away) = (moved(*towards), moved(*away)),
                _ => {}
            }
            new.switches
                .extend(matches!(moved(input).kind(), Kind::I | Kind::X).then_some((moved(input), switch)));
        }
        let symbols = new.symbols.clone();
        let respelt = |word: &str| {
            let meant = moved(self.symbols.resolve(word).ok()?);
            (symbols.resolve(word) != Ok(meant)).then(|| meant.to_string())
        };
        new.respell(respelt);
        new.mentions.addresses.iter_mut().for_each(|address| *address = moved(*address));
        *self = new;
        Ok(())
    }

    /// A timer in mode 7 takes its partner along.
    fn moves(&self, from: Address, to: Address) -> Result<BTreeMap<Address, Address>, String> {
        let (program, is_plain) =
            (&self.program, |address: Address| address.kind().is_input() || address.kind().can_latch());
        let is_written = program.writes().any(|(_, address)| address == from);
        if from.kind() == Kind::B {
            return Err("a block keeps its number".to_owned());
        }
        if from.kind() != to.kind()
            && !(is_plain(from) && is_plain(to) && (to.kind().can_latch() || !is_written))
        {
            return Err(format!(
                "{to}, {}, cannot stand in for {from}, {}",
                to.description(),
                from.description()
            ));
        }
        let run: Vec<_> = [from].into_iter().chain(program.partner_of(from).filter(|_| is_written)).collect();
        let moves: BTreeMap<_, _> = run.iter().copied().zip(to.onwards()).collect();
        let mut taken: BTreeSet<_> = program.used();
        taken.extend(self.symbols.iter().map(|(address, _)| address));
        for &new in moves.values().filter(|new| !run.contains(new)) {
            program.lacks(new).map_or(Ok(()), Err)?;
            if taken.contains(&new) {
                return Err(format!(
                    "{} is in use. Move it away first, or choose a free address",
                    self.label(new)
                ));
            }
            if let Some((id, _)) = program.nodes().find(|(_, node)| node.part.address() == Some(new)) {
                return Err(format!(
                    "{new} is in use by {id}, which feeds nothing. Delete that first, or choose a free address"
                ));
            }
        }
        Ok(moves)
    }

    fn redirect_program(&mut self, moves: &BTreeMap<Address, Address>) -> Result<(), String> {
        let (program, moved) = (&mut self.program, |address| moves.get(&address).copied().unwrap_or(address));
        for (pos, contact) in program.ladder().contacts().collect::<Vec<_>>() {
            let new = match contact {
                Contact::Open(address) => Contact::Open(moved(address)),
                Contact::Closed(address) => Contact::Closed(moved(address)),
                edge => edge,
            };
            program.edit_ladder(|ladder| ladder.set_element(pos, Element::Contact(new)));
        }
        for (pos, coil) in
            program.ladder().coils().filter(|(_, coil)| moves.contains_key(&coil.address)).collect::<Vec<_>>()
        {
            program.edit_ladder(|ladder| {
                ladder.set_coil(pos.line, Coil { address: moved(coil.address), ..coil })
            });
        }
        let redirections = moves.iter().map(|(&from, &to)| (from, Some(to))).collect();
        let blocks: Vec<_> =
            moves.iter().filter_map(|(from, &to)| Some((to, program.blocks.remove(from)?))).collect();
        program.blocks.extend(blocks);
        program.network.redirect(moved);
        program.blocks.values_mut().for_each(|block| block.redirect(&redirections));
        let Some(fbd) = program.fbd_mut() else { return Ok(()) };
        let old = std::mem::take(fbd);
        for (id, node) in old.nodes() {
            let mut node = node.clone();
            node.redirect(&redirections);
            if let Part::Function(at) | Part::Coil(at) | Part::Input(Signal::Bit(at) | Signal::Value(at)) =
                &mut node.part
            {
                *at = moved(*at);
            }
            let id = if let Part::Coil(_) = node.part { fbd.free_id(&node.part, |_| true) } else { Some(id) };
            fbd.insert(id.ok_or("there are too many of that coil")?, node);
        }
        Ok(())
    }
}
