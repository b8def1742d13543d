//! Draws the contacts, coils and instruction boxes of a stepper controller's ladder.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;

use super::pen::{self, Dialect, Pen};
use super::symbols::{COIL_REACH, CONTACT_REACH, block_symbol, glow};
use super::{Anchor, Ink, Layout, Point, Shape, coil_symbol, contact_symbol};
use crate::grid::maybe::{and, not, or};
use crate::grid::{Flow, LinePower, Pos};
use crate::relay::{self, CoilAction, Contact};
use crate::stepper::ladder::Ladder;
use crate::stepper::table::{Action, Output, Test};
use crate::stepper::{Instruction, Operand, Probe, Program, Snapshot, Symbols, Width, special};

const COMPARISON_REACH: f32 = 19.0;

#[derive(Clone, Copy)]
pub struct StepperLive<'a> {
    pub snapshot: &'a Snapshot,
    pub same_program: bool,
    /// Gets all that is looked at.
    pub shown: &'a RefCell<BTreeSet<Probe>>,
    /// Where each step is drawn.
    pub places: &'a [relay::Place],
}

impl StepperLive<'_> {
    pub fn value(self, probe: Probe) -> Option<i32> {
        self.shown.borrow_mut().insert(probe);
        self.snapshot.value(probe)
    }

    pub fn text(self, probe: Probe) -> String {
        self.value(probe).map_or("?".to_owned(), |raw| probe.format(raw))
    }

    /// Such as `D0 5, D2 7`.
    pub fn values(self, instruction: &Instruction, symbols: &Symbols) -> String {
        let mut probes: Vec<_> = instruction.probes().collect();
        probes.dedup();
        probes
            .into_iter()
            .map(|probe| format!("{} {}", symbols.word(probe.address.into()), self.text(probe)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn is_closed(self, contact: &Instruction) -> Option<bool> {
        self.snapshot.is_closed(contact, &|probe| self.value(probe))
    }

    /// Only the simulator knows that a jump, or the lack of a call, has left these lines out.
    fn has_skipped(self, network: &Range<usize>) -> bool {
        let first = self
            .places
            .partition_point(|place| place.pos_in_grid(0).is_some_and(|pos| pos.line < network.start));
        self.snapshot.suspended.is_none() && self.snapshot.powers.get(first) == Some(&None)
    }
}

struct Sweep<'a> {
    live: StepperLive<'a>,
    rail: bool,
}

impl Flow<Instruction> for Sweep<'_> {
    type Power = Option<bool>;

    fn constant(&mut self, on: bool) -> Option<bool> {
        Some(on && self.rail)
    }

    fn through(&mut self, _: Pos, contact: Instruction, arriving: Option<bool>) -> Option<bool> {
        if contact.action() == Action::Invert {
            and(Some(self.rail), not(arriving))
        } else {
            and(arriving, self.live.is_closed(&contact))
        }
    }

    fn join(&mut self, a: Option<bool>, b: Option<bool>) -> Option<bool> {
        or(a, b)
    }
}

pub struct StepperDrawing<'a> {
    ladder: &'a Ladder,
    symbols: &'a Symbols,
    live: Option<StepperLive<'a>>,
}

/// For a test of one bit.
pub fn bit_contact_symbol(centre: Point, test: Test, ink: Ink) -> Vec<Shape> {
    let open = Contact::Open(relay::Address::BLINK);
    let like = match test {
        Test::Closed => open.inverted(),
        Test::Rising => Contact::Rising,
        Test::Falling => Contact::Falling,
        _ => open,
    };
    contact_symbol(centre, like, ink)
}

pub fn coil_action(action: Action) -> Option<CoilAction> {
    match action {
        Action::Output(Output::Coil) => Some(CoilAction::Output),
        Action::Output(Output::Set) => Some(CoilAction::Set),
        Action::Output(Output::Reset) => Some(CoilAction::Reset),
        _ => None,
    }
}

impl<'a> StepperDrawing<'a> {
    pub fn draw(
        program: &'a Program,
        layout: &Layout,
        lines: Range<usize>,
        live: Option<StepperLive<'a>>,
    ) -> Vec<Shape> {
        program
            .ladder()
            .map(|ladder| pen::draw(&Self { ladder, symbols: &program.symbols, live }, layout, lines))
            .unwrap_or_default()
    }

    fn name(&self, pen: &mut Pen, pos: Pos, operand: Operand) {
        pen.name(pos, operand.fixed().map_or("", |address| self.symbols.name(address)), operand, "");
    }

