//! The lines of an `fbd` section: the logic, and after `@` how it is drawn.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::words::{parse_phrase, phrase};
use crate::relay::blocks::{self, Param};
use crate::relay::fbd::{Bounds, Fbd, Gate, Node, NodeId, Origin, Part, Port, Signal, Spot};
use crate::relay::{Address, Kind, Logic, Program};

/// Ten for each block that a relay holds.
const MOST_NODES: usize = 5000;
const OPEN: &str = "Nop";

/// What a node does, without its drawing.
pub fn logic_line(id: NodeId, node: &Node) -> String {
    let last = node.inputs.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let inputs =
        node.inputs[..last].iter().map(|input| input.map_or(OPEN.to_owned(), |signal| signal.to_string()));
    let call = |name: &str, table: Option<String>| {
        let arguments: Vec<_> = table.into_iter().chain(inputs.clone()).collect();
        format!(
            "{} = {name}({})",
            id.block().map(|number| number.to_string()).unwrap_or_default(),
            arguments.join(", ")
        )
    };
    match (&node.part, id) {
        (Part::Gate(gate @ Gate::Boolean(table)), _) => call(gate.keyword(), Some(format!("{table:04X}"))),
        (Part::Gate(gate), _) => call(gate.keyword(), None),
        (Part::Function(address), _) => call(&address.to_string(), None),
        (Part::Coil(address), _) if node.part.inputs() == 0 => address.to_string(),
        (Part::Coil(address), _) => {
            format!("{address} = {}", inputs.clone().next().unwrap_or(OPEN.to_owned()))
        }
        (Part::Input(signal), NodeId::Input(number)) => format!("in{number} = {signal}"),
        (Part::Input(_) | Part::Comment(_), _) => "comment".to_owned(),
    }
}

pub fn node_line(id: NodeId, node: &Node) -> String {
    let (logic, Spot { x, y }) = (logic_line(id, node), node.at);
    if let Part::Comment(text) = &node.part {
        return format!("{logic} @ {x},{y} {}", phrase(text));
    }
    let mut line = format!("{logic:31} @ {x},{y}");
    for (port, origin) in &node.origins {
        let _ = match origin {
            Origin::Flag(number) => write!(line, " {port}=in{number}"),
            Origin::Coil => write!(line, " {port}=coil"),
        };
    }
    let cut: Vec<_> = node.cut.iter().map(ToString::to_string).collect();
    if cut.is_empty() { line } else { format!("{line} cut={}", cut.join(",")) }
}

#[derive(Default)]
pub struct FbdReader {
    fbd: Fbd,
    count: usize,
    unplaced: BTreeSet<NodeId>,
    captions: BTreeMap<NodeId, NodeId>,
    /// A comment without a place, which belongs to the next line.
    caption: Option<NodeId>,
}

impl FbdReader {
    pub fn line(&mut self, text: &str) -> Result<NodeId, String> {
        self.count += 1;
        if self.count > MOST_NODES {
            return Err(format!("a diagram has at most {MOST_NODES} lines. Remove some"));
        }
        let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        if keyword.eq_ignore_ascii_case("comment") {
            return self.comment(rest.trim_start());
        }
        let (logic, drawing) =
            text.split_once('@').map_or((text, None), |(logic, drawing)| (logic, Some(drawing)));
        let (id, mut node) = parse_logic(logic.trim())?;
        if let Some(drawing) = drawing {
            parse_drawing(&mut node, drawing)?;
        }
        let id = self.add(id, node, drawing.is_some())?;
        self.captions.extend(self.caption.take().map(|comment| (comment, id)));
        Ok(id)
    }

    fn comment(&mut self, text: &str) -> Result<NodeId, String> {
        if let Some(placed) = text.strip_prefix('@') {
            let (at, text) = parse_spot(placed)?;
            return self.add(None, Node::new(Part::Comment(parse_phrase(text)), at), true);
        }
        if let Some(id) = self.caption
            && let Some(Node { part: Part::Comment(above), .. }) = self.fbd.node_mut(id)
        {
            above.extend(["\n", &parse_phrase(text)]);
            return Ok(id);
        }
        let id = self.add(None, Node::new(Part::Comment(parse_phrase(text)), Spot::default()), false)?;
        self.caption = Some(id);
        Ok(id)
    }

