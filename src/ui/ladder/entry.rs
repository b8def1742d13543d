//! The list that opens when something is typed on a cell.

use egui::{
    Align2, Area, Button, FontId, Frame, Id, Order, Rect, RichText, Role, ScrollArea, Sense, Stroke,
    StrokeKind, Ui, WidgetInfo, vec2,
};
use lucide_icons::Icon;

use super::completion::{Suggestion, Target, Wanted, suggest};
use super::edits;
use crate::grid::{Element, Pos};
use crate::project::Project;
use crate::relay::{CoilAction, Contact};
use crate::ui::document::Document;
use crate::ui::theme::Colours;
use crate::ui::widgets;

const WIDTH: f32 = 290.0;
const LIST_HEIGHT: f32 = 190.0;
/// The list, the text above it and the hint below.
const FULL_HEIGHT: f32 = LIST_HEIGHT + 80.0;
const LONGEST_TEXT: usize = 80;

pub struct Entry {
    pub pos: Pos,
    pub wanted: Wanted,
    text: String,
    chosen: usize,
    /// The choice was made by key, and may be out of view.
    reveal: bool,
}

impl Entry {
    /// Over a contact or coil, the new one starts as the same kind.
    pub fn at(project: &Project, pos: Pos) -> Self {
        let ladder = &project.program.ladder;
        let wanted = if pos.column == ladder.columns() {
            Wanted::Coil(ladder.coil(pos.line).map_or(CoilAction::Output, |coil| coil.action))
        } else {
            Wanted::Contact {
                closed: matches!(ladder.cell(pos).element, Element::Contact(Contact::Closed(_))),
            }
        };
        Self::of(wanted, pos)
    }

    pub fn of(wanted: Wanted, pos: Pos) -> Self {
        Self { pos, wanted, text: String::new(), chosen: 0, reveal: true }
    }

    pub fn type_letter(&mut self, letter: char) {
        let prefix = CoilAction::from_letter(&self.text).filter(|_| letter == ' ' && !self.text.is_empty());
        let toggles = letter == '/' && self.text.is_empty();
        match (self.wanted, prefix) {
            (Wanted::Contact { closed }, _) if toggles => self.wanted = Wanted::Contact { closed: !closed },
            (Wanted::Coil(action), _) if toggles => self.wanted = Wanted::Coil(edits::next_action(action)),
            // `s q1` is a set coil, as in the listing.
            (Wanted::Coil(_), Some(action)) => {
                (self.wanted, self.text) = (Wanted::Coil(action), String::new())
            }
            _ if letter.is_control() || self.text.chars().count() >= LONGEST_TEXT => {}
            _ => self.text.push(letter),
        }
        self.choose(0);
    }

    /// Whether `letter` ends the entry. After a space, a bracket is part of a name.
    pub fn is_ended_by(&self, letter: char) -> bool {
        match letter {
            '(' => !self.text.ends_with(' '),
            ')' => !self.text.contains('('),
            _ => letter == '|',
        }
    }

    /// A slash at the end turns a contact over, like one at the start. Inside, it is part of a name.
    fn meant(&self) -> (Wanted, &str) {
        match (self.wanted, self.text.strip_suffix('/')) {
            (Wanted::Contact { closed }, Some(text)) => (Wanted::Contact { closed: !closed }, text),
            (Wanted::Coil(action), Some(text)) => (Wanted::Coil(edits::next_action(action)), text),
            (wanted, None) => (wanted, &self.text),
        }
    }

    fn suggestions(&self, project: &Project) -> Result<Vec<Suggestion>, String> {
        let (wanted, text) = self.meant();
        suggest(project, wanted, text)
    }

    /// Returns whether there was a letter to take back.
    pub fn backspace(&mut self) -> bool {
        self.choose(0);
        self.text.pop().is_some()
    }

    pub fn step(&mut self, project: &Project, rows: isize) {
        let count = self.suggestions(project).map_or(0, |found| found.len());
        self.choose(self.chosen.saturating_add_signed(rows).min(count.saturating_sub(1)));
    }

    fn choose(&mut self, row: usize) {
        (self.chosen, self.reveal) = (row, true);
    }

    /// Draws the chosen suggestion. Returns whether there was one.
    pub fn accept(&self, document: &mut Document) -> bool {
        let found = self.suggestions(document.project()).unwrap_or_default();
        found.get(self.chosen).map(|suggestion| edits::place(document, self.pos, suggestion)).is_some()
    }

    /// Shows the list by `cell`. Returns whether it stays open.
    pub fn show(&mut self, ui: &Ui, cell: Rect, document: &mut Document) -> bool {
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
            let clicked = match self.suggestions(document.project()) {
                Ok(found) => self.list(ui, document.project(), &found),
                Err(why) => {
                    widgets::message(ui, (Icon::CircleX, Colours::of(ui).error), &widgets::sentence(&why));
                    false
                }
            };
            ui.label(
                RichText::new(format!(
                    "{}. Press / to change that.",
                    widgets::capitalised(self.meant().0.noun())
                ))
                .small()
                .weak(),
            );
            clicked
        };
        let shown = area.show(ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, content).inner);
        let outside = |at| !shown.response.rect.contains(at);
        let left = ui
            .input(|input| input.pointer.any_pressed() && input.pointer.interact_pos().is_some_and(outside));
        if shown.inner {
            ui.ctx().request_repaint();
        }
        !(left || (shown.inner && self.accept(document)))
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
    fn list(&mut self, ui: &mut Ui, project: &Project, found: &[Suggestion]) -> bool {
        let mut clicked = false;
        ui.spacing_mut().item_spacing.y = 1.0;
        ScrollArea::vertical().min_scrolled_height(LIST_HEIGHT).max_height(LIST_HEIGHT).animated(false).show(
            ui,
            |ui| {
                for (row, suggestion) in found.iter().enumerate() {
                    let (text, aside) = wording(project, suggestion);
                    let button = Button::selectable(row == self.chosen, &text)
                        .shortcut_text(RichText::new(&aside).small());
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

fn wording(project: &Project, suggestion: &Suggestion) -> (String, String) {
    match (suggestion.target, suggestion.target.address(), &suggestion.new_name) {
        (_, Some(address), Some(name)) => {
            (format!("{address}  {name}"), format!("new {}", address.description()))
        }
        (_, Some(address), None) => (
            format!("{address}  {}", project.symbols.name(address)).trim_end().to_owned(),
            address.description().to_owned(),
        ),
        (Target::Contact(edge), ..) => (edge.to_string(), edge.noun().to_owned()),
        (Target::Coil(coil), ..) => (coil.to_string(), String::new()),
    }
}
