//! The sheet for keying a ladder into a relay: settings, then each line, and after a block's coil its parameters.

use std::collections::{BTreeMap, BTreeSet};

use super::Section;
use super::book::{Book, MARGIN, TEXT};
use super::marks::{BLACK, FAINT, GREY, Mark, fitted};
use super::screens::{CELL, MONO, PICTURE, picture};
use crate::diagram::param_text;
use crate::exchange::fonts::Style;
use crate::project::Project;
use crate::relay::blocks::{Block, Param, ParamSpec};
use crate::relay::hmi::{Digits, Lcd};
use crate::relay::{Address, AnalogScale, Daylight, Finding, Kind, Program, check, display_line};

const BOX: f32 = 8.0;
/// Where the text of a step begins, after its box and its number.
const INDENT: f32 = 40.0;
const HOW: &str = "Put the relay in STOP, and tick each step as you key it in. A capital letter is an open contact and a small one a \
closed contact. Before a coil, ( is an output, ^ sets, v resets and P is a flip-flop. On a block's coil, OK opens its parameters; ESC leads back. \
The sheet follows the manuals. It was not checked against a relay.";

pub fn print(book: &mut Book, project: &Project) {
    book.begin(Section::KeypadEntry, false);
    let program = &project.program;
    if let Some(error) = check(program).into_iter().find(Finding::is_error) {
        book.paragraph(&format!(
            "DO NOT KEY THIS IN: the program has errors. The first is at {}: {}.",
            error.place, error.message
        ));
    }
    book.paragraph(HOW);
    settings(program).into_iter().for_each(|setting| step(book, "", &setting, Style::Regular));
    book.paragraph("\nLADDER");
    let mut entered = BTreeSet::new();
    for line in 0..program.ladder.len() {
        let (ladder, text) = (&program.ladder, display_line(&program.ladder, line));
        step(
            book,
            &format!("{:03}", line + 1),
            if text.is_empty() { "(leave empty)" } else { &text },
            Style::Mono,
        );
        let Some(coil) = ladder.coil(line) else { continue };
        let (left, top) = (MARGIN + INDENT + (4 * ladder.columns() + 7) as f32 * CELL[0], book.take(0.0));
        let (name, size) = fitted(
            book.fonts,
            project.symbols.name(coil.address),
            Style::Regular,
            TEXT,
            MARGIN + book.width() - left,
        );
        book.add([Mark::text([left, top - 3.0], &name, size, Style::Regular, GREY)]);
        for (address, block) in
            program.blocks_run_by(coil.address).filter(|&(address, _)| entered.insert(address))
        {
            self::block(book, project, address, block);
        }
    }
    if program.screens().next().is_some() {
        book.paragraph(
            "\nThe keypad cannot enter the texts of screens. They need the relay maker's software.",
        );
    }
    if let Some(password) = program.settings.password {
        step(
            book,
            "",
            &format!(
                "PASSWORD: set the class {} password last",
                if password.is_class_b() { 'B' } else { 'A' }
            ),
            Style::Regular,
        );
    }
}

fn tick_box(top: f32) -> Mark {
    Mark::frame([MARGIN, top + 2.0], [MARGIN + BOX, top + 2.0 + BOX])
}

fn step(book: &mut Book, number: &str, text: &str, style: Style) {
    let top = book.take(CELL[1]);
    let (text, size) = fitted(
        book.fonts,
        text,
        style,
        if style == Style::Mono { MONO } else { TEXT },
        book.width() - INDENT,
    );
    let baseline = top + 0.92 * MONO;
    book.add([
        tick_box(top),
        Mark::text([MARGIN + 14.0, baseline], number, TEXT, Style::Regular, GREY),
        Mark::text([MARGIN + INDENT, baseline], &text, size, style, BLACK),
    ]);
}

