//! How a link is, as its worker and its owner share it.

use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::stepper::state::ControllerState;
use super::{DeviceInfo, Progress, Reading, Subscription};
use crate::modbus::Traffic;

/// With the window's own refresh, values are marked within a second of the last answer.
const STALE_AFTER: Duration = Duration::from_millis(750);

/// On a slow line, the device may answer all the time and a round still take this long.
const OLDEST_CURRENT: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Health {
    #[default]
    Connecting,
    Up,
    /// Holds the cause. The worker keeps trying.
    Down(String),
}

#[derive(Clone, Default)]
pub struct Status {
    pub health: Health,
    pub armed: bool,
    pub reading: Option<Reading>,
    pub transfer: Option<Progress>,
}

impl Status {
    pub fn is_up(&self) -> bool {
        self.health == Health::Up
    }

    pub fn device_info(&self) -> Option<&DeviceInfo> {
        self.reading.as_ref().map(|reading| &reading.device_info)
    }

    pub fn is_vendor(&self) -> bool {
        matches!(self.device_info(), Some(DeviceInfo::Vendor(_)))
    }

    pub fn stepper(&self) -> Option<&ControllerState> {
        if let DeviceInfo::Stepper(controller_state) = self.device_info()? {
            Some(controller_state)
        } else {
            None
        }
    }

    /// The age of the reading, if it can no longer be taken for the present.
    pub fn stale_for(&self) -> Option<Duration> {
        let Reading { oldest, heard, .. } = self.reading.as_ref()?;
        (heard.elapsed() > STALE_AFTER || oldest.elapsed() > OLDEST_CURRENT || !self.is_up())
            .then(|| oldest.elapsed())
    }
}

pub(super) struct Shared {
    pub(super) status: Mutex<Status>,
    pub(super) wanted: Mutex<Subscription>,
    pub cancel: AtomicBool,
    /// How many stops of the motor are waiting.
    pub stops: AtomicUsize,
    pub traffic: Traffic,
    pub wake: Box<dyn Fn() + Send + Sync>,
}

impl Shared {
    pub fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn wanted(&self) -> MutexGuard<'_, Subscription> {
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn update(&self, change: impl FnOnce(&mut Status)) {
        change(&mut self.status());
        (self.wake)();
    }
}
