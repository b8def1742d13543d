//! Steps as a ladder, wherever they have that shape.

use super::{COLUMNS, Ladder, USUAL_COLUMNS};
use crate::grid::{Draft, Element, Pos};
use crate::relay::Place;
use crate::stepper::Instruction;
use crate::stepper::table::{Action, Join};

pub struct Recovered {
    pub ladder: Ladder,
    /// Where each step is drawn.
    pub places: Vec<Place>,
    /// The first step of each rung that has no such shape. Its steps stand in a comment.
    pub shapeless: Vec<usize>,
}

/// The steps by their numbers.
enum Part {
    Contact(usize),
    Parallel(Vec<Part>, Vec<Part>),
}

#[derive(Default)]
struct Branch {
    path: Vec<Part>,
    /// An output, or further branches by their index.
    ends: Vec<Result<usize, usize>>,
}

fn width(path: &[Part]) -> usize {
    path.iter().map(|part| if let Part::Parallel(a, b) = part { width(a).max(width(b)) } else { 1 }).sum()
}

/// `comment` gives the text that belongs to a step.
pub fn recover(steps: &[Instruction], comment: impl Fn(usize) -> String) -> Recovered {
    let rungs: Vec<_> = std::iter::successors(Some(0..0), |last| {
        (last.end < steps.len()).then(|| last.end..rung_end(steps, last.end))
    })
    .skip(1)
    .collect();
    let trees: Vec<_> = rungs
        .iter()
        .map(|rung| tree(steps, rung.clone()).filter(|tree| reach(tree, 0) <= *COLUMNS.end()))
        .collect();
    let columns = trees.iter().flatten().map(|tree| reach(tree, 0)).fold(USUAL_COLUMNS, usize::max);
    let mut sheet =
        RecoveredRungs { steps, draft: Draft::new(columns), places: vec![Place::Coil(0); steps.len()] };
    let mut shapeless = Vec::new();
    for (rung, tree) in rungs.into_iter().zip(trees) {
        let top = sheet.draft.next_line();
        sheet.places[rung.clone()].fill(Place::Coil(top));
        let mut text: Vec<_> = rung.clone().map(&comment).filter(|text| !text.is_empty()).collect();
        match (steps[rung.start].action(), tree) {
            (Action::Frame(_), _) => sheet.draft.line(top).coil = Some(steps[rung.start]),
            (_, Some(tree)) => _ = sheet.branch(&tree, 0, Pos::new(top, 0)),
            (_, None) => {
                shapeless.push(rung.start);
                text.push("These steps have no shape as a ladder:".to_owned());
                text.extend(steps[rung].iter().map(|step| format!("    {step}")));
            }
        }
        sheet.draft.line(top).comment = text.join("\n");
    }
    Recovered { ladder: sheet.draft.finish(), places: sheet.places, shapeless }
}

/// A rung ends after an output, where no branch is open and the next step does not go on from its power.
fn rung_end(steps: &[Instruction], start: usize) -> usize {
    let mut open = 0_usize;
    for at in start..steps.len() {
        match (steps[at].action(), steps.get(at + 1).map(Instruction::action)) {
            (Action::Frame(_), _) => return at.max(start + 1),
            (Action::Push, _) => open += 1,
            (Action::Pop, _) => open = open.saturating_sub(1),
            (Action::Output(_), Some(Action::Contact(Join::Load, _)))
                if open == 0 && !joins_held_power(&steps[at + 1..]) =>
            {
                return at + 1;
            }
            _ => {}
        }
    }
    steps.len()
}

fn joins_held_power(steps: &[Instruction]) -> bool {
    let mut blocks = 0;
    for step in steps {
        match step.action() {
            Action::Contact(Join::Load, _) => blocks += 1,
            Action::AndBlock if blocks == 1 => return true,
            Action::AndBlock | Action::OrBlock => blocks -= 1,
            Action::Contact(..) | Action::Invert => {}
            _ => break,
        }
    }
    false
}

