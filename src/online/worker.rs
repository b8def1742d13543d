//! The thread behind a link: it polls, lets jobs go first, and connects again after a loss.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::parameters::Change;
use super::soft::Stage;
use super::status::Shared;
use super::stepper::{Downloaded, Halt};
use super::{Connection, Device, Error, Event, Health, Job, Progress, StepperJob};
use crate::modbus::{self, Client};

const RECONNECT_PAUSE: Duration = Duration::from_millis(500);

pub struct Worker {
    pub connection: Connection,
    pub shared: Arc<Shared>,
    pub jobs: Receiver<Job>,
    pub events: Sender<Event>,
}

impl Worker {
    pub fn run(&self) {
        let mut open = None;
        while let Err(error) = self.connect(&mut open).and_then(|device| self.attend(device)) {
            // A port that is merely silent stays open, with what its client knows of late replies.
            if matches!(error.of_link(), Some(modbus::Error::Link(_))) || self.is_network() {
                open = None;
            }
            self.shared.update(|status| {
                (status.health, status.armed, status.transfer) =
                    (Health::Down(error.to_string()), false, None)
            });
            loop {
                match self.jobs.recv_timeout(RECONNECT_PAUSE) {
                    Ok(job) => self.drop_job(&job, open.as_mut()),
                    Err(RecvTimeoutError::Timeout) => break,
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        }
    }

    /// A connection whose far end has lost its power looks merely silent for ever.
    fn is_network(&self) -> bool {
        !matches!(self.connection.endpoint.route, modbus::Route::Serial(_))
    }

    /// A command must never fire later, when the link happens to come back. Only a stop is still tried.
    fn drop_job(&self, job: &Job, device: Option<&mut Device>) {
        self.count_off(job);
        self.report(match job {
            Job::Stepper(StepperJob::Halt) => {
                self.halt(device).unwrap_or_else(|why| Event::Failed(why.to_string()))
            }
            _ => Event::Failed("not sent, because the link is down".to_owned()),
        });
    }

    fn halt(&self, mut device: Option<&mut Device>) -> Result<Event, Error> {
        let on_trouble = |why: &str| self.report(Event::Failed(why.to_owned()));
        let halted = Halt::MotorAndProgram.send(
            device.as_mut().map(|device| device.client()),
            &self.connection.endpoint,
            on_trouble,
        )?;
        device.and_then(Device::stepper).into_iter().for_each(|(controller, _)| controller.note_halt(halted));
        Ok(Event::Done(halted.to_string()))
    }

    /// Returns whether it is a stop of the motor.
    fn count_off(&self, job: &Job) -> bool {
        job.is_stop() && self.shared.stops.fetch_sub(1, Ordering::Relaxed) > 0
    }

    fn is_stop_waiting(&self) -> bool {
        self.shared.stops.load(Ordering::Relaxed) > 0
    }

    fn connect<'a>(&self, open: &'a mut Option<Device>) -> Result<&'a mut Device, Error> {
        let device = match open {
            Some(device) => device,
            None => {
                let mut client = Client::open(&self.connection.endpoint).map_err(modbus::Error::Link)?;
                client.traffic = self.shared.traffic.clone();
                // Behind a gateway, the line outlives the connection.
                if self.shared.status().reading.is_some() {
                    client.distrust_line();
                }
                open.insert(Device::unidentified(client, &self.connection))
            }
        };
        device.identify(&self.connection)?;
        self.jobs.try_iter().for_each(|job| self.drop_job(&job, Some(device)));
        Ok(device)
    }

