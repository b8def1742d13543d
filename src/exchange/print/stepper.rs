//! What the printout of a stepper controller's project has of its own.

use super::Section;
use super::printout::Printout;
use crate::project::{StepperProject, listing};
use crate::relay::Place;
use crate::stepper::list::{self, Role};
use crate::stepper::{Assembly, Kind, Program, special};

pub fn print(printout: &mut Printout, section: Section, project: &StepperProject) {
    let program = &project.program;
    let assembly = Assembly::of(program);
    match section {
        Section::Program => instructions(printout, program, &assembly),
        Section::Parameters => {
            printout.begin(section, false);
            printout.paragraph(&format!(
                "{}: {} of {} steps.",
                program.model.name(),
                assembly.stored().len(),
                Assembly::MOST_STEPS
            ));
            listing::switch_lines(program)
                .iter()
                .for_each(|line| printout.paragraph(&format!("In the simulator: {line}")));
            project.checks.rules.iter().for_each(|rule| printout.paragraph(&format!("Rule: never {rule}")));
        }
        Section::Terminals => {
            printout.begin(section, false);
            let uses = assembly.uses();
            let rows = Kind::X
                .addresses()
                .take(special::INPUTS)
                .chain(Kind::Y.addresses().take(special::OUTPUTS))
                .map(|address| {
                    [
                        &*address.to_string(),
                        special::description(address),
                        program.symbols.name(address),
                        program.symbols.note(address),
                        if uses.contains_key(&address) { "" } else { "not used" },
                    ]
                    .map(str::to_owned)
                });
            printout.table([("Address", 1.1), ("Kind", 1.6), ("Name", 2.4), ("Note", 5.2), ("", 1.1)], rows);
        }
        Section::CrossReference => {
            printout.begin(section, false);
            let rows = assembly.uses().into_iter().map(|(address, uses)| {
                let [written, read] = [true, false].map(|writes| {
                    let mut lines: Vec<_> = uses
                        .iter()
                        .filter(|&&(_, own)| own == writes)
                        .filter_map(|(place, _)| Some((place.pos_in_grid(0)?.line + 1).to_string()))
                        .collect();
                    lines.dedup();
                    lines.join(", ")
                });
                [
                    address.to_string(),
                    program.symbols.name(address).to_owned(),
                    program.symbols.note(address).to_owned(),
                    written,
                    read,
                ]
            });
            printout.table(
                [("Address", 1.1), ("Name", 2.0), ("Note", 2.8), ("Written at", 2.2), ("Read at", 3.3)],
                rows,
            );
        }
        Section::Screens | Section::KeypadEntry => {}
    }
}

fn instructions(printout: &mut Printout, program: &Program, assembly: &Assembly) {
    printout.begin(Section::Program, false);
    let rows = program
        .lines()
        .into_iter()
        .flat_map(|lines| lines.iter().enumerate())
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(line, text)| {
            let words = list::words(text)
                .into_iter()
                .filter(|(role, _)| matches!(role, Role::Mnemonic | Role::Operand))
                .map(|(_, span)| &text[span]);
            let step = assembly.places.binary_search(&Place::Line(line)).map(|step| step.to_string());
            [
                (line + 1).to_string(),
                step.unwrap_or_default(),
                words.collect::<Vec<_>>().join("  "),
                list::comment(text).to_owned(),
            ]
        });
    printout.table([("Line", 0.8), ("Step", 0.8), ("Instruction", 3.8), ("Comment", 5.6)], rows);
}
