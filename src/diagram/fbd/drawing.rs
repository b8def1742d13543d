//! Draws the part of a sheet that is in view.

use super::{End, Label, Net, Placed, STEP, Sheet, point};
use crate::diagram::{Anchor, Ink, Live, Point, Shape, param_text};
use crate::project::RelayProject;
use crate::relay::blocks::{Block, Param};
use crate::relay::fbd::{Bounds, Gate, NodeId, Part, Port, Row, Signal, Spot};
use crate::relay::{Address, Kind};

const PAD: f32 = 5.0;
const NAME_SIZE: f32 = 12.5;
const DETAIL_SIZE: f32 = 10.5;
/// What an address takes beside a name, and what a live value takes.
const ADDRESS_WIDTH: f32 = 31.0;
const VALUE_WIDTH: f32 = 46.0;

/// The outline of an input flag or a label, which points the way that its signal goes.
pub fn flag_symbol([left, top]: Point, [right, bottom]: Point, ink: Ink) -> Shape {
    let (middle, shoulder) = (top.midpoint(bottom), right - (bottom - top) / 3.0);
    let points = [[left, top], [shoulder, top], [right, middle], [shoulder, bottom], [left, bottom]];
    Shape::Body { points: points.into(), ink }
}

pub struct FbdDrawing<'a> {
    project: &'a RelayProject,
    sheet: &'a Sheet,
    live: Option<Live<'a>>,
    has_text: bool,
    shapes: Vec<Shape>,
}

impl<'a> FbdDrawing<'a> {
    /// Without `has_text`, it is for a scale at which nothing could be read.
    pub fn draw(
        project: &'a RelayProject,
        sheet: &'a Sheet,
        view: Bounds,
        live: Option<Live<'a>>,
        has_text: bool,
    ) -> Vec<Shape> {
        let mut drawing = Self { project, sheet, live, has_text, shapes: Vec::new() };
        sheet
            .nets
            .iter()
            .filter(|net| net.bounds().is_some_and(|frame| frame.touches(view)))
            .for_each(|net| drawing.net(net));
        sheet.labels.iter().filter(|label| label.frame.touches(view)).for_each(|label| drawing.label(label));
        for (&id, placed) in sheet.nodes.iter().filter(|(_, placed)| placed.frame().grown(1, 0).touches(view))
        {
            drawing.node(id, placed);
        }
        drawing.shapes
    }

    /// In another program a block's number means something else.
    fn level(&self, signal: Signal) -> Option<bool> {
        let live = self.live?;
        match signal {
            Signal::Bit(address) => {
                live.bit(address).filter(|_| live.same_program || address.kind() != Kind::B)
            }
            Signal::Hi => Some(true),
            Signal::Lo | Signal::Value(_) => Some(false),
        }
    }

    fn ink_of(&self, level: Option<bool>) -> Ink {
        match (self.live, level) {
            (None, _) => Ink::Plain,
            (_, Some(true)) => Ink::Powered,
            (_, Some(false)) => Ink::Unpowered,
            (_, None) => Ink::Unknown,
        }
    }

    fn ink(&self, signal: Signal) -> Ink {
        if signal.is_value() { Ink::Value } else { self.ink_of(self.level(signal)) }
    }

    /// `None` while nothing runs.
    fn value(&self, address: Address) -> Option<String> {
        let number = self.live?.number(address);
        Some(number.map_or("?".to_owned(), |number| self.project.scale(address).format(number)))
    }

    fn path(&mut self, spots: &[Spot], ink: Ink) {
        self.shapes.push(Shape::Path { points: spots.iter().copied().map(point).collect(), ink });
    }

    fn text(&mut self, at: Point, anchor: Anchor, text: String, max_width: f32, ink: Ink) {
        let size = if ink == Ink::Detail { DETAIL_SIZE } else { NAME_SIZE };
        if !text.is_empty() {
            self.shapes.push(Shape::Text { at, anchor, text, size, max_width, ink });
        }
    }

    /// One text at each side of a row. The right one gets `room`, and the left one the rest.
    fn pair(&mut self, [left, right, y]: [f32; 3], first: (String, Ink), second: (String, Ink), room: f32) {
        let room = if second.0.is_empty() { 0.0 } else { room };
        self.text([left + PAD, y], Anchor::Left, first.0, right - left - 2.0 * PAD - room, first.1);
        self.text([right - PAD, y], Anchor::Right, second.0, room, second.1);
    }

    fn badge(&mut self, addresses: impl IntoIterator<Item = Address>, centre: Point) {
        if let Some(badge) =
            self.live.and_then(|live| addresses.into_iter().find_map(|address| live.badge(address)))
        {
            self.shapes.push(Shape::Badge { centre, badge });
        }
    }

