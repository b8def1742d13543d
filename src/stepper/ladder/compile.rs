//! A ladder as steps. Each network is folded into series and parallel blocks, which leaves a tree of branches.

use super::Ladder;
use super::graph::{Edge, Part};
use super::jumps::split_at_jumps;
use crate::grid::{Element, Flaw, Pos, RAIL};
use crate::relay::{Finding, Place};
use crate::stepper::table::{Action, Frame, Join, Op, Test};
use crate::stepper::{Assembly, Instruction, special};

pub fn compile(ladder: &Ladder) -> Assembly {
    let mut assembly = Assembly::default();
    for network in ladder.networks() {
        if let Err(finding) = self::network(ladder, network, &mut assembly) {
            assembly.unreadable.push(finding);
        }
    }
    if assembly.steps.iter().all(|step| step.action() != Action::Frame(Frame::End)) {
        assembly.push(Instruction::of(Action::Frame(Frame::End)), Place::Coil(ladder.len()));
    }
    assembly
}

fn network(ladder: &Ladder, lines: std::ops::Range<usize>, out: &mut Assembly) -> Result<(), Finding> {
    if let Some((line, bare)) = lines.clone().find_map(|line| {
        Some((line, ladder.coil(line).filter(|coil| matches!(coil.action(), Action::Frame(_)))?))
    }) {
        if lines.len() > 1
            || (0..ladder.columns())
                .any(|column| matches!(ladder.cell(Pos::new(line, column)).element, Element::Contact(_)))
        {
            return Err(Finding::error(
                Place::Coil(line),
                format!("{} takes no contacts. Give it a line of its own", bare.op().name),
            ));
        }
        out.push(bare, Place::Coil(line));
        return Ok(());
    }
    if let Some(&flaw) = ladder.flaws(lines.clone()).first() {
        let why = if let Flaw::Backwards(_) = flaw {
            "power would flow from right to left here, which the controller cannot do. Draw that path as a branch of its own"
        } else {
            flaw.in_words()
        };
        return Err(Finding::error(Place::in_grid(ladder.columns(), flaw.pos()), why));
    }
    let edge = |(pos, from, to): (Pos, usize, Option<usize>)| {
        let path = if let Element::Contact(contact) = ladder.cell(pos).element {
            vec![Part::Contact(contact, pos)]
        } else {
            Vec::new()
        };
        Some(Edge {
            from,
            to: to.map_or_else(|| ladder.coil(pos.line).map(Err), |to| Some(Ok(to)))?,
            path,
            pos,
        })
    };
    let mut edges: Vec<_> = ladder.branches(lines).into_iter().filter_map(edge).collect();
    edges.sort_by_key(|edge| edge.pos);
    let mut before = usize::MAX;
    while std::mem::replace(&mut before, edges.len()) > edges.len() {
        let mut first = 0;
        while first < edges.len() {
            first += usize::from(!fold(&mut edges, first)?);
        }
    }
    if let Some(second) = edges
        .iter()
        .enumerate()
        .find(|(at, edge)| edge.to.is_ok() && edges[..*at].iter().any(|other| other.to == edge.to))
    {
        return Err(Finding::error(
            Place::Cell(second.1.pos),
            "these branches cross, or an output hangs inside one, so no list can say this. Split the rung",
        ));
    }
    let mut whole = Assembly::default();
    Emitter { edges: &edges.iter().collect::<Vec<_>>(), out: &mut whole, depth: 0 }.fork(RAIL)?;
    let Some(rungs) = split_at_jumps(&edges, &whole) else {
        whole.steps.into_iter().zip(whole.places).for_each(|(step, place)| out.push(step, place));
        return Ok(());
    };
    rungs.iter().try_for_each(|edges| Emitter { edges, out, depth: 0 }.fork(RAIL))
}