/// Every setting is listed, since the relay may not be as it left the factory.
fn settings(program: &Program) -> Vec<String> {
    let (settings, mark) = (program.settings, |on| if on { "✓" } else { "×" });
    let flags = [
        ("BACK LIGHT", settings.backlight),
        ("M KEEP", settings.m_keep),
        ("I/O ALARM", settings.io_alarm),
        ("C KEEP", settings.c_keep),
        ("Z SET", settings.z_keys),
    ];
    let mut steps = vec![format!("INITIAL: LADDER, with {} contacts a line", program.ladder.columns())];
    steps.extend(flags.map(|(name, on)| format!("SET: {name} {}", mark(on))));
    steps.push(format!("SET: I/O NUMBER {}", program.expansion.digital));
    steps.push(format!("SET: DATA REG. {}", if settings.signed_registers { 'S' } else { 'U' }));
    let rule = match settings.daylight {
        Daylight::Off => "NO".to_owned(),
        Daylight::Europe => "EUROPE".to_owned(),
        Daylight::Usa => "USA".to_owned(),
        Daylight::Custom { summer, winter, hour } => {
            format!(
                "OTHER, summer M {:02} D {:02}, winter M {:02} D {:02}, H {hour:02}",
                summer.month, summer.week, winter.month, winter.week
            )
        }
    };
    steps.push(format!("RTC SET: the date and time; daylight saving {rule}"));
    let used = program.used();
    let scaled = Kind::V
        .addresses()
        .zip(program.analog)
        .filter(|(scaled, scale)| used.contains(scaled) || *scale != AnalogScale::default());
    steps.extend(scaled.map(|(at, scale)| {
        format!("ANALOG SET: A{:02X} GAIN {:03}, OFFSET {:+03}", at.number(), scale.gain, scale.offset)
    }));
    for (address, block) in program.standing_blocks().filter(|(address, _)| address.kind() != Kind::H) {
        let register = block.driven_numbers(address).pop().unwrap_or(address);
        steps.extend(
            block.param("preset").map(|preset| {
                format!("DATA REGISTER: {register} {}", entered(program, address, block, preset))
            }),
        );
    }
    steps
}

/// A parameter as the display has it.
fn entered(program: &Program, address: Address, block: &Block, param: &ParamSpec) -> String {
    match (block.get(param), Digits::of_param(program, address, block, param)) {
        (Param::Number(raw), Some(digits)) => format!("{}{}", digits.text(raw).trim(), digits.unit()),
        (Param::Choice(base), _) if param.key == "base" => (base + 1).to_string(),
        (Param::Nothing, _) if block.text_of(param).is_empty() => "Nop".to_owned(),
        (Param::Nothing, _) => "Low".to_owned(),
        _ => block.text_of(param),
    }
}

/// Timers and counters have the places that the keypad appendix shows. For other blocks each value has its name.
fn pages(program: &Program, address: Address, block: &Block) -> Vec<Lcd> {
    let (mode, value) = (block.mode(), |key| {
        block.param(key).map(|param| entered(program, address, block, param)).unwrap_or_default()
    });
    if matches!((address.kind(), mode), (Kind::T, ..=7) | (Kind::C, ..=6)) {
        let second = if address.kind() == Kind::T { value("base") } else { value("down") };
        return vec![Lcd::of_lines([
            format!("   ┌{mode}───────┐"),
            format!("{second:>3}┤        │"),
            format!("   │{:8}├{address}", value("preset")),
            format!("{:>3}┴────────┘", value("reset")),
        ])];
    }
    let title =
        if block.spec().modes.len() > 1 { format!("{address} mode {mode}") } else { address.to_string() };
    let lines: Vec<_> = block
        .shown_params()
        .filter(|param| block.is_given(param) || param.key != "zone")
        .map(|param| {
            let text = entered(program, address, block, param);
            format!(
                "{:room$.room$} {text}",
                param.key.to_uppercase(),
                room = 15_usize.saturating_sub(text.chars().count())
            )
        })
        .collect();
    let page = |lines: &[String]| Lcd::of_lines([&title].into_iter().chain(lines));
    if lines.is_empty() { vec![page(&[])] } else { lines.chunks(3).map(page).collect() }
}

fn block(book: &mut Book, project: &Project, address: Address, block: &Block) {
    let program = &project.program;
    let given = block
        .shown_params()
        .filter(|param| block.is_given(param))
        .map(|param| format!("{} {}", param.label, param_text(program, block, param)));
    let mode = block.mode_spec().map_or("", |mode| mode.name);
    let words = format!("{}: {mode}\n{}", project.label(address), given.collect::<Vec<_>>().join(", "));
    for (index, lcd) in pages(program, address, block).iter().enumerate() {
        let (top, left) = (book.take(PICTURE[1] + 10.0) + 5.0, MARGIN + INDENT + 30.0);
        book.add([
            tick_box(top),
            Mark::rule([MARGIN + BOX + 4.0, top + 6.0], [left - 4.0, top + 6.0], FAINT),
        ]);
        book.add(picture([left, top], lcd, &BTreeMap::new()));
        let beside = left + PICTURE[0] + 10.0;
        let lines = book.wrapped(&words, MARGIN + book.width() - beside).into_iter().take(if index == 0 {
            5
        } else {
            0
        });
        book.add(lines.enumerate().map(|(row, line)| {
            Mark::text([beside, top + 9.0 + 11.0 * row as f32], &line, TEXT, Style::Regular, GREY)
        }));
    }
}
