//! Pictures of the display.

use std::collections::BTreeMap;

use super::Section;
use super::marks::{BLACK, GREY, Mark, fitted};
use super::printout::{MARGIN, Printout, TEXT};
use crate::diagram::Point;
use crate::exchange::fonts::Style;
use crate::project::RelayProject;
use crate::relay::hmi::{Blank, COLUMNS, Glyph, Lcd, ROWS, ScreenLayout};

pub const MONO: f32 = 10.5;
/// One character of that size. Its height lets the lines of a ladder meet.
pub const CELL: Point = [0.602 * MONO, 1.17 * MONO];
const PAD: f32 = 4.0;
pub const PICTURE: Point = [COLUMNS as f32 * CELL[0] + 2.0 * PAD, ROWS as f32 * CELL[1] + 2.0 * PAD];

/// Its text stays text, so that it can be searched. User characters are their dots.
pub fn picture([left, top]: Point, lcd: &Lcd, characters: &BTreeMap<char, Glyph>) -> Vec<Mark> {
    let mut marks = vec![Mark::frame([left, top], [left + PICTURE[0], top + PICTURE[1]])];
    for (row, cells) in lcd.cells.iter().enumerate() {
        let (x, y) = (left + PAD, top + PAD + row as f32 * CELL[1]);
        let text: String =
            cells.iter().map(|letter| if characters.contains_key(letter) { ' ' } else { *letter }).collect();
        marks.push(Mark::text(
            [x, y + 0.92 * MONO],
            text.trim_end_matches([' ', '\0']),
            MONO,
            Style::Mono,
            BLACK,
        ));
        for (column, glyph) in
            cells.iter().enumerate().filter_map(|(column, letter)| Some((column, characters.get(letter)?)))
        {
            let corner = |dx: usize, dy: usize| {
                [x + (column as f32 + dx as f32 / 8.0) * CELL[0], y + dy as f32 * CELL[1] / 16.0]
            };
            let dots =
                (0..16).flat_map(|dx| (0..16).map(move |dy| (dx, dy))).filter(|&(dx, dy)| glyph.get(dx, dy));
            marks.extend(dots.map(|(dx, dy)| Mark::block(corner(dx, dy), corner(dx + 1, dy + 1), BLACK)));
        }
    }
    marks
}

pub fn print(printout: &mut Printout, project: &RelayProject) {
    let program = &project.program;
    if program.screens().next().is_some() {
        printout.begin(Section::Screens, false);
    }
    for (address, block, screen) in program.screens() {
        let (layout, top) = (ScreenLayout::of(program, screen), printout.take(PICTURE[1] + 16.0));
        printout.add(picture(
            [MARGIN, top],
            &layout.show(program, &screen.phone, &Blank),
            &program.characters,
        ));
        let (left, mode) = (MARGIN + PICTURE[0] + 12.0, block.mode_spec().map_or("", |mode| mode.help));
        let fields = |row| {
            let fields: Vec<_> = layout
                .fields
                .iter()
                .filter(|spotted| spotted.row == row)
                .map(|spotted| spotted.field.to_string())
                .collect();
            let phone = (row == 0 && !screen.phone.is_empty())
                .then(|| "Line 1: the number that the text is sent to".to_owned());
            phone.or_else(|| (!fields.is_empty()).then(|| format!("Line {}: {}", row + 1, fields.join(", "))))
        };
        let title =
            (format!("{}, mode {}. {mode}", project.label(address), block.mode()), Style::Bold, BLACK);
        for (index, (text, style, colour)) in [title]
            .into_iter()
            .chain((0..ROWS).filter_map(fields).map(|text| (text, Style::Regular, GREY)))
            .enumerate()
        {
            let (text, size) = fitted(printout.fonts, &text, style, TEXT, MARGIN + printout.width() - left);
            printout.add([Mark::text([left, top + 9.0 + 11.0 * index as f32], &text, size, style, colour)]);
        }
    }
}
