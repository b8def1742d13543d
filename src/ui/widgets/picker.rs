//! The list that opens when something is typed on a diagram.

use egui::{
    Align2, Area, Button, FontId, Frame, Id, Key, Modifiers, Order, Rect, RichText, Role, ScrollArea, Sense,
    Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};
use lucide_icons::Icon;

use super::theme::Colours;
use crate::ui::widgets;

const WIDTH: f32 = 290.0;
const LIST_HEIGHT: f32 = 190.0;
/// The list, the text above it and the hint below.
const FULL_HEIGHT: f32 = LIST_HEIGHT + 80.0;
const LONGEST_TEXT: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Open,
    Chosen,
    Left,
}

#[derive(Default)]
pub struct Picker {
    pub text: String,
    pub chosen: usize,
    /// The choice was made by key, and may be out of view.
    reveal: bool,
}

impl Picker {
    pub fn push(&mut self, letter: char) {
        if !letter.is_control() && self.text.chars().count() < LONGEST_TEXT {
            self.text.push(letter);
        }
        self.choose(0);
    }

    pub fn choose(&mut self, row: usize) {
        (self.chosen, self.reveal) = (row, true);
    }

    /// `rows` is how many there are to choose from.
    pub fn key(&mut self, key: Key, modifiers: Modifiers, rows: usize) -> Verdict {
        match key {
            Key::Escape => return Verdict::Left,
            Key::Z if modifiers.command && !modifiers.alt => return Verdict::Left,
            Key::Enter | Key::Tab => return Verdict::Chosen,
            Key::Backspace if self.text.pop().is_none() => return Verdict::Left,
            Key::Backspace => self.choose(0),
            Key::ArrowUp => self.choose(self.chosen.saturating_sub(1)),
            Key::ArrowDown => self.choose((self.chosen + 1).min(rows.saturating_sub(1))),
            _ => {}
        }
        Verdict::Open
    }

    /// Shows it by `cell`: each row's text and aside, or why there are none.
    pub fn show(
        &mut self,
        ui: &Ui,
        cell: Rect,
        rows: Result<Vec<(String, String)>, String>,
        hint: &str,
    ) -> Verdict {
        let (pivot, at) =
            if cell.bottom() + FULL_HEIGHT > ui.ctx().content_rect().bottom() && cell.top() > FULL_HEIGHT {
                (Align2::LEFT_BOTTOM, cell.left_top())
            } else {
                (Align2::LEFT_TOP, cell.left_bottom())
            };
        let area = Area::new(Id::unique("completion"))
            .order(Order::Foreground)
            .pivot(pivot)
            .fixed_pos(at)
            .fade_in(false);
        let content = |ui: &mut Ui| {
            ui.set_width(WIDTH);
            self.typed_text(ui);
            let clicked = match rows {
                Ok(found) => self.list(ui, &found),
                Err(why) => {
                    widgets::message(ui, (Icon::CircleX, Colours::of(ui).error), &widgets::sentence(&why));
                    false
                }
            };
            ui.label(RichText::new(hint).small().weak());
            clicked
        };
        let shown = area.show(ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, content).inner);
        let outside = |at| !shown.response.rect.contains(at);
        let left = ui
            .input(|input| input.pointer.any_pressed() && input.pointer.interact_pos().is_some_and(outside));
        if shown.inner {
            ui.ctx().request_repaint();
            return Verdict::Chosen;
        }
        if left { Verdict::Left } else { Verdict::Open }
    }

    /// Not a text field: the diagram keeps the keys, so none is lost while the list opens.
    fn typed_text(&self, ui: &mut Ui) {
        let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, 26.0), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("Typed: {}", self.text)));
        let (colours, painter) = (Colours::of(ui), ui.painter_at(rect));
        painter.rect(rect, 4, colours.canvas, Stroke::new(1.0, colours.accent), StrokeKind::Inside);
        let (text, ink) = if self.text.is_empty() {
            ("Type an address or a name", colours.weak)
        } else {
            (&*self.text, colours.text)
        };
        let written = painter.text(
            rect.left_center() + vec2(7.0, 0.0),
            Align2::LEFT_CENTER,
            text,
            FontId::proportional(14.0),
            ink,
        );
        let caret = if self.text.is_empty() { written.left() - 1.0 } else { written.right() + 1.0 };
        painter.vline(caret, rect.y_range().shrink(5.0), Stroke::new(1.5, colours.accent));
    }

    /// Returns whether a row was clicked.
    fn list(&mut self, ui: &mut Ui, found: &[(String, String)]) -> bool {
        let mut clicked = false;
        ui.spacing_mut().item_spacing.y = 1.0;
        ScrollArea::vertical().min_scrolled_height(LIST_HEIGHT).max_height(LIST_HEIGHT).animated(false).show(
            ui,
            |ui| {
                for (row, (text, aside)) in found.iter().enumerate() {
                    let button = Button::selectable(row == self.chosen, text)
                        .shortcut_text(RichText::new(aside).small());
                    let button = ui.add(button.truncate().min_size(vec2(ui.available_width(), 0.0)));
                    if row == self.chosen && std::mem::take(&mut self.reveal) {
                        button.scroll_to_me(None);
                    }
                    if button.accessible_name(format!("Use {text}, {aside}")).clicked() {
                        (self.chosen, clicked) = (row, true);
                    }
                }
            },
        );
        ui.add_space(4.0);
        clicked
    }
}
