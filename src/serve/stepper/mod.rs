//! An emulated SMSD stepper controller, on real time.

mod map;
mod memory;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Listening;
use crate::modbus::Table::{self, Coils, Holding};
use crate::modbus::{Endpoint, Handler, Reply, Request, Route, Undecodable};
use crate::project::write_atomically;
use crate::sim::SCAN_PERIOD;
use crate::stepper::registers::{BREAKPOINT, CLOCK, DEBUG};
use crate::stepper::{Address, Command, Debugger, Machine, Switch};
use memory::Memory;

const STATE: &str = "controller.ron";
const FUNCTIONS: [u8; 10] = [1, 2, 3, 4, 5, 6, 0x0F, 0x10, 0x16, 0x17];
const SAVING_PERIOD: Duration = Duration::from_secs(1);

struct Emulator {
    machine: Machine,
    memory: Memory,
    /// The coils and registers that only hold what they are given.
    cells: BTreeMap<(Table, u16), u16>,
    busy_scans: u32,
}

impl Emulator {
    fn restart(&mut self) {
        self.cells = [((Coils, CLOCK), 1)].into();
        self.machine.load(self.memory.steps());
    }

    fn scan(&mut self, period: Duration) {
        self.busy_scans = self.busy_scans.saturating_sub(1);
        let [is_on, is_held, is_stepping] =
            [0, 1, 2].map(|coil| self.cell(Coils, DEBUG) & self.cell(Coils, DEBUG + coil) != 0);
        if is_held && self.machine.is_suspended() {
            return self.machine.pass_time(period);
        }
        let breakpoint = |at: usize| {
            Some(BREAKPOINT + at as u16)
                .filter(|&number| is_on && self.cell(Coils, number) != 0)
                .map(|number| self.cell(Holding, number))
        };
        let debugger =
            Debugger { breakpoints: std::array::from_fn(breakpoint), is_stepping: is_held || is_stepping };
        self.machine.scan(period, &debugger);
        if self.machine.is_suspended() {
            self.keep(Coils, DEBUG + 1, &[1]);
        }
    }
}

/// What a hand at the controller reaches.
#[derive(Clone)]
pub struct FrontPanel(Arc<Mutex<Emulator>>);

impl FrontPanel {
    fn lock(&self) -> MutexGuard<'_, Emulator> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Moves the RUN/STOP switch, an input or a potentiometer.
    pub fn apply(&self, command: Command) -> Result<(), String> {
        let emulator = &mut *self.lock();
        match command {
            Command::Switch(true) if !emulator.machine.is_running() => {
                emulator.machine.load(emulator.memory.steps())
            }
            Command::Switch(false) => emulator.keep(Coils, DEBUG, &[0, 0]),
            _ => {}
        }
        emulator.machine.apply(command)?;
        // A real controller scans faster than any hand, so the shortest press is seen.
        emulator.scan(Duration::ZERO);
        Ok(())
    }

    pub fn wire(&self, switches: &BTreeMap<Address, Switch>) {
        self.lock().machine.wire(switches);
    }

    fn run_until(&self, stop: &AtomicBool, file: &Path, report: fn(&str)) {
        let (mut scanned, mut saved, mut kept) = (Instant::now(), Instant::now(), self.lock().memory.clone());
        let mut is_failing = false;
        loop {
            std::thread::sleep(SCAN_PERIOD);
            let (is_last, mut emulator) = (stop.load(Ordering::Relaxed), self.lock());
            emulator.scan(std::mem::replace(&mut scanned, Instant::now()).elapsed());
            if is_last || saved.elapsed() > SAVING_PERIOD {
                (saved, emulator.memory.retained) = (Instant::now(), emulator.machine.retained());
                if emulator.memory != kept {
                    let memory = emulator.memory.clone();
                    drop(emulator);
                    let written = ron::to_string(&memory)
                        .map_err(io::Error::other)
                        .and_then(|text| write_atomically(file, text.as_bytes()));
                    match (std::mem::replace(&mut is_failing, written.is_err()), written) {
                        (_, Ok(())) => kept = memory,
                        (false, Err(why)) => report(&format!("cannot write {}: {why}", file.display())),
                        (true, Err(_)) => {}
                    }
                }
            }
            if is_last {
                return;
            }
        }
    }
}

impl Handler for &FrontPanel {
    fn handle(&mut self, request: Result<Request, Undecodable>) -> Reply {
        self.lock().answer(request.map_err(|why| why.exception(&FUNCTIONS))?)
    }
}

/// Runs until it is dropped.
pub struct EmulatedStepper {
    pub front_panel: FrontPanel,
    pub listening: Listening,
}

impl EmulatedStepper {
    /// It starts in STOP. RS-485 settings in the state folder win over those of `endpoint`, unless that is ASCII, as USB is.
    pub fn start(endpoint: &Endpoint, state: &Path, report: fn(&str)) -> io::Result<Self> {
        std::fs::create_dir_all(state)?;
        let (file, mut endpoint) = (state.join(STATE), endpoint.clone());
        let mut emulator = Emulator {
            machine: Machine::new(Vec::new()),
            memory: Memory::open(&file)?,
            cells: BTreeMap::new(),
            busy_scans: 0,
        };
        emulator.machine.restore(&emulator.memory.retained);
        emulator.restart();
        let _computers_clock_is_absurd =
            emulator.machine.apply(Command::SetClock(jiff::ZonedDateTime::now().datetime()));
        if let (Some(port), Route::Serial(serial)) = (emulator.memory.port, &mut endpoint.route)
            && !serial.ascii
        {
            (endpoint.unit, serial.baud, serial.ascii, serial.format) =
                (port.id, port.baud, !port.is_rtu, port.format().unwrap_or(serial.format));
        }
        let front_panel = FrontPanel(Arc::new(Mutex::new(emulator)));
        let served = front_panel.clone();
        let listening = Listening::start(&endpoint, move |server, stop| {
            std::thread::scope(|scope| {
                scope.spawn(|| served.run_until(stop, &file, report));
                server.run(stop, &|| &served, report);
            });
        })?;
        Ok(Self { front_panel, listening })
    }

    /// On a free port that only this computer can reach.
    pub fn start_local(state: &Path) -> io::Result<Self> {
        Self::start(&Endpoint { route: Route::Tcp("127.0.0.1:0".to_owned()), unit: 1 }, state, |_| ())
    }
}
