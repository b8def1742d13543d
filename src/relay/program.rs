//! Everything that decides what a relay does.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::blocks::{Block, Param, Scale, Unit, output};
use super::{Address, AnalogScale, Contact, Expansion, Family, Kind, Ladder, Model, Settings};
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
        let (model, number) = (self.model, address.number());
        match address.kind() {
            Kind::I => model.has_input(number),
            Kind::Q => number <= model.outputs,
            Kind::X | Kind::Y => number.div_ceil(4) <= self.expansion.digital,
            Kind::Z => model.z_keys,
            Kind::A | Kind::V if number <= 4 => number <= model.analog_inputs,
            Kind::A | Kind::V => self.expansion.analog_in > 0,
            Kind::AT => self.expansion.temperature > 0,
            Kind::AQ => number.div_ceil(2) <= self.expansion.analog_out,
            Kind::M | Kind::N => number <= model.family.auxiliary_relays(),
            Kind::F => model.family == Family::ISmart,
            Kind::P => model.transistor_outputs,
            _ => true,
        }
    }

    /// Why `address` cannot be used, with the remedy.
    pub fn lacks(&self, address: Address) -> Option<String> {
        if self.has(address) {
            return None;
        }
        let (model, number) = (self.model.name, address.number());
        let module = match address.kind() {
            Kind::X | Kind::Y => format!("digital expansion module {}", number.div_ceil(4)),
            Kind::A | Kind::V if number > 4 => "the analog input module".to_owned(),
            Kind::AT => "the temperature module".to_owned(),
            Kind::AQ => format!("analog output module {}", number.div_ceil(2)),
            Kind::P => {
                return Some(format!(
                    "the {model} has relay outputs, which cannot pulse. Choose a transistor model"
                ));
            }
            kind => {
                return Some(match self.available(kind).take_while(|other| *other < address).last() {
                    Some(last) => {
                        format!("the {model} has no {address}. Use {last} or lower, or choose a larger model")
                    }
                    None => format!("the {model} has no {}s. Use another address or model", kind.noun()),
                });
            }
        };
        let remedy = if self.model.expandable {
            "Add it in the settings"
        } else {
            "Choose a model that takes modules"
        };
        Some(format!("{address} is on {module}, which is not fitted. {remedy}"))
    }

    pub fn available(&self, kind: Kind) -> impl Iterator<Item = Address> {
        kind.addresses().filter(|&address| self.has(address))
    }

    /// How the current value of `address` reads in real units.
    pub fn scale(&self, address: Address) -> Scale {
        self.scale_within(address, 2)
    }

    /// The mode that an analog output starts in.
    pub fn output_mode(&self, output: Address) -> i32 {
        let register =
            Address::OUTPUT_MODES.plus(output.number() - 1).and_then(|register| self.blocks.get(&register));
        register.and_then(|register| register.constant("preset")).unwrap_or(0)
    }

    /// How a parameter of `block` with this unit reads.
    pub fn scale_of(&self, block: &Block, unit: Unit) -> Scale {
        self.unit_within(block, unit, 2)
    }

    /// Blocks borrow their units from one another, perhaps in a circle, so `hops` ends the search.
    fn scale_within(&self, address: Address, hops: u8) -> Scale {
        match (address.kind(), self.blocks.get(&address)) {
            (Kind::A, _) => Scale::VOLTS,
            (Kind::AT, _) => Scale::CELSIUS,
            (Kind::AQ, _) => output::scale(self.output_mode(address)),
            (_, Some(block)) => self.unit_within(block, block.spec().value_unit, hops),
            (_, None) => Scale::PLAIN,
        }
    }

    fn unit_within(&self, block: &Block, unit: Unit, hops: u8) -> Scale {
        match unit {
            Unit::Fixed(scale) => scale,
            Unit::TimeBase => block.time_base().scale,
            Unit::Like(key) => match block.active(key) {
                Some(Param::ValueOf(source)) if hops > 0 => self.scale_within(source, hops - 1),
                _ => Scale::PLAIN,
            },
        }
    }

    /// What a parameter of the block at `owner` can hold, given the range in its description.
    pub fn range_of(&self, owner: Address, described: &RangeInclusive<i32>) -> RangeInclusive<i32> {
        if owner.kind() == Kind::DR { self.settings.register_range() } else { described.clone() }
    }

    /// The timer that gives a timer in mode 7 its second time.
    pub fn partner_of(&self, address: Address) -> Option<Address> {
        self.blocks.get(&address).filter(|block| block.is_cascade()).and_then(|_| address.plus(1))
    }

    /// The blocks that the coil of `address` runs: its own, and its partner.
    pub fn blocks_run_by(&self, address: Address) -> impl Iterator<Item = (Address, &Block)> {
        [address]
            .into_iter()
            .chain(self.partner_of(address))
            .filter_map(|at| Some((at, self.blocks.get(&at)?)))
    }

    /// The blocks that work without a coil: analog outputs, and the registers that set the relay up.
    pub fn standing_blocks(&self) -> impl Iterator<Item = (Address, &Block)> {
        let stands = |address: Address| address.kind() == Kind::AQ || address.is_setup_register();
        self.blocks
            .iter()
            .map(|(&address, block)| (address, block))
            .filter(move |&(address, _)| stands(address))
    }

    /// Every block that has an effect. Others are only parameters that outlived their coil.
    pub fn active_blocks(&self) -> BTreeMap<Address, &Block> {
        self.ladder
            .coils()
            .flat_map(|(_, coil)| self.blocks_run_by(coil.address))
            .chain(self.standing_blocks())
            .collect()
    }

    /// Every place that reads an address: contacts, and the coils of blocks that have it as a parameter.
    pub fn reads(&self) -> impl Iterator<Item = (Pos, Address)> {
        let contacts =
            self.ladder.contacts().filter_map(|(pos, contact)| Some((pos, Contact::address(contact)?)));
        let parameters = self.ladder.coils().flat_map(|(pos, coil)| {
            self.blocks_run_by(coil.address)
                .flat_map(|(_, block)| block.reads())
                .map(move |address| (pos, address))
        });
        contacts.chain(parameters)
    }

    /// What is read anywhere, by standing blocks too.
    pub fn read_addresses(&self) -> BTreeSet<Address> {
        let standing = self.standing_blocks().flat_map(|(_, block)| block.reads());
        self.reads().map(|(_, address)| address).chain(standing).collect()
    }

    /// Every coil, and what its block writes besides itself.
    pub fn writes(&self) -> impl Iterator<Item = (Pos, Address)> {
        self.ladder.coils().flat_map(|(pos, coil)| {
            let driven = self.blocks.get(&coil.address).map(|block| block.driven_bits(coil.address));
            [coil.address].into_iter().chain(driven.into_iter().flatten()).map(move |address| (pos, address))
        })
    }

    pub fn used(&self) -> BTreeSet<Address> {
        let mut used = self.read_addresses();
        used.extend(
            self.writes()
                .map(|(_, address)| address)
                .chain(self.standing_blocks().map(|(address, _)| address)),
        );
        used
    }

    /// Whether both would behave alike and be drawn alike. Comments and unused blocks do not count.
    pub fn same_logic(&self, other: &Self) -> bool {
        self.same_setup(other) && self.same_drawing(other) && self.active_blocks() == other.active_blocks()
    }

    pub fn same_setup(&self, other: &Self) -> bool {
        (self.model, self.expansion, self.settings, self.analog)
            == (other.model, other.expansion, other.settings, other.analog)
    }

    pub fn same_drawing(&self, other: &Self) -> bool {
        let logic = |ladder: &Ladder, line| {
            ladder.line(line).filter(|line| line.has_logic()).map(|line| (line.cells.clone(), line.coil))
        };
        (0..self.ladder.len().max(other.ladder.len()))
            .all(|line| logic(&self.ladder, line) == logic(&other.ladder, line))
    }
}
