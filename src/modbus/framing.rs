//! Wraps a request or reply for the wire, and finds frames among received bytes.

use crc::{CRC_16_MODBUS, Crc};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
const MAX_PDU: usize = 253;
pub const MAX_RTU_FRAME: usize = MAX_PDU + 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Rtu,
    Tcp,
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

    /// Takes the first frame out of a TCP stream. After an error the stream cannot be trusted again.
    pub fn take_tcp(received: &mut Vec<u8>) -> std::io::Result<Option<Self>> {
        let [id_high, id_low, protocol_high, protocol_low, len_high, len_low, unit, ..] = received[..] else {
            return Ok(None);
        };
        let len = usize::from(u16::from_be_bytes([len_high, len_low]));
        if (protocol_high, protocol_low) != (0, 0) || !(2..=MAX_PDU + 1).contains(&len) {
            return Err(std::io::Error::new(
                std::io::ErrorKind::InvalidData,
                "the other end does not speak Modbus TCP",
            ));
        }
        if received.len() < 6 + len {
            return Ok(None);
        }
        let pdu = received.drain(..6 + len).skip(7).collect();
        Ok(Some(Self { transaction: u16::from_be_bytes([id_high, id_low]), unit, pdu }))
    }
}
