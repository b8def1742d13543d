//! All that can be wrong with a station, of whichever kind.

use crate::project::Project;
use crate::relay::{self, Finding, Place};
use crate::rule;
use crate::scenario::parse;
use crate::sim::wiring;
use crate::stepper::Assembly;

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
            Some(Finding::error(Place::Step { test, step }, parse::parse(text, whole, station).err()?))
        };
        findings.extend(content.steps.iter().enumerate().filter_map(fault));
    }
    findings.sort();
    findings
}
