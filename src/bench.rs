//! What the benchmarks in `benches/` reach into. It exists only with the `bench` feature and is no stable interface.

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::modbus::{Endpoint, Request, Route, SerialSettings};
use crate::online::{Connection, Device, Link};
use crate::project::{Project, RelayProject, listing};
use crate::relay::{Address, Command, Item, Machine, Value};
use crate::scenario::TestBench;
use crate::serve::{Role, SoftRelay};
use crate::sim::{SCAN_PERIOD, Simulator};
use crate::{checker, prove, stepper};

pub struct Listing(Project);

pub struct Relay(Machine);

pub struct Controller(stepper::Machine);

pub struct Past(Simulator);

impl Listing {
    pub fn parse(text: &str) -> Result<Self, String> {
        listing::parse(text).map(|loaded| Self(loaded.project)).map_err(|why| why.to_string())
    }

    fn relay(&self) -> Result<&RelayProject, String> {
        self.0.relay().ok_or_else(|| "this is not for a relay".to_owned())
    }

    /// All that the editor does after a keystroke while it simulates: every check, then the compiler.
    pub fn check_and_compile(&self) -> Result<Relay, String> {
        if let Some(error) = checker::findings(&self.0, 0).first().filter(|finding| finding.is_error()) {
            return Err(error.to_string());
        }
        let mut machine = Machine::new(&self.relay()?.program).map_err(|errors| format!("{errors:?}"))?;
        machine.apply(Command::Run).map_err(|why| why.to_string())?;
        Ok(Relay(machine))
    }

    /// The whole application, with this project open.
    #[cfg(feature = "gui")]
    pub fn in_window(
        &self,
        creation: &eframe::CreationContext,
        data: std::path::PathBuf,
    ) -> impl eframe::App + use<> {
        crate::ui::showing(creation, data, self.0.clone())
    }

    /// What a diagram's editor does after each change: every check, then the way of every wire.
    pub fn check_and_route(&self) -> usize {
        checker::findings(&self.0, 0).len()
            + self.0.relay().map_or(0, |own| crate::diagram::fbd::Sheet::new(own).nets.len())
    }

    /// Runs it in a relay on one serial port, and monitors these addresses from another as the window does.
    /// Returns how many reads began in `counted`.
    pub fn monitor(
        &self,
        ports: [String; 2],
        state: &Path,
        is_vendor_only: bool,
        shown: &[String],
        (counted, time): (Range<u16>, Duration),
    ) -> Result<usize, Box<dyn std::error::Error>> {
        let [far, near] =
            ports.map(|path| Endpoint { route: Route::Serial(SerialSettings::at(path)), unit: 1 });
        let role = Role::of(self.relay()?.program.model);
        let relay = SoftRelay::start_local(state, &role)?;
        let mut device = Device::connect(&Connection::to(relay.endpoint().clone()))?;
        device.download(self.relay()?, &mut |_| true).and_then(|()| device.send(Command::Run))?;
        drop(relay);
        let _relay = SoftRelay::start(&far, state, &Role { is_vendor_only, ..role }, |_| ())?;
        let link = Link::open(Connection::to(near), || ());
        let items = shown
            .iter()
            .map(|name| name.parse())
            .collect::<Result<Vec<Address>, _>>()?
            .into_iter()
            .flat_map(Item::all_of);
        link.subscribe(
            items
                .filter(|item| !is_vendor_only || matches!(item, Item::Bit(_)))
                .chain([Item::Display])
                .collect(),
        );
        std::thread::sleep(Duration::from_secs(3));
        *link.traffic().log() = Default::default();
        std::thread::sleep(time);
        let log = link.traffic().log().clone();
        if log.counts.repeats + log.counts.refusals > 0 {
            return Err(format!("the line was not clean: {:?}", log.counts).into());
        }
        Ok(log.exchanges.iter().filter(|exchange| matches!(exchange.request, Some(Request::Read { start, .. }) if counted.contains(&start))).count())
    }

    pub fn count_findings(&self) -> usize {
        checker::findings(&self.0, 0).len()
    }

    pub fn controller(&self) -> Result<Controller, String> {
        let program = &self.0.stepper().ok_or("this is for a relay")?.program;
        let mut machine = stepper::Machine::new(stepper::Assembly::of(program).steps);
        machine.apply(stepper::Command::Switch(true)).map(|()| Controller(machine))
    }

    /// Fails unless every rule is proved.
    pub fn prove(&self) -> Result<(), String> {
        let rules = self
            .0
            .stations()
            .enumerate()
            .flat_map(|(station, own)| (0..own.checks().rules.len()).map(move |rule| (station, rule)));
        rules.into_iter().try_for_each(|(station, rule)| {
            match prove::prove(&self.0, station, rule, Duration::from_secs(60), &AtomicBool::new(false)) {
                Ok(prove::Verdict::Proved(_)) => Ok(()),
                other => Err(format!("{other:?}")),
            }
        })
    }

    pub fn simulate(&self, time: Duration) -> Result<Past, String> {
        let mut simulator = Simulator::new(&self.0, 0, jiff::civil::datetime(2026, 1, 5, 12, 0, 0, 0))
            .map_err(|errors| format!("{errors:?}"))?;
        while simulator.time() < time {
            simulator.advance(Duration::from_secs(1));
        }
        Ok(Past(simulator))
    }

    pub fn run_tests(&self) -> Result<(), String> {
        let bench = TestBench::new(&self.0, 0).map_err(|errors| format!("{errors:?}"))?;
        self.0
            .checks()
            .tests
            .iter()
            .try_for_each(|test| bench.run(test, &AtomicBool::new(false)))
            .map_err(|why| why.to_string())
    }
}

impl Relay {
    pub fn scan(&mut self) {
        self.0.scan(SCAN_PERIOD);
    }

    pub fn set(&mut self, address: &str, value: &str) -> Result<(), String> {
        let address = address.parse()?;
        self.0
            .apply(Command::Write(address, Value::parse_for(address, value)?))
            .map_err(|why| why.to_string())
    }

    pub fn bit(&self, address: &str) -> Result<bool, String> {
        Ok(self.0.bit(address.parse()?))
    }
}

impl Controller {
    pub fn scan(&mut self) -> Result<(), String> {
        self.0.scan(SCAN_PERIOD, &Default::default());
        self.0.fault().map_or(Ok(()), |fault| Err(fault.to_string()))
    }
}

impl Past {
    pub fn seek(&mut self, time: Duration) {
        self.0.seek(time);
    }

    /// How much both the trace and the checkpoints reach back.
    pub fn kept(&self) -> Duration {
        let timeline = self.0.timeline();
        timeline.trace.end - timeline.trace.start.max(timeline.earliest())
    }
}