    /// What the special registers that it names are for.
    fn remark(&self, instruction: &Instruction) -> String {
        let own = instruction
            .probes()
            .map(|probe| probe.address)
            .filter(|address| special::REGISTERS.iter().any(|(register, ..)| register == address))
            .last();
        match (own, instruction.action()) {
            (Some(register), _) => special::description(register).to_owned(),
            (_, Action::Output(Output::Timer)) => instruction
                .probes()
                .next()
                .map(|timer| special::description(timer.address).to_owned())
                .unwrap_or_default(),
            _ => String::new(),
        }
    }
}

impl Dialect for StepperDrawing<'_> {
    type Contact = Instruction;
    type Coil = Instruction;

    fn grid(&self) -> &Ladder {
        self.ladder
    }

    fn is_running(&self) -> Option<bool> {
        self.live.map(|live| live.snapshot.is_executing())
    }

    fn powers(&self, network: Range<usize>) -> Option<Vec<LinePower<Option<bool>>>> {
        let live = self.live.filter(|live| live.same_program)?;
        Some(self.ladder.sweep(
            network.clone(),
            &mut Sweep { live, rail: live.snapshot.is_executing() && !live.has_skipped(&network) },
        ))
    }

    fn contact(&self, pen: &mut Pen, pos: Pos, contact: Instruction, wires: [Ink; 2]) {
        let (Action::Contact(_, test), &[a, b, ..]) = (contact.action(), contact.padded()) else {
            let [x, y] = pen.leads(pos, 0.0, wires);
            pen.path([x - 7.0, y + 9.0], [x + 7.0, y - 9.0], wires[1]);
            return pen.labels(pos, String::new(), "INV".to_owned());
        };
        let reach = if test.sign().is_some() { COMPARISON_REACH } else { CONTACT_REACH };
        let (centre @ [x, y], ink) =
            (pen.leads(pos, reach, wires), pen.ink(self.live.and_then(|live| live.is_closed(&contact))));
        pen.shapes.extend((ink == Ink::Powered).then(|| glow(centre, reach)));
        let Some(sign) = test.sign() else {
            pen.shapes.extend(bit_contact_symbol(centre, test, ink));
            return self.name(pen, pos, a);
        };
        [x - reach, x + reach].into_iter().for_each(|x| pen.path([x, y - 10.0], [x, y + 10.0], ink));
        pen.text(
            centre,
            Anchor::Centre,
            format!("{}{sign}", if contact.op().is_wide { "D" } else { "" }),
            2.0 * reach,
            Ink::Name,
        );
        let [above, below] = [a, b].map(|operand| {
            let value = contact
                .probes()
                .find(|probe| Some(probe.address) == operand.fixed() && probe.width != Width::Bit)
                .zip(self.live);
            self.symbols.word(operand)
                + &value.map(|(probe, live)| format!(": {}", live.text(probe))).unwrap_or_default()
        });
        pen.labels(pos, above, below);
    }

    fn coil(&self, pen: &mut Pen, pos: Pos, coil: Instruction, before: Ink) {
        let (first, dead) = (coil.padded()[0], pen.ink(Some(false)));
        if let Some(action) = coil_action(coil.action()).filter(|_| !first.kind.has_value()) {
            let (centre, ink) = (
                pen.leads(pos, COIL_REACH, [before, dead]),
                pen.ink(self.live.and_then(|live| Some(live.value(Probe::bit(first.fixed()?))? != 0))),
            );
            pen.shapes.extend((ink == Ink::Powered).then(|| glow(centre, COIL_REACH - 4.0)));
            pen.shapes.extend(coil_symbol(centre, action, ink));
            return self.name(pen, pos, first);
        }
        let reach = ((pen.width(pos) - 12.0) / 2.0).floor();
        let (centre, ink) = if let Action::Frame(_) = coil.action() {
            (pen.centre(pos), dead)
        } else {
            (pen.leads(pos, reach, [before, dead]), before)
        };
        pen.shapes.extend((ink == Ink::Powered).then(|| glow(centre, reach)));
        pen.shapes.extend(block_symbol(
            centre,
            reach,
            coil.written_with(|operand| self.symbols.word(operand)),
            ink,
            Ink::Name,
        ));
        pen.labels(
            pos,
            String::new(),
            self.live.map_or_else(|| self.remark(&coil), |live| live.values(&coil, self.symbols)),
        );
    }
}
