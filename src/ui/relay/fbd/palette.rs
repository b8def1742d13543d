//! The palette: things to click or to drag onto the sheet.

use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::FbdEditor;
use super::tool::Tool;
use crate::diagram::fbd::flag_symbol;
use crate::diagram::{Ink, Shape};
use crate::ui::scene::RelayScene;
use crate::ui::widgets;
use crate::ui::widgets::paint::{Brush, Placement, fitted_text};
use crate::ui::widgets::theme::Colours;

const ROW: f32 = 22.0;
const GAP: f32 = 2.0;
/// The sign of a block, beside its name.
const SIGN: f32 = 34.0;

pub fn palette(ui: &mut Ui, scene: &mut RelayScene, editor: &mut FbdEditor) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, 1.0);
        for (title, tools) in Tool::groups(&scene.project().program) {
            widgets::section(ui, title);
            let across = match tools.first() {
                Some(Tool::Gate(_)) => 2,
                Some(Tool::Function(_)) => 1,
                _ => 4,
            };
            let width = ((ui.available_width() - 6.0 + GAP) / across as f32 - GAP).floor();
            for row in tools.chunks(across) {
                let clicked =
                    ui.horizontal(|ui| row.iter().copied().filter(|&tool| item(ui, tool, width)).last());
                clicked.inner.into_iter().for_each(|tool| editor.use_tool(scene, tool));
            }
        }
    });
}

/// Returns whether it was clicked.
fn item(ui: &mut Ui, tool: Tool, width: f32) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Draw: {}", tool.name())));
    response.dnd_set_drag_payload(tool);
    let (colours, painter) = (Colours::of(ui), ui.painter());
    if response.hovered() || response.has_focus() || response.dragged() {
        painter.rect_filled(rect, 4, colours.wash(colours.accent));
    }
    let has_name = matches!(tool, Tool::Function(_) | Tool::Comment);
    let sign = Rect::from_min_size(rect.min, vec2(if has_name { SIGN } else { width }, ROW)).shrink(2.0);
    let corners = [sign.left_top(), sign.right_top(), sign.right_bottom(), sign.left_bottom()];
    let shape = match tool {
        Tool::Input(_) | Tool::Level(_) => flag_symbol(sign.min.into(), sign.max.into(), Ink::Detail),
        _ => Shape::Body { points: corners.map(Into::into).into(), ink: Ink::Detail },
    };
    Brush::new(ui, Placement { origin: egui::Pos2::ZERO, zoom: 1.0 }, false).paint([shape]);
    fitted_text(
        painter,
        (sign.center(), Align2::CENTER_CENTER),
        tool.sign(),
        12.0,
        sign.width(),
        colours.text,
    );
    if has_name {
        let label = (rect.left_center() + vec2(SIGN + 6.0, 0.0), Align2::LEFT_CENTER);
        fitted_text(painter, label, tool.name(), 13.0, width - SIGN - 6.0, colours.text);
    }
    if response.clicked() {
        // The diagram needs the keys.
        response.surrender_focus();
    }
    response
        .on_hover_text(format!("{}.\nDrag it, or click to draw it after the selection.", tool.help()))
        .clicked()
}
