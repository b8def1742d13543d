//! Gives each Boolean variable an address and a symbol.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Node;

use super::library::{Instance, Standard};
use super::literal;
use super::xml::{attribute, child, descendants, flag, text_of};
use crate::exchange::expression::Expression;
use crate::exchange::rungs::RungBuilder;
use crate::relay::{Address, Kind};

/// Its program, or `None` for a global one; and its name in lower case.
type Key = (Option<usize>, String);

enum Meaning {
    Bit(Address),
    /// A number or a time that nothing writes.
    Constant(String),
    Block(Instance),
}

pub struct Variables {
    known: BTreeMap<Key, Meaning>,
    scope: Option<usize>,
    /// The blocks that are left out, whose outputs therefore mean nothing.
    pub lost: BTreeSet<Address>,
}

struct Declared<'a> {
    key: Key,
    node: Node<'a, 'a>,
    owner: &'a str,
    type_name: &'a str,
    /// For a Boolean.
    kind: Kind,
}

fn declarations<'a>(
    holder: Node<'a, 'a>,
    scope: Option<usize>,
    owner: &'a str,
) -> impl Iterator<Item = Declared<'a>> {
    let lists = holder
        .children()
        .filter(|list| list.tag_name().name().ends_with("Vars") && !list.has_tag_name("externalVars"));
    lists.flat_map(move |list| {
        list.children().filter(|node| node.has_tag_name("variable")).map(move |node| {
            let of = child(node, "type").and_then(|of| of.first_element_child());
            let kind = match (attribute(node, "address").get(..2), list.tag_name().name()) {
                (Some("%I"), _) | (None, "inputVars") => Kind::I,
                (Some("%Q"), _) | (None, "outputVars") => Kind::Q,
                _ if flag(list, "retain") || flag(list, "persistent") => Kind::M,
                _ => Kind::N,
            };
            let type_name = of.map_or("nothing", |of| of.attribute("name").unwrap_or(of.tag_name().name()));
            Declared { key: (scope, attribute(node, "name").to_lowercase()), node, owner, type_name, kind }
        })
    })
}

impl Declared<'_> {
    fn initial(&self) -> Option<&str> {
        descendants(child(self.node, "initialValue")?, "simpleValue").next()?.attribute("value")
    }

    /// `%IX0.2` would like to be I03, and `M05` to be M05.
    fn wish(&self, pool: &[Address]) -> Option<Address> {
        let located = attribute(self.node, "address")
            .get(3..)
            .filter(|_| matches!(self.kind, Kind::I | Kind::Q))
            .and_then(|place| {
                let (byte, bit) = place.split_once('.').unwrap_or(("0", place));
                pool.get(8 * usize::from(byte.parse::<u16>().ok()?) + usize::from(bit.parse::<u16>().ok()?))
            });
        located
            .or_else(|| pool.iter().find(|address| address.to_string().eq_ignore_ascii_case(&self.key.1)))
            .copied()
    }

    fn name(&self, address: Address, rungs: &mut RungBuilder) {
        let (own, project) = (attribute(self.node, "name"), &mut rungs.project);
        let is_taken = project.symbols.named(own).next().is_some()
            || own.parse().is_ok_and(|other: Address| {
                other != address
                    && other.to_string().eq_ignore_ascii_case(own)
                    && own.contains(|letter: char| letter.is_ascii_digit())
            });
        if !own.eq_ignore_ascii_case(&address.to_string()) {
            project.rename(address, &if is_taken { format!("{}_{own}", self.owner) } else { own.to_owned() });
        }
        let remarks = [text_of(self.node, "documentation"), attribute(self.node, "address").to_owned()];
        project.describe(address, remarks.join(" ").trim());
    }
}

