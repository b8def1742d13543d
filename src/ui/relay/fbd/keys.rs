//! Drawing with the keyboard.

use egui::{Event, ImeEvent, Key, Modifiers, Ui};

use super::completion::{self, InsertionPoint};
use super::entry::{self, Entry};
use super::{FbdEditor, edits};
use crate::diagram::fbd::{End, Sheet};
use crate::relay::fbd::{Bounds, NodeId, Port, Spot};
use crate::ui::document::{Picked, RelayDocument};
use crate::ui::live::Mode;
use crate::ui::relay::inspector;
use crate::ui::scene::action::Action;
use crate::ui::scene::notice::Notice;
use crate::ui::scene::{RelayScene, Request};
use crate::ui::widgets::paint::Placement;
use crate::ui::widgets::picker::Verdict;

pub const FBD_KEYS: [(&str, &str); 14] = [
    ("and, t1, q1, start", "Draw it, wired to the selection"),
    ("i1, not on a pin", "Feed the pin"),
    ("/i1 on a pin", "Feed it through a NOT"),
    ("Enter", "Open the list, or take from it"),
    ("Esc", "Close the list; select nothing"),
    ("Left, Right", "Into the pins; along the wire"),
    ("Up, Down", "Next pin or block"),
    ("Shift+arrows", "Move the selection"),
    ("2.5 on a block", "Its time or preset"),
    (";", "Comment"),
    ("Space", "Operate a simulated input"),
    ("Shift+click", "Add to the selection"),
    ("Wheel, right drag", "Pan"),
    ("Ctrl+wheel", "Zoom"),
];

impl FbdEditor {
    /// For frames in which no field, menu or dialog has the keys.
    pub fn read_keys(&mut self, ui: &Ui, scene: &mut RelayScene) {
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Event::Text(text) | Event::Ime(ImeEvent::Commit(text)) => {
                    text.chars().for_each(|letter| self.letter(ui, scene, letter))
                }
                Event::Paste(text) => self.paste(scene, &text),
                Event::Key { key, pressed: true, modifiers, .. } if self.entry.is_some() => {
                    self.key_in_entry(scene, key, modifiers);
                }
                Event::Key { key, pressed: true, modifiers, .. } if self.drag.is_none() => {
                    self.key(scene, key, modifiers)
                }
                _ => {}
            }
        }
    }

    fn paste(&mut self, scene: &mut RelayScene, text: &str) {
        let notice = match (&mut self.entry, scene.controls.action_states.of(Action::Paste).obstacle) {
            (Some(entry), _) => return text.trim().chars().for_each(|letter| entry.picker.push(letter)),
            (None, Some(obstacle)) => Some(Notice::news(obstacle)),
            (None, None) => edits::paste(scene.document, text, self.view.within(self.cursor))
                .unwrap_or_else(|why| Some(format!("nothing was pasted: {why}")))
                .map(Notice::fault),
        };
        notice.into_iter().for_each(|notice| scene.ask(Request::Tell(notice)));
    }

    fn letter(&mut self, ui: &Ui, scene: &mut RelayScene, letter: char) {
        if self.entry.is_none() {
            if letter.is_ascii_digit()
                && scene.live.mode == Mode::Edit
                && inspector::begin_number(ui.ctx(), scene.document, &letter.to_string())
            {
                // The field would otherwise see this key again.
                return ui.input_mut(|input| input.events.retain(|event| !matches!(event, Event::Text(_))));
            }
            match (letter, scene.controls.action_states.of(Action::Paste).obstacle) {
                (';', _) => scene.ask(Request::Do(Action::Comment)),
                (' ', _) => {
                    let input = scene
                        .document
                        .address()
                        .filter(|at| at.kind().is_input() && scene.live.mode == Mode::Simulate);
                    input
                        .into_iter()
                        .for_each(|input| scene.ask(Request::Operate(crate::channel::Channel::Bit(input))));
                }
                (_, Some(obstacle)) => scene.ask(Request::Tell(Notice::news(obstacle))),
                _ => self.open_entry(scene.document),
            }
        }
        self.entry.iter_mut().for_each(|entry| entry.picker.push(letter));
    }

    pub(super) fn site(&self, document: &RelayDocument) -> InsertionPoint {
        match document.picked() {
            &Picked::Pin(pin) => InsertionPoint::Pin(pin),
            picked => picked
                .node()
                .and_then(|id| entry::site_after(document.project(), id))
                .unwrap_or(InsertionPoint::Sheet { at: self.cursor, after: None }),
        }
    }

    pub(super) fn open_entry(&mut self, document: &RelayDocument) {
        self.entry = Some(Entry::at(self.site(document)));
    }

    pub(super) fn show_entry(
        &mut self,
        ui: &Ui,
        scene: &mut RelayScene,
        sheet: &Sheet,
        placement: Placement,
    ) {
        let Some(entry) = &mut self.entry else { return };
        let at = match entry.site {
            InsertionPoint::Sheet { at, .. } => at,
            InsertionPoint::Pin(pin) => sheet.tip(End::In(pin)).unwrap_or(self.cursor),
        };
        let project = scene.project();
        let rows = entry
            .suggestions(project)
            .map(|found| found.iter().map(|found| completion::wording(project, found)).collect());
        let anchor = placement.frame(Bounds::between(at, at).grown(1, 1));
        let anchor = anchor.translate(ui.clip_rect().clamp(anchor.center()) - anchor.center());
        match entry.picker.show(ui, anchor, rows, entry.hint()) {
            Verdict::Open => {}
            Verdict::Chosen => self.accept(scene),
            Verdict::Left => self.entry = None,
        }
    }

    fn accept(&mut self, scene: &mut RelayScene) {
        let outcome = self.entry.as_ref().map_or(Ok(false), |entry| entry.accept(scene.document));
        self.entry.take_if(|_| outcome != Ok(false));
        scene.report(outcome.map(drop));
    }

    fn key_in_entry(&mut self, scene: &mut RelayScene, key: Key, modifiers: Modifiers) {
        let Some(entry) = &mut self.entry else { return };
        match entry.picker.key(
            key,
            modifiers,
            entry.suggestions(scene.project()).map_or(0, |found| found.len()),
        ) {
            Verdict::Open => {}
            Verdict::Chosen => self.accept(scene),
            Verdict::Left => self.entry = None,
        }
    }

    fn key(&mut self, scene: &mut RelayScene, key: Key, modifiers: Modifiers) {
        let (document, can_draw) = (&mut *scene.document, scene.live.mode == Mode::Edit);
        let way = match key {
            Key::Enter if can_draw => return self.open_entry(document),
            Key::Backspace if can_draw => return scene.ask(Request::Do(Action::Delete)),
            Key::Escape => {
                let below = edits::frame_of(document, &document.picked().node().into_iter().collect());
                self.cursor = below.map_or(self.cursor, |frame| Spot::new(frame.min.x, frame.max.y + 4));
                return document.pick(Picked::default());
            }
            Key::ArrowLeft => Spot::new(-1, 0),
            Key::ArrowRight => Spot::new(1, 0),
            Key::ArrowUp => Spot::new(0, -1),
            Key::ArrowDown => Spot::new(0, 1),
            _ => return,
        };
        let nodes = document.picked().nodes();
        if !modifiers.shift {
            let next = step(&self.sheet(document), document.picked(), self.cursor, way);
            next.into_iter().for_each(|picked| document.pick(picked));
        } else if nodes.is_empty() {
            self.cursor = (self.cursor + way + way).clamped();
        } else if can_draw {
            document.edit(|project| project.program.shift(&nodes, way));
        }
    }
}

