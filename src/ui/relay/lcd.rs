//! Paints the relay's dot-matrix display.

use std::collections::BTreeMap;

use egui::{Color32, Mesh, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use crate::relay::hmi::{Glyph, Lcd, ROWS};

const LIT: Color32 = Color32::from_rgb(0xC2, 0xE0, 0x9E);
const UNLIT: Color32 = Color32::from_rgb(0x93, 0xA6, 0x86);
const STALE: Color32 = Color32::from_gray(0xB4);
pub const INK: Color32 = Color32::from_rgb(0x17, 0x24, 0x12);
pub const BEZEL: f32 = 4.0;

/// A display on the screen.
pub struct LcdWidget {
    pub response: Response,
    /// The part that has dots.
    pub area: Rect,
}

impl LcdWidget {
    /// As large as fits `width` with dots of whole pixels.
    pub fn allocate(ui: &mut Ui, width: f32, sense: Sense) -> Self {
        let (scale, dots) = (ui.pixels_per_point(), Vec2::from(Lcd::SIZE.map(|dots| dots as f32)));
        let dot = ((width - 2.0 * BEZEL) / dots.x * scale).floor().max(1.0) / scale;
        let (rect, response) = ui.allocate_exact_size(dots * dot + Vec2::splat(2.0 * BEZEL), sense);
        let corner = ((rect.min + Vec2::splat(BEZEL)) * scale).round() / scale;
        Self { response, area: Rect::from_min_size(corner, dots * dot) }
    }

    pub fn cells(&self, row: usize, columns: std::ops::Range<usize>) -> Rect {
        let cell = self.area.width() / Lcd::SIZE[0] as f32 * vec2(8.0, 16.0);
        Rect::from_min_size(
            self.area.min + cell * vec2(columns.start as f32, row as f32),
            cell * vec2(columns.len() as f32, 1.0),
        )
    }

    pub fn paint(
        &self,
        ui: &Ui,
        name: &str,
        lcd: &Lcd,
        characters: &BTreeMap<char, Glyph>,
        is_current: bool,
    ) {
        let text =
            || (0..ROWS).map(|row| lcd.text(row).trim_end().to_owned()).collect::<Vec<_>>().join(" | ");
        let role = if self.response.sense.senses_click() { Role::Button } else { Role::Image };
        self.response.widget_info(|| WidgetInfo::labeled(role, true, format!("{name}: {}", text())));
        if !ui.is_rect_visible(self.area) {
            return;
        }
        let lcd_widget = match (is_current, lcd.is_lit) {
            (false, _) => STALE,
            (_, true) => LIT,
            (_, false) => UNLIT,
        };
        ui.painter().rect(self.area.expand(BEZEL), 3, lcd_widget, Stroke::new(1.0, INK), StrokeKind::Inside);
        let (mut mesh, dot) = (Mesh::default(), self.area.width() / Lcd::SIZE[0] as f32);
        // Large dots stand apart, as they do on the glass.
        let gap = if dot * ui.pixels_per_point() >= 4.0 { ui.pixels_per_point().recip() } else { 0.0 };
        for (y, row) in lcd.dots(characters).into_iter().enumerate().filter(|&(_, row)| row != 0) {
            for x in (0..Lcd::SIZE[0]).filter(|x| row << x >> 127 != 0) {
                mesh.add_colored_rect(
                    Rect::from_min_size(
                        self.area.min + dot * vec2(x as f32, y as f32),
                        Vec2::splat(dot - gap),
                    ),
                    INK,
                );
            }
        }
        ui.painter().add(mesh);
    }
}
