//! The names and comments of addresses.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::listing;
use crate::relay::{Address, Finding, Kind, Place};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub comment: String,
}

/// Clones share the table, which keeps undo cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols(Arc<BTreeMap<Address, Symbol>>);

/// An address written in full, such as `M01`. `M1` is left free to be the name of a motor, and `Red` that of a lamp.
fn spelled_out(word: &str) -> Option<Address> {
    let is_a_word = |address: &Address| address.kind() != Kind::DR && word.chars().all(char::is_alphabetic);
    word.parse()
        .ok()
        .filter(|address: &Address| address.to_string().eq_ignore_ascii_case(word) && !is_a_word(address))
}

impl Symbols {
    pub fn iter(&self) -> impl Iterator<Item = (Address, &Symbol)> {
        self.0.iter().map(|(&address, symbol)| (address, symbol))
    }

    pub fn contains(&self, address: Address) -> bool {
        self.0.contains_key(&address)
    }

    pub fn get(&self, address: Address) -> Symbol {
        self.0.get(&address).cloned().unwrap_or_default()
    }

    /// Empty if the address has no name.
    pub fn name(&self, address: Address) -> &str {
        self.0.get(&address).map_or("", |symbol| &symbol.name)
    }

    pub fn set(&mut self, address: Address, symbol: Symbol) {
        let table = Arc::make_mut(&mut self.0);
        if symbol == Symbol::default() {
            table.remove(&address);
        } else {
            table.insert(address, symbol);
        }
    }

    /// The addresses called `name`, in any case.
    pub fn named(&self, name: &str) -> impl Iterator<Item = Address> {
        let name = name.to_lowercase();
        let matches = move |symbol: &Symbol| !name.is_empty() && symbol.name.to_lowercase() == name;
        self.iter().filter(move |(_, symbol)| matches(symbol)).map(|(address, _)| address)
    }

    /// A word as an address: one written in full, else a symbol, else a short form such as `i1`.
    pub fn resolve(&self, word: &str) -> Result<Address, String> {
        if let Some(address) = spelled_out(word) {
            return Ok(address);
        }
        // A step takes curly quotes for quotes, but a stored name may have them as letters.
        let in_quotes = self.iter().filter(|(_, symbol)| {
            let inside = symbol.name.strip_prefix(listing::CURLY_QUOTES);
            inside.and_then(|name| name.strip_suffix(listing::CURLY_QUOTES)) == Some(word)
        });
        let mut named: Vec<_> = self.named(word).collect();
        if named.is_empty() {
            named.extend(in_quotes.map(|(address, _)| address));
        }
        match named[..] {
            [address] => Ok(address),
            [first, second, ..] => {
                Err(format!("`{word}` names both {first} and {second}. Write the address"))
            }
            [] if word.len() == 2
                && word.parse().is_ok_and(|address: Address| address.kind().is_usual_name()) =>
            {
                Err(format!(
                    "`{word}` is neither an address nor a symbol. Give an address two digits, or name one `{word}`"
                ))
            }
            [] if word.contains(|c: char| c.is_ascii_digit()) && word.len() <= 4 => word.parse(),
            [] => word
                .parse()
                .map_err(|_| format!("`{word}` is neither an address nor a symbol. Check its spelling")),
        }
    }

    /// How a test should write `address`: by its name if that leads back to it.
    pub fn reference_to(&self, address: Address) -> String {
        let name = self.name(address);
        if self.resolve(name) == Ok(address) { listing::word(name) } else { address.to_string() }
    }

    pub fn check(&self) -> Vec<Finding> {
        let mut first_with_name = BTreeMap::new();
        let fault = |(address, symbol): (Address, &Symbol)| {
            let name = &symbol.name;
            let first = *first_with_name.entry(name.to_lowercase()).or_insert(address);
            let message = match spelled_out(name) {
                Some(other) if other != address => {
                    format!("`{name}` is itself an address. Choose another name")
                }
                _ if first != address && !name.is_empty() => {
                    format!("{first} is also called `{name}`. Rename one")
                }
                _ => return None,
            };
            Some(Finding::warning(Place::Symbol(address), message))
        };
        self.iter().filter_map(fault).collect()
    }
}
