//! Writes the reference page from the instruction table.

use std::fmt::Write;

use crate::stepper::table::{GROUPS, Op};
use crate::stepper::{motor, special};
use crate::testing::keep_current;

#[test]
fn the_instruction_reference_is_current() -> std::fmt::Result {
    let mut text = String::new();
    for (group, rows) in GROUPS {
        writeln!(
            text,
            "\n## {group}\n\n| Instruction | Forms | Opcode | Operands | Does |\n|---|---|---|---|---|"
        )?;
        for &(name, code, forms, _, slots, help) in *rows {
            let operands: Vec<_> =
                slots.iter().map(|slot| format!("{}: {}", slot.name, slot.letters())).collect();
            writeln!(
                text,
                "| `{}` | {forms} | {code:04X}H | {} | {help} |",
                Op::named(name).unwrap().usage(),
                operands.join("; ")
            )?;
        }
    }
    writeln!(text, "\n## Commands for SPIN\n\n| D376 | Name | Does |\n|---|---|---|")?;
    (0..)
        .zip(motor::COMMANDS)
        .try_for_each(|(code, (name, help))| writeln!(text, "| {code} | {name} | {help} |"))?;
    writeln!(text, "\n## Special registers\n\n| Register | Bits | Holds |\n|---|---|---|")?;
    for (register, is_pair, meaning) in special::REGISTERS {
        writeln!(text, "| {register} | {} | {meaning} |", if is_pair { 32 } else { 16 })?;
    }
    writeln!(text, "\n| Bit | D371, status | D381, errors |\n|---|---|---|")?;
    for (bit, error) in motor::ERROR_WORDS.iter().enumerate() {
        writeln!(text, "| {bit} | {} | {error} |", motor::STATUS_WORDS.get(bit).unwrap_or(&""))?;
    }
    keep_current("instructions.md", &text);
    Ok(())
}