    fn net(&mut self, net: &Net) {
        let ink = self.ink(net.signal);
        net.branches.iter().for_each(|(_, corners)| self.path(corners, ink));
        self.shapes.extend(net.junctions().map(|spot| Shape::Dot { centre: point(spot), ink }));
    }

    fn label(&mut self, label: &Label) {
        self.flag(label.frame, label.signal, label.name.clone());
        if let Some(tip) = self.sheet.tip(label.end).filter(|tip| tip.y < label.frame.min.y) {
            self.path(&[tip, Spot::new(tip.x, label.frame.min.y + 1)], self.ink(label.signal));
        }
    }

    fn flag(&mut self, frame: Bounds, signal: Signal, name: String) {
        let ([left, top], [right, bottom]) = (point(frame.min), point(frame.max));
        self.shapes.push(flag_symbol([left, top + 1.0], [right, bottom - 1.0], self.ink(signal)));
        if !self.has_text {
            return;
        }
        let is_wide = right - left > 2.0 * VALUE_WIDTH;
        let value =
            signal.address().filter(|_| signal.is_value() && is_wide).and_then(|address| self.value(address));
        let (first, second, room) = match (name.is_empty(), value) {
            (true, value) => (signal.to_string(), value.unwrap_or_default(), VALUE_WIDTH),
            (false, Some(value)) => (name, value, VALUE_WIDTH),
            (false, None) => (
                name,
                signal.to_string(),
                ADDRESS_WIDTH - if signal.to_string().len() < 4 { 8.0 } else { 0.0 },
            ),
        };
        self.pair([left - 1.0, right - 1.0, top + STEP], (first, Ink::Name), (second, Ink::Detail), room);
        self.badge(signal.address(), [left - STEP, top + STEP]);
    }

    fn node(&mut self, id: NodeId, placed: &Placed) {
        let Some(node) = self.project.program.node(id) else { return };
        let frame = placed.frame();
        let ([left, top], [right, bottom]) = (point(frame.min), point(frame.max));
        let own = id
            .block()
            .or(node.part.written().filter(|address| address.kind().has_contact()))
            .map(Signal::Bit);
        // A coil with no contact has no state to show but whether it is enabled.
        let ink = own.or(node.inputs[0]).map_or(self.ink_of(Some(false)), |signal| self.ink(signal));
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        match &node.part {
            Part::Comment(text) => {
                for (row, line) in text.lines().enumerate().filter(|_| self.has_text).collect::<Vec<_>>() {
                    self.text(
                        [left, top + (2 * row + 1) as f32 * STEP],
                        Anchor::Left,
                        line.to_owned(),
                        right - left,
                        Ink::Comment,
                    );
                }
            }
            &Part::Input(signal) => self.flag(frame, signal, super::signal_name(self.project, signal)),
            _ => self.shapes.push(Shape::Body { points: corners.into(), ink }),
        }
        self.pins(id, ink);
        if !self.has_text {
            return;
        }
        let heading = [left, right, top + STEP];
        let number = id.block().map(|number| number.to_string()).unwrap_or_default();
        let name = |address: Option<Address>| {
            address.map_or("", |address| self.project.symbols.name(address)).to_owned()
        };
        match (&node.part, self.project.program.block_of(node)) {
            (&Part::Gate(gate), _) => self.gate(gate, placed, number, name(id.block())),
            (_, Some((address, block))) => {
                let title = [name(Some(address)), name(id.block())].into_iter().find(|name| !name.is_empty());
                let (title, aside) = match title {
                    Some(name) => (name, format!("{address} {number}").trim_end().to_owned()),
                    None => (address.to_string(), number),
                };
                let room = 6.3 * aside.len() as f32 + 4.0;
                self.pair(heading, (title, Ink::Name), (aside, Ink::Detail), room);
                self.path(&[frame.min + Spot::new(0, 2), Spot::new(frame.max.x, frame.min.y + 2)], Ink::Rule);
                self.rows(address, block, placed);
            }
            (&(Part::Coil(address) | Part::Function(address)), None) => match name(Some(address)) {
                name if name.is_empty() => {
                    self.pair(heading, (address.to_string(), Ink::Name), (number, Ink::Detail), ADDRESS_WIDTH)
                }
                name => self.pair(
                    heading,
                    (name, Ink::Name),
                    (address.to_string(), Ink::Detail),
                    ADDRESS_WIDTH - 6.0,
                ),
            },
            _ => {}
        }
        self.badge(id.block().into_iter().chain(node.part.written()), [right, top - 2.0]);
    }

    fn is_used(&self, end: End) -> bool {
        matches!(end, End::Out(outlet) if self.sheet.starts.contains(&outlet))
    }

