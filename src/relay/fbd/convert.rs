//! Turns a ladder into a diagram that behaves alike, scan for scan.
//!
//! A ladder's contacts see what the lines above have written, but a diagram reads its coils as they were
//! when the scan began. So a contact below a coil is wired to what drives that coil. The other way round,
//! a diagram's blocks see each other at once, so a contact above its block reads it through a spare relay.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Fbd, Gate, Node, NodeId, Part, Signal, Spot, differences};
use crate::grid::{Flow, Pos};
use crate::relay::blocks::{BitSource, Block, Param};
use crate::relay::{Address, Coil, CoilAction, Contact, Finding, Kind, Ladder, Logic, Place, Program};

pub struct Conversion {
    pub program: Program,
    /// Where and why the two may behave differently. The places are the ladder's.
    pub differences: Vec<Finding>,
    /// For each block that is read before it runs, the relay that carries its contact into the next scan.
    pub carriers: BTreeMap<Address, Address>,
}

/// `is_spare` says which unused relays may serve as carriers.
pub fn convert(ladder: &Program, is_spare: impl Fn(Address) -> bool) -> Result<Conversion, String> {
    let (used, watched) = (ladder.used(), ladder.settings.last_on);
    let is_free = |relay: &Address| {
        !used.contains(relay)
            && is_spare(*relay)
            && watched.is_none_or(|(first, last)| !(first..=last).contains(relay))
    };
    let last_coil: BTreeMap<_, _> =
        ladder.ladder().coils().map(|(pos, coil)| (coil.address, pos.line)).collect();
    let functions = last_coil.keys().filter(|address| address.kind().is_function());
    let mut converter = Converter {
        ladder,
        yet_to_run: functions
            .flat_map(|&at| ladder.blocks_run_by(at).map(move |(run, _)| (run, at)))
            .collect(),
        last_coil,
        spare: ladder.available(Kind::N).filter(is_free).collect(),
        made: PartialDiagram::default(),
    };
    ladder.ladder().networks().for_each(|network| converter.network(network));
    converter.finish()
}

/// Power that no gate has been made for yet.
#[derive(Clone)]
enum Power {
    /// On if there are none.
    All(Vec<Signal>),
    /// Off if there are none.
    Any(Vec<Signal>),
}

struct Converter<'a> {
    ladder: &'a Program,
    last_coil: BTreeMap<Address, usize>,
    /// The contacts of the blocks further down, each with the block that runs it.
    yet_to_run: BTreeMap<Address, Address>,
    spare: Vec<Address>,
    made: PartialDiagram,
}

#[derive(Default)]
struct PartialDiagram {
    /// Until they are laid out, nodes stand at the height of their network's first line.
    fbd: Fbd,
    network: Spot,
    /// How many blocks were asked for, which may be more than there are numbers.
    blocks: usize,
    params: BTreeMap<Address, Block>,
    /// What each contact that the lines so far have written is now.
    present: BTreeMap<Address, Signal>,
    /// The bits that blocks so far drive by themselves, each with its block.
    driven: BTreeMap<Address, Address>,
    /// The gates of this network, so that none is made twice.
    gates: BTreeMap<(Gate, Vec<Signal>), Signal>,
    /// The node that runs each block, by the line of its coil.
    runners: BTreeMap<usize, NodeId>,
    carriers: BTreeMap<Address, Address>,
    differences: Vec<Finding>,
}

