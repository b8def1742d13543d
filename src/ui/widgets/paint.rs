//! Paints the shapes of a diagram on the screen.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::theme::Colours;
use crate::diagram::{Anchor, Badge, Ink, Point, Shape};

/// Where a diagram lies on the screen.
#[derive(Clone, Copy)]
pub struct Placement {
    pub origin: Pos2,
    pub zoom: f32,
}

impl Placement {
    pub fn screen(self, [x, y]: Point) -> Pos2 {
        self.origin + vec2(x, y) * self.zoom
    }

    pub fn rect(self, [min, max]: [Point; 2]) -> Rect {
        Rect::from_min_max(self.screen(min), self.screen(max))
    }

    pub fn point(self, screen: Pos2) -> Point {
        ((screen - self.origin) / self.zoom).into()
    }
}

pub struct Brush {
    painter: Painter,
    colours: &'static Colours,
    placement: Placement,
    /// Old values lose their colour but keep their weight.
    stale: bool,
}

impl Brush {
    pub fn new(ui: &Ui, placement: Placement, stale: bool) -> Self {
        Self { painter: ui.painter().clone(), colours: Colours::of(ui), placement, stale }
    }

    fn colour(&self, ink: Ink) -> Color32 {
        match ink {
            Ink::Powered | Ink::Unpowered | Ink::Name | Ink::Value if self.stale => {
                self.colours.unpowered.gamma_multiply(0.75)
            }
            Ink::Plain | Ink::Name => self.colours.text,
            Ink::Powered => self.colours.power,
            Ink::Unpowered | Ink::Unknown => self.colours.unpowered,
            Ink::Detail => self.colours.weak,
            Ink::Comment => self.colours.comment,
            Ink::Value => self.colours.value,
            Ink::Rule => self.colours.border,
        }
    }

    pub fn paint(&self, shapes: impl IntoIterator<Item = Shape>) {
        let Placement { zoom, .. } = self.placement;
        for shape in shapes {
            match shape {
                Shape::Path { points, ink } => self.path(&points, ink),
                Shape::Dot { centre, ink } => {
                    let radius = if ink == Ink::Powered { 4.0 } else { 3.0 };
                    self.painter.circle_filled(self.snapped(centre, 1.0), radius * zoom, self.colour(ink));
                }
                Shape::Body { points, ink } => self.body(&points, ink),
                Shape::Socket { centre, is_square, ink } => {
                    let tip = Rect::from_center_size(
                        self.snapped(centre, 1.0),
                        egui::Vec2::splat(zoom * if is_square { 6.0 } else { 4.0 }),
                    );
                    self.painter.rect_filled(tip, if is_square { 0.0 } else { 2.0 * zoom }, self.colour(ink));
                }
                Shape::Ring { centre, ink } => {
                    let stroke = Stroke::new(1.2, self.colour(ink));
                    self.painter.circle(self.snapped(centre, 1.0), 3.0 * zoom, self.colours.canvas, stroke);
                }
                Shape::Glow { min, max } => {
                    let fill = self.colour(Ink::Powered).gamma_multiply(0.25);
                    self.painter.rect_filled(self.placement.rect([min, max]), 2.0 * zoom, fill);
                }
                Shape::Text { at, anchor, text, size, max_width, ink } => {
                    let align = match anchor {
                        Anchor::Left => Align2::LEFT_CENTER,
                        Anchor::Centre => Align2::CENTER_CENTER,
                        Anchor::Right => Align2::RIGHT_CENTER,
                    };
                    let place = (self.placement.screen(at), align);
                    fitted_text(&self.painter, place, text, size * zoom, max_width * zoom, self.colour(ink));
                }
                Shape::Badge { centre, badge: kind } => {
                    badge(&self.painter, kind, self.placement.screen(centre), zoom, self.colours)
                }
            }
        }
    }