    /// Returns `Ok` when the link is dropped.
    fn attend(&self, device: &mut Device) -> Result<(), Error> {
        loop {
            let wanted = self.shared.wanted().clone();
            let Some(reading) = device.poll(&wanted)? else { continue };
            let leisure = reading.due.saturating_duration_since(Instant::now());
            self.shared.update(|status| (status.health, status.reading) = (Health::Up, Some(reading)));
            match self.jobs.recv_timeout(leisure) {
                Ok(job) => [job]
                    .into_iter()
                    .chain(self.jobs.try_iter())
                    .try_for_each(|job| self.carry_out(job, device))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    let _link_is_down =
                        device.stepper().map(|(controller, mut bus)| controller.part(&mut bus));
                    return Ok(());
                }
            }
        }
    }

    /// Returns whether to go on.
    fn observe(&self, progress: Progress) -> bool {
        self.shared.update(|status| status.transfer = Some(progress));
        !self.shared.cancel.load(Ordering::Relaxed)
    }

    /// Fails only if the link does.
    fn carry_out(&self, job: Job, device: &mut Device) -> Result<(), Error> {
        // What was asked for before a stop is given up, so that the stop goes first and nothing undoes it.
        if !self.count_off(&job) && self.is_stop_waiting() {
            self.report(Event::Done("what was asked for before the stop was not sent".to_owned()));
            return Ok(());
        }
        self.shared.cancel.store(false, Ordering::Relaxed);
        let (observer, writes) = (&mut |progress| self.observe(progress), job.writes());
        let outcome = match job {
            Job::Stepper(job) => self.for_stepper(job, device),
            _ if self.connection.kind != crate::project::DeviceKind::Relay => Err(Error::Declined(
                "this link leads to a stepper controller. Disconnect, and connect to a relay".to_owned(),
            )),
            Job::Command(command) => device.send(command).map(|remark| remark.map(Event::Remark)),
            Job::Download(project) => device.download(&project, observer).map(|()| Some(Event::Downloaded)),
            Job::Upload => device.upload(observer).map(|image| Some(Event::Uploaded(image.project.into()))),
            Job::CompareParameters(program) => {
                device.compare_parameters(&program).map(|found| Some(Event::Compared(found)))
            }
            Job::WriteParameters(changes) => Ok(Some(self.write_parameters(changes, device))),
        };
        self.shared.update(|status| status.transfer = None);
        match outcome {
            Ok(event) => event.into_iter().for_each(|event| self.report(event)),
            Err(error @ Error::Link(_)) if writes => {
                self.report(Event::Failed(format!(
                    "it is not known whether the device acted on that: {error}"
                )));
                return Err(error);
            }
            Err(error) => {
                self.report(Event::Failed(error.to_string()));
                return if error.is_of_link() { Err(error) } else { Ok(()) };
            }
        }
        Ok(())
    }

    fn for_stepper(&self, job: StepperJob, device: &mut Device) -> Result<Option<Event>, Error> {
        let (controller, mut bus) = device.stepper().ok_or_else(|| {
            Error::Declined(
                "this link leads to a relay. Disconnect, and connect to a stepper controller".to_owned(),
            )
        })?;
        let observer = &mut |progress| self.observe(progress);
        let told = |done: Downloaded| {
            Some(if done.warnings.is_empty() { Event::Done } else { Event::Remark }(done.to_string()))
        };
        Ok(match job {
            StepperJob::Halt => Some(self.halt(Some(device))?),
            StepperJob::Order(order) => {
                controller.obey(&mut bus, order, &|| !self.is_stop_waiting()).map(|()| None)?
            }
            StepperJob::Download(how, steps, backups) => {
                told(controller.download(&mut bus, how, &steps, &backups, observer)?)
            }
            StepperJob::Restore(how, stored, backups) => {
                told(controller.restore(&mut bus, how, &stored, &backups, observer)?)
            }
            StepperJob::Upload(how) => {
                Some(Event::Uploaded(controller.upload(&mut bus, how, observer)?.into()))
            }
            StepperJob::Erase(how, backups) => Some(Event::Done(controller.erase(&mut bus, how, &backups)?)),
        })
    }

    /// Ends at a cancel or a broken link. What was written until then stays.
    fn write_parameters(&self, changes: Vec<Change>, device: &mut Device) -> Event {
        let (total, mut goes_on) = (changes.len(), true);
        let write = |(done, change): (usize, Change)| {
            goes_on &= self.observe(Progress { stage: Stage::Writing, done, total });
            let outcome = goes_on
                .then(|| device.write_parameter(&change).inspect_err(|error| goes_on = !error.is_of_link()));
            (
                change,
                outcome
                    .map_or(Err("not written".to_owned()), |outcome| outcome.map_err(|why| why.to_string())),
            )
        };
        Event::ParametersWritten(changes.into_iter().enumerate().map(write).collect())
    }

    fn report(&self, event: Event) {
        if self.events.send(event).is_ok() {
            (self.shared.wake)();
        }
    }
}
