//! What goes over the link, frame by frame.

use egui::{Align, Id, Label, Layout, RichText, Ui};
use egui_extras::{Column, TableBuilder};

use crate::modbus::{Log, Outcome};
use crate::online::{TRAFFIC_COLUMNS, traffic_row};
use crate::ui::scene::export::Export;
use crate::ui::scene::{Request, Scene};
use crate::ui::widgets::theme::Colours;

/// The raw bytes are in each row's tooltip.
const WIDTHS: [f32; 5] = [92.0, 230.0, 170.0, 0.0, 64.0];

#[derive(Default)]
pub struct TrafficPanel {
    /// What is shown while the list is held still.
    held: Option<Log>,
    only_faults: bool,
}

impl TrafficPanel {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some((traffic, map)) = &scene.live.traffic else {
            self.held = None;
            return drop(ui.weak("Connect to a device to see each request and its reply."));
        };
        let mut log = self.held.clone().unwrap_or_else(|| traffic.log().clone());
        let (counts, colours) = (log.counts, Colours::of(ui));
        ui.horizontal_wrapped(|ui| {
            let toggle = |ui: &mut Ui, label, help, is_on| {
                ui.add(egui::Button::new(label).selected(is_on)).on_hover_text(help).clicked()
            };
            if toggle(ui, "Hold", "Keep the list still. The link goes on", self.held.is_some()) {
                self.held = self.held.is_none().then(|| log.clone());
            }
            self.only_faults ^=
                toggle(ui, "Faults only", "Hide the requests that were answered", self.only_faults);
            if ui.button("Clear").on_hover_text("Empty the list, and count from 0").clicked() {
                (*traffic.log(), self.held) = (Log::default(), None);
            }
            if ui.button("Save traffic…").on_hover_text("Write the list as a CSV file").clicked() {
                scene.controls.ask(Request::Write(Export::Traffic(
                    log.exchanges.iter().map(|exchange| traffic_row(exchange, map.as_deref())).collect(),
                )));
            }
            ui.spacing_mut().item_spacing.x = 16.0;
            ui.weak(format!("{} requests", counts.requests));
            for (count, what) in [
                (counts.silences, "unanswered"),
                (counts.garbled, "garbled"),
                (counts.repeats, "repeated"),
                (counts.refusals, "refused"),
            ] {
                ui.colored_label(
                    if count > 0 { colours.warning } else { colours.weak },
                    format!("{count} {what}"),
                );
            }
        });
        let is_sound = |outcome: &Outcome| matches!(outcome, Outcome::Replied(Ok(_)));
        log.exchanges.retain(|exchange| !(self.only_faults && is_sound(&exchange.outcome)));
        ui.spacing_mut().item_spacing.y = 0.0;
        let column = |width| {
            if width > 0.0 { Column::exact(width) } else { Column::remainder().at_least(80.0) }.clip(true)
        };
        let table = TableBuilder::new(ui)
            .id_salt(Id::unique("traffic"))
            .striped(true)
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        let table = WIDTHS
            .into_iter()
            .fold(table, |table, width| table.column(column(width)))
            .cell_layout(Layout::left_to_right(Align::Center));
        table.body(|body| {
            body.rows(18.0, log.exchanges.len(), |mut row| {
                let exchange = &log.exchanges[log.exchanges.len() - 1 - row.index()];
                let (cells, ink) = (
                    traffic_row(exchange, map.as_deref()),
                    if is_sound(&exchange.outcome) { colours.text } else { colours.warning },
                );
                for text in &cells[..WIDTHS.len()] {
                    row.col(|ui| {
                        let label = Label::new(RichText::new(text).size(12.5).color(ink))
                            .truncate()
                            .show_tooltip_when_elided(false);
                        ui.add(label).on_hover_ui(|ui| {
                            TRAFFIC_COLUMNS
                                .iter()
                                .zip(&cells)
                                .for_each(|(title, text)| _ = ui.label(format!("{title}: {text}")))
                        });
                    });
                }
            });
        });
    }
}