/// Joins an edge with one that is in parallel to it or follows it. Returns whether there was one.
fn fold(edges: &mut Vec<Edge>, first: usize) -> Result<bool, Finding> {
    let (from, Ok(to)) = (edges[first].from, edges[first].to) else { return Ok(false) };
    if let Some(second) =
        (first + 1..edges.len()).find(|&other| (edges[other].from, edges[other].to) == (from, Ok(to)))
    {
        let Edge { path, pos, .. } = edges.remove(second);
        let own = std::mem::take(&mut edges[first].path);
        if own.is_empty() != path.is_empty() {
            return Err(Finding::error(
                Place::Cell(pos),
                "a bare wire bridges these contacts. Remove it, or them",
            ));
        }
        edges[first].path.extend((!path.is_empty()).then(|| Part::Parallel(vec![own, path])));
        return Ok(true);
    }
    let onward: Vec<_> = (0..edges.len()).filter(|&other| edges[other].from == to).take(2).collect();
    if let ([next], 1) = (&onward[..], edges.iter().filter(|other| other.to == Ok(to)).count())
        && edges[*next].to.is_ok()
    {
        let path = std::mem::take(&mut edges[*next].path);
        edges[first].path.extend(path);
        edges[first].to = edges[*next].to;
        edges.remove(*next);
        return Ok(true);
    }
    Ok(false)
}

struct Emitter<'a> {
    edges: &'a [&'a Edge],
    out: &'a mut Assembly,
    /// How many open blocks lack the power that comes before them.
    depth: usize,
}

impl Emitter<'_> {
    fn bare(&mut self, action: Action) {
        self.out.push(Instruction::of(action), self.out.places.last().copied().unwrap_or(Place::Coil(0)));
    }

    /// The line of the first coil that it leads to, which is when it runs.
    fn turn(&self, edge: &Edge) -> usize {
        self.edges
            .iter()
            .filter(|next| Ok(next.from) == edge.to)
            .map(|next| self.turn(next))
            .min()
            .unwrap_or(edge.pos.line)
    }

    fn is_plain(&self, edge: &Edge) -> bool {
        edge.path.is_empty()
            && self.edges.iter().filter(|next| Ok(next.from) == edge.to).all(|next| self.is_plain(next))
    }

    fn fork(&mut self, junction: usize) -> Result<(), Finding> {
        let mut branches: Vec<_> = self.edges.iter().filter(|edge| edge.from == junction).collect();
        branches.sort_by_key(|edge| self.turn(edge));
        let kept = branches
            .iter()
            .position(|edge| !self.is_plain(edge))
            .filter(|&first| junction != RAIL && first + 1 < branches.len());
        for (index, edge) in branches.iter().enumerate() {
            match kept {
                Some(first) if index == first => self.bare(Action::Push),
                Some(first) if index > first => {
                    self.bare(if index + 1 == branches.len() { Action::Pop } else { Action::Peek })
                }
                _ => {}
            }
            if junction == RAIL && edge.path.is_empty() {
                // The rail itself is no operand, but M108 is on while the program runs.
                let ready = Instruction::new(
                    Op::doing(Action::Contact(Join::Load, Test::Open), false),
                    &[special::READY.into()],
                );
                ready.into_iter().for_each(|ready| self.out.push(ready, Place::Cell(edge.pos)));
            }
            self.series(&edge.path, junction == RAIL)?;
            match edge.to {
                Ok(next) => self.fork(next)?,
                Err(coil) => self.out.push(coil, Place::Coil(edge.pos.line)),
            }
        }
        Ok(())
    }

    /// It `opens` a block of its own, or else goes on from the power so far.
    fn series(&mut self, path: &[Part], opens: bool) -> Result<(), Finding> {
        for (index, part) in path.iter().enumerate() {
            let opens = opens && index == 0;
            match part {
                &Part::Contact(contact, pos) => {
                    self.contact(contact, pos, if opens { Join::Load } else { Join::And })?
                }
                Part::Parallel(paths) => {
                    self.depth += usize::from(!opens);
                    for (index, path) in paths.iter().enumerate() {
                        match path[..] {
                            [Part::Contact(contact, pos)] if index > 0 => {
                                self.contact(contact, pos, Join::Or)?
                            }
                            _ => self
                                .series(path, true)
                                .map(|()| (index > 0).then(|| self.bare(Action::OrBlock)))
                                .map(drop)?,
                        }
                    }
                    self.depth -= usize::from(!opens);
                    (!opens).then(|| self.bare(Action::AndBlock));
                }
            }
        }
        Ok(())
    }

    fn contact(&mut self, contact: Instruction, pos: Pos, join: Join) -> Result<(), Finding> {
        let step = match contact.action() {
            Action::Contact(_, test) => contact.with_action(Action::Contact(join, test)),
            _ if join == Join::And && self.depth == 0 => contact,
            _ => {
                return Err(Finding::error(
                    Place::Cell(pos),
                    "INV needs a contact at its left, and cannot stand in a branch that begins after others. Move it",
                ));
            }
        };
        self.out.push(step, Place::Cell(pos));
        Ok(())
    }
}
