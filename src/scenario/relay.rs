//! Relays, as tests speak of them.

use super::relay_steps;
use super::step::{STEPS, Step};
use super::vocabulary::{Exercisable, Vocabulary};
use crate::project::RelayProject;
use crate::relay::Place;

impl Vocabulary for RelayProject {
    fn step(&self, name: &str, words: &[&str]) -> Option<Result<Step, String>> {
        relay_steps::parse(name, words, self).transpose()
    }

    fn example_steps(&self) -> Vec<&'static str> {
        STEPS.into_iter().filter(|&(name, _)| name != "motor").map(|(_, example)| example).collect()
    }

    fn exercisables(&self) -> Vec<Exercisable> {
        let (program, item) =
            (&self.program, |place, address, lacks| Exercisable { place, name: self.label(address), lacks });
        let (contact, coil) =
            (("never passed power", Some("never blocked the power")), ("never had power", None));
        let contacts = program
            .ladder()
            .contacts()
            .filter_map(|(pos, own)| Some(item(Place::Cell(pos), own.address()?, contact)));
        let coils = program.ladder().coils().map(|(pos, own)| item(Place::Coil(pos.line), own.address, coil));
        let nodes = program.nodes().filter(|(id, node)| id.has_logic() && node.part.inputs() > 0);
        let nodes = nodes.filter_map(|(id, _)| Some(item(Place::Node(id), program.address_of(id)?, coil)));
        let mut all: Vec<_> = contacts.chain(coils).chain(nodes).collect();
        all.sort_by_key(|item| (item.place.pos(program), item.place));
        all
    }
}
