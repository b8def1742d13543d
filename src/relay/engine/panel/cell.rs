//! A contact, link or coil while it is keyed in.

use crate::grid::Element;
use crate::relay::keypad::{Entry, Wheel, coil_kinds, coil_sign, contact_kinds, stepped};
use crate::relay::{Address, Coil, CoilAction, Contact, Family, Kind, LadderLine, Program};

/// In the order in which SEL steps through them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Open,
    Closed,
    Wire,
    Empty,
}

#[derive(Clone, Debug)]
pub enum Draft {
    /// Without an address it is an edge.
    Cell(Shape, Option<Entry>),
    Link(bool),
    Coil(Option<(CoilAction, Entry)>),
}

fn contact_entry(address: Address, family: Family) -> Option<Entry> {
    Some(Entry::new(address.to_string(), Wheel::Address(contact_kinds(family))))
}

fn coil_entry(coil: Coil, family: Family) -> (CoilAction, Entry) {
    (coil.action, Entry::new(coil.address.to_string(), Wheel::Address(coil_kinds(family))))
}

const FIRST_COIL: Coil = Coil { action: CoilAction::Output, address: Address::fixed(Kind::Q, 1) };

impl Draft {
    /// What is there, or I01 in an empty cell.
    pub fn of_cell(element: Element<Contact>, family: Family) -> Self {
        let first = Address::fixed(Kind::I, 1);
        let (shape, address) = match element {
            Element::Empty => (Shape::Open, Some(first)),
            Element::Wire => (Shape::Wire, Some(first)),
            Element::Contact(contact @ (Contact::Open(_) | Contact::Rising)) => {
                (Shape::Open, contact.address())
            }
            Element::Contact(contact) => (Shape::Closed, contact.address()),
        };
        Self::Cell(shape, address.and_then(|address| contact_entry(address, family)))
    }

    pub fn of_coil(coil: Option<Coil>, family: Family) -> Self {
        Self::Coil(Some(coil_entry(coil.unwrap_or(FIRST_COIL), family)))
    }

    pub fn select(&mut self, family: Family) {
        match self {
            Self::Cell(shape, _) => {
                *shape = [Shape::Closed, Shape::Wire, Shape::Empty, Shape::Open][*shape as usize]
            }
            Self::Link(is_linked) => *is_linked ^= true,
            Self::Coil(coil) => *coil = coil.is_none().then(|| coil_entry(FIRST_COIL, family)),
        }
    }

    /// `at` counts its characters: three of a cell, and four of a coil with its sign.
    pub fn turn(&mut self, at: usize, is_up: bool, family: Family) {
        let kinds = contact_kinds(family);
        let before_edge = kinds[kinds.iter().position(|&kind| kind == Kind::T).unwrap_or(1) - 1];
        let [towards_edge, from_edge] = if is_up { [before_edge, Kind::T] } else { [Kind::T, before_edge] };
        match self {
            Self::Cell(Shape::Open | Shape::Closed, address) => match address {
                Some(entry) if at == 0 && entry.kind() == Some(towards_edge) => *address = None,
                Some(entry) => entry.turn(at, is_up),
                None if at == 0 => *address = contact_entry(Address::fixed(from_edge, 1), family),
                None => {}
            },
            Self::Coil(Some((action, entry))) => {
                if at > 0 {
                    entry.turn(if at == 1 { 0 } else { entry.text.len() + at - 4 }, is_up);
                }
                let suits = |action: &CoilAction| entry.kind().is_some_and(|kind| action.suits(kind));
                let actions: Vec<_> = CoilAction::ALL.into_iter().filter(suits).collect();
                let present = actions.iter().position(|other| other == action).unwrap_or(0);
                let next = if at == 0 { stepped(present, actions.len(), is_up) } else { present };
                *action = actions.get(next).copied().unwrap_or(CoilAction::Output);
            }
            _ => {}
        }
    }

    /// As the display has it. A link shows in the lines on both sides of it instead.
    pub fn text(&self) -> String {
        match self {
            Self::Cell(Shape::Wire, _) => "───".to_owned(),
            Self::Cell(Shape::Empty, _) => "   ".to_owned(),
            Self::Cell(shape, address) => {
                let text = address.as_ref().map_or("─D─", |entry| &entry.text);
                let letter = |letter: char| letter.to_ascii_lowercase().to_string();
                match text.chars().find(char::is_ascii_alphabetic).filter(|_| *shape == Shape::Closed) {
                    Some(first) => text.replacen(first, &letter(first), 1),
                    None => text.to_owned(),
                }
            }
            Self::Link(_) => String::new(),
            Self::Coil(None) => "    ".to_owned(),
            Self::Coil(Some((_, entry))) if entry.text.len() > 3 => entry.text.clone(),
            Self::Coil(Some((action, entry))) => format!("{}{}", coil_sign(*action), entry.text),
        }
    }

    /// `None` if no ladder has such an address.
    pub fn put(&self, line: &mut LadderLine, column: usize, program: &Program) -> Option<()> {
        let address = |entry: &Entry| {
            entry
                .text
                .parse()
                .ok()
                .filter(|address: &Address| address.number() <= program.count(address.kind()))
        };
        match self {
            Self::Cell(shape, entry) => {
                line.cells[column].element = match (shape, entry) {
                    (Shape::Empty, _) => Element::Empty,
                    (Shape::Wire, _) => Element::Wire,
                    (Shape::Open, Some(entry)) => Element::Contact(Contact::Open(address(entry)?)),
                    (Shape::Closed, Some(entry)) => Element::Contact(Contact::Closed(address(entry)?)),
                    (Shape::Open, None) => Element::Contact(Contact::Rising),
                    (Shape::Closed, None) => Element::Contact(Contact::Falling),
                }
            }
            Self::Link(is_linked) => line.cells[column].link = *is_linked,
            Self::Coil(None) => line.coil = None,
            Self::Coil(Some((action, entry))) => {
                line.coil = Some(Coil { action: *action, address: address(entry)? })
            }
        }
        Some(())
    }
}
