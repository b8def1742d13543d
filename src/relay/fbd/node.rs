//! What a diagram is made of.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;

use super::{Gate, Spot};
use crate::relay::Address;
use crate::relay::blocks::{BitSource, Param};

/// What a wire carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signal {
    Hi,
    Lo,
    Bit(Address),
    /// The current value of an address.
    Value(Address),
}

impl Signal {
    /// Its contact, or its value if it has no contact.
    pub fn of(address: Address) -> Self {
        if address.kind().has_contact() { Self::Bit(address) } else { Self::Value(address) }
    }

    pub fn address(self) -> Option<Address> {
        match self {
            Self::Bit(address) | Self::Value(address) => Some(address),
            Self::Hi | Self::Lo => None,
        }
    }

    pub fn as_param(self) -> Param {
        match self {
            Self::Lo => Param::Nothing,
            Self::Hi => Param::Bit(BitSource::Hi),
            Self::Bit(source) => Param::Bit(BitSource::Open(source)),
            Self::Value(source) => Param::ValueOf(source),
        }
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Value(_))
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hi => f.pad("Hi"),
            Self::Lo => f.pad("Lo"),
            Self::Bit(address) | Self::Value(address) => address.fmt(f),
        }
    }
}

impl FromStr for Signal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "hi" => Ok(Self::Hi),
            "lo" => Ok(Self::Lo),
            _ => text.parse().map(Self::of),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum NodeId {
    Input(u16),
    /// By its B address.
    Block(Address),
    /// An address, and which of its coils.
    Coil(Address, u16),
    Comment(u16),
}

impl NodeId {
    /// Of input flags, of comments, and of coils with one address.
    pub const MOST: u16 = 2000;

    pub fn block(self) -> Option<Address> {
        if let Self::Block(number) = self { Some(number) } else { None }
    }

    pub fn has_logic(self) -> bool {
        matches!(self, Self::Block(_) | Self::Coil(..))
    }

    pub fn pin(self, port: Port) -> Pin {
        Pin { node: self, port }
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(number) => write!(f, "input flag {number}"),
            Self::Block(number) => write!(f, "block {number}"),
            Self::Coil(address, 0) => write!(f, "coil {address}"),
            Self::Coil(address, copy) => write!(f, "coil {address}, copy {}", copy + 1),
            Self::Comment(number) => write!(f, "comment {}", number + 1),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    /// A flag that wires can be drawn from.
    Input(Signal),
    Gate(Gate),
    /// A function block. Its parameters are the program's for this address.
    Function(Address),
    Coil(Address),
    Comment(String),
}

impl Part {
    /// How an address that has a coil in a ladder is drawn.
    pub fn running(address: Address) -> Self {
        if address.kind().is_function() { Self::Function(address) } else { Self::Coil(address) }
    }

    /// The address that it writes, apart from a B address.
    pub fn written(&self) -> Option<Address> {
        if let Self::Function(address) | Self::Coil(address) = *self { Some(address) } else { None }
    }

    /// The address that it writes, or that a flag shows.
    pub fn address(&self) -> Option<Address> {
        if let Self::Input(signal) = self { signal.address() } else { self.written() }
    }

    /// How many logic inputs it has.
    pub fn inputs(&self) -> u8 {
        match self {
            Self::Gate(gate) => gate.inputs(),
            Self::Coil(address) if address.kind().follows_preset() => 0,
            Self::Function(_) | Self::Coil(_) => 1,
            Self::Input(_) | Self::Comment(_) => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Port {
    /// A logic input, counted from 0.
    Input(u8),
    /// A parameter, by its key, so that its wire stays with it when the mode changes.
    Param(&'static str),
}

impl Port {
    pub const FIRST: Self = Self::Input(0);
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(index) => (index + 1).fmt(f),
            Self::Param(key) => key.fmt(f),
        }
    }
}

/// Where a wire ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pin {
    pub node: NodeId,
    pub port: Port,
}

/// What the wire of an input or relay is drawn from. Without one, the pin is labelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Flag(u16),
    Coil,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub part: Part,
    /// Those beyond [`Part::inputs`] are `None`.
    pub inputs: [Option<Signal>; 4],
    /// Its top left corner.
    pub at: Spot,
    pub origins: BTreeMap<Port, Origin>,
    /// The pins whose wire is drawn as a pair of connectors.
    pub cut: BTreeSet<Port>,
}

impl Node {
    pub fn new(part: Part, at: Spot) -> Self {
        Self { part, inputs: [None; 4], at, origins: BTreeMap::new(), cut: BTreeSet::new() }
    }

    /// The addresses on its logic inputs.
    pub fn reads(&self) -> impl Iterator<Item = Address> + use<> {
        self.inputs.into_iter().flatten().filter_map(Signal::address)
    }
}
