//! A wire that is being dragged.

use std::collections::BTreeSet;

use super::hit::Hit;
use crate::diagram::fbd::{End, Sheet};
use crate::relay::Program;
use crate::relay::fbd::{Link, Outlet, Pin};

pub struct LooseWire {
    pub held: End,
    /// The wire that the held pin has. Its end can be moved to another pin.
    pub lifted: Option<Link>,
    /// Where it may go.
    pub targets: BTreeSet<End>,
}

impl LooseWire {
    pub fn new(program: &Program, sheet: &Sheet, held: End) -> Self {
        let (lifted, signal, givers) = match held {
            End::Out(outlet) => (None, program.signal_from(outlet), BTreeSet::new()),
            End::In(pin) => {
                let link = sheet.links.get(&pin).copied();
                (link, link.map(|link| link.signal), program.givers(pin))
            }
        };
        let takers = signal.into_iter().flat_map(|signal| program.takers(signal));
        Self {
            held,
            lifted,
            targets: takers
                .map(End::In)
                .chain(givers.into_iter().map(End::Out))
                .filter(|&end| end != held)
                .collect(),
        }
    }

    /// The pin that letting go on `hit` means. On a block, that is its first open pin that fits.
    pub fn landing(&self, sheet: &Sheet, hit: Hit) -> Option<End> {
        match hit {
            Hit::Pin(end) => Some(end),
            Hit::Wire(pin)
                if matches!(self.held, End::In(_))
                    && sheet.links.get(&pin).is_some_and(|link| link.wire().is_some()) =>
            {
                sheet.links[&pin].from.map(End::Out)
            }
            Hit::Wire(pin) => sheet.labels.iter().map(|label| label.end).find(|&end| end == End::In(pin)),
            Hit::Node(id) if id == self.held.node() => Some(self.held),
            Hit::Node(id) => {
                let is_opposite = |end: &End| match (*end, self.held) {
                    (End::In(pin), End::Out(_)) => !sheet.links.contains_key(&pin),
                    (End::Out(_), End::In(_)) => true,
                    _ => false,
                };
                let ends: Vec<_> = sheet.ends(id).map(|(end, ..)| end).filter(is_opposite).collect();
                ends.iter().find(|end| self.targets.contains(end)).or(ends.first()).copied()
            }
        }
    }

    /// Draws it, or says why not.
    pub fn land(&self, program: &mut Program, end: End) -> Result<Pin, String> {
        let connect =
            |program: &mut Program, from: Outlet, pin: Pin| program.connect(from, pin).map(|()| pin);
        match (self.held, end, self.lifted) {
            (End::Out(from), End::In(pin), _) | (End::In(pin), End::Out(from), _) => {
                connect(program, from, pin)
            }
            (End::In(old), End::In(pin), Some(link)) => {
                program.disconnect(old);
                match link.from {
                    Some(from) => program.connect(from, pin)?,
                    None => program.feed(pin, link.signal)?,
                }
                program.set_cut(pin, link.is_cut);
                program.keep_inversion(pin, link.inverted)?;
                Ok(pin)
            }
            (End::In(_), End::In(_), None) => {
                Err("both pins are inputs. Draw from a pin at the right of a block".to_owned())
            }
            (End::Out(_), End::Out(_), _) => {
                Err("two outputs cannot be joined. Lead them into an OR".to_owned())
            }
        }
    }
}
