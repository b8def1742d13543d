//! Wraps a request or reply for the wire, and finds frames among received bytes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crc::{CRC_16_MODBUS, Crc};

use super::{Reply, Request};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
const MAX_PDU: usize = 253;
/// In ASCII, the longest framing.
pub const MAX_FRAME: usize = 2 * MAX_PDU + 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Rtu,
    Ascii,
    Tcp,
}

impl Framing {
    /// The bytes on the wire for a request or reply of this length.
    pub fn len_for(self, pdu: usize) -> usize {
        match self {
            Self::Rtu => pdu + 3,
            Self::Ascii => 2 * pdu + 7,
            Self::Tcp => pdu + 7,
        }
    }

    /// On a serial line: looks past noise and stale frames. Returns where the reply starts, too.
    pub fn find_reply(self, heard: &[u8], unit: u8, request: &Request) -> Option<(usize, Reply)> {
        const REFUSAL: usize = 2;
        let decode = |at: usize, pdu| {
            let bytes = heard.get(at..at + self.len_for(pdu))?;
            let frame = if self == Self::Ascii { Frame::from_ascii(bytes) } else { Frame::from_rtu(bytes) };
            Some((at, request.decode_reply(&frame.filter(|frame| frame.unit == unit)?.pdu)?))
        };
        // The data of a reply may look like a refusal, so nothing is looked for inside what may be one.
        let begins_reply = |at: usize| {
            let head = [unit, request.encode()[0], (request.reply_len() - 2) as u8];
            self == Self::Rtu && matches!(request, Request::Read { .. }) && heard[at..].starts_with(&head)
        };
        let first = (0..heard.len()).find(|&at| begins_reply(at)).unwrap_or(usize::MAX);
        (0..heard.len()).filter(|&at| heard[at] == if self == Self::Ascii { b':' } else { unit }).find_map(
            |at| decode(at, request.reply_len()).or_else(|| decode(at, REFUSAL).filter(|_| at < first)),
        )
    }
}

fn lrc(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_sub(byte))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Only TCP carries it; 0 otherwise.
    pub transaction: u16,
    pub unit: u8,
    pub pdu: Vec<u8>,
}

impl Frame {
    pub fn encode(&self, framing: Framing) -> Vec<u8> {
        let body = [&[self.unit][..], &self.pdu].concat();
        match framing {
            Framing::Rtu => [&body[..], &CRC.checksum(&body).to_le_bytes()].concat(),
            Framing::Ascii => {
                let digits: String =
                    body.iter().chain(&[lrc(&body)]).map(|byte| format!("{byte:02X}")).collect();
                format!(":{digits}\r\n").into_bytes()
            }
            Framing::Tcp => {
                [&self.transaction.to_be_bytes()[..], &[0, 0], &(body.len() as u16).to_be_bytes(), &body]
                    .concat()
            }
        }
    }

    /// `bytes` as exactly one RTU frame, if its check sum is right.
    pub fn from_rtu(bytes: &[u8]) -> Option<Self> {
        let (body, check) = bytes.split_last_chunk::<2>()?;
        let (&unit, pdu) = body.split_first()?;
        (!pdu.is_empty() && CRC.checksum(body) == u16::from_le_bytes(*check)).then(|| Self {
            transaction: 0,
            unit,
            pdu: pdu.to_vec(),
        })
    }

    /// Likewise for ASCII, from its colon to its line end.
    pub fn from_ascii(bytes: &[u8]) -> Option<Self> {
        let (pairs, []) = bytes.strip_prefix(b":")?.strip_suffix(b"\r\n")?.as_chunks::<2>() else {
            return None;
        };
        let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
        let body: Vec<u8> =
            pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect::<Option<_>>()?;
        let [unit, ref pdu @ .., _] = body[..] else { return None };
        (!pdu.is_empty() && lrc(&body) == 0).then(|| Self { transaction: 0, unit, pdu: pdu.to_vec() })
    }

    /// Takes the first frame out of a TCP stream. After an error the stream cannot be trusted again.
    pub fn take_tcp(received: &mut Vec<u8>) -> Result<Option<Self>, NotModbus> {
        let [id_high, id_low, protocol_high, protocol_low, len_high, len_low, unit, ..] = received[..] else {
            return Ok(None);
        };
        let len = usize::from(u16::from_be_bytes([len_high, len_low]));
        if (protocol_high, protocol_low) != (0, 0) || !(2..=MAX_PDU + 1).contains(&len) {
            return Err(NotModbus);
        }
        if received.len() < 6 + len {
            return Ok(None);
        }
        let pdu = received.drain(..6 + len).skip(7).collect();
        Ok(Some(Self { transaction: u16::from_be_bytes([id_high, id_low]), unit, pdu }))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the other end does not speak Modbus TCP")]
pub struct NotModbus;
