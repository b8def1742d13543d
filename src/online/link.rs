//! A link to a device, kept alive by a worker thread so that the window never waits.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::parameters::{Change, Comparison};
use super::stepper::{ControllerCommand, ControllerState, Stored, Transfer};
use super::worker::Worker;
use super::{Connection, DeviceInfo, Error, Progress, Reading, Subscription};
use crate::modbus::Traffic;
use crate::project::{Project, RelayProject};
use crate::relay::{Command, Program};
use crate::stepper::Instruction;

/// With the window's own refresh, values are marked within a second of the last answer.
const STALE_AFTER: Duration = Duration::from_millis(750);
/// On a slow line, the device may answer all the time and a round still take this long.
const OLDEST_CURRENT: Duration = Duration::from_secs(2);

pub enum Job {
    Command(Command),
    Download(Box<RelayProject>),
    Upload,
    CompareParameters(Box<Program>),
    WriteParameters(Vec<Change>),
    Stepper(StepperJob),
}

/// Each path is the folder for a copy of the old program.
pub enum StepperJob {
    Order(ControllerCommand),
    /// Stops the motor and suspends the program. It is sent even while the link is down.
    Halt,
    Restore(Transfer, Stored, PathBuf),
    Download(Transfer, Vec<Instruction>, PathBuf),
    Upload(Transfer),
    Erase(Transfer, PathBuf),
}

impl Job {
    pub(super) fn writes(&self) -> bool {
        !matches!(self, Self::Upload | Self::CompareParameters(_) | Self::Stepper(StepperJob::Upload(_)))
    }

    pub(super) fn is_stop(&self) -> bool {
        match self {
            Self::Stepper(StepperJob::Order(order)) => order.is_stop(),
            job => matches!(job, Self::Stepper(StepperJob::Halt)),
        }
    }

    fn needs_arming(&self) -> bool {
        match self {
            Self::Stepper(StepperJob::Order(order)) => !order.is_safe(),
            job => job.writes() && !job.is_stop(),
        }
    }
}

pub enum Event {
    Downloaded,
    /// Something went as meant, and this is worth knowing.
    Done(String),
    Uploaded(Project),
    Compared(Comparison),
    /// Each that was tried, and why it failed.
    ParametersWritten(Vec<(Change, Result<(), String>)>),
    /// A command was carried out, but not quite as meant.
    Remark(String),
    Failed(String),
}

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
    status: Mutex<Status>,
    wanted: Mutex<Subscription>,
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

/// Starts read-only, and falls back to read-only whenever it is lost.
/// Commands given before it is dropped are still sent.
pub struct Link {
    pub connection: Connection,
    shared: Arc<Shared>,
    jobs: Sender<Job>,
    events: Receiver<Event>,
}

impl Link {
    /// `wake` is called from the worker whenever there is something new to show.
    pub fn open(connection: Connection, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let shared = Arc::new(Shared {
            status: Mutex::default(),
            wanted: Mutex::default(),
            cancel: AtomicBool::new(false),
            stops: AtomicUsize::new(0),
            traffic: Traffic::default(),
            wake: Box::new(wake),
        });
        let (jobs, job_queue) = mpsc::channel();
        let (event_queue, events) = mpsc::channel();
        let worker = Worker {
            connection: connection.clone(),
            shared: Arc::clone(&shared),
            jobs: job_queue,
            events: event_queue,
        };
        std::thread::spawn(move || worker.run());
        Self { connection, shared, jobs, events }
    }

    pub fn status(&self) -> Status {
        self.shared.status().clone()
    }

    pub fn traffic(&self) -> &Traffic {
        &self.shared.traffic
    }

    /// Nothing else is asked for, apart from the device's own state.
    pub fn subscribe(&self, wanted: Subscription) {
        *self.shared.wanted() = wanted;
    }

    pub fn next_event(&self) -> Option<Event> {
        self.events.try_recv().ok()
    }

    pub fn set_armed(&self, armed: bool) {
        self.shared.update(|status| status.armed = armed && status.is_up());
    }

    pub fn submit(&self, job: Job) -> Result<(), Error> {
        if job.needs_arming() && !self.shared.status().armed {
            return Err(Error::NotArmed);
        }
        if job.is_stop() {
            self.shared.stops.fetch_add(1, Ordering::Relaxed);
        }
        self.jobs.send(job).map_err(|_| Error::Damaged("the link has ended. Connect again".to_owned()))
    }

    pub fn cancel_transfer(&self) {
        self.shared.cancel.store(true, Ordering::Relaxed);
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.cancel_transfer();
    }
}
