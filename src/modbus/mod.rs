//! Modbus over serial lines and TCP, as client and as server. Knows no device.

mod client;
mod endpoint;
mod framing;
mod pdu;
mod server;
#[cfg(test)]
mod tests;
mod wire;

pub use client::{Client, Error, Repeat};
pub use endpoint::{Endpoint, Route, SerialFormat, SerialSettings, serial_ports};
pub use pdu::{Exception, MAX_READ, MAX_WRITE, Reply, Request, Undecodable, bytes_of, words_of};
pub use server::{Handler, Server};
