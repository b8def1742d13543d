//! A snapshot as bytes. Its sections name themselves, so a reader skips those it does not know
//! and shows as unknown whatever was not sent.

use super::image::crc32;
use super::window::{decode_assignment, decode_time, encode_assignment, encode_time};
use crate::modbus::{bytes_of, words_of};
use crate::relay::hmi::{COLUMNS, Cursor, Lcd};
use crate::relay::{Fault, Kind, Message, Snapshot, Value};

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
/// The length of the body, and its CRC-32.
const HEADER_BYTES: usize = 6;

/// `checksum` is that of the program which the snapshot is of.
pub fn encode(snapshot: &Snapshot, checksum: u32) -> Vec<u8> {
    let mut body = [&[u8::from(snapshot.running)][..], &checksum.to_be_bytes()].concat();
    let mut section = |tag: u8, kind: u8, data: Vec<u8>| {
        body.extend([tag, kind].into_iter().chain((data.len() as u16).to_be_bytes()).chain(data));
    };
    for &kind in Kind::ALL {
        if kind.has_contact() {
            section(
                BITS,
                kind as u8,
                pack(&kind.addresses().map_while(|at| snapshot.bit(at)).collect::<Vec<_>>()),
            );
        }
        if kind.has_value() {
            let numbers: Vec<_> =
                kind.addresses().map_while(|at| Some((at.number() as u8, snapshot.number(at)?))).collect();
            let not_zero = numbers.iter().filter(|(_, value)| *value != 0);
            let entries =
                not_zero.flat_map(|(number, value)| [*number].into_iter().chain(value.to_be_bytes()));
            section(NUMBERS, kind as u8, [numbers.len() as u8].into_iter().chain(entries).collect());
        }
    }
    snapshot.clock.into_iter().for_each(|time| section(CLOCK, 0, bytes_of(&encode_time(time))));
    snapshot
        .feeds
        .into_iter()
        .for_each(|feeds| section(FEEDS, 0, bytes_of(&feeds.map(|hertz| hertz as u16))));
    snapshot.display.iter().for_each(|lcd| section(DISPLAY, 0, encode_display(lcd)));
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
    section(EDGES, 0, pack(&snapshot.edges));
    section(
        FORCES,
        0,
        snapshot.forces.iter().flat_map(|(&at, &value)| bytes_of(&encode_assignment(at, value))).collect(),
    );
    [&(body.len() as u16).to_be_bytes()[..], &crc32(&body).to_be_bytes(), &body].concat()
}

/// How many registers the snapshot that begins with this one fills.
pub fn registers(first: u16) -> usize {
    (HEADER_BYTES + usize::from(first)).div_ceil(2)
}

/// The snapshot and its program's checksum, or `None` if the bytes do not belong together.
pub fn decode(bytes: &[u8]) -> Option<(Snapshot, u32)> {
    let (&[len_high, len_low, crc @ ..], rest) = bytes.split_first_chunk::<HEADER_BYTES>()?;
    let body = rest
        .get(..u16::from_be_bytes([len_high, len_low]).into())
        .filter(|body| crc32(body) == u32::from_be_bytes(crc))?;
    let (&[status, checksum @ ..], mut rest) = body.split_first_chunk::<5>()?;
    let mut snapshot = Snapshot::unknown(status & 1 != 0);
    while let Some((&[tag, kind, len_high, len_low], after)) = rest.split_first_chunk::<4>() {
        let data;
        (data, rest) = after.split_at_checked(u16::from_be_bytes([len_high, len_low]).into())?;
        match (tag, Kind::from_code(kind)) {
            (BITS, Some(kind)) => {
                kind.addresses().zip(unpack(data)?).for_each(|(at, on)| snapshot.record(at, Value::Bit(on)))
            }
            (NUMBERS, Some(kind)) => {
                let (&count, entries) = data.split_first()?;
                let entries = entries.as_chunks::<5>().0;
                for at in kind.addresses().take(count.into()) {
                    let entry = entries.iter().find(|entry| u16::from(entry[0]) == at.number());
                    snapshot.record(
                        at,
                        Value::Number(entry.map_or(0, |&[_, value @ ..]| i32::from_be_bytes(value))),
                    );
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
            (EDGES, _) => snapshot.edges = unpack(data)?,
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
fn pack(bits: &[bool]) -> Vec<u8> {
    let bytes = bits.chunks(8).map(|byte| byte.iter().rev().fold(0, |sum, &on| sum << 1 | u8::from(on)));
    (bits.len() as u16).to_be_bytes().into_iter().chain(bytes).collect()
}

fn unpack(data: &[u8]) -> Option<Vec<bool>> {
    let (&count, bytes) = data.split_first_chunk::<2>()?;
    (0..usize::from(u16::from_be_bytes(count)))
        .map(|bit| Some(bytes.get(bit / 8)? >> (bit % 8) & 1 != 0))
        .collect()
}
