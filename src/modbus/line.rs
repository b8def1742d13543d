//! A server's end of a serial line, or of a connection that carries serial frames.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::framing::{Frame, Framing, MAX_FRAME};
use super::handler::{SILENCE, answer};
use super::wire::Wire;
use super::{Handler, Request};

const BROADCAST: u8 = 0;

pub(super) struct Line {
    pub unit: u8,
    pub framing: Framing,
    pub echo: bool,
    /// The quiet time that the line needs before a reply.
    pub turnaround: Duration,
    pub idle_limit: Duration,
}

impl Line {
    pub fn serve(
        &self,
        wire: &mut dyn Wire,
        stop: &AtomicBool,
        handler: &mut impl Handler,
    ) -> io::Result<()> {
        let (mut received, mut last_request) = (Vec::new(), wire.now());
        // ASCII allows a second between characters.
        let silence = if self.framing == Framing::Ascii { Duration::from_secs(1) } else { SILENCE };
        let mut last_byte = last_request;
        while !stop.load(Ordering::Relaxed) && wire.now() - last_request < self.idle_limit {
            if wire.receive(&mut received, SILENCE)? {
                last_byte = wire.now();
            }
            let silent = wire.now() - last_byte >= silence;
            while let Some(request) = self.take_request(&mut received, silent) {
                last_request = wire.now();
                if request.unit == BROADCAST {
                    answer(&request, handler);
                } else if request.unit == self.unit {
                    let reply = answer(&request, handler).encode(self.framing);
                    wire.rest(self.turnaround);
                    wire.send(&reply)?;
                    if self.echo {
                        while received.len() < reply.len() && wire.receive(&mut received, SILENCE)? {}
                        received.drain(..reply.len().min(received.len()));
                    }
                }
            }
            received.drain(..if silent { received.len() } else { received.len().saturating_sub(MAX_FRAME) });
        }
        Ok(())
    }

    fn take_request(&self, received: &mut Vec<u8>, silent: bool) -> Option<Frame> {
        if self.framing == Framing::Rtu {
            return self.take_rtu(received, silent);
        }
        loop {
            let line: Vec<_> = received.drain(..=received.iter().position(|&byte| byte == b'\n')?).collect();
            let frame =
                line.iter().rposition(|&byte| byte == b':').and_then(|at| Frame::from_ascii(&line[at..]));
            if frame.is_some() {
                return frame;
            }
        }
    }

    /// Frames are found by length and check sum, because a computer cannot time the gaps between them.
    fn take_rtu(&self, received: &mut Vec<u8>, silent: bool) -> Option<Frame> {
        let announced = |at: usize| Some(Request::announced_len(received.get(at + 1..)?)? + 3);
        let for_us = |at: usize| received[at] == self.unit || received[at] == BROADCAST;
        let at_start = || announced(0).and_then(|len| Some((Frame::from_rtu(received.get(..len)?)?, len)));
        let at_end = |at: usize| Some((Frame::from_rtu(&received[at..])?, received.len()));
        // The data of a long request may itself look like a frame, so nothing inside one is searched.
        let unfinished = |at: usize| for_us(at) && announced(at).is_some_and(|len| at + len > received.len());
        let after_noise = || {
            let starts =
                (0..received.len()).take_while(|&at| silent || received[at] == BROADCAST || !unfinished(at));
            starts
                .filter(|&at| for_us(at) && (silent || announced(at) == Some(received.len() - at)))
                .find_map(at_end)
        };
        if !silent && !received.is_empty() && unfinished(0) {
            return None;
        }
        let (frame, len) = at_start().or_else(after_noise)?;
        received.drain(..len);
        Some(frame)
    }
}
