//! One terminal on a device's front.

use egui::{
    Align2, Color32, Frame, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use crate::ui::widgets::paint::fitted_text;
use crate::ui::widgets::theme::Colours;

const TILES_A_ROW: usize = 4;
pub const GAP: f32 = 3.0;
const HEIGHT: f32 = 36.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TileKind {
    Lamp,
    Button,
    Switch,
}

impl TileKind {
    pub fn noun(self) -> &'static str {
        ["Lamp", "Push button", "Switch"][self as usize]
    }
}

pub struct Tile<'a> {
    pub face: TileKind,
    pub address: String,
    pub name: String,
    /// All of it, for those who cannot see it.
    pub label: &'a str,
    pub level: Option<bool>,
    pub is_stale: bool,
}

pub fn case(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let colours = Colours::of(ui);
    Frame::new()
        .fill(colours.control)
        .stroke(Stroke::new(1.0, colours.border))
        .corner_radius(8)
        .inner_margin(6)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(GAP, GAP);
            content(ui);
        });
    ui.add_space(4.0);
}

pub fn tiles<T: Copy>(ui: &mut Ui, addresses: &[T], mut tile: impl FnMut(&mut Ui, T, Vec2)) {
    let width = ((ui.available_width() + GAP) / TILES_A_ROW as f32 - GAP).floor();
    for row in addresses.chunks(TILES_A_ROW) {
        ui.horizontal(|ui| row.iter().for_each(|&address| tile(ui, address, vec2(width, HEIGHT))));
    }
}

impl Tile<'_> {
    /// Also returns whether it was operated.
    pub fn show(self, ui: &mut Ui, size: Vec2) -> (Response, bool) {
        let Self { face, address, name, label, level, is_stale } = self;
        let (colours, is_input, is_button) =
            (Colours::of(ui), face != TileKind::Lamp, face == TileKind::Button);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, label));
        let lit = if is_stale { colours.unpowered } else { colours.power };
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
        fitted_text(painter, (text_at, Align2::LEFT_CENTER), address, 11.5, size.x, colours.weak);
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
        let is_operated = is_input && super::operated(ui, &response, is_button);
        (response, is_operated)
    }
}
