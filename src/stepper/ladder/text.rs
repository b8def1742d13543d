//! A ladder line as text: `X0 x1 [P X2] [>= D0 K5] --- (MOV K1 D0)`.

use super::LadderLine;
use crate::grid::{Cell, Element, Line};
use crate::stepper::table::{Action, Join, Output, Test};
use crate::stepper::{Instruction, Symbols, list};

fn instruction(text: &str, symbols: &Symbols) -> Result<Instruction, String> {
    list::parse(text, symbols)
        .map_err(|errors| errors.join(". "))?
        .ok_or_else(|| "write an operand or an instruction".to_owned())
}

/// `X0`, `/X0`, `P X0`, `F X0`, `>= D0 K5`, `D0 >= K5`, `D>= D0 K5`, `INV`, or a contact's instruction.
pub fn parse_contact(text: &str, symbols: &Symbols) -> Result<Instruction, String> {
    let is_sign = |word: &str| Test::SIGNS.iter().any(|(_, sign)| *sign == word);
    let spelt = match text.split_whitespace().collect::<Vec<_>>()[..] {
        [word] if word.starts_with('/') => format!("LDI {}", &word[1..]),
        [word] if !word.eq_ignore_ascii_case("INV") => format!("LD {word}"),
        [edge @ ("P" | "F" | "p" | "f"), bit] => format!("LD{edge} {bit}"),
        [a, sign, b] | [sign, a, b] if is_sign(sign) => format!("LD{sign} {a} {b}"),
        [a, sign, b] | [sign, a, b] if sign.strip_prefix(['D', 'd']).is_some_and(is_sign) => {
            format!("DLD{} {a} {b}", &sign[1..])
        }
        _ => text.to_owned(),
    };
    let contact = instruction(&spelt, symbols)?;
    match contact.action() {
        Action::Contact(_, test) => Ok(contact.with_action(Action::Contact(Join::Load, test))),
        Action::Invert => Ok(contact),
        _ => Err(format!("{} is no contact. Put it in the last column", contact.op().name)),
    }
}

/// An instruction, or a bit alone for its coil.
pub fn parse_coil(text: &str, symbols: &Symbols) -> Result<Instruction, String> {
    let is_bit = list::operand(text.trim(), symbols).is_ok_and(|operand| operand.base().is_some())
        && !text.trim().contains(' ');
    let coil = instruction(&if is_bit { format!("OUT {text}") } else { text.to_owned() }, symbols)?;
    matches!(coil.action(), Action::Output(_) | Action::Frame(_))
        .then_some(coil)
        .ok_or_else(|| format!("{} is drawn with contacts and links. Put an output here", coil.op().name))
}

/// As [`parse_contact`] and [`parse_coil`] read it.
pub fn cell_text(instruction: &Instruction, symbols: &Symbols) -> String {
    let words =
        instruction.operands().iter().map(|&operand| symbols.word(operand)).collect::<Vec<_>>().join(" ");
    match instruction.action() {
        Action::Contact(_, Test::Open) | Action::Output(Output::Coil) => words,
        Action::Contact(_, Test::Closed) => format!("/{words}"),
        Action::Contact(_, Test::Rising) => format!("P {words}"),
        Action::Contact(_, Test::Falling) => format!("F {words}"),
        Action::Contact(_, test) => format!(
            "{}{} {words}",
            if instruction.op().is_wide { "D" } else { "" },
            test.sign().unwrap_or_default()
        ),
        _ => instruction.written_with(|operand| symbols.word(operand)),
    }
}

/// The cells that a line with a coil leaves out are wires, unless it has none at all.
pub fn parse_line(text: &str, columns: usize, symbols: &Symbols) -> Result<LadderLine, String> {
    let (mut rest, coil) = match text.split_once('(') {
        Some((cells, coil)) => (
            cells.trim(),
            Some(parse_coil(
                coil.trim_end().strip_suffix(')').ok_or("the coil must end the line, with `)`")?,
                symbols,
            )?),
        ),
        None => (text.trim(), None),
    };
    let mut cells: Vec<Cell<Instruction>> = Vec::new();
    while !rest.is_empty() {
        let end = match rest.as_bytes()[0] {
            b'[' => rest.find(']').ok_or("a `[` is not closed. Add a `]`")? + 1,
            b'+' => 1,
            _ => rest.find(|letter: char| letter.is_whitespace() || letter == '+').unwrap_or(rest.len()),
        };
        let token = &rest[..end];
        rest = rest[end..].trim_start();
        let element = match token {
            "+" => {
                cells
                    .last_mut()
                    .ok_or("a `+` must follow a cell. Write `... +` to link an empty one")?
                    .link = true;
                continue;
            }
            "---" => Element::Wire,
            "..." | "…" => Element::Empty,
            _ if token.starts_with(['x', 'y', 'm', 't', 'c'])
                && token.parse::<crate::stepper::Operand>().is_ok() =>
            {
                Element::Contact(parse_contact(&format!("/{token}"), symbols)?)
            }
            _ => Element::Contact(parse_contact(token.trim_matches(['[', ']']), symbols)?),
        };
        cells.push(Cell { element, link: false });
    }
    if cells.len() > columns {
        return Err(format!(
            "this line has {} cells and only {columns} fit. Declare more with `contacts`, or shorten it",
            cells.len()
        ));
    }
    if coil.is_some() {
        cells.resize(
            columns,
            Cell { element: if cells.is_empty() { Element::Empty } else { Element::Wire }, link: false },
        );
    }
    Ok(Line { cells, coil, comment: String::new() })
}

pub fn format_line(line: &LadderLine) -> String {
    let (nameless, spare) = (
        Symbols::default(),
        Cell { element: if line.coil.is_some() { Element::Wire } else { Element::Empty }, link: false },
    );
    let is_bare = line.coil.is_some() && line.cells.iter().all(Cell::is_blank);
    let count = if is_bare {
        0
    } else {
        line.cells.iter().rposition(|cell| *cell != spare).map_or(1, |last| last + 1)
    };
    let cell = |cell: &Cell<Instruction>| {
        let token = match cell.element {
            Element::Empty => "...".to_owned(),
            Element::Wire => "---".to_owned(),
            Element::Contact(contact) => match (contact.action(), cell_text(&contact, &nameless)) {
                (Action::Contact(_, Test::Open), text) => text,
                (Action::Contact(_, Test::Closed), text) => text[1..2].to_lowercase() + &text[2..],
                (_, text) => format!("[{text}]"),
            },
        };
        format!("{:7} ", if cell.link { token + " +" } else { token })
    };
    let coil = line.coil.map(|coil| format!("({})", cell_text(&coil, &nameless)));
    line.cells.iter().take(count).map(cell).chain(coil).collect::<String>().trim_end().to_owned()
}
