//! A bit or a number that can be watched, in either kind of device.

use std::collections::BTreeSet;

use crate::project::Project;
use crate::project::listing::word;
use crate::relay::{Address, Item, Kind, Machine, Value};
use crate::stepper::{self, Assembly, Probe, Width, special};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Bit(Address),
    Number(Address),
    Stepper(Probe),
}

impl Channel {
    /// An address or a name. Of one that has both a contact and a value, it `wants_bit` or not.
    pub fn parse(text: &str, project: &Project, wants_bit: bool) -> Result<Self, String> {
        let channel = match &project.stepper {
            Some(program) => {
                let probe = Probe::parse(text, |word| program.symbols.resolve(word))?;
                Self::Stepper(if wants_bit && probe.address.kind().has_contact() {
                    Probe::bit(probe.address)
                } else {
                    probe
                })
            }
            None => match super::step::address(text, project)? {
                address if address.kind().has_contact() && (wants_bit || !address.kind().has_value()) => {
                    Self::Bit(address)
                }
                address if address.kind().has_value() => Self::Number(address),
                address => return Err(crate::relay::Refusal::NothingThere(address).to_string()),
            },
        };
        Ok(channel)
    }

    pub fn is_bit(self) -> bool {
        matches!(self, Self::Bit(_) | Self::Stepper(Probe { width: Width::Bit, .. }))
    }

    pub fn item(self) -> Option<Item> {
        match self {
            Self::Bit(address) => Some(Item::Bit(address)),
            Self::Number(address) => Some(Item::Number(address)),
            Self::Stepper(_) => None,
        }
    }

    #[inline]
    pub(super) fn in_relay(self, machine: &Machine) -> i32 {
        match self {
            Self::Bit(address) => machine.bit(address).into(),
            Self::Number(address) => machine.number(address),
            Self::Stepper(_) => 0,
        }
    }

    /// `Start (I01)`, or `T01 value`.
    pub fn label(self, project: &Project) -> String {
        match self {
            Self::Number(address) if address.kind().has_contact() => {
                format!("{} value", project.label(address))
            }
            Self::Bit(address) | Self::Number(address) => project.label(address),
            Self::Stepper(probe) => {
                let label = project
                    .stepper
                    .as_ref()
                    .map_or(probe.to_string(), |program| program.symbols.label(probe));
                match probe.address {
                    special::PRESENT_SPEED if label == probe.to_string() => format!("Speed ({probe})"),
                    special::POSITION if label == probe.to_string() => format!("Position ({probe})"),
                    address if !self.is_bit() && address.kind().has_contact() => label + " value",
                    _ => label,
                }
            }
        }
    }

    /// As a test names it.
    pub fn word(self, project: &Project) -> String {
        match (self, &project.stepper) {
            (Self::Bit(address) | Self::Number(address), _) => project.symbols.reference_to(address),
            (Self::Stepper(probe), Some(program)) if probe.width <= Width::Word => {
                word(&program.symbols.word(probe.address.into()))
            }
            (Self::Stepper(probe), _) => probe.to_string(),
        }
    }

    pub fn number(self, raw: i32) -> f64 {
        if let Self::Stepper(probe) = self { probe.number(raw) } else { raw.into() }
    }

    /// In real units.
    pub fn format(self, project: &Project, raw: i32) -> String {
        match self {
            Self::Bit(_) => Value::Bit(raw != 0).to_string(),
            Self::Number(address) => project.scale(address).format(raw),
            Self::Stepper(probe) => probe.format(raw),
        }
    }

    pub fn is_output(self) -> bool {
        match self {
            Self::Bit(address) => address.kind().is_output(),
            Self::Number(_) => false,
            Self::Stepper(probe) => probe.address.kind() == stepper::Kind::Y,
        }
    }

    fn is_terminal(self) -> bool {
        self.is_output()
            || matches!(self, Self::Bit(address) if address.kind().is_input())
            || matches!(self, Self::Stepper(probe) if probe.address.kind() == stepper::Kind::X)
    }

    /// What a trace shows: the terminals in use, the motor, and the watch list.
    pub fn shown(project: &Project, recorded: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut shown: Vec<_> = recorded.filter(|channel| channel.is_terminal()).collect();
        let more: Vec<_> =
            Self::watched(project).into_iter().filter(|channel| !shown.contains(channel)).collect();
        shown.extend(more);
        shown
    }

    pub fn watch(self, project: &mut Project) {
        match self {
            Self::Bit(address) | Self::Number(address) => project.set_watched(address, true),
            Self::Stepper(probe) => project.edit_stepper(|program| {
                program.watch.extend((!program.watch.contains(&probe)).then_some(probe))
            }),
        }
    }

    fn watched(project: &Project) -> Vec<Self> {
        let Some(program) = &project.stepper else {
            let channel = |item| {
                if let Item::Bit(address) = item {
                    Some(Self::Bit(address))
                } else {
                    Item::address(item).map(Self::Number)
                }
            };
            return project
                .watch
                .iter()
                .flat_map(|&address| Item::all_of(address))
                .filter_map(channel)
                .collect();
        };
        let motor = [special::PRESENT_SPEED, special::POSITION].map(Probe::long);
        motor
            .into_iter()
            .chain(program.watch.iter().copied().filter(|probe| !motor.contains(probe)))
            .map(Self::Stepper)
            .collect()
    }

    /// What a trace records: that, and every bit in use.
    pub fn recorded(project: &Project) -> BTreeSet<Self> {
        let used: Vec<_> = match &project.stepper {
            Some(program) => {
                let steps = Assembly::of(program).steps;
                steps
                    .iter()
                    .flat_map(|step| step.addresses())
                    .filter(|(address, _)| address.kind().has_contact())
                    .map(|(address, _)| Self::Stepper(Probe::bit(address)))
                    .collect()
            }
            None => {
                let levels = project
                    .program
                    .read_addresses()
                    .into_iter()
                    .filter(|address| matches!(address.kind(), Kind::A | Kind::AT))
                    .map(Self::Number);
                project
                    .program
                    .used()
                    .into_iter()
                    .filter(|address| address.kind().has_contact())
                    .map(Self::Bit)
                    .chain(levels)
                    .collect()
            }
        };
        used.into_iter().chain(Self::watched(project)).collect()
    }
}

impl std::fmt::Display for Channel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Bit(address) | Self::Number(address) => address.fmt(f),
            Self::Stepper(probe) => probe.fmt(f),
        }
    }
}
