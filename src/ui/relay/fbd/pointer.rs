//! Drawing with the mouse.

use std::collections::BTreeSet;

use egui::{Align2, CursorIcon, FontId, PointerButton, Pos2, Rect, Response, Stroke, StrokeKind, Ui, vec2};

use super::completion::InsertionPoint;
use super::entry::Entry;
use super::hit::{self, Hit};
use super::tool::Tool;
use super::wiring::LooseWire;
use super::{FbdEditor, edits};
use crate::diagram::fbd::{End, Sheet, elbow, point, spot};
use crate::relay::fbd::{Bounds, Node, NodeId, Outline, Part, Spot};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::live::Mode;
use crate::ui::relay::{front, inspector};
use crate::ui::scene::action::Action;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets;
use crate::ui::widgets::paint::Placement;
use crate::ui::widgets::theme::Colours;

/// Points a frame, while a drag is held past the edge.
const SCROLL_STEP: f32 = 12.0;

pub enum Drag {
    Pan,
    /// A rubber band from here, which adds to these.
    Band(Spot, BTreeSet<NodeId>),
    /// The selection, held at a point of the sheet, and how it looks where it is now.
    Move {
        held: [f32; 2],
        by: Spot,
        preview: Option<Sheet>,
    },
    Wire(LooseWire),
}

impl Drag {
    pub fn preview(&self) -> Option<&Sheet> {
        if let Self::Move { preview, .. } = self { preview.as_ref() } else { None }
    }
}

impl FbdEditor {
    pub(super) fn pointer(&mut self, ui: &Ui, scene: &mut RelayScene, sheet: &Sheet, response: &Response) {
        let (placement, before) = (self.view.placement(response.rect), scene.document.picked().clone());
        if let Some(at) = ui
            .input(|input| input.pointer.interact_pos())
            .filter(|_| response.contains_pointer() || self.drag.is_some() || response.dragged())
        {
            let (hit, here) = (hit::at(sheet, placement, at), spot(placement.point(at)));
            if let Some(tool) =
                response.dnd_release_payload::<Tool>().filter(|_| scene.live.mode == Mode::Edit)
            {
                let outcome = tool.part(scene.project()).and_then(|part| {
                    let frame = held_frame(scene, &part, here);
                    edits::drop_part(scene.document, part, frame.min, hit)
                });
                scene.report(outcome);
            } else if response.clicked() || response.secondary_clicked() {
                self.click(ui, scene, response, hit, here);
            }
            if scene.live.mode == Mode::Simulate {
                operate(ui, scene, sheet, response, hit);
            } else if matches!(hit, Some(Hit::Pin(_))) && scene.live.mode == Mode::Edit {
                ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            }
            if let Some(origin) =
                ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
            {
                let draws = scene.live.mode == Mode::Edit && response.dragged_by(PointerButton::Primary);
                self.drag = Some(if draws {
                    begin_drag(ui, scene.document, sheet, placement, origin)
                } else {
                    Drag::Pan
                });
            }
            self.follow_drag(ui, scene, sheet, response, at, hit);
        }
        self.drag.take_if(|_| !response.dragged());
        if before != *scene.document.picked() {
            self.followed = scene.document.picked().clone();
            ui.ctx().request_repaint();
        }
        response.context_menu(|ui| self.menu(ui, scene));
    }

    fn click(&mut self, ui: &Ui, scene: &mut RelayScene, response: &Response, hit: Option<Hit>, here: Spot) {
        let (mut nodes, before) = (scene.document.picked().nodes(), scene.document.picked().clone());
        let picked = match hit {
            Some(Hit::Wire(pin) | Hit::Pin(End::In(pin))) => Picked::Pin(pin),
            Some(Hit::Node(id)) if response.secondary_clicked() && nodes.contains(&id) => {
                Picked::Nodes(nodes)
            }
            Some(Hit::Node(id)) if extends(ui) => {
                let _was_there = nodes.remove(&id) || nodes.insert(id);
                Picked::Nodes(nodes)
            }
            Some(Hit::Node(id)) => Picked::only(id),
            Some(Hit::Pin(out)) => Picked::only(out.node()),
            None => {
                self.cursor = here;
                Picked::default()
            }
        };
        if response.double_clicked() && picked == before && scene.live.mode == Mode::Edit {
            match (picked.node(), &picked) {
                (Some(NodeId::Comment(_)), _) => scene.ask(Request::Do(Action::Comment)),
                (Some(_), Picked::Nodes(_)) => scene.ask(Request::Do(Action::Rename)),
                _ => self.open_entry(scene.document),
            }
        }
        scene.document.pick(picked);
    }

