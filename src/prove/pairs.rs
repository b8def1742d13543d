//! Finds pairs of latch levels that never come together, such as two steps of a sequence. The search would learn them one by one.

use super::circuit::{Circuit, Node, Wire};
use super::solver::{Cube, Solver};

const MOST_LATCHES: usize = 1000;
const RANDOM_SCANS: usize = 1024;

/// Each latch, with the levels that have never been seen while it is on.
struct Guesses(Vec<(Wire, Vec<Wire>)>);

impl Guesses {
    /// `level` gives up to 64 states at once.
    fn forget_seen(&mut self, level: impl Fn(Wire) -> u64) {
        for (latch, others) in &mut self.0 {
            let on = level(*latch);
            if on != 0 {
                others.retain(|&other| on & level(other) == 0);
            }
        }
    }

    fn cubes(&self) -> impl Iterator<Item = Cube> {
        self.0.iter().flat_map(|(latch, others)| others.iter().map(|&other| vec![*latch, other]))
    }

    /// 64 random runs. The `rare` choices start the relay afresh, which would keep the runs shallow.
    fn simulate(&mut self, circuit: &Circuit, rare: &[Wire]) {
        let (mut before, mut seed) = (vec![0; circuit.nodes.len()], 0x9E37_79B9_7F4A_7C15_u64);
        let mut random = || {
            seed ^= seed << 13;
            seed ^= seed >> 7;
            seed ^= seed << 17;
            seed
        };
        let level = |wire: Wire, nodes: &[u64]| {
            if wire.is_inverted() { !nodes[wire.node()] } else { nodes[wire.node()] }
        };
        for scan in 0..RANDOM_SCANS {
            let mut now = Vec::with_capacity(before.len());
            for (index, node) in circuit.nodes.iter().enumerate() {
                now.push(match *node {
                    Node::Choice if rare.contains(&Wire::of(index, true)) => {
                        (0..9).fold(!0, |lanes, _| lanes & random())
                    }
                    Node::Choice => random(),
                    Node::Latch(next) if scan > 0 => level(next, &before),
                    Node::And(a, b) => level(a, &now) & level(b, &now),
                    Node::Off | Node::Latch(_) => 0,
                });
            }
            self.forget_seen(|wire| level(wire, &now));
            before = now;
        }
    }
}

/// Guesses are dropped until no scan leads from a state without any of them to one with any. All latches start off, so what is left is never reached.
pub fn never_together(
    circuit: &Circuit,
    cone: &[bool],
    latches: &[usize],
    rare: &[Wire],
    go_on: &dyn Fn() -> bool,
) -> Vec<Cube> {
    if latches.len() > MOST_LATCHES {
        return Vec::new();
    }
    let others = |own: usize| {
        latches.iter().flat_map(move |&other| {
            [(other >= own).then_some(true), (other != own).then_some(false)]
                .into_iter()
                .flatten()
                .map(move |on| Wire::of(other, on))
        })
    };
    let mut guesses =
        Guesses(latches.iter().map(|&latch| (Wire::of(latch, true), others(latch).collect())).collect());
    guesses.simulate(circuit, rare);
    while go_on() {
        let (mut solver, mut holds) = (Solver::new(circuit, cone), true);
        guesses.cubes().for_each(|cube| solver.add(None, cube.into_iter().map(|wire| !wire)));
        for index in 0..latches.len() {
            while let (latch, others) = &guesses.0[index]
                && !others.is_empty()
                && solver.allows(
                    None,
                    &[circuit.next(*latch)],
                    Some(others.iter().map(|&other| circuit.next(other)).collect()),
                )
            {
                if !go_on() {
                    return Vec::new();
                }
                holds = false;
                guesses.forget_seen(|wire| {
                    (solver.level(circuit.next(wire).node()) == circuit.next(wire)).into()
                });
            }
        }
        if holds {
            return guesses.cubes().collect();
        }
    }
    Vec::new()
}
