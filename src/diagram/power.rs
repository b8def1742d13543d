//! Works out from a snapshot which wires carry power. `None` is unknown.

use super::Live;
use crate::grid::maybe::{and, or};
use crate::grid::{Flow, Pos};
use crate::relay::Contact;

pub struct LivePower<'a> {
    pub live: Live<'a>,
    /// The edge contacts that the snapshot's edges belong to; empty if it is of another drawing.
    pub edges: &'a [Pos],
}

impl LivePower<'_> {
    /// Whether the contact would pass power that reached it.
    pub fn is_closed(&self, pos: Pos, contact: Contact) -> Option<bool> {
        match contact {
            Contact::Open(address) => self.live.bit(address),
            Contact::Closed(address) => self.live.bit(address).map(|on| !on),
            Contact::Rising | Contact::Falling => {
                self.live.snapshot.edges.get(self.edges.binary_search(&pos).ok()?).copied()
            }
        }
    }
}

impl Flow<Contact> for LivePower<'_> {
    type Power = Option<bool>;

    /// In STOP the program does not run, so the rail is dead.
    fn constant(&mut self, on: bool) -> Option<bool> {
        Some(on && self.live.snapshot.running)
    }

    fn through(&mut self, pos: Pos, contact: Contact, arriving: Option<bool>) -> Option<bool> {
        let is_closed = self.is_closed(pos, contact);
        if contact.address().is_some() { and(arriving, is_closed) } else { is_closed }
    }

    fn join(&mut self, a: Option<bool>, b: Option<bool>) -> Option<bool> {
        or(a, b)
    }
}
