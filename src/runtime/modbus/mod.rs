//! Modbus requests and their framing, and the soft relay's own registers.

pub mod framing;
pub mod pdu;
pub mod soft_registers;

pub use pdu::{
    COIL_ON, Exception, MAX_READ, MAX_WRITE, Reply, Request, Table, Undecodable, bytes_of, pack_bits,
    unpack_bits, words_of,
};
