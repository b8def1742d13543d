//! Another project beside this one, with what differs marked.

use std::collections::BTreeSet;

use egui::{Button, Label, Panel, RichText, ScrollArea, Ui};

use super::picture::{Picture, PictureStyle};
use crate::project::{self, Difference, Project};
use crate::ui::document::Document;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{capitalised, counted, fixed_width};

/// Of one side of one difference.
const MOST_LINES: usize = 12;
const MOST_LISTED: usize = 300;

pub struct Comparison {
    title: String,
    /// A stepper controller holds steps alone, so only those are compared with it.
    is_of_device: bool,
    /// The other project, and this one.
    sides: [Picture; 2],
    version: Option<(u64, usize)>,
    found: Vec<Difference>,
}

impl Comparison {
    pub fn new(title: String, other: &Project, is_of_device: bool, document: &Document) -> Self {
        let other = other.station(other.station_named(document.project().station_name()).unwrap_or(0));
        Self {
            title,
            is_of_device,
            sides: [other, document.project()].map(|side| Picture::of(side.alone())),
            version: None,
            found: Vec::new(),
        }
    }

    fn update(&mut self, document: &Document) {
        if self.version.replace(document.version()) != self.version {
            self.sides[1] = Picture::of(document.project().alone());
            let [other, own] = self.sides.each_ref().map(|side| &side.project);
            let programs = other.stepper().zip(own.stepper()).filter(|_| self.is_of_device);
            self.found = programs.map_or_else(
                || project::differences(other, own),
                |(other, own)| project::step_differences([&other.program, &own.program]),
            );
            self.found
                .iter()
                .position(|found| found.places.iter().any(|places| !places.is_empty()))
                .into_iter()
                .for_each(|first| self.reveal(first));
        }
    }

    fn reveal(&mut self, index: usize) {
        self.sides
            .iter_mut()
            .zip(&self.found[index].places)
            .for_each(|(side, places)| side.reveal = places.first().copied());
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ui: &mut Ui, document: &Document) -> bool {
        self.update(document);
        let (colours, mut stays) = (Colours::of(ui), true);
        let tints = [colours.error, colours.power];
        Panel::top("differences")
            .frame(egui::Frame::NONE)
            .resizable(true)
            .default_size(ui.available_height() * 0.36)
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label(if self.found.is_empty() {
                        format!("No difference from {}.", self.title)
                    } else {
                        format!("{} from {}.", counted(self.found.len(), "difference"), self.title)
                    });
                    stays = !ui.button("Close comparison").on_hover_text("Go back to the program").clicked();
                });
                let width = ((ui.available_width() - 230.0) / 2.0).max(80.0);
                ScrollArea::vertical()
                    .id_salt("differences")
                    .min_scrolled_height(0.0)
                    .auto_shrink(false)
                    .show(ui, |ui| {
                        for index in 0..self.found.len().min(MOST_LISTED) {
                            ui.horizontal_top(|ui| {
                                let button = Button::new(capitalised(&self.found[index].what))
                                    .frame_when_inactive(false)
                                    .truncate();
                                fixed_width(ui, 200.0, |ui| ui.add(button))
                                    .on_hover_text("Show it below")
                                    .clicked()
                                    .then(|| self.reveal(index));
                                for (text, tint) in self.found[index].texts.iter().zip(tints) {
                                    let shown: Vec<_> = text
                                        .lines()
                                        .take(MOST_LINES)
                                        .chain(text.lines().nth(MOST_LINES).map(|_| "…"))
                                        .collect();
                                    fixed_width(ui, width, |ui| {
                                        ui.add(
                                            Label::new(
                                                RichText::new(shown.join("\n"))
                                                    .monospace()
                                                    .size(12.0)
                                                    .color(tint),
                                            )
                                            .wrap(),
                                        )
                                    });
                                }
                            });
                        }
                    });
            });
        ui.columns_const(|columns: &mut [Ui; 2]| {
            for (side, (ui, name)) in columns.iter_mut().zip([&*self.title, "This project"]).enumerate() {
                let marked: BTreeSet<_> =
                    self.found.iter().flat_map(|found| &found.places[side]).copied().collect();
                ui.vertical(|ui| {
                    ui.colored_label(tints[side], capitalised(name));
                    self.sides[side].show(
                        ui,
                        &PictureStyle {
                            name,
                            marked: &marked,
                            colour: tints[side],
                            live: None,
                            is_stale: false,
                        },
                    );
                });
            }
        });
        stays
    }
}