/// The branches of a rung, the first one at the rail.
fn tree(steps: &[Instruction], rung: std::ops::Range<usize>) -> Option<Vec<Branch>> {
    const LONGEST: usize = 1000;
    let (mut tree, mut at, mut kept) = (vec![Branch::default()], None, Vec::new());
    // The open blocks. Before the first output or branch, the lowest is the rung's own beginning.
    let mut blocks: Vec<Vec<Part>> = Vec::new();
    let has_inversion = |path: &[Part]| inverts(steps, path);
    let extend = |tree: &mut Vec<Branch>, at: usize, parts: Vec<Part>, kept: &[usize]| {
        if tree[at].ends.is_empty() && !kept.contains(&at) {
            tree[at].path.extend(parts);
            return at;
        }
        let next = tree.len();
        tree.push(Branch { path: parts, ends: Vec::new() });
        tree[at].ends.push(Err(next));
        next
    };
    // Whether the power so far is on the stack, and not merely held by the last output.
    let mut is_open = false;
    for step in (rung.len() <= LONGEST).then_some(rung)? {
        let contact = vec![Part::Contact(step)];
        match (steps[step].action(), blocks.len(), at) {
            (Action::Contact(Join::Load, _), ..) => blocks.push(contact),
            (Action::Contact(Join::And, _) | Action::Invert, 1.., _) => blocks.last_mut()?.extend(contact),
            (Action::Contact(Join::Or, _), 1.., _) => {
                blocks.pop().map(|own| blocks.push(vec![Part::Parallel(own, contact)]))?
            }
            (Action::OrBlock, 2.., _) => blocks
                .pop()
                .zip(blocks.pop())
                .map(|(second, first)| blocks.push(vec![Part::Parallel(first, second)]))?,
            (Action::AndBlock, 2.., _) => {
                let last = blocks.pop().filter(|last| !has_inversion(last))?;
                blocks.last_mut()?.extend(last);
            }
            (Action::AndBlock, 1, Some(branch)) => {
                (at, is_open) = (
                    Some(extend(&mut tree, branch, blocks.pop().filter(|last| !has_inversion(last))?, &kept)),
                    true,
                )
            }
            (Action::Contact(Join::And, _) | Action::Invert, 0, Some(branch)) => {
                (at, is_open) = (Some(extend(&mut tree, branch, contact, &kept)), true)
            }
            (action @ (Action::Output(_) | Action::Push), 1, None)
            | (action @ (Action::Output(_) | Action::Push), 0, Some(_)) => {
                tree[0].path.extend(blocks.pop().into_iter().flatten());
                let branch = *at.get_or_insert(0);
                is_open = action == Action::Push;
                if is_open { kept.push(branch) } else { tree[branch].ends.push(Ok(step)) }
            }
            (Action::Peek, 0, _) if !is_open => (at, is_open) = (Some(*kept.last()?), true),
            (Action::Pop, 0, _) if !is_open => (at, is_open) = (Some(kept.pop()?), true),
            _ => return None,
        }
    }
    (at.is_some() && blocks.is_empty() && kept.is_empty() && !is_open).then_some(tree)
}

fn inverts(steps: &[Instruction], path: &[Part]) -> bool {
    path.iter().any(|part| match part {
        &Part::Contact(step) => steps[step].action() == Action::Invert,
        Part::Parallel(a, b) => inverts(steps, a) || inverts(steps, b),
    })
}

/// How many columns a branch and what follows it take.
fn reach(tree: &[Branch], branch: usize) -> usize {
    width(&tree[branch].path)
        + tree[branch]
            .ends
            .iter()
            .filter_map(|end| end.err())
            .map(|next| reach(tree, next))
            .max()
            .unwrap_or(0)
}

struct RecoveredRungs<'a> {
    steps: &'a [Instruction],
    draft: Draft<Instruction, Instruction>,
    places: Vec<Place>,
}

impl RecoveredRungs<'_> {
    /// Returns the first line below it.
    fn path(&mut self, path: &[Part], Pos { line, mut column }: Pos) -> usize {
        let mut below = line + 1;
        for part in path {
            let end = column + width(std::slice::from_ref(part));
            match part {
                &Part::Contact(step) => {
                    let contact = self.steps[step];
                    let contact = if let Action::Contact(_, test) = contact.action() {
                        contact.with_action(Action::Contact(Join::Load, test))
                    } else {
                        contact
                    };
                    self.draft.line(line).cells[column].element = Element::Contact(contact);
                    self.places[step] = Place::Cell(Pos::new(line, column));
                }
                Part::Parallel(upper, lower) => {
                    let second = self.path(upper, Pos::new(line, column));
                    below = below.max(self.path(lower, Pos::new(second, column)));
                    [(line, upper), (second, lower)]
                        .into_iter()
                        .for_each(|(line, path)| self.draft.wire(line, column + width(path)..end));
                    [column, end].into_iter().for_each(|edge| self.draft.link(line, second, edge));
                }
            }
            column = end;
        }
        below
    }

    /// Returns the first line below it.
    fn branch(&mut self, tree: &[Branch], branch: usize, start: Pos) -> usize {
        let (below, column) =
            (self.path(&tree[branch].path, start), start.column + width(&tree[branch].path));
        let mut line = start.line;
        for &end in &tree[branch].ends {
            self.draft.link(start.line, line, column);
            line = match end {
                Err(next) => self.branch(tree, next, Pos::new(line, column)),
                Ok(step) => {
                    self.draft.wire(line, column..self.draft.columns());
                    self.draft.line(line).coil = Some(self.steps[step]);
                    self.places[step] = Place::Coil(line);
                    line + 1
                }
            };
        }
        below.max(line)
    }
}
