//! The engine's compiled program as a circuit that can do all that the relay can, and perhaps more.

use std::collections::{BTreeMap, BTreeSet};

use super::circuit::{Circuit, Node, Wire};
use crate::channel::Channel;
use crate::project::Project;
use crate::relay::network::{Flow, RemoteIo};
use crate::relay::{Address, Kind, Machine, Operation, Program};
use crate::rule::Expression;

#[derive(Clone, Debug, Default)]
pub struct Precision {
    /// Short times and counts are exact, and these timers run out in the right order.
    pub refined: Option<BTreeSet<Address>>,
    /// Long times run out only while all else is at rest, as waiting makes them. This leaves behaviour out, so it proves nothing.
    pub is_patient: bool,
}

pub struct CircuitModel<'a> {
    pub circuit: Circuit,
    pub program: &'a Program,
    pub precision: &'a Precision,
    /// Before a scan, the relay may be stopped and started, or lose its supply.
    pub stop: Wire,
    pub power_loss: Wire,
    /// The scan is the first since one of those, or of all.
    pub is_first: Wire,
    pub inputs: BTreeMap<Address, Wire>,
    pub levels: BTreeMap<Address, Vec<Wire>>,
    /// The contacts that change when a choice says so, each with that choice.
    pub guessed: Vec<(Address, Wire, Wire)>,
    pub watches: Vec<TimerModel>,
    /// What holds in every scan of a real relay.
    pub facts: Vec<Wire>,
    /// Relays that are read but that nothing writes, each with a latch that stands for it.
    pub unwritten: BTreeMap<Address, Wire>,
    slots: BTreeMap<usize, Wire>,
    latches: Vec<(usize, Wire)>,
    addresses: Vec<Address>,
    written: BTreeSet<usize>,
}

/// What a link, a module or another station may change between scans.
fn written_from_outside(whole: &Project, station: usize, program: &Program) -> BTreeSet<Address> {
    let linked = program
        .active_blocks()
        .into_iter()
        .filter(|(address, _)| address.kind() == Kind::L)
        .flat_map(|(address, block)| block.driven_bits(address));
    let sent = whole
        .relays()
        .flat_map(|other| &other.program.network.links)
        .filter(|link| !link.is_input() && whole.peer(&link.peer) == Some(station))
        .map(|link| link.remote);
    let lent = Kind::Q.addresses().filter(|_| program.network.remote_io == RemoteIo::Slave);
    let fed = program.bound().filter(|&(_, flow)| flow == Flow::In).map(|(address, _)| address);
    let special = Kind::M.addresses().filter(|&relay| relay.is_special() && relay != Address::FIRST_SCAN);
    linked
        .chain(sent)
        .chain(lent)
        .chain(fed)
        .chain(special)
        .filter(|address| address.kind().has_contact())
        .collect()
}

impl<'a> CircuitModel<'a> {
    /// Returns it with the latch that comes on after a scan has broken `rule`.
    pub fn new(
        whole: &'a Project,
        station: usize,
        machine: &'a Machine,
        rule: &Expression,
        precision: &'a Precision,
    ) -> (Self, Wire) {
        let (mut circuit, operations) = (Circuit::new(), machine.operations());
        let (stop, power_loss, has_begun) = (circuit.choice(), circuit.choice(), circuit.delayed(Wire::ON));
        let mut model = Self {
            is_first: circuit.any([stop, power_loss, !has_begun]),
            circuit,
            program: machine.program(),
            precision,
            stop,
            power_loss,
            inputs: BTreeMap::new(),
            levels: BTreeMap::new(),
            guessed: Vec::new(),
            watches: Vec::new(),
            facts: Vec::new(),
            unwritten: BTreeMap::new(),
            slots: BTreeMap::from([(Operation::OFF, Wire::OFF), (Operation::ON, Wire::ON)]),
            latches: Vec::new(),
            addresses: Address::all().collect(),
            written: operations.iter().flat_map(Operation::targets).collect(),
        };
        let outside = written_from_outside(whole, station, machine.program());
        model.begin(&outside);
        for operation in &operations {
            match operation {
                Operation::Lookup { inputs, table, target } => {
                    let inputs: Vec<_> = inputs.iter().map(|&slot| model.read(slot)).collect();
                    let result = model.circuit.look_up(*table, &inputs);
                    model.write(*target, result);
                }
                Operation::Call(call) => model.call(call),
            }
        }
        // L blocks and the port have their say after the program.
        let has_port = model.program.port_user().is_some();
        outside
            .iter()
            .filter(|&&address| has_port && address != Address::BLINK)
            .for_each(|&address| model.set_free(address));
        let is_broken = model.evaluate(rule);
        let bad = model.finish(is_broken);
        (model, bad)
    }

