//! Puts fields on a screen, and changes the one at the cursor.

use egui::{Id, ScrollArea, Ui};

use super::{ScreensTab, edit_layout, layout_of};
use crate::project::RelayProject;
use crate::relay::hmi::{Blank, COLUMNS, Field, PlacedField, Source};
use crate::relay::{Address, Kind};
use crate::ui::scene::RelayScene;
use crate::ui::widgets::{self, fields, row};

pub fn describe(project: &RelayProject, source: Source) -> String {
    match source {
        Source::Bit(address) => format!("{}: on or off", project.label(address)),
        Source::Value(address) => format!("{}: value", project.label(address)),
        Source::Param(address, key) => {
            let param = project.program.blocks.get(&address).and_then(|block| block.param(key));
            format!("{}: {}", project.label(address), param.map_or(key, |param| param.label))
        }
        Source::Time => "Clock: time".to_owned(),
        Source::Date => "Clock: date".to_owned(),
        Source::Day => "Clock: weekday".to_owned(),
    }
}

/// What the program uses or names, blocks first.
fn offered(project: &RelayProject) -> Vec<Source> {
    let mut addresses: Vec<_> = project
        .program
        .used()
        .into_iter()
        .chain(project.symbols.iter().map(|(address, _)| address))
        .collect();
    addresses.extend(project.program.available(Kind::A).chain(project.program.available(Kind::AT)));
    addresses.sort_by_key(|address| (!address.kind().is_function(), !address.kind().has_value(), *address));
    addresses.dedup();
    let sources = addresses
        .into_iter()
        .filter(|address| address.kind() != Kind::B)
        .flat_map(|address| Source::all_of(&project.program, address));
    sources.chain([Source::Time, Source::Date, Source::Day]).collect()
}

/// A field as a listing writes it, or with a name for its address.
fn parse(project: &RelayProject, text: &str) -> Result<Field, String> {
    let text = text.trim_matches(['{', '}']);
    let (name, rest) = text.split_at(
        text.find('.').filter(|_| project.symbols.named(text).next().is_none()).unwrap_or(text.len()),
    );
    let field: Field = project
        .symbols
        .resolve(name)
        .map_or_else(|why| text.parse().or(Err(why)), |address| format!("{address}{rest}").parse())?;
    field.source.address().and_then(|address| project.program.lacks(address)).map_or(Ok(field), Err)
}

impl ScreensTab {
    pub(super) fn fields(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) {
        const HELP: &str = "An address or a name, such as T01, T01.preset or time";
        let (program, (line, column)) = (scene.project().program.clone(), self.cursor);
        let inserted = row(ui, "Insert", "A field goes to the cursor", |ui| {
            ui.horizontal_top(|ui| {
                let project = scene.project();
                let list = |ui: &mut Ui| {
                    offered(project)
                        .into_iter()
                        .filter(|&source| ui.button(describe(project, source)).clicked())
                        .last()
                };
                let menu = ui.menu_button("Choose a field…", |ui| {
                    ScrollArea::vertical().max_height(320.0).show(ui, list).inner
                });
                let field = fields::Field::new(Id::unique("new field"), "Field to insert")
                    .hint("or type one")
                    .help(HELP)
                    .width(150.0);
                let typed = ui.vertical(|ui| field.order(ui, "", |text| parse(project, text))).inner;
                typed.or(menu.inner.flatten().map(|source| Field { source, has_unit: false }))
            })
            .inner
        });
        if let Some(mut placed) = inserted.map(|field| PlacedField::new(&program, field, line, column)) {
            placed.column = column.min(COLUMNS.saturating_sub(placed.width));
            edit_layout(scene.document, address, |layout| layout.fields.push(placed));
            self.cursor.1 = placed.column;
        }
        let layout = layout_of(scene.project(), address);
        let Some(index) = layout.fields.iter().rposition(|placed| placed.covers(line, column)) else {
            return;
        };
        let present = layout.fields[index];
        let (with, without) =
            ([true, false].map(|has_unit| Field { has_unit, ..present.field }.text(&program, &Blank))).into();
        let mut field = present.field;
        row(ui, "This field", "", |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.label(describe(scene.project(), field.source));
                if with != without {
                    ui.checkbox(&mut field.has_unit, "With its unit");
                }
                if ui.button("Remove field").on_hover_text("Key: Delete").clicked() {
                    self.delete(scene.document);
                }
            });
            if field.is_editable() {
                widgets::note(ui, "The relay's keys can change it.");
            }
        });
        if field != present.field {
            edit_layout(scene.document, address, |layout| {
                layout.fields[index] = PlacedField::new(&program, field, present.row, present.column)
            });
        }
    }
}
