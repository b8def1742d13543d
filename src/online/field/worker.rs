//! The thread behind a field port.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::bridge::{Bridge, BridgeError};
use super::{FieldStatus, Shared};
use crate::modbus::{Client, Endpoint, Error, Repeat, Request, Route};
use crate::relay::network::FieldModule;
use crate::relay::{MasterReply, MasterRequest};

/// A SMART I/O module answers within 50 ms.
const PATIENCE: Duration = Duration::from_millis(125);
const READ_PERIOD: Duration = Duration::from_millis(10);
/// Outputs are written again this often, which finds a lost module and mends one that had a power cut.
const REFRESH_PERIOD: Duration = Duration::from_millis(200);
const HEARTBEAT_SLACK: Duration = Duration::from_millis(100);
const LOST_PERIOD: Duration = Duration::from_secs(1);
/// Modules may come up a little after the computer.
const GRACE: Duration = Duration::from_secs(2);
/// If the scan is silent for this long, its outputs no longer count.
const WATCHDOG: Duration = Duration::from_secs(1);

struct Slot {
    module: FieldModule,
    contact: FieldStatus,
    since: Instant,
    due: Instant,
    /// What the module is known to have been told last.
    written: Option<(Request, Instant)>,
    /// While the module is a relay that has passed the handshake.
    bridge: Option<Bridge>,
}

pub struct Worker {
    route: Route,
    client: Option<Client>,
    shared: Arc<Shared>,
    slots: Vec<Slot>,
    report: fn(&str),
}

impl Worker {
    pub fn new(route: Route, shared: Arc<Shared>, report: fn(&str)) -> Self {
        Self { route, client: None, shared, slots: Vec::new(), report }
    }

    pub fn run(mut self) {
        let mut turn = 0;
        loop {
            let shared = Arc::clone(&self.shared);
            let mut mailbox = shared.mailbox();
            let is_outdated = !mailbox.modules.iter().eq(self.slots.iter().map(|slot| &slot.module));
            if mailbox.is_closing || is_outdated {
                let (is_closing, modules) = (mailbox.is_closing, mailbox.modules.clone());
                drop(mailbox);
                self.turn_all_off();
                if is_closing {
                    return;
                }
                let now = Instant::now();
                self.slots = modules
                    .into_iter()
                    .map(|module| Slot {
                        module,
                        contact: FieldStatus::Awaited,
                        since: now,
                        due: now,
                        written: None,
                        bridge: None,
                    })
                    .collect();
                continue;
            }
            mailbox.contacts = self.slots.iter().map(|slot| slot.contact.clone()).collect();
            let is_vouched = mailbox.posted.is_some_and(|posted| posted.elapsed() < WATCHDOG);
            let wanted = |index: usize| {
                if is_vouched {
                    mailbox.outputs.get(index).cloned().flatten()
                } else {
                    self.slots[index].module.write_request(|_| 0)
                }
            };
            let has_changed = |&index: &usize| {
                self.slots[index]
                    .written
                    .as_ref()
                    .is_some_and(|(request, _)| Some(request) != wanted(index).as_ref())
            };
            let changed = (0..self.slots.len())
                .filter(has_changed)
                .min_by_key(|&index| self.slots[index].written.as_ref().map(|(_, at)| *at));
            let oldest = (0..self.slots.len())
                .filter(|&index| self.slots[index].due <= Instant::now())
                .min_by_key(|&index| self.slots[index].due);
            // Changed outputs, due modules and MU blocks take turns, so that none starves the others.
            turn = (turn + 1) % 4;
            // A heartbeat cannot wait for the time-outs of several lost modules.
            let is_late = |slot: &Slot| slot.bridge.is_some() && slot.due + HEARTBEAT_SLACK < Instant::now();
            let urgent = self.slots.iter().position(is_late);
            let next = urgent.or(if turn == 0 { oldest.or(changed) } else { changed.or(oldest) });
            match (
                next.map(|index| (index, wanted(index))),
                mailbox.master_request.take_if(|_| (turn == 2 && urgent.is_none()) || next.is_none()),
            ) {
                (_, Some((master_request, time_out))) => {
                    drop(mailbox);
                    let outcome = self.run_errand(master_request, time_out);
                    shared.mailbox().outcome = Some(outcome);
                }
                (Some((index, outputs)), _) => {
                    drop(mailbox);
                    self.attend(index, outputs);
                }
                (None, None) => drop(shared.news.wait_timeout(mailbox, READ_PERIOD / 2)),
            }
        }
    }

    fn ask(
        &mut self,
        unit: u8,
        request: &Request,
        patience: Duration,
        retries: usize,
    ) -> Result<Vec<u16>, Error> {
        let client = match &mut self.client {
            Some(client) => client,
            None => self.client.insert(Client::open(&Endpoint { route: self.route.clone(), unit })?),
        };
        (client.unit, client.line_parameters.patience, client.line_parameters.retries) =
            (unit, patience, retries);
        let reply = client.request(request, Repeat::Harmless);
        // A connection whose far end has lost its power looks merely silent for ever.
        if matches!(reply, Err(Error::Link(_)))
            || (matches!(reply, Err(Error::Silence)) && matches!(self.route, Route::Tcp(_)))
        {
            self.client = None;
        }
        reply
    }

