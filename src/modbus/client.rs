//! The asking side: one request at a time, with time-outs, retries and recovery from late replies.

use std::io;
use std::time::{Duration, Instant};

use super::framing::{Frame, Framing, MAX_FRAME};
use super::traffic::{Exchange, Outcome, Traffic};
use super::wire::{LineParameters, Wire};
use super::{Endpoint, Exception, Reply, Request};

/// A reply that is still arriving may pause for this long.
const PAUSE: Duration = Duration::from_millis(100);
/// A line that never falls silent is given up on after this many bytes.
const BABBLE: usize = 4 * MAX_FRAME;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the device refused with exception {:02X}H: {}", .0.0, .0.standard_meaning().unwrap_or("see its manual"))]
    Refused(Exception),
    #[error(
        "the device does not answer. Check that it is on, and check the wiring, the ID, the baud rate and the format"
    )]
    Silence,
    #[error(
        "the answer is garbled, with a bad CRC. Check the baud rate, the format and the line's termination"
    )]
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

#[derive(Clone, Copy, Default)]
struct ReplyTracking {
    /// A request went unanswered, so its reply may still be on its way.
    reply_outstanding: bool,
    answers_loop_back: bool,
    /// The last loop-back was not answered, and perhaps none ever is.
    is_unsure: bool,
}

pub struct Client {
    wire: Box<dyn Wire>,
    pub line_parameters: LineParameters,
    pub unit: u8,
    pub traffic: Traffic,
    received: Vec<u8>,
    last_heard: Instant,
    /// Bytes that came while nothing was asked.
    stray_bytes: usize,
    /// Numbers TCP transactions and loop-back checks.
    sequence: u16,
    /// For each ID, since a reply names its sender.
    trust: [ReplyTracking; 256],
    is_secret: bool,
}

impl Client {
    pub fn open(endpoint: &Endpoint) -> io::Result<Self> {
        Ok(Self::new(endpoint.route.connect()?, endpoint.route.line_parameters(), endpoint.unit))
    }

    pub fn new(wire: Box<dyn Wire>, line_parameters: LineParameters, unit: u8) -> Self {
        Self {
            last_heard: wire.now(),
            wire,
            line_parameters,
            unit,
            traffic: Traffic::default(),
            received: Vec::new(),
            stray_bytes: 0,
            // Not the number that the client before this one began with.
            sequence: jiff::Timestamp::now().as_millisecond() as u16,
            trust: [ReplyTracking::default(); 256],
            is_secret: false,
        }
    }

    fn trust(&mut self) -> &mut ReplyTracking {
        &mut self.trust[usize::from(self.unit)]
    }

    /// By the line's own clock.
    pub fn now(&self) -> Instant {
        self.wire.now()
    }

    pub fn rest(&mut self, time: Duration) {
        self.wire.rest(time);
    }

    pub fn read(&mut self, start: u16, count: usize) -> Result<Vec<u16>, Error> {
        self.request(&Request::read(start, count as u16), Repeat::Harmless)
    }

    pub fn write(&mut self, start: u16, values: Vec<u16>, repeat: Repeat) -> Result<(), Error> {
        self.request(&Request::Write { start, values }, repeat).map(drop)
    }

    /// Keeps the values out of the traffic log.
    pub fn write_secret(&mut self, start: u16, values: Vec<u16>) -> Result<(), Error> {
        self.synchronise()?;
        self.is_secret = true;
        let written = self.write(start, values, Repeat::Harmless);
        self.is_secret = false;
        written
    }

    pub fn request(&mut self, request: &Request, repeat: Repeat) -> Result<Vec<u16>, Error> {
        self.synchronise()?;
        let retries = if repeat == Repeat::Harmless { self.line_parameters.retries } else { 0 };
        let reply = self.with_retries(request, retries)?;
        // If more follows, the device was working off old requests, and this reply is to one of those.
        if std::mem::take(&mut self.trust().is_unsure)
            && self.wire.receive(&mut Vec::new(), self.line_parameters.patience)?
        {
            self.trust().reply_outstanding = true;
            return Err(Error::Garbled);
        }
        reply.map_err(Error::Refused)
    }

    /// For a write that cannot wait for the line to be put in order. Its reply repeats it, so no late one can pass for that.
    pub fn write_at_once(&mut self, request: &Request) -> Result<(), Error> {
        self.with_retries(request, self.line_parameters.retries)?.map(drop).map_err(Error::Refused)
    }

    /// Makes the next request wait until no earlier reply can be on its way.
    pub fn distrust_line(&mut self) {
        self.trust().reply_outstanding = true;
    }

    /// A serial reply does not say which registers it holds, so a late one could pass for the answer
    /// to the next request. A device answers in order: once it has answered a loop-back, none is left.
    /// After an error from this, nothing but loop-backs has been sent.
    pub fn synchronise(&mut self) -> Result<(), Error> {
        if self.trust().reply_outstanding && self.line_parameters.framing != Framing::Tcp && self.unit != 0 {
            self.sequence = self.sequence.wrapping_add(1);
            let check = Request::Diagnostic { check_code: 0, data: self.sequence };
            match self.with_retries(&check, self.line_parameters.retries) {
                Ok(_) => {
                    *self.trust() = ReplyTracking { answers_loop_back: true, ..ReplyTracking::default() }
                }
                // Some devices ignore it.
                Err(Error::Silence) if !self.trust().answers_loop_back => self.trust().is_unsure = true,
                Err(error) => return Err(error),
            }
        }
        self.trust().reply_outstanding = false;
        Ok(())
    }

