//! The control for one parameter of a block.

use egui::{Id, RichText, Ui};

use crate::diagram::param_text;
use crate::project::RelayProject;
use crate::relay::blocks::{BitSource, Block, Form, Param, ParamSpec};
use crate::relay::{Address, Kind};
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::drop_down;
use crate::ui::widgets::fields::{Field, parse_address};

pub fn field_id(address: Address, param: &ParamSpec) -> Id {
    Id::unique((address, param.key))
}

/// The preset of a block that needs no coil to have one. Emptying it removes the block, unless a coil needs it.
pub fn preset_field(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    let Some(present) =
        scene.project().program.blocks.get(&address).cloned().or_else(|| Block::bare(address.kind()))
    else {
        return;
    };
    let (mut block, Some(preset)) = (present.clone(), present.param("preset")) else { return };
    number(ui, scene.project(), address, &mut block, preset, true);
    if block != present {
        scene.document.edit(|project| {
            if block.is_given(preset) || project.program.writes().any(|(_, written)| written == address) {
                project.set_block(address, block);
            } else {
                project.program.blocks.remove(&address);
            }
        });
    }
}

pub fn parameter(
    ui: &mut Ui,
    scene: &mut RelayScene,
    address: Address,
    block: &mut Block,
    param: &'static ParamSpec,
) {
    let (name, project) = (format!("{} of {address}", param.label), scene.project());
    let field = Field::new(field_id(address, param), &name);
    let entered = match &param.form {
        Form::Number { .. } => return number(ui, project, address, block, param, param.usual.is_empty()),
        Form::Bit => {
            let present = match block.get(param) {
                Param::Nothing => String::new(),
                Param::Bit(BitSource::Closed(source)) => format!("/{source}"),
                _ => block.text_of(param),
            };
            let help =
                format!("{} An address or a name; / before it inverts it; Hi is always on.", param.help);
            field.hint("not connected").help(help.trim()).value_or_address(
                ui,
                &present,
                (project, Kind::has_contact),
                |text| bit(project, text),
            )
        }
        Form::Coil(kinds) => {
            let suits: fn(Kind) -> bool = match kinds {
                [Kind::DR] => |kind| kind == Kind::DR,
                [Kind::W] => |kind| kind == Kind::W,
                _ if kinds.contains(&Kind::I) => {
                    |kind| matches!(kind, Kind::I | Kind::X | Kind::Q | Kind::Y | Kind::M | Kind::N)
                }
                _ if kinds.contains(&Kind::Q) => Kind::can_latch,
                _ => |kind| matches!(kind, Kind::M | Kind::N),
            };
            let parse = |text: &str| {
                if text.is_empty() {
                    Ok(Param::Nothing)
                } else {
                    parse_address(project, text, suits).map(Param::Coil)
                }
            };
            field.hint("none").value_or_address(ui, &block.text_of(param), (project, suits), parse)
        }
        Form::Moment(form) => {
            let help = format!("Such as {}. {}", form.example(), param.help);
            let parse =
                |text: &str| param.parse(text).map_err(|_| format!("write it like {}", form.example()));
            field.hint(form.example()).help(help.trim()).value(ui, &block.text_of(param), parse)
        }
        Form::Choice(words) => return choice(ui, scene, &name, block, param, words),
    };
    entered.into_iter().for_each(|value| block.set(param, value));
}

fn choice(
    ui: &mut Ui,
    scene: &mut RelayScene,
    name: &str,
    block: &mut Block,
    param: &'static ParamSpec,
    words: &[&str],
) {
    let options = (0..).zip(words).map(|(index, word)| (index, (*word).to_owned(), String::new()));
    let (before, present) = (block.clone(), block.get(param).code().unwrap_or(0) as u8);
    if let Some(index) = drop_down(ui, name, ui.available_width(), (present, &block.text_of(param)), options)
        && !block.choose(param, index)
        && let Some(time) =
            block.params().find(|time| time.key != param.key && block.get(time) != before.get(time))
    {
        let [old, new] = [&before, &*block].map(|block| param_text(&scene.project().program, block, time));
        scene.ask(Request::Tell(Notice::news(format!(
            "these steps cannot hold {old}, so the time is now {new}"
        ))));
    }
}

/// An `optional` number may be left empty.
fn number(
    ui: &mut Ui,
    project: &RelayProject,
    address: Address,
    block: &mut Block,
    param: &'static ParamSpec,
    optional: bool,
) {
    let Form::Number { range, unit, follows } = &param.form else { return };
    let (scale, range) = (project.program.scale_of(block, *unit), project.program.range_of(address, range));
    let name = format!("{} of {address}", param.label);
    let limits = format!("{} to {}", scale.digits(*range.start()), scale.format(*range.end()));
    let help = format!("{limits}{}. {}", if *follows { ", or an address" } else { "" }, param.help);
    let field = Field::new(field_id(address, param), &name).help(help.trim()).hint(&limits);
    let present = if optional && !block.is_given(param) {
        String::new()
    } else {
        param_text(&project.program, block, param)
    };
    let parse = |text: &str| {
        let mut block = block.clone();
        if text.is_empty() && optional {
            block.set(param, Param::Nothing);
        } else if *follows && text.starts_with(char::is_alphabetic) {
            block.set(param, Param::ValueOf(parse_address(project, text, Kind::has_value)?));
        } else {
            block.enter(param, scale, &range, text)?;
        }
        Ok(block)
    };
    let entered = if *follows {
        field.value_or_address(ui, &present, (project, Kind::has_value), parse)
    } else {
        field.value(ui, &present, parse)
    };
    if ui.memory(|memory| memory.has_focus(field_id(address, param))) {
        ui.label(RichText::new(limits).small().weak());
    }
    entered.into_iter().for_each(|changed| *block = changed);
}

fn bit(project: &RelayProject, text: &str) -> Result<Param, String> {
    let address = |text: &str| parse_address(project, text.trim(), Kind::has_contact);
    match text.strip_prefix('/') {
        Some(rest) => address(rest).map(|source| Param::Bit(BitSource::Closed(source))),
        None => address(text).map(|source| Param::Bit(BitSource::Open(source))).or_else(|why| {
            match text.to_lowercase().as_str() {
                "" | "lo" => Ok(Param::Nothing),
                "hi" => Ok(Param::Bit(BitSource::Hi)),
                _ => Err(why),
            }
        }),
    }
}
