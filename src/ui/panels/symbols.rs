//! The table of names and notes.

use egui::{Button, Id, Label, RichText, ScrollArea, Ui};

use crate::project::Symbol;
use crate::relay::{Address, Kind, Place};
use crate::ui::fields::Field;
use crate::ui::find::Site;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets::{self, counted, fixed_width};

const ADDRESS: f32 = 170.0;
const NAME: f32 = 190.0;
const USES: f32 = 76.0;

pub fn symbols(ui: &mut Ui, scene: &mut Scene) {
    let program = &scene.project().program;
    let mut uses: Vec<_> = program
        .reads()
        .chain(program.writes())
        .filter_map(|(place, address)| Some((address, Site::of(program, place)?)))
        .collect();
    uses.sort();
    ui.horizontal(|ui| {
        for (title, width) in [("Address", ADDRESS), ("Name", NAME), ("Used", USES), ("Note", 60.0)] {
            fixed_width(ui, width, |ui| ui.weak(title));
        }
    });
    let mut next = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let (mut addresses, mut entered) = (scene.project().offered(), false);
        addresses.retain(|&address| address.kind() != Kind::B || scene.project().symbols.contains(address));
        for address in addresses {
            let had_focus = ui.memory(|memory| memory.has_focus(name_field(address)));
            // Enter goes on to the next name, as in a spreadsheet. It waits for the key to be spent.
            if std::mem::take(&mut entered) {
                next = Some(address);
            }
            let (first, end) = (
                uses.partition_point(|&(used, _)| used < address),
                uses.partition_point(|&(used, _)| used <= address),
            );
            ui.horizontal(|ui| entry(ui, scene, address, &uses[first..end]));
            entered = had_focus && ui.input(|input| input.key_pressed(egui::Key::Enter));
            widgets::findings(
                ui,
                scene.document.findings().iter().filter(|finding| finding.place == Place::Symbol(address)),
            );
        }
        widgets::note(
            ui,
            "The next free address of each kind is listed. Name it, and the one after appears.",
        );
    });
    next.into_iter().for_each(|address| ui.memory_mut(|memory| memory.request_focus(name_field(address))));
}

fn name_field(address: Address) -> Id {
    Id::unique(("table name", address))
}

fn entry(ui: &mut Ui, scene: &mut Scene, address: Address, uses: &[(Address, Site)]) {
    let Symbol { name, comment } = scene.project().symbols.get(address);
    fixed_width(ui, ADDRESS, |ui| {
        fixed_width(ui, 38.0, |ui| ui.label(address.to_string()));
        ui.add(Label::new(RichText::new(address.description()).weak()).truncate());
    });
    let label = format!("Name of {address}");
    if let Some(name) = fixed_width(ui, NAME, |ui| Field::new(name_field(address), &label).text(ui, &name)) {
        scene.document.edit(|project| project.rename(address, name.trim()));
    }
    fixed_width(ui, USES, |ui| {
        let Some(&(_, first)) = uses.first() else { return };
        let button = ui.add(Button::new(counted(uses.len(), "place")).frame_when_inactive(false));
        if button.accessible_name(format!("Go to {address}")).on_hover_text("Go to the first").clicked() {
            scene.ask(Request::GoTo(first.place(&scene.project().program)));
        }
    });
    let label = format!("Note on {address}");
    if let Some(comment) = Field::new(Id::unique(("table note", address)), &label).rows(1).text(ui, &comment)
    {
        scene.document.edit(|project| project.describe(address, comment.trim()));
    }
}
