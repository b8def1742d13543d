//! What a diagram takes of the relay's blocks and memory.

use std::collections::BTreeMap;

use super::Part;
use crate::relay::blocks::Block;
use crate::relay::{Kind, Program};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Budget {
    pub blocks: usize,
    pub bytes: usize,
    /// The functions of each kind. A timer in mode 7 takes two.
    pub functions: BTreeMap<Kind, usize>,
}

impl Budget {
    /// Inputs and coils take nothing.
    pub fn of(program: &Program) -> Self {
        let mut budget = Self::default();
        for (_, node) in program.nodes() {
            budget.bytes += match node.part {
                Part::Gate(gate) => gate.bytes(),
                Part::Function(address) => {
                    let taken = 1 + usize::from(program.partner_of(address).is_some());
                    *budget.functions.entry(address.kind()).or_default() += taken;
                    bytes(address.kind(), program.blocks.get(&address).map_or(1, Block::mode))
                }
                _ => continue,
            };
            budget.blocks += 1;
        }
        budget
    }
}

/// The manual's table lacks timer mode 8, counter mode 9 and time switch mode 5. They count as the kind's usual modes.
fn bytes(kind: Kind, mode: u8) -> usize {
    match (kind, mode) {
        (Kind::T | Kind::C | Kind::R | Kind::G | Kind::F, 0) => 5,
        (Kind::T, 7) | (Kind::G | Kind::MU, _) => 12,
        (Kind::T | Kind::F, _) => 10,
        (Kind::C, 8) => 16,
        (Kind::C, _) => 14,
        (Kind::R | Kind::AS | Kind::MD, _) => 11,
        (Kind::PI | Kind::MX, _) => 17,
        (Kind::AR, _) => 23,
        (Kind::DR, _) => 6,
        _ => 0,
    }
}
