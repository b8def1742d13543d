//! The scan on real time, with the field port and the peers on either side of it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Role;
use super::controller::Controller;
use super::peers::Peers;
use crate::modbus::{Route, SerialFormat};
use crate::online::FieldPort;
use crate::relay::network::Network;
use crate::relay::{Machine, MasterReply};
use crate::sim::SCAN_PERIOD;

#[derive(Clone)]
pub struct FieldOptions {
    pub route: Route,
    /// Where they are not given, the program's apply.
    pub baud: Option<u32>,
    pub format: Option<SerialFormat>,
}

impl FieldOptions {
    pub fn route_for(&self, network: &Network) -> Route {
        let (mut route, (baud, format)) = (self.route.clone(), network.line_settings());
        if let Route::Serial(serial) = &mut route {
            (serial.baud, serial.format) = (self.baud.unwrap_or(baud), self.format.unwrap_or(format));
        }
        route
    }
}

/// Without a port, nothing answers an MU block.
fn time_out_errands(machine: &mut Machine, sent: &mut Option<Instant>) {
    if sent.take_if(|sent| sent.elapsed() >= machine.program().network.time_out()).is_some() {
        machine.runtime.finish_errand(MasterReply::TimeOut);
    } else if sent.is_none() {
        *sent = machine.runtime.take_master_request().map(|_| Instant::now());
    }
}

/// Timers get the time that really passed, so a late scan makes them no slower.
pub fn scan_until(controller: &Controller, role: &Role, stop: &AtomicBool) {
    let (mut field, mut peers, mut unanswered): (Option<(Route, FieldPort)>, _, _) =
        (None, Peers::default(), None);
    let started = Instant::now();
    let (mut due, mut given, mut warned_of) = (started, Duration::ZERO, None);
    while !stop.load(Ordering::Relaxed) {
        let mut core = controller.core();
        let network = &core.machine.program().network;
        let route = role.field.as_ref().map(|options| options.route_for(network));
        if route.as_ref() != field.as_ref().map(|(open, _)| open) {
            // Closing waits for the modules. The line's settings change only in STOP.
            drop(core);
            drop(field.take());
            field = route.map(|route| (route.clone(), FieldPort::open(route, controller.report)));
            due = Instant::now();
            continue;
        }
        if field.is_none()
            && !network.modules.is_empty()
            && warned_of.replace(core.checksum()) != Some(core.checksum())
        {
            (controller.report)(
                "the program binds field modules, but there is no --field-port. Their inputs can only be set by hand",
            );
        }
        core.lateness.note(due.elapsed());
        let period = Duration::from_micros((started.elapsed() - given).as_micros() as u64);
        given += period;
        let mut exchange = |machine: &mut Machine| {
            if role.has_network {
                peers.exchange(machine, controller.report);
            }
            field.as_mut().is_none_or(|(_, port)| port.exchange(machine, true))
        };
        if exchange(&mut core.machine) || !core.machine.is_running() {
            core.scan(period);
            exchange(&mut core.machine);
        }
        match &field {
            Some((_, port)) => core.contacts = port.contacts(),
            None => time_out_errands(&mut core.machine, &mut unanswered),
        }
        drop(core);
        controller.scanned.notify_all();
        due = (due + SCAN_PERIOD).max(Instant::now());
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
    }
    drop(field);
    peers.close();
}
