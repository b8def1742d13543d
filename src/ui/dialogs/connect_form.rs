//! Where the device is, as the user last said.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::port;
use crate::modbus::{Endpoint, Route, SerialSettings, host_and_port};
use crate::online::{self, Connection};
use crate::project::DeviceKind;
use crate::relay::registers::{ClockFormat, Map};
use crate::stepper::registers::{RS485_LINE, USB_LINE};

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Transport {
    Serial,
    Tcp,
    #[serde(rename = "Practice")]
    LocalDevice,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct ConnectForm {
    pub(super) kind: DeviceKind,
    /// How earlier releases stored the kind.
    #[serde(rename = "is_stepper")]
    pub(super) was_stepper: bool,
    pub(super) way: Transport,
    pub(super) serial: SerialSettings,
    pub(super) address: String,
    /// The network address is a gateway that passes RTU frames on.
    pub(super) is_gateway: bool,
    pub(super) unit: u8,
    pub(super) clock: ClockFormat,
    pub(super) map: String,
    /// Never written to the disk.
    #[serde(skip)]
    pub(super) password: String,
}

impl Default for ConnectForm {
    fn default() -> Self {
        Self {
            kind: DeviceKind::Relay,
            was_stepper: false,
            way: Transport::Serial,
            serial: SerialSettings::at(String::new()),
            address: String::new(),
            is_gateway: false,
            unit: 1,
            clock: ClockFormat::default(),
            map: String::new(),
            password: String::new(),
        }
    }
}

impl ConnectForm {
    pub fn map(&self) -> Result<Arc<Map>, String> {
        online::load_map(
            Some(self.map.trim().trim_matches('"')).filter(|path| !path.is_empty()).map(Path::new),
        )
    }

    /// Another kind of device starts from its factory's settings.
    pub(super) fn choose(&mut self, kind: DeviceKind) {
        if std::mem::replace(&mut self.kind, kind) != kind {
            (self.serial, self.unit) = (SerialSettings::at(std::mem::take(&mut self.serial.path)), 1);
            (kind == DeviceKind::Stepper).then(|| self.use_socket(true));
        }
    }

    pub(super) fn use_socket(&mut self, is_usb: bool) {
        ((self.serial.baud, self.serial.format), self.serial.ascii, self.unit) =
            (if is_usb { USB_LINE } else { RS485_LINE }, is_usb, 1);
    }

    pub(super) fn endpoint(&self) -> Result<Endpoint, String> {
        let address = || host_and_port(self.address.trim());
        let route = match self.way {
            Transport::Tcp if self.is_gateway => Route::RtuTcp(address()?),
            Transport::Tcp => Route::Tcp(address()?),
            _ => port::serial_route(&self.serial)?,
        };
        Ok(Endpoint { route, unit: self.unit })
    }

    pub(super) fn target(&self) -> Result<Target, String> {
        if self.way == Transport::LocalDevice {
            return Ok(Target::LocalDevice);
        }
        let password = Some(self.password.clone()).filter(|text| !text.is_empty());
        Ok(Target::Device(Connection {
            endpoint: self.endpoint()?,
            password,
            clock: self.clock,
            map: self.map()?,
            kind: self.kind,
        }))
    }
}

pub enum Target {
    Device(Connection),
    LocalDevice,
}
