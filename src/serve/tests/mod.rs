//! The soft relay, through a real socket.

mod bridge;
mod faulty_line;
mod field;
mod link;
mod map;
mod parameters;
mod password;
mod stepper;
mod stepper_faults;
mod storage;
mod transfer;
mod vendor;

use tempfile::TempDir;

use super::{Role, SoftRelay};
use crate::modbus::{Client, Error, Exception, Repeat};
use crate::online::{Connection, Device, Subscription};
use crate::relay::{Address, Command, Item, Model, Snapshot, Value};
use crate::testing::{at, project};

struct Rig {
    relay: SoftRelay,
    device: Device,
    client: Client,
    state: TempDir,
}

impl Rig {
    fn on(state: TempDir) -> Self {
        Self::of(&Role::of(Model::standard()), state)
    }

    fn of(role: &Role, state: TempDir) -> Self {
        let relay = SoftRelay::start_local(state.path(), role).unwrap();
        Self {
            device: Device::connect(&Connection::to(relay.endpoint().clone())).unwrap(),
            client: Client::open(relay.endpoint()).unwrap(),
            relay,
            state,
        }
    }

    fn stopped(listing: &str) -> Self {
        let mut rig = Self::on(tempfile::tempdir().unwrap());
        rig.device.download(project(listing).as_relay(), &mut |_| true).unwrap();
        rig
    }

    fn running(listing: &str) -> Self {
        let mut rig = Self::stopped(listing);
        rig.device.send(Command::Run).unwrap();
        rig
    }

    fn restarted(self) -> Self {
        drop(self.relay);
        Self::on(self.state)
    }

    /// The same program and mode, in a relay that answers only as the vendor's does.
    fn into_vendor(self) -> Self {
        drop(self.relay);
        Self::of(&Role { is_vendor_only: true, ..Role::of(Model::standard()) }, self.state)
    }

    fn snapshot(&mut self) -> Snapshot {
        self.device.read(&everything()).unwrap()
    }

    fn set(&mut self, name: &str, value: &str) {
        self.device.send(Command::Write(at(name), Value::parse_for(at(name), value).unwrap())).unwrap();
    }

    fn bit(&mut self, name: &str) -> bool {
        self.snapshot().bit(at(name)).unwrap()
    }

    fn read(&mut self, start: u16, count: usize) -> Result<Vec<u16>, u8> {
        self.client.read(start, count).map_err(code)
    }

    fn write(&mut self, start: u16, values: &[u16]) -> Result<(), u8> {
        self.client.write(start, values.to_vec(), Repeat::Never).map_err(code)
    }
}

fn code(error: Error) -> u8 {
    match error {
        Error::Refused(Exception(code)) => code,
        other => panic!("{other}"),
    }
}

fn everything() -> Subscription {
    Address::all().flat_map(Item::all_of).chain([Item::Clock, Item::Display]).collect()
}

fn wanted(names: &str) -> Subscription {
    names.split_whitespace().map(at).flat_map(Item::all_of).collect()
}
