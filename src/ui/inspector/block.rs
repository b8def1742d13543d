//! The form of a function block, built from its description.

use egui::{Id, Ui};

use super::sketch::sketch;
use crate::project::Project;
use crate::relay::blocks::{BitSource, Block, Form, Param, ParamSpec};
use crate::relay::{Address, Kind};
use crate::ui::fields::{Field, parse_address};
use crate::ui::scene::{Notice, Request, Scene};
use crate::ui::widgets::{self, drop_down, row};

/// `is_coil` tells whether the cursor is on the block's coil, and not on one of its contacts.
pub fn show(ui: &mut Ui, scene: &mut Scene, address: Address, is_coil: bool) {
    let Some(present) = scene.project().program.blocks.get(&address).cloned() else {
        if let Some(starter) = Block::starter(address.kind()).filter(|_| is_coil)
            && ui.button("Give it parameters").on_hover_text("Start from the usual ones").clicked()
        {
            scene.document.edit(|project| drop(project.program.blocks.insert(address, starter)));
        }
        return;
    };
    widgets::section(ui, address.kind().noun());
    let mut block = present.clone();
    mode(ui, &mut block);
    for param in present.spec().params {
        // A contact that the mode ignores stays in view, so that its warning can be dealt with.
        if present.uses(param) || (param.form == Form::Bit && present.is_given(param)) {
            row(ui, param.label, param.help, |ui| parameter(ui, scene, address, &mut block, param));
        }
    }
    if block != present {
        scene.document.edit(|project| drop(project.program.blocks.insert(address, block)));
    }
}

fn mode(ui: &mut Ui, block: &mut Block) {
    let modes = block
        .spec()
        .modes
        .iter()
        .map(|mode| (mode.number, format!("{}  {}", mode.number, mode.name), mode.help.to_owned()));
    let shown = format!("{}  {}", block.mode, block.mode_spec().map_or("(no such mode)", |mode| mode.name));
    let chosen = row(ui, "Mode", "What the block does", |ui| {
        drop_down(ui, "Mode of the block", ui.available_width(), (block.mode, &shown), modes)
    });
    block.mode = chosen.unwrap_or(block.mode);
    if let Some(mode) = block.mode_spec() {
        widgets::note(ui, mode.help);
        sketch(ui, mode.sketch);
    }
}

fn parameter(ui: &mut Ui, scene: &mut Scene, address: Address, block: &mut Block, param: &'static ParamSpec) {
    let name = format!("{} of {address}", param.label);
    let (field, project) =
        (Field::new(Id::unique((address, param.key)), &name).help(param.help), scene.project());
    match &param.form {
        Form::Number { range, unit } => {
            let scale = block.scale(*unit);
            let present = if let Param::Number(number) = block.get(param) {
                scale.format(number)
            } else {
                block.text_of(param)
            };
            let parse = |text: &str| with_number(project, block, param, text);
            if let Some(changed) = field.value_or_address(ui, &present, (project, Kind::has_value), parse) {
                *block = changed;
            }
            ui.label(
                egui::RichText::new(format!(
                    "{} to {}",
                    scale.digits(*range.start()),
                    scale.format(*range.end())
                ))
                .small()
                .weak(),
            );
        }
        Form::Bit => {
            let present = match block.get(param) {
                Param::Bit(BitSource::Lo) => String::new(),
                Param::Bit(BitSource::Closed(source)) => format!("/{source}"),
                _ => block.text_of(param),
            };
            let help =
                format!("{} An address or a name; / before it inverts it; Hi is always on.", param.help);
            let field = field.hint("not connected").help(&help);
            if let Some(source) = field.value_or_address(ui, &present, (project, Kind::has_contact), |text| {
                bit_source(project, text)
            }) {
                block.set(param, Param::Bit(source));
            }
        }
        Form::Choice { words, .. } => {
            let options = (0..).zip(*words).map(|(index, word)| (index, (*word).to_owned(), String::new()));
            let present = (block.choice(param.key) as u8, &*block.text_of(param));
            if let Some(index) = drop_down(ui, &name, ui.available_width(), present, options)
                && !block.choose(param, index)
            {
                scene.ask(Request::Tell(Notice::fault(format!(
                    "these steps cannot hold the time of {address}, so it has changed. Check it"
                ))));
            }
        }
    }
}

fn with_number(
    project: &Project,
    block: &Block,
    param: &'static ParamSpec,
    text: &str,
) -> Result<Block, String> {
    let mut block = block.clone();
    if text.starts_with(char::is_alphabetic) {
        block.set(param, Param::ValueOf(parse_address(project, text, Kind::has_value)?));
    } else {
        block.enter(param, text)?;
    }
    Ok(block)
}

fn bit_source(project: &Project, text: &str) -> Result<BitSource, String> {
    let address = |text: &str| parse_address(project, text.trim(), Kind::has_contact);
    match text.strip_prefix('/') {
        Some(rest) => address(rest).map(BitSource::Closed),
        None if text.is_empty() => Ok(BitSource::Lo),
        None => address(text).map(BitSource::Open).or_else(|why| match text.to_lowercase().as_str() {
            "lo" => Ok(BitSource::Lo),
            "hi" => Ok(BitSource::Hi),
            _ => Err(why),
        }),
    }
}
