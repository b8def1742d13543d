//! Network I/O between soft relays, over Modbus TCP. Each peer has a thread, so that a dead one delays no other.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use crate::modbus::{Endpoint, Route, host_and_port};
use crate::online::{Connection, Device, Error};
use crate::relay::network::NetLink;
use crate::relay::{Command, Fault, Item, Machine, Value};

const PERIOD: Duration = Duration::from_millis(20);
const RETRY_PERIOD: Duration = Duration::from_secs(1);
/// Inputs that are older count as lost.
const OLDEST: Duration = Duration::from_secs(1);
/// Whoever is at that address.
const ANY_UNIT: u8 = 0xFF;

/// A value for each link: the scan writes those of outputs, and the thread those of inputs.
struct Mailbox {
    values: Vec<Value>,
    heard: Option<Instant>,
}

struct Peer {
    links: Vec<NetLink>,
    mailbox: Arc<Mutex<Mailbox>>,
    since: Instant,
}

#[derive(Default)]
pub struct Peers {
    links: Vec<NetLink>,
    peers: Vec<Peer>,
    has_raised_fault: bool,
}

fn lock(mailbox: &Mutex<Mailbox>) -> MutexGuard<'_, Mailbox> {
    mailbox.lock().unwrap_or_else(PoisonError::into_inner)
}

fn nothing(link: &NetLink) -> Value {
    if link.is_bit() { Value::Bit(false) } else { Value::Number(0) }
}

impl Peers {
    /// Around each scan. A lost peer's inputs read 0, and raise the communication warning.
    pub fn exchange(&mut self, machine: &mut Machine, report: fn(&str)) {
        if self.links != machine.program().network.links {
            self.links.clone_from(&machine.program().network.links);
            let mut by_peer: BTreeMap<_, Vec<_>> = BTreeMap::new();
            self.links.iter().for_each(|link| by_peer.entry(&link.peer).or_default().push(link.clone()));
            self.peers = by_peer.into_values().map(|links| Peer::start(links, report)).collect();
        }
        let mut is_lost = false;
        for peer in &self.peers {
            let mut mailbox = lock(&peer.mailbox);
            let is_current = mailbox.heard.is_some_and(|heard| heard.elapsed() < OLDEST);
            is_lost |= !is_current && peer.since.elapsed() > OLDEST;
            for (link, value) in peer.links.iter().zip(&mut mailbox.values) {
                match link.is_input() {
                    true => {
                        _ = machine.runtime.receive(link.own, if is_current { *value } else { nothing(link) })
                    }
                    false => {
                        *value = if machine.is_running() {
                            machine.runtime.value(link.own, link.is_bit())
                        } else {
                            nothing(link)
                        }
                    }
                }
            }
        }
        match (std::mem::replace(&mut self.has_raised_fault, is_lost), is_lost, machine.fault()) {
            (_, true, None) => _ = machine.apply(Command::Fail(Some(Fault::Communication))),
            (true, false, Some(Fault::Communication)) => _ = machine.apply(Command::Fail(None)),
            _ => {}
        }
    }

    /// Gives the threads a moment to turn the outputs off.
    pub fn close(&mut self) {
        let peers = std::mem::take(&mut self.peers);
        if peers.iter().any(|peer| peer.links.iter().any(|link| !link.is_input())) {
            drop(peers);
            std::thread::sleep(10 * PERIOD);
        }
    }
}

impl Peer {
    fn start(links: Vec<NetLink>, report: fn(&str)) -> Self {
        let mailbox =
            Arc::new(Mutex::new(Mailbox { values: links.iter().map(nothing).collect(), heard: None }));
        let (served, weak) = (links.clone(), Arc::downgrade(&mailbox));
        std::thread::spawn(move || {
            let address =
                host_and_port(&served[0].peer).unwrap_or_else(|_| format!("{}:502", served[0].peer));
            let (connection, mut last_fault) =
                (Connection::to(Endpoint { route: Route::Tcp(address), unit: ANY_UNIT }), String::new());
            while let Err(why) = Device::connect(&connection)
                .and_then(|device| attend(device, &served, &weak, &mut last_fault))
            {
                if std::mem::replace(&mut last_fault, why.to_string()) != last_fault {
                    report(&format!("network I/O with {} fails: {why}", served[0].peer));
                }
                std::thread::sleep(RETRY_PERIOD);
                if weak.strong_count() == 0 {
                    return;
                }
            }
        });
        Self { links, mailbox, since: Instant::now() }
    }
}

/// Returns once the links are no longer wanted, after turning their outputs off.
fn attend(
    mut device: Device,
    links: &[NetLink],
    mailbox: &Weak<Mutex<Mailbox>>,
    last_fault: &mut String,
) -> Result<(), Error> {
    if !device.is_soft() {
        return Err(Error::OutOfReach(
            "it is not a soft relay, and the vendor's own link protocol is not published".to_owned(),
        ));
    }
    let item =
        |link: &NetLink| if link.is_bit() { Item::Bit(link.remote) } else { Item::Number(link.remote) };
    let wanted = links.iter().map(item).collect();
    loop {
        let (asked, theirs) = (Instant::now(), device.read(&wanted)?);
        let values = mailbox.upgrade().map(|mailbox| {
            let mut mailbox = lock(&mailbox);
            for (link, value) in links.iter().zip(&mut mailbox.values).filter(|(link, _)| link.is_input()) {
                *value = theirs.value(item(link)).unwrap_or(nothing(link));
            }
            mailbox.heard = Some(asked);
            mailbox.values.clone()
        });
        for (index, link) in links.iter().enumerate().filter(|(_, link)| !link.is_input()) {
            let value =
                values.as_ref().map_or(nothing(link), |values| values[index]).within(link.remote.kind());
            let is_held =
                theirs.is_forced(link.remote) || (link.remote.kind().is_output() && !theirs.running);
            if theirs.value(item(link)) != Some(value) && !is_held {
                device.send(Command::Write(link.remote, value))?;
            }
        }
        last_fault.clear();
        if values.is_none() {
            return Ok(());
        }
        std::thread::sleep(PERIOD);
    }
}
