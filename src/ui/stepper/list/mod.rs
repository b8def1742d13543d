//! The instruction-list editor. Only the lines in view are laid out.

mod keys;
mod rows;
mod text;

use std::collections::BTreeSet;

use egui::style::ScrollAnimation;
use egui::{
    Align2, Area, Button, Frame, Id, Order, Rect, Response, RichText, Role, ScrollArea, Sense, Ui,
    WidgetInfo, pos2, vec2,
};

use super::values::described;
use super::{completion, marks};
use crate::grid::Pos;
use crate::relay::Place;
use crate::ui::document::Selection;
use crate::ui::live::Mode;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, StepperScene};
use crate::ui::widgets;
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::workspace::find::Site;

pub use keys::LIST_KEYS;
pub use rows::Rows;

const MOST_SHOWN: usize = 7;

#[derive(Default)]
pub struct ListEditor {
    /// Completion is open, with the row that an arrow key has chosen.
    offering: Option<Option<usize>>,
    /// The revision and the caret that the last typed letter left.
    typed_at: Option<(u64, Pos)>,
    /// The caret that was last brought into view.
    followed: Pos,
}

impl ListEditor {
    pub fn close_list(&mut self) {
        self.offering = None;
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut StepperScene, found: &BTreeSet<Site>) {
        let program = scene.project().program.clone();
        if ui.rect_contains_pointer(ui.max_rect()) {
            scene.preferences.zoom_by(ui.input(egui::InputState::zoom_delta));
        }
        ScrollArea::both().id_salt("list").auto_shrink(false).show_viewport(ui, |ui, view| {
            let lines = program.lines().map_or(&[][..], |lines| lines);
            let (rows, response) = Rows::allocate(
                ui,
                lines,
                &program.symbols,
                scene.preferences.zoom(),
                view,
                scene.live.mode != Mode::Edit,
            );
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Instruction list"));
            self.pointer(ui, scene, &rows, &response);
            rows.between(view).for_each(|line| row(ui, scene, &rows, line, found, self.offering.is_none()));
            let cursor = scene.document.cursor();
            let caret = Rect::from_x_y_ranges(
                rows.x_of(ui, cursor)..=rows.x_of(ui, cursor) + 1.5,
                rows.row(cursor.line).y_range(),
            );
            if scene.live.mode == Mode::Edit && ui.memory(|memory| memory.focused().is_none()) {
                ui.painter().rect_filled(caret, 0, Colours::of(ui).text);
                self.offer(ui, scene, caret);
            }
            if std::mem::replace(&mut self.followed, cursor) != cursor {
                ui.scroll_to_rect_animation(
                    caret.expand2(vec2(rows.gutter() + rows.values, rows.height())),
                    None,
                    ScrollAnimation::none(),
                );
            }
        });
    }

