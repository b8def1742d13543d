//! The soft relay: the engine on real time, behind a Modbus server.

mod controller;
mod guard;
mod session;
mod store;
#[cfg(test)]
mod tests;
mod vendor;

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use controller::Controller;
use session::Session;

use crate::modbus::{Endpoint, Route, Server};
use crate::relay::Model;

/// What it is to its clients.
#[derive(Clone)]
pub struct Role {
    pub model: &'static Model,
    /// It answers the vendor's map and nothing else.
    pub is_vendor_only: bool,
    pub password: Option<String>,
}

impl Role {
    pub fn of(model: &'static Model) -> Self {
        Self { model, is_vendor_only: false, password: None }
    }
}

/// Runs until it is dropped, which saves its state.
pub struct SoftRelay {
    endpoint: Endpoint,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl SoftRelay {
    /// It answers as soon as this returns. `report` is told of faults that do not end it.
    pub fn start(endpoint: &Endpoint, state: &Path, role: &Role, report: fn(&str)) -> io::Result<Self> {
        let controller = Controller::open(state, role, report)?;
        let server = Server::bind(endpoint)?;
        let endpoint = server.endpoint.clone();
        let stop = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&stop);
        let thread = std::thread::spawn(move || {
            std::thread::scope(|scope| {
                scope.spawn(|| controller.scan_until(&flag));
                scope.spawn(|| controller.save_until(&flag));
                server.run(&flag, &|| Session::new(&controller), report);
            });
            controller.save_all();
        });
        Ok(Self { endpoint, stop, thread: Some(thread) })
    }

    /// On a free port that only this computer can reach.
    pub fn start_local(state: &Path, role: &Role) -> io::Result<Self> {
        Self::start(&Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 }, state, role, |_| ())
    }

    /// Where it answers.
    pub fn endpoint(&self) -> &Endpoint {
        &self.endpoint
    }
}

impl Drop for SoftRelay {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
