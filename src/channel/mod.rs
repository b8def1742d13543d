//! A bit or a number that can be watched, in either kind of device.

pub mod relay;
mod stepper;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::project::Project;
use crate::relay::{Address, Item, Machine};
use crate::stepper::{Kind, Probe, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Bit(Address),
    Number(Address),
    Stepper(Probe),
}

impl Channel {
    /// An address or a name. Of one that has both a contact and a value, it `wants_bit` or not.
    pub fn parse(text: &str, project: &Project, wants_bit: bool) -> Result<Self, String> {
        names(project).channel(text, wants_bit)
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
        names(project).label_of(self).unwrap_or_else(|| self.to_string())
    }

    /// As a test names it.
    pub fn word(self, project: &Project) -> String {
        names(project).word_of(self).unwrap_or_else(|| self.to_string())
    }

    pub fn probe(self) -> Option<Probe> {
        if let Self::Stepper(probe) = self { Some(probe) } else { None }
    }

    pub fn number(self, raw: i32) -> f64 {
        if let Self::Stepper(probe) = self { probe.number(raw) } else { raw.into() }
    }

    /// In real units.
    pub fn format(self, project: &Project, raw: i32) -> String {
        names(project).text_of(self, raw).unwrap_or_else(|| raw.to_string())
    }

    pub fn is_output(self) -> bool {
        match self {
            Self::Bit(address) => address.kind().is_output(),
            Self::Number(_) => false,
            Self::Stepper(probe) => probe.address.kind() == Kind::Y,
        }
    }

    fn is_terminal(self) -> bool {
        self.is_output()
            || matches!(self, Self::Bit(address) if address.kind().is_input())
            || matches!(self, Self::Stepper(probe) if probe.address.kind() == Kind::X)
    }

    /// What a trace shows: the terminals in use, the motor, and the watch list.
    pub fn shown(project: &Project, recorded: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut shown: Vec<_> = recorded.filter(|channel| channel.is_terminal()).collect();
        let more: Vec<_> =
            names(project).watched().into_iter().filter(|channel| !shown.contains(channel)).collect();
        shown.extend(more);
        shown
    }

    pub fn watch(self, project: &mut Project) {
        match (self, project) {
            (Self::Bit(address) | Self::Number(address), Project::Relay(own)) => {
                Arc::make_mut(own).set_watched(address, true)
            }
            (Self::Stepper(probe), Project::Stepper(own)) if !own.program.watch.contains(&probe) => {
                Arc::make_mut(own).program.watch.push(probe)
            }
            _ => {}
        }
    }

    /// What a trace records: that, and every bit in use.
    pub fn recorded(project: &Project) -> BTreeSet<Self> {
        let names = names(project);
        names.used().into_iter().chain(names.watched()).collect()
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

/// How one kind of device names its channels.
pub trait ChannelNames {
    /// An address or a name. Of one that has both a contact and a value, it `wants_bit` or not.
    fn channel(&self, text: &str, wants_bit: bool) -> Result<Channel, String>;
    /// `None` for a channel of another kind of device, as in the next three.
    fn label_of(&self, channel: Channel) -> Option<String>;
    /// As a test names it.
    fn word_of(&self, channel: Channel) -> Option<String>;
    /// In real units.
    fn text_of(&self, channel: Channel, raw: i32) -> Option<String>;
    fn raw_of(&self, channel: Channel, real: &str) -> Option<i32>;
    /// The address that `word` is, unless it is a name.
    fn address_spelt(&self, word: &str) -> Option<String>;
    fn watched(&self) -> Vec<Channel>;
    fn used(&self) -> Vec<Channel>;
}

pub fn names(project: &Project) -> &dyn ChannelNames {
    match project {
        Project::Relay(own) => &**own,
        Project::Stepper(own) => &**own,
    }
}
