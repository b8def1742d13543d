//! A link to a device, kept alive by a worker thread so that the window never waits.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use super::job::{Event, Job};
use super::status::{Shared, Status};
use super::worker::Worker;
use super::{Connection, Error, Subscription};
use crate::modbus::Traffic;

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
