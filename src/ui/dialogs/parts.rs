//! What every dialog is made of.

use egui::{Align, Context, Id, Key, Layout, Modal, Modifiers, Ui};

use crate::ui::widgets;

/// Where a dialog stands after one frame.
pub enum Answer<T> {
    Pending,
    Cancelled,
    Given(T),
}

/// Shows a dialog. Escape cancels it.
pub fn modal<T>(
    ctx: &Context,
    title: &str,
    width: f32,
    content: impl FnOnce(&mut Ui) -> Answer<T>,
) -> Answer<T> {
    let room = ctx.content_rect().size() - egui::vec2(60.0, 90.0);
    let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16).corner_radius(8);
    let list_was_open = egui::Popup::is_any_open(ctx);
    let shown = Modal::new(Id::unique(title)).frame(frame).show(ctx, |ui| {
        ui.set_width(width.min(room.x));
        ui.heading(title);
        ui.add_space(6.0);
        egui::ScrollArea::vertical().min_scrolled_height(room.y).max_height(room.y).show(ui, content).inner
    });
    let escaped = !list_was_open && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    if escaped { Answer::Cancelled } else { shown.inner }
}

/// The row of buttons that ends a dialog. The first is the main one; `enter` lets the Enter key press it.
pub fn buttons<T: Copy>(ui: &mut Ui, enter: bool, answers: &[(T, &str)]) -> Answer<T> {
    let mut answer = Answer::Pending;
    ui.add_space(10.0);
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 28.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            ui.spacing_mut().button_padding = egui::vec2(14.0, 5.0);
            if ui.button(if answers.is_empty() { "Close" } else { "Cancel" }).clicked() {
                answer = Answer::Cancelled;
            }
            for (index, &(value, label)) in answers.iter().enumerate().rev() {
                if ui
                    .add(if index == 0 { widgets::primary(ui, label) } else { egui::Button::new(label) })
                    .clicked()
                {
                    answer = Answer::Given(value);
                }
            }
        },
    );
    let is_free = ui.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(ui.ctx());
    if enter
        && is_free
        && matches!(answer, Answer::Pending)
        && ui.input(|input| input.key_pressed(Key::Enter))
    {
        return answers.first().map_or(Answer::Cancelled, |&(value, _)| Answer::Given(value));
    }
    answer
}

pub fn question<T: Copy>(
    ctx: &Context,
    title: &str,
    text: &str,
    enter: bool,
    answers: &[(T, &str)],
) -> Answer<T> {
    modal(ctx, title, 440.0, |ui| {
        ui.add(egui::Label::new(text).selectable(true));
        buttons(ui, enter, answers)
    })
}

impl<T> Answer<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Pending => Answer::Pending,
            Self::Cancelled => Answer::Cancelled,
            Self::Given(value) => Answer::Given(change(value)),
        }
    }
}
