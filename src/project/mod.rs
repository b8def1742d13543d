//! The document: a program with its symbols and tests, its undo history, and its file formats.

mod compare;
mod examples;
mod files;
mod history;
pub mod listing;
mod native;
mod recovery;
mod source;
mod symbols;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use compare::differences;
pub use examples::{EXAMPLES, Example};
pub use files::{FileError, Format, load, read_text, save, write_atomically};
pub use history::History;
pub use native::{from_ron, to_ron};
pub use recovery::{Orphan, Recovery};
pub use source::{Loaded, SourceMap, SyntaxError};
pub use symbols::{Symbol, Symbols};

use crate::relay::blocks::Block;
use crate::relay::{Address, Coil, Kind, Model, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project {
    pub program: Program,
    pub symbols: Symbols,
    /// What is wired to each input in the simulator, where it is not a plain switch.
    switches: BTreeMap<Address, Switch>,
    pub watch: Vec<Address>,
    /// The expressions of the `never` rules.
    pub rules: Vec<String>,
    pub tests: Vec<Test>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Switch {
    /// A push button, which springs back.
    pub momentary: bool,
    /// The input is on at rest, and off while operated.
    pub normally_closed: bool,
}

/// Steps are kept as text, so that a test with a mistake in it can still be saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub name: String,
    pub steps: Arc<[String]>,
}

impl Project {
    pub fn new(model: &'static Model, contacts: usize) -> Self {
        Self {
            program: Program::new(model, contacts),
            symbols: Symbols::default(),
            switches: BTreeMap::new(),
            watch: Vec::new(),
            rules: Vec::new(),
            tests: Vec::new(),
        }
    }

    pub fn switch(&self, input: Address) -> Switch {
        self.switches.get(&input).copied().unwrap_or_default()
    }

    pub fn set_switch(&mut self, input: Address, switch: Switch) {
        if switch == Switch::default() {
            self.switches.remove(&input);
        } else {
            self.switches.insert(input, switch);
        }
    }

    pub fn is_push_button(&self, input: Address) -> bool {
        self.switch(input).momentary || input.kind() == Kind::Z
    }

    pub fn set_watched(&mut self, address: Address, watched: bool) {
        if !watched {
            self.watch.retain(|&other| other != address);
        } else if !self.watch.contains(&address) {
            self.watch.push(address);
        }
    }

    /// The inputs that are on when nobody touches anything.
    pub fn normally_closed_inputs(&self) -> impl Iterator<Item = Address> {
        self.switches.iter().filter(|(_, switch)| switch.normally_closed).map(|(&input, _)| input)
    }

    /// Draws a coil. A block that has no parameters yet gets its starting ones.
    pub fn set_coil(&mut self, line: usize, coil: Coil) {
        self.program.ladder.set_coil(line, coil);
        if let Some(block) = Block::starter(coil.address.kind()) {
            self.program.blocks.entry(coil.address).or_insert(block);
        }
    }

    /// Names an address. Every word in a test or rule goes on meaning the address that it meant.
    pub fn rename(&mut self, address: Address, name: &str) {
        let before = self.symbols.clone();
        self.symbols.set(address, Symbol { name: name.to_owned(), ..before.get(address) });
        let respelt = |word: &str| {
            let meant = before.resolve(word).ok()?;
            (self.symbols.resolve(word) != Ok(meant)).then(|| self.symbols.reference_to(meant))
        };
        self.rules.iter_mut().for_each(|rule| *rule = listing::replace_words(rule, None, respelt));
        for test in &mut self.tests {
            test.steps =
                test.steps.iter().map(|step| listing::replace_words(step, Some(1), respelt)).collect();
        }
    }

    pub fn describe(&mut self, address: Address, comment: &str) {
        self.symbols.set(address, Symbol { comment: comment.to_owned(), ..self.symbols.get(address) });
    }

    /// The first address of `kind` that is neither used nor named.
    pub fn next_free(&self, kind: Kind) -> Option<Address> {
        let used = self.program.used();
        let is_free = |address: &Address| !used.contains(address) && self.symbols.name(*address).is_empty();
        self.program.available(kind).filter(|address| !address.is_special()).find(is_free)
    }

    /// The addresses worth putting in a list: the terminals, whatever is used or named, and the next
    /// free one of each kind.
    pub fn offered(&self) -> BTreeSet<Address> {
        let mut offered = self.program.used();
        offered.extend(self.symbols.iter().map(|(address, _)| address));
        for &kind in Kind::ALL {
            if matches!(kind, Kind::I | Kind::X | Kind::Q | Kind::Y) {
                offered.extend(self.program.available(kind));
            } else {
                offered.extend(self.next_free(kind));
            }
        }
        offered
    }

    /// `Start (I01)`, or just `I01`.
    pub fn label(&self, address: Address) -> String {
        match self.symbols.name(address) {
            "" => address.to_string(),
            name => format!("{name} ({address})"),
        }
    }
}
