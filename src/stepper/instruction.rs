//! An instruction with its operands.

use std::fmt;

use super::table::{Action, Frame, Op, Output, Size, Slot};
use super::{Address, Kind, Operand, Probe, Width, special};

/// Its operands are of the kinds that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    op: &'static Op,
    operands: [Operand; 4],
}

impl Instruction {
    pub fn new(op: &'static Op, given: &[Operand]) -> Result<Self, String> {
        match (op.action, given.first().map(|operand| operand.kind)) {
            (Action::Output(Output::Coil), Some(Kind::T)) => return Err("this controller has no `OUT` for a timer. Write TMR, and mind that T48 and above count in 0.01 s".to_owned()),
            (Action::Output(Output::Coil), Some(Kind::C)) => return Err("this controller has no `OUT` for a counter. Write CNT".to_owned()),
            _ if given.len() != op.slots.len() => return Err(format!("{} takes {} operands, not {}. Write it like `{}`", op.name, op.slots.len(), given.len(), op.usage())),
            _ => {}
        }
        let mut instruction = Self::bare(op);
        instruction.operands[..given.len()].copy_from_slice(given);
        instruction
            .slots()
            .try_for_each(|(slot, operand)| instruction.admit(slot, operand))
            .map(|()| instruction)
    }

    fn bare(op: &'static Op) -> Self {
        Self { op, operands: [Operand::constant(0); 4] }
    }

    /// For an action that takes no operands.
    pub fn of(action: Action) -> Self {
        Self::bare(Op::doing(action, false))
    }

    /// The same operands for an action that takes the same.
    pub fn with_action(self, action: Action) -> Self {
        Self { op: Op::doing(action, self.op.is_wide), ..self }
    }

    fn admit(&self, slot: Slot, operand: Operand) -> Result<(), String> {
        let (name, is_long) = (&self.op.name, slot.size == Size::Float || self.op.is_wide);
        match (operand.kind, operand.value) {
            (kind, _) if !slot.kinds.contains(kind.letter()) => {
                Err(format!("{operand} cannot be the {} of {name}. Use {}", slot.name, slot.letters()))
            }
            _ if operand.index.is_some()
                && matches!(self.action(), Action::Frame(Frame::Label | Frame::Handler)) =>
            {
                Err("a label has no index. Remove it".to_owned())
            }
            (Kind::F, _) | (Kind::K, ..-0x8000 | 0x8000..) | (Kind::H, ..0 | 0x1_0000..) if !is_long => {
                let target =
                    self.slots().find(|(slot, _)| slot.is_written).and_then(|(_, target)| target.fixed());
                let remedy = match target.filter(|&target| special::is_single(target)) {
                    Some(target) => format!("{target} has only 16 bits too, so use a smaller number"),
                    None if Op::doing(self.action(), true).is_wide => {
                        "Use the D form of the instruction".to_owned()
                    }
                    None => "Use a smaller number".to_owned(),
                };
                Err(format!("{operand} does not fit in the 16 bits of {name}. {remedy}"))
            }
            _ if operand
                .fixed()
                .is_some_and(|first| first.plus(self.extent(slot, first.kind()) - 1).is_none()) =>
            {
                Err(format!(
                    "{name} takes {} addresses from {operand}, which goes past the last. Start lower",
                    self.extent(slot, operand.kind)
                ))
            }
            _ => Ok(()),
        }
    }

    /// How many addresses in a row an operand of this kind takes there.
    pub fn extent(&self, slot: Slot, kind: Kind) -> i32 {
        let words = if self.op.is_wide { 2 } else { 1 };
        match (slot.size, kind) {
            (Size::Three, _) => 3,
            (Size::Float, _) => 2,
            (Size::Number, Kind::D) => words,
            (Size::Number, Kind::X | Kind::Y | Kind::M) => 16 * words,
            _ => 1,
        }
    }

    #[inline]
    pub fn op(&self) -> &'static Op {
        self.op
    }

    #[inline]
    pub fn action(&self) -> Action {
        self.op.action
    }

    /// Those that it lacks are K0.
    #[inline]
    pub fn padded(&self) -> &[Operand; 4] {
        &self.operands
    }

    pub fn operands(&self) -> &[Operand] {
        &self.operands[..self.op.slots.len()]
    }

    pub fn slots(&self) -> impl Iterator<Item = (Slot, Operand)> + use<> {
        self.op.slots.iter().copied().zip(self.operands)
    }

    /// How its operands are looked at, for those whose address is fixed.
    pub fn probes(&self) -> impl Iterator<Item = Probe> + use<> {
        let (is_wide, is_contact) = (self.op.is_wide, matches!(self.action(), Action::Contact(..)));
        self.slots().filter_map(move |(slot, operand)| {
            let address = operand.fixed()?;
            match slot.size {
                Size::One if is_contact => Some(Probe::bit(address)),
                Size::Float => Some(Probe { address, width: Width::Float }),
                Size::Number if is_wide && address.upper().is_some() => Some(Probe::long(address)),
                _ => Some(Probe::of(address)),
            }
        })
    }

    /// How many operands in a row the one at `at` stands for, where constants tell.
    fn repeats(&self, at: usize) -> i32 {
        let [first, second, n, _] = self.operands;
        let (n, is_bits) =
            (n.known().unwrap_or(1).max(1), matches!(self.operands[at].kind, Kind::X | Kind::Y | Kind::M));
        match (self.action(), at) {
            (Action::Output(Output::Copy), 0 | 1) | (Action::Output(Output::Fill), 1) => n,
            (Action::Output(Output::Clear), 0) if first.kind == second.kind => {
                (second.value - first.value).max(1)
            }
            (Action::Output(Output::Decode), 1) | (Action::Output(Output::Encode), 0) if is_bits => {
                1 << n.min(8)
            }
            (Action::Output(Output::Decode | Output::Encode), 0 | 1) if is_bits => n.min(8),
            _ => 1,
        }
    }

    /// All that it names, as far as its operands alone tell, each with whether it is written.
    pub fn addresses(&self) -> impl Iterator<Item = (Address, bool)> + use<> {
        let this = *self;
        self.slots().enumerate().flat_map(move |(at, (slot, operand))| {
            let count = this.extent(slot, operand.kind).saturating_mul(this.repeats(at));
            let run = (0..count).map_while(move |step| operand.base()?.plus(step));
            run.map(move |address| (address, slot.is_written))
                .chain(operand.index.map(|index| (index, false)))
        })
    }

    /// With `word` for each operand.
    pub fn written_with(&self, word: impl Fn(Operand) -> String) -> String {
        match self.action() {
            Action::Frame(Frame::Label | Frame::Handler) => {
                format!("{} {}", self.op.name, self.operands[0].value)
            }
            _ => self
                .operands()
                .iter()
                .fold(self.op.name.clone(), |text, &operand| format!("{text} {}", word(operand))),
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written_with(|operand| operand.to_string()))
    }
}
