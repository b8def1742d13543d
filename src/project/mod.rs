//! The document: a program with its symbols and tests, its undo history, and its file formats.

mod atomic;
mod bridge;
mod compare;
mod examples;
mod fbd;
mod files;
mod history;
pub mod listing;
mod moving;
mod native;
mod output;
mod recovery;
mod source;
mod stations;
mod stepper;
mod switch;
mod symbols;
#[cfg(test)]
mod tests;
mod text;
mod versions;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[cfg(test)]
pub use atomic::FULL_FOLDERS;
pub use atomic::{sync_folder, write_atomically};
pub use compare::{Difference, differences, station_differences, step_differences};
pub use examples::{EXAMPLES, Example};
pub use files::{FileError, Format, Stamp, data_folder, load, read_bytes, read_stored, read_text, text_of};
pub use history::History;
pub use native::{from_ron, to_ron};
pub use output::{Content, Output, Written, is_same_file, save};
pub use recovery::{Origin, Orphan, Recovery};
pub use source::{Loaded, SourceMap, SyntaxError};
pub use stations::{MOST_STATIONS, split_step};
pub use stepper::translated;
pub use switch::{Actuator, Switch, format_pattern};
pub use symbols::{Symbol, Symbols};
pub use text::{Text, decode};
pub use versions::{MOST_VERSIONS, Version, Versions};

