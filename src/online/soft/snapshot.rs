//! A snapshot as bytes. Its sections name themselves, so a reader skips those it does not know
//! and shows as unknown whatever was not sent.

use super::image::crc32;
use crate::modbus::{bytes_of, pack_bits, unpack_bits, words_of};
use crate::online::Subscription;
use crate::relay::hmi::{COLUMNS, Cursor, Lcd};
use crate::relay::{Fault, Item, Kind, Message, Snapshot, StorageFault, Value};
use crate::runtime::modbus::soft_registers::{
    decode_assignment, decode_time, encode_assignment, encode_time,
};

const BITS: u8 = 1;
const NUMBERS: u8 = 2;
const EDGES: u8 = 3;
const FORCES: u8 = 4;
const CLOCK: u8 = 5;
const FEEDS: u8 = 6;
const DISPLAY: u8 = 7;
const FAULT: u8 = 8;
const MESSAGE: u8 = 9;
/// Each poll carries them again.
const MESSAGES_SENT: usize = 4;
/// The packed length, and the body's CRC-32.
const HEADER_BYTES: usize = 6;
const LONGEST_BODY: usize = 1 << 16;
/// The numbers that each of a selection's low bits leaves out.
const GROUPS: [&[Kind]; 8] = [
    &[Kind::T],
    &[Kind::C],
    &[Kind::A, Kind::V, Kind::AT, Kind::AQ, Kind::NI, Kind::NQ],
    &[Kind::F],
    &[Kind::AS],
    &[Kind::MD],
    &[Kind::PI, Kind::MX, Kind::AR],
    &[Kind::DR],
];

/// What a snapshot leaves out. It is part of the address that is read, so that monitoring writes nothing.
#[derive(Clone, Copy)]
pub struct Selection(pub u16);

impl Selection {
    const NO_DISPLAY: u16 = 1 << 8;
    const CHANGES_ONLY: u16 = 1 << 9;

    pub fn new(wanted: &Subscription, changes_only: bool) -> Self {
        let shows = |kinds: &[Kind]| {
            wanted
                .items
                .iter()
                .any(|item| matches!(item, Item::Number(address) if kinds.contains(&address.kind())))
        };
        let flag = |on: bool, flag| if on { flag } else { 0 };
        let groups: u16 = (0..).zip(GROUPS).map(|(bit, kinds)| flag(!shows(kinds), 1 << bit)).sum();
        Self(
            groups
                | flag(!wanted.items.contains(&Item::Display), Self::NO_DISPLAY)
                | flag(changes_only, Self::CHANGES_ONLY),
        )
    }

    fn has_numbers(self, kind: Kind) -> bool {
        (0..).zip(GROUPS).any(|(bit, kinds)| kinds.contains(&kind) && self.0 >> bit & 1 == 0)
    }

    pub fn is_of_changes(self) -> bool {
        self.0 & Self::CHANGES_ONLY != 0
    }
}

/// `checksum` is that of the program which the snapshot is of.
pub fn encode(snapshot: &Snapshot, checksum: u32, selection: Selection) -> Vec<u8> {
    let status = u8::from(snapshot.running) | snapshot.storage_fault.map_or(0, |fault| fault as u8) << 2;
    let mut body = [&[status][..], &checksum.to_be_bytes()].concat();
    let mut section = |tag: u8, kind: u8, data: Vec<u8>| {
        body.extend([tag, kind].into_iter().chain((data.len() as u16).to_be_bytes()).chain(data));
    };
    for &kind in Kind::ALL {
        if kind.has_contact() {
            section(
                BITS,
                kind as u8,
                counted(&kind.addresses().map_while(|at| snapshot.bit(at)).collect::<Vec<_>>()),
            );
        }
        if selection.has_numbers(kind) {
            section(
                NUMBERS,
                kind as u8,
                kind.addresses().map_while(|at| snapshot.number(at)).flat_map(i32::to_be_bytes).collect(),
            );
        }
    }
    section(EDGES, 0, counted(&snapshot.edges));
    snapshot.clock.into_iter().for_each(|time| section(CLOCK, 0, bytes_of(&encode_time(time))));
    snapshot
        .feeds
        .into_iter()
        .for_each(|feeds| section(FEEDS, 0, bytes_of(&feeds.map(|hertz| hertz as u16))));
    snapshot
        .display
        .iter()
        .filter(|_| selection.0 & Selection::NO_DISPLAY == 0)
        .for_each(|lcd| section(DISPLAY, 0, encode_display(lcd)));
    snapshot.fault.into_iter().for_each(|fault| section(FAULT, 0, vec![fault as u8]));
    for Message { time, phone, text } in
        &snapshot.messages[snapshot.messages.len().saturating_sub(MESSAGES_SENT)..]
    {
        section(
            MESSAGE,
            0,
            [bytes_of(&encode_time(*time)), format!("{phone}\n{text}").into_bytes()].concat(),
        );
    }
    section(
        FORCES,
        0,
        snapshot.forces.iter().flat_map(|(&at, &value)| bytes_of(&encode_assignment(at, value))).collect(),
    );
    body
}

fn differences(body: &[u8], before: &[u8]) -> Vec<u8> {
    body.iter().zip(before.iter().chain(std::iter::repeat(&0))).map(|(byte, old)| byte ^ old).collect()
}

