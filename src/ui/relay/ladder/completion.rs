//! What a few typed letters may stand for.

use crate::project::RelayProject;
use crate::relay::{Address, CoilAction, Contact, Kind};
use crate::ui::ladder::element::{ElementKind, Target};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub target: Target,
    /// The name that a free address gets when this is chosen.
    pub new_name: Option<String>,
}

/// Likeliest first. Text that is meant as an address, and is none that can be used, is explained instead.
pub fn suggest(project: &RelayProject, wanted: ElementKind, text: &str) -> Result<Vec<Suggestion>, String> {
    let (text, lower) = (text.trim(), text.trim().to_lowercase());
    let usable = |address: &Address| wanted.suits(address.kind()) && project.program.has(*address);
    let known = |target| Suggestion { target, new_name: None };
    if text.is_empty() {
        return Ok(project.offered().into_iter().filter(usable).map(|at| known(wanted.at(at))).collect());
    }
    let is_named = project.symbols.named(text).next().is_some();
    let exact = if is_named || looks_like_address(wanted, text) {
        Some(project.symbols.resolve(text)?)
    } else {
        None
    };
    if let Some(address) = exact.filter(|address| !usable(address)) {
        if wanted == ElementKind::Coil(CoilAction::Reset) && matches!(address.kind(), Kind::T | Kind::C) {
            return Err(format!(
                "{address} has no reset coil. Select its coil, and fill in Reset in the inspector"
            ));
        }
        let unsuited =
            || format!("{}, {}, has no {}", project.label(address), address.description(), wanted.noun());
        return Err(project.program.lacks(address).unwrap_or_else(unsuited));
    }
    let names: Vec<_> =
        project.symbols.iter().map(|(address, symbol)| (address, symbol.name.to_lowercase())).collect();
    let begins = names.iter().filter(|(_, name)| name.starts_with(&lower)).map(|&(address, _)| address);
    let contains = names.iter().filter(|(_, name)| name.contains(&lower)).map(|&(address, _)| address);
    let is_tag = text.len() == 2 && text.parse().is_ok_and(|address: Address| address.kind().is_usual_name());
    let spelled = Address::all().filter(|address| {
        exact.is_none() && !is_tag && address.to_string().to_lowercase().starts_with(&lower)
    });
    let at = |address: Address| usable(&address).then(|| wanted.at(address));

    // A lone `d` is the edge contact, whatever names begin with it.
    let (lone_edge, spelled_edge) =
        if lower == "d" { (edges(wanted, text), Vec::new()) } else { (Vec::new(), edges(wanted, text)) };
    let likely = exact
        .into_iter()
        .chain(begins)
        .chain(text.parse().ok().filter(|_| !is_tag))
        .chain(spelled)
        .filter_map(at);
    let mut suggestions = Vec::new();
    for suggestion in lone_edge.into_iter().chain(likely).chain(spelled_edge).map(known) {
        if !suggestions.contains(&suggestion) {
            suggestions.push(suggestion);
        }
    }
    // `Start` is more likely a new name than the middle of `Restart`.
    if !is_named
        && text.contains(char::is_alphabetic)
        && !exact.is_some_and(|address| address.to_string().eq_ignore_ascii_case(text))
    {
        let free = wanted.kinds_for_new_names().iter().filter_map(|&kind| at(project.next_free(kind)?));
        suggestions.extend(free.map(|target| Suggestion { target, new_name: Some(text.to_owned()) }));
    }
    let inside: Vec<_> =
        contains.filter_map(at).map(known).filter(|found| !suggestions.contains(found)).collect();
    suggestions.extend(inside);
    Ok(suggestions)
}

/// A kind's letters and one or two digits. `S1` is left to be the name of a switch where no S is possible.
fn looks_like_address(wanted: ElementKind, text: &str) -> bool {
    let may_be_meant = |kind: &&Kind| {
        text.len() > 2
            || !(kind.is_usual_name()
                || (!wanted.suits(**kind) && matches!(kind, Kind::S | Kind::P | Kind::V | Kind::B)))
    };
    let digits_after = |kind: &Kind| text.to_uppercase().strip_prefix(kind.prefix()).map(str::to_owned);
    Kind::ALL.iter().filter(may_be_meant).filter_map(digits_after).any(|digits| {
        digits != "0"
            && (digits.len() == 1
                || (digits.len() == 2
                    && (digits.contains(|digit: char| digit.is_ascii_digit()) || text.len() == 4)))
            && (digits.len() == 2 || digits.starts_with(|digit: char| digit.is_ascii_digit()))
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

fn edges(wanted: ElementKind, text: &str) -> Vec<Target> {
    let ElementKind::Contact { closed } = wanted else { return Vec::new() };
    let edges =
        if closed { [Contact::Falling, Contact::Rising] } else { [Contact::Rising, Contact::Falling] };
    let lower = text.to_lowercase();
    let fits = |edge: &Contact| {
        lower == "d" || (lower.len() > 2 && (edge.noun().starts_with(&lower) || "edge".starts_with(&lower)))
    };
    edges.into_iter().filter(fits).map(Target::Contact).collect()
}
