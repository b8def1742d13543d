//! What a converted diagram cannot do in the order of its ladder.

use std::collections::{BTreeMap, BTreeSet};

use super::{ExecutionOrder, NodeId};
use crate::relay::blocks::{BitSource, Block, Param};
use crate::relay::{Address, Finding, Kind, Place, Program};

/// A block, and when it runs in each language.
struct Runner<'a> {
    address: Address,
    block: &'a Block,
    line: usize,
    turn: usize,
    numbers: Vec<Address>,
    /// The numbers and the outputs of other blocks that it takes as parameters.
    read: BTreeSet<Address>,
}

/// `runners` gives the node for the line of each block's coil.
pub fn of_order(diagram: &Program, runners: &BTreeMap<usize, NodeId>) -> Vec<Finding> {
    let coils = diagram.nodes().map(|(id, _)| id).filter(|id| matches!(id, NodeId::Coil(..)));
    let turns: BTreeMap<_, _> =
        ExecutionOrder::of(diagram).sequence.into_iter().map(NodeId::Block).chain(coils).zip(0..).collect();
    let runner = |(&line, id): (&usize, &NodeId)| {
        let (address, block) = diagram.block_of(diagram.node(*id)?)?;
        let contacts = block.params().filter_map(|param| match block.get(param) {
            Param::Bit(BitSource::Open(source)) if !source.kind().can_latch() => Some(source),
            _ => None,
        });
        let read =
            diagram.blocks_run_by(address).flat_map(|(_, block)| block.followed()).chain(contacts).collect();
        let numbers = [address].into_iter().chain(block.driven_numbers(address)).collect();
        Some(Runner { address, block, line, turn: *turns.get(id)?, numbers, read })
    };
    let runners: Vec<_> = runners.iter().filter_map(runner).collect();
    let mut findings = Vec::new();
    for (index, upper) in runners.iter().enumerate() {
        let late = upper.read.iter().filter(|read| turns.get(&NodeId::Block(**read)) > Some(&upper.turn));
        findings.extend(late.map(|_| {
            let why = format!(
                "{} is in a loop of parameters, so in the diagram it sees a contact one scan later",
                upper.address
            );
            Finding::warning(Place::Coil(upper.line), why)
        }));
        let overtaking = runners[index + 1..].iter().filter(|lower| lower.turn < upper.turn);
        findings.extend(overtaking.flat_map(|lower| swapped(upper, lower)));
    }
    findings
}

/// What follows when `lower` runs before `upper`.
fn swapped(upper: &Runner, lower: &Runner) -> Vec<Finding> {
    let (above, below) = (upper.address, lower.address);
    let shared =
        |reader: &Runner, writer: &Runner| writer.numbers.iter().copied().find(|at| reader.read.contains(at));
    let sooner = shared(upper, lower).map(|value| {
        let line = lower.line + 1;
        (upper.line, format!("{above} takes {value} before line {line:03} works it out. The diagram works it out first, so {above} sees it one scan sooner"))
    });
    let later = shared(lower, upper).map(|value| {
        (lower.line, format!("in the diagram {below} runs before {above}, so it sees {value} one scan later"))
    });
    let both_write = upper.numbers.iter().find(|number| lower.numbers.contains(number));
    let last = both_write.map(|value| {
        (
            lower.line,
            format!("{above} and {below} both write {value}, and in the diagram {above} does so last"),
        )
    });
    let sets_clock = above.kind() == Kind::R
        && below.kind() == Kind::R
        && [upper, lower].iter().any(|runner| runner.block.mode() == 4);
    let clock = sets_clock.then(|| (lower.line, format!("in the diagram {below} runs before {above}, so one of them sees the corrected clock in another scan")));
    [sooner, later, last, clock]
        .into_iter()
        .flatten()
        .map(|(line, why)| Finding::warning(Place::Coil(line), why))
        .collect()
}

/// A pulse output, a shift output or an A/B counter that shares a bit with another writer.
pub fn of_shared_bits(ladder: &Program) -> Vec<Finding> {
    let writes: Vec<_> = ladder.writes().collect();
    let mut findings = Vec::new();
    for (place, driver) in
        ladder.coils().filter(|(_, coil)| matches!(coil.address.kind(), Kind::P | Kind::S | Kind::C))
    {
        let bits = ladder.blocks.get(&driver.address).map(|block| block.driven_bits(driver.address));
        for bit in bits.into_iter().flatten() {
            if let Some((other, _)) =
                writes.iter().find(|&&(other, written)| written == bit && other != place)
            {
                let why = format!(
                    "{} drives {bit}, which {other} writes too. In the diagram the other one may win",
                    driver.address
                );
                findings.push(Finding::warning(place, why));
            }
        }
    }
    findings
}
