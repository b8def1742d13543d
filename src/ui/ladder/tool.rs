//! The things that the palette and the context menu can draw.

use super::element::ElementKind;
use super::instructions;
use crate::grid::{Element, Pos};
use crate::relay::{CoilAction, Contact, Kind};
use crate::stepper::table::Op;
use crate::ui::widgets::capitalised;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// A contact or coil, whose address is asked for.
    Addressed(ElementKind),
    Edge(Contact),
    Wire,
    Link,
    /// The next free block of a kind.
    Block(Kind),
    /// Of a stepper controller.
    Instruction(&'static Op),
}

impl Tool {
    pub const WIRING: [Self; 2] = [Self::Wire, Self::Link];

    pub fn name(self) -> String {
        capitalised(match self {
            Self::Addressed(wanted) => wanted.noun().trim_end_matches(" contact"),
            Self::Edge(edge) => edge.noun(),
            Self::Wire => "wire",
            Self::Link => "link",
            Self::Block(kind) => kind.noun(),
            Self::Instruction(op) => &op.name,
        })
    }

    /// What it does, and how to type it.
    pub fn help(self) -> String {
        match self {
            Self::Addressed(ElementKind::Contact { closed: false }) => {
                "Passes power while its address is on. Type the address"
            }
            Self::Addressed(ElementKind::Contact { closed: true }) => {
                "Passes power while its address is off. Type / and the address"
            }
            Self::Addressed(ElementKind::Coil(CoilAction::Output)) => {
                "On while it has power. Type ( and the address"
            }
            Self::Addressed(ElementKind::Coil(CoilAction::Set)) => {
                "Turns on as power arrives, and stays on. Type (s, a space and the address"
            }
            Self::Addressed(ElementKind::Coil(CoilAction::Reset)) => {
                "Turns off as power arrives. Type (r, a space and the address"
            }
            Self::Addressed(ElementKind::Coil(CoilAction::FlipFlop)) => {
                "Changes over each time power arrives. Type (p, a space and the address"
            }
            Self::Edge(Contact::Rising) => "Passes power for one scan as it comes on. Type d",
            Self::Edge(_) => "Passes power for one scan as it goes off. Type /d",
            Self::Instruction(op) => return format!("{}: {}", op.usage(), op.help),
            Self::Wire => "Carries power across a cell. Type -",
            Self::Link => "Joins a line to the one above. Type |, or click between two lines",
            Self::Block(kind) => {
                return format!(
                    "Draws the next free {}. Type ({}1",
                    kind.noun(),
                    kind.prefix().to_lowercase()
                );
            }
        }
        .to_owned()
    }

    /// The cell that it fills when it is used on `pos`.
    pub fn landing(self, pos: Pos, coil_column: usize) -> Pos {
        match self {
            Self::Addressed(ElementKind::Coil(_)) | Self::Block(_) => Pos::new(pos.line, coil_column),
            Self::Instruction(op) if !instructions::is_contact(op) => Pos::new(pos.line, coil_column),
            Self::Link => pos,
            _ => Pos::new(pos.line, pos.column.min(coil_column - 1)),
        }
    }
}

/// The name and the explanation of what is in a cell, or of a coil.
pub fn help_of(drawn: Result<Element<Contact>, CoilAction>) -> (String, String) {
    let tool = match drawn {
        Ok(Element::Contact(contact)) if contact.address().is_some() => {
            Tool::Addressed(ElementKind::Contact { closed: matches!(contact, Contact::Closed(_)) })
        }
        Ok(Element::Contact(edge)) => Tool::Edge(edge),
        Ok(_) => Tool::Wire,
        Err(action) => Tool::Addressed(ElementKind::Coil(action)),
    };
    (tool.name(), format!("{}.", tool.help()))
}