    fn add(&mut self, id: Option<NodeId>, mut node: Node, is_placed: bool) -> Result<NodeId, String> {
        let id = id
            .or_else(|| self.fbd.free_id(&node.part, |_| true))
            .ok_or("there are too many of these. Remove some")?;
        if self.fbd.node(id).is_some() {
            return Err(format!("{id} is given twice. Renumber one of the two lines"));
        }
        if !is_placed {
            // The layout keeps this order.
            node.at = Spot::new(0, self.count as i32);
            self.unplaced.insert(id);
        }
        self.fbd.insert(id, node);
        Ok(id)
    }

    /// Lays out what has no place, below what has one.
    pub fn finish(mut self, program: &mut Program) {
        if !self.fbd.is_empty() && self.unplaced.len() == self.fbd.nodes().count() {
            for &output in program.blocks.keys().filter(|address| address.kind().follows_preset()) {
                let _is_drawn_already = self.add(
                    Some(NodeId::Coil(output, 0)),
                    Node::new(Part::Coil(output), Spot::default()),
                    false,
                );
            }
        }
        // The manual names a block's value by its number.
        let functions: BTreeMap<_, _> =
            self.fbd.blocks().filter_map(|(number, node)| Some((number, node.part.written()?))).collect();
        for block in program.blocks.values_mut() {
            for param in block.params() {
                if let Param::ValueOf(source) = block.get(param) {
                    block.set(param, Param::ValueOf(functions.get(&source).copied().unwrap_or(source)));
                }
            }
        }
        program.logic = Logic::Fbd(self.fbd);
        if !self.unplaced.is_empty() {
            let placed =
                program.frames().filter(|(id, _)| !self.unplaced.contains(id)).map(|(_, frame)| frame);
            let corner =
                placed.reduce(Bounds::union).map_or(Spot::MARGIN, |all| Spot::new(all.min.x, all.max.y + 4));
            program.arrange(&self.unplaced, corner, &self.captions);
        }
    }
}

/// Without an id where the line does not give one.
fn parse_logic(text: &str) -> Result<(Option<NodeId>, Node), String> {
    let (name, value) =
        text.split_once('=').map_or((text, None), |(name, value)| (name.trim(), Some(value.trim())));
    let node = |part| Node::new(part, Spot::default());
    if let Some(number) = flag_number(name) {
        return Ok((Some(NodeId::Input(number)), node(Part::Input(value.unwrap_or_default().parse()?))));
    }
    if name.contains(char::is_whitespace) {
        return Err(
            "declarations come first. Move this line above `fbd`, or write it like `B001 = AND(I01, I02)`"
                .to_owned(),
        );
    }
    let address: Address = name.parse()?;
    let (id, mut node, inputs) = match (address.kind(), value) {
        (Kind::AQ | Kind::NQ, None) => (None, node(Part::Coil(address)), Vec::new()),
        (Kind::AQ | Kind::NQ, Some(_)) => {
            return Err(format!(
                "{address} takes its value in a declaration. Write `{address} preset=A01` above `fbd`"
            ));
        }
        (Kind::B, Some(call)) => {
            let (part, inputs) = parse_call(call)?;
            (Some(NodeId::Block(address)), node(part), inputs)
        }
        (_, Some(call)) if call.contains('(') => {
            return Err(format!(
                "a coil takes one signal. Give the gate a line of its own, then write `{address} = B001`"
            ));
        }
        (_, Some(input)) => (None, node(Part::Coil(address)), vec![input]),
        (_, None) => {
            return Err(format!(
                "{address} needs an input. Write it like `Q01 = B001` or `B001 = AND(I01, I02)`"
            ));
        }
    };
    if inputs.len() > node.part.inputs().into() {
        return Err(format!(
            "this has {} inputs and takes {}. Add another gate",
            inputs.len(),
            node.part.inputs()
        ));
    }
    for (slot, text) in node.inputs.iter_mut().zip(inputs) {
        *slot = parse_input(text)?;
    }
    Ok((id, node))
}

