//! Runs through an LD or FBD body as one scan would. What depends on something that a relay lacks is left out whole, and named.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Node;

use super::library::{self, FIRST_FALL, Standard};
use super::variables::Variables;
use super::xml::{attribute, child, descendants, flag, text_of};
use crate::exchange::expression::Expression;
use crate::exchange::rungs::RungBuilder;
use crate::relay::{Address, Contact};

const MOST_ELEMENTS: usize = 20_000;
const LONGEST_PATH: usize = 100;
/// In contacts. What is larger and read again goes into a relay.
const LARGEST_COPY: usize = 6;
/// Elements closer in height are on one row.
const ROW: f64 = 10.0;

const SKIPPED: &str = "a jump or return above may skip it";

type Power = Result<Expression, String>;

struct Body<'a, 'r> {
    name: &'a str,
    elements: BTreeMap<&'a str, Node<'a, 'a>>,
    connectors: BTreeMap<String, &'a str>,
    /// How often each element is still to be read.
    readers: BTreeMap<&'a str, usize>,
    /// What those that are read again gave.
    values: BTreeMap<&'a str, Power>,
    /// The function blocks that have been called.
    called: BTreeMap<&'a str, Result<(), String>>,
    depth: usize,
    /// The label that a jump above leads to. A return has none.
    skipped_until: Option<&'a str>,
    variables: &'r mut Variables,
    rungs: &'r mut RungBuilder,
}

fn id<'a>(node: Node<'a, 'a>) -> &'a str {
    attribute(node, "localId")
}

fn spot(node: Node) -> [f64; 2] {
    ["x", "y"]
        .map(|axis| child(node, "position").and_then(|at| attribute(at, axis).parse().ok()).unwrap_or(0.0))
}

/// 0 where there is none.
fn turn(node: Node) -> u64 {
    attribute(node, "executionOrderId").parse().unwrap_or(0)
}

fn is_sink(node: Node) -> bool {
    ["coil", "outVariable", "inOutVariable"].contains(&node.tag_name().name())
}

/// Those with a number first; then the rest, row by row. A block that a wire leads from runs when that wire is read.
fn in_order<'a>(body: Node<'a, 'a>) -> Vec<Node<'a, 'a>> {
    let mut nodes: Vec<_> = body.children().filter(Node::is_element).collect();
    nodes.sort_by(|&a, &b| spot(a)[1].total_cmp(&spot(b)[1]));
    nodes
        .chunk_by_mut(|&a, &b| spot(b)[1] - spot(a)[1] < ROW)
        .for_each(|row| row.sort_by(|&a, &b| spot(a)[0].total_cmp(&spot(b)[0])));
    let readers = body.children().filter(|node| !node.has_tag_name("rightPowerRail"));
    let read: BTreeSet<_> = readers
        .flat_map(|node| descendants(node, "connection"))
        .map(|wire| attribute(wire, "refLocalId"))
        .collect();
    nodes.sort_by_key(|&node| {
        (turn(node) == 0, turn(node), node.has_tag_name("block") && read.contains(id(node)))
    });
    nodes
}

pub fn translate<'a>(
    name: &'a str,
    body: Node<'a, 'a>,
    variables: &mut Variables,
    rungs: &mut RungBuilder,
) -> Result<(), String> {
    let nodes = in_order(body);
    if nodes.len() > MOST_ELEMENTS {
        return Err(format!(
            "{name} has more than {MOST_ELEMENTS} elements, far more than a relay holds. Split it"
        ));
    }
    let mut readers = BTreeMap::new();
    let connections = nodes
        .iter()
        .filter(|node| !node.has_tag_name("rightPowerRail"))
        .flat_map(|&node| descendants(node, "connection"));
    let coils = nodes.iter().filter(|node| node.has_tag_name("coil")).map(|&node| id(node));
    connections
        .map(|connection| attribute(connection, "refLocalId"))
        .chain(coils)
        .for_each(|read| *readers.entry(read).or_insert(0) += 1);
    let connectors: BTreeMap<_, _> = descendants(body, "connector")
        .map(|node| (attribute(node, "name").to_lowercase(), id(node)))
        .collect();
    for connector in descendants(body, "continuation")
        .filter_map(|node| connectors.get(&attribute(node, "name").to_lowercase()))
    {
        *readers.entry(*connector).or_insert(0) += 1;
    }
    let elements = nodes.iter().map(|&node| (id(node), node)).collect();
    let mut this = Body {
        name,
        elements,
        connectors,
        readers,
        values: BTreeMap::new(),
        called: BTreeMap::new(),
        depth: 0,
        skipped_until: None,
        variables,
        rungs,
    };
    let mut ids = BTreeSet::new();
    for node in nodes {
        if !id(node).is_empty() && !ids.insert(id(node)) {
            return Err(format!(
                "two elements of {name} have the localId {}. Export the file again",
                id(node)
            ));
        }
        if !this.rungs.is_full() {
            this.statement(node);
        }
    }
    Ok(())
}

