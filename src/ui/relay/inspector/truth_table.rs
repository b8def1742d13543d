//! The truth table of a BOOLEAN gate.

use egui::{Button, Grid, Id, RichText, Ui};

use crate::relay::fbd::{Gate, NodeId, Signal};
use crate::ui::live::Mode;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::theme::Colours;
use crate::ui::widgets::{self, row};

pub fn show(ui: &mut Ui, scene: &mut RelayScene, id: NodeId, present: u16) {
    const HELP: &str =
        "The outputs as the relay shows them: four hexadecimal digits, with the first row lowest";
    let (mut table, can_draw) = (present, scene.live.mode == Mode::Edit);
    let inputs = scene.project().program.node(id).map_or([None; 4], |node| node.inputs);
    let level = |input: Option<Signal>| match input {
        Some(Signal::Bit(address)) => scene.live.bit(address).filter(|_| scene.live.same_program),
        other => Some(other == Some(Signal::Hi)),
    };
    let live_row = inputs
        .into_iter()
        .rev()
        .try_fold(0, |row, input| Some(2 * row + u16::from(level(input)?)))
        .filter(|_| scene.live.is_current());
    widgets::section(ui, "Truth table");
    // Rows that need an open input to be on can never apply.
    let can_apply = |row: u16| (0..).zip(inputs).all(|(bit, input)| row >> bit & 1 == 0 || input.is_some());
    let half = |ui: &mut Ui, first: u16, table: &mut u16| {
        ["1", "2", "3", "4", "Out"]
            .into_iter()
            .for_each(|title| _ = ui.label(RichText::new(title).small().weak()));
        for row in first..first + 8 {
            ui.end_row();
            let (colours, is_on) = (Colours::of(ui), *table >> row & 1 != 0);
            let colour = if live_row == Some(row) {
                colours.power
            } else if can_apply(row) {
                colours.text
            } else {
                colours.unpowered
            };
            let digits = [0, 1, 2, 3].map(|bit| (row >> bit & 1).to_string());
            digits.iter().for_each(|digit| _ = ui.label(RichText::new(digit).color(colour)));
            let button =
                Button::new(if is_on { "on" } else { "off" }).selected(is_on).min_size(egui::vec2(40.0, 0.0));
            let name = format!("Output for inputs {}", digits.concat());
            if ui.add_enabled(can_draw, button).accessible_name(&name).on_hover_text(name).clicked() {
                *table ^= 1 << row;
            }
        }
    };
    ui.horizontal_top(|ui| {
        for first in [0, 8] {
            Grid::new(("truth table", first))
                .min_col_width(8.0)
                .spacing([9.0, 2.0])
                .show(ui, |ui| half(ui, first, &mut table));
            ui.add_space(14.0);
        }
    });
    let parse = |text: &str| {
        u16::from_str_radix(text, 16)
            .map_err(|_| "write up to four hexadecimal digits, such as 15A8".to_owned())
    };
    let field = Field::new(Id::unique(("table", id)), "Truth table in hexadecimal").help(HELP).width(60.0);
    let typed = ui.add_enabled_ui(can_draw, |ui| {
        row(ui, "Table", HELP, |ui| field.value(ui, &format!("{present:04X}"), parse))
    });
    let table = typed.inner.unwrap_or(table);
    if table != present {
        let outcome =
            scene.document.try_edit(|project, _| project.program.set_gate(id, Gate::Boolean(table)));
        scene.report(outcome);
    }
}
