//! Virtual time: the interactive simulator, the test runner and the rules that both watch.

mod bus;
mod plant;
mod rig;
mod rule;
mod runner;
mod simulator;
mod step;
#[cfg(test)]
mod tests;
mod wiring;

use std::time::Duration;

pub use bus::{Bus, Mood};
pub use runner::{Bench, Failure};
pub use simulator::Simulator;
pub use step::example_steps;

use crate::project::Project;
use crate::relay::{self, Finding, Place};

/// The scan period of tests, the simulator and the soft relay.
pub const SCAN_PERIOD: Duration = Duration::from_millis(10);

/// All findings of one station: of the program, the symbols, the rules and the tests. Errors come first.
pub fn findings(whole: &Project, station: usize) -> Vec<Finding> {
    let project = whole.station(station);
    let mut findings = relay::check(&project.program);
    findings.extend(project.symbols.check());
    findings.extend(wiring::findings(whole, station).map(|why| Finding::warning(Place::Network, why)));
    findings.extend(rule::compile(project).err().into_iter().flatten());
    for (test, content) in project.tests.iter().enumerate() {
        let fault = |(step, text): (usize, &String)| {
            Some(Finding::error(Place::Step { test, step }, step::parse(text, whole, station).err()?))
        };
        findings.extend(content.steps.iter().enumerate().filter_map(fault));
    }
    findings.sort();
    findings
}

/// `01:02:03.40`, or `2 d 01:02:03.40`.
pub fn format_time(time: Duration) -> String {
    let seconds = time.as_secs();
    let days = if seconds >= 86_400 { format!("{} d ", seconds / 86_400) } else { String::new() };
    format!(
        "{days}{:02}:{:02}:{:02}.{:02}",
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60,
        time.subsec_millis() / 10
    )
}
