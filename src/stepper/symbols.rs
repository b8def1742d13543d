//! The names and notes of a stepper controller's operands.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Address, Operand, Probe};

/// Each address's name and note.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols(Arc<BTreeMap<Address, (String, String)>>);

impl Symbols {
    pub fn iter(&self) -> impl Iterator<Item = (Address, &str, &str)> {
        self.0.iter().map(|(&address, (name, note))| (address, name.as_str(), note.as_str()))
    }

    pub fn name(&self, address: Address) -> &str {
        self.0.get(&address).map_or("", |(name, _)| name)
    }

    pub fn note(&self, address: Address) -> &str {
        self.0.get(&address).map_or("", |(_, note)| note)
    }

    pub fn named(&self, wanted: &str) -> Option<Address> {
        let is_it = |name: &str| {
            !name.is_empty()
                && name.chars().flat_map(char::to_lowercase).eq(wanted.chars().flat_map(char::to_lowercase))
        };
        self.iter().find(|(_, name, _)| is_it(name)).map(|(address, ..)| address)
    }

    pub fn resolve(&self, word: &str) -> Result<Address, String> {
        word.parse().or_else(|why| self.named(word).ok_or(why))
    }

    /// A name has to work as a word in a list.
    pub fn set(&mut self, address: Address, name: &str, note: &str) -> Result<(), String> {
        if !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
            || name.starts_with(|digit: char| digit.is_ascii_digit())
        {
            return Err(format!(
                "`{name}` cannot stand in a list. Use letters, digits and _, with a letter first"
            ));
        }
        if name.parse::<Operand>().is_ok() {
            return Err(format!("`{name}` is itself an operand. Choose another name"));
        }
        if let Some(other) = self.named(name).filter(|&other| other != address) {
            return Err(format!("{other} is called `{name}` already. Choose another name"));
        }
        let table = Arc::make_mut(&mut self.0);
        if name.is_empty() && note.is_empty() {
            table.remove(&address)
        } else {
            table.insert(address, (name.to_owned(), note.to_owned()))
        };
        Ok(())
    }

    /// The name where there is one.
    pub fn word(&self, operand: Operand) -> String {
        operand
            .fixed()
            .map(|address| self.name(address))
            .filter(|name| !name.is_empty())
            .map_or_else(|| operand.to_string(), str::to_owned)
    }

    /// `Start (X0)`, or just `X0`.
    pub fn label(&self, probe: Probe) -> String {
        match self.name(probe.address) {
            "" => probe.to_string(),
            name => format!("{name} ({probe})"),
        }
    }
}
