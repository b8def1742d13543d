//! What a few typed letters may stand for.

use std::collections::BTreeSet;

use crate::project::RelayProject;
use crate::relay::fbd::{Gate, Outlet, Part, Pin, Signal, Spot};
use crate::relay::{Address, Kind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub part: Part,
    /// The name that a free address gets when this is chosen.
    pub new_name: Option<String>,
}

/// What an address can be drawn as at `site`, likeliest first.
fn parts_for(
    project: &RelayProject,
    site: InsertionPoint,
    written: &BTreeSet<Address>,
    address: Address,
) -> Vec<Part> {
    let (kind, is_written) = (
        address.kind(),
        written.contains(&address) || (address.is_special() && !address.is_setup_register()),
    );
    let new = ((kind.has_coil() || kind.follows_preset()) && (!is_written || kind.can_latch()))
        .then(|| Part::running(address));
    let read = match site {
        InsertionPoint::Pin(pin) if takes_value(project, pin) => {
            kind.has_value().then_some(Signal::Value(address))
        }
        // A block's output goes by its number, whether or not its address has a contact.
        InsertionPoint::Pin(_) if kind.is_function() && is_written => {
            let runner = project.program.nodes().find(|(_, node)| node.part == Part::Function(address));
            runner.and_then(|(id, _)| id.block()).or(kind.has_contact().then_some(address)).map(Signal::Bit)
        }
        InsertionPoint::Pin(_) => kind.has_contact().then_some(Signal::Bit(address)),
        InsertionPoint::Sheet { .. } => (kind.has_contact() || kind.has_value()).then(|| Signal::of(address)),
    };
    let read = read.filter(|_| is_written || !kind.is_function() || kind == Kind::DR).map(Part::Input);
    let parts = match site {
        InsertionPoint::Pin(pin) => {
            [new.filter(|_| kind.is_function() && (kind.has_value() || !takes_value(project, pin))), read]
        }
        InsertionPoint::Sheet { after: None, .. } if is_written => [read, new],
        InsertionPoint::Sheet { .. } => [new, read],
    };
    parts.into_iter().flatten().collect()
}

fn takes_value(project: &RelayProject, pin: Pin) -> bool {
    project
        .program
        .outline(pin.node)
        .is_some_and(|outline| outline.inlets().any(|(port, is_value, _)| port == pin.port && is_value))
}

