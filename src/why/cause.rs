//! One step back: the fewest contacts that settle a coil or block at one moment.

use std::time::Duration;

use super::Case;
use super::drive::{Drive, Pair, Read, can_give, rose};
use crate::channel::Channel;
use crate::relay::blocks::{BitSource, Param};
use crate::relay::fbd::{Gate, NodeId, Part};
use crate::relay::{Address, CoilAction, Item, Kind, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CauseKind {
    Follows,
    Sealed,
    Latched,
    Flipped,
    Timed,
}

#[derive(Clone, Copy, Debug)]
pub struct Witness {
    pub read: Read,
    pub level: bool,
    pub changed: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct Cause {
    pub place: Place,
    pub kind: CauseKind,
    pub witnesses: Vec<Witness>,
}

impl Cause {
    /// The one that changed last.
    pub fn trigger(&self, own: Address) -> Option<&Witness> {
        self.witnesses
            .iter()
            .filter(|witness| witness.changed.is_some() && witness.read.address != own)
            .max_by_key(|witness| witness.changed)
    }
}

impl Case<'_> {
    pub(super) fn bit(&self, address: Address) -> Option<bool> {
        (self.wants)(Item::Bit(address));
        self.snapshot.bit(address)
    }

    pub(super) fn number(&self, address: Address) -> Option<i32> {
        (self.wants)(Item::Number(address));
        self.snapshot.number(address)
    }

    /// When it last changed, by `time` or by now.
    pub(super) fn changed(&self, address: Address, time: Option<Duration>) -> Option<Duration> {
        let timeline = self.timeline?;
        let lane = timeline.trace.lane(Channel::Bit(address))?;
        // What was written since the last scan is not in the trace yet.
        let is_traced =
            time.is_some() || lane.value_at(timeline.time()).map(|raw| raw != 0) == self.bit(address);
        lane.changed_before(time.unwrap_or(timeline.time())).filter(|_| is_traced)
    }

    /// A function block goes by its address, and not by its number.
    pub(super) fn function_of(&self, address: Address) -> Address {
        self.project
            .program
            .node(NodeId::Block(address))
            .and_then(|node| node.part.written())
            .unwrap_or(address)
    }

    fn values(&self, drive: &Drive, time: Option<Duration>) -> Vec<Pair> {
        match time.zip(self.timeline) {
            Some((time, timeline)) => drive.seen(&timeline.trace, time, timeline.period()),
            None => drive.reads.iter().map(|read| [self.bit(read.address); 2]).collect(),
        }
    }

    fn last_coil(&self, address: Address) -> Option<Place> {
        self.project
            .program
            .coils()
            .filter(|(_, coil)| coil.address == address)
            .last()
            .map(|(place, _)| place)
    }

    pub(super) fn has_power(&self, block: Address) -> Option<bool> {
        let drive = Drive::at(&self.project.program, self.last_coil(block)?)?;
        drive.power(&self.values(&drive, None))[0]
    }

    fn reset_at(&self, block: Address, time: Option<Duration>) -> Option<Witness> {
        let (address, is_inverted) = match self.project.program.blocks.get(&block)?.active("reset")? {
            Param::Bit(BitSource::Open(source)) => (source, false),
            Param::Bit(BitSource::Closed(source)) => (source, true),
            _ => return None,
        };
        let level = time.zip(self.timeline).map_or_else(
            || self.bit(address),
            |(time, timeline)| Some(timeline.trace.lane(Channel::Bit(address))?.value_at(time)? != 0),
        )?;
        (level != is_inverted).then_some(Witness {
            read: Read { place: self.last_coil(block)?, address, is_inverted },
            level,
            changed: self.changed(address, time),
        })
    }

    pub(super) fn reset_of(&self, block: Address) -> Option<Witness> {
        self.reset_at(block, None)
    }

    /// Why `address` took this level in the scan at `time`, or why it has it now.
    pub(super) fn cause(&self, address: Address, level: bool, time: Option<Duration>) -> Option<Cause> {
        let (program, address) = (&self.project.program, self.function_of(address));
        if let Some(reset) = self.reset_at(address, time).filter(|_| !level) {
            return Some(Cause { place: reset.read.place, kind: CauseKind::Latched, witnesses: vec![reset] });
        }
        if !address.kind().can_latch() && address.kind() != Kind::B {
            return self.block_cause(address, level, time);
        }
        let gate = program.node(NodeId::Block(address)).map(|node| {
            (
                Place::Node(NodeId::Block(address)),
                if node.part == Part::Gate(Gate::Pulse) { CoilAction::FlipFlop } else { CoilAction::Output },
            )
        });
        let mut coils: Vec<_> = program
            .coils()
            .filter(|(_, coil)| coil.address == address)
            .map(|(place, coil)| (place, coil.action))
            .chain(gate)
            .collect();
        // A plain coil overwrites those above it.
        coils.drain(..coils.iter().rposition(|&(_, action)| action == CoilAction::Output).unwrap_or(0));
        coils.into_iter().rev().find_map(|(place, action)| match (action, time) {
            (CoilAction::Output, _) => self
                .settled(place, time, |power| power[0] == Some(level))
                .map(|cause| self.with_memory(cause, address))
                .or_else(|| self.unset(place, level, time)),
            (CoilAction::FlipFlop, Some(_)) => self
                .settled(place, time, |power| rose(power) == Some(true))
                .map(|cause| Cause { kind: CauseKind::Flipped, ..cause }),
            (_, Some(_)) if can_give(action, level) => self
                .settled(place, time, |power| rose(power) == Some(true))
                .map(|cause| Cause { kind: CauseKind::Latched, ..cause }),
            // It stays as it is while the coil that would change it has no power.
            (_, None) if can_give(action, !level) => {
                self.settled(place, None, |power| power[0] == Some(false))
            }
            _ => None,
        })
    }

    fn with_memory(&self, cause: Cause, own: Address) -> Cause {
        let (program, place) = (&self.project.program, cause.place);
        let is_latch = matches!(place, Place::Node(id) if program.node(id).is_some_and(|node| node.part == Part::Gate(Gate::Sr)));
        let is_sealed = Drive::at(program, place)
            .is_some_and(|drive| drive.reads.iter().any(|read| read.address == own && !read.is_inverted));
        Cause {
            kind: if is_latch {
                CauseKind::Latched
            } else if is_sealed {
                CauseKind::Sealed
            } else {
                CauseKind::Follows
            },
            ..cause
        }
    }

    /// An SR gate that is neither set nor reset just now waits for the other input.
    fn unset(&self, place: Place, level: bool, time: Option<Duration>) -> Option<Cause> {
        let Place::Node(id) = place else { return None };
        let node = self
            .project
            .program
            .node(id)
            .filter(|node| node.part == Part::Gate(Gate::Sr) && time.is_none())?;
        let address =
            node.inputs[usize::from(level)]?.address().filter(|&input| self.bit(input) == Some(false))?;
        Some(Cause {
            place,
            kind: CauseKind::Follows,
            witnesses: vec![Witness {
                read: Read { place, address, is_inverted: false },
                level: false,
                changed: None,
            }],
        })
    }

    /// Only where the block's power accounts for its contact.
    fn block_cause(&self, address: Address, level: bool, time: Option<Duration>) -> Option<Cause> {
        let (place, mode) = (self.last_coil(address)?, self.project.program.blocks.get(&address)?.mode());
        let (power, kind) = match (address.kind(), mode, level) {
            (Kind::T, 1 | 2 | 8, true) => (true, CauseKind::Timed),
            (Kind::T, 3 | 4, false)
                if time.is_some() && self.settled(place, time, |power| power[0] == Some(false)).is_some() =>
            {
                (false, CauseKind::Timed)
            }
            (Kind::T, 4, _) if time.is_some() => (!level, CauseKind::Follows),
            (Kind::T, 3, true) if time.is_none() && self.has_power(address) == Some(false) => {
                (false, CauseKind::Follows)
            }
            (Kind::T, 4, _) => (false, CauseKind::Follows),
            (Kind::T, 0..=3 | 8, _)
            | (_, 0, _)
            | (Kind::C, _, true)
            | (Kind::T | Kind::G | Kind::R | Kind::F, _, false) => (level, CauseKind::Follows),
            _ => return None,
        };
        self.settled(place, time, |found| found[0] == Some(power)).map(|cause| Cause { kind, ..cause })
    }

    /// Drops one contact after another for as long as the rest settle the power, those that changed long ago first.
    fn settled(
        &self,
        place: Place,
        time: Option<Duration>,
        is_meant: impl Fn(Pair) -> bool,
    ) -> Option<Cause> {
        let drive = Drive::at(&self.project.program, place)?;
        let mut values = Some(self.values(&drive, time)).filter(|values| is_meant(drive.power(values)))?;
        // A change that this scan did not see yet does not count.
        let changed =
            |index: usize, seen: Option<bool>| {
                let (address, period) = (
                    drive.reads[index].address,
                    self.timeline.map_or(Duration::ZERO, |timeline| timeline.period()),
                );
                let traced = time
                    .zip(self.timeline)
                    .and_then(|(time, timeline)| timeline.trace.lane(Channel::Bit(address))?.value_at(time));
                self.changed(
                    address,
                    time.map(|time| {
                        if traced.map(|raw| raw != 0) == seen { time } else { time.saturating_sub(period) }
                    }),
                )
            };
        let mut order: Vec<_> =
            (0..values.len()).map(|index| (changed(index, values[index][0]), index)).collect();
        // Of two that would each do, an input says more than a relay that feeds back.
        order.sort_by_key(|&(changed, index)| (changed, drive.reads[index].address.kind().is_input(), index));
        order.retain(|&(_, index)| {
            let kept = std::mem::take(&mut values[index]);
            let is_needed = !is_meant(drive.power(&values));
            values[index] = if is_needed { kept } else { values[index] };
            is_needed
        });
        order.sort_by_key(|&(_, index)| index);
        let witnesses = order
            .into_iter()
            .filter_map(|(changed, index)| {
                Some(Witness { read: drive.reads[index], level: values[index][0]?, changed })
            })
            .collect();
        Some(Cause { place, kind: CauseKind::Follows, witnesses })
    }
}
