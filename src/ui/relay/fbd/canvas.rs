//! Paints the sheet, with what is selected, found or wrong on it, and gives each thing its label.

use std::collections::{BTreeMap, BTreeSet};

use egui::{Align2, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};

use super::FbdEditor;
use crate::diagram::fbd::{End, FbdDrawing, STEP, Sheet, point};
use crate::project::RelayProject;
use crate::relay::fbd::{Bounds, Gate, LABEL_ROOM, NodeId, Part, Pin, Port, Signal, Spot};
use crate::relay::{Finding, Place};
use crate::ui::document::Picked;
use crate::ui::live::{LiveView, Mode};
use crate::ui::scene::RelayScene;
use crate::ui::widgets;
use crate::ui::widgets::paint::{Brush, Placement, fitted_text};
use crate::ui::widgets::theme::{self, Colours};
use crate::ui::workspace::find::Site;

/// Below this, no text could be read and no pin be hit.
const SMALLEST_DETAIL: f32 = 0.34;
/// Steps between the lines of the grid.
const GRID: i32 = 4;

impl FbdEditor {
    pub(super) fn canvas(&mut self, ui: &mut Ui, scene: &mut RelayScene, found: &BTreeSet<Site>) {
        // Not focusable: the diagram has the keys whenever nothing else has.
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Function block diagram"));
        ui.shrink_clip_rect(rect);
        let (is_first, sheet) = (self.sheet.is_none(), self.sheet(scene.document));
        if let Some(all) = is_first.then(|| sheet.bounds()).flatten() {
            self.cursor = Spot::new(all.min.x + LABEL_ROOM, all.max.y + GRID).clamped();
        }
        self.view.update(ui, &response, || sheet.bounds());
        self.pointer(ui, scene, &sheet, &response);
        let sheet = self.sheet(scene.document);
        self.follow_selection(&sheet, scene.document.picked());
        let shown = self.drag.as_ref().and_then(|drag| drag.preview()).unwrap_or(&sheet);
        let (placement, view) = (self.view.placement(rect), self.view.visible(rect));
        if scene.live.mode == Mode::Edit {
            grid(ui, placement, view);
            self.hints(ui, scene, placement);
        }
        mark_selection(ui, scene, shown, placement, found);
        let live = scene.live.for_drawing();
        let shapes = FbdDrawing::draw(scene.project(), shown, view, live, placement.zoom >= SMALLEST_DETAIL);
        Brush::new(ui, placement, scene.live.stale.is_some()).paint(shapes);
        describe(ui, scene, shown, (placement, view), self.drag.is_none() && self.entry.is_none());
        self.paint_drag(ui, scene, &sheet, &response);
        self.show_entry(ui, scene, &sheet, placement);
    }

    /// What the pointer picks is in view already, and must not move under it.
    fn follow_selection(&mut self, sheet: &Sheet, picked: &Picked) {
        if self.followed != *picked {
            self.followed = picked.clone();
            let ids: BTreeSet<_> = picked.nodes().into_iter().chain(picked.node()).collect();
            let labels =
                sheet.labels.iter().filter(|label| ids.contains(&label.end.node())).map(|label| label.frame);
            let all = ids
                .iter()
                .filter_map(|id| sheet.nodes.get(id))
                .map(|node| node.frame())
                .chain(labels)
                .reduce(Bounds::union);
            all.filter(|_| ids.len() == 1 || ids.len() < sheet.nodes.len())
                .into_iter()
                .for_each(|all| self.view.reveal(all));
        }
    }

    fn hints(&self, ui: &Ui, scene: &RelayScene, placement: Placement) {
        let (colours, painter) = (Colours::of(ui), ui.painter());
        if *scene.document.picked() == Picked::default() && self.drag.is_none() {
            let at = placement.screen(point(self.cursor));
            painter
                .line(vec![at + vec2(12.0, 0.0), at, at + vec2(0.0, 12.0)], Stroke::new(2.0, colours.accent));
        }
        if scene.project().program.nodes().next().is_none() {
            let room = ui.clip_rect();
            for (y, hint) in [
                (-10.0, "Type a gate, an address or a name, such as and, i1 or Start, and press Enter."),
                (10.0, "Or drag from the palette, and then from pin to pin. Shift+F1 lists the keys."),
            ] {
                fitted_text(
                    painter,
                    (room.center() + vec2(0.0, y), Align2::CENTER_CENTER),
                    hint.to_owned(),
                    13.5,
                    room.width(),
                    colours.weak,
                );
            }
        }
    }
}

