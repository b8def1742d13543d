//! A program that is only looked at, with some of its places marked.

use std::collections::BTreeSet;

use egui::style::ScrollAnimation;
use egui::{Align, Color32, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use crate::diagram::fbd::{FbdDrawing, Sheet, point, spot};
use crate::diagram::{LadderDrawing, Layout, StepperDrawing, StepperLive};
use crate::project::{Language, Project};
use crate::relay::Place;
use crate::relay::fbd::Bounds;
use crate::ui::stepper::list::Rows;
use crate::ui::widgets::paint::{Brush, Placement};
use crate::ui::widgets::theme::Colours;

pub struct Picture {
    pub project: Project,
    sheet: Option<Sheet>,
    /// Is brought into view once.
    pub reveal: Option<Place>,
}

pub struct PictureStyle<'a> {
    pub name: &'a str,
    pub marked: &'a BTreeSet<Place>,
    pub colour: Color32,
    pub live: Option<StepperLive<'a>>,
    pub is_stale: bool,
}

impl Picture {
    pub fn of(project: Project) -> Self {
        Self {
            sheet: project.relay().filter(|_| project.language() == Language::Fbd).map(Sheet::new),
            project,
            reveal: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, look: &PictureStyle) {
        ui.painter().rect_filled(ui.available_rect_before_wrap(), 0, Colours::of(ui).canvas);
        let reveal = self.reveal.take();
        ScrollArea::both().id_salt(look.name).auto_shrink(false).min_scrolled_height(0.0).show_viewport(
            ui,
            |ui, view| {
                let revealed = match (&self.sheet, self.project.has_list()) {
                    (Some(sheet), _) => self.diagram(ui, sheet, view, look, reveal),
                    (_, true) => self.list(ui, view, look, reveal),
                    _ => self.ladder(ui, view, look, reveal),
                };
                revealed.into_iter().for_each(|rect| {
                    ui.scroll_to_rect_animation(rect, Some(Align::Center), ScrollAnimation::none())
                });
            },
        );
    }

    fn allocate(ui: &mut Ui, size: egui::Vec2, name: &str) -> Rect {
        let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        rect
    }

    fn ladder(&self, ui: &mut Ui, view: Rect, look: &PictureStyle, reveal: Option<Place>) -> Option<Rect> {
        let (project, zoom) =
            (&self.project, (view.width() / Layout::narrowest(&self.project)).clamp(0.5, 1.0));
        let layout = Layout::new(project, project.rungs().len().max(1), view.width() / zoom);
        let placement = Placement {
            origin: Self::allocate(ui, egui::Vec2::from(layout.size()) * zoom, look.name).min,
            zoom,
        };
        let (lines, row) = (layout.lines_between(view.top() / zoom, view.bottom() / zoom), |line| {
            placement.rect([[0.0, layout.top(line)], [layout.size()[0], layout.top(line + 1)]])
        });
        lines
            .clone()
            .filter(|&line| look.marked.contains(&Place::Coil(line)))
            .for_each(|line| _ = ui.painter().rect_filled(row(line), 0, Colours::of(ui).wash(look.colour)));
        let shapes = match project {
            Project::Stepper(own) => StepperDrawing::draw(&own.program, &layout, lines, look.live),
            Project::Relay(own) => LadderDrawing::draw(own, &layout, lines, None),
        };
        Brush::new(ui, placement, look.is_stale).paint(shapes);
        reveal?.pos_in_grid(0).map(|pos| row(pos.line))
    }

    fn list(&self, ui: &mut Ui, view: Rect, look: &PictureStyle, reveal: Option<Place>) -> Option<Rect> {
        let program = &self.project.stepper()?.program;
        let (rows, response) =
            Rows::allocate(ui, program.lines()?, &program.symbols, 1.0, view, look.live.is_some());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, look.name));
        for line in rows.between(view) {
            look.marked
                .contains(&Place::Line(line))
                .then(|| ui.painter().rect_filled(rows.row(line), 0, Colours::of(ui).wash(look.colour)));
            rows.paint(
                ui,
                line,
                look.live.and_then(|live| Some((live, live.places.binary_search(&Place::Line(line)).ok()?))),
                look.is_stale,
            );
        }
        reveal?.pos_in_grid(0).map(|pos| rows.row(pos.line).with_max_x(rows.rect.left() + 1.0))
    }

    fn diagram(
        &self,
        ui: &mut Ui,
        sheet: &Sheet,
        view: Rect,
        look: &PictureStyle,
        reveal: Option<Place>,
    ) -> Option<Rect> {
        let all = sheet.bounds()?.grown(2, 2);
        let ([left, top], [width, height]) = (point(all.min), point(all.max - all.min));
        let zoom = (view.width() / width).clamp(0.55, 1.0);
        let placement = Placement {
            origin: Self::allocate(ui, vec2(width, height) * zoom, look.name).min - vec2(left, top) * zoom,
            zoom,
        };
        let halo = |place: Place| {
            if let Place::Node(id) = place {
                Some(placement.frame(sheet.nodes.get(&id)?.frame()).expand(6.0))
            } else {
                None
            }
        };
        look.marked
            .iter()
            .filter_map(|&place| halo(place))
            .for_each(|halo| _ = ui.painter().rect_filled(halo, 4, look.colour.gamma_multiply(0.45)));
        let visible = Bounds::between(
            spot(placement.point(ui.clip_rect().min)),
            spot(placement.point(ui.clip_rect().max)),
        )
        .grown(2, 2);
        Brush::new(ui, placement, false).paint(FbdDrawing::draw(
            self.project.relay()?,
            sheet,
            visible,
            None,
            true,
        ));
        halo(reveal?)
    }
}
