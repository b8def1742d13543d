//! Finds each wire a way along the grid: round every node and label, across other wires but never along them.

use pathfinding::directed::astar::astar;

use super::board::Board;
use super::{End, Placed, Sheet};
use crate::relay::fbd::{Bounds, Outlet, Pin, Signal, Spot};

const RIGHT: Spot = Spot::new(1, 0);
const LEFT: Spot = Spot::new(-1, 0);
const STEP_COST: u32 = 10;
const BEND_COST: u32 = 30;
const CROSSING_COST: u32 = 8;
/// A little more than a step costs. The search then heads for its goal, at the price of a few extra steps.
const STEP_GUESS: u32 = 13;
/// How far outside everything a wire may run.
const MARGIN: i32 = 12;
/// The points that one wire may try, besides this many for each step of its length.
const PATIENCE: (u32, u32) = (6000, 8);
/// The points that all wires may try: for a sheet, and for one frame of a drag.
const EFFORT: u32 = 2_000_000;
const HURRIED_EFFORT: u32 = 5000;

/// The wires that start at one pin.
#[derive(Clone)]
pub struct Net {
    pub from: Outlet,
    pub signal: Signal,
    pub pins: Vec<Pin>,
    /// The corners of each wire, from its pin back. The first reaches the start; each other ends on an earlier one.
    pub branches: Vec<(Pin, Vec<Spot>)>,
}

impl Net {
    pub fn new(from: Outlet, signal: Signal) -> Self {
        Self { from, signal, pins: Vec::new(), branches: Vec::new() }
    }

    pub fn segments(&self) -> impl Iterator<Item = (Pin, Bounds)> {
        self.branches.iter().flat_map(|(pin, corners)| {
            corners.windows(2).map(|pair| (*pin, Bounds::between(pair[0], pair[1])))
        })
    }

    pub fn junctions(&self) -> impl Iterator<Item = Spot> {
        self.branches.iter().skip(1).filter_map(|(_, corners)| corners.last().copied())
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.segments().map(|(_, frame)| frame).reduce(Bounds::union)
    }

    pub(super) fn shift(&mut self, by: Spot) {
        self.branches.iter_mut().flat_map(|(_, corners)| corners).for_each(|corner| *corner = *corner + by);
    }
}

/// The plain way between two pins, whatever is in it.
pub fn elbow(from: Spot, to: Spot) -> Vec<Spot> {
    let x = from.x.midpoint(to.x);
    vec![from, Spot::new(x, from.y), Spot::new(x, to.y), to]
}

fn points(segment: Bounds) -> impl Iterator<Item = Spot> {
    (segment.min.y..=segment.max.y)
        .flat_map(move |y| (segment.min.x..=segment.max.x).map(move |x| Spot::new(x, y)))
}

/// 0 across, 1 up or down.
fn axis(heading: Spot) -> usize {
    usize::from(heading.y != 0)
}

pub struct Router<'a> {
    sheet: &'a Sheet,
    board: Board,
    effort: u32,
    is_hurried: bool,
}

