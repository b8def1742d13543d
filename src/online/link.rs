//! A link to a device, kept alive by a worker thread so that the window never waits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Device, Error, Progress};
use crate::modbus::Endpoint;
use crate::project::Project;
use crate::relay::{Command, Snapshot};

const POLL_PAUSE: Duration = Duration::from_millis(30);
const RECONNECT_PAUSE: Duration = Duration::from_secs(1);
const STALE_AFTER: Duration = Duration::from_secs(1);

pub enum Job {
    Command(Command),
    Download(Box<Project>),
    Upload,
}

pub enum Event {
    Downloaded,
    Uploaded(Box<Project>),
    Failed(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Health {
    #[default]
    Connecting,
    /// Holds the device's model.
    Up(String),
    /// Holds the cause. The worker keeps trying.
    Down(String),
}

#[derive(Clone)]
pub struct Reading {
    pub snapshot: Arc<Snapshot>,
    /// The project that the snapshot is of, if the device holds one that can be read.
    pub project: Option<Arc<Project>>,
    taken: Instant,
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
        matches!(self.health, Health::Up(_))
    }

    /// The age of the reading, if it can no longer be taken for the present.
    pub fn stale_for(&self) -> Option<Duration> {
        self.reading
            .as_ref()
            .map(|reading| reading.taken.elapsed())
            .filter(|&age| age > STALE_AFTER || !self.is_up())
    }
}

struct Shared {
    status: Mutex<Status>,
    cancel: AtomicBool,
    wake: Box<dyn Fn() + Send + Sync>,
}

impl Shared {
    fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, change: impl FnOnce(&mut Status)) {
        change(&mut self.status());
        (self.wake)();
    }
}

/// Starts read-only, and falls back to read-only whenever it is lost.
/// Commands given before it is dropped are still sent.
pub struct Link {
    endpoint: Endpoint,
    shared: Arc<Shared>,
    jobs: Sender<Job>,
    events: Receiver<Event>,
}

impl Link {
    /// `wake` is called from the worker whenever there is something new to show.
    pub fn open(endpoint: Endpoint, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let shared = Arc::new(Shared {
            status: Mutex::default(),
            cancel: AtomicBool::new(false),
            wake: Box::new(wake),
        });
        let (jobs, job_queue) = mpsc::channel();
        let (event_queue, events) = mpsc::channel();
        let worker = Worker { shared: Arc::clone(&shared), jobs: job_queue, events: event_queue };
        let target = endpoint.clone();
        std::thread::spawn(move || worker.run(&target));
        Self { endpoint, shared, jobs, events }
    }

    pub fn endpoint(&self) -> &Endpoint {
        &self.endpoint
    }

    pub fn status(&self) -> Status {
        self.shared.status().clone()
    }

    pub fn next_event(&self) -> Option<Event> {
        self.events.try_recv().ok()
    }

    pub fn set_armed(&self, armed: bool) {
        self.shared.update(|status| status.armed = armed && status.is_up());
    }

    pub fn submit(&self, job: Job) -> Result<(), Error> {
        if !matches!(job, Job::Upload) && !self.shared.status().armed {
            return Err(Error::NotArmed);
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

struct Worker {
    shared: Arc<Shared>,
    jobs: Receiver<Job>,
    events: Sender<Event>,
}

impl Worker {
    fn run(&self, endpoint: &Endpoint) {
        while let Err(error) = Device::connect(endpoint).and_then(|device| self.attend(device)) {
            self.shared.update(|status| {
                (status.health, status.armed, status.transfer) =
                    (Health::Down(error.to_string()), false, None);
            });
            // A command must never fire later, when the link happens to come back.
            loop {
                match self.jobs.recv_timeout(RECONNECT_PAUSE) {
                    Ok(_) => self.report(Event::Failed("not sent, because the link is down".to_owned())),
                    Err(RecvTimeoutError::Timeout) => break,
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        }
    }

    /// Polls, and lets jobs go first. Returns `Ok` when the link is dropped.
    fn attend(&self, mut device: Device) -> Result<(), Error> {
        let mut known: Option<(u32, Option<Arc<Project>>)> = None;
        loop {
            let (snapshot, checksum) = device.snapshot()?;
            let taken = Instant::now();
            let Some((_, project)) = known.as_ref().filter(|(known, _)| *known == checksum) else {
                known = Some(match device.upload(&mut |_| true) {
                    Ok(image) => (image.checksum, Some(Arc::new(image.project))),
                    Err(error @ Error::Link(_)) => return Err(error),
                    Err(_) => (checksum, None),
                });
                continue;
            };
            self.shared.update(|status| {
                status.health = Health::Up(device.model_name().to_owned());
                status.reading =
                    Some(Reading { snapshot: Arc::new(snapshot), project: project.clone(), taken });
            });
            match self.jobs.recv_timeout(POLL_PAUSE) {
                Ok(job) => [job]
                    .into_iter()
                    .chain(self.jobs.try_iter())
                    .try_for_each(|job| self.carry_out(job, &mut device))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
        }
    }

    /// Fails only if the link does.
    fn carry_out(&self, job: Job, device: &mut Device) -> Result<(), Error> {
        self.shared.cancel.store(false, Ordering::Relaxed);
        let observer = &mut |progress| {
            self.shared.update(|status| status.transfer = Some(progress));
            !self.shared.cancel.load(Ordering::Relaxed)
        };
        let outcome = match job {
            Job::Command(command) => device.send(command).map(|()| None),
            Job::Download(project) => device.download(&project, observer).map(|()| Some(Event::Downloaded)),
            Job::Upload => {
                device.upload(observer).map(|image| Some(Event::Uploaded(Box::new(image.project))))
            }
        };
        self.shared.update(|status| status.transfer = None);
        match outcome {
            Ok(event) => event.into_iter().for_each(|event| self.report(event)),
            Err(Error::Link(error)) => {
                self.report(Event::Failed(format!(
                    "it is not known whether the device acted on that: {error}"
                )));
                return Err(Error::Link(error));
            }
            Err(error) => self.report(Event::Failed(error.to_string())),
        }
        Ok(())
    }

    fn report(&self, event: Event) {
        if self.events.send(event).is_ok() {
            (self.shared.wake)();
        }
    }
}
