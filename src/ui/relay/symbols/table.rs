//! The table of names and notes, edited in place.

use egui::{Align, Button, Id, Key, Label, Layout, RichText, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use lucide_icons::Icon;

use super::SymbolsTab;
use crate::project::{RelayProject, Symbol};
use crate::relay::{Address, Kind, Place, Uses};
use crate::ui::live::Mode;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{counted, sentence};

/// What the relay maker's software takes.
const VENDOR_LETTERS: usize = 12;
const ROW: f32 = 24.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum By {
    #[default]
    Address,
    Name,
    Note,
    Uses,
}

#[derive(Clone, Copy, Default)]
pub struct Sorting {
    by: By,
    is_reversed: bool,
}

fn name_field(address: Address) -> Id {
    Id::unique(("table name", address))
}

impl SymbolsTab {
    /// The terminals, whatever is used or named, the next free address of each kind, and any that the filter spells.
    fn rows(&self, project: &RelayProject) -> Vec<(Address, usize)> {
        let (uses, filter) = (project.program.cross_reference(), self.filter.trim().to_lowercase());
        let spelled = filter.parse().ok().filter(|&address| project.program.has(address));
        let mut addresses = project.offered();
        addresses.retain(|&address| {
            let Symbol { name, comment } = project.symbols.get(address);
            (address.kind() != Kind::B || !name.is_empty())
                && [address.to_string(), name, comment]
                    .iter()
                    .any(|text| text.to_lowercase().contains(&filter))
        });
        addresses.extend(spelled.into_iter().chain(self.chosen.filter(|_| filter.is_empty())));
        let mut rows: Vec<_> = addresses
            .into_iter()
            .map(|address| (address, uses.get(&address).map_or(0, Uses::count)))
            .collect();
        rows.sort_by_cached_key(|&(address, count)| match (self.sorting.by, project.symbols.get(address)) {
            (By::Name, Symbol { name: text, .. }) | (By::Note, Symbol { comment: text, .. }) => {
                (usize::from(text.is_empty()), text.to_lowercase())
            }
            (By::Uses, _) => (usize::MAX - count, String::new()),
            (By::Address, _) => (0, String::new()),
        });
        if self.sorting.is_reversed {
            rows.reverse();
        }
        rows
    }

    pub(super) fn table(&mut self, ui: &mut Ui, scene: &mut RelayScene) {
        let (rows, is_live) = (self.rows(scene.project()), scene.live.mode != Mode::Edit);
        let mut table = TableBuilder::new(ui)
            .id_salt(is_live)
            .striped(true)
            .auto_shrink(false)
            .animate_scrolling(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center));
        for width in [58.0, 130.0, 200.0, 76.0, if is_live { 130.0 } else { 0.0 }] {
            table = table.column(Column::exact(width).clip(true));
        }
        if let Some(index) = rows.iter().position(|&(address, _)| Some(address) == self.wanted) {
            table = table.scroll_to_row(index, None);
        }
        let header = |mut header: TableRow| {
            for (title, by) in [
                ("Address", Some(By::Address)),
                ("", None),
                ("Name", Some(By::Name)),
                ("Used", Some(By::Uses)),
                (if is_live { "Now" } else { "" }, None),
                ("Note", Some(By::Note)),
            ] {
                header.col(|ui| self.heading(ui, title, by));
            }
        };
        table.column(Column::remainder().at_least(80.0).clip(true)).header(ROW, header).body(|body| {
            let mut next = None;
            body.rows(ROW, rows.len(), |mut row| {
                let (index, (address, count)) = (row.index(), rows[row.index()]);
                row.set_selected(self.chosen == Some(address));
                if self.row(&mut row, scene, address, count) {
                    next = rows.get(index + 1).map(|&(next, _)| next);
                }
            });
            // Enter goes on to the next name, as in a spreadsheet. It waits for the key to be spent.
            self.wanted =
                next.or(self.wanted).filter(|&wanted| rows.iter().any(|&(address, _)| address == wanted));
        });
    }

    fn heading(&mut self, ui: &mut Ui, title: &str, by: Option<By>) {
        let Some(by) = by else { return drop(ui.weak(title)) };
        let arrow = theme::icon(if self.sorting.is_reversed { Icon::ChevronDown } else { Icon::ChevronUp });
        let text = RichText::new(title).weak();
        ui.spacing_mut().button_padding.x = 0.0;
        ui.spacing_mut().icon_spacing = 0.0;
        let button =
            if self.sorting.by == by { Button::new((text, arrow.size(10.0))) } else { Button::new(text) };
        let name = format!("Sort by {}", title.to_lowercase());
        if ui.add(button.frame(false)).accessible_name(&name).on_hover_text(name).clicked() {
            self.sorting = Sorting { by, is_reversed: self.sorting.by == by && !self.sorting.is_reversed };
        }
    }

    /// Returns whether its name was ended with Enter.
    fn row(&mut self, row: &mut TableRow, scene: &mut RelayScene, address: Address, count: usize) -> bool {
        let (Symbol { name, comment }, mut entered) = (scene.project().symbols.get(address), false);
        row.col(|ui| self.address(ui, scene, address));
        row.col(|ui| _ = ui.add(Label::new(RichText::new(address.description()).weak()).truncate()));
        row.col(|ui| {
            let (id, label) = (name_field(address), format!("Name of {address}"));
            if self.wanted.take_if(|wanted| *wanted == address).is_some() {
                ui.memory_mut(|memory| memory.request_focus(id));
            }
            if ui.memory(|memory| memory.has_focus(id)) {
                (self.chosen, entered) = (Some(address), ui.input(|input| input.key_pressed(Key::Enter)));
            }
            if let Some(name) = Field::new(id, &label).width(166.0).text(ui, &name) {
                scene.document.edit(|project| project.rename(address, name.trim()));
            }
            remark(ui, scene, address, &name);
        });
        row.col(|ui| {
            let button =
                (count > 0).then(|| ui.add(Button::new(counted(count, "place")).frame_when_inactive(false)));
            if button.is_some_and(|button| {
                button
                    .accessible_name(format!("Uses of {address}"))
                    .on_hover_text("List them below")
                    .clicked()
            }) {
                self.chosen = Some(address);
                scene.ask(Request::ShowUses);
            }
        });
        row.col(|ui| {
            if scene.live.mode != Mode::Edit && (address.kind().has_contact() || address.kind().has_value()) {
                ui.add(Label::new(scene.live.described(scene.project(), address)).truncate());
            }
        });
        row.col(|ui| {
            let label = format!("Note on {address}");
            if let Some(comment) = Field::new(Id::unique(("table note", address)), &label).text(ui, &comment)
            {
                scene.document.edit(|project| project.describe(address, comment.trim()));
            }
        });
        entered
    }

    fn address(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) {
        const HELP: &str = "Type another address to move it there, with every use";
        let label = format!("Address {address}");
        let field = Field::new(Id::unique(("table address", address)), &label).help(HELP);
        let typed =
            ui.add_enabled_ui(scene.live.mode == Mode::Edit, |ui| field.text(ui, &address.to_string())).inner;
        let Some(to) = typed.map(|text| text.trim().parse()).filter(|to| *to != Ok(address)) else { return };
        let outcome = to.and_then(|to| {
            scene.document.try_edit(|project, _| project.move_address(address, to)).map(|()| to)
        });
        self.chosen = outcome.clone().ok().or(self.chosen);
        scene.ask(Request::Tell(match outcome {
            Ok(to) => Notice::news(format!("{address} is now {to} everywhere")),
            Err(why) => Notice::fault(format!("{address} was not moved: {why}")),
        }));
    }
}

fn remark(ui: &mut Ui, scene: &RelayScene, address: Address, name: &str) {
    let (colours, findings) = (Colours::of(ui), scene.document.findings());
    let finding = findings.iter().find(|finding| finding.place == Place::Symbol(address));
    let long = (name.chars().count() > VENDOR_LETTERS).then(|| {
        ((Icon::Info, colours.weak), format!("Longer than the {VENDOR_LETTERS} characters that the relay maker's software takes. Rungsmith keeps all of it."))
    });
    if let Some(((icon, colour), text)) =
        finding.map(|finding| (colours.severity(finding.severity), sentence(&finding.message))).or(long)
    {
        ui.label(theme::icon(icon).color(colour)).accessible_name(&text).on_hover_text(text);
    }
}