    /// An MU request is sent once.
    fn run_errand(
        &mut self,
        MasterRequest { unit, request }: MasterRequest,
        time_out: Duration,
    ) -> MasterReply {
        match self.ask(unit, &request, time_out, 0) {
            Ok(words) => MasterReply::Reply(words),
            Err(Error::Silence) => MasterReply::TimeOut,
            Err(Error::Link(_)) => {
                std::thread::sleep(time_out);
                MasterReply::TimeOut
            }
            Err(_) => MasterReply::Error,
        }
    }

    /// Outputs are levels, so writing them twice does no harm.
    fn exchange(
        &mut self,
        index: usize,
        outputs: Option<Request>,
        retries: usize,
    ) -> Result<Vec<u16>, BridgeError> {
        let Slot { module, ref written, .. } = self.slots[index];
        let is_fresh = |request: &Request| {
            written.as_ref().is_some_and(|(last, at)| last == request && at.elapsed() < REFRESH_PERIOD)
        };
        if let Some(request) = outputs.filter(|request| !is_fresh(request)) {
            self.ask(module.id, &request, PATIENCE, retries)?;
            self.slots[index].written = Some((request, Instant::now()));
        }
        Ok(module
            .read_request()
            .map_or(Ok(Vec::new()), |request| self.ask(module.id, &request, PATIENCE, retries))?)
    }

    /// After any trouble, the handshake is made again.
    fn exchange_with_bridge(
        &mut self,
        index: usize,
        outputs: Option<Request>,
        retries: usize,
    ) -> Result<Vec<u16>, BridgeError> {
        let (id, known) = (self.slots[index].module.id, self.slots[index].bridge.take());
        // The program has not seen this relay's inputs yet, so its outputs do not count.
        let levels = match outputs {
            Some(Request::WriteOne { value, .. }) if known.is_some() => value,
            _ => 0,
        };
        let ask = &mut |request: &Request| self.ask(id, request, PATIENCE, retries);
        let mut bridge = known.map_or_else(|| Bridge::shake_hands(ask), Ok)?;
        let reply = bridge.exchange(ask, levels)?;
        let slot = &mut self.slots[index];
        let written = slot.module.write_request(|_| 0).filter(|_| levels == 0).or(outputs);
        (slot.bridge, slot.written) = (Some(bridge), written.map(|request| (request, Instant::now())));
        Ok(reply)
    }

    fn attend(&mut self, index: usize, outputs: Option<Request>) {
        let Slot { module, ref contact, since, .. } = self.slots[index];
        let (was_lost, is_new) = (matches!(contact, FieldStatus::Lost(_)), *contact == FieldStatus::Awaited);
        let retries = if was_lost { 0 } else { 2 };
        let outcome = if module.is_bridge() {
            self.exchange_with_bridge(index, outputs, retries)
        } else {
            self.exchange(index, outputs, retries)
        };
        let (slot, now) = (&mut self.slots[index], Instant::now());
        match outcome {
            Ok(reply) => {
                if was_lost {
                    (self.report)(&format!("{} answers again", module.title()));
                }
                (slot.contact, slot.due) = (FieldStatus::Up(reply), now + READ_PERIOD);
            }
            Err(_) if is_new && since.elapsed() < GRACE => (slot.written, slot.due) = (None, now + PATIENCE),
            Err(why) => {
                if !was_lost {
                    (self.report)(&format!("{} is lost: {why}", module.title()));
                }
                (slot.contact, slot.written, slot.due) =
                    (FieldStatus::Lost(why.to_string()), None, now + LOST_PERIOD);
            }
        }
    }

    /// Those that answer go first. The others are tried too, since they may still hear.
    fn turn_all_off(&mut self) {
        let mut slots = std::mem::take(&mut self.slots);
        slots.sort_by_key(|slot| matches!(slot.contact, FieldStatus::Lost(_)));
        for Slot { module, contact, bridge, .. } in slots {
            let retries = if matches!(contact, FieldStatus::Lost(_)) { 0 } else { 2 };
            let ask = &mut |request: &Request| self.ask(module.id, request, PATIENCE, retries);
            let outcome = match (module.write_request(|_| 0), bridge) {
                (_, Some(mut bridge)) => bridge.exchange(ask, 0).map(drop),
                // A relay that is not known to run the bridge gets no write. One that does run it misses the heartbeat.
                (Some(request), None) if !module.is_bridge() => {
                    ask(&request).map(drop).map_err(BridgeError::from)
                }
                _ => Ok(()),
            };
            if let Err(why) = outcome {
                (self.report)(&format!("the outputs of {} may still be on: {why}", module.title()));
            }
        }
    }
}
