//! What the display cannot show. None of it keeps the program from running.

use std::collections::BTreeSet;

use crate::relay::finding::{Finding, Place};
use crate::relay::hmi::{
    Blank, COLUMNS, CharacterSet, LAST_WITH_PHONE, MOST_USER_CHARACTERS, PHONE_DIGITS, SECOND_HALF, Screen,
    ScreenLayout,
};
use crate::relay::{Address, Program};

pub fn check(program: &Program, findings: &mut Vec<Finding>) {
    for (address, block, screen) in program.screens() {
        let (place, layout) = (Place::Block(address), ScreenLayout::of(program, screen));
        let unknown = layout
            .unreadable
            .iter()
            .map(|(row, inside, why)| format!("line {}: `{{{inside}}}` is no field: {why}", row + 1));
        let missing = layout.fields.iter().filter_map(|placed| {
            let (address, field) = (placed.field.source.address()?, placed.field);
            let no_param = || {
                field
                    .text(program, &Blank)
                    .is_none()
                    .then(|| format!("{address} has no such parameter in its mode. Remove the field"))
            };
            Some(format!(
                "line {}: `{{{field}}}`: {}",
                placed.row + 1,
                program.lacks(address).or_else(no_param)?
            ))
        });
        findings.extend(
            unknown.chain(missing).chain(phone_fault(address, screen)).map(|why| Finding::error(place, why)),
        );
        let is_shown = block.mode() == 1 || program.coils().any(|(_, coil)| coil.address == address);
        let hidden =
            (!is_shown).then(|| "nothing shows this screen. Draw its coil, or choose mode 1".to_owned());
        let covered = (!screen.phone.is_empty() && !screen.lines[0].trim().is_empty())
            .then(|| "line 1 is hidden by the telephone number. Move its text down".to_owned());
        let faults = (0..layout.text.len()).flat_map(|row| row_faults(program, &layout, row));
        findings.extend(faults.chain(hidden).chain(covered).map(|why| Finding::warning(place, why)));
    }
    if program.characters.len() > MOST_USER_CHARACTERS {
        let message = format!(
            "there are {} user characters and the relay holds {MOST_USER_CHARACTERS}. Remove some",
            program.characters.len()
        );
        findings.push(Finding::error(Place::Settings, message));
    }
}

fn phone_fault(address: Address, screen: &Screen) -> Option<String> {
    let digits = screen.phone.strip_prefix('+').unwrap_or(&screen.phone);
    if !screen.phone.is_empty() && address > LAST_WITH_PHONE {
        return Some(format!(
            "only H01 to {LAST_WITH_PHONE} send text messages. Remove the telephone number"
        ));
    }
    (screen.phone.len() > PHONE_DIGITS || !digits.bytes().all(|digit| digit.is_ascii_digit())).then(|| {
        format!(
            "a telephone number is up to {PHONE_DIGITS} digits, perhaps after a +. Leave out spaces and signs"
        )
    })
}

fn row_faults(program: &Program, layout: &ScreenLayout, row: usize) -> Vec<String> {
    let (fields, line) = (layout.fields.iter().filter(|placed| placed.row == row), row + 1);
    let written = layout.text[row].iter().rposition(|&letter| letter != ' ').map_or(0, |last| last + 1);
    let width = fields.clone().map(|placed| placed.columns().end).fold(written, usize::max);
    let mut faults = Vec::from_iter(
        (width > COLUMNS)
            .then(|| format!("line {line} takes {width} columns and the display has {COLUMNS}. Shorten it")),
    );
    for placed in fields.clone() {
        let is_shared = |column| {
            layout.letter(row, column) != ' '
                || fields.clone().filter(|other| other.covers(row, column)).count() > 1
        };
        faults.extend(placed.columns().find(|&column| is_shared(column)).map(|column| {
            format!(
                "line {line}: `{{{}}}` overlaps something in column {}. Move one of them",
                placed.field,
                column + 1
            )
        }));
    }
    let lacking: BTreeSet<_> = layout.text[row]
        .iter()
        .filter(|&&letter| letter != SECOND_HALF && !program.can_show(letter))
        .collect();
    if let Some(&&first) = lacking.first() {
        let other = CharacterSet::ALL.into_iter().find(|set| set.has(first));
        let remedy = other.map_or("Draw it as a user character, or use another".to_owned(), |set| {
            format!("Choose the {} set", set.name())
        });
        faults.push(format!(
            "line {line}: the display lacks `{}`. {remedy}",
            lacking.into_iter().take(COLUMNS).collect::<String>()
        ));
    }
    faults
}
