//! Modbus over serial lines and TCP, as client and as server. Knows no device.

mod client;
mod clients;
mod endpoint;
mod handler;

mod line;

mod search;
mod server;
#[cfg(test)]
pub mod simulated;
#[cfg(test)]
mod tests;
mod traffic;
mod wire;

pub use crate::runtime::modbus::{
    COIL_ON, Exception, MAX_READ, MAX_WRITE, Reply, Request, Table, Undecodable, bytes_of, pack_bits,
    unpack_bits, words_of,
};

use crate::runtime::modbus::{framing, pdu};

pub use client::{Client, Error, Repeat};
pub use endpoint::{Endpoint, Route, SerialFormat, SerialSettings, host_and_port, serial_ports};
pub use handler::Handler;
pub use search::{NotFound, Trial, search};
pub use server::Server;
pub use traffic::{Exchange, Log, Outcome, Traffic};
