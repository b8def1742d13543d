//! How a relay is joined to others, to I/O modules and to its data log.

pub mod bridge;
mod field;
pub mod smart_io;
mod usage;

use std::net::Ipv4Addr;

use super::{Address, Kind};
use crate::modbus::SerialFormat;

pub use field::{FieldDevice, FieldModule, Flow};

pub const MOST_PEERS: usize = 8;
/// The highest ID that takes part in an IO Link.
pub const LAST_LINKED: u8 = 7;
/// What an iSmart or SG2 can be set to, in the order of the keypad's digit.
pub const RELAY_BAUD_RATES: [u32; 6] = [4800, 9600, 19200, 38400, 57600, 115_200];
/// A soft relay's field port has slower ones too.
pub const BAUD_RATES: [u32; 8] = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RemoteIo {
    #[default]
    Off,
    Master,
    Slave,
}

impl RemoteIo {
    pub const ALL: [Self; 3] = [Self::Off, Self::Master, Self::Slave];

    pub fn word(self) -> &'static str {
        ["off", "master", "slave"][self as usize]
    }
}

/// Ties a J, K, NI or NQ address to one in another relay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NetLink {
    pub own: Address,
    /// `HOST` or `HOST:PORT`. In the simulator, a station's name will do.
    pub peer: String,
    pub remote: Address,
}

impl NetLink {
    pub fn is_input(&self) -> bool {
        matches!(self.own.kind(), Kind::J | Kind::NI)
    }

    pub fn is_bit(&self) -> bool {
        self.own.kind().has_contact()
    }
}

/// A value that is recorded each time a bit comes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LogPoint {
    pub value: Address,
    pub when: Address,
}

/// The relay's own address, its subnet mask, its gateway, and its master's address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ethernet(pub [Option<Ipv4Addr>; 4]);

impl Ethernet {
    pub const KEYS: [&str; 4] = ["ip", "mask", "gateway", "master"];

    /// The relay's display writes leading zeros, which are not octal.
    pub fn parse_address(text: &str) -> Result<Ipv4Addr, String> {
        let octets: Option<Vec<u8>> = text.split('.').map(|part| part.parse::<u8>().ok()).collect();
        let octets = octets.and_then(|octets| <[u8; 4]>::try_from(octets).ok());
        octets
            .map(Ipv4Addr::from)
            .ok_or_else(|| format!("`{text}` is not an IP address. Write one like 192.168.0.3"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub id: u8,
    pub remote_io: RemoteIo,
    /// The baud rate and format of the RS-485 port, unless they are the factory's.
    pub line: Option<(u32, SerialFormat)>,
    pub ethernet: Ethernet,
    /// M/S SET on the keypad.
    pub is_set_as_master: bool,
    pub links: Vec<NetLink>,
    pub modules: Vec<FieldModule>,
    pub log: Vec<LogPoint>,
}

impl Default for Network {
    fn default() -> Self {
        Self {
            id: 1,
            remote_io: RemoteIo::Off,
            line: None,
            ethernet: Ethernet::default(),
            is_set_as_master: false,
            links: Vec::new(),
            modules: Vec::new(),
            log: Vec::new(),
        }
    }
}

impl Network {
    /// With a SMART I/O module on the line, the factory's settings are that module's.
    pub fn line_settings(&self) -> (u32, SerialFormat) {
        let has_smart_io = self.modules.iter().any(|module| matches!(module.device, FieldDevice::Smart(_)));
        self.line.unwrap_or(if has_smart_io {
            smart_io::FACTORY_LINE
        } else {
            (38400, SerialFormat::USUAL[0])
        })
    }

    /// Network I/O is the master's work.
    pub fn is_ethernet_master(&self) -> bool {
        self.is_set_as_master || !self.links.is_empty()
    }

    /// How long an MU block waits for its reply.
    pub fn time_out(&self) -> std::time::Duration {
        std::time::Duration::from_millis(match self.line_settings().0 {
            115_200.. => 80,
            57600.. => 100,
            _ => 125,
        })
    }

    /// The eight W bits that a relay with this ID sends in.
    pub fn own_cells(&self) -> impl Iterator<Item = Address> + use<> {
        Kind::W.addresses().skip(8 * usize::from(self.id)).take(8)
    }

    pub fn redirect(&mut self, moved: impl Fn(Address) -> Address) {
        self.links.iter_mut().for_each(|link| link.own = moved(link.own));
        self.log
            .iter_mut()
            .for_each(|point| *point = LogPoint { value: moved(point.value), when: moved(point.when) });
    }
}
