//! The soft relay: the engine on real time, behind a Modbus server. And the emulators of other devices.

mod controller;
mod guard;
mod lateness;
mod log;
mod peers;
mod saver;
mod saving;
mod scanner;
mod session;
mod smart_io;
mod stepper;
mod store;
#[cfg(test)]
mod tests;
mod web;

use std::io;
use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;

use crate::modbus::{Endpoint, Route, Server};
use crate::relay::Model;
use controller::Controller;
use session::Session;
use web::Web;

pub use scanner::FieldOptions;
pub use smart_io::EmulatedModule;
pub use stepper::{EmulatedStepper, FrontPanel};
pub use web::WebOptions;

/// What it is to its clients, and what it is joined to.
#[derive(Clone)]
pub struct Role {
    pub model: &'static Model,
    /// It answers the vendor's map and nothing else.
    pub is_vendor_only: bool,
    pub password: Option<String>,
    pub field: Option<FieldOptions>,
    /// Whether it reaches out to the peers that its program names.
    pub has_network: bool,
    pub web: Option<WebOptions>,
    /// In bytes, for all days together.
    pub log_cap: u64,
}

impl Role {
    /// Joined to nothing.
    pub fn of(model: &'static Model) -> Self {
        Self {
            model,
            is_vendor_only: false,
            password: None,
            field: None,
            has_network: false,
            web: None,
            log_cap: 50 << 20,
        }
    }
}

/// A server's thread, which runs until this is dropped.
pub struct Listening {
    pub endpoint: Endpoint,
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Listening {
    /// It answers as soon as this returns.
    fn start(
        endpoint: &Endpoint,
        serve: impl FnOnce(Server, &AtomicBool) + Send + 'static,
    ) -> io::Result<Self> {
        let (server, stop) = (Server::bind(endpoint)?, Arc::new(AtomicBool::new(false)));
        let (endpoint, flag) = (server.endpoint.clone(), Arc::clone(&stop));
        Ok(Self { endpoint, stop, thread: Some(std::thread::spawn(move || serve(server, &flag))) })
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
        self.thread.take().into_iter().for_each(|thread| _ = thread.join());
    }
}

/// Runs until it is dropped, which turns its field outputs off and saves its state.
pub struct SoftRelay {
    listening: Listening,
    pub web_address: Option<SocketAddr>,
}

impl SoftRelay {
    /// `report` is told of faults that do not end it.
    pub fn start(endpoint: &Endpoint, state: &Path, role: &Role, report: fn(&str)) -> io::Result<Self> {
        let controller = Arc::new(Controller::open(state, role, report)?);
        let (web, role) = (role.web.as_ref().map(Web::bind).transpose()?, role.clone());
        let web_address = web.as_ref().map(|web| web.address);
        let listening = Listening::start(endpoint, move |server, stop| {
            std::thread::scope(|scope| {
                scope.spawn(|| scanner::scan_until(&controller, &role, stop));
                scope.spawn(|| controller.save_until(stop));
                if let Some(web) = web {
                    scope.spawn(|| {
                        web.run(Arc::clone(&controller), stop)
                            .map_err(|why| report(&format!("the status page has ended: {why}")))
                    });
                }
                server.run(stop, &|| Session::new(&controller), report);
            });
            controller.save_all();
            controller.save_log();
        })?;
        Ok(Self { listening, web_address })
    }

    /// On a free port that only this computer can reach.
    pub fn start_local(state: &Path, role: &Role) -> io::Result<Self> {
        Self::start(&Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 }, state, role, |_| ())
    }

    /// Where it answers.
    pub fn endpoint(&self) -> &Endpoint {
        &self.listening.endpoint
    }
}
