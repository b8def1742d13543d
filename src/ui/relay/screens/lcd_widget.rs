//! The large display that is typed on.

use egui::{CursorIcon, Event, ImeEvent, Key, Pos2, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo};

use super::{ScreensTab, edit_layout, layout_of};
use crate::relay::Address;
use crate::relay::blocks::Block;
use crate::relay::hmi::{Blank, COLUMNS, ROWS, SECOND_HALF};
use crate::ui::document::RelayDocument;
use crate::ui::relay::lcd::{INK, LcdWidget};
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets;
use crate::ui::widgets::theme::Colours;

/// Four points to a dot.
pub const WIDEST: f32 = 520.0;
const FIELD: egui::Color32 = egui::Color32::from_rgb(0x1F, 0x62, 0xD0);

impl ScreensTab {
    pub(super) fn lcd_widget(&mut self, ui: &mut Ui, scene: &mut RelayScene, address: Address) {
        let lcd_widget = LcdWidget::allocate(ui, ui.available_width(), Sense::CLICK | Sense::DRAG);
        let cell_at = |at: Pos2| {
            let place = (at - lcd_widget.area.min) / lcd_widget.cells(0, 0..1).size();
            ((place.y as usize).min(ROWS - 1), (place.x as usize).min(COLUMNS - 1))
        };
        let mut layout = layout_of(scene.project(), address);
        if let Some((row, column)) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| lcd_widget.response.is_pointer_button_down_on())
            // A tap is down and up within one frame.
            .or(lcd_widget.response.interact_pointer_pos().filter(|_| lcd_widget.response.clicked()))
            .map(cell_at)
        {
            self.cursor = (row, column);
            self.held = layout
                .fields
                .iter()
                .rposition(|placed| placed.covers(row, column))
                .map(|index| (index, column - layout.fields[index].column));
        }
        let pointer = lcd_widget
            .response
            .interact_pointer_pos()
            .filter(|_| lcd_widget.response.dragged() || lcd_widget.response.drag_stopped());
        if let Some(((index, grip), (row, column))) = self.held.zip(pointer.map(cell_at))
            && let Some(placed) = layout.fields.get_mut(index)
        {
            (placed.row, placed.column) =
                (row, column.saturating_sub(grip).min(COLUMNS.saturating_sub(placed.width)));
            self.cursor = (row, placed.column);
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            if lcd_widget.response.drag_stopped() && ui.input(|input| input.pointer.any_released()) {
                edit_layout(scene.document, address, |present| *present = layout.clone());
            }
        }
        let program = &scene.project().program;
        let phone = program.blocks.get(&address).and_then(Block::screen).map_or("", |screen| &screen.phone);
        lcd_widget.paint(ui, "Design", &layout.show(program, phone, &Blank), &program.characters, true);
        let painter = ui.painter_at(lcd_widget.response.rect);
        for (row, column) in (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column))) {
            painter.rect_stroke(
                lcd_widget.cells(row, column..column + 1),
                0,
                Stroke::new(0.5, INK.gamma_multiply(0.12)),
                StrokeKind::Inside,
            );
        }
        for (index, placed) in layout.fields.iter().enumerate() {
            let (rect, colour) = (
                lcd_widget.cells(placed.row, placed.columns()),
                if layout.is_spoilt(placed) { Colours::of(ui).error } else { FIELD },
            );
            painter.rect(
                rect.shrink(1.0),
                3,
                colour.gamma_multiply(0.14),
                Stroke::new(1.0, colour),
                StrokeKind::Inside,
            );
            let response =
                ui.interact(rect.intersect(lcd_widget.area), ui.scope_id().with(index), Sense::hover());
            response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, format!("Field {}", placed.field)));
            response
                .on_hover_cursor(CursorIcon::Grab)
                .on_hover_text(super::fields::describe(scene.project(), placed.field.source));
        }
        let cursor = lcd_widget.cells(self.cursor.0, self.cursor.1..self.cursor.1 + 1);
        if ui.memory(|memory| memory.focused().is_none()) {
            painter.rect_stroke(cursor, 0, Stroke::new(2.5, FIELD), StrokeKind::Inside);
        }
        widgets::note(ui, "Click a cell and type. Drag a field to move it.");
    }

    /// For frames in which no field, menu or dialog has the keys.
    pub fn read_keys(&mut self, ui: &Ui, scene: &mut RelayScene) {
        let Some(address) = self.shown(scene.project()) else { return };
        for event in ui.input(|input| input.events.clone()) {
            let (row, column) = self.cursor;
            match event {
                Event::Text(text) | Event::Paste(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    text.chars().for_each(|letter| self.type_letter(scene, address, letter))
                }
                Event::Key { key, pressed: true, .. } => match key {
                    Key::ArrowLeft => self.cursor.1 = column.saturating_sub(1),
                    Key::ArrowRight => self.cursor.1 = (column + 1).min(COLUMNS - 1),
                    Key::ArrowUp => self.cursor.0 = row.saturating_sub(1),
                    Key::ArrowDown => self.cursor.0 = (row + 1).min(ROWS - 1),
                    Key::Home => self.cursor.1 = 0,
                    Key::End => self.cursor.1 = COLUMNS - 1,
                    Key::Enter => self.type_letter(scene, address, '\n'),
                    Key::Backspace if column > 0 => {
                        self.cursor.1 = column - 1;
                        self.delete(scene.document);
                    }
                    _ => {}
                },
                _ => {}
            }
        }
    }

    /// Types over what is there, but steps over a field.
    pub(super) fn type_letter(&mut self, scene: &mut RelayScene, address: Address, letter: char) {
        let ((row, column), layout) = (self.cursor, layout_of(scene.project(), address));
        let width = 1 + usize::from(scene.project().program.characters.contains_key(&letter));
        let is_free = |start: &usize| {
            (*start..start + width)
                .all(|column| !layout.fields.iter().any(|placed| placed.covers(row, column)))
        };
        match (column..=COLUMNS - width).find(is_free) {
            _ if letter == '\n' => self.cursor = ((row + 1).min(ROWS - 1), 0),
            _ if letter.is_control() => {}
            Some(column) => {
                edit_layout(scene.document, address, |layout| layout.put(row, column, letter, width == 2));
                self.cursor.1 = column + width;
            }
            None => scene.ask(Request::Tell(Notice::news("this line is full. Press Enter for the next"))),
        }
    }

    /// Removes the field at the cursor, or else its letter. At the edge, all that is beyond goes too.
    pub fn delete(&mut self, document: &mut RelayDocument) {
        let (Some(address), (row, column)) = (self.shown(document.project()), self.cursor) else { return };
        edit_layout(document, address, |layout| {
            match layout.fields.iter().rposition(|placed| placed.covers(row, column)) {
                Some(index) => self.cursor.1 = layout.fields.remove(index).column,
                None => {
                    self.cursor.1 -= usize::from(layout.letter(row, column) == SECOND_HALF);
                    layout.put(row, column, ' ', false);
                    layout.unreadable.retain(|(at, ..)| *at != row);
                    if column + 1 >= COLUMNS {
                        layout.text[row].truncate(COLUMNS);
                        layout.fields.retain(|placed| placed.row != row || placed.column < COLUMNS);
                    }
                }
            }
        });
    }
}
