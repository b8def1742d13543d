//! The words in and under a function block.

use crate::relay::blocks::{Block, Form, Param, ParamSpec};
use crate::relay::{Address, Kind, Program};

/// A parameter in real units.
pub fn param_text(program: &Program, block: &Block, param: &ParamSpec) -> String {
    match (block.get(param), &param.form) {
        (Param::Number(number), Form::Number { unit, .. }) => program.scale_of(block, *unit).format(number),
        (Param::Nothing, _) => "?".to_owned(),
        _ => block.text_of(param),
    }
}

/// The block's key parameters, as its mode describes them.
fn caption(program: &Program, block: &Block) -> String {
    let template = block.mode_spec().map_or("?", |mode| mode.caption);
    block.params().fold(template.to_owned(), |text, param| {
        text.replace(&format!("{{{}}}", param.key), &param_text(program, block, param))
    })
}

/// `value` is `None` while nothing runs, and `Some(None)` if the current value is not known.
pub fn inside(program: &Program, address: Address, block: &Block, value: Option<Option<i32>>) -> String {
    let captions: Vec<_> = program.blocks_run_by(address).map(|(_, block)| caption(program, block)).collect();
    let (caption, scale) = (captions.join(", "), program.scale(address));
    match value.filter(|_| address.kind().has_value() && block.mode() != 0) {
        None => caption,
        Some(value) if matches!(address.kind(), Kind::T | Kind::C) => {
            format!("{} / {caption}", value.map_or("?".to_owned(), |value| scale.digits(value)))
        }
        Some(value) => format!("{}  ({caption})", value.map_or("?".to_owned(), |value| scale.format(value))),
    }
}

/// The mode, and the bits that steer the block or that it drives.
pub fn below(block: &Block) -> String {
    let mode =
        block.mode_spec().map_or_else(|| format!("mode {}", block.mode()), |mode| mode.name.to_owned());
    let wired = block.params().filter(|param| {
        matches!(block.get(param), Param::Bit(_)) || (param.key == "error" && block.is_given(param))
    });
    wired.fold(mode, |text, param| format!("{text}, {} {}", param.key, block.text_of(param)))
}
