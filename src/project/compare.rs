//! Says in what two projects differ.

use std::collections::BTreeSet;

use super::{Project, listing};
use crate::relay::fbd::{Node, Part};

/// One sentence for each difference between a project `here` and one `there`, such as in a device.
/// The watch list, the simulator's switches and the places of blocks are working aids and do not count.
pub fn differences(here: &Project, there: &Project) -> Vec<String> {
    let mut found = Vec::new();
    let mut compare = |what: String, texts: [String; 2]| {
        if texts[0] != texts[1] {
            let [here, there] =
                texts.map(|text| if text.is_empty() { "nothing".to_owned() } else { format!("`{text}`") });
            found.push(format!("{what}: {here} here, {there} there"));
        }
    };
    let both = [here, there];
    compare("model".to_owned(), both.map(|project| project.program.model.name.to_owned()));
    compare("language".to_owned(), both.map(|project| project.program.language().to_owned()));
    compare("contacts".to_owned(), both.map(|project| project.program.ladder.columns().to_string()));
    compare("settings".to_owned(), both.map(|project| listing::setup_lines(&project.program).join("; ")));
    for line in 0..here.program.ladder.len().max(there.program.ladder.len()) {
        let text = |project: &Project| {
            project.program.ladder.line(line).filter(|line| line.has_logic()).map(listing::ladder_line)
        };
        let tidy =
            |text: Option<String>| text.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
        compare(format!("line {:03}", line + 1), both.map(text).map(tidy));
        let comments = both.map(|project| project.program.ladder.comment(line).replace('\n', "\\n"));
        compare(format!("comment of line {:03}", line + 1), comments);
    }
    let ids: BTreeSet<_> =
        both.iter().flat_map(|project| project.program.nodes()).map(|(id, _)| id).collect();
    for id in ids {
        let text = |project: &Project| match project.program.node(id) {
            Some(Node { part: Part::Comment(text), .. }) => text.replace('\n', "\\n"),
            Some(node) if id.has_logic() => listing::logic_line(id, node),
            _ => String::new(),
        };
        compare(id.to_string(), both.map(text));
    }
    for address in both.iter().flat_map(|project| project.program.blocks.keys()).collect::<BTreeSet<_>>() {
        let text = |project: &Project| {
            project.program.blocks.get(address).map(ToString::to_string).unwrap_or_default()
        };
        compare(address.to_string(), both.map(text));
    }
    for address in
        both.iter().flat_map(|project| project.symbols.iter()).map(|(at, _)| at).collect::<BTreeSet<_>>()
    {
        compare(format!("symbol of {address}"), both.map(|project| project.symbols.get(address).name));
        compare(format!("comment of {address}"), both.map(|project| project.symbols.get(address).comment));
    }
    compare("rules".to_owned(), both.map(|project| project.rules.join("; ")));
    if here.tests != there.tests {
        found.push("the tests differ".to_owned());
    }
    found
}