use crate::grid::Rungs;
use crate::relay::blocks::{Block, Scale, timer};
use crate::relay::{Address, Coil, CoilAction, Finding, Kind, Model, Place, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project {
    pub program: Program,
    /// In a project for a stepper controller, this is all there is of the program and its symbols.
    pub stepper: Option<crate::stepper::Program>,
    pub symbols: Symbols,
    /// What is wired to each input in the simulator, where it is not a plain switch.
    switches: BTreeMap<Address, Switch>,
    /// The analog inputs that the simulator feeds a current, and not a voltage.
    pub current_inputs: BTreeSet<Address>,
    pub watch: Vec<Address>,
    /// The expressions of the `never` rules.
    pub rules: Vec<String>,
    pub tests: Vec<Test>,
    /// What an import inferred or left out, until the user has checked it.
    pub unconfirmed: Vec<String>,
    /// As a station.
    pub name: String,
    /// The further stations, which have none of their own.
    others: Vec<Arc<Self>>,
    mentions: stations::Mentions,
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
            stepper: None,
            symbols: Symbols::default(),
            switches: BTreeMap::new(),
            current_inputs: BTreeSet::new(),
            watch: Vec::new(),
            rules: Vec::new(),
            tests: Vec::new(),
            unconfirmed: Vec::new(),
            name: String::new(),
            others: Vec::new(),
            mentions: Default::default(),
        }
    }

    /// A warning for each point of the import report.
    pub fn import_warnings(&self) -> impl Iterator<Item = Finding> {
        /// Only a release that took the two bytes of a timer's preset in the wrong order wrote this.
        const SWAPPED_TIMER: &str = "of which the mode, time base, time and reset are inferred";
        self.unconfirmed.iter().enumerate().map(|(point, text)| {
            let message = match text.split_once(SWAPPED_TIMER) {
                Some((timer, _)) => format!(
                    "{timer}by an earlier Rungsmith that swapped the digits of times, so 15 s became 1500 s. Import the vendor's file again"
                ),
                None => text.clone(),
            };
            Finding::warning(Place::Import(point), message)
        })
    }

    pub fn model_name(&self) -> &'static str {
        self.stepper.as_ref().map_or(self.program.model.name, |program| program.model.name())
    }

    pub fn has_list(&self) -> bool {
        self.stepper.as_ref().is_some_and(|program| program.lines().is_some())
    }

    pub fn language(&self) -> &'static str {
        if self.has_list() { "instruction list" } else { self.program.language() }
    }

    /// The ladder of either kind of device. It is empty where the program is in another language.
    pub fn rungs(&self) -> &dyn Rungs {
        self.stepper
            .as_ref()
            .and_then(|program| program.ladder())
            .map_or(&self.program.ladder, |ladder| ladder)
    }

    pub fn rungs_mut(&mut self) -> &mut dyn Rungs {
        match self.stepper.as_mut().map(|program| &mut program.source) {
            Some(crate::stepper::Source::Ladder(ladder)) => ladder,
            _ => &mut self.program.ladder,
        }
    }

    /// Whether only what may change while it runs is different.
    pub fn same_drawing(&self, other: &Self) -> bool {
        let steps = |project: &Self| {
            project.stepper.as_ref().map(|program| crate::stepper::Assembly::of(program).steps)
        };
        let has_same_source = self.stepper.as_ref().map(|program| &program.source)
            == other.stepper.as_ref().map(|program| &program.source);
        self.program.same_drawing(&other.program)
            && (has_same_source || (self.has_list() == other.has_list() && steps(self) == steps(other)))
    }

    /// Whether a simulation of either would go the same way.
    pub fn runs_like(&self, other: &Self) -> bool {
        let running = |project: &Self| {
            project.stepper.clone().map(|program| (program.source, program.switches, program.symbols))
        };
        (&self.program, &self.switches, &self.rules, &self.name)
            == (&other.program, &other.switches, &other.rules, &other.name)
            && running(self) == running(other)
    }

    pub fn switch(&self, input: Address) -> Switch {
        self.switches.get(&input).cloned().unwrap_or_default()
    }

    /// Those that are not plain switches.
    pub fn switches(&self) -> impl Iterator<Item = (Address, &Switch)> {
        self.switches.iter().map(|(&input, switch)| (input, switch))
    }

    pub fn set_switch(&mut self, input: Address, switch: Switch) {
        if switch == Switch::default() {
            self.switches.remove(&input);
        } else {
            self.switches.insert(input, switch);
        }
    }

    pub fn is_push_button(&self, input: Address) -> bool {
        self.switch(input).actuator == Actuator::Momentary || input.kind() == Kind::Z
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

    /// Draws a coil. A block that has no parameters yet gets its starting ones, and the flip-flop coil
    /// of a timer stands for its mode 7.
    pub fn set_coil(&mut self, line: usize, coil: Coil) {
        self.program.ladder.set_coil(line, coil);
        let Some(starter) = Block::starter(coil.address.kind()).filter(|_| coil.address.kind().has_coil())
        else {
            return;
        };
        let mut block = self.program.blocks.remove(&coil.address).unwrap_or(starter);
        let wants_cascade = coil.address.kind() == Kind::T && coil.action == CoilAction::FlipFlop;
        if wants_cascade != block.is_cascade() {
            block.set_mode(if wants_cascade { timer::CASCADE } else { 1 });
        }
        self.set_block(coil.address, block);
    }

    /// Gives a block its parameters. A timer's coil follows into and out of mode 7, where it also claims
    /// the next timer, if that has no coil.
    pub fn set_block(&mut self, address: Address, block: Block) {
        let is_cascade = block.is_cascade();
        let place_of =
            |address| self.program.coils().find(|(_, coil)| coil.address == address).map(|(place, _)| place);
        let own_place = place_of(address);
        let free_partner = address.plus(1).filter(|&next| self.program.has(next) && place_of(next).is_none());
        let ladder = &mut self.program.ladder;
        let own_lines: Vec<_> =
            ladder.coils().filter(|(_, coil)| coil.address == address).map(|(pos, _)| pos.line).collect();
        let action = if is_cascade { CoilAction::FlipFlop } else { CoilAction::Output };
        own_lines.iter().for_each(|&line| ladder.set_coil(line, Coil { action, address }));
        if let Some(partner) = free_partner.filter(|_| is_cascade && own_place.is_some()) {
            self.program.blocks.entry(partner).or_insert_with(|| block.clone()).set_mode(timer::CASCADE);
        }
        self.program.blocks.insert(address, block);
        if let Some(Place::Node(id)) = own_place {
            self.program.make_room(id);
            self.program.shift(&[id].into(), Default::default());
        }
    }

    /// Takes over the names that are free, for the addresses that have none.
    fn adopt_symbols<'a>(&mut self, symbols: impl Iterator<Item = (Address, &'a Symbol)>) {
        for (address, symbol) in symbols {
            if !self.symbols.contains(address) && self.symbols.named(&symbol.name).next().is_none() {
                self.rename(address, &symbol.name);
                self.describe(address, &symbol.comment);
            }
        }
    }

    /// How the current value of `address` reads in real units.
    pub fn scale(&self, address: Address) -> Scale {
        if self.current_inputs.contains(&address) { Scale::MILLIAMPS } else { self.program.scale(address) }
    }

    /// Names an address. Every word in a test or rule goes on meaning the address that it meant.
    pub fn rename(&mut self, address: Address, name: &str) {
        let before = self.symbols.clone();
        self.symbols.set(address, Symbol { name: name.to_owned(), ..before.get(address) });
        let after = self.symbols.clone();
        self.respell(|word| {
            let meant = before.resolve(word).ok()?;
            (after.resolve(word) != Ok(meant)).then(|| after.reference_to(meant))
        });
    }

    /// Changes the words that stand for addresses in rules and tests.
    fn respell(&mut self, respelt: impl Fn(&str) -> Option<String> + Copy) {
        self.rules.iter_mut().for_each(|rule| *rule = listing::replace_words(rule, None, respelt));
        let step = |text: &String| {
            let is_log = text.split_whitespace().count() > 3
                && text.split_whitespace().nth(1).is_some_and(|word| word.eq_ignore_ascii_case("log"));
            if split_step(text).is_some() {
                text.clone()
            } else {
                listing::replace_words(text, Some(1 + usize::from(is_log)), respelt)
            }
        };
        self.tests.iter_mut().for_each(|test| test.steps = test.steps.iter().map(step).collect());
        self.mentions.steps = self.mentions.steps.iter().map(step).collect();
    }

    pub fn describe(&mut self, address: Address, comment: &str) {
        self.symbols.set(address, Symbol { comment: comment.to_owned(), ..self.symbols.get(address) });
    }

    /// The first address of `kind` that is neither used nor named.
    pub fn next_free(&self, kind: Kind) -> Option<Address> {
        self.first_unused(kind, &self.program.used())
    }

    fn first_unused(&self, kind: Kind, used: &BTreeSet<Address>) -> Option<Address> {
        let is_free = |address: &Address| !used.contains(address) && self.symbols.name(*address).is_empty();
        self.program.available(kind).filter(|address| !address.is_special()).find(is_free)
    }

    /// The addresses worth putting in a list: the terminals, whatever is used or named, and the next
    /// free one of each kind.
    pub fn offered(&self) -> BTreeSet<Address> {
        let used = self.program.used();
        let mut offered = used.clone();
        offered.extend(self.symbols.iter().map(|(address, _)| address));
        for &kind in Kind::ALL {
            if matches!(kind, Kind::I | Kind::X | Kind::Q | Kind::Y | Kind::A | Kind::AT | Kind::AQ) {
                offered.extend(self.program.available(kind));
            } else if kind != Kind::W {
                offered.extend(self.first_unused(kind, &used));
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
