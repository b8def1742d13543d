//! The connections of a TCP server. A new one is never turned away, since it may bring a STOP.

use std::collections::BTreeMap;
use std::io;
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

const MOST_CLIENTS: usize = 32;

#[derive(Default)]
pub struct Clients {
    /// Each with when it last asked, or else connected.
    open: Mutex<BTreeMap<u64, (Instant, TcpStream)>>,
    last_number: AtomicU64,
}

/// Is given up when it is dropped.
pub struct ClientSlot<'a> {
    clients: &'a Clients,
    number: u64,
}

impl Clients {
    fn open(&self) -> MutexGuard<'_, BTreeMap<u64, (Instant, TcpStream)>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If all places are taken, the connection that has been idle longest is closed.
    pub fn admit(&self, stream: &TcpStream) -> io::Result<ClientSlot<'_>> {
        let (stream, mut open) = (stream.try_clone()?, self.open());
        let idlest = open.iter().min_by_key(|(_, (asked, _))| *asked).map(|(&number, _)| number);
        if let Some((_, closed)) =
            idlest.filter(|_| open.len() >= MOST_CLIENTS).and_then(|number| open.remove(&number))
        {
            let _closed_already = closed.shutdown(Shutdown::Both);
        }
        let number = self.last_number.fetch_add(1, Ordering::Relaxed);
        open.insert(number, (Instant::now(), stream));
        Ok(ClientSlot { clients: self, number })
    }
}

impl ClientSlot<'_> {
    pub fn note_request(&self) {
        self.clients.open().entry(self.number).and_modify(|(asked, _)| *asked = Instant::now());
    }
}

impl Drop for ClientSlot<'_> {
    fn drop(&mut self) {
        self.clients.open().remove(&self.number);
    }
}
