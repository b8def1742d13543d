//! Splits a network at its jumps.

use super::graph::{Edge, Part, Path};
use crate::relay::Place;
use crate::stepper::table::{Action, Output};
use crate::stepper::{Address, Assembly, Instruction, Kind, special};

/// A jump out of an open branch stops the controller, so the outputs below it become a rung of their own, which reads the
/// shared contacts again. `None` if that is not needed, or if an output above may have changed one of those contacts.
pub(super) fn split_at_jumps<'a>(edges: &'a [Edge], whole: &Assembly) -> Option<Vec<Vec<&'a Edge>>> {
    let outputs: Vec<_> = whole
        .steps
        .iter()
        .zip(&whole.places)
        .filter(|(step, _)| matches!(step.action(), Action::Output(_)))
        .collect();
    let is_jump = |step: &Instruction| step.action() == Action::Output(Output::Jump);
    let mut open = 0;
    whole.steps.iter().find(|step| {
        open += i32::from(step.action() == Action::Push) - i32::from(step.action() == Action::Pop);
        open > 0 && is_jump(step)
    })?;
    let (mut rungs, mut earlier): (Vec<Vec<&Edge>>, Vec<&Instruction>) = (Vec::new(), Vec::new());
    for group in outputs.split_inclusive(|(step, _)| is_jump(step)) {
        let lines: Vec<_> = group.iter().map(|&(_, &place)| place).collect();
        let rung: Vec<_> = edges.iter().filter(|edge| leads_to(edges, edge, &lines)).collect();
        let shared =
            rung.iter().filter(|edge| rungs.iter().flatten().any(|other| std::ptr::eq(*other, **edge)));
        if shared
            .flat_map(|edge| contacts(&edge.path))
            .any(|contact| earlier.iter().any(|output| may_change(output, &contact)))
        {
            return None;
        }
        earlier.extend(group.iter().map(|&(step, _)| step));
        rungs.push(rung);
    }
    Some(rungs)
}

fn leads_to(edges: &[Edge], edge: &Edge, coils: &[Place]) -> bool {
    match edge.to {
        Ok(junction) => edges.iter().any(|next| next.from == junction && leads_to(edges, next, coils)),
        Err(_) => coils.contains(&Place::Coil(edge.pos.line)),
    }
}

fn contacts(path: &Path) -> Vec<Instruction> {
    let of_part = |part: &Part| match part {
        &Part::Contact(contact, _) => vec![contact],
        Part::Parallel(paths) => paths.iter().flat_map(contacts).collect(),
    };
    path.iter().flat_map(of_part).collect()
}

fn may_change(output: &Instruction, contact: &Instruction) -> bool {
    let is_indexed = |step: &Instruction| step.operands().iter().any(|operand| operand.index.is_some());
    let reads = |changed: &dyn Fn(Address) -> bool| {
        is_indexed(contact) || contact.addresses().any(|(read, _)| changed(read))
    };
    match output.action() {
        Action::Output(Output::Jump) => false,
        Action::Output(Output::Motor(_)) => reads(&|read| read >= special::SPEED),
        // What these write does not show in their operands.
        Action::Output(Output::Call | Output::Copy | Output::Fill | Output::Decode | Output::Encode) => {
            reads(&|read| read.kind() != Kind::X)
        }
        _ if is_indexed(output) => reads(&|read| read.kind() != Kind::X),
        _ => reads(&|read| output.addresses().any(|named| named == (read, true))),
    }
}
