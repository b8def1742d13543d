//! What is selected in a relay's program.

use std::collections::BTreeSet;

use super::{Document, Picked};
use crate::grid::{Element, Pos};
use crate::project::RelayProject;
use crate::relay::{Address, Coil, Finding, Kind, Place, Program};

impl Document {
    pub fn relay(&self) -> Option<&RelayProject> {
        self.project().relay()
    }

    /// Leaves out what does not exist.
    pub fn pick(&mut self, picked: Picked) {
        let Some(RelayProject { program, .. }) = self.relay() else { return self.picked = Picked::default() };
        let ids = match picked {
            Picked::Pin(pin)
                if program.outline(pin.node).is_some_and(|outline| outline.inlet(pin.port).is_some()) =>
            {
                return self.picked = picked;
            }
            Picked::Pin(pin) => BTreeSet::from([pin.node]),
            Picked::Nodes(ids) => ids,
        };
        self.picked = Picked::Nodes(ids.into_iter().filter(|&id| program.node(id).is_some()).collect());
    }

    /// That of the cursor's cell, the selected node, or the selected pin's signal.
    pub fn address(&self) -> Option<Address> {
        let program = &self.relay()?.program;
        match &self.picked {
            &Picked::Pin(pin) => program.signal_at(pin)?.address(),
            picked => {
                picked.node().map_or_else(|| self.address_at(self.cursor()), |id| program.address_of(id))
            }
        }
    }

    pub fn address_at(&self, pos: Pos) -> Option<Address> {
        match self.relay()?.program.ladder().cell(pos).element {
            Element::Contact(contact) => contact.address(),
            _ => self.coil_at(pos).map(|coil| coil.address),
        }
    }

    pub fn coil_at(&self, pos: Pos) -> Option<Coil> {
        let ladder = self.relay()?.program.ladder();
        ladder.coil(pos.line).filter(|_| pos.column == ladder.columns())
    }
}

/// A diagram without a coil is legal, but while it is being drawn it is seldom meant.
pub(super) fn missing_coil(program: &Program) -> Option<Finding> {
    let has_effect = program
        .coils()
        .any(|(_, coil)| !matches!(coil.address.kind(), Kind::T | Kind::C | Kind::R | Kind::G | Kind::B));
    let (last, _) = program.nodes().filter(|(id, _)| id.block().is_some() && !has_effect).last()?;
    Some(Finding::warning(
        Place::Node(last),
        "the diagram has no coil yet. Select a block and type an output, such as q1",
    ))
}
