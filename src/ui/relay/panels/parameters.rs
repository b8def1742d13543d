//! The parameter list: every coil and function block, with its settings to edit and its live values.

use egui::{Button, Label, RichText, ScrollArea, Ui};

use crate::relay::blocks::{Block, Param, ParamSpec};
use crate::relay::fbd::NodeId;
use crate::relay::{Address, Place};
use crate::ui::live::Mode;
use crate::ui::relay::inspector;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{self, capitalised, fixed_width};

const PLACE: f32 = 96.0;
const NAME: f32 = 180.0;
const SETTING: f32 = 230.0;

#[derive(Clone, Copy)]
enum Row {
    Heading(Place, Address),
    Param(Address, &'static ParamSpec),
}

pub fn parameters(ui: &mut Ui, scene: &mut RelayScene) {
    let program = &scene.project().program;
    let without_coil = program.blocks_without_coil().map(|(address, _)| (Place::Block(address), address));
    let mut owners: Vec<_> = program.coils().map(|(place, coil)| (place, coil.address)).collect();
    owners.extend(
        owners
            .clone()
            .into_iter()
            .filter_map(|(place, address)| Some((place, program.partner_of(address)?)))
            .chain(without_coil),
    );
    owners.sort_by_key(|&(place, address)| {
        (!program.blocks.contains_key(&address), address, matches!(place, Place::Block(_)))
    });
    owners.dedup_by_key(|(_, address)| *address);
    let mut rows = Vec::new();
    for (place, address) in owners {
        rows.push(Row::Heading(place, address));
        rows.extend(
            program
                .blocks
                .get(&address)
                .into_iter()
                .flat_map(Block::shown_params)
                .map(|param| Row::Param(address, param)),
        );
    }
    if rows.is_empty() {
        return widgets::note(
            ui,
            "The blocks and coils that you draw are listed here with their parameters.",
        );
    }
    ui.horizontal(|ui| {
        let value = if scene.live.mode == Mode::Edit { "Note" } else { "Now" };
        for (title, width) in
            [("Place", PLACE), ("Block or coil", NAME), ("Mode and parameters", SETTING), (value, 60.0)]
        {
            fixed_width(ui, width, |ui| ui.weak(title));
        }
    });
    ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        ui.spacing().interact_size.y,
        rows.len(),
        |ui, shown| {
            for &row in &rows[shown] {
                match row {
                    Row::Heading(place, address) => {
                        ui.push_id(address, |ui| ui.horizontal(|ui| heading(ui, scene, place, address)))
                    }
                    Row::Param(address, param) => ui.push_id((address, param.key), |ui| {
                        ui.horizontal(|ui| parameter(ui, scene, address, param))
                    }),
                };
            }
        },
    );
}

fn heading(ui: &mut Ui, scene: &mut RelayScene, place: Place, address: Address) {
    let top = ui.cursor().top() - ui.spacing().item_spacing.y / 2.0;
    ui.painter().hline(ui.max_rect().x_range(), top, ui.visuals().widgets.noninteractive.bg_stroke);
    let text = match place {
        Place::Coil(line) => format!("Line {:03}", line + 1),
        Place::Node(NodeId::Block(number)) => number.to_string(),
        Place::Node(_) => "Coil".to_owned(),
        _ => "Setting".to_owned(),
    };
    let button = fixed_width(ui, PLACE, |ui| ui.add(Button::new(text).frame_when_inactive(false)));
    if button.accessible_name(format!("Go to {address}")).on_hover_text("Go there").clicked() {
        scene.ask(Request::GoTo(place));
    }
    fixed_width(ui, NAME, |ui| {
        ui.add(Label::new(widgets::address_line(scene.project(), address)).truncate())
    });
    let mode = scene
        .project()
        .program
        .blocks
        .get(&address)
        .and_then(Block::mode_spec)
        .map_or(address.description(), |mode| mode.name);
    fixed_width(ui, SETTING, |ui| ui.add(Label::new(capitalised(mode)).truncate()));
    let has_state = address.kind().has_contact() || address.kind().has_value();
    let aside = match scene.live.mode {
        Mode::Edit => RichText::new(scene.project().symbols.get(address).comment).weak(),
        _ => RichText::new(if has_state {
            scene.live.described(scene.project(), address)
        } else {
            String::new()
        }),
    };
    ui.add(Label::new(aside).truncate());
}

fn parameter(ui: &mut Ui, scene: &mut RelayScene, address: Address, param: &'static ParamSpec) {
    let Some(present) = scene.project().program.blocks.get(&address).cloned() else { return };
    let mut block = present.clone();
    fixed_width(ui, PLACE, |_| ());
    fixed_width(ui, NAME, |ui| ui.weak(format!("      {}", param.label)));
    fixed_width(ui, SETTING, |ui| {
        ui.vertical(|ui| inspector::parameter(ui, scene, address, &mut block, param))
    });
    if let Some(source) = Param::source(block.get(param)) {
        let name = scene.project().symbols.name(source).to_owned();
        let aside = if scene.live.mode == Mode::Edit {
            name
        } else {
            format!("{source} is {}", scene.live.described(scene.project(), source))
        };
        ui.add(Label::new(RichText::new(aside).weak()).truncate());
    }
    if block != present {
        scene.document.edit(|project| project.set_block(address, block));
    }
}