impl<'a> Body<'a, '_> {
    fn describe(&self, node: Node) -> String {
        let words = [
            attribute(node, "typeName"),
            attribute(node, "instanceName"),
            attribute(node, "label"),
            &text_of(node, "variable"),
            &text_of(node, "expression"),
        ]
        .join(" ");
        let ([x, y], words) = (spot(node), words.split_whitespace().take(8).collect::<Vec<_>>().join(" "));
        format!("{}, {} {words} (localId {}, at {x}, {y})", self.name, node.tag_name().name(), id(node))
            .replace("  ", " ")
    }

    fn statement(&mut self, node: Node<'a, 'a>) {
        let outcome = match node.tag_name().name() {
            "label"
                if self
                    .skipped_until
                    .take_if(|label| label.eq_ignore_ascii_case(attribute(node, "label")))
                    .is_some() =>
            {
                Ok(())
            }
            "jump" | "return" => {
                // With a second jump there is no telling where the last one ends.
                let label = attribute(node, "label");
                self.skipped_until =
                    Some(if self.skipped_until.is_none_or(|first| first == label) { label } else { "" });
                Err("a relay has no jumps".to_owned())
            }
            _ if self.skipped_until.is_some() && is_sink(node) => Err(SKIPPED.to_owned()),
            "comment" => {
                return self
                    .rungs
                    .comment
                    .extend(text_of(node, "content").lines().map(|line| line.trim().to_owned()));
            }
            _ if is_sink(node) => self.write(node),
            "block" if Standard::named(attribute(node, "typeName")).is_some() => self.call(node),
            "block" if !self.readers.contains_key(id(node)) || turn(node) > 0 || !is_gate(node) => {
                self.readers.entry(id(node)).and_modify(|readers| *readers += 1);
                self.value(node).map(drop)
            }
            "block" | "contact" | "inVariable" | "leftPowerRail" | "rightPowerRail" | "connector"
            | "continuation" | "addData" | "documentation" => Ok(()),
            _ => Err("a relay has nothing like it".to_owned()),
        };
        if let Err(why) = outcome {
            let note = format!("{} is left out: {why}", self.describe(node));
            self.rungs.comment.push(note.clone());
            self.rungs.note(note);
        }
    }

    fn write(&mut self, node: Node<'a, 'a>) -> Result<(), String> {
        let (is_coil, suffix) =
            (node.has_tag_name("coil"), if node.has_tag_name("inOutVariable") { "In" } else { "" });
        if descendants(node, "connection").next().is_none() {
            return if suffix.is_empty() { Err("nothing is connected to it".to_owned()) } else { Ok(()) };
        }
        let power = if is_coil { self.value(node) } else { self.arriving(node) }?;
        let target =
            self.variables.target(&text_of(node, if is_coil { "variable" } else { "expression" }))?;
        let power = self.modified(node, suffix, power, node);
        // A relay's set and reset coils act on an edge, and these on the level.
        let power = match attribute(node, &format!("storage{suffix}")) {
            "set" => power | target.into(),
            "reset" => Expression::from(target) & !power,
            _ => power,
        };
        self.keep_readers_of(target);
        self.rungs.assign(target, power);
        Ok(())
    }

    /// Power that has flowed does not change when a coil further on writes one of its contacts.
    fn keep_readers_of(&mut self, address: Address) {
        for value in self.values.values_mut().flatten().filter(|value| value.addresses().contains(&address)) {
            *value = self.rungs.kept(value.clone());
        }
    }

    /// By the `negated` and `edge` of `node`, which is `element` or a pin of it.
    fn modified(&mut self, node: Node, suffix: &str, power: Expression, element: Node) -> Expression {
        match attribute(node, &format!("edge{suffix}")) {
            _ if flag(node, &format!("negated{suffix}")) => !power,
            "rising" => library::edge(power, Contact::Rising, self.rungs),
            "falling" => {
                self.rungs.note(format!("{}: {FIRST_FALL}", self.describe(element)));
                library::edge(power, Contact::Falling, self.rungs)
            }
            _ => power,
        }
    }

    fn source(&self, connection: Node<'a, 'a>) -> Result<Node<'a, 'a>, String> {
        let wanted = attribute(connection, "refLocalId");
        self.elements
            .get(wanted)
            .copied()
            .ok_or_else(|| format!("it is connected to localId {wanted}, which does not exist"))
    }

    /// All that is connected to an element or a pin, in parallel.
    fn arriving(&mut self, node: Node<'a, 'a>) -> Power {
        let Some(point) = child(node, "connectionPointIn") else { return Ok(Expression::OFF) };
        let direct = child(point, "expression").map(|_| self.variables.bit(&text_of(point, "expression")));
        descendants(point, "connection").try_fold(
            direct.unwrap_or(Ok(Expression::OFF))?,
            |sum, connection| {
                let (source, pin) = (self.source(connection)?, attribute(connection, "formalParameter"));
                Ok(sum
                    | if source.has_tag_name("block") {
                        self.output(source, pin)
                    } else {
                        self.value(source)
                    }?)
            },
        )
    }

    fn output(&mut self, block: Node<'a, 'a>, pin: &str) -> Power {
        let power = match self.variables.instance(attribute(block, "instanceName")) {
            // A block with a number of its own runs in its turn, and until then shows the scan before.
            Some(instance) => {
                if turn(block) == 0 || self.called.contains_key(id(block)) {
                    self.call(block)
                        .map_err(|_| format!("it depends on {}", attribute(block, "instanceName")))?;
                }
                if pin == "ENO" { Ok(Expression::ON) } else { instance.output(pin) }
            }
            None => self.value(block).map(|power| if pin == "ENO" { Expression::ON } else { power }),
        }?;
        let outputs = child(block, "outputVariables")
            .into_iter()
            .flat_map(|pins| pins.children().filter(Node::is_element));
        let own = { outputs }.find(|&own| {
            attribute(own, "formalParameter") == pin
                || (pin.is_empty() && attribute(own, "formalParameter") != "ENO")
        });
        Ok(match own {
            Some(own) => self.modified(own, "", power, block),
            None => power,
        })
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, String>) -> Result<T, String> {
        if self.depth == LONGEST_PATH || self.rungs.is_full() {
            return Err(format!("its wires form a loop, or a path of more than {LONGEST_PATH} elements"));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Each element is worked out once.
    fn value(&mut self, node: Node<'a, 'a>) -> Power {
        // A variable is read when its reader runs.
        match node.tag_name().name() {
            "leftPowerRail" => return Ok(Expression::ON),
            "inOutVariable" => {
                return self
                    .variables
                    .bit(&text_of(node, "expression"))
                    .map(|bit| self.modified(node, "Out", bit, node));
            }
            "inVariable" => {
                return self
                    .variables
                    .bit(&text_of(node, "expression"))
                    .map(|bit| self.modified(node, "", bit, node));
            }
            _ => {}
        }
        let value = self.values.remove(id(node)).unwrap_or_else(|| self.deeper(|this| this.work_out(node)));
        let readers = self.readers.entry(id(node)).or_insert(0);
        *readers = readers.saturating_sub(1);
        let is_read_again = *readers > 0;
        let value = value.map(|power| {
            if is_read_again && power.addresses().len() > LARGEST_COPY {
                self.rungs.kept(power)
            } else {
                power
            }
        });
        if is_read_again || value.is_err() {
            self.values.insert(id(node), value.clone());
        }
        value
    }

    fn work_out(&mut self, node: Node<'a, 'a>) -> Power {
        match node.tag_name().name() {
            "contact" if descendants(node, "connection").next().is_none() => {
                Err(format!("nothing is connected to the contact {}", text_of(node, "variable")))
            }
            "contact" => {
                let (before, bit) = (self.arriving(node)?, self.variables.bit(&text_of(node, "variable"))?);
                Ok(before & self.modified(node, "", bit, node))
            }
            "coil" | "connector" => self.arriving(node),
            "continuation" => {
                let connector = self
                    .connectors
                    .get(&attribute(node, "name").to_lowercase())
                    .and_then(|id| self.elements.get(id));
                self.value(
                    *connector.ok_or_else(|| format!("there is no connector {}", attribute(node, "name")))?,
                )
            }
            "block" if is_gate(node) => self.gate(node),
            "block" => Err(format!("a relay has no block {}", attribute(node, "typeName"))),
            other => Err(format!("a relay has no {other}")),
        }
    }

    /// Apart from EN, which must always be on.
    fn pins(&mut self, block: Node<'a, 'a>) -> Result<Vec<Node<'a, 'a>>, String> {
        let pins = child(block, "inputVariables")
            .into_iter()
            .flat_map(|pins| pins.children().filter(Node::is_element));
        let wired = pins.filter(|&pin| {
            descendants(pin, "connection").chain(descendants(pin, "expression")).next().is_some()
        });
        let (enable, others): (Vec<_>, Vec<_>) =
            wired.partition(|&pin| attribute(pin, "formalParameter") == "EN");
        if enable.into_iter().any(|pin| self.input(pin, block) != Ok(Expression::ON)) {
            return Err(format!(
                "the EN of {} is switched, and a relay's blocks always run",
                attribute(block, "typeName")
            ));
        }
        Ok(others)
    }

    fn input(&mut self, pin: Node<'a, 'a>, block: Node) -> Power {
        self.arriving(pin).map(|power| self.modified(pin, "", power, block))
    }

    fn gate(&mut self, block: Node<'a, 'a>) -> Power {
        let (name, mut result) = (attribute(block, "typeName").to_ascii_uppercase(), None);
        for pin in self.pins(block)? {
            let next = self.input(pin, block)?;
            result = Some(match (&*name, result) {
                ("NOT", _) => !next,
                ("AND", Some(so_far)) => so_far & next,
                ("OR", Some(so_far)) => so_far | next,
                ("XOR", Some(so_far)) => {
                    let [a, b] = [so_far, next].map(|power| self.rungs.contact(power));
                    (a.clone() & !b.clone()) | (!a & b)
                }
                _ => next,
            });
        }
        result.ok_or_else(|| format!("nothing is connected to {name}"))
    }

    /// A loop through a function block reads what it gave in the scan before.
    fn call(&mut self, block: Node<'a, 'a>) -> Result<(), String> {
        if let Some(outcome) = self.called.get(id(block)) {
            return outcome.clone();
        }
        self.called.insert(id(block), Ok(()));
        let outcome = self
            .skipped_until
            .map_or_else(|| self.deeper(|this| this.draw_call(block)), |_| Err(SKIPPED.to_owned()));
        let instance = self.variables.instance(attribute(block, "instanceName")).filter(|_| outcome.is_err());
        self.variables.lost.extend(instance.map(|instance| instance.address));
        self.called.insert(id(block), outcome.clone());
        outcome
    }

    fn draw_call(&mut self, block: Node<'a, 'a>) -> Result<(), String> {
        let name = attribute(block, "instanceName");
        let instance = self
            .variables
            .instance(name)
            .ok_or_else(|| format!("`{name}` is not declared as a {}", attribute(block, "typeName")))?;
        if self.rungs.project.program.blocks.contains_key(&instance.address) {
            return Err(format!("{name} is called twice"));
        }
        let ((names, preset_name), mut inputs, mut preset) =
            (instance.standard.inputs(), [Expression::OFF; 2], String::new());
        for pin in self.pins(block)? {
            let own = attribute(pin, "formalParameter").to_ascii_uppercase();
            match names.iter().position(|name| *name == own) {
                Some(index) => inputs[index] = self.input(pin, block)?,
                None if Some(&*own) == preset_name => {
                    let source = descendants(pin, "connection")
                        .next()
                        .map(|connection| self.source(connection))
                        .transpose()?;
                    preset = self.variables.constant(&text_of(
                        source.or(child(pin, "connectionPointIn")).unwrap_or(pin),
                        "expression",
                    ));
                }
                None => return Err(format!("{} has no input {own}", instance.standard.name())),
            }
        }
        self.keep_readers_of(instance.address);
        for difference in instance.call(inputs, &preset, self.rungs)? {
            self.rungs.note(format!("{}: {difference}", self.describe(block)));
        }
        Ok(())
    }
}

fn is_gate(block: Node) -> bool {
    ["AND", "OR", "XOR", "NOT", "MOVE"]
        .iter()
        .any(|name| name.eq_ignore_ascii_case(attribute(block, "typeName")))
}
