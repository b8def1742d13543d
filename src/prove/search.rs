//! Property-directed reachability (IC3). It ends with a path to the bad latch, or with an invariant that excludes it for ever.

use std::collections::BTreeSet;

use batsat::Lit;

use super::circuit::{Circuit, Node, Wire};
use super::pairs;
use super::solver::{Cube, Solver};

/// Used-up switches slow a solver down, so it is built again after this many.
const MOST_LITTER: usize = 600;

/// An interlock is settled within this many frames, and needs no pairs.
const EASY_FRAMES: usize = 4;

pub enum Outcome {
    Unreachable,
    /// For each scan, the choices that are on.
    Reached(Vec<Vec<usize>>),
    GivenUp,
}

/// States from which these choices lead on to the next lead, and in the end to the bad latch.
struct Obligation {
    cube: Cube,
    choices: Vec<usize>,
    next: Option<usize>,
}

struct Search<'a> {
    circuit: &'a Circuit,
    cone: Vec<bool>,
    latches: Vec<usize>,
    choices: Vec<usize>,
    /// `frames[k]` and all after it hold cubes that cannot be reached within `k` scans.
    frames: Vec<Vec<Cube>>,
    /// Cubes that are shown elsewhere never to be reached.
    never: Vec<Cube>,
    switches: Vec<Lit>,
    solver: Solver,
    /// Knows the circuit alone.
    lifter: Solver,
}

/// All latches start off.
fn holds_start(cube: &[Wire]) -> bool {
    cube.iter().all(|wire| wire.is_inverted())
}

fn negated(cube: &[Wire]) -> Vec<Wire> {
    cube.iter().map(|&wire| !wire).collect()
}

fn covers(wider: &[Wire], cube: &[Wire]) -> bool {
    wider.len() <= cube.len() && wider.iter().all(|wire| cube.binary_search(wire).is_ok())
}

/// The `rare` choices are those that start the relay afresh.
pub fn search(circuit: &Circuit, bad: Wire, rare: &[Wire], go_on: &dyn Fn() -> bool) -> Outcome {
    let cone = circuit.cone(bad);
    let of_sort = |is_it: fn(&Node) -> bool| {
        (0..cone.len()).filter(|&node| cone[node] && is_it(&circuit.nodes[node])).collect()
    };
    let mut search = Search {
        circuit,
        latches: of_sort(|node| matches!(node, Node::Latch(_))),
        choices: of_sort(|node| matches!(node, Node::Choice)),
        frames: vec![Vec::new(); 2],
        never: Vec::new(),
        switches: Vec::new(),
        solver: Solver::new(circuit, &cone),
        lifter: Solver::new(circuit, &cone),
        cone,
    };
    search.rebuild();
    while go_on() {
        if let Some(outcome) = search.block(bad, go_on) {
            return outcome;
        }
        if search.frames.len() == EASY_FRAMES {
            search.never = pairs::never_together(circuit, &search.cone, &search.latches, rare, go_on);
        }
        if let Some(frame) = search.propagate(go_on) {
            return if search.is_invariant(frame, bad) { Outcome::Unreachable } else { Outcome::GivenUp };
        }
    }
    Outcome::GivenUp
}