    /// One try, for a search. Returns its result, and whether anything else was heard since the last.
    pub(super) fn probe(&mut self, request: &Request) -> (Result<Reply, Error>, bool) {
        (self.with_retries(request, 0), std::mem::take(&mut self.stray_bytes) > 0)
    }

    fn with_retries(&mut self, request: &Request, retries: usize) -> Result<Reply, Error> {
        let mut tries = 0;
        loop {
            let result = self.exchange(request, tries > 0, tries < retries);
            self.trust().reply_outstanding |= result.is_err();
            match result {
                Err(Error::Silence | Error::Garbled) if tries < retries => tries += 1,
                result => return result,
            }
        }
    }

    fn exchange(&mut self, request: &Request, is_repeat: bool, can_repeat: bool) -> Result<Reply, Error> {
        if self.line_parameters.framing == Framing::Tcp {
            self.sequence = self.sequence.wrapping_add(1);
        } else {
            self.await_quiet()?;
        }
        let sent = Frame { transaction: self.sequence, unit: self.unit, pdu: request.encode() }
            .encode(self.line_parameters.framing);
        let (time, started, mut heard) = (jiff::ZonedDateTime::now().datetime(), self.now(), Vec::new());
        let result =
            self.wire.send(&sent).map_err(Error::Link).and_then(|()| match self.line_parameters.framing {
                Framing::Tcp => self.await_numbered_reply(request, &mut heard),
                _ => self.await_reply(request, &sent, can_repeat, &mut heard),
            });
        self.last_heard = self.now();
        let outcome = match &result {
            Ok(reply) => Outcome::Replied(reply.clone()),
            Err(Error::Silence) => Outcome::Silence,
            Err(Error::Garbled) => Outcome::Garbled,
            Err(error) => Outcome::Broken(error.to_string()),
        };
        let (request, sent, received) =
            if self.is_secret { Default::default() } else { (Some(request.clone()), sent, heard) };
        self.traffic.record(Exchange {
            time,
            request,
            is_repeat,
            sent,
            received,
            took: self.last_heard - started,
            outcome,
        });
        result.and_then(|reply| {
            if reply.as_ref().is_err_and(|code| code.is_from_gateway()) {
                Err(Error::Silence)
            } else {
                Ok(reply)
            }
        })
    }

    fn await_numbered_reply(&mut self, request: &Request, heard: &mut Vec<u8>) -> Result<Reply, Error> {
        let deadline = self.now() + self.line_parameters.patience;
        loop {
            while let Some(frame) = Frame::take_tcp(&mut self.received).map_err(io::Error::from)? {
                if frame.transaction == self.sequence {
                    *heard = frame.encode(Framing::Tcp);
                    return request.decode_reply(&frame.pdu).ok_or(Error::Garbled);
                }
                self.stray_bytes += frame.pdu.len();
            }
            let left = self.time_until(deadline).ok_or(Error::Silence)?;
            self.wire.receive(&mut self.received, left)?;
        }
    }

    fn time_until(&self, deadline: Instant) -> Option<Duration> {
        deadline.checked_duration_since(self.now()).filter(|left| !left.is_zero())
    }

    /// Throws away what comes until the line has been quiet for the time between frames.
    fn await_quiet(&mut self) -> io::Result<()> {
        let mut stray = Vec::new();
        while stray.len() < BABBLE {
            let left = self.time_until(self.last_heard + self.line_parameters.between_frames);
            match self.wire.receive(&mut stray, left.unwrap_or_default())? {
                true => self.last_heard = self.now(),
                false
                    if left.is_none()
                        || self
                            .time_until(self.last_heard + self.line_parameters.between_frames)
                            .is_none() =>
                {
                    break;
                }
                false => {}
            }
        }
        self.stray_bytes += stray.len();
        Ok(())
    }

    fn await_reply(
        &mut self,
        request: &Request,
        sent: &[u8],
        can_repeat: bool,
        heard: &mut Vec<u8>,
    ) -> Result<Reply, Error> {
        let LineParameters { framing, echo, patience, byte, .. } = self.line_parameters;
        let (unit, expected) = (self.unit, framing.len_for(request.reply_len()));
        let mut deadline = self.now() + byte * (sent.len() + expected) as u32 + patience;
        let echo_at = |heard: &[u8]| heard.windows(sent.len()).position(|window| window == sent);
        while let Some(left) = self.time_until(deadline) {
            if !self.wire.receive(heard, left)? {
                continue;
            }
            if heard.len() > BABBLE {
                return Err(Error::Garbled);
            }
            deadline = deadline.max(self.now() + PAUSE);
            let Some(start) = (if echo { echo_at(heard).map(|at| at + sent.len()) } else { Some(0) }) else {
                continue;
            };
            match framing.find_reply(&heard[start..], unit, request) {
                // A reply that follows an echo is refused too: a write's echo would pass for its reply.
                Some((at, _)) if !echo && at > 0 && echo_at(heard) == Some(0) => return Err(Error::Echo),
                Some((_, reply)) => return Ok(reply),
                // As much as a whole reply has come, so there is no use in waiting long.
                None if can_repeat
                    && heard.len() - start >= expected
                    && (echo || echo_at(heard).is_none()) =>
                {
                    deadline = self.now() + PAUSE
                }
                None => {}
            }
        }
        Err(match echo_at(heard) {
            Some(0) if !echo => Error::Echo,
            Some(at) if at + sent.len() == heard.len() => Error::Silence,
            None if heard.is_empty() => Error::Silence,
            None if framing.find_reply(heard, unit, request).is_some_and(|(at, _)| at == 0) => Error::NoEcho,
            _ => Error::Garbled,
        })
    }
}
