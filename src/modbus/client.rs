//! The asking side: one request at a time, with time-outs, retries and recovery from late replies.

use std::io;
use std::time::{Duration, Instant};

use super::endpoint::connect_tcp;
use super::framing::{Frame, Framing, MAX_RTU_FRAME};
use super::wire::Wire;
use super::{Endpoint, Exception, Reply, Request, Route};

const RETRIES: usize = 2;
/// A reply that is still arriving may pause for this long.
const PAUSE: Duration = Duration::from_millis(100);
/// A line that never falls silent is given up on after this many bytes.
const BABBLE: usize = 8 * MAX_RTU_FRAME;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the device refused with exception {:02X}H", .0.0)]
    Refused(Exception),
    #[error(
        "the device does not answer. Check that it is on, and check the wiring, the ID, the baud rate and the format"
    )]
    Silence,
    #[error("the answer is garbled. Check the baud rate, the format and the line's termination")]
    Garbled,
    #[error("the adapter sends each request back. Turn on the echo setting (`--echo`)")]
    Echo,
    #[error("the adapter did not send the request back. Turn off the echo setting (`--echo`)")]
    NoEcho,
    #[error(transparent)]
    Link(#[from] io::Error),
}

/// Whether a request may be sent again when its reply is lost.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    Harmless,
    /// It could act twice.
    Never,
}

#[derive(Clone, Copy)]
pub(super) struct Timing {
    /// How long the device may think, on top of the time on the wire.
    pub reply: Duration,
    pub between_frames: Duration,
    pub byte: Duration,
}

pub struct Client {
    wire: Box<dyn Wire>,
    framing: Framing,
    unit: u8,
    echo: bool,
    timing: Timing,
    received: Vec<u8>,
    /// Numbers TCP transactions and RTU loop-back checks.
    sequence: u16,
    /// A request went unanswered, so its reply may still be on its way.
    reply_outstanding: bool,
}

impl Client {
    pub fn open(endpoint: &Endpoint) -> io::Result<Self> {
        Ok(match &endpoint.route {
            Route::Serial(serial) => {
                let byte = serial.byte_time();
                let between_frames = Duration::from_millis(10).max(4 * byte);
                let timing = Timing { reply: Duration::from_millis(400), between_frames, byte };
                Self::new(serial.open()?, Framing::Rtu, endpoint.unit, serial.echo, timing)
            }
            Route::Tcp(address) => {
                let timing = Timing {
                    reply: Duration::from_secs(1),
                    between_frames: Duration::ZERO,
                    byte: Duration::ZERO,
                };
                Self::new(connect_tcp(address)?, Framing::Tcp, endpoint.unit, false, timing)
            }
        })
    }

    pub(super) fn new(wire: Box<dyn Wire>, framing: Framing, unit: u8, echo: bool, timing: Timing) -> Self {
        Self {
            wire,
            framing,
            unit,
            echo,
            timing,
            received: Vec::new(),
            sequence: 0,
            reply_outstanding: false,
        }
    }

    pub fn read(&mut self, start: u16, count: usize) -> Result<Vec<u16>, Error> {
        self.request(&Request::Read { start, count: count as u16 }, Repeat::Harmless)
    }

    pub fn write(&mut self, start: u16, values: Vec<u16>, repeat: Repeat) -> Result<(), Error> {
        self.request(&Request::Write { start, values }, repeat).map(drop)
    }

    fn request(&mut self, request: &Request, repeat: Repeat) -> Result<Vec<u16>, Error> {
        // An RTU reply does not say which registers it holds, so a late one could pass for the answer
        // to this request. A device answers in order: once it has answered a loop-back, none is left.
        if self.reply_outstanding && self.framing == Framing::Rtu {
            self.sequence = self.sequence.wrapping_add(1);
            let _answered =
                self.with_retries(&Request::Diagnostic { check_code: 0, data: self.sequence }, RETRIES)?;
            self.reply_outstanding = false;
        }
        let retries = if repeat == Repeat::Harmless { RETRIES } else { 0 };
        self.with_retries(request, retries)?.map_err(Error::Refused)
    }

    fn with_retries(&mut self, request: &Request, mut retries: usize) -> Result<Reply, Error> {
        loop {
            let result = match self.framing {
                Framing::Rtu => self.exchange_rtu(request),
                Framing::Tcp => self.exchange_tcp(request),
            };
            self.reply_outstanding |= matches!(result, Err(Error::Silence | Error::Garbled | Error::NoEcho));
            match result {
                Err(Error::Silence | Error::Garbled) if retries > 0 => retries -= 1,
                result => return result,
            }
        }
    }

    fn exchange_tcp(&mut self, request: &Request) -> Result<Reply, Error> {
        self.sequence = self.sequence.wrapping_add(1);
        self.wire.send(
            &Frame { transaction: self.sequence, unit: self.unit, pdu: request.encode() }
                .encode(Framing::Tcp),
        )?;
        let deadline = Instant::now() + self.timing.reply;
        loop {
            while let Some(frame) = Frame::take_tcp(&mut self.received)? {
                if frame.transaction == self.sequence {
                    return request.decode_reply(&frame.pdu).ok_or(Error::Garbled);
                }
            }
            let left = deadline.checked_duration_since(Instant::now()).ok_or(Error::Silence)?;
            self.wire.receive(&mut self.received, left)?;
        }
    }

    fn exchange_rtu(&mut self, request: &Request) -> Result<Reply, Error> {
        self.received.clear();
        while self.received.len() < BABBLE
            && self.wire.receive(&mut self.received, self.timing.between_frames)?
        {}
        self.received.clear();
        let sent = Frame { transaction: 0, unit: self.unit, pdu: request.encode() }.encode(Framing::Rtu);
        self.wire.send(&sent)?;
        let on_wire = self.timing.byte * (sent.len() + request.reply_len() + 3) as u32;
        let mut deadline = Instant::now() + on_wire + self.timing.reply;
        let mut awaiting_echo = self.echo;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            if !self.wire.receive(&mut self.received, left)? {
                continue;
            }
            if self.received.len() > BABBLE {
                return Err(Error::Garbled);
            }
            deadline = deadline.max(Instant::now() + PAUSE);
            let echo_at = self.received.windows(sent.len()).position(|window| window == sent);
            if let Some(at) = echo_at.filter(|_| awaiting_echo) {
                self.received.drain(..at + sent.len());
                awaiting_echo = false;
            }
            match self.find_reply(request) {
                _ if awaiting_echo => {}
                // A reply that follows an echo is refused too: a write's echo would pass for its reply.
                Some((at, _)) if !self.echo && at > 0 && echo_at == Some(0) => return Err(Error::Echo),
                Some((_, reply)) => return Ok(reply),
                None => {}
            }
        }
        Err(match self.find_reply(request) {
            Some(_) => Error::NoEcho,
            None if self.received.is_empty() => Error::Silence,
            None if self.received.starts_with(&sent) => Error::Echo,
            None => Error::Garbled,
        })
    }

    /// Looks past noise and stale frames. Returns where the reply starts, too.
    fn find_reply(&self, request: &Request) -> Option<(usize, Reply)> {
        const EXCEPTION_FRAME: usize = 5;
        (0..self.received.len()).filter(|&at| self.received[at] == self.unit).find_map(|at| {
            let frame = |len: usize| Frame::from_rtu(self.received.get(at..at + len)?);
            let decode = |len| request.decode_reply(&frame(len)?.pdu);
            Some((at, decode(request.reply_len() + 3).or_else(|| decode(EXCEPTION_FRAME))?))
        })
    }
}
