//! Where a device is, and how to open the way to it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serialport::{DataBits, Parity, StopBits};

use super::wire::Wire;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

/// Data bits, parity and stop bits, such as 8N2. RTU always has eight data bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SerialFormat {
    parity: char,
    stop_bits: u8,
}

impl SerialFormat {
    /// What the relays offer; the first is their factory setting.
    pub const USUAL: [Self; 4] = [
        Self { parity: 'N', stop_bits: 2 },
        Self { parity: 'E', stop_bits: 1 },
        Self { parity: 'O', stop_bits: 1 },
        Self { parity: 'N', stop_bits: 1 },
    ];
}

impl fmt::Display for SerialFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "8{}{}", self.parity, self.stop_bits)
    }
}

impl FromStr for SerialFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match *text.to_ascii_uppercase().as_bytes() {
            [b'8', parity @ (b'N' | b'E' | b'O'), stop @ (b'1' | b'2')] => {
                Ok(Self { parity: parity.into(), stop_bits: stop - b'0' })
            }
            _ => Err("write 8 data bits, parity N, E or O, and 1 or 2 stop bits, such as 8N2".to_owned()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SerialSettings {
    pub path: String,
    pub baud: u32,
    pub format: SerialFormat,
    /// The adapter hears itself: everything sent comes back.
    pub echo: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Serial(SerialSettings),
    /// `HOST:PORT`.
    Tcp(String),
}

impl Route {
    pub fn tcp(text: &str) -> Result<Self, String> {
        match text.rsplit_once(':') {
            Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => {
                Ok(Self::Tcp(text.to_owned()))
            }
            _ => Err("write a host and a port, such as localhost:5020".to_owned()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Endpoint {
    pub route: Route,
    pub unit: u8,
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.route {
            Route::Serial(serial) => {
                write!(f, "{} {} {}, ID {}", serial.path, serial.baud, serial.format, self.unit)
            }
            Route::Tcp(address) => write!(f, "{address}, ID {}", self.unit),
        }
    }
}

impl SerialSettings {
    pub(super) fn byte_time(&self) -> Duration {
        let bits = 9 + u32::from(self.format.parity != 'N') + u32::from(self.format.stop_bits);
        Duration::from_secs(bits.into()) / self.baud.max(1)
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn Wire>> {
        let parity = match self.format.parity {
            'E' => Parity::Even,
            'O' => Parity::Odd,
            _ => Parity::None,
        };
        let stop_bits = if self.format.stop_bits == 2 { StopBits::Two } else { StopBits::One };
        let port = serialport::new(&self.path, self.baud)
            .data_bits(DataBits::Eight)
            .parity(parity)
            .stop_bits(stop_bits);
        match port.open() {
            Ok(port) => Ok(Box::new(port)),
            Err(error) => {
                let remedy = match error.kind() {
                    serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
                        "On Linux, join the `dialout` group and log in again"
                    }
                    serialport::ErrorKind::Io(ErrorKind::NotFound) => {
                        "Check the name, and that the adapter is plugged in"
                    }
                    _ => "Check that it is a serial port and that no other program has it open",
                };
                Err(io::Error::other(format!("cannot open {}: {error}. {remedy}", self.path)))
            }
        }
    }
}

pub(super) fn connect_tcp(address: &str) -> io::Result<Box<dyn Wire>> {
    let connect = || {
        let mut result = Err(io::Error::from(ErrorKind::NotFound));
        for candidate in address.to_socket_addrs().map_err(|_| ErrorKind::HostUnreachable)? {
            result = result.or_else(|_| TcpStream::connect_timeout(&candidate, CONNECT_TIMEOUT));
        }
        let stream = result?;
        stream.set_nodelay(true)?;
        Ok(Box::new(stream) as Box<dyn Wire>)
    };
    connect().map_err(|error: io::Error| {
        io::Error::other(format!(
            "cannot reach {address}: {}. Check the address, and that the device is on",
            error.kind()
        ))
    })
}

/// The serial ports that the system lists, each with a description. Others can be opened by name.
pub fn serial_ports() -> Vec<(String, String)> {
    // The library panics on Linux systems that have no sysfs.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let describe = |port: serialport::SerialPortInfo| match port.port_type {
        serialport::SerialPortType::UsbPort(usb) => {
            (port.port_name, usb.product.unwrap_or_else(|| "USB".to_owned()))
        }
        _ => (port.port_name, String::new()),
    };
    let mut ports: Vec<_> =
        serialport::available_ports().unwrap_or_default().into_iter().map(describe).collect();
    ports.sort();
    ports
}
