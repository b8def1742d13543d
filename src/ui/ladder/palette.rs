//! The palette: things to click or to drag onto the diagram.

use egui::{Align2, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::LadderEditor;
use super::completion::Wanted;
use super::tool::Tool;
use crate::diagram::{Ink, Point, Shape, block_symbol, coil_symbol, contact_symbol};
use crate::relay::{Address, Contact};
use crate::ui::paint::{Brush, Placement, fitted_text};
use crate::ui::scene::Scene;
use crate::ui::theme::Colours;
use crate::ui::widgets;

const ROW: f32 = 22.0;

pub fn palette(ui: &mut Ui, scene: &mut Scene, editor: &mut LadderEditor) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let groups = [
            ("Contacts", Tool::CONTACTS.into()),
            ("Wiring", Tool::WIRING.into()),
            ("Coils", Tool::coils()),
            ("Blocks", Tool::blocks(&scene.project().program)),
        ];
        for (title, tools) in groups {
            widgets::section(ui, title);
            for tool in tools {
                if item(ui, tool) {
                    editor.use_tool(scene, tool, scene.document.cursor());
                }
            }
        }
    });
}

/// Returns whether it was clicked.
fn item(ui: &mut Ui, tool: Tool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Draw: {}", tool.name())));
    response.dnd_set_drag_payload(tool);
    let colours = Colours::of(ui);
    if response.hovered() || response.has_focus() || response.dragged() {
        ui.painter().rect_filled(rect, 4, colours.control);
    }
    Brush::new(ui, Placement { origin: rect.left_center() + vec2(21.0, 0.0), zoom: 0.8 }, false)
        .paint(symbol(tool));
    let label = (rect.left_center() + vec2(46.0, 0.0), Align2::LEFT_CENTER);
    fitted_text(ui.painter(), label, tool.name(), 13.0, rect.width() - 46.0, colours.text);
    if response.clicked() {
        // The list that opens needs the keys.
        response.surrender_focus();
    }
    response.on_hover_text(format!("{}.\nClick to draw it at the cursor, or drag it.", tool.help())).clicked()
}

/// Centred on the origin.
fn symbol(tool: Tool) -> Vec<Shape> {
    const CENTRE: Point = [0.0, 0.0];
    let path = |from: Point, to: Point| Shape::Path { points: vec![from, to], ink: Ink::Plain };
    let (mut shapes, reach) = match tool {
        Tool::Addressed(Wanted::Contact { closed }) => {
            let open = Contact::Open(Address::BLINK);
            (contact_symbol(CENTRE, if closed { open.inverted() } else { open }, Ink::Plain), 8.0)
        }
        Tool::Edge(edge) => (contact_symbol(CENTRE, edge, Ink::Plain), 8.0),
        Tool::Addressed(Wanted::Coil(action)) => (coil_symbol(CENTRE, action, Ink::Plain), 13.0),
        Tool::Block(kind) => {
            (block_symbol(CENTRE, 16.0, kind.prefix().to_owned(), Ink::Plain, Ink::Plain).into(), 16.0)
        }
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
