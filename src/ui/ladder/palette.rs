//! The palette: things to click or to drag onto the diagram.

use egui::{Align2, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::dialect::Dialect;
use super::element::ElementKind;
use super::tool::Tool;
use crate::diagram::{Ink, Point, Shape, block_symbol, coil_symbol, contact_symbol};
use crate::relay::{Address, Contact};
use crate::ui::widgets;
use crate::ui::widgets::paint::{Brush, Placement, fitted_text};
use crate::ui::widgets::theme::Colours;

const ROW: f32 = 22.0;

/// Returns the tool that was clicked.
pub fn palette(ui: &mut Ui, project: &impl Dialect) -> Option<Tool> {
    let mut clicked = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (title, tools) in project.tool_groups() {
            widgets::section(ui, title);
            for tool in tools {
                if item(ui, tool, project.has_list()) {
                    clicked = Some(tool);
                }
            }
        }
    });
    clicked
}

/// Returns whether it was clicked.
fn item(ui: &mut Ui, tool: Tool, is_list: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), ROW),
        if is_list { Sense::click() } else { Sense::click_and_drag() },
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Draw: {}", tool.name())));
    response.dnd_set_drag_payload(tool);
    let colours = Colours::of(ui);
    if response.hovered() || response.has_focus() || response.dragged() {
        ui.painter().rect_filled(rect, 4, colours.control);
    }
    let indent = if is_list { 4.0 } else { 46.0 };
    if ui.is_rect_visible(rect) {
        (!is_list).then(|| {
            Brush::new(ui, Placement { origin: rect.left_center() + vec2(21.0, 0.0), zoom: 0.8 }, false)
                .paint(symbol(tool))
        });
        let text = if let (Tool::Instruction(op), true) = (tool, is_list) { op.usage() } else { tool.name() };
        fitted_text(
            ui.painter(),
            (rect.left_center() + vec2(indent, 0.0), Align2::LEFT_CENTER),
            text,
            13.0,
            rect.width() - indent,
            colours.text,
        );
    }
    if response.clicked() {
        // The list that opens needs the keys.
        response.surrender_focus();
    }
    response
        .on_hover_text(format!(
            "{}.\n{}",
            tool.help(),
            if is_list { "Click to type it." } else { "Click to draw it at the cursor, or drag it." }
        ))
        .clicked()
}

/// Centred on the origin.
fn symbol(tool: Tool) -> Vec<Shape> {
    const CENTRE: Point = [0.0, 0.0];
    let path = |from: Point, to: Point| Shape::Path { points: vec![from, to], ink: Ink::Plain };
    let (mut shapes, reach) = match tool {
        Tool::Addressed(ElementKind::Contact { closed }) => {
            let open = Contact::Open(Address::BLINK);
            (contact_symbol(CENTRE, if closed { open.inverted() } else { open }, Ink::Plain), 8.0)
        }
        Tool::Edge(edge) => (contact_symbol(CENTRE, edge, Ink::Plain), 8.0),
        Tool::Addressed(ElementKind::Coil(action)) => (coil_symbol(CENTRE, action, Ink::Plain), 13.0),
        Tool::Block(kind) => {
            (block_symbol(CENTRE, 16.0, kind.prefix().to_owned(), Ink::Plain, Ink::Plain).into(), 16.0)
        }
        Tool::Instruction(op) => super::instructions::symbol(op),
        Tool::Wire => (Vec::new(), 0.0),
        Tool::Link => {
            return vec![
                path([-21.0, -9.0], [21.0, -9.0]),
                path([0.0, -9.0], [0.0, 9.0]),
                path([-21.0, 9.0], [0.0, 9.0]),
            ];
        }
    };
    shapes.extend([path([-21.0, 0.0], [-reach, 0.0]), path([reach, 0.0], [21.0, 0.0])]);
    shapes
}