impl Search<'_> {
    fn next(&self, cube: &[Wire]) -> Vec<Wire> {
        cube.iter().map(|&wire| self.circuit.next(wire)).collect()
    }

    fn rebuild(&mut self) {
        [self.solver, self.lifter] = [(); 2].map(|()| Solver::new(self.circuit, &self.cone));
        self.never.iter().for_each(|cube| self.solver.add(None, negated(cube)));
        self.switches = self.frames.iter().map(|_| self.solver.switch()).collect();
        self.switches.windows(2).for_each(|pair| self.solver.tie(pair[0], pair[1]));
        self.latches
            .iter()
            .for_each(|&latch| self.solver.add(Some(self.switches[0]), [Wire::of(latch, false)]));
        for (frame, &switch) in self.frames.iter().zip(&self.switches) {
            frame.iter().for_each(|cube| self.solver.add(Some(switch), negated(cube)));
        }
    }

    /// If no state of the frame before, outside `cube`, leads into it: the part of it that this already holds for.
    fn unreachable_part(&mut self, cube: &[Wire], frame: usize) -> Option<Cube> {
        if self.solver.litter > MOST_LITTER {
            self.rebuild();
        }
        let next = self.next(cube);
        if self.solver.allows(Some(self.switches[frame - 1]), &next, Some(negated(cube))) {
            return None;
        }
        let mut part: Cube = cube
            .iter()
            .zip(next)
            .filter(|&(_, next)| self.solver.blames(next))
            .map(|(&wire, _)| wire)
            .collect();
        if holds_start(&part) {
            part.extend(cube.iter().find(|wire| !wire.is_inverted()));
            part.sort();
        }
        Some(part)
    }

    /// The state that the solver has just found, less all that does not matter for reaching `cube`.
    fn predecessor(&mut self, cube: &[Wire], next: usize) -> Obligation {
        let [choices, mut state] = [&self.choices, &self.latches]
            .map(|nodes| nodes.iter().map(|&node| self.solver.level(node)).collect::<Vec<_>>());
        // What is assumed first is blamed first, and latches that are on say the most.
        state.sort_by_key(|wire| wire.is_inverted());
        if !self.lifter.allows(None, &[&choices[..], &state].concat(), Some(negated(&self.next(cube)))) {
            state.retain(|&wire| self.lifter.blames(wire));
        }
        state.sort();
        Obligation {
            cube: state,
            choices: choices.iter().filter(|wire| !wire.is_inverted()).map(|wire| wire.node()).collect(),
            next: Some(next),
        }
    }

    fn widen(&mut self, mut cube: Cube, frame: usize) -> Cube {
        let mut order = cube.clone();
        order.sort_by_key(|wire| !wire.is_inverted());
        for dropped in order {
            let rest: Cube = cube.iter().copied().filter(|&wire| wire != dropped).collect();
            if rest.len() < cube.len() && !holds_start(&rest) {
                cube = self.unreachable_part(&rest, frame).unwrap_or(cube);
            }
        }
        cube
    }

    fn learn(&mut self, cube: Cube, frame: usize) {
        self.frames[..=frame].iter_mut().for_each(|cubes| cubes.retain(|narrower| !covers(&cube, narrower)));
        self.solver.add(Some(self.switches[frame]), negated(&cube));
        self.frames[frame].push(cube);
    }

    /// Shows that the bad latch is out of reach in the last frame, or ends the search.
    fn block(&mut self, bad: Wire, go_on: &dyn Fn() -> bool) -> Option<Outcome> {
        let (last, mut leads) =
            (self.frames.len() - 1, vec![Obligation { cube: vec![bad], choices: Vec::new(), next: None }]);
        let mut open = BTreeSet::from([(last, std::cmp::Reverse(0))]);
        while let Some((frame, lead)) = open.pop_first() {
            let cube = leads[lead.0].cube.clone();
            if !go_on() {
                return Some(Outcome::GivenUp);
            }
            let mut reached =
                (frame..=last).rfind(|&frame| self.frames[frame].iter().any(|known| covers(known, &cube)));
            if reached.is_none()
                && let Some(part) = self.unreachable_part(&cube, frame)
            {
                let (mut wide, mut frame) = (self.widen(part, frame), frame);
                while let Some(part) =
                    (frame < last).then(|| self.unreachable_part(&wide, frame + 1)).flatten()
                {
                    (wide, frame) = (part, frame + 1);
                }
                self.learn(wide, frame);
                reached = Some(frame);
            }
            if let Some(frame) = reached {
                open.extend((frame < last).then_some((frame + 1, lead)));
                continue;
            }
            leads.push(self.predecessor(&cube, lead.0));
            if holds_start(&leads[leads.len() - 1].cube) {
                let path = std::iter::successors(leads.last(), |lead| leads.get(lead.next?));
                return Some(Outcome::Reached(
                    path.filter(|lead| lead.next.is_some()).map(|lead| lead.choices.clone()).collect(),
                ));
            }
            open.extend([(frame - 1, std::cmp::Reverse(leads.len() - 1)), (frame, lead)]);
        }
        None
    }

    /// Opens another frame and moves cubes on. Returns a frame from which on nothing more can be reached.
    fn propagate(&mut self, go_on: &dyn Fn() -> bool) -> Option<usize> {
        self.frames.push(Vec::new());
        self.rebuild();
        for frame in 1..self.frames.len() - 1 {
            for cube in self.frames[frame].clone().into_iter().take_while(|_| go_on()) {
                let next = self.next(&cube);
                if self.frames[frame].contains(&cube)
                    && !self.solver.allows(Some(self.switches[frame]), &next, None)
                {
                    self.learn(cube, frame + 1);
                }
            }
            if self.frames[frame].is_empty() {
                return Some(frame);
            }
        }
        None
    }

    /// Checks the result afresh, so that a proof does not rest on the search.
    fn is_invariant(&self, frame: usize, bad: Wire) -> bool {
        let (mut solver, cubes) =
            (Solver::new(self.circuit, &self.cone), || self.frames[frame..].iter().flatten());
        cubes().chain(&self.never).for_each(|cube| solver.add(None, negated(cube)));
        cubes().all(|cube| !holds_start(cube) && !solver.allows(None, &self.next(cube), None))
            && !solver.allows(None, &[bad], None)
    }
}
