//! The order in which the blocks of a diagram run.

use std::collections::{BTreeMap, BTreeSet};

use pathfinding::directed::bfs::bfs_loop;
use pathfinding::directed::strongly_connected_components::strongly_connected_components;

use super::Part;
use crate::relay::{Address, Program};

/// Blocks are named by their B addresses.
#[derive(Debug, Default)]
pub struct ExecutionOrder {
    /// Each block follows those that feed it; of several that could run, the lowest number does.
    /// A loop starts at its lowest block that waits only for parameters, and these read the scan before.
    pub sequence: Vec<Address>,
    /// The loops of logic wires, each against the flow and from its lowest block. They are errors.
    pub loops: Vec<Vec<Address>>,
}

/// The blocks that feed one block.
#[derive(Default)]
struct Feeds {
    logic: Vec<Address>,
    params: Vec<Address>,
}

impl Feeds {
    fn all(&self) -> impl Iterator<Item = Address> {
        self.logic.iter().chain(&self.params).copied()
    }
}

impl ExecutionOrder {
    pub fn of(program: &Program) -> Self {
        let feeds = feeds(program);
        let numbers: Vec<_> = feeds.keys().copied().collect();
        let logic = |number: &Address| feeds[number].logic.clone();
        let first_loop = |ring: Vec<Address>| {
            let lowest = ring.iter().min().filter(|only| ring.len() > 1 || logic(only).contains(only))?;
            bfs_loop(lowest, logic).map(|path| path[..path.len() - 1].to_vec())
        };
        let loops = strongly_connected_components(&numbers, logic).into_iter().filter_map(first_loop);
        Self { sequence: sequence(&feeds), loops: loops.collect() }
    }
}

fn feeds(program: &Program) -> BTreeMap<Address, Feeds> {
    let producers = program.producers();
    let producer = |address| producers.get(&address).copied();
    let blocks = program.fbd().into_iter().flat_map(|fbd| fbd.blocks());
    blocks
        .map(|(number, node)| {
            let mut feeds = Feeds { logic: node.reads().filter_map(producer).collect(), params: Vec::new() };
            if let Part::Function(address) = node.part {
                let read = program.blocks_run_by(address).flat_map(|(_, block)| block.reads());
                feeds.params = read.filter_map(producer).filter(|&other| other != number).collect();
            }
            (number, feeds)
        })
        .collect()
}

fn sequence(feeds: &BTreeMap<Address, Feeds>) -> Vec<Address> {
    let numbers: Vec<_> = feeds.keys().copied().collect();
    let rings = strongly_connected_components(&numbers, |number| feeds[number].all());
    let ring_of: BTreeMap<_, _> =
        (0..).zip(&rings).flat_map(|(ring, members)| members.iter().map(move |&at| (at, ring))).collect();
    let mut readers: BTreeMap<Address, Vec<Address>> = BTreeMap::new();
    let mut waiting: BTreeMap<Address, usize> = BTreeMap::new();
    for (&number, feeds) in feeds {
        feeds.all().for_each(|feed| readers.entry(feed).or_default().push(number));
        waiting.insert(number, feeds.all().count());
    }
    let mut ready: BTreeSet<_> = numbers.iter().copied().filter(|number| waiting[number] == 0).collect();
    let mut sequence = Vec::new();
    while let Some((&lowest, _)) = waiting.first_key_value() {
        let opens_loop = |number: &Address| {
            let (own, has_run) = (&feeds[number], |feed| !waiting.contains_key(feed));
            own.logic.iter().all(has_run)
                && own.params.iter().all(|feed| has_run(feed) || ring_of[feed] == ring_of[number])
        };
        let next = ready.pop_first().or_else(|| waiting.keys().copied().find(opens_loop)).unwrap_or(lowest);
        waiting.remove(&next);
        sequence.push(next);
        for reader in readers.get(&next).into_iter().flatten() {
            if let Some(count) = waiting.get_mut(reader) {
                *count -= 1;
                ready.extend((*count == 0).then_some(*reader));
            }
        }
    }
    sequence
}
