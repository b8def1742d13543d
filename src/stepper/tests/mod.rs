//! Expected values are worked by hand from the rules of the manual.

mod checks;
mod encoding;
mod flow;
mod instructions;
mod ladder;
mod list;
mod motor;
mod reference;

use super::{Assembly, Instruction, Model, Program, Source};
use crate::testing;

/// `;` ends a line.
fn list(lines: &str) -> Program {
    Program::new(Model::Small, Source::list(lines.split(';').map(str::trim)))
}

fn steps(lines: &str) -> Vec<Instruction> {
    let assembly = Assembly::of(&list(lines));
    assert_eq!(assembly.unreadable, []);
    assembly.steps
}

fn written(steps: &[Instruction]) -> String {
    steps.iter().map(Instruction::to_string).collect::<Vec<_>>().join("; ")
}

/// END is added.
#[track_caller]
fn passes(lines: &str, test: &str) {
    testing::passes(&format!("model SMSD-1.5Modbus; il; {lines}; END"), test);
}

/// `D0 5, M1 on` as steps.
fn expecting(values: &str) -> String {
    values.split(", ").map(|value| format!("expect {value}")).collect::<Vec<_>>().join("; ")
}
