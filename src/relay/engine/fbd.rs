//! Compiles a function block diagram.

use std::collections::BTreeSet;
use std::ops::{BitAnd, BitOr, BitXor};

use super::emitter::Emitter;
use super::logic::Term;
use crate::relay::fbd::{ExecutionOrder, Fbd, Gate, Node, NodeId, Part, Signal};
use crate::relay::{Address, Kind, Program};
use crate::runtime::Slot;

pub fn compile(program: &Program, fbd: &Fbd, out: &mut Emitter) {
    // One slot for each number remembers what an edge gate saw in the scan before.
    let first_memory = out.reserve(Kind::B.count().into());
    // A new wire on a parameter changes the order, and must not change where the states are.
    for (_, coil) in program.coils().filter(|(_, coil)| program.blocks.contains_key(&coil.address)) {
        out.state_of(coil.address);
    }
    copy_coils(program, out);
    for number in ExecutionOrder::of(program).sequence {
        let Some(node) = fbd.node(NodeId::Block(number)) else { continue };
        let target = Slot::of(number);
        match node.part {
            Part::Gate(gate) => self::gate(out, gate, node, target, Slot::at(first_memory + number.offset())),
            Part::Function(address) => call(out, address, node, Some(target)),
            _ => {}
        }
    }
    for (id, node) in fbd.nodes() {
        let NodeId::Coil(address, copy) = id else { continue };
        if address.kind().can_latch() {
            out.emit(term(out, node.inputs[0], false), Slot::of(address));
        } else if node.part.inputs() > 0 && fbd.node(NodeId::Coil(address, copy + 1)).is_none() {
            call(out, address, node, None);
        }
    }
}

/// Outputs and relays are read as they were when the scan began.
fn copy_coils(program: &Program, out: &mut Emitter) {
    let written: BTreeSet<_> = program.writes().map(|(_, address)| address).collect();
    for &address in program.read_addresses().intersection(&written).filter(|at| at.kind().can_latch()) {
        let copy = Slot::at(out.reserve(1));
        out.emit(Term::bit(Slot::of(address)), copy);
        out.linker.copies.insert(address, copy);
    }
}

fn term(out: &Emitter, input: Option<Signal>, open_level: bool) -> Term {
    match input {
        None => Term::constant(open_level),
        Some(Signal::Bit(address)) => Term::bit(out.linker.bit(address)),
        Some(signal) => Term::constant(signal == Signal::Hi),
    }
}

fn call(out: &mut Emitter, address: Address, node: &Node, output: Option<Slot>) {
    let power = match node.inputs[0] {
        Some(Signal::Bit(source)) => out.linker.bit(source),
        Some(Signal::Hi) => Slot::ON,
        _ => Slot::OFF,
    };
    if let Some(block) = out.linker.program.blocks.get(&address) {
        out.call(address, block, power, output);
    }
}

fn gate(out: &mut Emitter, gate: Gate, node: &Node, target: Slot, memory: Slot) {
    let inputs = node.inputs.map(|input| term(out, input, gate.open_level()));
    let ([first, second, ..], own, before) = (inputs, Term::bit(target), Term::bit(memory));
    let mut joined =
        |operator| inputs[1..].iter().fold(first, |sum, &input| out.combine(sum, input, operator));
    let (all, any) = (joined(BitAnd::bitand), joined(BitOr::bitor));
    let and_not: fn(u16, u16) -> u16 = |a, b| a & !b;
    let (output, remembered) = match gate {
        Gate::And => (all, None),
        Gate::Nand | Gate::Not => (all.inverted(), None),
        Gate::Or => (any, None),
        Gate::Nor => (any.inverted(), None),
        Gate::Xor => (out.combine(first, second, BitXor::bitxor), None),
        Gate::AndEdge => (out.combine(all, before, and_not), Some(all)),
        Gate::NandEdge => (out.combine(before, all, and_not), Some(all)),
        Gate::Sr => {
            let held = out.combine(own, first, BitOr::bitor);
            (out.combine(held, second, and_not), None)
        }
        Gate::Pulse => {
            let rose = out.combine(first, before, and_not);
            (out.combine(own, rose, BitXor::bitxor), Some(first))
        }
        Gate::Boolean(table) => (looked_up(out, table, &inputs), None),
    };
    if matches!(gate, Gate::Sr | Gate::Pulse) {
        out.emit_latch(output, target)
    } else {
        out.emit(output, target)
    }
    remembered.into_iter().for_each(|seen| out.emit(seen, memory));
}

/// The last input chooses between the two halves of the table.
fn looked_up(out: &mut Emitter, table: u16, inputs: &[Term]) -> Term {
    let Some((&last, others)) = inputs.split_last() else { return Term::constant(table & 1 != 0) };
    let [low, high] = [table, table >> (1 << others.len())].map(|half| looked_up(out, half, others));
    let (low, high) =
        (out.combine(low, last.inverted(), BitAnd::bitand), out.combine(high, last, BitAnd::bitand));
    out.combine(low, high, BitOr::bitor)
}
