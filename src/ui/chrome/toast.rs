//! The latest message, in the corner, clear of the diagram and the problem list.

use std::time::Duration;

use egui::{Align2, Area, Context, Frame, Id, Label, Order, Stroke, Ui, vec2};
use lucide_icons::Icon;

use crate::ui::scene::notice::Notice;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::widgets::{icon_button, sentence};

/// Seconds that news stays: a moment to notice it, and time to read it.
const NOTICING: f64 = 2.5;
const LETTERS_A_SECOND: f64 = 20.0;

#[derive(Default)]
pub struct Toast(Option<(Notice, f64)>);

impl Toast {
    pub fn set(&mut self, notice: Notice, ctx: &Context) {
        let until = ctx.input(|input| input.time) + NOTICING + notice.text.len() as f64 / LETTERS_A_SECOND;
        self.0 = Some((notice, until));
        ctx.request_repaint();
    }

    pub fn show(&mut self, ui: &Ui) {
        let now = ui.input(|input| input.time);
        self.0.take_if(|(notice, until)| !notice.is_fault && now >= *until);
        let Some((notice, until)) = &self.0 else { return };
        if !notice.is_fault {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(until - now));
        }
        let colours = Colours::of(ui);
        let (icon, colour) =
            if notice.is_fault { (Icon::TriangleAlert, colours.error) } else { (Icon::Info, colours.accent) };
        let frame = Frame::popup(ui.style())
            .fill(colours.wash(colour))
            .stroke(Stroke::new(1.0, colour))
            .inner_margin(8);
        let area =
            Area::new(Id::unique("toast").with(&notice.text)).order(Order::Foreground).default_width(300.0);
        let content = |ui: &mut Ui| {
            ui.label(theme::icon(icon).color(colour));
            ui.scope(|ui| {
                ui.set_max_width(228.0);
                ui.add(Label::new(sentence(&notice.text)).wrap());
            });
            icon_button(ui, Icon::X, "Close message").clicked()
        };
        let shown = area
            .anchor(Align2::RIGHT_BOTTOM, vec2(-4.0, -32.0))
            .show(ui.ctx(), |ui| frame.show(ui, |ui| ui.horizontal(content).inner).inner);
        if shown.inner {
            self.0 = None;
        }
    }
}
