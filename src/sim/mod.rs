//! Virtual time: the simulator and the test runner, with their trace, their past, and what can be said of a program from those.

mod axis;
mod bus;
mod channel;
mod coverage;
mod drive;
mod expectation;
mod plant;
pub mod prove;
mod record;
mod relay_steps;
mod relay_vocabulary;
mod rig;
mod rule;
mod runner;
mod sim_state;
mod simulator;
mod station;
mod step;
mod stepper_vocabulary;
mod stimulus;
#[cfg(test)]
mod tests;
mod timeline;
mod trace;
mod trigger;
mod vocabulary;
pub mod why;
mod wiring;

use std::time::Duration;

pub use bus::{Behaviour, Bus};
pub use channel::Channel;
pub use coverage::Coverage;
pub use runner::{Failure, Progress, TestBench};
pub use simulator::Simulator;
pub use step::example_steps;
pub use stimulus::Stimulus;
pub use timeline::Timeline;
pub use trace::{Lane, Trace};
pub use trigger::Trigger;

use crate::project::Project;
use crate::relay::{self, Finding, Place};
use crate::stepper::Assembly;

/// The scan period of tests, the simulator and the soft relay.
pub const SCAN_PERIOD: Duration = Duration::from_millis(10);

/// All findings of one station: of the program, the symbols, the rules and the tests. Errors come first.
pub fn findings(whole: &Project, station: usize) -> Vec<Finding> {
    findings_with(whole, station, None)
}

/// For a caller that has assembled a stepper controller's program already.
pub fn findings_with(whole: &Project, station: usize, assembly: Option<&Assembly>) -> Vec<Finding> {
    let project = whole.station(station);
    let mut findings = match (project, assembly) {
        (Project::Relay(own), _) => {
            let wiring =
                wiring::findings(whole, station, own).map(|why| Finding::warning(Place::Network, why));
            relay::check(&own.program).into_iter().chain(own.symbols.check()).chain(wiring).collect()
        }
        (Project::Stepper(own), Some(assembly)) => assembly.findings(own.program.model),
        (Project::Stepper(own), None) => Assembly::of(&own.program).findings(own.program.model),
    };
    findings.extend(project.checks().import_warnings());
    findings.extend(rule::compile(project).1);
    for (test, content) in project.checks().tests.iter().enumerate() {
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

/// `12.40 s`, and from ten minutes on as [`format_time`] does.
pub fn format_moment(time: Duration) -> String {
    if time.as_secs() < 600 { format!("{:.2} s", time.as_secs_f64()) } else { format_time(time) }
}