/// A body as it travels. What is the same as `before` becomes 0, and takes next to no room.
pub fn pack(body: &[u8], before: &[u8]) -> Vec<u8> {
    let packed = miniz_oxide::deflate::compress_to_vec(&differences(body, before), 6);
    [&(packed.len() as u16).to_be_bytes()[..], &crc32(body).to_be_bytes(), &packed].concat()
}

/// `None` if the bytes do not belong together, or were packed against something else.
pub fn unpack(bytes: &[u8], before: &[u8]) -> Option<Vec<u8>> {
    let (&[len_high, len_low, crc @ ..], rest) = bytes.split_first_chunk::<HEADER_BYTES>()?;
    let packed = rest.get(..u16::from_be_bytes([len_high, len_low]).into())?;
    let changes = miniz_oxide::inflate::decompress_to_vec_with_limit(packed, LONGEST_BODY).ok()?;
    Some(differences(&changes, before)).filter(|body| crc32(body) == u32::from_be_bytes(crc))
}

/// How many registers the snapshot that begins with this one fills.
pub fn registers(first: u16) -> usize {
    (HEADER_BYTES + usize::from(first)).div_ceil(2)
}

/// The snapshot in a body, and its program's checksum.
pub fn decode(body: &[u8]) -> Option<(Snapshot, u32)> {
    let (&[status, checksum @ ..], mut rest) = body.split_first_chunk::<5>()?;
    let mut snapshot = Snapshot::unknown(status & 1 != 0);
    snapshot.storage_fault = StorageFault::coded(status >> 2);
    while let Some((&[tag, kind, len_high, len_low], after)) = rest.split_first_chunk::<4>() {
        let data;
        (data, rest) = after.split_at_checked(u16::from_be_bytes([len_high, len_low]).into())?;
        match (tag, Kind::from_code(kind)) {
            (BITS, Some(kind)) => kind
                .addresses()
                .zip(uncounted(data)?)
                .for_each(|(at, on)| snapshot.record(at, Value::Bit(on))),
            (NUMBERS, Some(kind)) => {
                for (at, &bytes) in kind.addresses().zip(data.as_chunks().0) {
                    snapshot.record(at, Value::Number(i32::from_be_bytes(bytes)));
                }
            }
            (CLOCK, _) => snapshot.clock = decode_time(&words_of(data)),
            (FEEDS, _) => {
                snapshot.feeds = <[u16; 2]>::try_from(words_of(data))
                    .ok()
                    .map(|feeds| feeds.map(|hertz| hertz.cast_signed().into()))
            }
            (DISPLAY, _) => snapshot.display = decode_display(data),
            (FAULT, _) => snapshot.fault = Fault::ALL.into_iter().find(|&fault| data == [fault as u8]),
            (MESSAGE, _) => snapshot.messages.extend(decode_message(data)),
            (EDGES, _) => snapshot.edges = uncounted(data)?,
            (FORCES, _) => snapshot.forces = words_of(data).chunks(4).filter_map(decode_assignment).collect(),
            _ => {}
        }
    }
    Some((snapshot, u32::from_be_bytes(checksum)))
}

/// Flags, the cursor's cell, a word of inverted cells for each row, and the 64 characters in UTF-8.
fn encode_display(lcd: &Lcd) -> Vec<u8> {
    let is_editing = lcd.cursor.is_some_and(|cursor| cursor.is_editing);
    let flags = u8::from(lcd.is_lit) | u8::from(lcd.cursor.is_some()) << 1 | u8::from(is_editing) << 2;
    let cell = lcd.cursor.map_or(0, |cursor| cursor.row * COLUMNS + cursor.column);
    [
        vec![flags, cell as u8],
        bytes_of(&lcd.inverted),
        lcd.cells.as_flattened().iter().collect::<String>().into_bytes(),
    ]
    .concat()
}

fn decode_display(data: &[u8]) -> Option<Lcd> {
    let (&[flags, cell, ref inverted @ ..], text) = data.split_first_chunk::<10>()?;
    let letters: Vec<_> = str::from_utf8(text).ok()?.chars().collect();
    let (row, column) = (usize::from(cell) / COLUMNS, usize::from(cell) % COLUMNS);
    Some(Lcd {
        cells: letters.as_chunks().0.try_into().ok()?,
        inverted: words_of(inverted).try_into().ok()?,
        cursor: (flags & 2 != 0).then_some(Cursor { row, column, is_editing: flags & 4 != 0 }),
        is_lit: flags & 1 != 0,
    })
}

fn decode_message(data: &[u8]) -> Option<Message> {
    let (time, words) = data.split_first_chunk::<8>()?;
    let (phone, text) = str::from_utf8(words).ok()?.split_once('\n')?;
    Some(Message { time: decode_time(&words_of(time))?, phone: phone.to_owned(), text: text.to_owned() })
}

/// A count, then eight bits to a byte, lowest first.
fn counted(bits: &[bool]) -> Vec<u8> {
    [(bits.len() as u16).to_be_bytes().into(), pack_bits(bits)].concat()
}

fn uncounted(data: &[u8]) -> Option<Vec<bool>> {
    let (&count, bytes) = data.split_first_chunk::<2>()?;
    let count = u16::from_be_bytes(count).into();
    Some(unpack_bits(bytes).take(count).collect::<Vec<_>>()).filter(|bits| bits.len() == count)
}
