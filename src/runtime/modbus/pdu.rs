//! Requests and replies, without their framing.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

const WRITE_COIL: u8 = 0x05;
const WRITE_REGISTER: u8 = 0x06;
const DIAGNOSTIC: u8 = 0x08;
const WRITE_COILS: u8 = 0x0F;
const WRITE_REGISTERS: u8 = 0x10;
const MASK_REGISTER: u8 = 0x16;
const WRITE_AND_READ: u8 = 0x17;
const EXCEPTION_FLAG: u8 = 0x80;

/// The most registers that one request may read, and write.
pub const MAX_READ: usize = 125;
pub const MAX_WRITE: usize = 123;
/// What turns a coil on, by the standard.
pub const COIL_ON: u16 = 0xFF00;

/// The discriminant is the function that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Table {
    Coils = 1,
    Inputs,
    Holding,
    InputRegisters,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Coils, Self::Inputs, Self::Holding, Self::InputRegisters];

    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coils | Self::Inputs)
    }

    pub fn noun(self) -> &'static str {
        ["coil", "discrete input", "register", "input register"][self as usize - 1]
    }

    fn bytes_for(self, count: u16) -> usize {
        if self.holds_bits() { usize::from(count).div_ceil(8) } else { 2 * usize::from(count) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Read {
        table: Table,
        start: u16,
        count: u16,
    },
    /// The value is a whole word, since not every device takes [`COIL_ON`].
    WriteCoil {
        coil: u16,
        value: u16,
    },
    WriteCoils {
        start: u16,
        values: Vec<bool>,
    },
    WriteOne {
        register: u16,
        value: u16,
    },
    Write {
        start: u16,
        values: Vec<u16>,
    },
    /// The bits that are on in `keep` stay. The others come from `set`.
    Mask {
        register: u16,
        keep: u16,
        set: u16,
    },
    /// It writes first.
    WriteAndRead {
        start: u16,
        values: Vec<u16>,
        read_start: u16,
        read_count: u16,
    },
    /// Check code 0 asks the device to send `data` back.
    Diagnostic {
        check_code: u16,
        data: u16,
    },
}

/// A device's refusal. Vendors have codes of their own, so any byte is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exception(pub u8);

impl Exception {
    pub const FUNCTION: Self = Self(1);
    pub const ADDRESS: Self = Self(2);
    pub const VALUE: Self = Self(3);
    pub const FAILURE: Self = Self(4);
    pub const BUSY: Self = Self(6);

    pub fn standard_meaning(self) -> Option<&'static str> {
        Some(match self {
            Self::FUNCTION => "it has no such function",
            Self::ADDRESS => "it has no such address",
            Self::VALUE => "it does not take that value or length",
            Self::FAILURE => "it failed to carry that out",
            Self::BUSY => "it is busy",
            _ => return None,
        })
    }

    /// Whether a gateway sent it, because the device behind it cannot be reached.
    pub fn is_from_gateway(self) -> bool {
        matches!(self.0, 0x0A | 0x0B)
    }
}

/// What was read, with 0 or 1 for each bit; nothing for other requests.
pub type Reply = Result<Vec<u16>, Exception>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecodable {
    Function,
    /// Of this function: its length or its byte count is wrong.
    Length(u8),
}

impl Undecodable {
    /// By the standard, from a device that has these `functions`.
    pub fn exception(self, functions: &[u8]) -> Exception {
        match self {
            Self::Length(function) if functions.contains(&function) => Exception::VALUE,
            _ => Exception::FUNCTION,
        }
    }
}

/// High byte first. An odd byte at the end is padded with 0.
pub fn words_of(bytes: &[u8]) -> Vec<u16> {
    bytes.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)])).collect()
}

pub fn bytes_of(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// Eight to a byte, lowest first.
pub fn pack_bits(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |packed, &on| packed << 1 | u8::from(on))).collect()
}

pub fn unpack_bits(bytes: &[u8]) -> impl Iterator<Item = bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 != 0))
}

impl Request {
    pub fn read(start: u16, count: u16) -> Self {
        Self::Read { table: Table::Holding, start, count }
    }

    pub fn encode(&self) -> Vec<u8> {
        let head = |function: u8, a: u16, b: u16| [&[function][..], &bytes_of(&[a, b])].concat();
        let counted = |function, start, count: usize, data: Vec<u8>| {
            [head(function, start, count as u16), vec![data.len() as u8], data].concat()
        };
        match *self {
            Self::Read { table, start, count } => head(table as u8, start, count),
            Self::WriteCoil { coil, value } => head(WRITE_COIL, coil, value),
            Self::WriteOne { register, value } => head(WRITE_REGISTER, register, value),
            Self::Diagnostic { check_code, data } => head(DIAGNOSTIC, check_code, data),
            Self::WriteCoils { start, ref values } => {
                counted(WRITE_COILS, start, values.len(), pack_bits(values))
            }
            Self::Write { start, ref values } => {
                counted(WRITE_REGISTERS, start, values.len(), bytes_of(values))
            }
            Self::Mask { register, keep, set } => {
                [head(MASK_REGISTER, register, keep), bytes_of(&[set])].concat()
            }
            Self::WriteAndRead { start, ref values, read_start, read_count } => {
                let write = counted(WRITE_AND_READ, start, values.len(), bytes_of(values));
                [&head(WRITE_AND_READ, read_start, read_count), &write[1..]].concat()
            }
        }
    }

