use std::collections::VecDeque;
use std::io;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::{Mirror, rtu};
use crate::modbus::Request;
use crate::modbus::framing::{Frame, Framing};
use crate::modbus::line::Line;
use crate::modbus::wire::Wire;
use crate::testing::seeded;

/// What a server hears, with an empty piece for a silence, and what it says.
struct Script {
    heard: VecDeque<Vec<u8>>,
    said: Vec<Vec<u8>>,
    now: Instant,
}

impl Wire for Script {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.said.push(bytes.to_vec());
        Ok(())
    }

    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool> {
        let piece = self.heard.pop_front().ok_or(io::ErrorKind::UnexpectedEof)?;
        received.extend(&piece);
        self.now += timeout * piece.is_empty().into();
        Ok(!piece.is_empty())
    }

    fn now(&self) -> Instant {
        self.now
    }
}

fn served(framing: Framing, heard: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let mut script = Script { heard: heard.into(), said: Vec::new(), now: Instant::now() };
    Line { unit: 1, framing, echo: false, turnaround: Duration::ZERO, idle_limit: Duration::MAX }
        .serve(&mut script, &AtomicBool::new(false), &mut Mirror)
        .unwrap_err();
    script.said
}

#[test]
fn the_server_answers_its_own_id_alone_however_the_request_is_split() {
    let request = rtu(Request::read(7, 1).encode());
    let to = |unit| {
        Frame { transaction: 0, unit, pdu: Request::WriteOne { register: 1, value: 1 }.encode() }
            .encode(Framing::Rtu)
    };
    let heard = [to(2), to(0)].into_iter().chain(request.iter().map(|&byte| vec![byte]));
    assert_eq!(served(Framing::Rtu, heard.collect()), [rtu(vec![3, 2, 0, 7])]);
}

#[test]
fn the_server_reads_ascii_past_noise_and_pauses() {
    let heard = [&b"\xFF:01\n:0:01030007"[..], b"", b"0001F4\r\n"];
    assert_eq!(served(Framing::Ascii, heard.map(<[u8]>::to_vec).into()), [b":0103020007F3\r\n"]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_server_finds_its_feet_after_any_noise(noise in prop::collection::vec(prop_oneof![0..4_u8, Just(0x10), any::<u8>()], 0..300)) {
        let said = served(Framing::Rtu, vec![noise, Vec::new(), rtu(Request::read(7, 1).encode())]);
        prop_assert_eq!(said.last(), Some(&rtu(vec![3, 2, 0, 7])));
    }

    #[test]
    fn a_tcp_stream_gives_up_whole_frames_in_order(pdu in prop::collection::vec(any::<u8>(), 1..253), split in 0..260_usize) {
        let frame = Frame { transaction: 0x1234, unit: 9, pdu };
        let bytes = frame.encode(Framing::Tcp);
        prop_assert_eq!(&bytes[..7], [0x12, 0x34, 0, 0, 0, frame.pdu.len() as u8 + 1, 9]);
        let (first, second) = bytes.split_at(split % bytes.len());
        let mut received = first.to_vec();
        prop_assert_eq!(Frame::take_tcp(&mut received).unwrap(), None);
        received.extend([second, &[1, 2]].concat());
        prop_assert_eq!((Frame::take_tcp(&mut received).unwrap(), received), (Some(frame), vec![1, 2]));
    }
}
