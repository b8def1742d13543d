//! A picture of the relay's front: input switches, display, keys and output lamps.

mod condition;
mod panel;

use egui::{Align2, Color32, Frame, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::inspector::live_menu;
use super::paint::{badge, fitted_text};
use super::scene::{Request, Scene};
use super::theme::Colours;
use crate::diagram::Badge;
use crate::online::Nature;
use crate::relay::{Address, Kind};

const TILES_A_ROW: usize = 4;
const GAP: f32 = 3.0;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let colours = Colours::of(ui);
    let program = scene.project().program.clone();
    let both = |a, b| program.available(a).chain(program.available(b)).collect::<Vec<_>>();
    let case = Frame::new()
        .fill(colours.control)
        .stroke(Stroke::new(1.0, colours.border))
        .corner_radius(8)
        .inner_margin(6);
    case.show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        tiles(ui, scene, &both(Kind::I, Kind::X), 36.0);
        if let Some(&Nature::Vendor(state)) = scene.live.nature() {
            condition::show(ui, scene, state);
        } else if program.model.display {
            panel::show(ui, scene);
        } else {
            ui.weak(program.model.name);
        }
        tiles(ui, scene, &both(Kind::Q, Kind::Y), 36.0);
    });
    ui.add_space(4.0);
}

/// Whether a switch or button was just operated. A push button acts as it goes down.
pub fn operated(ui: &Ui, response: &Response, momentary: bool) -> bool {
    if momentary {
        let by_key = response.clicked() && !ui.input(|input| input.pointer.any_released());
        by_key || (response.hovered() && ui.input(|input| input.pointer.primary_pressed()))
    } else {
        response.clicked()
    }
}

fn tiles(ui: &mut Ui, scene: &mut Scene, addresses: &[Address], height: f32) {
    let width = ((ui.available_width() + GAP) / TILES_A_ROW as f32 - GAP).floor();
    for row in addresses.chunks(TILES_A_ROW) {
        ui.horizontal(|ui| row.iter().for_each(|&address| tile(ui, scene, address, vec2(width, height))));
    }
}

fn tile(ui: &mut Ui, scene: &mut Scene, address: Address, size: egui::Vec2) {
    let (colours, project, live) = (Colours::of(ui), scene.project(), scene.live);
    let (is_input, switch, level) = (address.kind().is_input(), project.switch(address), live.bit(address));
    let is_button = project.is_push_button(address);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let noun = match (is_input, is_button) {
        (false, _) => "Lamp",
        (_, true) => "Push button",
        _ => "Switch",
    };
    let label = format!("{noun} {}: {}", project.label(address), live.described(project, address));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));

    let lit = if live.stale.is_some() { colours.unpowered } else { colours.power };
    let (fill, ink) =
        if level == Some(true) { (colours.wash(lit), lit) } else { (colours.canvas, colours.unpowered) };
    let border = if is_input && (response.hovered() || response.has_focus()) {
        colours.accent
    } else {
        colours.border
    };
    let painter = ui.painter();
    painter.rect(rect, 4, fill, Stroke::new(1.0, border), StrokeKind::Inside);
    let (text_at, mark) = (rect.left_top() + vec2(5.0, 12.0), rect.right_top() + vec2(-16.0, 12.0));
    fitted_text(painter, (text_at, Align2::LEFT_CENTER), address.to_string(), 11.5, size.x, colours.weak);
    let name = project.symbols.name(address).to_owned();
    fitted_text(
        painter,
        (text_at + vec2(0.0, 15.0), Align2::LEFT_CENTER),
        name,
        12.5,
        size.x - 8.0,
        colours.text,
    );
    let (outline, on_fill) =
        (Stroke::new(1.5, ink), if level == Some(true) { ink } else { Color32::TRANSPARENT });
    match level {
        None => fitted_text(painter, (mark, Align2::CENTER_CENTER), "?".to_owned(), 14.0, size.x, ink),
        Some(_) if !is_input => drop(painter.circle(mark, 6.5, on_fill, outline)),
        Some(_) if is_button => {
            painter.rect_stroke(
                Rect::from_center_size(mark, vec2(17.0, 17.0)),
                4,
                outline,
                StrokeKind::Inside,
            );
            painter.circle(mark, 4.0, on_fill, outline);
        }
        Some(on) => {
            painter.rect(
                Rect::from_center_size(mark, vec2(24.0, 13.0)),
                7,
                on_fill,
                outline,
                StrokeKind::Inside,
            );
            painter.circle_filled(
                mark + vec2(if on { 5.5 } else { -5.5 }, 0.0),
                4.0,
                if on { colours.canvas } else { ink },
            );
        }
    }
    if live.is_forced(address) {
        badge(painter, Badge::Forced, rect.right_bottom() + vec2(-8.0, -8.0), 0.9, colours);
    }

    let wiring = if switch.normally_closed { "Wired normally closed. " } else { "" };
    let comment = project.symbols.get(address).comment;
    let tip =
        format!("{label}\n{comment}").trim_end().to_owned() + &format!("\n{wiring}Right-click for more.");
    if is_input && operated(ui, &response, is_button) {
        scene.ask(Request::Operate(address));
    }
    response.on_hover_text(tip).context_menu(|ui| live_menu(ui, scene, address));
}
