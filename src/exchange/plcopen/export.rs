//! A relay's program as LD or FBD that does the same when it is run row by row.

use std::collections::BTreeMap;
use std::ops::Range;

use super::library::{FIRST_FALL, Standard};
use super::sheet::{Outlet, XmlBody};
use crate::grid::{Element, RAIL};
use crate::project::{RelayProject, listing};
use crate::relay::blocks::{BitSource, Block, Param};
use crate::relay::fbd::{ExecutionOrder, Gate, Node, NodeId, Part, Signal};
use crate::relay::{self, Address, Coil, CoilAction, Contact, Finding, Kind, Place, Program};

/// The largest INT.
const MOST_COUNTS: i32 = 32_767;

struct Exporter<'a> {
    program: &'a Program,
    sheet: XmlBody<'a>,
    losses: Vec<Finding>,
}

/// With all that could not be carried over.
pub fn export(
    project: &RelayProject,
    title: &str,
    now: jiff::civil::DateTime,
) -> Result<(String, Vec<Finding>), String> {
    let program = &project.program;
    if let Some(error) = relay::check(program).into_iter().find(Finding::is_error) {
        return Err(format!(
            "the program has errors, which come first. At {}: {}",
            error.place, error.message
        ));
    }
    let mut this = Exporter { program, sheet: XmlBody::new(project), losses: Vec::new() };
    program.ladder().networks().for_each(|network| this.network(network));
    this.diagram();
    for (place, address) in program
        .contacts()
        .filter(|(_, address)| address.is_special() || matches!(address.kind(), Kind::Z | Kind::J | Kind::W))
    {
        this.lose(
            place,
            format!("{address} is driven by the relay itself, and becomes a variable that nothing writes"),
        );
    }
    for (address, _) in program
        .blocks_without_coil()
        .filter(|&(address, _)| program.coils().all(|(_, coil)| coil.address != address))
    {
        this.lose(Place::Block(address), "this is left out: PLCopen has no block like it".to_owned());
    }
    let setup = listing::setup_lines(program)
        .into_iter()
        .filter(|line| !line.starts_with("expansion"))
        .map(|line| format!("`{line}`"));
    let extras = [
        (project.checks.tests.len(), "the tests"),
        (project.checks.rules.len(), "the rules"),
        (project.switches().count(), "the simulator's switches"),
    ];
    let extras: Vec<_> = setup
        .chain(extras.into_iter().filter(|(count, _)| *count > 0).map(|(_, what)| what.to_owned()))
        .collect();
    if !extras.is_empty() {
        this.lose(Place::Settings, format!("PLCopen has no place for {}", extras.join(", ")));
    }
    Ok((this.sheet.finish(if program.is_fbd() { "FBD" } else { "LD" }, title, now), this.losses))
}

