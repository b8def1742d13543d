//! A piece of a program as clipboard text, with the symbols and block parameters that it needs.

use std::collections::{BTreeMap, BTreeSet};

use super::declarations::declare;
use super::statements::statements;
use super::words::{comment_lines, parse_phrase};
use super::write::{ladder_line, symbol_line};
use crate::grid::{Area, Element, Line, Piece, Pos};
use crate::project::{RelayProject, Symbols, SyntaxError};
use crate::relay::blocks::Block;
use crate::relay::{Address, LadderPiece, Model, format_line, parse_line};

pub struct Clip {
    piece: LadderPiece,
    symbols: Symbols,
    blocks: BTreeMap<Address, Block>,
}

impl Clip {
    /// The text for the clipboard. Whole lines follow `ladder`; parts of lines follow `cells`.
    pub fn copy(project: &RelayProject, area: &Area) -> String {
        let piece = project.program.ladder().copy(area);
        let coils: BTreeSet<_> = piece.lines().iter().filter_map(|line| Some(line.coil?.address)).collect();
        let blocks: Vec<_> = coils
            .iter()
            .flat_map(|&coil| project.program.blocks_run_by(coil))
            .collect::<BTreeMap<_, _>>()
            .into_iter()
            .collect();
        let contacts =
            piece.lines().iter().flat_map(|line| &line.cells).filter_map(|cell| match cell.element {
                Element::Contact(contact) => contact.address(),
                _ => None,
            });
        let used: BTreeSet<_> =
            contacts.chain(blocks.iter().flat_map(|(_, block)| block.reads())).chain(coils).collect();
        let symbols = project.symbols.iter().filter(|(address, _)| used.contains(address));
        let mut text: Vec<_> = symbols.map(|(address, symbol)| symbol_line(address, symbol)).collect();
        text.extend(blocks.iter().map(|(address, block)| format!("{address} {block}")));
        match &piece {
            Piece::Lines(lines) => {
                text.push("ladder".to_owned());
                lines
                    .iter()
                    .for_each(|line| text.extend(comment_lines(&line.comment).chain([ladder_line(line)])));
            }
            Piece::Cells(lines) => {
                text.push("cells".to_owned());
                let or_empty = |text: String| if text.is_empty() { "()".to_owned() } else { text };
                text.extend(lines.iter().map(|line| or_empty(format_line(&line.cells, line.coil))));
            }
        }
        text.join("\n") + "\n"
    }

    /// Takes copied text, bare ladder lines, or a whole listing, whose tests are left out.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        if let Some(heading) = statements(text).find(|statement| statement.text == "fbd") {
            return Err(SyntaxError::new(
                heading.line,
                "it is part of a function block diagram, and this program is a ladder",
            ));
        }
        let heading = statements(text).find(|statement| ["ladder", "cells"].contains(&statement.text));
        let (mut declared, mut lines, mut comment) =
            (RelayProject::new(Model::standard(), 3), Vec::new(), Vec::new());
        let mut coil_line_width = None;
        for statement in statements(text).take_while(|statement| statement.keyword != "test") {
            let refuse = |why| SyntaxError::new(statement.line, why);
            let heading_line = heading.as_ref().map_or(0, |heading| heading.line);
            let is_declaration = statement.line < heading_line
                || statement.keyword == "symbol"
                || statement.text.contains('=');
            match statement.keyword.as_str() {
                _ if statement.line == heading_line => {}
                "never" => {}
                "comment" => comment.push(parse_phrase(statement.rest)),
                _ if is_declaration => _ = declare(&mut declared, statement.text).map_err(refuse)?,
                _ => {
                    let line = parse_line(statement.text.strip_suffix("()").unwrap_or(statement.text))
                        .map_err(refuse)?;
                    if line.coil.is_some()
                        && *coil_line_width.get_or_insert(line.cells.len()) != line.cells.len()
                    {
                        return Err(refuse(
                            "lines with a coil need the same number of cells. Add `---`".to_owned(),
                        ));
                    }
                    lines.push(Line { comment: std::mem::take(&mut comment).join("\n"), ..line });
                }
            }
        }
        lines.extend((!comment.is_empty()).then(|| Line { comment: comment.join("\n"), ..Line::blank(0) }));
        if lines.is_empty() {
            return Err(SyntaxError::new(1, "there are no ladder lines in it. Copy some first"));
        }
        let is_cells = heading.is_some_and(|heading| heading.text == "cells");
        let piece = if is_cells { Piece::Cells(lines) } else { Piece::Lines(lines) };
        Ok(Self { piece, symbols: declared.symbols, blocks: declared.program.blocks })
    }

    /// Returns the area filled, and the blocks that kept parameters different from the pasted ones.
    /// Names and blocks that the project already uses are never overwritten.
    pub fn paste(&self, project: &mut RelayProject, at: Pos) -> Option<(Area, Vec<Address>)> {
        let drawn: BTreeSet<_> = project.program.writes().map(|(_, address)| address).collect();
        let area = project.program.ladder_mut()?.paste(at, &self.piece)?;
        project.adopt_symbols(self.symbols.iter());
        let mut kept = Vec::new();
        for (&address, block) in &self.blocks {
            match project.program.blocks.get(&address) {
                Some(own) if drawn.contains(&address) => kept.extend((own != block).then_some(address)),
                _ => drop(project.program.blocks.insert(address, block.clone())),
            }
        }
        Some((area, kept))
    }
}