    fn begin(&mut self, outside: &BTreeSet<Address>) {
        let is_input = |address: &Address| {
            address.kind().is_input() && (address.kind() != Kind::Z || self.program.settings.z_keys)
        };
        for address in Address::all().filter(is_input).chain(outside.iter().copied()).collect::<Vec<_>>() {
            self.set_free(address);
            let choice = self.read(address.index());
            if address == Address::BLINK {
                self.guessed.push((address, choice, choice))
            } else {
                _ = self.inputs.insert(address, choice)
            }
        }
        // The relay turns M31 on for its first scan and off for the second. After that a coil may write it.
        let first_scan = Address::FIRST_SCAN.index();
        let (was_first, kept) = (
            self.circuit.delayed(self.is_first),
            if self.written.contains(&first_scan) { self.read(first_scan) } else { Wire::OFF },
        );
        let kept = self.circuit.and(kept, !was_first);
        let level = self.circuit.or(self.is_first, kept);
        self.write(first_scan, level);
    }

    fn set_free(&mut self, address: Address) {
        let choice = self.circuit.choice();
        self.write(address.index(), choice);
    }

    /// Whether what `address` holds lasts into this scan.
    pub fn survives(&mut self, address: Option<Address>) -> Wire {
        let function = address.map(|address| {
            self.program
                .producers()
                .into_iter()
                .find(|&(_, output)| output == address)
                .map_or(address, |(function, _)| function)
        });
        let (settings, is_retentive) =
            (self.program.settings, function.is_some_and(|block| self.program.is_retentive(block)));
        match function.map(|address| (address.kind(), address.number())) {
            Some((Kind::C, _)) if is_retentive && settings.c_keep => Wire::ON,
            Some((Kind::M, ..=0x30)) if settings.m_keep => !self.stop,
            _ if is_retentive => !self.stop,
            _ => self.circuit.and(!self.stop, !self.power_loss),
        }
    }

    pub fn read(&mut self, slot: usize) -> Wire {
        if let Some(&wire) = self.slots.get(&slot) {
            return wire;
        }
        let (latch, address) = (self.circuit.latch(), self.addresses.get(slot).copied());
        let survives = self.survives(address);
        let wire = self.circuit.and(latch, survives);
        self.unwritten
            .extend(address.filter(|_| !self.written.contains(&slot)).map(|address| (address, latch)));
        self.latches.push((slot, latch));
        self.write(slot, wire);
        wire
    }

    pub fn write(&mut self, slot: usize, wire: Wire) {
        self.slots.insert(slot, wire);
    }

    fn evaluate(&mut self, expression: &Expression) -> Wire {
        match expression {
            Expression::All(parts) | Expression::Any(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.evaluate(part)).collect();
                if let Expression::All(_) = expression {
                    self.circuit.all(parts)
                } else {
                    self.circuit.any(parts)
                }
            }
            Expression::Not(inner) => !self.evaluate(inner),
            &Expression::Bit(Channel::Bit(address)) => self.read(address.index()),
            Expression::Bit(_) | Expression::Compare(..) => self.circuit.choice(),
        }
    }

    fn finish(&mut self, is_broken: Wire) -> Wire {
        self.latches.iter().for_each(|&(slot, latch)| self.circuit.feed(latch, self.slots[&slot]));
        self.order_timers();
        if self.precision.is_patient {
            self.be_patient(is_broken);
        }
        let (was_unreal, facts) = (self.circuit.latch(), std::mem::take(&mut self.facts));
        // A fact about something that cannot matter would only drag that in.
        let cone = self.circuit.cone(is_broken);
        let facts = facts
            .into_iter()
            .filter(|&fact| {
                self.precision.refined.is_some()
                    || self.circuit.cone(fact).iter().zip(&cone).skip(1).any(|(a, b)| a & b)
            })
            .collect::<Vec<_>>();
        let is_real = self.circuit.all(facts.into_iter().chain([!was_unreal]));
        self.circuit.feed(was_unreal, !is_real);
        let (counts, bad) = (self.circuit.and(is_broken, is_real), self.circuit.latch());
        self.circuit.feed(bad, counts);
        bad
    }

    fn be_patient(&mut self, is_broken: Wire) {
        let cone = self.circuit.cone(is_broken);
        let latches: Vec<_> = self
            .circuit
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(index, node)| {
                if let (Node::Latch(next), true) = (node, cone[index]) {
                    Some((Wire::of(index, true), *next))
                } else {
                    None
                }
            })
            .collect();
        let changes: Vec<_> = latches.into_iter().map(|(now, next)| self.circuit.differ(now, next)).collect();
        let is_at_rest = !self.circuit.any(changes);
        let was_at_rest = self.circuit.delayed(is_at_rest);
        for (_, _, choice) in self
            .guessed
            .clone()
            .into_iter()
            .filter(|&(address, _, choice)| address.kind() == Kind::T && cone[choice.node()])
        {
            let fact = self.circuit.or(!choice, was_at_rest);
            self.facts.push(fact);
        }
    }
}

/// A timer that runs up to its time and stays there, as one scan finds and leaves it.
#[derive(Clone, Copy)]
pub struct TimerModel {
    pub(super) address: Address,
    pub(super) scans: u64,
    pub(super) was_full: Wire,
    pub(super) is_full: Wire,
    /// This scan adds to its time, or clears it.
    pub(super) counts: Wire,
    pub(super) clears: Wire,
    pub(super) runs_out: Wire,
    pub(super) survives: Wire,
}
