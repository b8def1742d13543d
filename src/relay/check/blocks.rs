//! Checks each block that has an effect against its description.

use crate::relay::blocks::{Block, Form, Param, ParamSpec, output};
use crate::relay::finding::{Finding, Place};
use crate::relay::{Address, CoilAction, Family, Kind, Program};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    for (place, coil) in program.coils().filter(|(_, coil)| coil.address.kind().has_coil()) {
        let address = coil.address;
        let message = match (program.blocks.get(&address), coil.action) {
            (None, _) => Block::starter(address.kind()).map(|usual| {
                format!("{address} has no parameters. Give it some, such as `{address} {usual}`")
            }),
            (Some(block), CoilAction::Output) if block.is_cascade() && !program.is_fbd() => {
                Some(format!("a timer in mode 7 has a flip-flop coil. Draw it as `(P {address})`"))
            }
            (Some(block), CoilAction::FlipFlop) if address.kind() == Kind::T && !block.is_cascade() => Some(
                "a timer has a flip-flop coil only in mode 7. Use a plain coil, or choose that mode"
                    .to_owned(),
            ),
            (Some(block), _) if block.is_cascade() => partner_fault(program, address),
            _ => None,
        };
        findings.extend(message.map(|message| Finding::error(place, message)));
    }
    for (address, block) in program.active_blocks() {
        if let Some(message) = mode_fault(program, address, block) {
            findings.push(Finding::error(Place::Block(address), message));
            continue;
        }
        findings.extend(
            block.spec().params.iter().filter_map(|param| param_fault(program, address, block, param)),
        );
        findings.extend(combined_fault(program, address, block));
    }
}

fn partner_fault(program: &Program, address: Address) -> Option<String> {
    let Some(partner) = address.plus(1).filter(|&next| program.has(next)) else {
        return Some(format!(
            "mode 7 needs the next timer too, and {address} is the last. Use an earlier one"
        ));
    };
    if let Some((other, _)) = program.coils().find(|(_, coil)| coil.address == partner) {
        let other = other.briefly();
        return Some(format!(
            "mode 7 needs {partner} for its second time, but {other} uses it. Use another timer there"
        ));
    }
    let is_ready = program.blocks.get(&partner).is_some_and(Block::is_cascade);
    (!is_ready)
        .then(|| format!("mode 7 takes its second time from {partner}. Give {partner} mode 7 and a time"))
}

fn mode_fault(program: &Program, address: Address, block: &Block) -> Option<String> {
    let (mode, model) = (block.mode(), program.model);
    let Some(spec) = block.mode_spec() else {
        let modes: Vec<_> = block.spec().modes.iter().map(|mode| mode.number.to_string()).collect();
        return Some(format!("mode {mode} is not available. Choose one of {}", modes.join(", ")));
    };
    let is_second_pulse_output = address.kind() == Kind::P && address.number() == 2;
    match spec.unmet_need(model) {
        _ if matches!(address.kind(), Kind::AQ | Kind::NQ | Kind::H) => program.lacks(address),
        Some(need) => Some(format!(
            "mode {mode} needs {need}, which the {} is not. Choose another mode or model",
            model.name
        )),
        None if is_second_pulse_output && (mode > 2 || (mode == 2 && model.family == Family::Sg2)) => {
            Some(format!("only P01 has mode {mode} on the {}. Use P01", model.name))
        }
        None => None,
    }
}

fn param_fault(program: &Program, address: Address, block: &Block, param: &ParamSpec) -> Option<Finding> {
    let (place, key, mode) = (Place::Block(address), param.key, block.mode());
    let error = |message: String| Some(Finding::error(place, message));
    let warning = |message: String| Some(Finding::warning(place, message));
    let (value, is_given) = (block.get(param), block.is_given(param));
    match (value, &param.form) {
        (_, Form::Bit) if !param.is_in_mode(mode) && is_given => {
            warning(format!("mode {mode} ignores `{key}`. Clear it, or choose a mode that has it"))
        }
        _ if !param.is_in_mode(mode) => None,
        (_, Form::Moment(form)) if !is_given => {
            error(format!("`{key}` is not given. Write it like {}", form.example()))
        }
        _ if !is_given && param.usual.is_empty() => None,
        _ if !is_given => {
            warning(format!("`{key}` is not given, so it is {}. Give it a value", block.text_of(param)))
        }
        (Param::Number(number), Form::Number { range, .. }) => {
            let (min, max) = program.range_of(address, range).into_inner();
            error(format!("`{key}` is {number}. Use {min} to {max}"))
                .filter(|_| !(min..=max).contains(&number))
        }
        (Param::ValueOf(source), _) if !source.kind().has_value() => {
            error(format!("`{key}` needs a number, and {source} has none. Use a constant or a current value"))
        }
        (Param::Bit(_), _) if value.address().is_some_and(|source| !source.kind().has_contact()) => {
            error(format!("`{key}` needs a contact, and {} has none. Use a bit", block.text_of(param)))
        }
        (Param::Coil(coil), Form::Coil(kinds)) if !kinds.contains(&coil.kind()) => {
            let kinds: Vec<_> = kinds.iter().map(|kind| kind.prefix()).collect();
            error(format!("`{key}` cannot be {coil}. Use one of {}", kinds.join(", ")))
        }
        _ => error(format!("`{key}`: {}", program.lacks(value.address()?)?)),
    }
}

/// What is wrong only in the light of another parameter.
fn combined_fault(program: &Program, address: Address, block: &Block) -> Option<Finding> {
    let place = Place::Block(address);
    let error = |message: String| Some(Finding::error(place, message));
    let warning = |message: &str| Some(Finding::warning(place, message));
    let (on, off, is_zero) = (block.active("on"), block.active("off"), |key| block.constant(key) == Some(0));
    match (address.kind(), block.mode(), on, off) {
        (Kind::R, _, Some(Param::Moment(on)), Some(Param::Moment(off)))
            if on.is_yearly() != off.is_yearly() =>
        {
            error("one date has a year and the other has none. Give both a year, or neither".to_owned())
        }
        (Kind::R, 1 | 3, ..) if on == off => {
            warning("`on` and `off` are the same, so it is never on. Change one")
        }
        (Kind::C, 8, Some(Param::Number(on)), Some(Param::Number(off))) if off > on => {
            warning("`off` is above `on`, so it has no effect. Make it the lower one")
        }
        (Kind::PI, ..) if is_zero("ts") || is_zero("kp") => {
            warning("with Ts or Kp at 0 the controller does nothing. Raise it")
        }
        (Kind::MD, ..) if is_zero("v3") => warning("it divides by 0, which always gives 0. Change `v3`"),
        (Kind::AR, ..) if is_zero("gain") || is_zero("ta") => {
            warning("with the gain or ramp time at 0 its value is always 0. Raise it")
        }
        (Kind::S, ..) => {
            let (bits, count) = (block.driven_bits(address), block.constant("count")? as usize + 1);
            match bits.iter().filter(|&&bit| program.has(bit)).count() {
                _ if bits.is_empty() => {
                    error("`first` is not given. Name the first bit of the row".to_owned())
                }
                there if there < count => {
                    error(format!("only {there} of its {count} bits exist. Start lower, or lower `count`"))
                }
                _ => None,
            }
        }
        (Kind::AQ, ..) => {
            let (_, top) = output::limits(program.output_mode(address));
            let preset = block.constant("preset").filter(|&preset| preset > top && preset <= 4095)?;
            error(format!("`preset` is {preset}, and a current output ends at {top}. Lower it"))
        }
        _ => None,
    }
}
