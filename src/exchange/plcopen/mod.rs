//! PLCopen TC6 XML 2.01: the Boolean part of LD and FBD, in and out.
//!
//! Coming in, a body is run through in the order of IEC 61131-3, and each assignment becomes a rung.

mod body;
mod export;
mod library;
mod literal;
mod sheet;
mod variables;
mod xml;

use std::collections::BTreeSet;

use roxmltree::Node;

use super::rungs::RungBuilder;
use crate::project::RelayProject;
use crate::relay::{self, Address, Model};
use variables::Variables;
use xml::{attribute, child, descendants};

pub use export::export;

/// A task that is slower than this behaves visibly unlike a relay.
const SLOW_TASK: std::time::Duration = std::time::Duration::from_millis(50);

pub fn import(text: &str) -> Result<RelayProject, String> {
    let document = xml::parse(text)?;
    let root = document.root_element();
    if !root.has_tag_name("project") || child(root, "types").is_none() {
        return Err(format!(
            "this is no PLCopen project: it is a `{}`, or has no `types`. Export it as PLCopen XML",
            root.tag_name().name()
        ));
    }
    // Five contacts fold less, and three allow more lines.
    let (wide, is_fbd) = translated(root, 5, BTreeSet::new())?;
    let mut ladder = if wide.program.ladder().len() <= wide.program.max_lines() {
        wide
    } else {
        translated(root, 3, BTreeSet::new())?.0
    };
    match is_fbd.then(|| ladder.converted_to_fbd()) {
        Some(Ok((diagram, differences)))
            if differences.is_empty()
                && !relay::check(&diagram.program).iter().any(|finding| finding.is_error()) =>
        {
            return Ok(diagram);
        }
        Some(_) => ladder.checks.unconfirmed.push(
            "the diagram is drawn as a ladder, since a relay's diagram could not do the same".to_owned(),
        ),
        None => {}
    }
    Ok(ladder)
}

/// With whether every body is FBD. It starts again whenever it finds more blocks `lost`, since a row above may have read them.
fn translated(root: Node, columns: usize, lost: BTreeSet<Address>) -> Result<(RelayProject, bool), String> {
    let mut rungs = RungBuilder::new(RelayProject::new(Model::standard(), columns));
    let bodies = programs(root, &mut rungs);
    if bodies.is_empty() {
        let reasons = rungs
            .project
            .checks
            .unconfirmed
            .iter()
            .take(5)
            .map(|note| format!(" {note}."))
            .collect::<String>();
        return Err(format!(
            "the file has no program in LD or FBD, which are all that a relay can take.{reasons}"
        ));
    }
    let mut variables = Variables::declared(root, &bodies, &mut rungs);
    variables.lost.clone_from(&lost);
    for &(pou, body) in &bodies {
        variables.enter(pou);
        body::translate(attribute(pou, "name"), body, &mut variables, &mut rungs)?;
    }
    if variables.lost != lost && !rungs.is_full() {
        return translated(root, columns, variables.lost);
    }
    Ok((rungs.finish()?, bodies.iter().all(|(_, body)| body.has_tag_name("FBD"))))
}

/// Each program that runs, with its body, in the order of the tasks.
fn programs<'a>(root: Node<'a, 'a>, rungs: &mut RungBuilder) -> Vec<(Node<'a, 'a>, Node<'a, 'a>)> {
    let started: Vec<_> = descendants(root, "pouInstance")
        .map(|instance| attribute(instance, "typeName").to_lowercase())
        .collect();
    let has_program = descendants(root, "pou").any(|pou| attribute(pou, "pouType") == "program");
    let mut found = Vec::new();
    for pou in descendants(root, "pou") {
        let (name, kind) = (attribute(pou, "name"), attribute(pou, "pouType"));
        let turns: Vec<_> =
            (0..started.len()).filter(|&turn| started[turn].eq_ignore_ascii_case(name)).collect();
        let mut bodies = pou
            .children()
            .filter(|node| node.has_tag_name("body"))
            .filter_map(|body| body.first_element_child());
        let (body, is_main) = (bodies.next(), if has_program { kind == "program" } else { found.is_empty() });
        match body {
            _ if !is_main => {
                rungs.note(format!("{kind} {name} is left out: a relay has no blocks of the user's own"))
            }
            _ if has_program && turns.is_empty() && !started.is_empty() => {
                rungs.note(format!("program {name} is left out, since no task runs it"))
            }
            Some(body) if ["LD", "FBD"].contains(&body.tag_name().name()) => {
                if turns.len() > 1 || bodies.next().is_some() || descendants(pou, "action").next().is_some() {
                    rungs.note(format!(
                        "of {name}, one instance of its first body is carried over, and no action"
                    ));
                }
                found.push((turns.first().copied(), pou, body));
            }
            _ => rungs.note(format!(
                "{kind} {name} is left out, since it is in {}",
                body.map_or("no language", |body| body.tag_name().name())
            )),
        }
    }
    for task in descendants(root, "task") {
        if literal::time(attribute(task, "interval")).is_none_or(|interval| interval > SLOW_TASK) {
            rungs.note(format!(
                "task {} is slow or waits for an event, but a relay scans every 10 ms",
                attribute(task, "name")
            ));
        }
    }
    found.sort_by_key(|&(turn, ..)| turn);
    found.into_iter().map(|(_, pou, body)| (pou, body)).collect()
}
