//! Finds wiring mistakes by looking at a network as a graph of junctions.

use std::ops::Range;

use super::{Grid, Pos};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Nothing joins this cell or coil to the rail.
    Unfed(Pos),
    /// Power can reach this cell, but nothing follows it.
    DeadEnd(Pos),
    /// The link of this cell has nothing at one of its ends.
    StrayLink(Pos),
    /// Real wiring would conduct from right to left through this cell.
    Backwards(Pos),
}

impl Flaw {
    pub fn pos(self) -> Pos {
        let (Self::Unfed(pos) | Self::DeadEnd(pos) | Self::StrayLink(pos) | Self::Backwards(pos)) = self;
        pos
    }

    /// With the remedy.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Unfed(_) => {
                "the circuit is open: nothing feeds this. Draw a contact, a wire or a link at its left"
            }
            Self::DeadEnd(_) => {
                "this leads to no coil. Carry it on to a coil, link it to another line, or delete it"
            }
            Self::StrayLink(_) => "the link at the right of this cell leads nowhere. Connect or remove it",
            Self::Backwards(_) => {
                "real wiring would conduct from right to left here, but a program does not. If that path is meant, draw it as a branch of its own"
            }
        }
    }
}

/// An occupied cell, leading from one junction to another.
struct Branch {
    pos: Pos,
    from: usize,
    to: usize,
}

#[derive(Default)]
struct Junction {
    ins: Vec<usize>,
    outs: Vec<usize>,
    coils: Vec<Pos>,
}

pub const RAIL: usize = 0;

struct Circuit {
    branches: Vec<Branch>,
    junctions: Vec<Junction>,
}

impl<C: Copy, K: Copy> Grid<C, K> {
    /// One flaw for each break, at the cell next to it.
    pub fn flaws(&self, network: Range<usize>) -> Vec<Flaw> {
        let circuit = Circuit::of(self, network.clone());
        let cells = network.flat_map(|line| (0..self.columns).map(move |column| Pos::new(line, column)));
        let mut flaws: Vec<_> = cells.filter(|&pos| self.is_stray_link(pos)).map(Flaw::StrayLink).collect();
        for junction in &circuit.junctions[RAIL + 1..] {
            let pos = |&branch: &usize| circuit.branches[branch].pos;
            if junction.ins.is_empty() {
                flaws.extend(
                    junction.outs.iter().map(pos).chain(junction.coils.iter().copied()).map(Flaw::Unfed),
                );
            } else if junction.outs.is_empty() && junction.coils.is_empty() {
                flaws.extend(junction.ins.iter().map(pos).map(Flaw::DeadEnd));
            }
        }
        if flaws.is_empty() {
            flaws.extend(circuit.backwards_path().map(Flaw::Backwards));
        }
        flaws
    }

    /// Each occupied cell and each coil, with the junction at its left and, for a cell, that at its right.
    pub fn branches(&self, network: Range<usize>) -> Vec<(Pos, usize, Option<usize>)> {
        let Circuit { branches, junctions } = Circuit::of(self, network);
        let coils = junctions
            .iter()
            .enumerate()
            .flat_map(|(from, junction)| junction.coils.iter().map(move |&pos| (pos, from, None)));
        branches.iter().map(|branch| (branch.pos, branch.from, Some(branch.to))).chain(coils).collect()
    }

    pub(super) fn is_stray_link(&self, pos: Pos) -> bool {
        let at = |line| Pos::new(line, pos.column);
        let touched = |line| self.is_occupied(at(line)) || self.is_occupied(Pos::new(line, pos.column + 1));
        self.cell(pos).link
            && (pos.line == 0
                || !(touched(pos.line - 1) || self.cell(at(pos.line - 1)).link)
                || !(touched(pos.line) || self.cell(at(pos.line + 1)).link))
    }
}

impl Circuit {
    fn of<C: Copy, K: Copy>(grid: &Grid<C, K>, network: Range<usize>) -> Self {
        let mut circuit = Self { branches: Vec::new(), junctions: vec![Junction::default()] };
        let mut left = vec![RAIL; network.len()];
        for column in 0..grid.columns {
            for (line, from) in network.clone().zip(&mut left) {
                let pos = Pos::new(line, column);
                if line == network.start || !grid.cell(pos).link {
                    circuit.junctions.push(Junction::default());
                }
                let to = circuit.junctions.len() - 1;
                if grid.is_occupied(pos) {
                    circuit.junctions[*from].outs.push(circuit.branches.len());
                    circuit.junctions[to].ins.push(circuit.branches.len());
                    circuit.branches.push(Branch { pos, from: *from, to });
                }
                *from = to;
            }
        }
        for (line, junction) in network.zip(left) {
            if grid.coil(line).is_some() {
                circuit.junctions[junction].coils.push(Pos::new(line, grid.columns));
            }
        }
        circuit
    }

    /// A run of cells conducts backwards when its right end has a feed of its own
    /// and its left end has a way of its own to a coil.
    fn backwards_path(&self) -> Option<Pos> {
        let forks = |branch: &&Branch| branch.from != RAIL && self.junctions[branch.from].outs.len() > 1;
        let conducts_backwards = |branch: &&Branch| {
            let mut end = branch.to;
            while let ([_], [next]) = (&self.junctions[end].ins[..], &self.junctions[end].outs[..]) {
                end = self.branches[*next].to;
            }
            self.junctions[end].ins.len() > 1
                && self.reaches(RAIL, branch.from, |junction| junction == end)
                && self.reaches(branch.from, end, |junction| !self.junctions[junction].coils.is_empty())
        };
        self.branches.iter().filter(forks).find(conducts_backwards).map(|branch| branch.pos)
    }

    fn reaches(&self, start: usize, avoiding: usize, is_goal: impl Fn(usize) -> bool) -> bool {
        let mut seen = vec![false; self.junctions.len()];
        seen[avoiding] = true;
        let mut open = vec![start];
        while let Some(junction) = open.pop() {
            if std::mem::replace(&mut seen[junction], true) {
                continue;
            }
            if is_goal(junction) {
                return true;
            }
            open.extend(self.junctions[junction].outs.iter().map(|&branch| self.branches[branch].to));
        }
        false
    }
}
