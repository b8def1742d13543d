//! Checks how addresses are read and written.

use std::collections::{BTreeMap, BTreeSet};

use super::{Finding, Place};
use crate::grid::Pos;
use crate::relay::{Address, CoilAction, Kind, Program};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    for (pos, address) in
        program.ladder.contacts().filter_map(|(pos, contact)| Some((pos, contact.address()?)))
    {
        if !address.kind().has_contact() {
            let message = format!(
                "{address}, {}, has no contact. Use a bit, or compare a value in a G block",
                address.description()
            );
            findings.push(Finding::error(Place::Cell(pos), message));
        }
        findings.extend(program.lacks(address).map(|why| Finding::error(Place::Cell(pos), why)));
    }
    check_coils(program, findings);
    check_reads(program, findings);
}

fn check_coils(program: &Program, findings: &mut Vec<Finding>) {
    let mut writers: BTreeMap<Address, Vec<(usize, CoilAction)>> = BTreeMap::new();
    for (pos, coil) in program.ladder.coils() {
        let (place, address, kind) = (Place::Coil(pos.line), coil.address, coil.address.kind());
        findings.extend(program.lacks(address).map(|why| Finding::error(place, why)));
        if !kind.has_coil() {
            let message = format!("{address} cannot be a coil. Use an output, an auxiliary relay or a block");
            findings.push(Finding::error(place, message));
        } else if !coil.action.suits(kind) {
            let message = format!("{address} has no {}. Use a plain coil", coil.action.noun());
            findings.push(Finding::error(place, message));
        }
        writers.entry(address).or_default().push((pos.line, coil.action));
        findings.extend(special_write(address).map(|message| Finding::warning(place, message)));
    }
    check_driven_bits(program, findings);
    for (address, writers) in writers {
        // Sets, resets and flip-flops are meant to share a bit. An output coil shares with nothing.
        let mut output_above = None;
        for (index, &(line, action)) in writers.iter().enumerate() {
            let above = index.checked_sub(1).map(|above| writers[above].0);
            if let Some(other) = if action == CoilAction::Output { above } else { output_above } {
                let message = format!(
                    "{address} is written on lines {:03} and {:03}, and the last write wins. Join them into one coil",
                    other + 1,
                    line + 1
                );
                findings.push(Finding::warning(Place::Coil(line), message));
            }
            if action == CoilAction::Output {
                output_above = Some(line);
            }
        }
        if address.kind().can_latch() && writers.iter().all(|&(_, action)| action == CoilAction::Set) {
            let message = format!("{address} is set but never reset. Add a reset coil for it");
            findings.push(Finding::warning(Place::Coil(writers[0].0), message));
        }
    }
}

fn special_write(address: Address) -> Option<String> {
    let noun = if address.kind() == Kind::M { "relay" } else { "register" };
    let is_the_relays = address.is_special() && !address.is_setup_register();
    is_the_relays
        .then(|| format!("{address} is a special {noun}, which the relay itself may write. Use another one"))
}

/// The bits that a block writes besides its own contact should have no other writer.
fn check_driven_bits(program: &Program, findings: &mut Vec<Finding>) {
    let writes: Vec<_> = program.writes().collect();
    for (pos, coil) in
        program.ladder.coils().filter(|(_, coil)| !matches!(coil.address.kind(), Kind::T | Kind::C))
    {
        for bit in
            program.blocks.get(&coil.address).map(|block| block.driven_bits(coil.address)).unwrap_or_default()
        {
            let is_rival = |&&(other, written): &&(Pos, Address)| {
                written == bit
                    && program.ladder.coil(other.line).is_some_and(|other| other.address != coil.address)
            };
            let shared = writes.iter().find(is_rival).map(|(other, _)| {
                format!(
                    "{} drives {bit}, which line {:03} writes too. Leave {bit} to one of them",
                    coil.address,
                    other.line + 1
                )
            });
            findings.extend(
                shared
                    .or_else(|| special_write(bit))
                    .map(|message| Finding::warning(Place::Coil(pos.line), message)),
            );
        }
    }
}

fn check_reads(program: &Program, findings: &mut Vec<Finding>) {
    let written: BTreeSet<_> = program.writes().map(|(_, address)| address).collect();
    let mut reported = BTreeSet::new();
    let drawn = program.reads().map(|(pos, address)| (Place::at(program, pos), address));
    let standing = program
        .standing_blocks()
        .flat_map(|(at, block)| block.reads().map(move |address| (Place::Block(at), address)));
    for (place, address) in drawn.chain(standing).filter(|&(_, address)| program.has(address)) {
        let message = if address.kind() == Kind::Z && !program.settings.z_keys {
            format!("{address} stays off while the arrow keys are not inputs. Turn on Z keys in the settings")
        } else if address.kind().has_coil() && !address.is_special() && !written.contains(&address) {
            format!("{address} is read but never written. Draw its coil, or check the address")
        } else {
            continue;
        };
        if reported.insert(address) {
            findings.push(Finding::warning(place, message));
        }
    }
}
