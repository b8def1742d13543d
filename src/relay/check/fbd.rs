//! What only a function block diagram can get wrong.

use crate::relay::fbd::{Budget, ExecutionOrder, Fbd, Gate, NodeId, Part};
use crate::relay::finding::{Finding, Place};
use crate::relay::{Family, Kind, Program};
use crate::runtime::blocks::counter::Counter;

/// The SG2 manual's summary gives 6000 bytes, and its worked example this.
const SG2_EXAMPLE_BYTES: usize = 2600;

pub fn check(program: &Program, fbd: &Fbd, findings: &mut Vec<Finding>) {
    let (model, most) = (program.model.name, program.model.family.blocks());
    for (id, node) in fbd.nodes() {
        let is_open = node.part.inputs() > 0 && node.inputs.iter().all(Option::is_none);
        let fault = match (&node.part, id.block()) {
            (_, Some(number)) if usize::from(number.number()) > most => {
                Some(format!("the {model} has {most} blocks. Remove some, or choose an iSmart"))
            }
            (Part::Function(address), _) if !address.kind().is_function() => {
                Some(format!("{address} is not a function block. Write it as a coil or an input"))
            }
            (Part::Coil(address), _) if address.kind().is_function() => {
                Some(format!("{address} is a function block. Write it like `B001 = {address}(I01)`"))
            }
            (Part::Function(_), _) if is_open => {
                Some("nothing enables it. Wire its first pin, to Hi if it is always to run".to_owned())
            }
            _ if is_open => Some("it has no input. Draw a wire to it, or delete it".to_owned()),
            _ => None,
        };
        if matches!(node.part, Part::Gate(Gate::Boolean(0 | u16::MAX))) && !is_open {
            findings
                .push(Finding::warning(Place::Node(id), "its output never changes. Fill in its truth table"));
        }
        findings.extend(fault.map(|message| Finding::error(Place::Node(id), message)));
    }
    for ring in ExecutionOrder::of(program).loops {
        let path: Vec<_> = ring[..1].iter().chain(ring.iter().rev()).map(ToString::to_string).collect();
        let message = format!(
            "the wires run in a loop, {}. Pass the signal through a coil, such as an M relay",
            path.join(" to ")
        );
        findings.push(Finding::error(Place::Node(NodeId::Block(ring[0])), message));
    }
    check_memory(program, findings);
    for (place, coil) in program.coils().filter(|(_, coil)| coil.address.kind() == Kind::C) {
        let is_meant_to_keep =
            program.blocks.get(&coil.address).is_some_and(|block| Counter::can_retain(block.mode()));
        if is_meant_to_keep && !program.is_retentive(coil.address) {
            let message = format!(
                "only C01 to C1F are retained, so {} loses its count. Use one of those",
                coil.address
            );
            findings.push(Finding::warning(place, message));
        }
    }
}

fn check_memory(program: &Program, findings: &mut Vec<Finding>) {
    let (bytes, family) = (Budget::of(program).bytes, program.model.family);
    let Some(last) = program.nodes().filter_map(|(id, _)| id.block()).last() else { return };
    let (place, most) = (Place::Node(NodeId::Block(last)), family.block_bytes());
    if bytes > most {
        let message = format!("the blocks take {bytes} bytes and the relay has {most}. Remove some");
        findings.push(Finding::error(place, message));
    } else if family == Family::Sg2 && bytes > SG2_EXAMPLE_BYTES {
        let message = format!(
            "the blocks take {bytes} bytes, and the SG2 manual gives both {most} and {SG2_EXAMPLE_BYTES} as the limit. Check that yours holds them"
        );
        findings.push(Finding::warning(place, message));
    }
}
