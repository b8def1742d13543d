//! The tables: parameters and settings, inputs and outputs, and the cross-reference.

use super::Section;
use super::printout::Printout;
use crate::diagram::param_text;
use crate::project::{RelayProject, listing};
use crate::relay::blocks::Param;
use crate::relay::fbd::NodeId;
use crate::relay::{Address, Kind, Place};

pub fn parameters(printout: &mut Printout, project: &RelayProject) {
    printout.begin(Section::Parameters, false);
    let program = &project.program;
    let rows = program.active_blocks().into_iter().filter(|(address, _)| address.kind() != Kind::H).map(
        |(address, block)| {
            let given = block.shown_params().filter(|&param| {
                block.get(param) != Param::Nothing && (block.is_given(param) || !param.usual.is_empty())
            });
            let values: Vec<_> = given
                .map(|param| format!("{}: {}", param.label, param_text(program, block, param)))
                .collect();
            let name = block.mode_spec().map_or("", |mode| mode.name);
            let mode = if block.spec().modes.len() > 1 {
                format!("{}  {name}", block.mode())
            } else {
                name.to_owned()
            };
            [address.to_string(), project.symbols.name(address).to_owned(), mode, values.join("; ")]
        },
    );
    printout.table([("Block", 1.0), ("Name", 2.2), ("Mode", 2.4), ("Parameters", 5.0)], rows);
    // A printout is handed round, so it leaves the password out.
    let is_shown = |line: &String| !line.starts_with("character ") && !line.starts_with("setting password");
    let setup: Vec<_> = listing::setup_lines(program).into_iter().filter(is_shown).collect();
    let setup = if setup.is_empty() { "the factory's".to_owned() } else { setup.join("; ") };
    printout.paragraph(&format!("{}: {}.\nSettings: {setup}.", program.model.name, program.model.summary()));
    project.checks.rules.iter().for_each(|rule| printout.paragraph(&format!("Rule: never {rule}")));
}

pub fn terminals(printout: &mut Printout, project: &RelayProject) {
    printout.begin(Section::Terminals, false);
    let used = project.program.used();
    let is_used =
        |address: Address| address.restatements().chain([address]).any(|address| used.contains(&address));
    let kinds = [Kind::I, Kind::X, Kind::A, Kind::AT, Kind::Q, Kind::Y, Kind::AQ];
    let rows = kinds.into_iter().flat_map(|kind| project.program.available(kind)).map(|address| {
        let (symbol, wiring) = (
            project.symbols.get(address),
            if project.switch(address).normally_closed { ", normally closed" } else { "" },
        );
        let state = if is_used(address) { "" } else { "not used" };
        [
            address.to_string(),
            format!("{}{wiring}", address.kind().noun()),
            symbol.name,
            symbol.comment,
            state.to_owned(),
        ]
    });
    printout.table([("Address", 1.1), ("Kind", 2.6), ("Name", 2.4), ("Note", 4.2), ("", 1.1)], rows);
}

pub fn cross_reference(printout: &mut Printout, project: &RelayProject) {
    printout.begin(Section::CrossReference, false);
    let places = |places: &[Place]| {
        let brief = |place: &Place| match *place {
            Place::Cell(pos) => format!("{:03}", pos.line + 1),
            Place::Coil(line) => format!("{:03}", line + 1),
            Place::Block(address) | Place::Node(NodeId::Block(address) | NodeId::Coil(address, _)) => {
                address.to_string()
            }
            other => other.to_string(),
        };
        let mut texts: Vec<_> = places.iter().map(brief).collect();
        texts.dedup();
        texts.join(", ")
    };
    let listed = project
        .program
        .cross_reference()
        .into_iter()
        .filter(|(address, _)| address.kind() != Kind::B || project.symbols.contains(*address));
    let rows = listed.map(|(address, uses)| {
        let symbol = project.symbols.get(address);
        [address.to_string(), symbol.name, symbol.comment, places(&uses.writers), places(&uses.readers)]
    });
    printout
        .table([("Address", 1.1), ("Name", 2.0), ("Note", 2.8), ("Written at", 1.7), ("Read at", 3.8)], rows);
}