    fn pointer(&mut self, ui: &Ui, scene: &mut StepperScene, rows: &Rows, response: &Response) {
        if let Some(at) = response.interact_pointer_pos() {
            let (cursor, selection) = (rows.pos_at(ui, at), scene.document.selection());
            let (is_press, extends) = ui.input(|input| (input.pointer.any_pressed(), input.modifiers.shift));
            let [from, to] = text::ordered(selection);
            if response.double_clicked() {
                let end =
                    text::beside(rows.lines, cursor, true, true).min(text::end_of(rows.lines, cursor.line));
                scene.document.select(Selection {
                    anchor: text::beside(rows.lines, end, false, true).max(Pos::new(cursor.line, 0)),
                    cursor: end,
                });
            } else if (is_press
                && !(ui.input(|input| input.pointer.secondary_down()) && (from..=to).contains(&cursor)))
                || response.dragged()
                || (response.clicked() && !extends)
            {
                scene.document.select(Selection {
                    anchor: if extends || response.dragged() { selection.anchor } else { cursor },
                    cursor,
                });
            }
            if response.clicked() && at.x < rows.rect.left() + rows.gutter() {
                scene.ask(Request::Do(Action::Breakpoint));
            }
            self.offering = None;
        }
        if response.hovered() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Text);
        }
        response.context_menu(|ui| {
            let lines = [Action::InsertLine, Action::DeleteLines, Action::MoveUp, Action::MoveDown];
            scene.controls.menu(
                ui,
                &[
                    &[Action::Cut, Action::Copy, Action::Paste],
                    &lines,
                    &[Action::Rename, Action::Breakpoint, Action::Reference],
                ],
            );
        });
    }

    fn offer(&mut self, ui: &Ui, scene: &mut StepperScene, caret: Rect) {
        let (Some(chosen), Some(lines)) = (self.offering, scene.document.lines()) else { return };
        let before = text::split(lines, scene.document.cursor()).0;
        let (offers, hint) =
            (self.offers(scene.document), completion::hint(before).filter(|_| !before.contains(';')));
        if offers.is_empty() && hint.is_none() {
            return;
        }
        let (pivot, at) = if caret.bottom() + 230.0 > ui.ctx().content_rect().bottom() {
            (Align2::LEFT_BOTTOM, caret.left_top())
        } else {
            (Align2::LEFT_TOP, caret.left_bottom())
        };
        let content = |ui: &mut Ui| {
            ui.set_width(380.0);
            ui.spacing_mut().item_spacing.y = 1.0;
            let shown = offers
                .iter()
                .enumerate()
                .skip(chosen.unwrap_or(0).saturating_sub(MOST_SHOWN - 1))
                .take(MOST_SHOWN);
            for (index, offer) in shown {
                let button = Button::selectable(Some(index) == chosen, &offer.text)
                    .shortcut_text(RichText::new(&offer.aside).small())
                    .sense(Sense::CLICK);
                if ui
                    .add(button.truncate().min_size(vec2(380.0, 0.0)))
                    .accessible_name(format!("Use {}", offer.word))
                    .clicked()
                {
                    self.take(scene.document, offer);
                }
            }
            widgets::note(ui, hint.unwrap_or_else(|| "Tab takes the first.".to_owned()));
        };
        Area::new(Id::unique("completion"))
            .order(Order::Foreground)
            .pivot(pivot)
            .fixed_pos(at)
            .fade_in(false)
            .show(ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, content));
    }
}

fn row(ui: &Ui, scene: &StepperScene, rows: &Rows, line: usize, found: &BTreeSet<Site>, with_tip: bool) {
    let (colours, painter, rect, start) = (Colours::of(ui), ui.painter(), rows.row(line), Pos::new(line, 0));
    let ([from, to], findings) =
        (text::ordered(scene.document.selection()), scene.document.findings_at(start));
    if found.contains(&Site::Cell(start)) {
        painter.rect_filled(rect, 0, colours.wash(colours.warning));
    }
    if from == to && from.line == line {
        painter.rect_filled(rect, 0, colours.accent.gamma_multiply(0.08));
    } else if (from.line..=to.line).contains(&line) {
        let right = if line == to.line {
            rows.x_of(ui, to)
        } else {
            rows.x_of(ui, text::end_of(rows.lines, line)) + 6.0
        };
        painter.rect_filled(
            Rect::from_x_y_ranges(rows.x_of(ui, from.max(start))..=right, rect.y_range()),
            0,
            ui.visuals().selection.bg_fill,
        );
    }
    let (step, mark) =
        (scene.document.step_at(Place::Line(line)), pos2(rect.left() + 0.8 * rows.size, rect.center().y));
    if !marks::debugger(ui, scene, Place::Line(line), rect, mark)
        && let Some((icon, colour)) = findings.first().map(|worst| colours.severity(worst.severity))
    {
        painter.text(mark, Align2::CENTER_CENTER, icon.unicode(), theme::icon_font(rows.size), colour);
    }
    rows.paint(ui, line, scene.live.for_stepper(&[]).zip(step), scene.live.stale.is_some());
    let content = || Some(described(scene, &scene.document.instruction_at(start)?));
    let response = ui.interact(rect, ui.scope_id().with(line), Sense::hover());
    response.widget_info(|| {
        WidgetInfo::labeled(
            Role::Cell,
            true,
            format!(
                "line {}: {}",
                line + 1,
                content().unwrap_or_else(|| text::line(rows.lines, line).to_owned())
            ),
        )
    });
    if with_tip && (step.is_some() || !findings.is_empty()) {
        let help = scene.document.instruction_at(start).map(|instruction| match instruction.op() {
            op if op.slots.is_empty() => op.explanation(),
            op => format!("{}. {}", op.usage(), op.explanation()),
        });
        response.on_hover_ui_at_pointer(|ui| {
            widgets::tip(ui, &content().unwrap_or_else(|| format!("line {}", line + 1)), help, &findings)
        });
    }
}
