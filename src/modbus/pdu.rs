//! Requests and replies, without their framing.

const READ_REGISTERS: u8 = 0x03;
const WRITE_REGISTER: u8 = 0x06;
const DIAGNOSTIC: u8 = 0x08;
const WRITE_REGISTERS: u8 = 0x10;
const EXCEPTION_FLAG: u8 = 0x80;

/// The most registers that one request may read, and write.
pub const MAX_READ: usize = 125;
pub const MAX_WRITE: usize = 123;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Read {
        start: u16,
        count: u16,
    },
    WriteOne {
        register: u16,
        value: u16,
    },
    Write {
        start: u16,
        values: Vec<u16>,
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

/// The registers that were read; none for other requests.
pub type Reply = Result<Vec<u16>, Exception>;

/// An unknown function, or a known one of the wrong length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undecodable;

/// High byte first. An odd byte at the end is padded with 0.
pub fn words_of(bytes: &[u8]) -> Vec<u16> {
    bytes.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)])).collect()
}

pub fn bytes_of(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

impl Request {
    pub fn encode(&self) -> Vec<u8> {
        let head = |function: u8, a: u16, b: u16| [&[function][..], &bytes_of(&[a, b])].concat();
        match self {
            Self::Read { start, count } => head(READ_REGISTERS, *start, *count),
            Self::WriteOne { register, value } => head(WRITE_REGISTER, *register, *value),
            Self::Diagnostic { check_code, data } => head(DIAGNOSTIC, *check_code, *data),
            Self::Write { start, values } => {
                let count = values.len();
                [head(WRITE_REGISTERS, *start, count as u16), vec![(2 * count) as u8], bytes_of(values)]
                    .concat()
            }
        }
    }

    pub fn decode(pdu: &[u8]) -> Result<Self, Undecodable> {
        let [function, a_high, a_low, b_high, b_low, ref rest @ ..] = *pdu else { return Err(Undecodable) };
        let (a, b) = (u16::from_be_bytes([a_high, a_low]), u16::from_be_bytes([b_high, b_low]));
        match (function, rest) {
            (READ_REGISTERS, []) => Ok(Self::Read { start: a, count: b }),
            (WRITE_REGISTER, []) => Ok(Self::WriteOne { register: a, value: b }),
            (DIAGNOSTIC, []) => Ok(Self::Diagnostic { check_code: a, data: b }),
            (WRITE_REGISTERS, [len, data @ ..])
                if usize::from(*len) == data.len() && data.len() == 2 * usize::from(b) =>
            {
                Ok(Self::Write { start: a, values: words_of(data) })
            }
            _ => Err(Undecodable),
        }
    }

    /// How long the request that begins with `start` is, as far as its first bytes tell.
    /// `None` for a function whose length is not known.
    pub(super) fn announced_len(start: &[u8]) -> Option<usize> {
        match start.first() {
            None | Some(0x01..=WRITE_REGISTER | &DIAGNOSTIC) => Some(5),
            Some(0x0F | &WRITE_REGISTERS) => Some(6 + usize::from(start.get(5).copied().unwrap_or(0))),
            Some(_) => None,
        }
    }

    pub(super) fn reply_len(&self) -> usize {
        match self {
            Self::Read { count, .. } => 2 + 2 * usize::from(*count),
            _ => 5,
        }
    }

    /// `None` if `pdu` is not a reply to this very request.
    pub(super) fn decode_reply(&self, pdu: &[u8]) -> Option<Reply> {
        let request = self.encode();
        match (self, pdu) {
            (_, [function, code]) if *function == request[0] | EXCEPTION_FLAG => Some(Err(Exception(*code))),
            (Self::Read { .. }, [READ_REGISTERS, len, data @ ..]) => {
                (pdu.len() == self.reply_len() && usize::from(*len) == data.len()).then(|| Ok(words_of(data)))
            }
            (Self::Read { .. }, _) => None,
            _ => (*pdu == request[..5]).then(|| Ok(Vec::new())),
        }
    }
}

/// The reply to the request `pdu`, which must not be empty.
pub(super) fn encode_reply(pdu: &[u8], reply: &Reply) -> Vec<u8> {
    match reply {
        Err(Exception(code)) => vec![pdu[0] | EXCEPTION_FLAG, *code],
        Ok(words) if pdu[0] == READ_REGISTERS => {
            [vec![READ_REGISTERS, (2 * words.len()) as u8], bytes_of(words)].concat()
        }
        Ok(_) => pdu.iter().copied().take(5).collect(),
    }
}
