//! A slow, plain model of power flow that shares no code with the engine.

use std::collections::BTreeSet;

use crate::grid::{Element, Pos};
use crate::relay::{Address, CoilAction, Contact, Ladder};

#[derive(Default)]
pub struct NaiveRelay {
    pub on: BTreeSet<Address>,
    /// The places that had power at their left in the last scan.
    had_power: BTreeSet<Pos>,
}

impl NaiveRelay {
    pub fn set(&mut self, address: Address, on: bool) {
        if on {
            self.on.insert(address);
        } else {
            self.on.remove(&address);
        }
    }

    pub fn scan(&mut self, ladder: &Ladder) {
        let columns = ladder.columns();
        let is_linked = |line| (0..columns).any(|column| ladder.cell(Pos::new(line, column)).link);
        let mut has_power = BTreeSet::new();
        let mut top = 0;
        for end in (1..=ladder.len()).filter(|&line| !is_linked(line)) {
            let places = (top..end).flat_map(|line| (0..=columns).map(move |column| Pos::new(line, column)));
            has_power.extend(places.filter(|&pos| self.arrives(ladder, pos)));
            for (line, coil) in (top..end).filter_map(|line| Some((line, ladder.coil(line)?))) {
                let pos = Pos::new(line, columns);
                let (power, before) = (has_power.contains(&pos), self.on.contains(&coil.address));
                let after = match coil.action {
                    CoilAction::Output => power,
                    _ if !power || self.had_power.contains(&pos) => before,
                    CoilAction::Set => true,
                    CoilAction::Reset => false,
                    CoilAction::FlipFlop => !before,
                };
                self.set(coil.address, after);
            }
            top = end;
        }
        self.had_power = has_power;
    }

    fn arrives(&self, ladder: &Ladder, pos: Pos) -> bool {
        let Some(column) = pos.column.checked_sub(1) else { return true };
        let joined = |line: &usize| {
            (pos.line.min(*line) + 1..=pos.line.max(*line))
                .all(|between| ladder.cell(Pos::new(between, column)).link)
        };
        (0..ladder.len()).filter(joined).any(|line| self.leaves(ladder, Pos::new(line, column)))
    }

    fn leaves(&self, ladder: &Ladder, pos: Pos) -> bool {
        match ladder.cell(pos).element {
            Element::Empty => false,
            Element::Wire => self.arrives(ladder, pos),
            Element::Contact(Contact::Open(address)) => {
                self.on.contains(&address) && self.arrives(ladder, pos)
            }
            Element::Contact(Contact::Closed(address)) => {
                !self.on.contains(&address) && self.arrives(ladder, pos)
            }
            Element::Contact(Contact::Rising) => !self.had_power.contains(&pos) && self.arrives(ladder, pos),
            Element::Contact(Contact::Falling) => self.had_power.contains(&pos) && !self.arrives(ladder, pos),
        }
    }
}
