//! Instructions as registers. The manual's picture of this is missing, so `docs/assumptions.md` says what is assumed.

use super::table::Op;
use super::{Address, Instruction, Kind, Operand};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Each operand is its type, its value, its index's type and its index's number.
    Line,
    /// Each is its value, its index's number, and both types in one word.
    Block,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decoded {
    Erased,
    Known(Instruction),
    /// Why it makes no sense.
    Strange(String),
}

/// Type, low word, high word, type of the index and its number.
pub type Fields = [u16; 5];

impl Layout {
    pub const fn words(self) -> usize {
        match self {
            Self::Line => 21,
            Self::Block => 17,
        }
    }

    pub fn pack(self, code: u16, operands: [Fields; 4]) -> Vec<u16> {
        let packed =
            operands.into_iter().flat_map(|fields @ [kind, low, high, index_kind, index]| match self {
                Self::Line => fields.to_vec(),
                Self::Block => vec![low, high, index, index_kind << 8 | kind & 0xFF],
            });
        [code].into_iter().chain(packed).collect()
    }

    /// `words` are one whole line.
    pub fn unpack(self, words: &[u16]) -> (u16, [Fields; 4]) {
        let fields = |operand: usize| match (self, &words[1 + operand * (self.words() / 4)..]) {
            (Self::Line, words) => std::array::from_fn(|field| words[field]),
            (Self::Block, words) => [words[3] & 0xFF, words[0], words[1], words[3] >> 8, words[2]],
        };
        (words[0], std::array::from_fn(fields))
    }

    pub fn encode(self, instruction: &Instruction) -> Vec<u16> {
        let fields = |&Operand { kind, value, index }: &Operand| {
            [
                kind as u16,
                value as u16,
                (value >> 16) as u16,
                index.map_or(0, |index| index.kind() as u16),
                index.map_or(0, Address::number),
            ]
        };
        self.pack(
            instruction.op().code,
            std::array::from_fn(|at| instruction.operands().get(at).map_or([0; 5], fields)),
        )
    }

    pub fn decode(self, words: &[u16]) -> Decoded {
        let (code, operands) = self.unpack(words);
        let kind_of = |code: u16| u8::try_from(code).ok().and_then(Kind::of_letter);
        let operand = |&[kind, low, high, index_kind, index]: &Fields| {
            let index = match kind_of(index_kind) {
                Some(kind @ (Kind::A | Kind::B)) => Some(Address::new(kind, index.into())?),
                _ => (index_kind == 0).then_some(None)?,
            };
            Some(Operand { kind: kind_of(kind)?, value: i32::from(high) << 16 | i32::from(low), index })
                .filter(|operand| operand.exists())
        };
        let read = || {
            let op = Op::coded(code).ok_or_else(|| format!("{code:04X}H is no opcode"))?;
            let operands: Option<Vec<_>> = operands[..op.slots.len()].iter().map(operand).collect();
            Instruction::new(
                op,
                &operands.ok_or_else(|| format!("{} has an operand that cannot be", op.name))?,
            )
        };
        match code {
            0 | 0xFFFF => Decoded::Erased,
            _ => read().map_or_else(Decoded::Strange, Decoded::Known),
        }
    }
}
