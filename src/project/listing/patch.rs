//! Changes the symbols and parameters of a listing, and leaves the rest of its text as it was written.

use super::read::parse;
use super::statements::statements;
use super::words::{phrase, without_comment};
use super::write::{setup_lines, symbol_line};
use crate::project::{Loaded, Project};
use crate::relay::Place;

/// `None` if the result would not read back as `project`.
pub fn with_declarations_of(whole: &Project, text: &str) -> Option<String> {
    let Loaded { project: before, source, .. } = parse(text).ok()?;
    if before == *whole {
        return Some(text.lines().map(|line| format!("{line}\n")).collect());
    }
    let (old, project) = (before.relay()?, whole.relay()?);
    let mut lines: Vec<_> = text.lines().map(|line| format!("{line}\n")).collect();
    let mut replace = |place, new: String| {
        let line = lines.get_mut(source.line_of(place)? - 1)?;
        *line = line.replacen(without_comment(line), &new, 1);
        Some(())
    };
    for (address, _) in
        old.symbols.iter().filter(|&(address, symbol)| project.symbols.get(address) != *symbol)
    {
        let new =
            project.symbols.contains(address).then(|| symbol_line(address, &project.symbols.get(address)));
        replace(Place::Symbol(address), new.unwrap_or_default())?;
    }
    for (&address, block) in project
        .program
        .blocks
        .iter()
        .filter(|(address, block)| old.program.blocks.get(address) != Some(block))
    {
        replace(Place::Block(address), format!("{address} {block}"))?;
    }
    for (index, (rule, _)) in
        project.checks.rules.iter().zip(&old.checks.rules).enumerate().filter(|(_, (new, old))| new != old)
    {
        replace(Place::Rule(index), format!("never {rule}"))?;
    }
    for (test, (new, old)) in project.checks.tests.iter().zip(&old.checks.tests).enumerate() {
        for (step, (text, _)) in
            new.steps.iter().zip(&*old.steps).enumerate().filter(|(_, (new, old))| new != old)
        {
            replace(Place::Step { test, step }, phrase(text))?;
        }
    }
    let declarations =
        statements(text).take_while(|statement| !["ladder", "fbd", "test"].contains(&&*statement.keyword));
    let last = declarations.filter(|statement| ["model", "symbol"].contains(&&*statement.keyword)).last()?;
    let added = project.symbols.iter().filter(|&(address, _)| !old.symbols.contains(address));
    lines[last.line - 1].extend(added.map(|(address, symbol)| symbol_line(address, symbol) + "\n"));
    for keyword in ["analog", "character"] {
        let [before, after] = [old, project].map(|project| {
            setup_lines(&project.program)
                .into_iter()
                .filter(|line| line.starts_with(keyword))
                .map(|line| line + "\n")
                .collect::<String>()
        });
        if before != after {
            statements(text)
                .filter(|statement| statement.keyword == keyword)
                .for_each(|statement| lines[statement.line - 1].clear());
            lines[last.line - 1] += &after;
        }
    }
    Some(lines.concat()).filter(|text| parse(text).is_ok_and(|loaded| loaded.project == *whole))
}
