//! A ladder as the relay's display writes it.

use crate::grid::{Element, Pos};
use crate::relay::{CoilAction, Ladder};

/// What stands before a coil.
pub fn coil_sign(action: CoilAction) -> char {
    match action {
        CoilAction::Output => '(',
        CoilAction::Set => '^',
        CoilAction::Reset => 'v',
        CoilAction::FlipFlop => 'P',
    }
}

/// Three characters for each cell and one for its right edge, then the coil.
pub fn display_line(ladder: &Ladder, line: usize) -> String {
    let mut text = String::new();
    for column in 0..ladder.columns() {
        let (cell, below) = (ladder.cell(Pos::new(line, column)), ladder.cell(Pos::new(line + 1, column)));
        text += &match cell.element {
            Element::Empty => "   ".to_owned(),
            Element::Wire => "───".to_owned(),
            Element::Contact(contact) => format!("{:─^3}", contact.to_string()),
        };
        text.push(match (cell.link, below.link) {
            (true, true) => '┼',
            (true, false) => '┴',
            (false, true) => '┬',
            (false, false) if cell.element.is_empty() => ' ',
            (false, false) => '─',
        });
    }
    text.extend(ladder.coil(line).map(|coil| format!("{}{}", coil_sign(coil.action), coil.address)));
    text.trim_end().to_owned()
}
