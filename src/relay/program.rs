//! Everything that decides what a relay does.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::blocks::{Block, Param, Scale, Unit, output};
use super::fbd::{Fbd, NodeId};
use super::hmi::{Glyph, Screen};
use super::network::{Flow, Network, RemoteIo};
use super::{
    Address, AnalogScale, Coil, CoilAction, Expansion, Family, Kind, Ladder, Model, Place, Settings,
};
use crate::grid::Pos;
use crate::runtime::blocks::counter::Counter;
use crate::runtime::blocks::timer::Timer;
use crate::runtime::image::is_kept_relay;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub model: &'static Model,
    pub expansion: Expansion,
    pub settings: Settings,
    /// For A01 to A08.
    pub analog: [AnalogScale; 8],
    /// Parameters outlive their coil, so cutting and pasting a timer keeps its time.
    pub blocks: BTreeMap<Address, Block>,
    pub logic: Logic,
    /// The display's user characters, by the letter that stands for each.
    pub characters: BTreeMap<char, Glyph>,
    pub network: Network,
}

/// A program is in one language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Logic {
    Ladder(Ladder),
    Fbd(Fbd),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    pub writers: Vec<Place>,
    pub readers: Vec<Place>,
}

impl Uses {
    pub fn count(&self) -> usize {
        self.writers.len() + self.readers.len()
    }
}

impl Program {
    pub fn new(model: &'static Model, contacts: usize) -> Self {
        Self {
            model,
            expansion: Expansion::default(),
            settings: Settings::default(),
            analog: Default::default(),
            blocks: BTreeMap::new(),
            logic: Logic::Ladder(Ladder::new(contacts)),
            characters: BTreeMap::new(),
            network: Network::default(),
        }
    }

    /// For what walks the rungs. A diagram has none.
    pub fn ladder(&self) -> &Ladder {
        static NO_RUNGS: LazyLock<Ladder> = LazyLock::new(|| Ladder::new(3));
        if let Logic::Ladder(ladder) = &self.logic { ladder } else { &NO_RUNGS }
    }

    pub fn ladder_mut(&mut self) -> Option<&mut Ladder> {
        if let Logic::Ladder(ladder) = &mut self.logic { Some(ladder) } else { None }
    }

    /// Does nothing to a diagram.
    pub fn edit_ladder(&mut self, change: impl FnOnce(&mut Ladder)) {
        if let Some(ladder) = self.ladder_mut() {
            change(ladder);
        }
    }

    pub fn fbd(&self) -> Option<&Fbd> {
        if let Logic::Fbd(fbd) = &self.logic { Some(fbd) } else { None }
    }

    pub fn fbd_mut(&mut self) -> Option<&mut Fbd> {
        if let Logic::Fbd(fbd) = &mut self.logic { Some(fbd) } else { None }
    }

    pub fn is_fbd(&self) -> bool {
        matches!(self.logic, Logic::Fbd(_))
    }

    /// How many addresses of a kind its language has, whatever the model.
    pub fn count(&self, kind: Kind) -> u16 {
        if self.is_fbd() { kind.count() } else { kind.count_in_ladder() }
    }

    pub fn max_lines(&self) -> usize {
        self.model.max_lines(self.ladder().columns())
    }

    /// Contacts, wires and coils.
    pub fn occupied_cells(&self) -> usize {
        let cells =
            self.ladder().lines().flat_map(|line| &line.cells).filter(|cell| !cell.element.is_empty());
        cells.count() + self.ladder().coils().count()
    }

    /// The vendor's measure of room: every place on every line, less those occupied.
    pub fn free_space(&self) -> usize {
        (self.max_lines() * (self.ladder().columns() + 1)).saturating_sub(self.occupied_cells())
    }

