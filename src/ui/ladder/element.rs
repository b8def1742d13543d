//! What can be drawn in a cell of a relay's ladder.

use crate::relay::{Address, Coil, CoilAction, Contact, Kind};

/// What is being drawn, apart from its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ElementKind {
    Contact { closed: bool },
    Coil(CoilAction),
}

impl ElementKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Contact { closed } => self::contact(closed, Address::BLINK).noun(),
            Self::Coil(action) => action.noun(),
        }
    }

    pub fn suits(self, kind: Kind) -> bool {
        match self {
            Self::Contact { .. } => kind.has_contact(),
            Self::Coil(action) => action.suits(kind),
        }
    }

    pub fn at(self, address: Address) -> Target {
        match self {
            Self::Contact { closed } => Target::Contact(contact(closed, address)),
            Self::Coil(action) => Target::Coil(Coil { action, address }),
        }
    }

    /// The kinds that a new name is offered, likeliest first.
    pub fn kinds_for_new_names(self) -> &'static [Kind] {
        match self {
            Self::Contact { .. } => &[Kind::I, Kind::X, Kind::M, Kind::Q, Kind::T, Kind::C, Kind::N],
            Self::Coil(_) => &[Kind::Q, Kind::Y, Kind::M, Kind::T, Kind::C, Kind::N],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Contact(Contact),
    Coil(Coil),
}

impl Target {
    pub fn address(self) -> Option<Address> {
        match self {
            Self::Contact(contact) => contact.address(),
            Self::Coil(coil) => Some(coil.address),
        }
    }
}

pub(super) fn contact(closed: bool, address: Address) -> Contact {
    if closed { Contact::Closed(address) } else { Contact::Open(address) }
}
