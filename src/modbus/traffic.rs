//! A record of what went over a line.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Reply, Request};

const KEPT: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Replied(Reply),
    Silence,
    /// Bytes came, but no reply with a right check sum.
    Garbled,
    /// The port, the connection or the echo setting is at fault.
    Broken(String),
}

/// One request, and what came back.
#[derive(Clone, Debug)]
pub struct Exchange {
    pub time: jiff::civil::DateTime,
    /// `None` for a password, whose bytes are not kept either.
    pub request: Option<Request>,
    pub is_repeat: bool,
    pub sent: Vec<u8>,
    pub received: Vec<u8>,
    pub took: Duration,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub requests: usize,
    pub repeats: usize,
    pub refusals: usize,
    pub silences: usize,
    pub garbled: usize,
}

/// The counts are of all exchanges, the list of the latest.
#[derive(Clone, Default)]
pub struct Log {
    pub counts: Counts,
    pub exchanges: VecDeque<Arc<Exchange>>,
}

/// Clones share one log.
#[derive(Clone, Default)]
pub struct Traffic(Arc<Mutex<Log>>);

impl Traffic {
    pub fn log(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn record(&self, exchange: Exchange) {
        let Log { counts, exchanges } = &mut *self.log();
        counts.requests += 1;
        counts.repeats += usize::from(exchange.is_repeat);
        match exchange.outcome {
            Outcome::Replied(Err(_)) => counts.refusals += 1,
            Outcome::Silence => counts.silences += 1,
            Outcome::Garbled => counts.garbled += 1,
            Outcome::Replied(Ok(_)) | Outcome::Broken(_) => {}
        }
        if exchanges.len() == KEPT {
            exchanges.pop_front();
        }
        exchanges.push_back(Arc::new(exchange));
    }
}