    /// Whether the model and its modules have `address`.
    pub fn has(&self, address: Address) -> bool {
        let (model, number) = (self.model, address.number());
        match address.kind() {
            kind if number > self.count(kind) => false,
            Kind::B => self.node(NodeId::Block(address)).is_some(),
            Kind::I => model.has_input(number),
            Kind::Q => number <= model.outputs.into(),
            Kind::X | Kind::Y if self.network.remote_io == RemoteIo::Master => {
                address.kind() == Kind::X || number <= 8
            }
            Kind::X | Kind::Y => number.div_ceil(4) <= self.expansion.digital.into(),
            Kind::Z => model.z_keys,
            Kind::A | Kind::V if number <= 4 => number <= model.analog_inputs.into(),
            Kind::A | Kind::V => self.expansion.analog_in > 0,
            Kind::AT => self.expansion.temperature > 0,
            Kind::AQ => number.div_ceil(2) <= self.expansion.analog_out.into(),
            Kind::M | Kind::N => number <= model.family.auxiliary_relays(),
            Kind::MU | Kind::L | Kind::W => model.rs485,
            Kind::F | Kind::J | Kind::K | Kind::NI | Kind::NQ => model.family == Family::ISmart,
            Kind::P => model.transistor_outputs,
            Kind::H => model.display,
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
            Kind::B if !self.is_fbd() => {
                return Some(format!(
                    "{address} is a block of a function block diagram. Use another address"
                ));
            }
            Kind::B => return Some(format!("there is no block {address}. Check the number")),
            kind if number > self.count(kind) => {
                let (prefix, last) = (kind.prefix(), self.count(kind));
                return Some(format!(
                    "a ladder has no {address}. Use {prefix}01 to {prefix}{last:02X}, counting in hexadecimal"
                ));
            }
            Kind::Y if self.network.remote_io == RemoteIo::Master => {
                return Some("a Remote I/O slave has the outputs Y01 to Y08. Use one of those".to_owned());
            }
            Kind::MU | Kind::L | Kind::W => {
                return Some(format!("the {model} has no RS-485 port. Choose a model with one"));
            }
            Kind::X | Kind::Y => format!("digital expansion module {}", number.div_ceil(4)),
            Kind::A | Kind::V if number > 4 => "the analog input module".to_owned(),
            Kind::AT => "the temperature module".to_owned(),
            Kind::AQ => format!("analog output module {}", number.div_ceil(2)),
            Kind::H => return Some(format!("the {model} has no display. Choose a model with one")),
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

    /// The blocks that work without a coil: analog outputs, screens, and the registers that set the relay up.
    pub fn blocks_without_coil(&self) -> impl Iterator<Item = (Address, &Block)> {
        self.blocks
            .iter()
            .map(|(&address, block)| (address, block))
            .filter(|&(address, _)| Self::stands(address))
    }

    fn stands(address: Address) -> bool {
        matches!(address.kind(), Kind::AQ | Kind::NQ | Kind::H) || address.is_setup_register()
    }

    pub fn screens(&self) -> impl Iterator<Item = (Address, &Block, &Screen)> {
        self.blocks.iter().filter_map(|(&address, block)| Some((address, block, block.screen()?)))
    }

    /// Every block that has an effect. Others are only parameters that outlived their coil.
    pub fn active_blocks(&self) -> BTreeMap<Address, &Block> {
        self.coils()
            .flat_map(|(_, coil)| self.blocks_run_by(coil.address))
            .chain(self.blocks_without_coil())
            .collect()
    }

    /// Whether it is a relay that outlives a power loss.
    pub fn keeps_relay(&self, address: Address) -> bool {
        self.settings.m_keep && is_kept_relay(address)
    }

    /// Whether the block at `address` can keep its state through STOP or a power loss.
    pub fn is_retentive(&self, address: Address) -> bool {
        let mode = self.blocks.get(&address).map_or(0, Block::mode);
        match (address.kind(), address.number()) {
            (Kind::T, 0x0E | 0x0F) => self.settings.m_keep && Timer::can_retain(mode),
            (Kind::C, ..=0x1F) => Counter::can_retain(mode),
            _ => false,
        }
    }

    /// Every coil. In a diagram, a function block counts as the coil that a ladder would give it.
    pub fn coils(&self) -> impl Iterator<Item = (Place, Coil)> {
        let drawn = self.nodes().filter_map(|(id, node)| {
            let address = node.part.written().filter(|_| node.part.inputs() > 0)?;
            let action =
                if self.partner_of(address).is_some() { CoilAction::FlipFlop } else { CoilAction::Output };
            Some((Place::Node(id), Coil { action, address }))
        });
        self.ladder().coils().map(|(pos, coil)| (Place::Coil(pos.line), coil)).chain(drawn)
    }

    /// Every contact, or every logic input of a diagram.
    pub fn contacts(&self) -> impl Iterator<Item = (Place, Address)> {
        let cells = self
            .ladder()
            .contacts()
            .filter_map(|(pos, contact)| Some((Place::Cell(pos), contact.address()?)));
        cells.chain(
            self.nodes().flat_map(|(id, node)| node.reads().map(move |address| (Place::Node(id), address))),
        )
    }

    /// Every place that reads an address: contacts, the coils of blocks that have it as a parameter, and blocks that need no coil.
    pub fn reads(&self) -> impl Iterator<Item = (Place, Address)> {
        let coils = self.coils().filter(|(_, coil)| !Self::stands(coil.address));
        let drawn = coils
            .flat_map(|(place, coil)| self.blocks_run_by(coil.address).map(move |(_, block)| (place, block)));
        let blocks =
            drawn.chain(self.blocks_without_coil().map(|(address, block)| (Place::Block(address), block)));
        let logged = self
            .network
            .log
            .iter()
            .flat_map(|point| [point.when, point.value])
            .map(|address| (Place::Network, address));
        self.contacts()
            .chain(logged)
            .chain(blocks.flat_map(|(place, block)| block.reads().map(move |address| (place, address))))
    }

    pub fn read_addresses(&self) -> BTreeSet<Address> {
        self.reads().map(|(_, address)| address).collect()
    }

    /// Every coil, what its block writes besides itself, and the output of every numbered block.
    pub fn writes(&self) -> impl Iterator<Item = (Place, Address)> {
        let coils = self.coils().flat_map(|(place, coil)| {
            let driven = self
                .blocks
                .get(&coil.address)
                .map(|block| block.driven_bits(coil.address).into_iter().chain(block.data(true)));
            [coil.address]
                .into_iter()
                .chain(driven.into_iter().flatten())
                .map(move |address| (place, address))
        });
        coils.chain(self.nodes().filter_map(|(id, _)| Some((Place::Node(id), id.block()?))))
    }

    /// What field modules and network links feed, and what they carry away.
    pub fn bound(&self) -> impl Iterator<Item = (Address, Flow)> {
        let modules = self.network.modules.iter().flat_map(|module| {
            Flow::BOTH.map(|flow| module.addresses(flow).map(move |address| (address, flow)))
        });
        modules.flatten().chain(
            self.network
                .links
                .iter()
                .map(|link| (link.own, if link.is_input() { Flow::In } else { Flow::Out })),
        )
    }

    /// For each address in use, its places in the order of the program.
    pub fn cross_reference(&self) -> BTreeMap<Address, Uses> {
        let mut table: BTreeMap<_, Uses> = BTreeMap::new();
        self.reads().for_each(|(place, address)| table.entry(address).or_default().readers.push(place));
        self.writes().for_each(|(place, address)| table.entry(address).or_default().writers.push(place));
        for (address, _) in self.blocks_without_coil() {
            let writers = &mut table.entry(address).or_default().writers;
            writers.extend(writers.is_empty().then_some(Place::Block(address)));
        }
        for (address, flow) in self.bound() {
            let uses = table.entry(address).or_default();
            if flow == Flow::In { &mut uses.writers } else { &mut uses.readers }.push(Place::Network);
        }
        table.values_mut().for_each(|uses| {
            uses.readers.sort_by_key(|place| (place.pos(self).is_none(), place.pos(self), *place))
        });
        table
    }

    pub fn used(&self) -> BTreeSet<Address> {
        let mut used = self.read_addresses();
        used.extend(
            self.writes()
                .map(|(_, address)| address)
                .chain(self.blocks_without_coil().map(|(address, _)| address)),
        );
        used
    }

    /// Whether both would behave alike and be drawn alike. Comments and unused blocks do not count.
    pub fn same_logic(&self, other: &Self) -> bool {
        self.characters == other.characters
            && self.same_setup(other)
            && self.same_drawing(other)
            && self.active_blocks() == other.active_blocks()
    }

    pub fn same_setup(&self, other: &Self) -> bool {
        (self.model, self.expansion, self.settings, self.analog, &self.network)
            == (other.model, other.expansion, other.settings, other.analog, &other.network)
    }

    /// The places of a diagram's blocks do not count.
    pub fn same_drawing(&self, other: &Self) -> bool {
        let logic = |ladder: &Ladder, line| {
            ladder.line(line).filter(|line| line.has_logic()).map(|line| (line.cells.clone(), line.coil))
        };
        match (&self.logic, &other.logic) {
            (Logic::Ladder(own), Logic::Ladder(other)) => {
                (0..own.len().max(other.len())).all(|line| logic(own, line) == logic(other, line))
            }
            (Logic::Fbd(own), Logic::Fbd(other)) => own.same_logic(other),
            _ => false,
        }
    }
}

impl Place {
    pub fn at(program: &Program, pos: Pos) -> Self {
        Self::in_grid(program.ladder().columns(), pos)
    }

    /// Where it is in the ladder.
    pub fn pos(self, program: &Program) -> Option<Pos> {
        self.pos_in_grid(program.ladder().columns())
    }
}
