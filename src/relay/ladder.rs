//! The relay's contacts and coils, and how a line of them is written as text.

use std::fmt::{self, Write};
use std::str::FromStr;

use super::{Address, Kind};
use crate::grid::{Cell, Element, Grid, Line, Piece, Pos};

pub type Ladder = Grid<Contact, Coil>;
pub type LadderLine = Line<Contact, Coil>;
pub type LadderPiece = Piece<Contact, Coil>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Open(Address),
    Closed(Address),
    /// Passes power for one scan when the power at its left comes on.
    Rising,
    /// Passes power for one scan when the power at its left goes off.
    Falling,
}

impl Contact {
    pub fn address(self) -> Option<Address> {
        match self {
            Self::Open(address) | Self::Closed(address) => Some(address),
            Self::Rising | Self::Falling => None,
        }
    }

    pub fn inverted(self) -> Self {
        match self {
            Self::Open(address) => Self::Closed(address),
            Self::Closed(address) => Self::Open(address),
            Self::Rising => Self::Falling,
            Self::Falling => Self::Rising,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Open(_) => "normally open contact",
            Self::Closed(_) => "normally closed contact",
            Self::Rising => "rising edge",
            Self::Falling => "falling edge",
        }
    }
}

/// The places of all edge contacts in reading order, which is how a snapshot numbers them.
pub fn edge_cells(ladder: &Ladder) -> Vec<Pos> {
    ladder.contacts().filter(|(_, contact)| contact.address().is_none()).map(|(pos, _)| pos).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoilAction {
    Output,
    Set,
    Reset,
    FlipFlop,
}

impl CoilAction {
    pub const ALL: [Self; 4] = [Self::Output, Self::Set, Self::Reset, Self::FlipFlop];

    /// The letter inside the coil; an output has none.
    pub fn letter(self) -> &'static str {
        match self {
            Self::Output => "",
            Self::Set => "S",
            Self::Reset => "R",
            Self::FlipFlop => "P",
        }
    }

    pub fn suits(self, kind: Kind) -> bool {
        match self {
            Self::Output => kind.has_coil(),
            // The flip-flop coil of a timer is its mode 7.
            Self::FlipFlop => kind.can_latch() || kind == Kind::T,
            Self::Set | Self::Reset => kind.can_latch(),
        }
    }

    pub fn from_letter(letter: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|action| action.letter().eq_ignore_ascii_case(letter))
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Output => "coil",
            Self::Set => "set coil",
            Self::Reset => "reset coil",
            Self::FlipFlop => "flip-flop coil",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coil {
    pub action: CoilAction,
    pub address: Address,
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open(address) => address.fmt(f),
            Self::Closed(address) => {
                let mut text = address.to_string();
                text[..1].make_ascii_lowercase();
                f.pad(&text)
            }
            Self::Rising => f.pad("D"),
            Self::Falling => f.pad("d"),
        }
    }
}

impl FromStr for Contact {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "D" => Ok(Self::Rising),
            "d" => Ok(Self::Falling),
            _ if text.starts_with(char::is_lowercase) => text.parse().map(Self::Closed),
            _ => text.parse().map(Self::Open),
        }
    }
}

impl fmt::Display for Coil {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.action {
            CoilAction::Output => write!(f, "({})", self.address),
            action => write!(f, "({} {})", action.letter(), self.address),
        }
    }
}

/// Reads cells and a coil. The caller checks the number of cells and adds the comment.
pub fn parse_line(text: &str) -> Result<LadderLine, String> {
    let (cell_text, coil) = match text.split_once('(') {
        Some((cells, coil)) => (cells, Some(parse_coil(coil)?)),
        None => (text, None),
    };
    let mut cells: Vec<Cell<Contact>> = Vec::new();
    for token in cell_text.replace('+', " + ").split_whitespace() {
        let element = match token {
            "+" => {
                let cell = cells.last_mut().filter(|cell| !cell.link);
                cell.ok_or("a `+` must follow a cell. Write `... +` to link an empty one")?.link = true;
                continue;
            }
            "---" => Element::Wire,
            // Mail programs turn three dots into an ellipsis.
            "..." | "…" => Element::Empty,
            _ if token.starts_with(['-', '.', '–', '—']) => {
                return Err(format!(
                    "`{token}` is not a cell. Write `---` for a wire and `...` for an empty cell"
                ));
            }
            _ => Element::Contact(token.parse()?),
        };
        cells.push(Cell { element, link: false });
    }
    Ok(Line { cells, coil, comment: String::new() })
}

fn parse_coil(after_bracket: &str) -> Result<Coil, String> {
    let inside = after_bracket.trim_end().strip_suffix(')').ok_or("the coil must end the line, with `)`")?;
    let (letter, address) = match inside.split_whitespace().collect::<Vec<_>>()[..] {
        [address] => ("", address),
        [letter, address] => (letter, address),
        _ => return Err(format!("`({inside})` is not a coil. Write (Q01), (S Q01), (R Q01) or (P Q01)")),
    };
    let action = CoilAction::from_letter(letter).ok_or_else(|| {
        format!("`{letter}` is not a kind of coil. Use S to set, R to reset or P for a flip-flop")
    })?;
    Ok(Coil { action, address: address.parse()? })
}

/// Writes all of `cells` and the coil, in columns.
pub fn format_line(cells: &[Cell<Contact>], coil: Option<Coil>) -> String {
    let mut text = String::new();
    for cell in cells {
        let mut token = match cell.element {
            Element::Empty => "...".to_owned(),
            Element::Wire => "---".to_owned(),
            Element::Contact(contact) => contact.to_string(),
        };
        if cell.link {
            token.push_str(" +");
        }
        let _ = write!(text, "{token:8}");
    }
    text.extend(coil.map(|coil| coil.to_string()));
    text.trim_end().to_owned()
}