    fn follow_drag(
        &mut self,
        ui: &Ui,
        scene: &mut RelayScene,
        sheet: &Sheet,
        response: &Response,
        at: Pos2,
        hit: Option<Hit>,
    ) {
        let Some(mut drag) = self.drag.take() else { return };
        let (placement, canvas) = (self.view.placement(response.rect), response.rect);
        let here = spot(placement.point(at));
        // Escape ends a drag too, and so does letting go somewhere else.
        let is_dropped =
            response.drag_stopped() && canvas.contains(at) && ui.input(|input| input.pointer.any_released());
        match &mut drag {
            Drag::Pan => {
                self.view.pan(response.drag_delta());
                ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            }
            Drag::Band(from, others) => {
                let inside = sheet
                    .nodes
                    .iter()
                    .filter(|(_, node)| node.frame().overlaps(Bounds::between(*from, here)));
                scene
                    .document
                    .pick(Picked::Nodes(inside.map(|(&id, _)| id).chain(others.iter().copied()).collect()));
            }
            Drag::Move { held, by, preview } => {
                let ([x, y], ids) = (placement.point(at), scene.document.picked().nodes());
                if std::mem::replace(by, spot([x - held[0], y - held[1]])) != *by {
                    *preview = Some(sheet.moved(&ids, *by));
                }
                ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
                if is_dropped {
                    scene.document.edit(|project| project.program.shift(&ids, *by));
                }
            }
            Drag::Wire(wire) if is_dropped => self.drop_wire(scene, wire, sheet, hit, here),
            Drag::Wire(_) => {}
        }
        if response.dragged() && !canvas.contains(at) && !matches!(drag, Drag::Pan) {
            self.view.pan((canvas.clamp(at) - at).normalized() * SCROLL_STEP);
            ui.ctx().request_repaint();
        }
        self.drag = Some(drag);
    }

    fn drop_wire(
        &mut self,
        scene: &mut RelayScene,
        wire: &LooseWire,
        sheet: &Sheet,
        hit: Option<Hit>,
        here: Spot,
    ) {
        let outcome = match (hit.map(|hit| (hit, wire.landing(sheet, hit))), wire.held) {
            (Some((_, Some(end))), held) if end == held => Ok(()),
            (Some((_, Some(end))), _) => scene.document.try_edit(|project, picked| {
                let pin = wire.land(&mut project.program, end)?;
                *picked = Picked::only(pin.node);
                Ok(())
            }),
            (Some((Hit::Node(_), None)), _) => {
                Err("that has no open pin for this wire. Let go on the pin to replace".to_owned())
            }
            (Some(_), _) => Ok(()),
            (None, End::In(pin)) if wire.lifted.is_some() => {
                scene.document.edit(|project| project.program.disconnect(pin));
                Ok(())
            }
            (None, held) => {
                let site = match held {
                    End::In(pin) => InsertionPoint::Pin(pin),
                    End::Out(from) => InsertionPoint::Sheet { at: here, after: Some(from) },
                };
                self.entry = Some(Entry::at(site));
                Ok(())
            }
        };
        scene.report(outcome);
    }

    /// What only shows while the button is down.
    pub(super) fn paint_drag(&self, ui: &Ui, scene: &RelayScene, sheet: &Sheet, response: &Response) {
        let Some(at) = ui.input(|input| input.pointer.interact_pos()) else { return };
        let (placement, colours, painter) =
            (self.view.placement(response.rect), Colours::of(ui), ui.painter());
        let (here, accent) = (spot(placement.point(at)), Stroke::new(1.5, colours.accent));
        let ghost = |frame| {
            painter.rect(
                placement.frame(frame),
                2,
                colours.accent.gamma_multiply(0.12),
                accent,
                StrokeKind::Inside,
            )
        };
        if let Some(Ok(part)) = response.dnd_hover_payload::<Tool>().map(|tool| tool.part(scene.project())) {
            ghost(held_frame(scene, &part, here));
        }
        match &self.drag {
            Some(Drag::Band(from, _)) => _ = ghost(Bounds::between(*from, here)),
            Some(Drag::Wire(wire)) => paint_wire(ui, scene, sheet, placement, wire, at),
            _ => {}
        }
    }

    fn menu(&mut self, ui: &mut Ui, scene: &mut RelayScene) {
        if let Some(address) = scene.document.address() {
            inspector::live_menu(ui, scene, address);
            ui.separator();
        }
        if scene.live.mode != Mode::Edit {
            return scene.controls.menu(ui, &[&[Action::Copy, Action::Rename], &[Action::ZoomFit]]);
        }
        let nodes = scene.document.picked().nodes().len();
        let clipboard = [Action::Cut, Action::Copy, Action::Duplicate, Action::Delete];
        let align =
            [Action::AlignLeft, Action::AlignRight, Action::AlignTop, Action::AlignBottom, Action::Arrange];
        match scene.document.picked() {
            Picked::Pin(_) => scene.controls.menu(ui, &[&[Action::CutWire, Action::Delete, Action::Rename]]),
            _ if nodes > 1 => scene.controls.menu(ui, &[&clipboard, &align]),
            _ if nodes == 1 => scene.controls.menu(ui, &[&clipboard, &[Action::Rename, Action::Comment]]),
            _ => {
                for (title, tools) in Tool::groups(&scene.project().program) {
                    ui.menu_button(title, |ui| {
                        for tool in tools
                            .into_iter()
                            .filter(|tool| ui.button(tool.name()).on_hover_text(tool.help()).clicked())
                            .collect::<Vec<_>>()
                        {
                            self.use_tool(scene, tool);
                        }
                    });
                }
                scene.controls.menu(
                    ui,
                    &[
                        &[],
                        &[Action::Comment, Action::Paste, Action::SelectAll],
                        &[Action::Arrange, Action::ZoomFit],
                    ],
                );
            }
        }
    }
}

