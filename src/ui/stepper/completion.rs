//! What the last word of an instruction may become.

use crate::stepper::list::{self, Role};
use crate::stepper::table::{Op, Slot};
use crate::stepper::{Address, Symbols, special};

const MOST_OFFERED: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    /// Takes the place of the last word.
    pub word: String,
    pub text: String,
    pub aside: String,
}

/// The word that `text` ends in, which is empty after a space.
pub fn last_word(text: &str) -> &str {
    text.rsplit(|letter: char| letter.is_whitespace() || letter == ',').next().unwrap_or_default()
}

pub fn instructions(start: &str, suits: impl Fn(&Op) -> bool) -> Vec<Offer> {
    let start = start.to_ascii_uppercase();
    let mut found: Vec<_> = Op::all().iter().filter(|op| op.name.starts_with(&start) && suits(op)).collect();
    found.sort_by_key(|op| op.name.len());
    found
        .into_iter()
        .take(MOST_OFFERED)
        .map(|op| Offer {
            word: op.name.clone(),
            text: op.usage(),
            aside: op.help.chars().take(34).collect(),
        })
        .collect()
}

/// By a name, by an address, or by what a special register is for.
pub fn operands(start: &str, symbols: &Symbols, kinds: &str) -> Vec<Offer> {
    let start = start.to_lowercase();
    let named = symbols
        .iter()
        .filter(|(_, name, _)| name.to_lowercase().starts_with(&start))
        .map(|(address, ..)| address);
    let is_meant =
        |meaning: &str| start.len() > 2 && meaning.split([' ', ',']).any(|word| word.starts_with(&start));
    let special =
        special::REGISTERS.iter().filter(|(.., meaning)| is_meant(meaning)).map(|&(register, ..)| register);
    let offer = |address: Address| Offer {
        word: symbols.word(address.into()),
        text: format!("{address}  {}", symbols.name(address)),
        aside: special::description(address).chars().take(34).collect(),
    };
    let mut found: Vec<_> = start
        .parse()
        .into_iter()
        .chain(named)
        .chain(special)
        .filter(|address: &Address| kinds.contains(address.kind().letter()))
        .map(offer)
        .collect();
    found.dedup();
    found.truncate(MOST_OFFERED);
    found
}

/// The instruction that `text` begins with, and the operand that it ends in.
pub fn slot_at_end(text: &str) -> Option<(&'static Op, Option<Slot>)> {
    let words = list::words(text);
    let op = list::op_named(&text[words.iter().find(|(role, _)| *role == Role::Mnemonic)?.1.clone()])?;
    let given = words.iter().filter(|(role, _)| *role == Role::Operand).count();
    Some((
        op,
        (given + usize::from(last_word(text).is_empty()))
            .checked_sub(1)
            .and_then(|at| op.slots.get(at))
            .copied(),
    ))
}

/// For a line of a list, up to the caret.
pub fn for_line(text: &str, symbols: &Symbols) -> Vec<Offer> {
    match (list::words(text).last(), slot_at_end(text)) {
        (Some((Role::Mnemonic, _)), _) if !last_word(text).is_empty() => {
            instructions(last_word(text), |_| true)
        }
        (Some((Role::Operand | Role::Mnemonic, _)), Some((_, Some(slot)))) => {
            operands(last_word(text), symbols, slot.kinds)
        }
        _ => Vec::new(),
    }
}

/// Such as `MOV source target: source is K, H or D`.
pub fn hint(text: &str) -> Option<String> {
    Some(match slot_at_end(text)? {
        (op, Some(slot)) => format!("{}. Now {}: {}", op.usage(), slot.name, slot.letters()),
        (op, None) => format!("{}. {}", op.usage(), op.explanation()),
    })
}
