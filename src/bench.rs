//! What the benchmarks in `benches/` reach into. It exists only with the `bench` feature and is no stable interface.

use std::sync::atomic::AtomicBool;

use crate::project::{Project, listing};
use crate::relay::{Command, Machine, Value};
use crate::sim::{self, Bench, SCAN_PERIOD};

pub struct Listing(Project);

pub struct Relay(Machine);

impl Listing {
    pub fn parse(text: &str) -> Result<Self, String> {
        listing::parse(text).map(|loaded| Self(loaded.project)).map_err(|why| why.to_string())
    }

    /// All that the editor does after a keystroke while it simulates: every check, then the compiler.
    pub fn check_and_compile(&self) -> Result<Relay, String> {
        if let Some(error) = sim::findings(&self.0).first().filter(|finding| finding.is_error()) {
            return Err(error.to_string());
        }
        let mut machine = Machine::new(&self.0.program).map_err(|errors| format!("{errors:?}"))?;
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
        sim::findings(&self.0).len() + crate::diagram::fbd::Sheet::new(&self.0).nets.len()
    }

    pub fn run_tests(&self) -> Result<(), String> {
        let bench = Bench::new(&self.0).map_err(|errors| format!("{errors:?}"))?;
        self.0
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