fn parse_call(text: &str) -> Result<(Part, Vec<&str>), String> {
    let (name, inside) = text
        .strip_suffix(')')
        .and_then(|text| text.split_once('('))
        .filter(|(_, inside)| !inside.contains('('))
        .ok_or(
            "a block is one gate or function with its inputs in brackets. Write it like `AND(I01, B002)`",
        )?;
    let (name, mut inputs) = (name.trim(), inside.split(',').map(str::trim).collect::<Vec<_>>());
    let part = match Gate::from_keyword(name) {
        Some(Gate::Boolean(_)) => {
            let digits = inputs.remove(0).trim_start_matches("0x");
            let table = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
            Part::Gate(Gate::Boolean(
                table.ok_or("BOOLEAN begins with its table, in four hexadecimal digits such as 15A8")?,
            ))
        }
        Some(gate) => Part::Gate(gate),
        None => match name.parse::<Address>() {
            Ok(address) if address.kind().is_function() => Part::Function(address),
            Ok(address) => {
                return Err(format!(
                    "{address} is not a function block. A coil is written like `{address} = B001`"
                ));
            }
            Err(why) if name.contains(|letter: char| letter.is_ascii_digit()) => return Err(why),
            Err(_) => {
                let gates = Gate::ALL.map(Gate::keyword).join(", ");
                return Err(format!(
                    "`{name}` is not a gate. Use one of {gates}, or a function block such as T01"
                ));
            }
        },
    };
    Ok((part, inputs))
}

fn parse_input(text: &str) -> Result<Option<Signal>, String> {
    if text.is_empty() || text.eq_ignore_ascii_case(OPEN) {
        return Ok(None);
    }
    match text.parse::<Signal>()?.address() {
        // In a ladder that spelling means the opposite, so it is never taken for the plain address.
        Some(address) if text.starts_with(char::is_lowercase) => Err(format!(
            "`{text}` would be a closed contact, which a diagram does not have. Write {address}, and invert it with NOT"
        )),
        Some(address) => Ok(Some(Signal::Bit(address))),
        None => text.parse().map(Some),
    }
}

fn flag_number(text: &str) -> Option<u16> {
    text.strip_prefix("in")?.parse().ok().filter(|number| (1..=NodeId::MOST).contains(number))
}

/// Returns what follows it too.
fn parse_spot(text: &str) -> Result<(Spot, &str), String> {
    let spot = || {
        let (x, rest) = text.split_once(',')?;
        let (y, rest) = rest.trim_start().split_once(char::is_whitespace).unwrap_or((rest.trim(), ""));
        let spot = Spot::new(x.trim().parse().ok()?, y.parse().ok()?);
        (spot == spot.clamped()).then_some((spot, rest.trim_start()))
    };
    spot().ok_or_else(|| {
        format!("a place is two whole numbers of at most {}. Write it like `@ 12,4`", Spot::LIMIT)
    })
}

fn parse_drawing(node: &mut Node, text: &str) -> Result<(), String> {
    let notes;
    (node.at, notes) = parse_spot(text)?;
    let params = node
        .part
        .written()
        .and_then(|address| blocks::spec(address.kind()))
        .map_or(&[][..], |spec| spec.params);
    let ports: Vec<_> = (0..node.part.inputs())
        .map(Port::Input)
        .chain(params.iter().map(|param| Port::Param(param.key)))
        .collect();
    let port = |name: &str| {
        let found = ports.iter().copied().find(|port| port.to_string() == name);
        found.ok_or_else(|| format!("this has no pin `{name}`. Use an input's number or a parameter's key"))
    };
    for note in notes.split_whitespace() {
        match note.split_once('=').map(|(key, value)| (key, value, flag_number(value))) {
            Some(("cut", names, _)) => {
                node.cut.extend(names.split(',').map(port).collect::<Result<Vec<_>, _>>()?)
            }
            Some((name, "coil", _)) => _ = node.origins.insert(port(name)?, Origin::Coil),
            Some((name, _, Some(flag))) => _ = node.origins.insert(port(name)?, Origin::Flag(flag)),
            _ => {
                return Err(format!(
                    "`{note}` is out of place. After a place come only `1=in2`, `1=coil` and `cut=1`"
                ));
            }
        }
    }
    Ok(())
}
