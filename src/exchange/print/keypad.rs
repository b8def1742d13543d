//! The sheet for keying a ladder into a relay: settings, then each line, and after a block's coil its parameters.

use std::collections::BTreeMap;

use super::Section;
use super::marks::{BLACK, FAINT, GREY, Mark, fitted};
use super::printout::{MARGIN, Printout, TEXT};
use super::screens::{CELL, MONO, PICTURE, picture};
use crate::diagram::param_text;
use crate::exchange::fonts::Style;
use crate::project::RelayProject;
use crate::relay::keypad::{Form, KeypadSheet, Step, Target};
use crate::relay::{Address, Finding, Kind, check};

const BOX: f32 = 8.0;
/// Where the text of a step begins, after its box and its number.
const INDENT: f32 = 40.0;
const HOW: &str = "Put the relay in STOP, and tick each step as you key it in. A capital letter is an open contact and a small one a \
closed contact. Before a coil, ( is an output, ^ sets, v resets and P is a flip-flop. On a block's coil, OK opens its parameters; ESC leads back. \
Key in a block's mode first. The sheet follows the manuals. It was not checked against a relay.";
const ERASES: &str = "WARNING: CLEAR PROG. erases the program in the relay, and so does changing INITIAL. If you have no copy of that program, \
save it to a memory card first.";

pub fn print(printout: &mut Printout, project: &RelayProject) {
    printout.begin(Section::KeypadEntry, false);
    let program = &project.program;
    if let Some(error) = check(program).into_iter().find(Finding::is_error) {
        printout.paragraph(&format!(
            "DO NOT KEY THIS IN: the program has errors. The first is at {}: {}.",
            error.place, error.message
        ));
    }
    printout.paragraph(HOW);
    let (sheet, family) = (KeypadSheet::of(program), program.model.family);
    if !sheet.unkeyable.is_empty() {
        printout.paragraph(
            "\nTHE KEYPAD CANNOT ENTER THESE, and without them the relay does not do what the project does:",
        );
        sheet.unkeyable.iter().for_each(|point| printout.paragraph(&format!("- {point}.")));
    }
    printout.paragraph(&format!("\n{ERASES}"));
    for text in [
        "INITIAL: LADDER, unless that has the tick already",
        "CLEAR PROG.: YES",
        "RTC SET: the date and time",
    ] {
        step(printout, "", text, Style::Regular);
    }
    let mut coil = None;
    for next in &sheet.steps {
        match next {
            Step::Setting { item, label, value } => {
                let text = format!("{}: {}", item.name(family), format!("{label} {}", value.trim()).trim());
                step(printout, "", &text, Style::Regular)
            }
            Step::Language(language) => {
                step(printout, "", &format!("LANGUAGE: {}", language.own_name()), Style::Regular)
            }
            Step::Line { line, text } => {
                if *line == 0 {
                    printout.paragraph("\nLADDER");
                }
                coil = program.ladder().coil(*line).map(|coil| coil.address);
                step(
                    printout,
                    &format!("{:03}", line + 1),
                    if text.is_empty() { "(leave empty)" } else { text },
                    Style::Mono,
                );
                name_coil(printout, project, coil);
            }
            &Step::Block { address, page, ref form, is_assumed } => {
                let notes = [
                    (coil != Some(address)).then(|| format!("SEL+UP turns to {address}.")),
                    (page > 0).then(|| format!("SEL+RIGHT turns to page {}.", page + 1)),
                    (address.kind() == Kind::MU)
                        .then(|| "The display has the ID and the address in hexadecimal.".to_owned()),
                    is_assumed
                        .then(|| "The places are assumed. Check each in the manual's figure.".to_owned()),
                ];
                block(
                    printout,
                    project,
                    address,
                    form,
                    &notes.into_iter().flatten().collect::<Vec<_>>().join(" "),
                );
            }
        }
    }
    if let Some(password) = program.settings.password {
        let class = if password.is_class_b() { 'B' } else { 'A' };
        step(printout, "", &format!("PASSWORD: set the class {class} password last"), Style::Regular);
    }
}

/// Beside the line that was printed last.
fn name_coil(printout: &mut Printout, project: &RelayProject, coil: Option<Address>) {
    let Some(coil) = coil else { return };
    let (left, top) =
        (MARGIN + INDENT + (4 * project.program.ladder().columns() + 7) as f32 * CELL[0], printout.take(0.0));
    let (name, size) = fitted(
        printout.fonts,
        project.symbols.name(coil),
        Style::Regular,
        TEXT,
        MARGIN + printout.width() - left,
    );
    printout.add([Mark::text([left, top - 3.0], &name, size, Style::Regular, GREY)]);
}

fn tick_box(top: f32) -> Mark {
    Mark::frame([MARGIN, top + 2.0], [MARGIN + BOX, top + 2.0 + BOX])
}

fn step(printout: &mut Printout, number: &str, text: &str, style: Style) {
    let top = printout.take(CELL[1]);
    let (text, size) = fitted(
        printout.fonts,
        text,
        style,
        if style == Style::Mono { MONO } else { TEXT },
        printout.width() - INDENT,
    );
    let baseline = top + 0.92 * MONO;
    printout.add([
        tick_box(top),
        Mark::text([MARGIN + 14.0, baseline], number, TEXT, Style::Regular, GREY),
        Mark::text([MARGIN + INDENT, baseline], &text, size, style, BLACK),
    ]);
}

/// One page of a block, and beside it what its values mean.
fn block(printout: &mut Printout, project: &RelayProject, address: Address, form: &Form, notes: &str) {
    let program = &project.program;
    let Some(block) = program.blocks.get(&address) else { return };
    let values = form.slots.iter().filter_map(|slot| match slot.target {
        Target::Param(_, param) | Target::MonthAndDay(_, param) if block.is_given(param) => {
            Some(format!("{} {}", param.label, param_text(program, block, param)))
        }
        _ => None,
    });
    let mode = block.mode_spec().map_or("", |mode| mode.name);
    let words =
        format!("{}: {mode}\n{}\n{notes}", project.label(address), values.collect::<Vec<_>>().join(", "));
    let left = MARGIN + INDENT + 30.0;
    let beside = left + PICTURE[0] + 10.0;
    let lines = printout.wrapped(words.trim_end(), MARGIN + printout.width() - beside);
    let top = printout.take(PICTURE[1].max(11.0 * lines.len() as f32) + 10.0) + 5.0;
    printout
        .add([tick_box(top), Mark::rule([MARGIN + BOX + 4.0, top + 6.0], [left - 4.0, top + 6.0], FAINT)]);
    printout.add(picture([left, top], &form.page(0), &BTreeMap::new()));
    printout.add(lines.iter().enumerate().map(|(row, line)| {
        Mark::text([beside, top + 9.0 + 11.0 * row as f32], line, TEXT, Style::Regular, GREY)
    }));
}
