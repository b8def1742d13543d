//! The inspector: everything about what is selected.

mod block;
mod cell;
mod live;
mod node;
mod parameter;
mod sketch;
mod switch;
mod truth_table;

use egui::{Context, Id, Ui};

use crate::project::Symbol;
use crate::relay::fbd::Part;
use crate::relay::{Address, Kind, Place};
use crate::ui::document::RelayDocument;
use crate::ui::ladder::{comment_field, line_comment};
use crate::ui::live::Mode;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::{self, Field, parse_address};
use crate::ui::widgets::{capitalised, row};

pub use block::begin_number;
pub use live::{live_controls, live_menu};
pub use parameter::{parameter, preset_field};

fn name_field(address: Address) -> Id {
    Id::unique(("name", address))
}

pub fn focus_name(ctx: &Context, document: &RelayDocument) {
    if let Some(address) = document.address() {
        ctx.memory_mut(|memory| memory.request_focus(name_field(address)));
    }
}

/// Of the selected node.
pub fn focus_comment(ctx: &Context, document: &RelayDocument) {
    let Some(id) = document.picked().node() else { return };
    let field = comment_field(Place::Node(id));
    ctx.memory_mut(|memory| memory.request_focus(field));
    if let Some(Part::Comment(text)) = document.project().program.node(id).map(|node| &node.part) {
        fields::select_all(ctx, field, text);
    }
}

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    if scene.document.is_fbd() { node::show(ui, scene) } else { cell::show(ui, scene) }
}

/// While something runs: how the address stands, and the controls to force it.
fn live_state(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    if (address.kind().has_contact() || address.kind().has_value()) && scene.live.mode != Mode::Edit {
        ui.label(capitalised(&scene.live.described(scene.project(), address)));
        ui.horizontal_wrapped(|ui| live_controls(ui, scene, address));
    }
}

fn address_row(
    ui: &mut Ui,
    scene: &RelayScene,
    id: Id,
    present: Address,
    suits: fn(Kind) -> bool,
) -> Option<Address> {
    const HELP: &str = "An address or a name. Only this one changes";
    let project = scene.project();
    let field = Field::new(
        id,
        if scene.document.is_fbd() { "Address of this block" } else { "Address of this cell" },
    )
    .help(HELP);
    let parse = |text: &str| parse_address(project, text, suits);
    row(ui, "Address", HELP, |ui| field.value_or_address(ui, &present.to_string(), (project, suits), parse))
}

fn symbol(ui: &mut Ui, scene: &mut RelayScene, address: Address) {
    const NAME_HELP: &str = "Shown wherever the address is used, and usable in tests. Key: F2";
    let Symbol { name, comment } = scene.project().symbols.get(address);
    let field = Field::new(name_field(address), "Name of the address").help(NAME_HELP);
    if let Some(name) = row(ui, "Name", NAME_HELP, |ui| field.text(ui, &name)) {
        scene.document.edit(|project| project.rename(address, name.trim()));
    }
    let field = Field::new(Id::unique(("symbol comment", address)), "Note on the address").rows(1);
    if let Some(comment) =
        row(ui, "Note", "What is wired there, or what it is for", |ui| field.text(ui, &comment))
    {
        scene.document.edit(|project| project.describe(address, comment.trim()));
    }
}
