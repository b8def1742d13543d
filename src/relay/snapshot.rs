//! What a relay shows at one moment, whether it is simulated or on a wire.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::DateTime;

use super::hmi::Lcd;
use super::{Address, Fault, Message, StorageFault, Value};

/// Something that a snapshot can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Bit(Address),
    Number(Address),
    Clock,
    Display,
}

impl Item {
    /// The part of `address` that takes such a value.
    pub fn of(address: Address, value: Value) -> Self {
        if let Value::Bit(_) = value { Self::Bit(address) } else { Self::Number(address) }
    }

    pub fn address(self) -> Option<Address> {
        if let Self::Bit(address) | Self::Number(address) = self { Some(address) } else { None }
    }

    /// The contact and then the value, as far as the address has them.
    pub fn all_of(address: Address) -> impl Iterator<Item = Self> {
        let kind = address.kind();
        kind.has_contact()
            .then_some(Self::Bit(address))
            .into_iter()
            .chain(kind.has_value().then_some(Self::Number(address)))
    }
}

/// The state of a relay at the end of one scan. What the source did not report is unknown, never off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    pub running: bool,
    bits: Vec<Option<bool>>,
    numbers: Vec<Option<i32>>,
    /// Whether each edge contact passed power, in reading order.
    pub edges: Vec<bool>,
    pub forces: BTreeMap<Address, Value>,
    /// Their values come from registers whose place is a guess.
    pub inferred: BTreeSet<Address>,
    pub clock: Option<DateTime>,
    /// What feeds each high-speed input, in Hz.
    pub feeds: Option<[i32; 2]>,
    pub display: Option<Lcd>,
    pub fault: Option<Fault>,
    pub storage_fault: Option<StorageFault>,
    /// The latest text messages, oldest first.
    pub messages: Vec<Message>,
}

impl Snapshot {
    pub fn unknown(running: bool) -> Self {
        Self {
            running,
            bits: vec![None; Address::COUNT],
            numbers: vec![None; Address::COUNT],
            edges: Vec::new(),
            forces: BTreeMap::new(),
            inferred: BTreeSet::new(),
            clock: None,
            feeds: None,
            display: None,
            fault: None,
            storage_fault: None,
            messages: Vec::new(),
        }
    }

    pub fn bit(&self, address: Address) -> Option<bool> {
        self.bits[address.index()]
    }

    pub fn number(&self, address: Address) -> Option<i32> {
        self.numbers[address.index()]
    }

    pub fn value(&self, item: Item) -> Option<Value> {
        match item {
            Item::Bit(address) => self.bit(address).map(Value::Bit),
            Item::Number(address) => self.number(address).map(Value::Number),
            Item::Clock | Item::Display => None,
        }
    }

    pub fn record(&mut self, address: Address, value: Value) {
        match value {
            Value::Bit(on) => self.bits[address.index()] = Some(on),
            Value::Number(number) => self.numbers[address.index()] = Some(number),
        }
    }

    pub fn is_forced(&self, address: Address) -> bool {
        self.forces.contains_key(&address)
    }
}