/// Where an arrow key leads.
fn step(sheet: &Sheet, picked: &Picked, cursor: Spot, way: Spot) -> Option<Picked> {
    let Some(id) = picked.node() else { return nearest(sheet, cursor, None).map(Picked::only) };
    let pins: Vec<_> = sheet.nodes.get(&id)?.outline.inlets().map(|(port, ..)| id.pin(port)).collect();
    let further = || nearest(sheet, sheet.nodes[&id].at, Some(way)).map(Picked::only);
    match (picked, way.x) {
        (Picked::Pin(_), 1) => Some(Picked::only(id)),
        (Picked::Pin(pin), -1) => sheet
            .links
            .get(pin)
            .and_then(|link| link.from)
            .map(|from| Picked::only(from.node))
            .or_else(further),
        (Picked::Pin(pin), _) => pins
            .get(pins.iter().position(|other| other == pin)?.checked_add_signed(way.y as isize)?)
            .copied()
            .map(Picked::Pin),
        (_, -1) => {
            let open =
                pins.iter().find(|pin| matches!(pin.port, Port::Input(_)) && !sheet.links.contains_key(pin));
            open.or(pins.first()).copied().map(Picked::Pin).or_else(further)
        }
        (_, 1) => {
            let reader = sheet
                .links
                .values()
                .find(|link| link.from.is_some_and(|from| from.node == id) && link.pin.node != id);
            reader.map(|link| Picked::only(link.pin.node)).or_else(further)
        }
        _ => further(),
    }
}

/// Of the nodes that lie `way` from a point. Sideways counts threefold.
fn nearest(sheet: &Sheet, from: Spot, way: Option<Spot>) -> Option<NodeId> {
    let distance = |at: Spot| {
        let Some(way) = way else { return Some(at.distance(from)) };
        let Spot { x, y } = at - from;
        let (along, aside) = (x * way.x + y * way.y, x * way.y - y * way.x);
        (along > 0).then(|| along.unsigned_abs() + 3 * aside.unsigned_abs())
    };
    sheet.nodes.iter().filter_map(|(&id, node)| Some((distance(node.at)?, id))).min().map(|(_, id)| id)
}
