//! What a device is asked for while it is monitored, and what it gives.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::stepper::state::ControllerState;
use super::vendor::condition::Condition;
use crate::project::RelayProject;
use crate::relay::{Address, Item, Snapshot};
use crate::stepper::Probe;

/// No value is asked for more often.
pub(super) const POLL_PERIOD: Duration = Duration::from_millis(30);

/// What somebody is looking at.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subscription {
    pub items: BTreeSet<Item>,
    pub probes: BTreeSet<Probe>,
    /// A word does not say whether it has a sign.
    pub signed_registers: bool,
    /// The words of the presets that are drawn, which a vendor's relay may not share.
    pub presets: BTreeMap<Address, Vec<u16>>,
}

impl FromIterator<Item> for Subscription {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Self { items: items.into_iter().collect(), ..Self::default() }
    }
}

#[derive(Clone)]
pub enum DeviceInfo {
    Soft {
        model: String,
        /// The one that the snapshot is of, if there is one that can be read.
        project: Option<Arc<RelayProject>>,
        /// A password that the link does not have guards it.
        is_locked: bool,
    },
    /// Its logic cannot be read.
    Vendor(Condition),
    Stepper(ControllerState),
}

#[derive(Clone)]
pub struct Reading {
    pub snapshot: Arc<Snapshot>,
    pub device_info: DeviceInfo,
    /// Those of the wanted presets that the relay holds differently.
    pub other_presets: Vec<Address>,
    /// When its oldest value was asked for.
    pub oldest: Instant,
    /// When the device last answered.
    pub heard: Instant,
    /// When it is worth asking again.
    pub due: Instant,
}

impl Reading {
    pub fn project(&self) -> Option<&RelayProject> {
        if let DeviceInfo::Soft { project, .. } = &self.device_info { project.as_deref() } else { None }
    }
}
