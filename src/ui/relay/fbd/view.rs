//! Which part of the sheet is on the screen, and how large.

use egui::{Rect, Response, Ui, Vec2};

use crate::diagram::fbd::{point, spot};
use crate::relay::fbd::{Bounds, LABEL_ROOM, Spot};
use crate::ui::scene::action::Action;
use crate::ui::scene::preferences::ZOOM_STEP;
use crate::ui::widgets::paint::Placement;

const SMALLEST: f32 = 0.02;
const LARGEST: f32 = 3.0;
/// A diagram opens no smaller than this, so that it can be read.
const SMALLEST_AT_FIRST: f32 = 0.8;
/// In points of the screen.
const BORDER: f32 = 14.0;

pub struct View {
    /// Where the sheet's origin is, from the corner of the canvas.
    offset: Vec2,
    zoom: f32,
    /// Of the canvas in the last frame.
    size: Vec2,
    /// What the next frame is to show.
    fit: Option<Fit>,
}

#[derive(Clone, Copy)]
enum Fit {
    Width,
    Everything,
}

impl Default for View {
    fn default() -> Self {
        Self { offset: Vec2::ZERO, zoom: 1.0, size: Vec2::ZERO, fit: Some(Fit::Width) }
    }
}

impl View {
    pub fn placement(&self, canvas: Rect) -> Placement {
        Placement { origin: (canvas.min + self.offset).round(), zoom: self.zoom }
    }

    pub fn visible(&self, canvas: Rect) -> Bounds {
        let [min, max] = [canvas.min, canvas.max].map(|corner| spot(self.placement(canvas).point(corner)));
        Bounds::between(min, max).grown(1, 1)
    }

    /// `wanted`, or if that is out of view, a point near the top left that is in it.
    pub fn within(&self, wanted: Spot) -> Spot {
        let visible = self.visible(Rect::from_min_size(egui::Pos2::ZERO, self.size));
        if visible.nearest(wanted) == wanted { wanted } else { visible.min + Spot::new(LABEL_ROOM + 3, 4) }
    }

    pub fn ask_to_fit(&mut self) {
        self.fit = Some(Fit::Everything);
    }

    pub fn perform(&mut self, action: Action) {
        match action {
            Action::ZoomIn => self.zoom_about(self.size / 2.0, ZOOM_STEP),
            Action::ZoomOut => self.zoom_about(self.size / 2.0, ZOOM_STEP.recip()),
            Action::ZoomReset => self.zoom_about(self.size / 2.0, self.zoom.recip()),
            _ => self.ask_to_fit(),
        }
    }

    pub fn pan(&mut self, by: Vec2) {
        self.offset += by;
    }

    fn zoom_about(&mut self, fixed: Vec2, factor: f32) {
        let zoom = (self.zoom * factor).clamp(SMALLEST, LARGEST);
        (self.offset, self.zoom) = (fixed + (self.offset - fixed) * zoom / self.zoom, zoom);
    }

    /// Follows the wheel, a pinch, and a request to fit `bounds`.
    pub fn update(&mut self, ui: &Ui, response: &Response, bounds: impl FnOnce() -> Option<Bounds>) {
        self.size = response.rect.size();
        if let Some((fit, bounds)) = self.fit.take().and_then(|fit| Some((fit, bounds()?))) {
            let [min, max] = [bounds.min, bounds.max].map(|corner| Vec2::from(point(corner)));
            let room = (self.size - Vec2::splat(2.0 * BORDER)) / (max - min);
            self.zoom = match fit {
                Fit::Width => room.x.clamp(SMALLEST_AT_FIRST, 1.0),
                Fit::Everything => room.min_elem().clamp(SMALLEST, 1.0),
            };
            self.offset = Vec2::splat(BORDER) - min * self.zoom;
        }
        if let Some(pointer) =
            ui.input(|input| input.pointer.hover_pos()).filter(|_| response.contains_pointer())
        {
            let (factor, scroll) = ui.input(|input| (input.zoom_delta(), input.translation_delta()));
            self.zoom_about(pointer - response.rect.min, factor);
            self.pan(scroll);
        }
    }

    /// Pans as little as brings `frame` into view. Its top left corner wins.
    pub fn reveal(&mut self, frame: Bounds) {
        let [min, max] = [frame.min, frame.max].map(|corner| Vec2::from(point(corner)) * self.zoom);
        let border = Vec2::splat(BORDER);
        self.offset = self.offset.min(self.size - border - max).max(border - min);
    }
}