impl Exporter<'_> {
    fn lose(&mut self, place: Place, why: String) {
        self.losses.push(Finding::warning(place, why));
    }

    fn edge(&mut self, edge: Contact, power: &[Outlet], column: i32, place: Place) -> Outlet {
        if edge == Contact::Falling {
            self.lose(place, FIRST_FALL.to_owned());
        }
        self.sheet.standard(
            if edge == Contact::Falling { Standard::Falling } else { Standard::Rising },
            &[power],
            column,
        )
    }

    /// A function block goes by its address, and not by its number.
    fn name(&mut self, address: Address) -> String {
        self.sheet.name(
            self.program.node(NodeId::Block(address)).and_then(|node| node.part.written()).unwrap_or(address),
        )
    }

    /// Takes `column` and the one after it. `None` if it is left out.
    fn block(
        &mut self,
        address: Address,
        power: &[Outlet],
        column: i32,
        place: Place,
    ) -> Option<Vec<Outlet>> {
        let bare = Block::bare(address.kind());
        let block = self.program.blocks.get(&address).or(bare.as_ref())?;
        let is_open = |key| matches!(block.active(key), None | Some(Param::Nothing));
        if self.program.is_retentive(address) {
            self.lose(place, format!("{address} is not retained there"));
        }
        match (address.kind(), block.mode(), block.constant("preset")) {
            (Kind::T | Kind::C | Kind::R, 0, _) => Some(power.to_vec()),
            (Kind::T, mode @ (1 | 3), Some(steps)) if is_open("reset") => {
                let millis = block.time_base().micros / 1000 * steps as u64;
                let time = self.sheet.read(&format!("T#{millis}ms"), false, column, 1);
                Some(vec![self.sheet.standard(
                    if mode == 1 { Standard::OnDelay } else { Standard::OffDelay },
                    &[power, &[time]],
                    column + 1,
                )])
            }
            (Kind::C, 1..=6, Some(count @ 1..=MOST_COUNTS)) if is_open("down") => {
                let (source, is_negated) = match block.active("reset") {
                    Some(Param::Bit(BitSource::Open(source))) => (self.name(source), false),
                    Some(Param::Bit(BitSource::Closed(source))) => (self.name(source), true),
                    _ => ((if is_open("reset") { "FALSE" } else { "TRUE" }).to_owned(), false),
                };
                let [reset, count] = [
                    self.sheet.read(&source, is_negated, column, 1),
                    self.sheet.read(&count.to_string(), false, column, 2),
                ];
                Some(vec![self.sheet.standard(Standard::CountUp, &[power, &[reset], &[count]], column + 1)])
            }
            _ => {
                self.lose(place, format!("{} {address} is left out, so nothing writes its variable: no standard block does `{block}`", address.kind().noun()));
                None
            }
        }
    }

    fn network(&mut self, lines: Range<usize>) {
        let ladder = self.program.ladder();
        lines.clone().for_each(|line| self.sheet.comment(ladder.comment(line)));
        let (branches, top, columns) =
            (ladder.branches(lines.clone()), self.sheet.row, ladder.columns() as i32);
        let (mut junctions, mut coils) = (BTreeMap::<usize, Vec<Outlet>>::new(), Vec::new());
        // They come column by column, so each junction is complete before it is read.
        for (pos, from, to) in branches {
            self.sheet.row = top + (pos.line - lines.start) as i32;
            let power = if from == RAIL {
                vec![self.sheet.rail()]
            } else {
                junctions.get(&from).cloned().unwrap_or_default()
            };
            let (column, Some(to)) = (pos.column as i32 + 1, to) else {
                coils.extend(ladder.coil(pos.line).map(|coil| (pos.line, coil, power)));
                continue;
            };
            let leaving = match ladder.cell(pos).element {
                Element::Contact(contact @ (Contact::Open(address) | Contact::Closed(address))) => {
                    let (name, negated) = (
                        self.name(address),
                        format!(r#" negated="{}""#, contact == Contact::Closed(address)),
                    );
                    vec![self.sheet.symbol(("contact", &negated), &name, &power, column)]
                }
                Element::Contact(edge) => vec![self.edge(edge, &power, column, Place::Cell(pos))],
                _ => power,
            };
            let joined = junctions.entry(to).or_default();
            joined.extend(leaving.into_iter().filter(|outlet| !joined.contains(outlet)).collect::<Vec<_>>());
        }
        coils.sort_by_key(|&(line, ..)| line);
        // A relay reads all contacts of a network before it writes a coil, and a PLC may read them again for each.
        let is_read = |coil: &Coil| {
            ladder
                .contacts()
                .any(|(pos, contact)| lines.contains(&pos.line) && contact.address() == Some(coil.address))
        };
        let waits = coils.iter().rev().skip(1).any(|(_, coil, _)| is_read(coil));
        let mut waiting = Vec::new();
        for (line, coil, power) in coils {
            self.sheet.row = top + (line - lines.start) as i32;
            if waits {
                let helper = self.sheet.helper();
                self.sheet.coil("", &helper, &power, columns + 3);
                waiting.push((line, coil, helper));
            } else {
                self.coil(line, coil, &power, columns + 1);
            }
        }
        self.sheet.row = top + lines.len() as i32;
        for (line, coil, helper) in waiting {
            let rail = self.sheet.rail();
            let power = self.sheet.symbol(("contact", ""), &helper, &[rail], 1);
            self.coil(line, coil, &[power], columns + 1);
            self.sheet.row += 1;
        }
    }

    fn coil(&mut self, line: usize, Coil { action, address }: Coil, power: &[Outlet], column: i32) {
        let (name, place) = (self.name(address), Place::Coil(line));
        let (storage, power) = match action {
            _ if !address.kind().can_latch() => ("", self.block(address, power, column, place)),
            CoilAction::Output => ("", Some(power.to_vec())),
            CoilAction::Set => {
                (r#" storage="set""#, Some(vec![self.edge(Contact::Rising, power, column, place)]))
            }
            CoilAction::Reset => {
                (r#" storage="reset""#, Some(vec![self.edge(Contact::Rising, power, column, place)]))
            }
            CoilAction::FlipFlop => ("", Some(vec![self.toggled(&name, power, column, place)])),
        };
        power.into_iter().for_each(|power| self.sheet.coil(storage, &name, &power, column + 2));
    }

    fn toggled(&mut self, name: &str, power: &[Outlet], column: i32, place: Place) -> Outlet {
        let [edge, own] =
            [self.edge(Contact::Rising, power, column, place), self.sheet.read(name, false, column, 2)];
        self.sheet.gate("XOR", &[&[edge], &[own]], column + 1)
    }

    fn signal(&mut self, signal: Option<Signal>, when_open: bool) -> String {
        match signal {
            Some(Signal::Bit(address) | Signal::Value(address)) => self.name(address),
            _ => (if signal.map_or(when_open, |signal| signal == Signal::Hi) { "TRUE" } else { "FALSE" })
                .to_owned(),
        }
    }

    /// A row for each block, in the relay's order, and then the coils, which a relay writes at the end of its scan.
    fn diagram(&mut self) {
        let (program, mut coils) = (self.program, Vec::new());
        for (_, node) in program.nodes() {
            if let Part::Comment(text) = &node.part {
                self.sheet.comment(text);
            }
        }
        for (number, node) in ExecutionOrder::of(program)
            .sequence
            .into_iter()
            .filter_map(|number| Some((number, program.node(NodeId::Block(number))?)))
        {
            let (name, place) = (self.name(number), Place::Node(NodeId::Block(number)));
            let result = match node.part {
                Part::Gate(gate) => Some(self.gate(gate, node, &name, place)),
                Part::Function(address) => {
                    let input = self.signal(node.inputs[0], false);
                    let power = self.sheet.read(&input, false, 0, 0);
                    self.block(address, &[power], 1, place).map(|outlets| outlets[0])
                }
                _ => None,
            };
            result.into_iter().for_each(|result| self.sheet.write(&name, result, 3));
            self.sheet.row += 1;
        }
        for (id, node) in program.nodes() {
            match node.part {
                Part::Coil(address) if address.kind().can_latch() => {
                    let mut source = self.signal(node.inputs[0], false);
                    if node.reads().any(|read| read.kind().can_latch()) {
                        let helper = self.sheet.helper();
                        self.copy(&std::mem::replace(&mut source, helper.clone()), &helper);
                    }
                    coils.push((source, self.name(address)));
                }
                Part::Coil(address) => self.lose(
                    Place::Node(id),
                    format!("{} {address} is left out: PLCopen has no block like it", address.kind().noun()),
                ),
                _ => {}
            }
        }
        coils.into_iter().for_each(|(source, target)| self.copy(&source, &target));
    }

    fn copy(&mut self, source: &str, target: &str) {
        let read = self.sheet.read(source, false, 0, 0);
        self.sheet.write(target, read, 3);
        self.sheet.row += 1;
    }

    fn gate(&mut self, gate: Gate, node: &Node, own: &str, place: Place) -> Outlet {
        let names: Vec<_> = node.inputs[..gate.inputs().into()]
            .iter()
            .map(|&input| self.signal(input, gate.open_level()))
            .collect();
        if let Gate::Boolean(table) = gate {
            return self.truth_table(table, &names);
        }
        let inputs: Vec<_> =
            names.iter().enumerate().map(|(pin, name)| [self.sheet.read(name, false, 0, pin)]).collect();
        let inputs: Vec<_> = inputs.iter().map(|input| &input[..]).collect();
        let first = match gate {
            Gate::Sr => return self.sheet.standard(Standard::ResetWins, &inputs, 1),
            Gate::Pulse => return self.toggled(own, inputs[0], 1, place),
            Gate::Not => "NOT",
            Gate::Xor => "XOR",
            Gate::Or | Gate::Nor => "OR",
            _ => "AND",
        };
        let result = self.sheet.gate(first, &inputs, 1);
        match gate {
            Gate::Nand | Gate::Nor => self.sheet.gate("NOT", &[&[result]], 2),
            Gate::AndEdge => self.edge(Contact::Rising, &[result], 2, place),
            Gate::NandEdge => self.edge(Contact::Falling, &[result], 2, place),
            _ => result,
        }
    }

    /// An AND for each line of the table that is on.
    fn truth_table(&mut self, table: u16, names: &[String]) -> Outlet {
        let mut sum = self.sheet.read("FALSE", false, 1, 0);
        for line in (0..16).filter(|line| table >> line & 1 != 0) {
            self.sheet.row += 1;
            let inputs: Vec<_> = names
                .iter()
                .enumerate()
                .map(|(pin, name)| [self.sheet.read(name, line >> pin & 1 == 0, 0, pin)])
                .collect();
            let product =
                self.sheet.gate("AND", &inputs.iter().map(|input| &input[..]).collect::<Vec<_>>(), 1);
            sum = self.sheet.gate("OR", &[&[product], &[sum]], 2);
        }
        sum
    }
}
