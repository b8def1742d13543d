//! Literal frames are those printed in the relay's Modbus manual.

use std::collections::VecDeque;
use std::io;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::client::Timing;
use super::framing::{Frame, Framing};
use super::pdu::encode_reply;
use super::server::RtuLine;
use super::wire::Wire;
use super::{Client, Error, Exception, Handler, Repeat, Reply, Request, Undecodable};
use crate::testing::seeded;

const QUICK: Timing =
    Timing { reply: Duration::from_millis(30), between_frames: Duration::ZERO, byte: Duration::ZERO };

/// Pieces of an answer, each after a pause in milliseconds.
type Pieces = Vec<(u64, Vec<u8>)>;

/// A line whose other end is a function from a request to its answer.
struct Line<F> {
    device: F,
    arriving: VecDeque<(Instant, Vec<u8>)>,
}

impl<F: FnMut(&[u8]) -> Pieces + Send> Wire for Line<F> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut due = self.arriving.back().map_or(Instant::now(), |(due, _)| *due);
        for (pause, piece) in (self.device)(bytes) {
            due += Duration::from_millis(pause);
            self.arriving.push_back((due, piece));
        }
        Ok(())
    }

    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool> {
        let deadline = Instant::now() + timeout;
        let next = self.arriving.pop_front_if(|(due, _)| *due <= deadline);
        std::thread::sleep(
            next.as_ref().map_or(deadline, |(due, _)| *due).saturating_duration_since(Instant::now()),
        );
        Ok(next.map(|(_, piece)| received.extend(piece)).is_some())
    }
}

fn client(echo: bool, timing: Timing, device: impl FnMut(&[u8]) -> Pieces + Send + 'static) -> Client {
    Client::new(Box::new(Line { device, arriving: VecDeque::new() }), Framing::Rtu, 1, echo, timing)
}

fn rtu(pdu: Vec<u8>) -> Vec<u8> {
    Frame { transaction: 0, unit: 1, pdu }.encode(Framing::Rtu)
}

/// Each register holds its own address.
struct Mirror;

impl Handler for Mirror {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        match request {
            Ok(Request::Read { start, count }) => {
                Ok((start..=u16::MAX).take(count.min(125).into()).collect())
            }
            Ok(_) => Ok(Vec::new()),
            Err(Undecodable) => Err(Exception(0x51)),
        }
    }
}

fn answer(request: &[u8]) -> Vec<u8> {
    let pdu = Frame::from_rtu(request).unwrap().pdu;
    rtu(encode_reply(&pdu, &Mirror.handle(Request::decode(&pdu))))
}

