//! A piece of a function block diagram as clipboard text.

use std::collections::{BTreeMap, BTreeSet};

use super::fbd::node_line;
use super::read::parse;
use super::statements::statements;
use super::write::symbol_line;
use crate::project::{RelayProject, SyntaxError};
use crate::relay::fbd::NodeId;

/// The nodes, after the symbols and block parameters that they need.
pub fn copy_nodes(project: &RelayProject, ids: &BTreeSet<NodeId>) -> String {
    let program = &project.program;
    let nodes: Vec<_> = program.nodes().filter(|(id, _)| ids.contains(id)).collect();
    let written = nodes.iter().filter_map(|(_, node)| node.part.written());
    let blocks: BTreeMap<_, _> = written.clone().flat_map(|address| program.blocks_run_by(address)).collect();
    let mut used: BTreeSet<_> = written.chain(blocks.values().flat_map(|block| block.reads())).collect();
    for (id, node) in &nodes {
        used.extend(node.reads().chain(node.part.address()).chain(id.block()));
    }
    let symbols = project.symbols.iter().filter(|(address, _)| used.contains(address));
    let mut text: Vec<_> = symbols.map(|(address, symbol)| symbol_line(address, symbol)).collect();
    text.extend(blocks.iter().map(|(address, block)| format!("{address} {block}")));
    text.push("fbd".to_owned());
    text.extend(nodes.iter().map(|&(id, node)| node_line(id, node)));
    text.join("\n") + "\n"
}

/// Takes copied text, bare lines of a diagram, or a whole listing.
pub fn parse_nodes(text: &str) -> Result<RelayProject, SyntaxError> {
    let line_of =
        |keywords: &[&str]| statements(text).find(|statement| keywords.contains(&&*statement.keyword));
    if let Some(heading) = line_of(&["ladder", "cells"]) {
        return Err(SyntaxError::new(
            heading.line,
            "it is part of a ladder, and this program is a function block diagram",
        ));
    }
    let missing = [("model", "model SMT-CD-R20-V4\n"), ("fbd", "fbd\n")]
        .into_iter()
        .filter(|(word, _)| line_of(&[word]).is_none());
    let above: String = missing.map(|(_, line)| line).collect();
    let shifted =
        |why: SyntaxError| SyntaxError { line: why.line.saturating_sub(above.lines().count()).max(1), ..why };
    let project = parse(&(above.clone() + text)).map_err(shifted)?.project.relay().cloned();
    let Some(project) = project.filter(|project| project.program.nodes().next().is_some()) else {
        return Err(SyntaxError::new(1, "there are no blocks in it. Copy some first"));
    };
    Ok(project)
}