/// Likeliest first. Text that is meant as an address, and is none that can be used, is explained instead.
pub fn suggest(project: &RelayProject, site: InsertionPoint, text: &str) -> Result<Vec<Suggestion>, String> {
    let (program, lower) = (&project.program, text.to_lowercase().replace('_', " "));
    let written: BTreeSet<_> = program
        .writes()
        .map(|(_, address)| address)
        .chain(program.nodes().filter_map(|(_, node)| node.part.written()))
        .collect();
    let parts =
        |address| if program.has(address) { parts_for(project, site, &written, address) } else { Vec::new() };
    let is_named = project.symbols.named(text).next().is_some();
    let has_number = text.len() <= 4 && text.contains(|letter: char| letter.is_ascii_digit());
    let exact = if is_named {
        Some(project.symbols.resolve(text)?)
    } else {
        text.parse()
            .ok()
            .filter(|address: &Address| has_number && (text.len() > 2 || !address.kind().is_usual_name()))
    };
    // `S1` and `B1` are left to be the names of switches.
    if let Some(address) = exact.filter(|&address| {
        parts(address).is_empty()
            && (is_named || text.len() > 2 || !matches!(address.kind(), Kind::S | Kind::P | Kind::B))
    }) {
        return Err(program.lacks(address).unwrap_or_else(|| {
            format!("{}, {}, does not fit here", project.label(address), address.description())
        }));
    }
    let is_bit = !matches!(site, InsertionPoint::Pin(pin) if takes_value(project, pin));
    let gates = Gate::ALL.into_iter().filter(|_| is_bit).map(|gate| (gate.name(), Part::Gate(gate)));
    let levels = [Signal::Hi, Signal::Lo]
        .into_iter()
        .filter(|_| is_bit)
        .map(|level| (level.to_string(), Part::Input(level)));
    let functions = Kind::ALL
        .iter()
        .filter(|kind| kind.is_function())
        .filter_map(|&kind| Some((kind, parts(project.next_free(kind)?).into_iter().next()?)));
    let functions = functions
        .flat_map(|(kind, part)| [(kind.prefix().to_owned(), part.clone()), (kind.noun().to_owned(), part)]);
    let words: Vec<_> =
        gates.chain(levels).chain(functions).map(|(word, part)| (word.to_lowercase(), part)).collect();
    let worded = |fits: &dyn Fn(&str) -> bool| {
        words.iter().filter(|(word, _)| fits(word)).map(|(_, part)| part.clone()).collect::<Vec<_>>()
    };
    let named = |fits: &dyn Fn(&str) -> bool| {
        project
            .symbols
            .iter()
            .filter(|(_, symbol)| fits(&symbol.name.to_lowercase()))
            .flat_map(|(address, _)| parts(address))
            .collect::<Vec<_>>()
    };
    let spelled = project
        .offered()
        .into_iter()
        .filter(|address| exact.is_none() && address.to_string().to_lowercase().starts_with(&lower));
    let (whole_word, begins) = (worded(&|word| word == lower), |word: &str| word.starts_with(&lower));
    let known = [
        exact.map(parts).unwrap_or_default(),
        whole_word.clone(),
        named(&|name| !text.is_empty() && begins(name)),
        worded(&begins),
        spelled.flat_map(parts).collect(),
    ];
    let mut found: Vec<_> =
        known.concat().into_iter().map(|part| Suggestion { part, new_name: None }).collect();
    let is_spelled_out = exact.is_some_and(|address: Address| address.to_string().eq_ignore_ascii_case(text));
    if !is_named && !is_spelled_out && whole_word.is_empty() && text.contains(char::is_alphabetic) {
        let kinds: &[Kind] = match site {
            _ if !is_bit => &[Kind::A, Kind::DR, Kind::AS],
            InsertionPoint::Sheet { after: Some(_), .. } => {
                &[Kind::Q, Kind::Y, Kind::M, Kind::T, Kind::C, Kind::G, Kind::I]
            }
            _ => &[Kind::I, Kind::X, Kind::Q, Kind::Y, Kind::M, Kind::T, Kind::C, Kind::A],
        };
        let free = kinds.iter().filter_map(|&kind| parts(project.next_free(kind)?).into_iter().next());
        found.extend(free.map(|part| Suggestion { part, new_name: Some(text.to_owned()) }));
    }
    found.extend(
        named(&|name| name.contains(&lower)).into_iter().map(|part| Suggestion { part, new_name: None }),
    );
    let mut suggestions = Vec::new();
    for suggestion in found {
        if !suggestions.contains(&suggestion) {
            suggestions.push(suggestion);
        }
    }
    Ok(suggestions)
}

/// The text of a row in the list, and its aside.
pub fn wording(project: &RelayProject, suggestion: &Suggestion) -> (String, String) {
    let address = match (&suggestion.part, suggestion.part.address()) {
        (_, Some(address)) => address,
        (Part::Gate(gate), _) => return (gate.name(), "gate".to_owned()),
        (&Part::Input(level), _) => {
            return (level.to_string(), format!("always {}", if level == Signal::Hi { "on" } else { "off" }));
        }
        _ => return Default::default(),
    };
    let name = suggestion.new_name.as_deref().unwrap_or(project.symbols.name(address));
    let role = match suggestion.part {
        Part::Coil(_) if address.kind().can_latch() => "coil".to_owned(),
        Part::Input(_) if address.kind().has_coil() && !address.is_special() => "read it".to_owned(),
        _ => address.description().to_owned(),
    };
    (
        format!("{address}  {name}").trim_end().to_owned(),
        if suggestion.new_name.is_some() { format!("new, {role}") } else { role },
    )
}

/// Where something is being typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InsertionPoint {
    /// A new node goes to `at`, fed by `after` if it has a pin for that.
    Sheet {
        at: Spot,
        after: Option<Outlet>,
    },
    Pin(Pin),
}
