//! Draws the contacts, coils and blocks of a relay's ladder.

use std::ops::Range;

use super::pen::{self, Dialect, Pen};
use super::power::LivePower;
use super::symbols::{COIL_REACH, CONTACT_REACH, block_symbol, glow};
use super::{Ink, Layout, Live, Shape, caption, coil_symbol, contact_symbol};
use crate::grid::{LinePower, Pos};
use crate::project::RelayProject;
use crate::relay::{Address, Coil, Contact, Ladder, edge_cells};

const WIDEST_BLOCK: f32 = 220.0;

pub struct LadderDrawing<'a> {
    project: &'a RelayProject,
    live: Option<Live<'a>>,
    edges: Vec<Pos>,
}

impl<'a> LadderDrawing<'a> {
    pub fn draw(
        project: &'a RelayProject,
        layout: &Layout,
        lines: Range<usize>,
        live: Option<Live<'a>>,
    ) -> Vec<Shape> {
        let edges = if live.is_some_and(|live| live.same_program) {
            edge_cells(project.program.ladder())
        } else {
            Vec::new()
        };
        pen::draw(&Self { project, live, edges }, layout, lines)
    }

    fn power(&self) -> Option<LivePower<'_>> {
        self.live.map(|live| LivePower { live, edges: &self.edges })
    }

    fn labels(&self, pen: &mut Pen, pos: Pos, reach: f32, address: Address, detail: &str) {
        pen.name(pos, self.project.symbols.name(address), address, detail);
        if let Some(badge) = self.live.and_then(|live| live.badge(address)) {
            let [x, y] = pen.centre(pos);
            pen.shapes.push(Shape::Badge {
                centre: [x + (reach + 13.0).min(pen.width(pos) / 2.0 - 4.0), y],
                badge,
            });
        }
    }
}

impl Dialect for LadderDrawing<'_> {
    type Contact = Contact;
    type Coil = Coil;

    fn grid(&self) -> &Ladder {
        self.project.program.ladder()
    }

    fn is_running(&self) -> Option<bool> {
        self.live.map(|live| live.snapshot.running)
    }

    fn powers(&self, network: Range<usize>) -> Option<Vec<LinePower<Option<bool>>>> {
        self.power()
            .filter(|power| power.live.same_program)
            .map(|mut power| self.grid().sweep(network, &mut power))
    }

    fn contact(&self, pen: &mut Pen, pos: Pos, contact: Contact, wires: [Ink; 2]) {
        let centre = pen.leads(pos, CONTACT_REACH, wires);
        let ink = pen.ink(self.power().and_then(|power| power.is_closed(pos, contact)));
        pen.shapes.extend((ink == Ink::Powered).then(|| glow(centre, CONTACT_REACH)));
        pen.shapes.extend(contact_symbol(centre, contact, ink));
        match contact.address() {
            Some(address) => self.labels(pen, pos, CONTACT_REACH, address, ""),
            None => pen.labels(pos, String::new(), contact.noun().to_owned()),
        }
    }

    /// The symbol shows the state of its address, which a force or a set may make differ from its wire.
    fn coil(&self, pen: &mut Pen, pos: Pos, coil: Coil, before: Ink) {
        let (program, address) = (&self.project.program, coil.address);
        let block = program.blocks.get(&address);
        let reach = block.map_or(COIL_REACH, |_| ((pen.width(pos) - 16.0).min(WIDEST_BLOCK) / 2.0).floor());
        let centre = pen.leads(pos, reach, [before, pen.ink(Some(false))]);
        // A block with no contact has no state to show but whether it is enabled.
        let ink = if address.kind().has_contact() {
            pen.ink(self.live.and_then(|live| live.bit(address)))
        } else {
            before
        };
        pen.shapes.extend(
            (ink == Ink::Powered).then(|| glow(centre, if block.is_some() { reach } else { reach - 4.0 })),
        );
        match block {
            None => pen.shapes.extend(coil_symbol(centre, coil.action, ink)),
            Some(block) => {
                let value = self.live.map(|live| live.number(address));
                pen.shapes.extend(block_symbol(
                    centre,
                    reach,
                    caption::inside(program, address, block, value),
                    ink,
                    Ink::Name,
                ));
            }
        }
        self.labels(pen, pos, reach, address, &block.map(caption::below).unwrap_or_default());
    }
}