    fn pins(&mut self, id: NodeId, own: Ink) {
        let node = self.project.program.node(id);
        for (end, tip, is_value) in self.sheet.ends(id) {
            let (inwards, link) = match end {
                End::In(pin) => (1, self.sheet.links.get(&pin)),
                End::Out(_) => (-1, None),
            };
            let ink = match (end, link, node.map(|node| &node.part)) {
                _ if is_value => Ink::Value,
                (End::Out(_), _, Some(&Part::Input(signal))) => self.ink(signal),
                (End::Out(_), ..) => own,
                (_, Some(link), _) => self.ink(link.signal),
                (_, None, _) => Ink::Detail,
            };
            let root = tip + Spot::new(inwards, 0);
            self.path(&[tip, root], ink);
            if self.has_text && (is_value || (self.live.is_none() && link.is_none() && !self.is_used(end))) {
                self.shapes.push(Shape::Socket { centre: point(tip), is_square: is_value, ink });
            }
            let negates =
                matches!(node.map(|node| &node.part), Some(Part::Gate(Gate::Not | Gate::Nand | Gate::Nor)));
            if self.has_text && (link.is_some_and(|link| link.inverted) || (negates && inwards < 0)) {
                let [x, y] = point(root);
                self.shapes.push(Shape::Ring { centre: [x - 3.0 * inwards as f32, y], ink });
            }
        }
    }

    fn gate(&mut self, gate: Gate, placed: &Placed, number: String, name: String) {
        let ([left, top], [right, bottom]) = (point(placed.at), point(placed.frame().max));
        let (middle, width) = (left.midpoint(right), right - left - PAD);
        let heading = if name.is_empty() { (number, Ink::Detail) } else { (name, Ink::Name) };
        self.text([middle, top + STEP], Anchor::Centre, heading.0, width, heading.1);
        let (title, detail) = match gate {
            Gate::AndEdge => ("AND", "edge".to_owned()),
            Gate::NandEdge => ("NAND", "edge".to_owned()),
            Gate::Boolean(table) => (gate.keyword(), format!("{table:04X}")),
            _ => (gate.keyword(), String::new()),
        };
        let y = (top + 2.0 * STEP).midpoint(bottom) - if detail.is_empty() { 1.0 } else { STEP };
        let size = if title.len() > 5 { NAME_SIZE } else { 15.0 };
        self.shapes.push(Shape::Text {
            at: [middle, y],
            anchor: Anchor::Centre,
            text: title.to_owned(),
            size,
            max_width: width,
            ink: Ink::Name,
        });
        self.text([middle, y + 2.0 * STEP], Anchor::Centre, detail, width, Ink::Detail);
        for (letter, port) in [("S", 0), ("R", 1)].into_iter().filter(|_| gate == Gate::Sr) {
            let y = top + placed.outline.inlet(Port::Input(port)).unwrap_or(0) as f32 * STEP;
            self.text([left + PAD, y], Anchor::Left, letter.to_owned(), width, Ink::Detail);
        }
    }

    fn rows(&mut self, address: Address, block: &Block, placed: &Placed) {
        let (program, [left, top], [right, _]) =
            (&self.project.program, point(placed.at), point(placed.frame().max));
        for &(row, height) in &placed.outline.rows {
            let (label, text) = match row {
                Row::Input(_) => {
                    let label = if address.kind() == Kind::C && (1..=6).contains(&block.mode()) {
                        "Count"
                    } else {
                        "Enable"
                    };
                    let mode = block.mode_spec().map_or("no such mode", |mode| mode.name).to_owned();
                    self.pair(
                        [left, right, top + height as f32 * STEP],
                        (label.to_owned(), Ink::Detail),
                        (mode, Ink::Detail),
                        right - left - 48.0,
                    );
                    continue;
                }
                Row::Param(param) => match block.get(param) {
                    Param::ValueOf(source) => {
                        (param.label, self.value(source).unwrap_or_else(|| source.to_string()))
                    }
                    Param::Bit(_) | Param::Nothing => (param.label, String::new()),
                    _ => (param.label, param_text(program, block, param)),
                },
                Row::SecondTime => {
                    let partner = program.blocks_run_by(address).nth(1);
                    let time = partner
                        .and_then(|(_, block)| Some(param_text(program, block, block.param("preset")?)));
                    ("Time on", time.unwrap_or_else(|| "?".to_owned()))
                }
                Row::Value => match self.value(address) {
                    Some(value) => ("Value", value),
                    None => {
                        self.text(
                            [right - PAD, top + height as f32 * STEP],
                            Anchor::Right,
                            "Value".to_owned(),
                            right - left,
                            Ink::Detail,
                        );
                        continue;
                    }
                },
            };
            let room = (7.2 * text.chars().count() as f32 + 4.0).min(0.62 * (right - left));
            let ink = if row == Row::Value { Ink::Value } else { Ink::Name };
            self.pair(
                [left, right, top + height as f32 * STEP],
                (label.to_owned(), Ink::Detail),
                (text, ink),
                room,
            );
        }
    }
}
