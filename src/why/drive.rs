//! What gives one coil, block or gate its power, worked out from values of which some may be unknown.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use crate::channel::Channel;
use crate::grid::maybe::{and, not, or};
use crate::grid::{Flow, LinePower, Pos};
use crate::relay::fbd::{Gate, Node, NodeId, Part, Signal};
use crate::relay::{Address, CoilAction, Contact, Place, Program};
use crate::trace::Trace;

/// In one scan, and in the one before. `None` is unknown.
pub type Pair = [Option<bool>; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Read {
    pub place: Place,
    pub address: Address,
    /// It passes power while its address is off.
    pub is_inverted: bool,
}

enum Shape<'a> {
    Rung { network: Range<usize>, line: usize },
    Node(&'a Node),
}

pub struct Drive<'a> {
    program: &'a Program,
    shape: Shape<'a>,
    pub reads: Vec<Read>,
}

pub fn rose([now, before]: Pair) -> Option<bool> {
    and(now, not(before))
}

struct Sweep(BTreeMap<Place, Pair>);

impl Flow<Contact> for Sweep {
    type Power = Pair;

    fn constant(&mut self, on: bool) -> Pair {
        [Some(on); 2]
    }

    fn through(&mut self, pos: Pos, contact: Contact, arriving: Pair) -> Pair {
        let pulse = match contact {
            Contact::Rising => rose(arriving),
            Contact::Falling => rose(arriving.map(not)),
            _ => {
                return [0, 1].map(|scan| {
                    and(arriving[scan], self.0.get(&Place::Cell(pos)).and_then(|closed| closed[scan]))
                });
            }
        };
        // A pulse never lasts two scans.
        [pulse, pulse.filter(|&is_on| is_on).map(|_| false)]
    }

    fn join(&mut self, a: Pair, b: Pair) -> Pair {
        [0, 1].map(|scan| or(a[scan], b[scan]))
    }
}

impl<'a> Drive<'a> {
    /// Of a coil's line, or of a node.
    pub fn at(program: &'a Program, place: Place) -> Option<Self> {
        let (shape, reads) = match place {
            Place::Coil(line) => {
                let network = program.ladder().network_at(line);
                let cells = network.clone().flat_map(|line| {
                    (0..program.ladder().columns()).map(move |column| Pos::new(line, column))
                });
                let read = |pos| match program.ladder().cell(pos).element {
                    crate::grid::Element::Contact(contact) => Some(Read {
                        place: Place::Cell(pos),
                        address: contact.address()?,
                        is_inverted: matches!(contact, Contact::Closed(_)),
                    }),
                    _ => None,
                };
                let reads = cells.filter_map(read).collect();
                (Shape::Rung { network, line }, reads)
            }
            Place::Node(id) => {
                let node = program.node(id)?;
                (
                    Shape::Node(node),
                    node.reads().map(|address| Read { place, address, is_inverted: false }).collect(),
                )
            }
            _ => return None,
        };
        Some(Self { program, shape, reads })
    }

    /// The power on each line of its network, given the values of [`Self::reads`].
    pub fn sweep(&self, values: &[Pair]) -> Vec<LinePower<Pair>> {
        let Shape::Rung { network, .. } = &self.shape else { return Vec::new() };
        let closed = self
            .reads
            .iter()
            .zip(values)
            .map(|(read, pair)| (read.place, if read.is_inverted { pair.map(not) } else { *pair }));
        self.program.ladder().sweep(network.clone(), &mut Sweep(closed.collect()))
    }

    /// A gate that remembers gives what would change it: for SR, on to set it and off to reset it.
    pub fn power(&self, values: &[Pair]) -> Pair {
        let node = match &self.shape {
            Shape::Rung { network, line } => {
                return self.sweep(values)[line - network.start].arriving[self.program.ladder().columns()];
            }
            Shape::Node(node) => node,
        };
        let (gate, mut values) =
            (if let Part::Gate(gate) = node.part { gate } else { Gate::Or }, values.iter());
        let inputs = node.inputs.map(|input| match input {
            Some(Signal::Bit(_) | Signal::Value(_)) => values.next().copied().unwrap_or_default(),
            input => [Some(input.map_or(gate.open_level(), |level| level == Signal::Hi)); 2],
        });
        let look_up = |table: u16| {
            [0, 1].map(|scan| {
                let mut outputs = (0..16)
                    .filter(|row| (0..4).all(|input| inputs[input][scan] != Some(row >> input & 1 == 0)))
                    .map(|row| table >> row & 1 != 0);
                outputs.next().filter(|&first| outputs.all(|other| other == first))
            })
        };
        match gate {
            Gate::And => look_up(0x8000),
            Gate::Nand | Gate::Not => look_up(0x7FFF),
            Gate::Or | Gate::Pulse => look_up(0xFFFE),
            Gate::Nor => look_up(0x0001),
            Gate::Xor => look_up(0x6666),
            Gate::AndEdge => [rose(look_up(0x8000)), None],
            Gate::NandEdge => [rose(look_up(0x7FFF)), None],
            Gate::Sr if inputs[1][0] == Some(true) => [Some(false), None],
            Gate::Sr => [look_up(0x2222)[0].filter(|&sets| sets), None],
            Gate::Boolean(table) => look_up(table),
        }
    }

    /// The values of its reads as it saw them in the scan at `time`, and in the one before.
    pub fn seen(&self, trace: &Trace, time: Duration, period: Duration) -> Vec<Pair> {
        self.seen_through(|address, scans_back| {
            Some(trace.lane(Channel::Bit(address))?.value_at(time.saturating_sub(period * scans_back))? != 0)
        })
    }

    /// Likewise, from the level of an address at the end of a scan so many scans back.
    pub fn seen_through(&self, level: impl Fn(Address, u32) -> Option<bool>) -> Vec<Pair> {
        let seen = |address: Address| {
            let level = |scans_back| level(address, scans_back);
            [0, 1].map(|back| match (level(back), level(back + 1)) {
                (Some(after), Some(before)) if after != before && self.runs_before_change(address, after) => {
                    Some(before)
                }
                (after, _) => after,
            })
        };
        self.reads.iter().map(|read| seen(read.address)).collect()
    }

    /// Whether it is worked out before the coil that gives `address` this level.
    fn runs_before_change(&self, address: Address, level: bool) -> bool {
        match &self.shape {
            Shape::Rung { network, .. } => {
                let mut able = self
                    .program
                    .ladder()
                    .coils()
                    .filter(|(_, coil)| coil.address == address && can_give(coil.action, level));
                able.next().is_some_and(|(pos, _)| pos.line >= network.start)
            }
            Shape::Node(_) => {
                address.kind().can_latch() && self.program.node(NodeId::Coil(address, 0)).is_some()
            }
        }
    }
}

pub fn can_give(action: CoilAction, level: bool) -> bool {
    action != if level { CoilAction::Reset } else { CoilAction::Set }
}
