//! The device at the end of a link: a stepper controller, or a relay of whichever kind it turns out to be.

use std::sync::Arc;
use std::time::Duration;

use super::Error;
use super::connection::Connection;
use super::parameters::{self, Change, Comparison};
use super::reading::{Reading, Subscription};
use super::soft::image::ProjectImage;
use super::soft::{Observer, Soft};
use super::stepper::{Controller, ControllerBus};
use super::vendor::Vendor;
use crate::modbus::{self, Client, Endpoint, NotFound, Request, Trial};
use crate::project::{DeviceKind, RelayProject};
use crate::relay::{Command, Item, Program, Snapshot, StorageFault, registers};
use crate::runtime::modbus::soft_registers;

pub struct Device {
    client: Client,
    /// A soft relay answers the vendor's map as well.
    vendor: Vendor,
    driver: Driver,
}

/// What the device has turned out to be.
enum Driver {
    Vendor,
    /// Only once the signature has been read, so its registers are never written to another device.
    Soft(Soft),
    Stepper(Controller),
}

impl Driver {
    fn soft(&mut self) -> Option<&mut Soft> {
        if let Self::Soft(soft) = self { Some(soft) } else { None }
    }
}

/// Looks for a device by reading alone.
pub fn detect(given: &Endpoint, observer: &mut dyn FnMut(Trial) -> bool) -> Result<Endpoint, NotFound> {
    modbus::search(given, &Request::read(registers::MODE, 1), Client::open, observer)
}

impl Device {
    pub fn connect(connection: &Connection) -> Result<Self, Error> {
        Self::over(Client::open(&connection.endpoint).map_err(modbus::Error::Link)?, connection)
    }

    pub fn over(client: Client, connection: &Connection) -> Result<Self, Error> {
        let mut device = Self::unidentified(client, connection);
        device.identify(connection).map(|()| device)
    }

    pub(super) fn unidentified(client: Client, connection: &Connection) -> Self {
        Self { client, vendor: Vendor::new(connection), driver: Driver::Vendor }
    }

    /// Forgets all that it knew, since another device may be there now.
    pub fn identify(&mut self, connection: &Connection) -> Result<(), Error> {
        match connection.kind {
            DeviceKind::Relay => self.identify_relay(connection),
            DeviceKind::Stepper => Controller::identify(&mut ControllerBus(&mut self.client))
                .map(|found| self.driver = Driver::Stepper(found)),
        }
    }

    fn identify_relay(&mut self, connection: &Connection) -> Result<(), Error> {
        self.vendor = Vendor::new(connection);
        let soft = |client: &mut Client| Soft::identify(client, connection.password.clone());
        let found = match soft(&mut self.client) {
            // A relay may ignore what it lacks.
            Err(Error::Link(modbus::Error::Silence)) => {
                match self.vendor.identify(&mut self.client).map(|()| soft(&mut self.client))? {
                    Err(Error::Link(modbus::Error::Silence)) => None,
                    again => again?,
                }
            }
            found => found?,
        };
        self.driver = found.map_or(Driver::Vendor, Driver::Soft);
        // A reply to an earlier client may still be on its way.
        self.client.distrust_line();
        if !self.is_soft() { self.vendor.identify(&mut self.client) } else { Ok(()) }
    }

    /// Of a soft relay. A vendor's does not say.
    pub fn model_name(&self) -> Option<&str> {
        if let Driver::Soft(soft) = &self.driver { Some(soft.model_name()) } else { None }
    }

    pub(super) fn stepper(&mut self) -> Option<(&mut Controller, ControllerBus<'_>)> {
        let Driver::Stepper(controller) = &mut self.driver else { return None };
        Some((controller, ControllerBus(&mut self.client)))
    }

    pub(super) fn client(&mut self) -> &mut Client {
        &mut self.client
    }

    pub fn is_soft(&self) -> bool {
        matches!(self.driver, Driver::Soft(_))
    }

    /// Refuses what cannot work on this device, without asking it.
    pub fn admit(&self, command: Command) -> Result<(), Error> {
        command.validate()?;
        match command {
            Command::Write(address, value) | Command::Force(address, value) if !self.is_soft() => {
                self.vendor.ways_to_write(address, value)?;
                let is_writable = Command::Write(address, value).validate().is_ok();
                is_writable.then_some(()).ok_or_else(|| {
                    Error::OutOfReach(format!(
                        "{address} follows its block, and this relay cannot hold a force"
                    ))
                })
            }
            _ => Ok(()),
        }
    }

