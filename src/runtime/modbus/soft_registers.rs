//! The soft relay's own registers, from 8000H. Both ends use these definitions; `docs/soft-relay.md` lists them.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use jiff::civil::DateTime;

use super::{bytes_of, words_of};
use crate::runtime::{Address, Command, Fault, Key, Keystroke, Kind, StorageFault, Value};

pub const START: u16 = 0x8000;
pub const IDENTITY: Range<u16> = START..START + 26;
/// Chooses which part of the program [`IMAGE`] shows.
pub const PAGE: u16 = 0x8020;
/// Microseconds: what 99 in 100 scans kept within, and the worst.
pub const LATENESS: Range<u16> = 0x8030..0x8034;
pub const ORDER: u16 = 0x8100;
pub const PASSWORD: u16 = 0x8110;
pub const CHUNK: u16 = 0x8200;
/// A read from any of these takes a snapshot and returns its beginning. The offset is a selection.
pub const SNAPSHOT: Range<u16> = 0x8400..0x8800;
/// Goes on showing the last snapshot.
pub const SNAPSHOT_REST: Range<u16> = 0xD000..0xF000;
pub const IMAGE: Range<u16> = 0x9000..0xD000;
pub const PAGE_BYTES: usize = 2 * (IMAGE.end - IMAGE.start) as usize;

pub const VERSION: u16 = 1;
const SIGNATURE: &[u8; 8] = b"RUNGSMTH";
const MODEL_BYTES: usize = 32;
pub const PASSWORD_BYTES: usize = 64;

pub fn name_of(register: u16) -> Option<&'static str> {
    Some(match register {
        START => "soft relay's signature",
        ORDER => "order",
        PAGE | CHUNK => "program",
        _ if IMAGE.contains(&register) => "program",
        _ if SNAPSHOT.contains(&register) || SNAPSHOT_REST.contains(&register) => "snapshot",
        _ => return None,
    })
}

/// UTF-8, padded with 0. `None` if it is empty or too long.
pub fn encode_password(password: &str) -> Option<Vec<u16>> {
    let mut words = words_of(password.as_bytes());
    words.resize(PASSWORD_BYTES / 2, 0);
    (1..=PASSWORD_BYTES).contains(&password.len()).then_some(words)
}

pub fn split(number: u32) -> [u16; 2] {
    [(number >> 16) as u16, number as u16]
}

pub fn joined(high: u16, low: u16) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub version: u16,
    pub running: bool,
    pub has_password: bool,
    pub storage_fault: Option<StorageFault>,
    pub checksum: u32,
    /// 0 when there is no program.
    pub image_len: u32,
    pub model: String,
}

impl Identity {
    pub fn encode(&self) -> Vec<u16> {
        let model: Vec<_> = self.model.bytes().chain(core::iter::repeat(0)).take(MODEL_BYTES).collect();
        let storage = self.storage_fault.map_or(0, |fault| fault as u16);
        let head = [self.version, u16::from(self.running) | u16::from(self.has_password) << 1 | storage << 2];
        [&words_of(SIGNATURE)[..], &head, &split(self.checksum), &split(self.image_len), &words_of(&model)]
            .concat()
    }

    /// `None` without the signature.
    pub fn decode(words: &[u16]) -> Option<Self> {
        let [version, status, sum_high, sum_low, len_high, len_low, ref model @ ..] =
            *words.strip_prefix(&words_of(SIGNATURE)[..])?
        else {
            return None;
        };
        Some(Self {
            version,
            running: status & 1 != 0,
            has_password: status & 2 != 0,
            storage_fault: StorageFault::coded((status >> 2) as u8),
            checksum: joined(sum_high, sum_low),
            image_len: joined(len_high, len_low),
            model: bytes_of(model).into_iter().take_while(u8::is_ascii_graphic).map(char::from).collect(),
        })
    }
}

/// What is written to [`ORDER`], in one request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SoftCommand {
    Do(Command),
    /// Starts staging an image of this many bytes.
    Begin(u32),
    /// Makes the staged image the program, if it has this checksum.
    Commit(u32),
    /// Ends what presenting the password began.
    Lock,
}

/// Block numbers do not fit a byte, so they count from here.
const FIRST_BLOCK: u16 = 0x8000;

pub fn encode_address(address: Address) -> u16 {
    match address.kind() {
        Kind::B => FIRST_BLOCK + address.number(),
        kind => (kind as u16) << 8 | address.number(),
    }
}

pub fn decode_address(word: u16) -> Option<Address> {
    let [kind, number] = word.to_be_bytes();
    match word.checked_sub(FIRST_BLOCK) {
        Some(block) => Address::new(Kind::B, block),
        None => Address::new(Kind::from_code(kind).filter(|&kind| kind != Kind::B)?, number.into()),
    }
}