#[test]
fn frames_are_those_of_the_manual() {
    assert_eq!(rtu(Request::Read { start: 0, count: 0x13 }.encode()), [1, 0x03, 0, 0, 0, 0x13, 0x04, 0x07]);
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

#[test]
fn a_refusal_is_not_a_broken_link() {
    let mut client = client(false, QUICK, |_| vec![(0, vec![1, 0x83, 0x52, 0xC0, 0xCD])]);
    assert!(matches!(client.read(0, 1), Err(Error::Refused(Exception(0x52)))));
}

#[test]
fn an_adapter_that_echoes_works_with_the_setting_and_suggests_it_without() {
    let echoing = |request: &[u8]| vec![(0, request.to_vec()), (1, answer(request))];
    assert_eq!(client(true, QUICK, echoing).read(7, 2).unwrap(), [7, 8]);
    client(true, QUICK, echoing).write(7, vec![1], Repeat::Never).unwrap();
    assert!(
        client(false, QUICK, echoing)
            .read(7, 2)
            .unwrap_err()
            .to_string()
            .contains("Turn on the echo setting (`--echo`)")
    );
}

#[test]
fn with_no_device_a_write_never_takes_its_echo_for_the_reply() {
    let write =
        |echo| client(echo, QUICK, |request| vec![(0, request.to_vec())]).write(7, vec![1], Repeat::Never);
    assert!(matches!(write(true), Err(Error::Silence)));
    assert!(matches!(write(false), Err(Error::Echo)));
}

#[test]
fn a_reply_split_at_any_byte_is_accepted_without_a_retry() {
    for split in 1..9 {
        let mut asked = false;
        let mut client = client(false, QUICK, move |request| {
            assert!(!std::mem::replace(&mut asked, true));
            let reply = answer(request);
            vec![(0, reply[..split].to_vec()), (50, reply[split..].to_vec())]
        });
        assert_eq!(client.read(7, 2).unwrap(), [7, 8]);
    }
}

#[test]
fn a_long_reply_at_1200_baud_arrives_whole() {
    // 8 bytes out and 61 back, at 11 bits each, take 633 ms. The adapter hands them over at the end.
    let timing = Timing { reply: Duration::from_millis(400), byte: Duration::from_secs(11) / 1200, ..QUICK };
    let mut asked = false;
    let mut client = client(false, timing, move |request| {
        assert!(!std::mem::replace(&mut asked, true));
        vec![(633, answer(request))]
    });
    assert_eq!(client.read(0, 28).unwrap(), (0..28).collect::<Vec<_>>());
}

#[test]
fn after_a_late_reply_no_value_belongs_to_another_address_and_polling_recovers() {
    for lateness in [35, 50, 70, 100, 140] {
        let mut pauses = std::iter::once(lateness).chain(std::iter::repeat(5));
        let mut client = client(false, QUICK, move |request| vec![(pauses.next().unwrap(), answer(request))]);
        let answers: Vec<_> = (0..8).map(|register| client.read(register, 1).ok()).collect();
        assert!(
            (0..)
                .zip(&answers)
                .all(|(register, answer)| answer.as_ref().is_none_or(|words| *words == [register])),
            "{answers:?}"
        );
        assert_eq!(answers[7], Some(vec![7]));
    }
}

#[test]
fn a_write_that_could_act_twice_is_sent_once() {
    let sent = Arc::new(Mutex::new(0));
    let counter = Arc::clone(&sent);
    let mut client = client(false, QUICK, move |_| {
        *counter.lock().unwrap() += 1;
        Vec::new()
    });
    assert!(client.write(7, vec![1], Repeat::Never).is_err());
    assert_eq!(*sent.lock().unwrap(), 1);
}

/// What a server hears, with an empty piece for a silence, and what it says.
struct Script {
    heard: VecDeque<Vec<u8>>,
    said: Vec<Vec<u8>>,
}

impl Wire for Script {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.said.push(bytes.to_vec());
        Ok(())
    }

    fn receive(&mut self, received: &mut Vec<u8>, _: Duration) -> io::Result<bool> {
        let piece = self.heard.pop_front().ok_or(io::ErrorKind::UnexpectedEof)?;
        received.extend(&piece);
        Ok(!piece.is_empty())
    }
}

fn served(heard: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    let mut script = Script { heard: heard.into(), said: Vec::new() };
    RtuLine { unit: 1, echo: false, turnaround: Duration::ZERO }
        .serve(&mut script, &AtomicBool::new(false), &mut Mirror)
        .unwrap_err();
    script.said
}

#[test]
fn the_server_answers_its_own_id_alone_however_the_request_is_split() {
    let request = rtu(Request::Read { start: 7, count: 1 }.encode());
    let to = |unit| {
        Frame { transaction: 0, unit, pdu: Request::WriteOne { register: 1, value: 1 }.encode() }
            .encode(Framing::Rtu)
    };
    let heard = [to(2), to(0)].into_iter().chain(request.iter().map(|&byte| vec![byte]));
    assert_eq!(served(heard.collect()), [rtu(vec![3, 2, 0, 7])]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_server_finds_its_feet_after_any_noise(noise in prop::collection::vec(prop_oneof![0..4_u8, Just(0x10), any::<u8>()], 0..300)) {
        let said = served(vec![noise, Vec::new(), rtu(Request::Read { start: 7, count: 1 }.encode())]);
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