impl Variables {
    pub fn declared<'a>(
        root: Node<'a, 'a>,
        bodies: &[(Node<'a, 'a>, Node<'a, 'a>)],
        rungs: &mut RungBuilder,
    ) -> Self {
        let globals = descendants(root, "configuration")
            .chain(descendants(root, "resource"))
            .flat_map(|holder| declarations(holder, None, attribute(holder, "name")));
        let locals = bodies.iter().flat_map(|&(pou, _)| {
            child(pou, "interface").into_iter().flat_map(move |holder| {
                declarations(holder, Some(pou.id().get_usize()), attribute(pou, "name"))
            })
        });
        let sinks = bodies
            .iter()
            .flat_map(|(_, body)| body.children())
            .filter(|node| node.has_tag_name("outVariable") || node.has_tag_name("inOutVariable"));
        let written: BTreeSet<_> = sinks.map(|sink| text_of(sink, "expression").to_lowercase()).collect();
        let (bits, others): (Vec<_>, Vec<_>) =
            globals.chain(locals).partition(|variable| variable.type_name == "BOOL");
        let mut this = Self { known: BTreeMap::new(), scope: None, lost: BTreeSet::new() };
        this.place(&bits, rungs);
        for variable in others {
            let is_fixed = !written.contains(&variable.key.1)
                && variable.kind != Kind::I
                && attribute(variable.node, "address").is_empty();
            match (Standard::named(variable.type_name), variable.initial().filter(|_| is_fixed)) {
                (Some(standard), _) => {
                    let instance = Instance::new(standard, rungs);
                    variable.name(instance.address, rungs);
                    if variable.kind == Kind::M {
                        rungs.note(format!(
                            "{} of {} is not retained here",
                            attribute(variable.node, "name"),
                            variable.owner
                        ));
                    }
                    this.known.insert(variable.key, Meaning::Block(instance));
                }
                (None, Some(value)) => {
                    _ = this.known.insert(variable.key.clone(), Meaning::Constant(value.to_owned()))
                }
                _ => rungs.note(format!(
                    "variable {} of {} is left out: it is a {}",
                    attribute(variable.node, "name"),
                    variable.owner,
                    variable.type_name
                )),
            }
        }
        this
    }

    /// Wishes come first. Variables at one location share an address.
    fn place(&mut self, bits: &[Declared], rungs: &mut RungBuilder) {
        let (mut located, pools) = (
            BTreeMap::new(),
            BTreeMap::from([Kind::I, Kind::Q, Kind::M, Kind::N].map(|kind| (kind, rungs.pool(kind)))),
        );
        let granted: Vec<_> = bits
            .iter()
            .map(|variable| variable.wish(&pools[&variable.kind]).filter(|&wish| rungs.claim(wish)))
            .collect();
        for (variable, granted) in bits.iter().zip(granted) {
            let location = attribute(variable.node, "address");
            let alias =
                located.get(location).copied().filter(|_| !location.is_empty() && !location.contains('*'));
            let address = alias.or(granted).unwrap_or_else(|| rungs.take(variable.kind));
            if rungs.is_full() {
                return;
            }
            located.insert(location, address);
            match alias {
                Some(_) => rungs.note(format!(
                    "{} is another name for {}, and is left out",
                    attribute(variable.node, "name"),
                    rungs.project.label(address)
                )),
                None => variable.name(address, rungs),
            }
            let list = variable.node.parent_element().unwrap_or(variable.node);
            if variable.kind == Kind::Q && (flag(list, "retain") || flag(list, "persistent")) {
                rungs.note(format!("{} is not retained here, being an output", rungs.project.label(address)));
            }
            if list.has_tag_name("tempVars") {
                rungs.note(format!(
                    "{} is temporary, but keeps its value between scans here",
                    rungs.project.label(address)
                ));
            }
            if variable.initial().and_then(literal::boolean) == Some(true) {
                if matches!(variable.kind, Kind::I | Kind::M) {
                    rungs.note(format!(
                        "{} does not start on, being an input or retained",
                        rungs.project.label(address)
                    ));
                } else {
                    rungs.comment.push("Starts on".to_owned());
                    rungs.assign(address, Expression::from(Address::FIRST_SCAN) | address.into());
                }
            }
            self.known.insert(variable.key.clone(), Meaning::Bit(address));
        }
    }

    pub fn enter(&mut self, pou: Node) {
        self.scope = Some(pou.id().get_usize());
    }

    fn find(&self, name: &str) -> Option<&Meaning> {
        [self.scope, None].into_iter().find_map(|scope| self.known.get(&(scope, name.trim().to_lowercase())))
    }

    pub fn instance(&self, name: &str) -> Option<Instance> {
        if let Meaning::Block(instance) = self.find(name)? { Some(*instance) } else { None }
    }

    pub fn target(&self, name: &str) -> Result<Address, String> {
        match self.find(name) {
            Some(Meaning::Bit(address)) if address.kind().is_input() => {
                Err("a relay cannot write an input".to_owned())
            }
            Some(&Meaning::Bit(address)) => Ok(address),
            _ => Err(format!("`{name}` is no declared BOOL")),
        }
    }

    /// A variable, a constant, or the output of a block such as `TON0.Q`.
    pub fn bit(&self, text: &str) -> Result<Expression, String> {
        let output = || {
            text.split_once('.').and_then(|(name, pin)| {
                self.instance(name)
                    .filter(|instance| !self.lost.contains(&instance.address))?
                    .output(pin)
                    .ok()
            })
        };
        match self.find(text) {
            Some(&Meaning::Bit(address)) => Ok(address.into()),
            _ => literal::boolean(text)
                .map(Expression::constant)
                .or_else(output)
                .ok_or_else(|| format!("`{text}` is no declared BOOL, or is of a block that is left out")),
        }
    }

    /// The value that a name stands for, or else the text itself.
    pub fn constant(&self, text: &str) -> String {
        if let Some(Meaning::Constant(value)) = self.find(text) { value.clone() } else { text.to_owned() }
    }
}
