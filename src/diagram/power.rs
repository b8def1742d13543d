//! Works out from a snapshot which wires carry power. `None` is unknown.

use super::Live;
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
        match (contact.address(), arriving, self.is_closed(pos, contact)) {
            (None, _, pulse) => pulse,
            (_, Some(false), _) | (_, _, Some(false)) => Some(false),
            (_, arriving, closed) => arriving.and(closed),
        }
    }

    fn join(&mut self, a: Option<bool>, b: Option<bool>) -> Option<bool> {
        if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) }
    }
}
