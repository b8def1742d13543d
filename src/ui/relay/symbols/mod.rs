//! The names of addresses: their table, the map of what is in use, and where each is used.

mod map;
mod table;
mod uses;

use egui::{Event, Id, TextEdit, Ui};

use crate::exchange::symbols;
use crate::relay::Address;
use crate::ui::document::Document;
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::{choice, counted};
use table::Sorting;

pub use uses::cross_reference;

#[derive(Default)]
pub struct SymbolsTab {
    /// The one that the cross-reference is about.
    pub chosen: Option<Address>,
    filter: String,
    sorting: Sorting,
    shows_map: bool,
    /// The name that takes the focus next.
    wanted: Option<Address>,
}

impl SymbolsTab {
    pub fn reveal(&mut self, address: Address) {
        (self.chosen, self.wanted, self.shows_map) = (Some(address), Some(address), false);
        self.filter.clear();
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut RelayScene) {
        ui.horizontal_wrapped(|ui| {
            let views = [
                (false, "Table", "Names and notes"),
                (true, "Usage map", "Every address, and whether it is in use"),
            ];
            self.shows_map = choice(ui, self.shows_map, &views).unwrap_or(self.shows_map);
            if !self.shows_map {
                let filter = TextEdit::singleline(&mut self.filter)
                    .id(Id::unique("symbol filter"))
                    .hint_text("Filter")
                    .desired_width(150.0);
                ui.add(filter.margin(egui::vec2(5.0, 3.0)))
                    .accessible_name("Filter")
                    .on_hover_text("Part of an address, a name or a note");
                [Action::ImportSymbols, Action::ExportSymbols]
                    .into_iter()
                    .for_each(|action| scene.controls.button(ui, action));
                ui.weak("Ctrl+V pastes rows from a spreadsheet.");
            }
        });
        if self.shows_map { map::show(ui, scene, self) } else { self.table(ui, scene) }
    }

    /// Rows have tabs, so they go to the table even while a field has the keys.
    pub fn read_paste(&mut self, ui: &Ui, scene: &mut RelayScene, keys_are_free: bool) {
        let mut pasted = None;
        ui.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Paste(text) if keys_are_free || text.trim().contains('\t') => {
                    pasted.replace(text.clone()).is_some()
                }
                _ => true,
            })
        });
        let Some(text) = pasted else { return };
        let mut changed = 0;
        let outcome = Document::try_edit(scene.document, |project, _| {
            symbols::import(project, &text)
                .map(|imported| changed = imported.changed)
                .map_err(|why| why.to_string())
        });
        ui.memory_mut(egui::Memory::stop_text_input);
        scene.ask(Request::Tell(match outcome {
            Ok(()) => Notice::news(format!("{} changed", counted(changed, "symbol"))),
            Err(why) => Notice::fault(format!("nothing was pasted. In the clipboard, {why}")),
        }));
    }
}
