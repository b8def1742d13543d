//! Where a device is, and how to open the way to it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::{TcpStream, ToSocketAddrs};
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serialport::{DataBits, Parity, StopBits};

use super::framing::Framing;
use super::wire::{LineParameters, Wire};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

/// Data bits, parity and stop bits, such as 8N2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SerialFormat {
    data_bits: u8,
    parity: char,
    stop_bits: u8,
}

impl SerialFormat {
    pub const ALL: [Self; 7] = [
        Self::new(8, 'N', 2),
        Self::new(8, 'E', 1),
        Self::new(8, 'O', 1),
        Self::new(8, 'N', 1),
        Self::new(7, 'E', 1),
        Self::new(7, 'O', 1),
        Self::new(7, 'N', 2),
    ];
    /// What the relays offer; the first is their factory setting. Only ASCII can do with seven bits.
    pub const USUAL: &[Self] = Self::ALL.split_at(4).0;

    pub const fn new(data_bits: u8, parity: char, stop_bits: u8) -> Self {
        Self { data_bits, parity, stop_bits }
    }
}

impl fmt::Display for SerialFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.data_bits, self.parity, self.stop_bits)
    }
}

impl FromStr for SerialFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match *text.to_ascii_uppercase().as_bytes() {
            [data @ (b'7' | b'8'), parity @ (b'N' | b'E' | b'O'), stop @ (b'1' | b'2')] => {
                Ok(Self::new(data - b'0', parity.into(), stop - b'0'))
            }
            _ => {
                Err("write 7 or 8 data bits, parity N, E or O, and 1 or 2 stop bits, such as 8N2".to_owned())
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SerialSettings {
    pub path: String,
    pub baud: u32,
    pub format: SerialFormat,
    /// Modbus ASCII, and not RTU.
    pub ascii: bool,
    /// The adapter hears itself: everything sent comes back.
    pub echo: bool,
}

/// A network address is `HOST:PORT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Serial(SerialSettings),
    Tcp(String),
    /// RTU frames through a gateway that only passes bytes on.
    RtuTcp(String),
}

pub fn host_and_port(text: &str) -> Result<String, String> {
    match text.rsplit_once(':') {
        Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => Ok(text.to_owned()),
        _ => Err("write a host and a port, such as localhost:5020".to_owned()),
    }
}

impl Route {
    pub(super) fn line_parameters(&self) -> LineParameters {
        let millis = Duration::from_millis;
        // Behind a gateway, the line may be as slow as 4800 baud.
        let gateway = LineParameters {
            framing: Framing::Rtu,
            echo: false,
            patience: millis(600),
            retries: 2,
            between_frames: millis(10),
            byte: millis(2),
        };
        match self {
            Self::Serial(serial) => LineParameters {
                framing: if serial.ascii { Framing::Ascii } else { Framing::Rtu },
                echo: serial.echo,
                patience: millis(400),
                between_frames: millis(10).max(4 * serial.byte_time()),
                byte: serial.byte_time(),
                ..gateway
            },
            Self::RtuTcp(_) => gateway,
            Self::Tcp(_) => LineParameters { framing: Framing::Tcp, patience: millis(1000), ..gateway },
        }
    }

    pub(super) fn connect(&self) -> io::Result<Box<dyn Wire>> {
        match self {
            Self::Serial(serial) => serial.open(),
            Self::Tcp(address) | Self::RtuTcp(address) => connect_tcp(address),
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
                let framing = if serial.ascii { " ASCII" } else { "" };
                write!(f, "{} {} {}{framing}, ID {}", serial.path, serial.baud, serial.format, self.unit)
            }
            Route::Tcp(address) => write!(f, "{address}, ID {}", self.unit),
            Route::RtuTcp(address) => write!(f, "RTU through {address}, ID {}", self.unit),
        }
    }
}

impl SerialSettings {
    /// With a relay's factory settings.
    pub fn at(path: String) -> Self {
        Self { path, baud: 38400, format: SerialFormat::USUAL[0], ascii: false, echo: false }
    }

    pub(super) fn byte_time(&self) -> Duration {
        let bits = 1 + self.format.data_bits + u8::from(self.format.parity != 'N') + self.format.stop_bits;
        Duration::from_secs(bits.into()) / self.baud.max(1)
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn Wire>> {
        if self.format.data_bits == 7 && !self.ascii {
            return Err(io::Error::other("Modbus RTU needs 8 data bits. Choose another format, or ASCII"));
        }
        let parity = match self.format.parity {
            'E' => Parity::Even,
            'O' => Parity::Odd,
            _ => Parity::None,
        };
        let stop_bits = if self.format.stop_bits == 2 { StopBits::Two } else { StopBits::One };
        let port = serialport::new(&self.path, self.baud)
            .data_bits(if self.format.data_bits == 7 { DataBits::Seven } else { DataBits::Eight })
            .parity(parity)
            .stop_bits(stop_bits);
        match port.open() {
            Ok(port) => Ok(Box::new(port)),
            Err(error) => Err(io::Error::other(format!("cannot open {}: {}", self.path, explain(&error)))),
        }
    }
}

/// The likely cause, and the remedy.
pub(super) fn explain(error: &serialport::Error) -> String {
    match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => {
            "you have no permission to use it. On Linux, run `sudo usermod -aG dialout $USER` and log in again".to_owned()
        }
        serialport::ErrorKind::Io(ErrorKind::NotFound) => {
            "there is no such port. Check the name, and that the adapter is plugged in".to_owned()
        }
        serialport::ErrorKind::NoDevice => "the port is busy or unplugged. Close any other program that has it open".to_owned(),
        _ => format!("{error}. Check that it is a serial port, and that it takes this baud rate"),
    }
}

fn connect_tcp(address: &str) -> io::Result<Box<dyn Wire>> {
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
