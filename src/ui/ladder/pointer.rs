//! Drawing with the mouse.

use egui::{CursorIcon, PointerButton, Pos2, Response, Stroke, StrokeKind, Ui, vec2};

use super::dialect::Dialect;
use super::placed::PlacedLayout;
use super::tool::Tool;
use super::{LadderEditor, edits};
use crate::diagram::Layout;
use crate::grid::{Area, Pos};
use crate::ui::document::{Document, Selection};
use crate::ui::live::Mode;
use crate::ui::relay::front;
use crate::ui::scene::action::Action;
use crate::ui::scene::{Request, SceneOf};
use crate::ui::widgets::theme::Colours;

/// How near a click must be to the place of a link.
const LINK_REACH: f32 = 8.0;
/// Points a frame, while a drag is held past the edge.
const SCROLL_STEP: f32 = 12.0;

#[derive(Clone, Copy)]
pub enum Drag {
    /// A rubber band from this cell.
    Cells(Pos),
    /// Whole lines from this one, in the gutter.
    Lines(usize),
    /// The selection, held by this cell.
    Move(Pos),
}

impl PlacedLayout {
    fn is_in_gutter(&self, screen: Pos2) -> bool {
        self.placement.point(screen)[0] < Layout::GUTTER
    }

    fn link_at(&self, screen: Pos2) -> Option<Pos> {
        self.layout.link_at(self.placement.point(screen), LINK_REACH)
    }

    fn ghost_link(&self, ui: &Ui, link: Pos, exists: bool) {
        let x = self.layout.left(link.column + 1);
        let ends = [link.line - 1, link.line].map(|line| self.placement.screen([x, self.layout.wire(line)]));
        let colour = if exists { Colours::of(ui).error } else { Colours::of(ui).accent };
        ui.painter().line_segment(ends, Stroke::new(4.0, colour.gamma_multiply(0.55)));
    }

    fn ghost_area(&self, ui: &Ui, area: &Area) {
        let accent = Colours::of(ui).accent;
        ui.painter().rect(
            self.area(area).shrink(2.0),
            4,
            accent.gamma_multiply(0.2),
            Stroke::new(2.0, accent),
            StrokeKind::Inside,
        );
    }
}

fn whole_lines(document: &Document, from: usize, to: usize) -> Selection {
    Selection { anchor: Pos::new(from, document.project().rungs().columns()), cursor: Pos::new(to, 0) }
}

impl<K: Dialect> LadderEditor<K> {
    pub(super) fn pointer(
        &mut self,
        ui: &Ui,
        scene: &mut SceneOf<K>,
        sheet: &PlacedLayout,
        response: &Response,
    ) {
        if let Some(at) = ui.input(|input| input.pointer.interact_pos()) {
            match scene.live.mode {
                Mode::Edit => self.draw_with_pointer(ui, scene, sheet, response, at),
                Mode::Simulate => operate(ui, scene, response, sheet.pos_at(at), sheet.is_in_gutter(at)),
                Mode::Online => {}
            }
            let is_link = scene.live.mode == Mode::Edit && sheet.link_at(at).is_some();
            let outside = !scene.document.selection().area().contains(sheet.pos_at(at));
            if (response.clicked() && !is_link) || (response.secondary_clicked() && outside) {
                click(scene.document, sheet, at, ui.input(|input| input.modifiers.shift));
            }
            // Two quick clicks on different cells are no double click.
            if response.double_clicked()
                && !outside
                && !is_link
                && !sheet.is_in_gutter(at)
                && scene.live.mode == Mode::Edit
            {
                self.open_entry(scene.document, sheet.pos_at(at));
            }
            self.follow_drag(ui, scene, sheet, response, at);
        }
        response.context_menu(|ui| self.menu(ui, scene));
    }

    /// Links, and things dragged from the palette.
    fn draw_with_pointer(
        &mut self,
        ui: &Ui,
        scene: &mut SceneOf<K>,
        sheet: &PlacedLayout,
        response: &Response,
        at: Pos2,
    ) {
        let ladder = scene.project().rungs();
        let (pos, tool) = (sheet.pos_at(at), response.dnd_hover_payload::<Tool>().map(|tool| *tool));
        let dropped = tool.is_some() && response.dnd_release_payload::<Tool>().is_some();
        let link = match tool {
            Some(Tool::Link) => Some(sheet.layout.nearest_link(sheet.placement.point(at))),
            Some(tool) => {
                let landing = tool.landing(pos, ladder.columns());
                sheet.ghost_area(ui, &Area::between(landing, landing));
                if dropped {
                    self.use_tool(scene, tool, pos);
                }
                return;
            }
            None => sheet.link_at(at).filter(|_| response.hovered() && self.drag.is_none()),
        };
        if let Some(link) = link {
            sheet.ghost_link(ui, link, ladder.has_link(link));
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if dropped || response.clicked() {
                edits::toggle_link(scene.document, link);
            }
        }
    }