impl Converter<'_> {
    fn network(&mut self, lines: Range<usize>) {
        let ladder = self.ladder.ladder();
        (self.made.network, self.made.gates) = (Spot::new(0, lines.start as i32), BTreeMap::new());
        for (line, mut power) in lines.clone().zip(ladder.sweep(lines, self)) {
            let (Some(coil), Some(power)) = (ladder.coil(line), power.arriving.pop()) else { continue };
            if coil.address.kind().can_latch() {
                self.bit_coil(line, coil, power);
            } else if self.last_coil[&coil.address] == line {
                self.block_coil(line, coil.address, power);
            }
        }
    }

    fn bit_coil(&mut self, line: usize, Coil { action, address }: Coil, power: Power) {
        let signal = if action == CoilAction::Output {
            self.signal(power)
        } else {
            let (rose, present) = (self.edge(Gate::AndEdge, power), self.read(address, Place::Coil(line)));
            match action {
                CoilAction::Set => self.gate(Gate::Or, vec![rose, present]),
                CoilAction::Reset => {
                    let keeps = self.gate(Gate::Not, vec![rose]);
                    self.gate(Gate::And, vec![keeps, present])
                }
                _ => self.gate(Gate::Xor, vec![rose, present]),
            }
        };
        self.write(address, signal);
    }

    fn write(&mut self, address: Address, signal: Signal) {
        self.made.present.insert(address, signal);
        let node = Node {
            inputs: [Some(signal), None, None, None],
            ..Node::new(Part::Coil(address), self.made.network)
        };
        self.made.fbd.insert(NodeId::Coil(address, 0), node);
    }

    fn block_coil(&mut self, line: usize, address: Address, power: Power) {
        let Some(mut block) = self.ladder.blocks.get(&address).cloned() else { return };
        let enable = self.signal(power);
        for param in block.params() {
            let signal = match block.get(param) {
                // A block sees its own contact of the scan before in either language.
                Param::Bit(BitSource::Open(source)) if source != address => {
                    self.read(source, Place::Coil(line))
                }
                Param::Bit(BitSource::Closed(source)) => {
                    let open = self.read(source, Place::Coil(line));
                    self.gate(Gate::Not, vec![open])
                }
                _ => continue,
            };
            block.set(param, signal.as_param());
        }
        let id = if address.kind().is_function() {
            let number = self.add(Part::Function(address), &[enable]);
            self.made.present.insert(address, Signal::Bit(number));
            self.ladder.blocks_run_by(address).for_each(|(run, _)| _ = self.yet_to_run.remove(&run));
            // The error coil follows the block's output, so it becomes a coil like any other.
            if let Some((param, Param::Coil(relay))) =
                block.param("error").map(|param| (param, block.get(param)))
            {
                block.set(param, Param::Nothing);
                self.write(relay, Signal::Bit(number));
            }
            NodeId::Block(number)
        } else {
            self.write(address, enable);
            NodeId::Coil(address, 0)
        };
        // An L block works after the scan in either language.
        let driven = block
            .driven_bits(address)
            .into_iter()
            .filter(|bit| bit.kind().can_latch() && address.kind() != Kind::L);
        self.made.driven.extend(driven.map(|bit| (bit, address)));
        self.made.runners.insert(line, id);
        self.made.params.insert(address, block);
    }

    /// What a contact at `place` sees.
    fn read(&mut self, address: Address, place: Place) -> Signal {
        if let Some(driver) = self.made.driven.get(&address) {
            self.differs(place, format!("the ladder sees here what {driver} has just written to {address}. The diagram sees it one scan later"));
        }
        if let Some(&signal) = self.made.present.get(&address) {
            return signal;
        }
        let Some(&runner) = self.yet_to_run.get(&address) else { return Signal::Bit(address) };
        let Some(carrier) = self.made.carriers.get(&address).copied().or_else(|| self.spare.pop()) else {
            self.differs(place, format!("{address} is read above its coil, and no N relay is free to delay it. The diagram sees it one scan sooner"));
            return Signal::Bit(address);
        };
        self.made.carriers.insert(address, carrier);
        if self.ladder.is_retentive(runner) {
            self.differs(place, format!("{address} is read above its coil, through {carrier}. In the first scan after STOP or a power loss, {carrier} is off even if {address} was retained on"));
        }
        Signal::Bit(carrier)
    }

    fn differs(&mut self, place: Place, why: String) {
        self.made.differences.push(Finding::warning(place, why));
    }

    fn add(&mut self, part: Part, inputs: &[Signal]) -> Address {
        self.made.blocks += 1;
        let number = Address::fixed(Kind::B, self.made.blocks.min(Kind::B.count().into()) as u16);
        let inputs = std::array::from_fn(|index| inputs.get(index).copied());
        self.made.fbd.insert(NodeId::Block(number), Node { inputs, ..Node::new(part, self.made.network) });
        number
    }

    fn gate(&mut self, gate: Gate, inputs: Vec<Signal>) -> Signal {
        let key = (gate, inputs);
        let known = self.made.gates.get(&key).copied();
        let signal = known.unwrap_or_else(|| Signal::Bit(self.add(Part::Gate(gate), &key.1)));
        self.made.gates.insert(key, signal);
        signal
    }

    /// Chains gates until `most` signals are left.
    fn reduced(&mut self, gate: Gate, mut signals: Vec<Signal>, most: usize) -> Vec<Signal> {
        while signals.len() > most {
            let first = signals.drain(..(signals.len() - most + 1).min(gate.inputs().into())).collect();
            signals.insert(0, self.gate(gate, first));
        }
        signals
    }

    fn signal(&mut self, power: Power) -> Signal {
        let (gate, signals, none) = match power {
            Power::All(signals) => (Gate::And, signals, Signal::Hi),
            Power::Any(signals) => (Gate::Or, signals, Signal::Lo),
        };
        self.reduced(gate, signals, 1).pop().unwrap_or(none)
    }

    fn factors(&mut self, power: Power) -> Vec<Signal> {
        match power {
            Power::All(signals) => signals,
            any => vec![self.signal(any)],
        }
    }

    fn edge(&mut self, gate: Gate, power: Power) -> Signal {
        let factors = self.factors(power);
        let inputs = if factors.is_empty() { vec![Signal::Hi] } else { self.reduced(Gate::And, factors, 3) };
        self.gate(gate, inputs)
    }

    fn finish(mut self) -> Result<Conversion, String> {
        if self.made.blocks > Kind::B.count().into() {
            let (needed, most) = (self.made.blocks, Kind::B.count());
            return Err(format!(
                "the diagram would need {needed} blocks, and no relay holds more than {most}. Shorten the ladder"
            ));
        }
        for (contact, carrier) in self.made.carriers.clone() {
            let runner = self.last_coil.get(&contact).and_then(|line| self.made.runners.get(line));
            self.made.network =
                runner.and_then(|&id| self.made.fbd.node(id)).map_or(self.made.network, |node| node.at);
            self.write(carrier, self.made.present.get(&contact).copied().unwrap_or(Signal::Bit(contact)));
        }
        let (ladder, PartialDiagram { fbd, params, runners, carriers, mut differences, .. }) =
            (self.ladder, self.made);
        let mut program = Program { logic: Logic::Fbd(fbd), ..ladder.clone() };
        program.blocks.extend(params);
        differences.extend(differences::of_order(&program, &runners));
        differences.extend(differences::of_shared_bits(ladder));
        differences.sort();
        differences.dedup();
        lay_out(&mut program, ladder.ladder());
        Ok(Conversion { program, differences, carriers })
    }
}