impl<'a> Router<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let frames = sheet.nodes.values().map(Placed::frame).map(|frame| frame.grown(1, 0));
        let frames: Vec<_> = frames.chain(sheet.labels.iter().map(|label| label.frame)).collect();
        let mut board = Board::new(
            frames.iter().copied().reduce(Bounds::union).unwrap_or_default().grown(MARGIN, MARGIN),
        );
        frames.into_iter().for_each(|frame| board.block(frame));
        Self { sheet, board, effort: EFFORT, is_hurried: false }
    }

    /// A wire that there is no time or no way for then takes the plain one.
    pub fn hurried(self) -> Self {
        Self { effort: HURRIED_EFFORT, is_hurried: true, ..self }
    }

    /// Keeps the ways that nets have, unless something covers them. Returns the pins that got none too.
    /// The nets of `urgent` pins choose first.
    pub fn route(mut self, mut nets: Vec<Net>, urgent: &[Pin]) -> (Vec<Net>, Vec<Pin>) {
        let tip = |end| self.sheet.tip(end).unwrap_or_default();
        for net in nets.iter_mut().filter(|net| net.branches.is_empty()) {
            let start = tip(End::Out(net.from));
            net.pins.sort_by_cached_key(|&pin| {
                (tip(End::In(pin)).y != start.y, tip(End::In(pin)).distance(start))
            });
        }
        // Short wires first: they have the fewest ways to go.
        nets.sort_by_cached_key(|net| {
            (
                !net.pins.iter().any(|pin| urgent.contains(pin)),
                net.pins.iter().map(|&pin| tip(End::In(pin)).distance(tip(End::Out(net.from)))).max(),
            )
        });
        for (id, net) in (1..).zip(&mut nets) {
            let tips: Vec<_> = net.pins.iter().map(|&pin| tip(End::In(pin))).collect();
            let start = tip(End::Out(net.from));
            let is_covered = |spot| self.board.get(spot).is_blocked && spot != start && !tips.contains(&spot);
            if net.segments().flat_map(|(_, segment)| points(segment)).any(is_covered) {
                net.branches.clear();
            }
            net.branches.iter().for_each(|(_, corners)| self.occupy(id, corners));
            // No other wire may turn just outside a pin.
            for door in tips.into_iter().map(|tip| tip + LEFT).chain([start + RIGHT]) {
                self.board
                    .change(door, |cell| cell.nets[0] = if cell.nets[0] == 0 { id } else { cell.nets[0] });
            }
        }
        let mut stuck = Vec::new();
        for (id, net) in (1..).zip(&mut nets).filter(|(_, net)| net.branches.is_empty()) {
            let start = tip(End::Out(net.from));
            for pin in net.pins.clone() {
                match self.find(id, net, start, tip(End::In(pin))) {
                    Some(corners) => {
                        self.occupy(id, &corners);
                        net.branches.push((pin, corners));
                    }
                    None if self.is_hurried => net.branches.push((pin, elbow(tip(End::In(pin)), start))),
                    None => stuck.push(pin),
                }
            }
            net.pins = net.branches.iter().map(|&(pin, _)| pin).collect();
        }
        nets.retain(|net| !net.pins.is_empty());
        (nets, stuck)
    }

    /// A corner takes both ways, so that nothing crosses there.
    fn occupy(&mut self, id: u16, corners: &[Spot]) {
        for pair in corners.windows(2) {
            let along = axis(pair[1] - pair[0]);
            points(Bounds::between(pair[0], pair[1]))
                .for_each(|spot| self.board.change(spot, |cell| cell.nets[along] = id));
        }
        corners.iter().for_each(|&corner| self.board.change(corner, |cell| cell.nets = [id; 2]));
    }

    /// From a pin back to the nearest wire of its net, or to the start.
    fn find(&mut self, id: u16, net: &Net, start: Spot, pin: Spot) -> Option<Vec<Spot>> {
        let door = start + RIGHT;
        if net.branches.is_empty() && (pin == start || pin == door) {
            return Some(vec![pin, start]);
        }
        let wires: Vec<_> = net.segments().map(|(_, segment)| segment).collect();
        let nearest = wires.iter().map(|wire| wire.nearest(pin + LEFT)).chain([door]);
        let goal =
            nearest.filter(|&spot| !self.board.get(spot).is_blocked).min_by_key(|spot| spot.distance(pin))?;
        let allowed = self.effort.min(PATIENCE.0 + PATIENCE.1 * goal.distance(pin));
        let (board, mut tried) = (&self.board, 0);
        let is_free = |spot, along: usize| [0, id].contains(&board.get(spot).nets[along]);
        let onwards = |&(spot, heading): &(Spot, Spot)| {
            tried += 1;
            let (turn, has_time) = (Spot::new(heading.y, heading.x), tried <= allowed);
            [heading, turn, Spot::default() - turn].into_iter().filter_map(move |way| {
                let (next, along) = (spot + way, axis(way));
                let is_open = has_time
                    && !board.get(next).is_blocked
                    && is_free(next, along)
                    && (spot == pin || is_free(spot, along));
                let extras = u32::from(way != heading) * BEND_COST
                    + u32::from(!is_free(next, 1 - along)) * CROSSING_COST;
                is_open.then_some(((next, way), STEP_COST + extras))
            })
        };
        let guess = |&(spot, heading): &(Spot, Spot)| {
            let ahead = goal - spot;
            let is_in_line =
                ahead.x * heading.y == ahead.y * heading.x && ahead.x * heading.x + ahead.y * heading.y >= 0;
            STEP_GUESS * spot.distance(goal) + u32::from(!is_in_line) * BEND_COST
        };
        let has_arrived = |&(spot, _): &(Spot, Spot)| {
            spot != pin
                && board.get(spot).nets.contains(&id)
                && (spot == door || wires.iter().any(|wire| wire.nearest(spot) == spot))
        };
        let found = astar(&(pin, LEFT), onwards, guess, has_arrived);
        self.effort -= tried.min(self.effort);
        let mut way: Vec<_> = found?.0.into_iter().map(|(spot, _)| spot).collect();
        way.extend(net.branches.is_empty().then_some(start));
        let turns =
            way.windows(3).filter(|three| three[1] - three[0] != three[2] - three[1]).map(|three| three[1]);
        Some([pin].into_iter().chain(turns).chain(way.last().copied()).collect())
    }
}
