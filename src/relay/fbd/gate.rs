//! The eleven logic gates.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gate {
    And,
    AndEdge,
    Nand,
    NandEdge,
    Or,
    Nor,
    Xor,
    Sr,
    Not,
    Pulse,
    /// Bit `n` is the output when the inputs, first one lowest, spell `n`.
    Boolean(u16),
}

impl Gate {
    pub const ALL: [Self; 11] = [
        Self::And,
        Self::Or,
        Self::Not,
        Self::Sr,
        Self::AndEdge,
        Self::Nand,
        Self::NandEdge,
        Self::Nor,
        Self::Xor,
        Self::Pulse,
        Self::Boolean(0),
    ];

    /// As the listing writes it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::And => "AND",
            Self::AndEdge => "AND_EDGE",
            Self::Nand => "NAND",
            Self::NandEdge => "NAND_EDGE",
            Self::Or => "OR",
            Self::Nor => "NOR",
            Self::Xor => "XOR",
            Self::Sr => "SR",
            Self::Not => "NOT",
            Self::Pulse => "PULSE",
            Self::Boolean(_) => "BOOLEAN",
        }
    }

    pub fn from_keyword(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|gate| gate.keyword().eq_ignore_ascii_case(word))
    }

    pub fn name(self) -> String {
        self.keyword().replace("_EDGE", " edge")
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::And => "On while all inputs are on",
            Self::AndEdge => "On for one scan as the last of its inputs comes on",
            Self::Nand => "On while any input is off",
            Self::NandEdge => "On for one scan as an input goes off after all were on",
            Self::Or => "On while any input is on",
            Self::Nor => "On while all inputs are off",
            Self::Xor => "On while its two inputs differ",
            Self::Sr => "S turns it on and R turns it off. With both on, R wins",
            Self::Not => "On while its input is off",
            Self::Pulse => "Changes over each time its input comes on",
            Self::Boolean(_) => "Follows a truth table of four inputs",
        }
    }

    pub fn inputs(self) -> u8 {
        match self {
            Self::Not | Self::Pulse => 1,
            Self::Xor | Self::Sr => 2,
            Self::Boolean(_) => 4,
            _ => 3,
        }
    }

    /// What an unconnected input counts as.
    pub fn open_level(self) -> bool {
        matches!(self, Self::And | Self::AndEdge | Self::Nand | Self::NandEdge | Self::Not)
    }

    /// What it takes of the relay's memory.
    pub fn bytes(self) -> usize {
        match self {
            Self::Not | Self::Pulse => 4,
            Self::Xor | Self::Sr => 6,
            Self::Boolean(_) => 12,
            _ => 8,
        }
    }
}