/// Each network becomes a group of its own, under its comments.
fn lay_out(program: &mut Program, ladder: &Ladder) {
    for link in program.links() {
        let network = |id| program.node(id).map(|node| node.at);
        if link.from.is_some_and(|from| network(from.node) != network(link.pin.node)) {
            program.set_cut(link.pin, true);
        }
    }
    let mut captions = BTreeMap::new();
    let Some(fbd) = program.fbd_mut() else { return };
    for lines in ladder.networks() {
        let at = Spot::new(0, lines.start as i32);
        let text: Vec<_> = lines.map(|line| ladder.comment(line)).filter(|text| !text.is_empty()).collect();
        let part = Part::Comment(text.join("\n"));
        if let Some(id) = fbd.free_id(&part, |_| true).filter(|_| !text.is_empty()) {
            captions.extend(fbd.nodes().find(|(_, node)| node.at == at).map(|(first, _)| (id, first)));
            fbd.insert(id, Node::new(part, at));
        }
    }
    let all = fbd.nodes().map(|(id, _)| id).collect();
    program.arrange(&all, Spot::MARGIN, &captions);
}

impl Flow<Contact> for Converter<'_> {
    type Power = Power;

    fn constant(&mut self, on: bool) -> Power {
        if on { Power::All(Vec::new()) } else { Power::Any(Vec::new()) }
    }

    fn through(&mut self, pos: Pos, contact: Contact, arriving: Power) -> Power {
        let address = match contact {
            _ if matches!(&arriving, Power::Any(none) if none.is_empty()) => return arriving,
            Contact::Rising => return Power::All(vec![self.edge(Gate::AndEdge, arriving)]),
            Contact::Falling => return Power::All(vec![self.edge(Gate::NandEdge, arriving)]),
            Contact::Open(address) | Contact::Closed(address) => address,
        };
        let (mut factors, open) = (self.factors(arriving), self.read(address, Place::Cell(pos)));
        factors.push(if contact == Contact::Open(address) { open } else { self.gate(Gate::Not, vec![open]) });
        Power::All(factors)
    }

    fn join(&mut self, a: Power, b: Power) -> Power {
        let mut terms = Vec::new();
        for power in [a, b] {
            match power {
                Power::Any(signals) => terms.extend(signals),
                all => terms.push(self.signal(all)),
            }
        }
        Power::Any(terms)
    }
}