/// An address, 0 for a bit or 1 for a number, and the value.
pub fn encode_assignment(address: Address, value: Value) -> [u16; 4] {
    let (is_number, [high, low]) = match value {
        Value::Bit(on) => (0, split(on.into())),
        Value::Number(number) => (1, split(number.cast_unsigned())),
    };
    [encode_address(address), is_number, high, low]
}

pub fn decode_assignment(words: &[u16]) -> Option<(Address, Value)> {
    match *words {
        [address, 0, 0, on @ (0 | 1)] => Some((decode_address(address)?, Value::Bit(on == 1))),
        [address, 1, high, low] => {
            Some((decode_address(address)?, Value::Number(joined(high, low).cast_signed())))
        }
        _ => None,
    }
}

/// The year; then month, day, hour, minute, second and 0, a byte each.
pub fn encode_time(time: DateTime) -> Vec<u16> {
    let fields = [time.month(), time.day(), time.hour(), time.minute(), time.second()];
    [vec![time.year().cast_unsigned()], words_of(&fields.map(i8::cast_unsigned))].concat()
}

pub fn decode_time(words: &[u16]) -> Option<DateTime> {
    let (year, rest) = words.split_first()?;
    let [month, day, hour, minute, second, _] =
        <[u8; 6]>::try_from(bytes_of(rest)).ok()?.map(u8::cast_signed);
    DateTime::new(year.cast_signed(), month, day, hour, minute, second, 0).ok()
}

impl SoftCommand {
    /// What an HMI does through the vendor's map needs none. The keypad can stop the relay and change its program.
    pub fn needs_password(self) -> bool {
        !matches!(self, Self::Lock | Self::Do(Command::Write(..) | Command::SetClock(_)))
    }

    pub fn encode(self) -> Vec<u16> {
        match self {
            Self::Do(Command::Stop) => vec![1],
            Self::Do(Command::Run) => vec![2],
            Self::Do(Command::Write(address, value)) => {
                [&[3], &encode_assignment(address, value)[..]].concat()
            }
            Self::Do(Command::Force(address, value)) => {
                [&[4], &encode_assignment(address, value)[..]].concat()
            }
            Self::Do(Command::Release(address)) => vec![5, encode_address(address)],
            Self::Do(Command::ReleaseAll) => vec![6],
            Self::Do(Command::SetClock(time)) => [&[9], &encode_time(time)[..]].concat(),
            Self::Do(Command::Feed(input, hertz)) => vec![10, encode_address(input), hertz as u16],
            Self::Do(Command::BreakSensor(input, broken)) => vec![11, encode_address(input), broken.into()],
            Self::Do(Command::Press(stroke)) => vec![12, stroke.key as u16, stroke.with_sel.into()],
            Self::Do(Command::Fail(fault)) => vec![13, fault.map_or(0, |fault| fault as u16)],
            Self::Lock => vec![14],
            Self::Begin(len) => [&[7], &split(len)[..]].concat(),
            Self::Commit(checksum) => [&[8], &split(checksum)[..]].concat(),
        }
    }

    pub fn decode(words: &[u16]) -> Option<Self> {
        Some(match *words {
            [1] => Self::Do(Command::Stop),
            [2] => Self::Do(Command::Run),
            [3, ref rest @ ..] => {
                decode_assignment(rest).map(|(address, value)| Self::Do(Command::Write(address, value)))?
            }
            [4, ref rest @ ..] => {
                decode_assignment(rest).map(|(address, value)| Self::Do(Command::Force(address, value)))?
            }
            [5, address] => Self::Do(Command::Release(decode_address(address)?)),
            [6] => Self::Do(Command::ReleaseAll),
            [7, high, low] => Self::Begin(joined(high, low)),
            [8, high, low] => Self::Commit(joined(high, low)),
            [9, ref time @ ..] => Self::Do(Command::SetClock(decode_time(time)?)),
            [10, input, hertz] => Self::Do(Command::Feed(decode_address(input)?, hertz.cast_signed().into())),
            [11, input, broken @ (0 | 1)] => {
                Self::Do(Command::BreakSensor(decode_address(input)?, broken == 1))
            }
            [12, key, held @ (0 | 1)] => Self::Do(Command::Press(Keystroke {
                key: *Key::ALL.get(usize::from(key))?,
                with_sel: held == 1,
            })),
            [13, 0] => Self::Do(Command::Fail(None)),
            [13, code] => Self::Do(Command::Fail(Some(*Fault::ALL.get(usize::from(code) - 1)?))),
            [14] => Self::Lock,
            _ => return None,
        })
    }
}
