//! A project for a relay.

use std::collections::{BTreeMap, BTreeSet};

use super::checks::respelt_step;
use super::{Actuator, Checks, DeviceKind, DeviceProject, Language, Project, Switch, Symbol, Symbols};
use crate::grid::Rungs;
use crate::relay::blocks::{Block, Scale, timer};
use crate::relay::{Address, Coil, CoilAction, Kind, Model, Place, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RelayProject {
    pub program: Program,
    pub symbols: Symbols,
    /// What is wired to each input in the simulator, where it is not a plain switch.
    pub(super) switches: BTreeMap<Address, Switch>,
    /// The analog inputs that the simulator feeds a current, and not a voltage.
    pub current_inputs: BTreeSet<Address>,
    pub watch: Vec<Address>,
    pub checks: Checks,
    /// As a station.
    pub name: String,
    /// The further stations, which are relays and have none of their own.
    pub(super) others: Vec<Project>,
    pub(super) mentions: Mentions,
}

impl DeviceProject for RelayProject {
    fn kind(&self) -> DeviceKind {
        DeviceKind::Relay
    }

    fn model_summary(&self) -> String {
        self.program.model.summary()
    }

    fn model_name(&self) -> &'static str {
        self.program.model.name
    }

    fn language(&self) -> Language {
        if self.program.is_fbd() { Language::Fbd } else { Language::Ladder }
    }

    fn checks(&self) -> &Checks {
        &self.checks
    }

    fn checks_mut(&mut self) -> &mut Checks {
        &mut self.checks
    }

    fn rungs(&self) -> &dyn Rungs {
        self.program.ladder()
    }

    fn rungs_mut(&mut self) -> Option<&mut dyn Rungs> {
        Some(self.program.ladder_mut()?)
    }

    fn symbol_rows(&self) -> Vec<[String; 3]> {
        self.symbols
            .iter()
            .map(|(address, symbol)| [address.to_string(), symbol.name.clone(), symbol.comment.clone()])
            .collect()
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn further_stations(&self) -> &[Project] {
        &self.others
    }

    fn same_drawing(&self, other: &Project) -> bool {
        other.relay().is_some_and(|other| self.program.same_drawing(&other.program))
    }

    fn runs_like(&self, other: &Project) -> bool {
        other.relay().is_some_and(|other| {
            (&self.program, &self.switches, &self.checks.rules, &self.name)
                == (&other.program, &other.switches, &other.checks.rules, &other.name)
        })
    }
}

impl RelayProject {
    pub fn new(model: &'static Model, contacts: usize) -> Self {
        Self {
            program: Program::new(model, contacts),
            symbols: Symbols::default(),
            switches: BTreeMap::new(),
            current_inputs: BTreeSet::new(),
            watch: Vec::new(),
            checks: Checks::default(),
            name: String::new(),
            others: Vec::new(),
            mentions: Mentions::default(),
        }
    }

    /// Without the other stations, as it goes into a device.
    pub fn alone(&self) -> Self {
        Self { others: Vec::new(), ..self.clone() }
    }

    pub fn switch(&self, input: Address) -> Switch {
        self.switches.get(&input).cloned().unwrap_or_default()
    }

    /// Those that are not plain switches.
    pub fn switches(&self) -> impl Iterator<Item = (Address, &Switch)> {
        self.switches.iter().map(|(&input, switch)| (input, switch))
    }

    pub fn set_switch(&mut self, input: Address, switch: Switch) {
        if switch == Switch::default() {
            self.switches.remove(&input);
        } else {
            self.switches.insert(input, switch);
        }
    }

    pub fn is_push_button(&self, input: Address) -> bool {
        self.switch(input).actuator == Actuator::Momentary || input.kind() == Kind::Z
    }

    pub fn set_watched(&mut self, address: Address, watched: bool) {
        if !watched {
            self.watch.retain(|&other| other != address);
        } else if !self.watch.contains(&address) {
            self.watch.push(address);
        }
    }

    /// The inputs that are on when nobody touches anything.
    pub fn normally_closed_inputs(&self) -> impl Iterator<Item = Address> {
        self.switches.iter().filter(|(_, switch)| switch.normally_closed).map(|(&input, _)| input)
    }

    /// Draws a coil. A block that has no parameters yet gets its starting ones, and the flip-flop coil
    /// of a timer stands for its mode 7.
    pub fn set_coil(&mut self, line: usize, coil: Coil) {
        self.program.edit_ladder(|ladder| ladder.set_coil(line, coil));
        let Some(starter) = Block::starter(coil.address.kind()).filter(|_| coil.address.kind().has_coil())
        else {
            return;
        };
        let mut block = self.program.blocks.remove(&coil.address).unwrap_or(starter);
        let wants_cascade = coil.address.kind() == Kind::T && coil.action == CoilAction::FlipFlop;
        if wants_cascade != block.is_cascade() {
            block.set_mode(if wants_cascade { timer::CASCADE } else { 1 });
        }
        self.set_block(coil.address, block);
    }

    /// Gives a block its parameters. A timer's coil follows into and out of mode 7, where it also claims
    /// the next timer, if that has no coil.
    pub fn set_block(&mut self, address: Address, block: Block) {
        let is_cascade = block.is_cascade();
        let place_of =
            |address| self.program.coils().find(|(_, coil)| coil.address == address).map(|(place, _)| place);
        let own_place = place_of(address);
        let free_partner = address.plus(1).filter(|&next| self.program.has(next) && place_of(next).is_none());
        let own_lines: Vec<_> = self
            .program
            .ladder()
            .coils()
            .filter(|(_, coil)| coil.address == address)
            .map(|(pos, _)| pos.line)
            .collect();
        let action = if is_cascade { CoilAction::FlipFlop } else { CoilAction::Output };
        self.program.edit_ladder(|ladder| {
            own_lines.iter().for_each(|&line| ladder.set_coil(line, Coil { action, address }))
        });
        if let Some(partner) = free_partner.filter(|_| is_cascade && own_place.is_some()) {
            self.program.blocks.entry(partner).or_insert_with(|| block.clone()).set_mode(timer::CASCADE);
        }
        self.program.blocks.insert(address, block);
        if let Some(Place::Node(id)) = own_place {
            self.program.make_room(id);
            self.program.shift(&[id].into(), Default::default());
        }
    }

    /// Takes over the names that are free, for the addresses that have none.
    pub(super) fn adopt_symbols<'a>(&mut self, symbols: impl Iterator<Item = (Address, &'a Symbol)>) {
        for (address, symbol) in symbols {
            if !self.symbols.contains(address) && self.symbols.named(&symbol.name).next().is_none() {
                self.rename(address, &symbol.name);
                self.describe(address, &symbol.comment);
            }
        }
    }

    /// How the current value of `address` reads in real units.
    pub fn scale(&self, address: Address) -> Scale {
        if self.current_inputs.contains(&address) { Scale::MILLIAMPS } else { self.program.scale(address) }
    }

    /// Names an address. Every word in a test or rule goes on meaning the address that it meant.
    pub fn rename(&mut self, address: Address, name: &str) {
        let before = self.symbols.clone();
        self.symbols.set(address, Symbol { name: name.to_owned(), ..before.get(address) });
        let after = self.symbols.clone();
        self.respell(|word| {
            let meant = before.resolve(word).ok()?;
            (after.resolve(word) != Ok(meant)).then(|| after.reference_to(meant))
        });
    }

    pub(super) fn respell(&mut self, respelt: impl Fn(&str) -> Option<String> + Copy) {
        self.checks.respell(respelt);
        self.mentions.steps.iter_mut().for_each(|step| *step = respelt_step(step, respelt));
    }

    pub fn describe(&mut self, address: Address, comment: &str) {
        self.symbols.set(address, Symbol { comment: comment.to_owned(), ..self.symbols.get(address) });
    }

    /// The first address of `kind` that is neither used nor named.
    pub fn next_free(&self, kind: Kind) -> Option<Address> {
        self.first_unused(kind, &self.program.used())
    }

    fn first_unused(&self, kind: Kind, used: &BTreeSet<Address>) -> Option<Address> {
        let is_free = |address: &Address| !used.contains(address) && self.symbols.name(*address).is_empty();
        self.program.available(kind).filter(|address| !address.is_special()).find(is_free)
    }

    /// The addresses worth putting in a list: the terminals, whatever is used or named, and the next
    /// free one of each kind.
    pub fn offered(&self) -> BTreeSet<Address> {
        let used = self.program.used();
        let mut offered = used.clone();
        offered.extend(self.symbols.iter().map(|(address, _)| address));
        for &kind in Kind::ALL {
            if matches!(kind, Kind::I | Kind::X | Kind::Q | Kind::Y | Kind::A | Kind::AT | Kind::AQ) {
                offered.extend(self.program.available(kind));
            } else if kind != Kind::W {
                offered.extend(self.first_unused(kind, &used));
            }
        }
        offered
    }

    /// `Start (I01)`, or just `I01`.
    pub fn label(&self, address: Address) -> String {
        match self.symbols.name(address) {
            "" => address.to_string(),
            name => format!("{name} ({address})"),
        }
    }
}

/// What the other stations say of one while it is being changed, so that a rename or a move takes that along.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Mentions {
    pub steps: Vec<String>,
    pub addresses: Vec<Address>,
}