fn extends(ui: &Ui) -> bool {
    ui.input(|input| input.modifiers.shift || input.modifiers.command)
}

/// A new node hangs from the pointer by the middle of its top row.
fn held_frame(scene: &RelayScene, part: &Part, at: Spot) -> Bounds {
    let outline = Outline::of(&scene.project().program, &Node::new(part.clone(), at));
    outline.frame(at - Spot::new(outline.size.x / 2, 1))
}

fn begin_drag(
    ui: &Ui,
    document: &mut RelayDocument,
    sheet: &Sheet,
    placement: Placement,
    origin: Pos2,
) -> Drag {
    let (nodes, held) = (document.picked().nodes(), placement.point(origin));
    let wire = |end| Drag::Wire(LooseWire::new(&document.project().program, sheet, end));
    match hit::at(sheet, placement, origin) {
        Some(Hit::Pin(end)) => wire(end),
        Some(Hit::Wire(pin)) => match sheet.links.get(&pin).and_then(|link| link.wire()) {
            // A drag from a wire branches off it.
            Some(from) => wire(End::Out(from)),
            None => wire(End::In(pin)),
        },
        Some(Hit::Node(id)) => {
            if !nodes.contains(&id) {
                document.pick(Picked::only(id));
            }
            Drag::Move { held, by: Spot::default(), preview: None }
        }
        None => Drag::Band(spot(held), if extends(ui) { nodes } else { BTreeSet::new() }),
    }
}

/// In the simulator, an input's flag or label is its switch. On a device a stray click must move nothing.
fn operate(ui: &Ui, scene: &mut RelayScene, sheet: &Sheet, response: &Response, hit: Option<Hit>) {
    let address = match hit {
        Some(Hit::Node(id @ NodeId::Input(_))) => scene.project().program.address_of(id),
        Some(Hit::Wire(pin) | Hit::Pin(End::In(pin))) => sheet
            .labels
            .iter()
            .find(|label| label.end == End::In(pin))
            .and_then(|label| label.signal.address()),
        _ => None,
    };
    if let Some(input) = address.filter(|address| address.kind().is_input()) {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        if front::operated(ui, response, scene.project().is_push_button(input)) {
            scene.ask(Request::Operate(crate::channel::Channel::Bit(input)));
        }
    }
}

/// The pins that would take the wire light up. Over one that would not, it says why.
fn paint_wire(ui: &Ui, scene: &RelayScene, sheet: &Sheet, placement: Placement, wire: &LooseWire, at: Pos2) {
    let (colours, painter, screen) = (Colours::of(ui), ui.painter(), |spot| placement.screen(point(spot)));
    let radius = 5.5 * placement.zoom.max(0.5);
    for tip in wire
        .targets
        .iter()
        .filter_map(|&end| sheet.tip(end))
        .map(screen)
        .filter(|&tip| ui.clip_rect().contains(tip))
    {
        painter.circle(tip, radius, colours.power.gamma_multiply(0.35), Stroke::new(1.5, colours.power));
    }
    let landing = hit::at(sheet, placement, at)
        .and_then(|hit| wire.landing(sheet, hit))
        .filter(|&end| end != wire.held);
    let refusal = landing
        .filter(|end| !wire.targets.contains(end))
        .and_then(|end| wire.land(&mut scene.project().program.clone(), end).err());
    let colour = if refusal.is_some() { colours.error } else { colours.accent };
    let lifted_from =
        wire.lifted.and_then(|link| link.wire()).filter(|_| !matches!(landing, Some(End::Out(_))));
    if let Some(start) = sheet.tip(lifted_from.map_or(wire.held, End::Out)) {
        let end = landing.and_then(|end| sheet.tip(end)).unwrap_or(spot(placement.point(at)));
        painter.line(elbow(start, end).into_iter().map(screen).collect(), Stroke::new(2.0, colour));
        painter.circle_filled(screen(end), radius - 1.0, colour);
    }
    if let Some(why) = refusal {
        let text = painter.layout(widgets::sentence(&why), FontId::proportional(13.0), colours.error, 280.0);
        let room = ui.clip_rect().shrink(8.0);
        let wanted = Align2::LEFT_TOP.anchor_size(at + vec2(14.0, 22.0), text.size());
        let rect: Rect = wanted.translate((room.max - wanted.max).min(egui::Vec2::ZERO));
        painter.rect(rect.expand(6.0), 4, colours.panel, Stroke::new(1.0, colours.error), StrokeKind::Inside);
        painter.galley(rect.min, text, colours.error);
    }
}
