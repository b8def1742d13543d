//! Everything that decides what a relay does.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::{Block, Scale};
use super::{Address, AnalogScale, Contact, Expansion, Kind, Ladder, Model, Settings};
use crate::grid::Pos;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub model: &'static Model,
    pub expansion: Expansion,
    pub settings: Settings,
    /// For A01 to A08.
    pub analog: [AnalogScale; 8],
    /// Parameters outlive their coil, so cutting and pasting a timer keeps its time.
    pub blocks: BTreeMap<Address, Block>,
    pub ladder: Ladder,
}

impl Program {
    pub fn new(model: &'static Model, contacts: usize) -> Self {
        Self {
            model,
            expansion: Expansion::default(),
            settings: Settings::default(),
            analog: Default::default(),
            blocks: BTreeMap::new(),
            ladder: Ladder::new(contacts),
        }
    }

    pub fn max_lines(&self) -> usize {
        self.model.max_lines(self.ladder.columns())
    }

    /// The vendor's measure of room: every place on every line, less those occupied.
    pub fn free_space(&self) -> usize {
        let cells = self.ladder.lines().flat_map(|line| &line.cells).filter(|cell| !cell.element.is_empty());
        let occupied = cells.count() + self.ladder.coils().count();
        (self.max_lines() * (self.ladder.columns() + 1)).saturating_sub(occupied)
    }

    /// Whether the model and its modules have `address`.
    pub fn has(&self, address: Address) -> bool {
        let number = address.number();
        match address.kind() {
            Kind::I => number <= self.model.inputs,
            Kind::Q => number <= self.model.outputs,
            Kind::X | Kind::Y => number.div_ceil(4) <= self.expansion.digital,
            Kind::Z => self.model.z_keys,
            Kind::A | Kind::V if number <= 4 => number <= self.model.analog_inputs,
            Kind::A | Kind::V => self.expansion.analog_in > 0,
            Kind::M | Kind::N | Kind::T | Kind::C => true,
        }
    }

    /// Why `address` cannot be used, with the remedy.
    pub fn lacks(&self, address: Address) -> Option<String> {
        if self.has(address) {
            return None;
        }
        let model = self.model.name;
        Some(match address.kind() {
            Kind::X | Kind::Y => format!(
                "{address} is on digital expansion module {}, which is not fitted. Add it in the settings",
                address.number().div_ceil(4)
            ),
            Kind::A | Kind::V if address.number() > 4 => {
                format!(
                    "{address} is on the analog input module, which is not fitted. Add it in the settings"
                )
            }
            kind => match self.available(kind).take_while(|other| *other < address).last() {
                Some(last) => {
                    format!("the {model} has no {address}. Use {last} or lower, or choose a larger model")
                }
                None => format!("the {model} has no {}s. Use another address or model", kind.noun()),
            },
        })
    }

    pub fn available(&self, kind: Kind) -> impl Iterator<Item = Address> {
        kind.addresses().filter(|&address| self.has(address))
    }

    /// How the current value of `address` reads in real units.
    pub fn scale(&self, address: Address) -> Scale {
        match self.blocks.get(&address) {
            Some(block) => block.value_scale(),
            None if address.kind() == Kind::A => Scale::VOLTS,
            None => Scale::PLAIN,
        }
    }

    /// Every place that reads an address: contacts, and the coils of blocks that have it as a parameter.
    pub fn reads(&self) -> impl Iterator<Item = (Pos, Address)> {
        let contacts =
            self.ladder.contacts().filter_map(|(pos, contact)| Some((pos, Contact::address(contact)?)));
        let parameters = self.ladder.coils().flat_map(|(pos, coil)| {
            self.blocks
                .get(&coil.address)
                .into_iter()
                .flat_map(Block::reads)
                .map(move |address| (pos, address))
        });
        contacts.chain(parameters)
    }

    pub fn writes(&self) -> impl Iterator<Item = (Pos, Address)> {
        self.ladder.coils().map(|(pos, coil)| (pos, coil.address))
    }

    pub fn used(&self) -> BTreeSet<Address> {
        self.reads().chain(self.writes()).map(|(_, address)| address).collect()
    }

    /// Whether both would behave alike and be drawn alike. Comments and unused blocks do not count.
    pub fn same_logic(&self, other: &Self) -> bool {
        (self.model, self.expansion, self.settings, self.analog)
            == (other.model, other.expansion, other.settings, other.analog)
            && self.same_drawing(other)
            && self.writes().all(|(_, address)| self.blocks.get(&address) == other.blocks.get(&address))
    }

    pub fn same_drawing(&self, other: &Self) -> bool {
        let logic = |ladder: &Ladder, line| {
            ladder.line(line).filter(|line| line.has_logic()).map(|line| (line.cells.clone(), line.coil))
        };
        (0..self.ladder.len().max(other.ladder.len()))
            .all(|line| logic(&self.ladder, line) == logic(&other.ladder, line))
    }
}
