//! A layout, and where it lies on the screen.

use egui::{Pos2, Rect};

use crate::diagram::Layout;
use crate::grid::{Area, Pos};
use crate::ui::widgets::paint::Placement;

/// A layout, and where it lies on the screen.
pub struct PlacedLayout {
    pub layout: Layout,
    pub placement: Placement,
}

impl PlacedLayout {
    pub fn cell(&self, pos: Pos) -> Rect {
        self.placement.rect(self.layout.cell(pos))
    }

    pub fn area(&self, area: &Area) -> Rect {
        self.cell(area.top_left()).union(self.cell(Pos::new(area.lines.end - 1, area.columns.end - 1)))
    }

    pub fn pos_at(&self, screen: Pos2) -> Pos {
        self.layout.pos_at(self.placement.point(screen))
    }
}