    /// Puts a line of `pixels` width onto whole pixels, so that it is crisp.
    fn snapped(&self, point: Point, pixels: f32) -> Pos2 {
        let (scale, at) = (self.painter.pixels_per_point(), self.placement.screen(point));
        let snap = |value: f32| ((value * scale).floor() + pixels % 2.0 / 2.0) / scale;
        pos2(snap(at.x), snap(at.y))
    }

    fn body(&self, points: &[Point], ink: Ink) {
        let (scale, is_on) = (self.painter.pixels_per_point(), ink == Ink::Powered);
        let pixels = (if is_on { 2.0 } else { 1.2 } * self.placement.zoom * scale).round().max(1.0);
        let fill = if is_on { self.colours.wash(self.colour(ink)) } else { self.colours.panel };
        let mut outline: Vec<_> = points.iter().map(|&point| self.snapped(point, pixels)).collect();
        let stroke = Stroke::new(pixels / scale, self.colour(ink));
        if ink == Ink::Unknown {
            self.painter.add(egui::Shape::convex_polygon(outline.clone(), fill, Stroke::NONE));
            outline.extend(outline.first().copied());
            self.painter.extend(egui::Shape::dashed_line(&outline, stroke, 4.0, 3.0));
        } else {
            self.painter.add(egui::Shape::convex_polygon(outline, fill, stroke));
        }
    }

    fn path(&self, points: &[Point], ink: Ink) {
        let (scale, zoom) = (self.painter.pixels_per_point(), self.placement.zoom);
        let (weight, least) = match ink {
            Ink::Powered => (3.0, 2.0),
            Ink::Value => (3.0, if zoom > 0.55 { 3.0 } else { 1.0 }),
            _ => (1.3, 1.0),
        };
        let pixels = (weight * zoom * scale).round().max(least);
        let stroke = Stroke::new(pixels / scale, self.colour(ink));
        // A curve keeps its shape; only its position moves with the straight lines around it.
        let is_straight = points.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]);
        let nudge = egui::Vec2::splat(pixels % 2.0 / 2.0 / scale);
        let place = |&point: &Point| {
            if is_straight { self.snapped(point, pixels) } else { self.placement.screen(point) + nudge }
        };
        let points: Vec<_> = points.iter().map(place).collect();
        if ink == Ink::Unknown && is_straight {
            self.painter.extend(egui::Shape::dashed_line(&points, stroke, 4.0 * zoom, 3.0 * zoom));
        } else if ink == Ink::Value && pixels >= 3.0 {
            // A double line tells a number from a bit without colour.
            self.painter.line(points.clone(), stroke);
            self.painter.line(
                points,
                Stroke::new((pixels - 2.0 * (pixels / 3.0).floor()) / scale, self.colours.canvas),
            );
        } else {
            self.painter.line(points, stroke);
        }
    }
}

/// One line, which ends in an ellipsis if it is wider than `width`.
pub fn fitted_text(
    painter: &Painter,
    (at, align): (Pos2, Align2),
    text: String,
    size: f32,
    width: f32,
    colour: Color32,
) {
    // Half-point sizes keep the font atlas small while zooming.
    let mut job =
        LayoutJob::simple_singleline(text, FontId::proportional((size * 2.0).round() / 2.0), colour);
    job.wrap = TextWrapping::truncate_at_width(width);
    let galley = painter.layout_job(job);
    painter.galley(align.anchor_size(at, galley.size()).min, galley, colour);
}

/// The mark of a forced value.
pub fn badge(painter: &Painter, badge: Badge, centre: Pos2, zoom: f32, colours: &Colours) {
    let (letter, fill) = match badge {
        Badge::Forced => ("F", colours.forced),
        Badge::Inferred => ("i", colours.warning),
    };
    painter.circle_filled(centre, 7.5 * zoom, fill);
    fitted_text(
        painter,
        (centre, Align2::CENTER_CENTER),
        letter.to_owned(),
        12.0 * zoom,
        f32::INFINITY,
        colours.on_strong,
    );
}