    pub fn decode(pdu: &[u8]) -> Result<Self, Undecodable> {
        let undecodable = match pdu.first() {
            Some(&function) if Self::announced_len(pdu).is_some() => Undecodable::Length(function),
            _ => Undecodable::Function,
        };
        let [function, a_high, a_low, b_high, b_low, ref rest @ ..] = *pdu else { return Err(undecodable) };
        let (a, b) = (u16::from_be_bytes([a_high, a_low]), u16::from_be_bytes([b_high, b_low]));
        let fits = |len: u8, data: &[u8], table: Table| [len.into(), table.bytes_for(b)] == [data.len(); 2];
        match (function, rest) {
            (1..=4, []) => {
                Ok(Self::Read { table: Table::ALL[usize::from(function - 1)], start: a, count: b })
            }
            (WRITE_COIL, []) => Ok(Self::WriteCoil { coil: a, value: b }),
            (WRITE_REGISTER, []) => Ok(Self::WriteOne { register: a, value: b }),
            (DIAGNOSTIC, []) => Ok(Self::Diagnostic { check_code: a, data: b }),
            (WRITE_COILS, [len, data @ ..]) if fits(*len, data, Table::Coils) => {
                Ok(Self::WriteCoils { start: a, values: unpack_bits(data).take(b.into()).collect() })
            }
            (WRITE_REGISTERS, [len, data @ ..]) if fits(*len, data, Table::Holding) => {
                Ok(Self::Write { start: a, values: words_of(data) })
            }
            (MASK_REGISTER, &[high, low]) => {
                Ok(Self::Mask { register: a, keep: b, set: u16::from_be_bytes([high, low]) })
            }
            // What follows the part to read is laid out as a plain write is.
            (WRITE_AND_READ, write) => match Self::decode(&[&[WRITE_REGISTERS], write].concat()) {
                Ok(Self::Write { start, values }) => {
                    Ok(Self::WriteAndRead { start, values, read_start: a, read_count: b })
                }
                _ => Err(undecodable),
            },
            _ => Err(undecodable),
        }
    }

    /// How long the request that begins with `start` is, as far as its first bytes tell.
    /// `None` for a function whose length is not known.
    pub fn announced_len(start: &[u8]) -> Option<usize> {
        match start.first() {
            None | Some(0x01..=WRITE_REGISTER | &DIAGNOSTIC) => Some(5),
            Some(&WRITE_COILS | &WRITE_REGISTERS) => {
                Some(6 + usize::from(start.get(5).copied().unwrap_or(0)))
            }
            Some(&MASK_REGISTER) => Some(7),
            Some(&WRITE_AND_READ) => Some(10 + usize::from(start.get(9).copied().unwrap_or(0))),
            Some(_) => None,
        }
    }

    /// Of its answer, if it is not refused.
    pub fn reply_len(&self) -> usize {
        match *self {
            Self::Read { table, count, .. } => 2 + table.bytes_for(count),
            Self::WriteAndRead { read_count, .. } => 2 + Table::Holding.bytes_for(read_count),
            Self::Mask { .. } => 7,
            _ => 5,
        }
    }

    /// `None` if `pdu` is not a reply to this very request.
    pub fn decode_reply(&self, pdu: &[u8]) -> Option<Reply> {
        let request = self.encode();
        match (self, pdu) {
            (_, [function, code]) if *function == request[0] | EXCEPTION_FLAG => Some(Err(Exception(*code))),
            (&Self::Read { table, count, .. }, [function, len, data @ ..]) => {
                let bits = || unpack_bits(data).take(count.into()).map(u16::from).collect();
                (*function == request[0] && pdu.len() == self.reply_len() && usize::from(*len) == data.len())
                    .then(|| Ok(if table.holds_bits() { bits() } else { words_of(data) }))
            }
            (Self::WriteAndRead { .. }, [WRITE_AND_READ, len, data @ ..]) => {
                (pdu.len() == self.reply_len() && usize::from(*len) == data.len()).then(|| Ok(words_of(data)))
            }
            (Self::Read { .. } | Self::WriteAndRead { .. }, _) => None,
            _ => (*pdu == request[..self.reply_len()]).then(|| Ok(Vec::new())),
        }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut span = |verb, table: Table, start: u16, count: usize| match count {
            1 => write!(f, "{verb} {} {start:04X}H", table.noun()),
            _ => write!(f, "{verb} {count} {}s from {start:04X}H", table.noun()),
        };
        match *self {
            Self::Read { table, start, count } => span("read", table, start, count.into()),
            Self::WriteCoils { start, ref values } => span("write", Table::Coils, start, values.len()),
            Self::Write { start, ref values } => span("write", Table::Holding, start, values.len()),
            Self::WriteCoil { coil, value } => write!(f, "write {value:04X}H to coil {coil:04X}H"),
            Self::WriteOne { register, value } => write!(f, "write {value:04X}H to register {register:04X}H"),
            Self::Mask { register, .. } => write!(f, "change bits of register {register:04X}H"),
            Self::WriteAndRead { start, read_start, .. } => {
                write!(f, "write from register {start:04X}H and read from {read_start:04X}H")
            }
            Self::Diagnostic { data, .. } => write!(f, "loop back {data:04X}H"),
        }
    }
}

/// The reply to the request `pdu`, which must not be empty.
pub fn encode_reply(pdu: &[u8], reply: &Reply) -> Vec<u8> {
    let data = match (reply, pdu[0]) {
        (Err(Exception(code)), function) => return vec![function | EXCEPTION_FLAG, *code],
        (Ok(bits), 1 | 2) => pack_bits(&bits.iter().map(|&bit| bit != 0).collect::<Vec<_>>()),
        (Ok(words), 3 | 4 | WRITE_AND_READ) => bytes_of(words),
        (Ok(_), MASK_REGISTER) => return pdu.to_vec(),
        (Ok(_), _) => return pdu.iter().copied().take(5).collect(),
    };
    [vec![pdu[0], data.len() as u8], data].concat()
}