    fn follow_drag(
        &mut self,
        ui: &Ui,
        scene: &mut SceneOf<K>,
        sheet: &PlacedLayout,
        response: &Response,
        at: Pos2,
    ) {
        let (document, pos) = (&mut **scene.document, sheet.pos_at(at));
        if let Some(origin) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started_by(PointerButton::Primary))
        {
            self.drag = Some(begin_drag(document, sheet, origin, scene.live.mode == Mode::Edit));
        }
        let (released, view) = (response.drag_stopped(), ui.clip_rect());
        let Some(drag) = self.drag.take().filter(|_| response.dragged() || released) else { return };
        match drag {
            Drag::Cells(anchor) => document.select(Selection { anchor, cursor: pos }),
            Drag::Lines(from) => document.select(whole_lines(document, from, pos.line)),
            Drag::Move(held) => {
                let landing = moved(document, held, pos);
                sheet.ghost_area(ui, &landing);
                ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
                // Escape ends a drag too, and so does letting go somewhere else.
                if released && view.contains(at) && ui.input(|input| input.pointer.any_released()) {
                    edits::move_selection(document, &landing)
                        .into_iter()
                        .for_each(|notice| scene.controls.ask(Request::Tell(notice)));
                }
            }
        }
        if !released {
            self.drag = Some(drag);
            if !view.y_range().contains(at.y) {
                ui.scroll_with_delta(vec2(0.0, SCROLL_STEP.copysign(view.top() - at.y)));
                ui.ctx().request_repaint();
            }
        }
    }

    fn menu(&mut self, ui: &mut Ui, scene: &mut SceneOf<K>) {
        let cursor = scene.document.cursor();
        K::menu(ui, scene);
        if scene.live.mode != Mode::Edit {
            return scene.controls.menu(ui, &[&[Action::Copy, Action::Rename, Action::Comment]]);
        }
        ui.menu_button("Draw", |ui| {
            for tool in
                scene.project().tool_groups().into_iter().take(K::GROUPS_IN_MENU).flat_map(|(_, tools)| tools)
            {
                if ui.button(tool.name()).on_hover_text(tool.help()).clicked() {
                    self.use_tool(scene, tool, cursor);
                }
            }
        });
        let clipboard = [Action::Cut, Action::Copy, Action::Paste, Action::Delete];
        let lines = [Action::InsertLine, Action::DeleteLines, Action::MoveUp, Action::MoveDown];
        scene.controls.menu(ui, &[&[], &clipboard, &lines, &[Action::Comment, Action::Rename]]);
    }
}

fn click(document: &mut Document, sheet: &PlacedLayout, at: Pos2, extends: bool) {
    let cursor = sheet.pos_at(at);
    let anchor = if extends { document.selection().anchor } else { cursor };
    document.select(if sheet.is_in_gutter(at) {
        whole_lines(document, anchor.line, cursor.line)
    } else {
        Selection { anchor, cursor }
    });
}

/// In the simulator, an input's contact is its switch. On a device a stray click must move nothing.
fn operate<K: Dialect>(ui: &Ui, scene: &mut SceneOf<K>, response: &Response, pos: Pos, in_gutter: bool) {
    if let Some((input, is_button)) = K::input_at(scene.document, pos).filter(|_| !in_gutter) {
        if response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        if front::operated(ui, response, is_button) {
            scene.ask(Request::Operate(input));
        }
    }
}

/// A contact, a coil or a selection is moved. Anywhere else a drag selects.
fn begin_drag(document: &mut Document, sheet: &PlacedLayout, origin: Pos2, can_draw: bool) -> Drag {
    let (pos, selection, ladder) = (sheet.pos_at(origin), document.selection(), document.project().rungs());
    let is_symbol = ladder.has_symbol(pos);
    if sheet.is_in_gutter(origin) {
        Drag::Lines(pos.line)
    } else if can_draw && selection.anchor != selection.cursor && selection.area().contains(pos) {
        Drag::Move(pos)
    } else if can_draw && is_symbol {
        document.select(Selection::at(pos));
        Drag::Move(pos)
    } else {
        Drag::Cells(pos)
    }
}

/// Where the selection lands if the cell `held` goes to `to`, as far as it can follow.
fn moved(document: &Document, held: Pos, to: Pos) -> Area {
    let (Area { lines, columns }, coil_column) =
        (document.selection().area(), document.project().rungs().columns());
    let line = (lines.start + to.line).saturating_sub(held.line);
    let column = match columns.contains(&coil_column) {
        true => columns.start,
        false => (columns.start + to.column).saturating_sub(held.column).min(coil_column - columns.len()),
    };
    Area { lines: line..line + lines.len(), columns: column..column + columns.len() }
}
