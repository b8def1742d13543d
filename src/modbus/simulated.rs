//! A serial line for tests, on a clock of its own, with seeded faults.

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use super::framing::{Frame, Framing};
use super::handler::answer;
use super::wire::Wire;
use super::{Client, Endpoint, Handler, Route, SerialFormat, SerialSettings};
use crate::testing::SeededRandom;

/// Pieces of an answer, each after a pause in milliseconds.
pub type Pieces = Vec<(u64, Vec<u8>)>;

/// Its other end is a function from a request's bytes to what comes back. That arrives in order.
struct Line<F> {
    device: F,
    now: Instant,
    arriving: VecDeque<(Instant, Vec<u8>)>,
}

impl<F: FnMut(&[u8]) -> Pieces + Send> Wire for Line<F> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut due = self.arriving.back().map_or(self.now, |(due, _)| self.now.max(*due));
        for (pause, piece) in (self.device)(bytes) {
            due += Duration::from_millis(pause);
            self.arriving.push_back((due, piece));
        }
        Ok(())
    }

    fn receive(&mut self, received: &mut Vec<u8>, timeout: Duration) -> io::Result<bool> {
        let deadline = self.now + timeout;
        let next = self.arriving.pop_front_if(|(due, _)| *due <= deadline);
        self.now = next.as_ref().map_or(deadline, |(due, _)| self.now.max(*due));
        Ok(next.map(|(_, piece)| received.extend(piece)).is_some())
    }

    fn now(&self) -> Instant {
        self.now
    }

    fn rest(&mut self, time: Duration) {
        self.now += time;
    }
}

/// The relays' factory settings.
pub fn serial() -> SerialSettings {
    SerialSettings {
        path: "line".to_owned(),
        baud: 38400,
        format: SerialFormat::USUAL[0],
        ascii: false,
        echo: false,
    }
}

pub fn client(serial: SerialSettings, device: impl FnMut(&[u8]) -> Pieces + Send + 'static) -> Client {
    client_at(&Endpoint { route: Route::Serial(serial), unit: 1 }, device)
}

pub fn client_at(endpoint: &Endpoint, device: impl FnMut(&[u8]) -> Pieces + Send + 'static) -> Client {
    Client::new(
        Box::new(Line { device, now: Instant::now(), arriving: VecDeque::new() }),
        endpoint.route.line_parameters(),
        endpoint.unit,
    )
}

/// The answer to one whole RTU or ASCII frame; nothing if that is damaged.
pub fn reply(handler: &mut impl Handler, request: &[u8]) -> Vec<u8> {
    let ascii = Frame::from_ascii(request).map(|frame| (frame, Framing::Ascii));
    let frame = ascii.or_else(|| Some((Frame::from_rtu(request)?, Framing::Rtu)));
    frame.map(|(frame, framing)| answer(&frame, handler).encode(framing)).unwrap_or_default()
}

/// One exchange in ten goes wrong. With `echoes`, the adapter sends each request back.
pub fn faulty(
    seed: u64,
    echoes: bool,
    mut device: impl FnMut(&[u8]) -> Vec<u8>,
) -> impl FnMut(&[u8]) -> Pieces {
    let mut dice = SeededRandom::new(seed);
    move |request| {
        let (fault, mut request) = (dice.below(80), request.to_vec());
        let flip =
            |dice: &mut SeededRandom, bytes: &mut [u8]| bytes[dice.below(bytes.len())] ^= 1 << dice.below(8);
        if fault == 0 {
            flip(&mut dice, &mut request);
        }
        let mut reply = if fault == 1 { Vec::new() } else { device(&request) };
        let cut = dice.below(reply.len().max(1));
        let pieces = match fault {
            2 => Vec::new(),
            3 => {
                flip(&mut dice, &mut reply);
                vec![(5, reply)]
            }
            4 => vec![(5, reply[..cut].to_vec()), (dice.below(150) as u64, reply[cut..].to_vec())],
            5 => vec![(300 + dice.below(2000) as u64, reply)],
            6 => vec![(1, (0..=dice.below(9)).map(|_| dice.below(256) as u8).collect()), (4, reply)],
            7 if !echoes => vec![(1, request.clone()), (4, reply)],
            7 => vec![(5, reply[..cut].to_vec())],
            _ => vec![(5, reply)],
        };
        echoes
            .then_some((0, request))
            .into_iter()
            .chain(pieces)
            .filter(|(_, piece)| !piece.is_empty())
            .collect()
    }
}
