//! The inspector of a ladder's cell.

use egui::{Id, Label, RichText, Ui};

use super::{address_row, block, live_state, switch, symbol};
use crate::grid::{Element, Pos};
use crate::relay::{Coil, CoilAction, Contact, Kind, Place};
use crate::ui::live::Mode;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::{self, capitalised, choice, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let pos = scene.document.cursor();
    let (project, address) = (scene.project(), scene.document.address_at(pos));
    let (element, ladder) = (project.program.ladder().cell(pos).element, project.program.ladder());
    let coil = ladder.coil(pos.line).filter(|_| pos.column == ladder.columns());
    let title = match (address, element) {
        (Some(address), _) => widgets::address_line(project, address),
        (None, Element::Contact(edge)) => capitalised(edge.noun()),
        (None, Element::Wire) => "Wire".to_owned(),
        (None, Element::Empty) => "Empty cell".to_owned(),
    };
    widgets::section(ui, &Place::at(&project.program, pos).to_string());
    ui.add(Label::new(RichText::new(title).heading()).truncate());
    address.into_iter().for_each(|address| live_state(ui, scene, address));
    match (element, coil, scene.live.mode) {
        (Element::Contact(present), _, Mode::Edit) => contact(ui, scene, pos, present),
        (_, Some(present), Mode::Edit) => self::coil(ui, scene, pos.line, present),
        (_, None, Mode::Edit) => {
            widgets::note(ui, "Type an address or a name to draw here, or press Enter for a list.")
        }
        _ => {}
    }
    if let Some(address) = address {
        // While something runs, the relay's front leaves little room, and parameters matter more than names.
        let is_running = scene.live.mode != Mode::Edit;
        if is_running {
            block::show(ui, scene, address, coil.is_some());
        }
        symbol(ui, scene, address);
        if matches!(address.kind(), Kind::I | Kind::X) {
            switch::show(ui, scene, address);
        }
        if !is_running {
            block::show(ui, scene, address, coil.is_some());
        }
    }
    super::line_comment(ui, scene.document, pos.line);
    // Last, so that the controls above stay under the pointer as findings come and go.
    widgets::findings(ui, &scene.document.findings_at(pos));
}

fn contact(ui: &mut Ui, scene: &mut RelayScene, pos: Pos, present: Contact) {
    let options = match present.address() {
        Some(address) => [
            (Contact::Open(address), "Open", "Normally open: passes power while the address is on. Key: /"),
            (
                Contact::Closed(address),
                "Closed",
                "Normally closed: passes power while the address is off. Key: /",
            ),
        ],
        None => [
            (
                Contact::Rising,
                "Rising",
                "Passes power for one scan as the power at its left comes on. Key: /",
            ),
            (
                Contact::Falling,
                "Falling",
                "Passes power for one scan as the power at its left goes off. Key: /",
            ),
        ],
    };
    let label = if present.address().is_some() { "Normally" } else { "Edge" };
    let mut changed = row(ui, label, "The kind of contact", |ui| choice(ui, present, &options));
    if let Some(address) = present
        .address()
        .and_then(|address| address_row(ui, scene, Id::unique(("address", pos)), address, Kind::has_contact))
    {
        changed = Some(if matches!(present, Contact::Closed(_)) {
            Contact::Closed(address)
        } else {
            Contact::Open(address)
        });
    }
    if let Some(contact) = changed {
        scene.document.edit(|project| {
            project.program.edit_ladder(|ladder| ladder.set_element(pos, Element::Contact(contact)))
        });
    }
}

fn coil(ui: &mut Ui, scene: &mut RelayScene, line: usize, present: Coil) {
    let options = [
        (CoilAction::Output, "Out", "Output: on while it has power. Key: /"),
        (CoilAction::Set, "Set", "Turns on as power arrives, and stays on. Key: /"),
        (CoilAction::Reset, "Reset", "Turns off as power arrives. Key: /"),
        (CoilAction::FlipFlop, "Flip", "Flip-flop: changes over each time power arrives. Key: /"),
    ];
    let fits = |(action, ..): &(CoilAction, &str, &str)| {
        action.suits(present.address.kind()) || *action == present.action
    };
    let options: Vec<_> = options.into_iter().filter(fits).collect();
    let mut coil = present;
    if options.len() > 1 && (present.address.kind() != Kind::T || present.action != CoilAction::Output) {
        coil.action = row(ui, "Acts as", "The kind of coil", |ui| choice(ui, present.action, &options))
            .unwrap_or(coil.action);
    }
    coil.address = address_row(
        ui,
        scene,
        Id::unique(("address", scene.document.cursor())),
        present.address,
        Kind::has_coil,
    )
    .unwrap_or(coil.address);
    if coil != present {
        scene.document.edit(|project| {
            // A block that is only renumbered takes its parameters along.
            let is_free = coil.address.kind() == present.address.kind()
                && !project.program.active_blocks().contains_key(&coil.address);
            let moved = project.program.blocks.get(&present.address).filter(|_| is_free).cloned();
            project.program.blocks.extend(moved.map(|block| (coil.address, block)));
            project.set_coil(line, coil);
        });
    }
}
