//! Literal RTU frames are those printed in the relay's Modbus manual.

mod client;
mod search;
mod server;

use proptest::prelude::*;

use super::framing::{Frame, Framing};
use super::pdu::encode_reply;
use super::{Exception, Handler, Reply, Request, Table, Undecodable};
use crate::testing::seeded;

fn rtu(pdu: Vec<u8>) -> Vec<u8> {
    Frame { transaction: 0, unit: 1, pdu }.encode(Framing::Rtu)
}

/// Each register holds its own address.
struct Mirror;

impl Handler for Mirror {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        match request {
            Ok(Request::Read { start, count, .. }) => {
                Ok((start..=u16::MAX).take(count.min(125).into()).collect())
            }
            Ok(_) => Ok(Vec::new()),
            Err(_) => Err(Exception(0x51)),
        }
    }
}

fn answer(request: &[u8]) -> Vec<u8> {
    super::simulated::reply(&mut Mirror, request)
}

#[test]
fn frames_are_those_of_the_manual() {
    assert_eq!(rtu(Request::read(0, 0x13).encode()), [1, 0x03, 0, 0, 0, 0x13, 0x04, 0x07]);
    assert_eq!(
        rtu(Request::WriteOne { register: 0x0102, value: 0x1770 }.encode()),
        [1, 0x06, 1, 2, 0x17, 0x70, 0x27, 0xE2]
    );
    assert_eq!(
        rtu(Request::Diagnostic { check_code: 0, data: 0xA537 }.encode()),
        [1, 0x08, 0, 0, 0xA5, 0x37, 0xDA, 0x8D]
    );
    assert_eq!(
        answer(&rtu(Request::Write { start: 0, values: vec![0; 0x13] }.encode())),
        [1, 0x10, 0, 0, 0, 0x13, 0x81, 0xC4]
    );
    // The manual misprints the last check sum as AC 3D.
    for frame in [
        [1, 0x83, 0x52, 0xC0, 0xCD],
        [1, 0x86, 0x52, 0xC3, 0x9D],
        [1, 0x88, 0x20, 0x47, 0xD8],
        [1, 0x90, 0x52, 0xCD, 0xFD],
    ] {
        assert_eq!(rtu(encode_reply(&[frame[1] & 0x7F], &Err(Exception(frame[2])))), frame);
    }
}

/// The examples of the Modbus application protocol, sections 6.1 and 6.11.
#[test]
fn bits_are_packed_lowest_first() {
    let bits = |text: &str| text.bytes().map(|digit| u16::from(digit - b'0')).collect::<Vec<_>>();
    let read = Request::Read { table: Table::Coils, start: 0x13, count: 19 };
    assert_eq!(read.encode(), [1, 0, 0x13, 0, 0x13]);
    assert_eq!(read.decode_reply(&[1, 3, 0xCD, 0x6B, 0x05]), Some(Ok(bits("1011001111010110101"))));
    let write = Request::WriteCoils {
        start: 0x13,
        values: bits("1011001110").into_iter().map(|bit| bit == 1).collect(),
    };
    assert_eq!(write.encode(), [0x0F, 0, 0x13, 0, 0x0A, 2, 0xCD, 0x01]);
}

/// The examples of the same, sections 6.16 and 6.17.
#[test]
fn functions_16_and_17_are_laid_out_as_the_standard_shows() {
    let mask = Request::Mask { register: 4, keep: 0xF2, set: 0x25 };
    let both = Request::WriteAndRead { start: 0x0E, values: vec![0xFF; 3], read_start: 3, read_count: 6 };
    for (request, pdu) in [
        (mask, &[0x16, 0, 4, 0, 0xF2, 0, 0x25][..]),
        (both, &[0x17, 0, 3, 0, 6, 0, 0x0E, 0, 3, 6, 0, 0xFF, 0, 0xFF, 0, 0xFF]),
    ] {
        assert_eq!((&request.encode()[..], Request::announced_len(pdu)), (pdu, Some(pdu.len())));
        assert_eq!(Request::decode(pdu), Ok(request));
    }
}

#[test]
fn a_wrong_byte_count_is_a_wrong_value_and_no_wrong_function() {
    let exception = |pdu: &[u8]| Request::decode(pdu).unwrap_err().exception(&[3, 0x10]).0;
    assert_eq!([exception(&[0x10, 0, 0, 0, 2, 2, 0, 0]), exception(&[3, 0, 0])], [3, 3]);
    assert_eq!([exception(&[0x0F, 0, 0, 0, 9, 1, 0]), exception(&[0x2B, 0x0E, 1, 0])], [1, 1]);
}

#[test]
fn an_ascii_frame_ends_with_the_negated_sum() {
    // 11H + 03H + 6BH + 03H is 82H.
    let frame = Frame { transaction: 0, unit: 0x11, pdu: Request::read(0x6B, 3).encode() };
    assert_eq!(frame.encode(Framing::Ascii), b":1103006B00037E\r\n");
    assert_eq!(
        [b":1103006b00037e\r\n", b":1103006B00037F\r\n"].map(|bytes| Frame::from_ascii(bytes)),
        [Some(frame), None]
    );
}

#[test]
fn a_port_that_cannot_be_opened_is_explained() {
    let explained = |kind| super::endpoint::explain(&serialport::Error::new(kind, ""));
    assert!(
        explained(serialport::ErrorKind::Io(std::io::ErrorKind::PermissionDenied))
            .contains("usermod -aG dialout")
    );
    assert!(explained(serialport::ErrorKind::NoDevice).contains("busy"));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn decoders_survive_any_bytes(bytes in prop::collection::vec(prop_oneof![0..17_u8, prop::sample::select(&b":0F\r\n"[..]), any::<u8>()], 0..24)) {
        let _ = (Frame::from_rtu(&bytes), Frame::from_ascii(&bytes), Frame::take_tcp(&mut bytes.clone()));
        let request = Request::decode(&bytes);
        prop_assert!(request.as_ref().map_or(true, |request| request.encode()[..5] == bytes[..5]));
        for request in request.into_iter().chain([Request::read(0, 1)]) {
            let _ = [Framing::Rtu, Framing::Ascii].map(|framing| framing.find_reply(&bytes, 1, &request));
            let _ = request.decode_reply(&bytes);
        }
    }
}
