//! The scrolling diagram. Only the lines in view are laid out and painted.

use std::collections::BTreeSet;
use std::ops::Range;

use egui::style::ScrollAnimation;
use egui::{Align2, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::LadderEditor;
use super::dialect::Dialect;
use super::placed::PlacedLayout;
use crate::diagram::Layout;
use crate::grid::{Area, Pos};
use crate::ui::live::Mode;
use crate::ui::scene::SceneOf;
use crate::ui::widgets;
use crate::ui::widgets::paint::{Brush, Placement, fitted_text};
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::workspace::find::Site;

/// Empty lines below the program, to draw on.
const SPARE_LINES: usize = 4;

const SMALLEST_FIT: f32 = 0.5;

impl<K: Dialect> LadderEditor<K> {
    pub(super) fn canvas(&mut self, ui: &mut Ui, scene: &mut SceneOf<K>, found: &BTreeSet<Site>) {
        if ui.rect_contains_pointer(ui.max_rect()) {
            scene.preferences.zoom_by(ui.input(egui::InputState::zoom_delta));
        }
        let room = ui.available_size();
        // In a narrow window the diagram shrinks before it is cut off.
        let fit = room.x / Layout::narrowest(scene.document.any_project());
        let zoom = scene.preferences.zoom() * fit.clamp(SMALLEST_FIT, 1.0);
        ScrollArea::both().auto_shrink(false).show_viewport(ui, |ui, view| {
            let (ladder, selected) = (scene.project().rungs(), scene.document.selection().area());
            let wanted = (ladder.len().max(selected.lines.end) + SPARE_LINES)
                .max((room.y / zoom / Layout::ROW) as usize);
            let layout = Layout::new(
                scene.document.any_project(),
                wanted.min(scene.document.last_line() + 1),
                room.x / zoom,
            );
            let size = (egui::Vec2::from(layout.size()) * zoom).max(room);
            // Not focusable: the diagram has the keys whenever nothing else has.
            let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Ladder diagram"));
            let lines = layout.lines_between(view.top() / zoom, view.bottom() / zoom);
            let sheet = PlacedLayout { layout, placement: Placement { origin: rect.min, zoom } };

            self.paint(ui, scene, &sheet, lines.clone(), found);
            describe_cells(ui, scene, &sheet, lines, self.entry.is_none());
            let before = (scene.document.history().revision(), scene.document.selection());
            self.entry.take_if(|entry| !entry.show(ui, sheet.cell(entry.pos()), scene.document));
            self.pointer(ui, scene, &sheet, &response);
            if before != (scene.document.history().revision(), scene.document.selection()) {
                ui.ctx().request_repaint();
            } else if std::mem::replace(&mut self.followed, scene.document.cursor()) != self.followed {
                let mut cell = sheet.cell(self.followed);
                if self.followed.column == 0 {
                    cell.min.x = rect.left();
                }
                cell.min.y = sheet.placement.screen([0.0, sheet.layout.top(self.followed.line)]).y;
                ui.scroll_to_rect_animation(cell, None, ScrollAnimation::none());
            }
        });
    }

    fn paint(
        &self,
        ui: &Ui,
        scene: &SceneOf<K>,
        sheet: &PlacedLayout,
        lines: Range<usize>,
        found: &BTreeSet<Site>,
    ) {
        let (colours, painter, project) = (Colours::of(ui), ui.painter(), scene.project());
        let (ladder, can_draw) = (project.rungs(), scene.live.mode == Mode::Edit);
        if can_draw {
            for pos in cells(project, lines.clone()) {
                painter.rect_stroke(sheet.cell(pos), 0, Stroke::new(1.0, colours.grid), StrokeKind::Middle);
            }
        }
        for pos in cells(project, lines.clone()).filter(|&pos| found.contains(&Site::Cell(pos))) {
            painter.rect_filled(sheet.cell(pos).shrink(2.0), 4, colours.wash(colours.warning));
        }
        let selection = scene.document.selection();
        let strength = if can_draw { 1.0 } else { 0.45 };
        painter.rect_filled(
            sheet.area(&selection.area()).shrink(1.0),
            4,
            colours.accent.gamma_multiply(0.1 * strength),
        );
        let outline = Stroke::new(1.5, colours.accent.gamma_multiply(strength));
        painter.rect_stroke(sheet.cell(selection.cursor).shrink(2.0), 4, outline, StrokeKind::Inside);

        let shapes = K::draw(ui, scene, sheet, lines);
        Brush::new(ui, sheet.placement, scene.live.stale.is_some()).paint(shapes);
        if ladder.len() == 0 && can_draw && selection.cursor.line < 2 {
            let row = sheet.area(&Area { lines: 2..3, columns: 0..ladder.columns() + 1 });
            for (y, hint) in [(-10.0, K::HINT), (10.0, "Or drag from the palette. Shift+F1 lists the keys.")]
            {
                let place = (row.center() + vec2(0.0, y), Align2::CENTER_CENTER);
                fitted_text(painter, place, hint.to_owned(), 13.5, row.width(), colours.weak);
            }
        }
    }
}

fn cells(project: &impl Dialect, lines: Range<usize>) -> impl Iterator<Item = Pos> {
    let coil_column = project.rungs().columns();
    lines.flat_map(move |line| (0..=coil_column).map(move |column| Pos::new(line, column)))
}

/// Gives each cell its label, its tooltip and the mark of its worst finding.
fn describe_cells<K: Dialect>(
    ui: &Ui,
    scene: &SceneOf<K>,
    sheet: &PlacedLayout,
    lines: Range<usize>,
    with_tips: bool,
) {
    let (project, colours) = (scene.project(), Colours::of(ui));
    for pos in cells(project, lines) {
        let (rect, findings) = (sheet.cell(pos), scene.document.findings_at(pos));
        if let Some((icon, colour)) = findings.first().map(|worst| colours.severity(worst.severity)) {
            let font = theme::icon_font(14.0 * sheet.placement.zoom);
            ui.painter().text(
                rect.right_bottom() - vec2(5.0, 4.0),
                Align2::RIGHT_BOTTOM,
                icon.unicode(),
                font,
                colour,
            );
        }
        let response = ui.interact(rect, ui.scope_id().with(pos), Sense::hover());
        let label = || format!("{}: {}", scene.document.place_at(pos), content(scene, pos));
        response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, label()));
        let remark = K::remark(scene.document, pos);
        if with_tips && (remark.is_some() || !findings.is_empty()) {
            response.on_hover_ui(|ui| widgets::tip(ui, &content(scene, pos), remark, &findings));
        }
    }
}

fn content<K: Dialect>(scene: &SceneOf<K>, pos: Pos) -> String {
    let rungs = scene.project().rungs();
    let text = K::content(scene, pos)
        .unwrap_or_else(|| if rungs.is_occupied(pos) { "wire" } else { "empty" }.to_owned());
    if rungs.has_link(pos) { text + ", linked to the line above" } else { text }
}