    /// Returns what the user should know about how it went.
    pub fn send(&mut self, command: Command) -> Result<Option<String>, Error> {
        self.admit(command)?;
        match self.driver.soft() {
            Some(soft) => {
                soft.send(&mut self.client, command)?;
                let must_last = matches!(command, Command::Run | Command::Stop | Command::SetClock(_));
                let fault = must_last.then(|| soft.storage_fault(&mut self.client).ok()?).flatten();
                Ok(fault.map(|fault| match (command, fault) {
                    (Command::Stop, crate::relay::StorageFault::Unwritable) => {
                        format!("it is in STOP, and stays so through a restart. Apart from that, {fault}")
                    }
                    _ => format!("that is done, but {fault}"),
                }))
            }
            None => self.vendor.send(&mut self.client, command),
        }
    }

    /// One step of monitoring: a single request, as a rule, so that a write never waits long.
    pub fn poll(&mut self, wanted: &Subscription) -> Result<Option<Reading>, Error> {
        match &mut self.driver {
            Driver::Vendor => self.vendor.poll(&mut self.client, wanted),
            Driver::Soft(soft) => soft.poll(&mut self.client, wanted).map(Some),
            Driver::Stepper(controller) => {
                controller.poll(&mut ControllerBus(&mut self.client), &wanted.probes).map(Some)
            }
        }
    }

    /// Everything wanted, read afresh.
    pub fn read(&mut self, wanted: &Subscription) -> Result<Snapshot, Error> {
        match self.driver.soft() {
            Some(soft) => Ok(soft.snapshot(&mut self.client, wanted)?.0),
            None => Ok(Arc::unwrap_or_clone(self.vendor.read(&mut self.client, wanted)?.snapshot)),
        }
    }

    /// The error and the password state, as the vendor's map has them.
    pub fn condition(&mut self) -> Result<Reading, Error> {
        self.vendor.read(&mut self.client, &[Item::Clock].into_iter().collect())
    }

    /// `None` for a device that has no disk.
    pub fn storage(&mut self) -> Result<Option<Result<(), StorageFault>>, Error> {
        let fault = self.driver.soft().map(|soft| soft.storage_fault(&mut self.client)).transpose()?;
        Ok(fault.map(|fault| fault.map_or(Ok(()), Err)))
    }

    /// How late a soft relay's scans begin: 99 in 100, and the worst.
    pub fn lateness(&mut self) -> Result<Option<[Duration; 2]>, Error> {
        let words = self
            .is_soft()
            .then(|| self.client.read(soft_registers::LATENESS.start, soft_registers::LATENESS.len()))
            .transpose()?;
        Ok(words.map(|words| {
            [0, 2].map(|at| Duration::from_micros(soft_registers::joined(words[at], words[at + 1]).into()))
        }))
    }

    pub fn download(&mut self, project: &RelayProject, observer: Observer) -> Result<(), Error> {
        self.driver.soft().ok_or(Error::NoLogicTransfer)?.download(&mut self.client, project, observer)
    }

    /// Starts what has just been downloaded. An error says how the device is left.
    pub fn start_downloaded(&mut self) -> Result<Option<String>, Error> {
        self.send(Command::Run).map_err(|why| {
            let mode = if why.leaves_doubt() {
                "it is not known whether it has started. It may be running now"
            } else {
                "it was not started"
            };
            why.leaving(format!("the device holds what was downloaded, verified, but {mode}"))
        })
    }

    pub fn upload(&mut self, observer: Observer) -> Result<ProjectImage, Error> {
        self.driver.soft().ok_or(Error::NoLogicTransfer)?.upload(&mut self.client, observer)
    }

    /// Reads only.
    pub fn compare_parameters(&mut self, program: &Program) -> Result<Comparison, Error> {
        parameters::compare(&mut self.client, &self.vendor, program)
    }

    /// Writes one, and reads it back.
    pub fn write_parameter(&mut self, change: &Change) -> Result<(), Error> {
        let write = |client: &mut Client| change.write(client);
        match self.driver.soft() {
            Some(soft) => {
                let written = soft.unlocked(&mut self.client, |_, client| write(client));
                written.map_err(|why| soft.explained(&mut self.client, why))
            }
            None => write(&mut self.client),
        }
    }
}