fn grid(ui: &Ui, placement: Placement, view: Bounds) {
    if placement.zoom >= SMALLEST_DETAIL {
        let (stroke, room) = (Stroke::new(1.0, Colours::of(ui).grid), ui.clip_rect());
        let lines = |from: i32, to: i32| (from..=to).filter(|step| step % GRID == 0);
        let screen = |x, y| placement.screen(point(Spot::new(x, y)));
        lines(view.min.x, view.max.x)
            .for_each(|x| _ = ui.painter().vline(screen(x, 0).x, room.y_range(), stroke));
        lines(view.min.y, view.max.y)
            .for_each(|y| _ = ui.painter().hline(room.x_range(), screen(0, y).y, stroke));
    }
}

fn mark_selection(ui: &Ui, scene: &RelayScene, sheet: &Sheet, placement: Placement, found: &BTreeSet<Site>) {
    let (colours, painter) = (Colours::of(ui), ui.painter());
    let halo = |frame: Bounds| placement.frame(frame).expand(1.0 + 3.0 * placement.zoom.min(1.0));
    for (_, node) in sheet.nodes.iter().filter(|&(&id, _)| found.contains(&Site::Node(id))) {
        painter.rect_filled(halo(node.frame()).expand(3.0), 4, colours.warning.gamma_multiply(0.4));
    }
    let tint = colours.accent.gamma_multiply(0.3);
    match scene.document.picked() {
        Picked::Nodes(ids) => {
            for node in ids.iter().filter_map(|id| sheet.nodes.get(id)) {
                painter.rect(
                    halo(node.frame()),
                    3,
                    tint.gamma_multiply(0.5),
                    Stroke::new(1.5, colours.accent),
                    StrokeKind::Inside,
                );
            }
        }
        &Picked::Pin(pin) => {
            let start = sheet.links.get(&pin).and_then(|link| link.from).map(End::Out);
            let labels =
                sheet.labels.iter().filter(|label| label.end == End::In(pin) || Some(label.end) == start);
            let wire = sheet.nets.iter().flat_map(|net| net.segments()).filter(|&(end, _)| end == pin);
            for frame in labels.map(|label| label.frame).chain(wire.map(|(_, segment)| segment)) {
                painter.rect_filled(halo(frame), 3, colours.canvas.lerp_to_gamma(colours.accent, 0.35));
            }
            if let Some(tip) = sheet.tip(End::In(pin)) {
                painter.circle(
                    placement.screen(point(tip)),
                    7.0 * placement.zoom.max(0.6),
                    tint,
                    Stroke::new(1.5, colours.accent),
                );
            }
        }
    }
}

/// Gives each node and pin in view its label and its tooltip, and each node the mark of its worst finding.
fn describe(
    ui: &Ui,
    scene: &RelayScene,
    sheet: &Sheet,
    (placement, view): (Placement, Bounds),
    with_tips: bool,
) {
    let (project, colours, all) = (scene.project(), Colours::of(ui), scene.document.findings());
    let mut findings: BTreeMap<Place, Vec<&Finding>> = BTreeMap::new();
    all.iter().for_each(|finding| findings.entry(finding.place).or_default().push(finding));
    for (&id, node) in sheet.nodes.iter().filter(|(_, node)| node.frame().touches(view)) {
        let (rect, written) =
            (placement.frame(node.frame()), project.program.node(id).and_then(|node| node.part.written()));
        let places = [Place::Node(id)].into_iter().chain(written.map(Place::Block));
        let own: Vec<_> = places.filter_map(|place| findings.get(&place)).flatten().copied().collect();
        if let Some((icon, colour)) =
            own.iter().map(|finding| finding.severity).min().map(|worst| colours.severity(worst))
        {
            let size = 14.0 * placement.zoom.clamp(0.7, 1.5);
            let corner = rect.right_top() + vec2(3.0, -4.0);
            ui.painter().circle_filled(corner, size / 2.0, colours.canvas);
            ui.painter().text(
                corner,
                Align2::CENTER_CENTER,
                icon.unicode(),
                theme::icon_font(size.round()),
                colour,
            );
        }
        let response = ui.interact(rect, ui.scope_id().with(id), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, node_text(project, scene.live, id)));
        if with_tips && !matches!(id, NodeId::Comment(_)) {
            let note = || project.program.address_of(id).map(|address| project.symbols.get(address).comment);
            response.on_hover_ui(|ui| widgets::tip(ui, &node_text(project, scene.live, id), note(), own));
        }
        for (end, tip, _) in sheet.ends(id).filter(|_| placement.zoom >= SMALLEST_DETAIL) {
            let rect = Rect::from_center_size(
                placement.screen(point(tip)),
                Vec2::splat(1.5 * STEP * placement.zoom),
            );
            let response = ui.interact(rect, ui.scope_id().with(end), Sense::hover());
            response
                .widget_info(|| WidgetInfo::labeled(Role::Cell, true, end_text(project, scene.live, end)));
            if with_tips {
                response.on_hover_ui(|ui| widgets::tip(ui, &end_text(project, scene.live, end), None, []));
            }
        }
    }
    for label in
        sheet.labels.iter().filter(|label| label.frame.touches(view) && placement.zoom >= SMALLEST_DETAIL)
    {
        let response = ui.interact(
            placement.frame(label.frame),
            ui.scope_id().with(("label", label.end)),
            Sense::hover(),
        );
        let text = || format!("label {}", signal_text(project, scene.live, label.signal));
        response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, text()));
        if with_tips {
            let note = || label.signal.address().map(|address| project.symbols.get(address).comment);
            response.on_hover_ui(|ui| {
                widgets::tip(ui, &signal_text(project, scene.live, label.signal), note(), [])
            });
        }
    }
}

