//! A byte stream with time-outs: a serial port or a socket.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use serialport::SerialPort;

use super::framing::Framing;

/// A peer that takes no bytes for this long is gone.
const SEND_TIMEOUT: Duration = Duration::from_secs(5);
/// Sockets refuse a time-out of zero.
const SHORTEST_WAIT: Duration = Duration::from_millis(1);

pub trait Wire: Send {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Appends what arrives first within `timeout`. Returns whether anything did.
    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool>;

    /// A simulated line has a clock of its own.
    fn now(&self) -> Instant {
        Instant::now()
    }

    fn rest(&mut self, time: Duration) {
        std::thread::sleep(time);
    }
}

fn read_some(source: &mut impl Read, received: &mut Vec<u8>) -> io::Result<bool> {
    let mut buffer = [0; 512];
    match source.read(&mut buffer) {
        Ok(0) => Err(io::Error::new(ErrorKind::UnexpectedEof, "the other end closed the connection")),
        Ok(len) => {
            received.extend_from_slice(&buffer[..len]);
            Ok(true)
        }
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted
            ) =>
        {
            Ok(false)
        }
        Err(error) => Err(error),
    }
}

impl Wire for TcpStream {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.set_write_timeout(Some(SEND_TIMEOUT))?;
        self.write_all(bytes)
    }

    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool> {
        self.set_read_timeout(Some(timeout.max(SHORTEST_WAIT)))?;
        read_some(self, received)
    }
}

impl Wire for Box<dyn SerialPort> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.set_timeout(SEND_TIMEOUT)?;
        self.write_all(bytes)
    }

    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool> {
        self.set_timeout(timeout)?;
        read_some(self, received)
    }
}

impl From<super::framing::NotModbus> for io::Error {
    fn from(why: super::framing::NotModbus) -> Self {
        Self::new(ErrorKind::InvalidData, why)
    }
}

/// How the line behaves.
#[derive(Clone, Copy)]
pub struct LineParameters {
    pub framing: Framing,
    pub echo: bool,
    /// How long the device may think, on top of the time on the wire.
    pub patience: Duration,
    pub retries: usize,
    pub between_frames: Duration,
    pub byte: Duration,
}
