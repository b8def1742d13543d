//! Checks each drawn block against its description.

use std::collections::BTreeSet;

use super::{Finding, Place};
use crate::relay::blocks::{self, Block, Form, Param, ParamSpec};
use crate::relay::{Address, Program};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    let mut seen = BTreeSet::new();
    for (pos, coil) in program.ladder.coils().filter(|(_, coil)| seen.insert(coil.address)) {
        let address = coil.address;
        let Some(spec) = blocks::spec(address.kind()) else { continue };
        match program.blocks.get(&address) {
            None => {
                let message = format!(
                    "{address} has no parameters. Give it some, such as `{address} {}`",
                    spec.starter
                );
                findings.push(Finding::error(Place::Coil(pos.line), message));
            }
            Some(block) if block.mode_spec().is_none() => {
                let modes: Vec<_> = spec.modes.iter().map(|mode| mode.number.to_string()).collect();
                let message =
                    format!("mode {} is not available. Choose one of {}", block.mode, modes.join(", "));
                findings.push(Finding::error(Place::Block(address), message));
            }
            Some(block) => {
                findings.extend(spec.params.iter().filter_map(|param| fault(program, address, block, param)))
            }
        }
    }
}

fn fault(program: &Program, address: Address, block: &Block, param: &ParamSpec) -> Option<Finding> {
    let (place, key, mode) = (Place::Block(address), param.key, block.mode);
    let error = |message: String| Some(Finding::error(place, message));
    let warning = |message: String| Some(Finding::warning(place, message));
    let value = block.get(param);
    match (value, &param.form) {
        (_, Form::Bit) if !block.uses(param) && block.is_given(param) => {
            warning(format!("mode {mode} ignores `{key}`. Clear it, or choose a mode that has it"))
        }
        _ if !block.uses(param) => None,
        (_, Form::Number { .. } | Form::Choice { .. }) if !block.is_given(param) => {
            warning(format!("`{key}` is not given, so it is {}. Give it a value", block.text_of(param)))
        }
        (Param::Number(number), Form::Number { range, .. }) if !range.contains(&number) => {
            error(format!("`{key}` is {number}. Use {} to {}", range.start(), range.end()))
        }
        (Param::ValueOf(source), _) if !source.kind().has_value() => {
            error(format!("`{key}` needs a number, and {source} is a bit. Use a constant or a current value"))
        }
        (Param::Bit(_), _) if value.address().is_some_and(|source| !source.kind().has_contact()) => {
            error(format!("`{key}` needs a contact, and {} is a number", block.text_of(param)))
        }
        _ => error(format!("`{key}`: {}", program.lacks(value.address()?)?)),
    }
}
