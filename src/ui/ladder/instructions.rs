//! The tools of a stepper controller's ladder, which are its instructions.

use crate::diagram::{Ink, Shape, bit_contact_symbol, block_symbol, coil_action, coil_symbol};
use crate::stepper::table::{Action, Op, Test};

pub fn is_contact(op: &Op) -> bool {
    matches!(op.action, Action::Contact(..) | Action::Invert)
}

/// What is typed on a cell to begin it.
pub fn start(op: &Op) -> String {
    match op.action {
        Action::Contact(_, Test::Open) => String::new(),
        Action::Contact(_, Test::Closed) => "/".to_owned(),
        Action::Contact(..) => format!("{} ", &op.name[2..]),
        _ if op.name == "OUT" => String::new(),
        _ => format!("{}{}", op.name, if op.slots.is_empty() { "" } else { " " }),
    }
}

/// Centred on the origin, with how far it reaches.
pub fn symbol(op: &Op) -> (Vec<Shape>, f32) {
    match (op.action, coil_action(op.action)) {
        (Action::Contact(_, test), _) if test.sign().is_none() => {
            (bit_contact_symbol([0.0; 2], test, Ink::Plain), 8.0)
        }
        (_, Some(action)) => (coil_symbol([0.0; 2], action, Ink::Plain), 13.0),
        (Action::Contact(_, test), _) => (
            block_symbol([0.0; 2], 14.0, test.sign().unwrap_or_default().to_owned(), Ink::Plain, Ink::Plain)
                .into(),
            14.0,
        ),
        _ => (block_symbol([0.0; 2], 14.0, String::new(), Ink::Plain, Ink::Plain).into(), 14.0),
    }
}
