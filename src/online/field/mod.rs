//! A real port with I/O modules on it. A thread of its own does the talking, so that no scan waits for a module.

mod bridge;
mod worker;

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::modbus::{Request, Route};
use crate::relay::network::FieldModule;
use crate::relay::{Command, Fault, Machine, MasterReply, MasterRequest};
use worker::Worker;

/// An exchange comes before each scan and one after it, so this many in a row have a scan between them.
/// Until then, outputs may have been worked out from the dead inputs of a module that was lost.
const EXCHANGES_ROUND_A_SCAN: u8 = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FieldStatus {
    #[default]
    Awaited,
    /// Holds the reply to its last read.
    Up(Vec<u16>),
    Lost(String),
}

/// What the scan and the thread leave for each other.
#[derive(Default)]
struct Mailbox {
    modules: Vec<FieldModule>,
    contacts: Vec<FieldStatus>,
    /// For each module, the request that sets its outputs; and when a scan last vouched for them.
    outputs: Vec<Option<Request>>,
    posted: Option<Instant>,
    /// With its time-out.
    master_request: Option<(MasterRequest, Duration)>,
    outcome: Option<MasterReply>,
    is_closing: bool,
}

#[derive(Default)]
struct Shared {
    mailbox: Mutex<Mailbox>,
    news: Condvar,
}

impl Shared {
    fn mailbox(&self) -> MutexGuard<'_, Mailbox> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Dropping it turns every output off.
pub struct FieldPort {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
    /// For each module, in how many exchanges in a row it has been up.
    times_up: Vec<u8>,
    is_on_errand: bool,
    has_raised_fault: bool,
}

impl FieldPort {
    /// A port that fails is opened again.
    pub fn open(route: Route, report: fn(&str)) -> Self {
        let shared = Arc::new(Shared::default());
        let worker = Worker::new(route, Arc::clone(&shared), report);
        Self {
            shared,
            thread: Some(std::thread::spawn(move || worker.run())),
            times_up: Vec::new(),
            is_on_errand: false,
            has_raised_fault: false,
        }
    }

    /// For a `machine` that runs on without it.
    pub fn close(self, machine: &mut Machine) {
        if self.is_on_errand {
            machine.runtime.finish_errand(MasterReply::TimeOut);
        }
        if self.has_raised_fault && machine.fault() == Some(Fault::Expansion) {
            let _never_refused = machine.apply(Command::Fail(None));
        }
    }

    pub fn contacts(&self) -> Vec<(FieldModule, FieldStatus)> {
        let mailbox = self.shared.mailbox();
        mailbox.modules.iter().copied().zip(mailbox.contacts.iter().cloned()).collect()
    }

    /// Gives `machine` its inputs and replies, and takes its outputs and requests. The outputs are on only
    /// while it `is_live` and in RUN. Returns false while a module has not been tried yet, and so no scan should run.
    pub fn exchange(&mut self, machine: &mut Machine, is_live: bool) -> bool {
        let mut mailbox = self.shared.mailbox();
        let (network, signed) = (&machine.program().network, machine.program().settings.signed_registers);
        if mailbox.modules != network.modules {
            (mailbox.modules, mailbox.contacts) =
                (network.modules.clone(), vec![FieldStatus::Awaited; network.modules.len()]);
        }
        let time_out = network.time_out();
        for (module, contact) in mailbox.modules.iter().zip(&mailbox.contacts) {
            let inputs = match contact {
                FieldStatus::Up(reply) => module.inputs(reply, signed),
                _ => module.dead_inputs(),
            };
            inputs.into_iter().for_each(|(address, value)| _ = machine.runtime.receive(address, value));
        }
        let is_lost = mailbox.contacts.iter().any(|contact| matches!(contact, FieldStatus::Lost(_)));
        let fault = match machine.fault() {
            Some(Fault::Expansion) if !is_lost && self.has_raised_fault => Some(None),
            present if is_lost && !present.is_some_and(Fault::stops) => Some(Some(Fault::Expansion)),
            _ => None,
        };
        self.has_raised_fault = is_lost;
        fault.into_iter().for_each(|fault| _ = machine.apply(Command::Fail(fault)));

        if let Some(outcome) = mailbox.outcome.take() {
            machine.runtime.finish_errand(outcome);
            self.is_on_errand = false;
        } else if !self.is_on_errand && is_live {
            mailbox.master_request =
                machine.runtime.take_master_request().map(|master_request| (master_request, time_out));
            self.is_on_errand = mailbox.master_request.is_some();
        }
        let is_ready = !mailbox.contacts.contains(&FieldStatus::Awaited);
        let is_on = is_live && is_ready && machine.is_running();
        let level = |module: &FieldModule, address| match module.device.holds_bits() {
            _ if !is_on => 0,
            true => machine.bit(address).into(),
            false => machine.number(address),
        };
        self.times_up.resize(mailbox.modules.len(), 0);
        let request = |((module, contact), times_up): ((&FieldModule, _), &mut u8)| {
            *times_up = if matches!(contact, &FieldStatus::Up(_)) { times_up.saturating_add(1) } else { 0 };
            let is_seen = *times_up >= EXCHANGES_ROUND_A_SCAN || module.read_request().is_none();
            module.write_request(|address| if is_seen { level(module, address) } else { 0 })
        };
        let outputs =
            mailbox.modules.iter().zip(&mailbox.contacts).zip(&mut self.times_up).map(request).collect();
        if mailbox.outputs != outputs || mailbox.master_request.is_some() {
            self.shared.news.notify_one();
        }
        (mailbox.outputs, mailbox.posted) = (outputs, Some(Instant::now()));
        is_ready
    }
}

impl Drop for FieldPort {
    fn drop(&mut self) {
        self.shared.mailbox().is_closing = true;
        self.shared.news.notify_one();
        self.thread.take().into_iter().for_each(|thread| _ = thread.join());
    }
}
