//! The checker. Every finding has a place, says what is wrong, and says what to do.

mod blocks;
mod fbd;
mod network;
mod screens;
#[cfg(test)]
mod tests;
mod usage;

use super::finding::{Finding, Place, Severity};
use super::{Expansion, Family, Kind, Logic, Program};
use crate::grid::{Flaw, Pos};

const ISMART_STEPS: usize = 1200;

/// Errors first, then in the order of the program.
pub fn check(program: &Program) -> Vec<Finding> {
    let mut findings = Vec::new();
    check_settings(program, &mut findings);
    match &program.logic {
        Logic::Ladder(_) => check_wiring(program, &mut findings),
        Logic::Fbd(diagram) => fbd::check(program, diagram, &mut findings),
    }
    screens::check(program, &mut findings);
    network::check(program, &mut findings);
    usage::check(program, &mut findings);
    blocks::check(program, &mut findings);
    findings.sort();
    findings.dedup();
    findings
}

fn check_settings(program: &Program, findings: &mut Vec<Finding>) {
    let (mut fitted, mut most) = (program.expansion, Expansion::MOST);
    for ((name, fitted), (_, most)) in fitted.counts().into_iter().zip(most.counts()) {
        if *fitted > 0 && !program.model.expandable {
            let message = format!(
                "the {} takes no modules. Remove the `{name}` ones, or choose another model",
                program.model.name
            );
            findings.push(Finding::error(Place::Settings, message));
        } else if fitted > most {
            let message =
                format!("a relay takes at most {most} `{name}` modules, not {fitted}. Lower the number");
            findings.push(Finding::error(Place::Settings, message));
        }
    }
    findings.extend(
        program
            .settings
            .last_on
            .and_then(|(_, last)| program.lacks(last))
            .map(|why| Finding::error(Place::Settings, why)),
    );
    for (input, _) in Kind::A.addresses().zip(program.analog).filter(|(_, scale)| !scale.is_valid()) {
        let message = format!(
            "the scale of {input} is out of range. Use a gain of 0 to 999 and an offset of -50 to 50"
        );
        findings.push(Finding::error(Place::Settings, message));
    }
}

fn check_wiring(program: &Program, findings: &mut Vec<Finding>) {
    let ladder = program.ladder();
    let (lines, most) = (ladder.len(), program.max_lines());
    if lines > most {
        let message =
            format!("the program has {lines} lines and the relay holds {most}. Remove {}", lines - most);
        findings.push(Finding::error(Place::Cell(Pos::new(most, 0)), message));
    }
    let cells = program.occupied_cells();
    if program.model.family == Family::ISmart && cells > ISMART_STEPS && lines <= most {
        let message = format!(
            "the program occupies {cells} cells, and the manual also gives a V4 only {ISMART_STEPS} steps, so a real relay may be full. Shorten it if the relay refuses it"
        );
        findings.push(Finding::warning(Place::Cell(Pos::new(lines - 1, 0)), message));
    }
    // An oversized network is refused anyway, and searching it would take long.
    let networks = ladder.networks().filter(|network| network.len() <= most);
    findings.extend(networks.flat_map(|network| ladder.flaws(network)).map(|flaw| Finding {
        severity: if let Flaw::Backwards(_) = flaw { Severity::Warning } else { Severity::Error },
        ..Finding::error(Place::at(program, flaw.pos()), flaw.in_words())
    }));
}
