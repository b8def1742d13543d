//! The soft relay, through a real socket.

mod link;
mod map;
mod transfer;

use tempfile::TempDir;

use super::SoftRelay;
use crate::modbus::{Client, Error, Exception, Repeat};
use crate::online::Device;
use crate::relay::{Command, Model, Value};
use crate::testing::{at, project};

struct Rig {
    relay: SoftRelay,
    device: Device,
    client: Client,
    state: TempDir,
}

impl Rig {
    fn on(state: TempDir) -> Self {
        Self::of(Model::standard(), state)
    }

    fn of(model: &'static Model, state: TempDir) -> Self {
        let relay = SoftRelay::start_local(state.path(), model).unwrap();
        Self {
            device: Device::connect(relay.endpoint()).unwrap(),
            client: Client::open(relay.endpoint()).unwrap(),
            relay,
            state,
        }
    }

    fn stopped(listing: &str) -> Self {
        let mut rig = Self::on(tempfile::tempdir().unwrap());
        rig.device.download(&project(listing), &mut |_| true).unwrap();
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

    fn set(&mut self, name: &str, value: &str) {
        self.device.send(Command::Write(at(name), Value::parse_for(at(name), value).unwrap())).unwrap();
    }

    fn bit(&mut self, name: &str) -> bool {
        self.device.snapshot().unwrap().0.bit(at(name)).unwrap()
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
