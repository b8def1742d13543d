//! Checks how addresses are read and written.

use std::collections::{BTreeMap, BTreeSet};

use crate::relay::finding::{Finding, Place};
use crate::relay::network::Flow;
use crate::relay::{Address, CoilAction, Kind, Program};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    for (place, address) in program.contacts() {
        if !address.kind().has_contact() {
            let message = format!(
                "{address}, {}, has no contact. Use a bit, or compare a value in a G block",
                address.description()
            );
            findings.push(Finding::error(place, message));
        }
        findings.extend(program.lacks(address).map(|why| Finding::error(place, why)));
    }
    check_coils(program, findings);
    check_reads(program, findings);
}

fn check_coils(program: &Program, findings: &mut Vec<Finding>) {
    let mut writers: BTreeMap<Address, Vec<(Place, CoilAction)>> = BTreeMap::new();
    for (place, coil) in program.coils() {
        let (address, kind) = (coil.address, coil.address.kind());
        findings.extend(program.lacks(address).map(|why| Finding::error(place, why)));
        if !kind.has_coil() {
            let message = format!("{address} cannot be a coil. Use an output, an auxiliary relay or a block");
            findings.push(Finding::error(place, message));
        } else if !coil.action.suits(kind) {
            let message = format!("{address} has no {}. Use a plain coil", coil.action.noun());
            findings.push(Finding::error(place, message));
        }
        writers.entry(address).or_default().push((place, coil.action));
        findings.extend(special_write(address).map(|message| Finding::warning(place, message)));
    }
    check_driven_bits(program, findings);
    for (address, writers) in writers {
        // Sets, resets and flip-flops are meant to share a bit. An output coil shares with nothing.
        let mut output_above = None;
        for (index, &(place, action)) in writers.iter().enumerate() {
            let above = index.checked_sub(1).map(|above| writers[above].0);
            let is_exclusive = action == CoilAction::Output || !address.kind().can_latch();
            findings.extend(
                if is_exclusive { above } else { output_above }
                    .map(|other| written_twice(address, other, place)),
            );
            if action == CoilAction::Output {
                output_above = Some(place);
            }
        }
        if address.kind().can_latch() && writers.iter().all(|&(_, action)| action == CoilAction::Set) {
            let message = format!("{address} is set but never reset. Add a reset coil for it");
            findings.push(Finding::warning(writers[0].0, message));
        }
    }
}

fn written_twice(address: Address, first: Place, second: Place) -> Finding {
    let outcome =
        if address.kind().can_latch() { "the last write wins" } else { "only its last coil counts" };
    match (first, second) {
        (Place::Coil(first), Place::Coil(line)) => Finding::warning(
            second,
            format!(
                "{address} is written on lines {:03} and {:03}, and {outcome}. Join them into one coil",
                first + 1,
                line + 1
            ),
        ),
        _ if address.kind().is_function() => {
            Finding::error(second, format!("{first} is {address} already. Give this block another address"))
        }
        _ => Finding::warning(second, format!("{first} is drawn too, and {outcome}. Join them with an OR")),
    }
}

fn special_write(address: Address) -> Option<String> {
    let noun = if address.kind() == Kind::M { "relay" } else { "register" };
    let is_the_relays = address.is_special() && !address.is_setup_register() && address != Address::REPLIED;
    is_the_relays
        .then(|| format!("{address} is a special {noun}, which the relay itself may write. Use another one"))
}

/// The bits that a block writes besides its own contact should have no other writer.
fn check_driven_bits(program: &Program, findings: &mut Vec<Finding>) {
    let writes: Vec<_> = program.writes().collect();
    let writers: BTreeMap<_, _> = program.coils().map(|(place, coil)| (place, coil.address)).collect();
    for (place, coil) in program.coils().filter(|(_, coil)| !matches!(coil.address.kind(), Kind::T | Kind::C))
    {
        for bit in
            program.blocks.get(&coil.address).map(|block| block.driven_bits(coil.address)).unwrap_or_default()
        {
            let is_rival = |&&(other, written): &&(Place, Address)| {
                written == bit && writers.get(&other) != Some(&coil.address)
            };
            let shared = writes.iter().find(is_rival).map(|(other, _)| {
                format!(
                    "{} drives {bit}, which {} writes too. Leave {bit} to one of them",
                    coil.address,
                    other.briefly()
                )
            });
            findings.extend(
                shared.or_else(|| special_write(bit)).map(|message| Finding::warning(place, message)),
            );
        }
    }
}

fn check_reads(program: &Program, findings: &mut Vec<Finding>) {
    let mut written: BTreeSet<_> = program.writes().map(|(_, address)| address).collect();
    // The keypad writes the relays that a screen shows.
    written.extend(
        program
            .screens()
            .flat_map(|(.., screen)| screen.reads())
            .filter(|at| matches!(at.kind(), Kind::M | Kind::N)),
    );
    written.extend(program.bound().filter(|&(_, flow)| flow == Flow::In).map(|(address, _)| address));
    // How many registers an MU block fills is known only as it runs.
    let filled = program
        .active_blocks()
        .into_values()
        .filter(|block| block.constant("address").is_none())
        .filter_map(|block| block.data(true));
    written.extend(filled.flat_map(|first| first.onwards().take(25)));
    let mut reported = BTreeSet::new();
    for (place, address) in program.reads().filter(|&(_, address)| program.has(address)) {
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