fn signal_text(project: &RelayProject, live: &LiveView, signal: Signal) -> String {
    match signal.address() {
        None => signal.to_string(),
        Some(address)
            if live.snapshot.is_none() || !(address.kind().has_contact() || address.kind().has_value()) =>
        {
            project.label(address)
        }
        Some(address) => format!("{}, {}", project.label(address), live.described(project, address)),
    }
}

/// `B001`, `Q01`, or the signal of a flag.
fn short_name(project: &RelayProject, id: NodeId) -> String {
    match (id, project.program.node(id).map(|node| &node.part)) {
        (NodeId::Block(address) | NodeId::Coil(address, _), _) => address.to_string(),
        (_, Some(Part::Input(signal))) => format!("flag {signal}"),
        _ => id.to_string(),
    }
}

/// Such as `block B004: timer Run-up (T01), off, 2.5 s`.
fn node_text(project: &RelayProject, live: &LiveView, id: NodeId) -> String {
    let about = |address| signal_text(project, live, Signal::of(address));
    match (project.program.node(id).map(|node| &node.part), id.block()) {
        (Some(Part::Gate(gate)), Some(number)) => format!("block {}: {}", about(number), gate.name()),
        (Some(&Part::Function(address)), _) => format!("{id}: {} {}", address.kind().noun(), about(address)),
        (Some(&Part::Coil(address)), _) => format!("coil {}", about(address)),
        (Some(&Part::Input(signal)), _) => format!("flag {}", signal_text(project, live, signal)),
        (Some(Part::Comment(text)), _) => format!("comment: {text}"),
        _ => id.to_string(),
    }
}

pub fn pin_name(project: &RelayProject, pin: Pin) -> String {
    match (pin.port, project.program.node(pin.node).map(|node| &node.part)) {
        (Port::Input(index), Some(Part::Gate(Gate::Sr))) => {
            if index == 0 { "Set" } else { "Reset" }.to_owned()
        }
        (Port::Input(_), Some(Part::Function(_))) => "Enable".to_owned(),
        (Port::Input(_), Some(part)) if part.inputs() == 1 => "Input".to_owned(),
        (Port::Input(_), _) => format!("Input {}", pin.port),
        (Port::Param(key), _) => {
            project.program.param_at(pin).map_or(key, |(_, param)| param.label).to_owned()
        }
    }
}

fn end_text(project: &RelayProject, live: &LiveView, end: End) -> String {
    let owner = short_name(project, end.node());
    match end {
        End::In(pin) => {
            let signal = project.program.signal_at(pin).map(|signal| signal_text(project, live, signal));
            format!(
                "{} pin of {owner}: {}",
                pin_name(project, pin),
                signal.as_deref().unwrap_or("not connected")
            )
        }
        End::Out(outlet) => format!("{} pin of {owner}", if outlet.is_value { "Value" } else { "Output" }),
    }
}
