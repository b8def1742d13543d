//! Random edits, with undo, redo, save and load.

use std::time::Duration;

use proptest::prelude::*;

use crate::grid::{Area, Element, Pos};
use crate::project::listing::{self, Clip};
use crate::project::{Actuator, History, Project, Switch, Test, from_ron, load, save, to_ron};
use crate::relay::blocks::{BitSource, Form, Param};
use crate::relay::{Address, AnalogScale, Coil, Contact, Daylight, Logic, Model, Sunday};
use crate::testing::{at, project, random, seeded};

#[derive(Clone, Debug)]
enum Edit {
    Element(Pos, Element<Contact>),
    Coil(usize, Coil),
    Link(Pos),
    Comment(usize, String),
    InsertLine(usize),
    DeleteLines(Area),
    MoveLines(Area, bool),
    Clear(Area),
    Move(Area, Pos),
    CopyAndPaste(Area, Pos),
    Symbol(Address, String, String),
    Parameter(u8, usize, i32, Address),
    Settings(u32),
    Rule(String),
    Test(String, Vec<String>),
}

fn edit() -> impl Strategy<Value = Edit> {
    let address = || {
        prop_oneof![
            random::address(&["I01", "Q01", "T01", "T02", "C02", "R01", "AR01", "P01", "S01", "PI01"]),
            prop::sample::select(Address::all().collect::<Vec<_>>())
        ]
        .boxed()
    };
    let pos = || (0..7_usize, 0..6_usize).prop_map(|(line, column)| Pos::new(line, column));
    let area = || (pos(), pos()).prop_map(|(a, b)| Area::between(a, b));
    prop_oneof![
        6 => (pos(), random::element(address())).prop_map(|(pos, element)| Edit::Element(pos, element)),
        4 => (0..7_usize, random::coil(address())).prop_map(|(line, coil)| Edit::Coil(line, coil)),
        3 => pos().prop_map(Edit::Link),
        1 => (0..7_usize, random::text()).prop_map(|(line, text)| Edit::Comment(line, text)),
        1 => (0..7_usize).prop_map(Edit::InsertLine),
        1 => area().prop_map(Edit::DeleteLines),
        1 => (area(), any::<bool>()).prop_map(|(area, up)| Edit::MoveLines(area, up)),
        1 => area().prop_map(Edit::Clear),
        1 => (area(), pos()).prop_map(|(area, to)| Edit::Move(area, to)),
        2 => (area(), pos()).prop_map(|(area, to)| Edit::CopyAndPaste(area, to)),
        2 => (address(), random::text(), random::text()).prop_map(|(at, name, comment)| Edit::Symbol(at, name, comment)),
        2 => (0..12_u8, 0..24_usize, any::<i32>(), address()).prop_map(|(mode, key, number, at)| Edit::Parameter(mode, key, number, at)),
        1 => any::<u32>().prop_map(Edit::Settings),
        1 => random::text().prop_map(Edit::Rule),
        1 => (random::text(), prop::collection::vec(random::text(), 0..3)).prop_map(|(name, steps)| Edit::Test(name, steps)),
    ]
}

fn apply(project: &mut Project, edit: Edit) {
    let ladder = project.as_relay_mut().program.ladder_mut().unwrap();
    let coil_column = ladder.columns();
    let inside = |pos: Pos| Pos::new(pos.line, pos.column.min(coil_column));
    let within = |area: Area| {
        Area::between(inside(area.top_left()), inside(Pos::new(area.lines.end - 1, area.columns.end - 1)))
    };
    match edit {
        Edit::Element(pos, element) => ladder.set_element(pos, element),
        Edit::Coil(line, coil) => project.as_relay_mut().set_coil(line, coil),
        Edit::Link(pos) => ladder.toggle_link(pos),
        Edit::Comment(line, text) => ladder.set_comment(line, text),
        Edit::InsertLine(line) => ladder.insert_line(line),
        Edit::DeleteLines(area) => ladder.delete_lines(area.lines),
        Edit::MoveLines(area, up) => drop(ladder.move_networks(area.lines, up)),
        Edit::Clear(area) => ladder.clear(&within(area)),
        Edit::Move(area, to) => drop(ladder.move_area(&within(area), inside(to))),
        Edit::CopyAndPaste(area, to) => drop(
            Clip::parse(&Clip::copy(project.as_relay(), &within(area)))
                .unwrap()
                .paste(project.as_relay_mut(), inside(to)),
        ),
        Edit::Symbol(address, name, comment) => {
            project.as_relay_mut().rename(address, &name);
            project.as_relay_mut().describe(address, &comment);
        }
        Edit::Parameter(mode, key, number, source) => parameter(project, mode, key, number, source),
        Edit::Settings(bits) => settings(project, bits),
        Edit::Rule(text) => project.checks_mut().rules.push(text),
        Edit::Test(name, steps) => project.checks_mut().tests.push(Test { name, steps: steps.into() }),
    }
}

fn parameter(project: &mut Project, mode: u8, key: usize, number: i32, source: Address) {
    for (address, mut block) in project.as_relay().program.blocks.clone() {
        block.set_mode(mode);
        let Some(param) = block.spec().params.iter().cycle().nth(key) else { continue };
        let value = match param.form {
            Form::Number { .. } if number % 2 == 0 => Param::ValueOf(source),
            Form::Number { .. } => Param::Number(number),
            Form::Bit => {
                Param::Bit([BitSource::Hi, BitSource::Open(source), BitSource::Closed(source)][key % 3])
            }
            Form::Coil(_) => Param::Coil(source),
            Form::Choice(words) => Param::Choice(mode % words.len() as u8),
            Form::Moment(_) => {
                ["23:59", "2099-12-31", "SU"].into_iter().find_map(|text| param.parse(text).ok()).unwrap()
            }
        };
        block.set(param, value);
        project.as_relay_mut().set_block(address, block);
    }
}

fn settings(project: &mut Project, bits: u32) {
    let (bit, program) = (|n: u32| bits >> n & 1 == 1, &mut project.as_relay_mut().program);
    program.model = &Model::all()[bits as usize % Model::all().len()];
    let settings = &mut program.settings;
    let sunday = |bits: u32| Sunday { month: (bits % 12) as i8 + 1, week: (bits % 6) as i8 };
    let custom = Daylight::Custom {
        summer: sunday(bits >> 3),
        winter: sunday(bits >> 9),
        hour: (bits % 22) as i8 + 1,
    };
    settings.daylight = [Daylight::Off, Daylight::Europe, Daylight::Usa, custom][bits as usize >> 30];
    settings.last_on = bit(17).then(|| (at("N02"), at("N7F")));
    (settings.m_keep, settings.c_keep, settings.z_keys, settings.signed_registers) =
        (bit(0), bit(1), bit(2), bit(3));
    (0..)
        .zip(program.expansion.counts())
        .for_each(|(n, (_, count))| *count = (bits >> (4 + 2 * n)) as u8 & 3);
    program.analog[bits as usize % 8] =
        AnalogScale { gain: (bits >> 22).cast_signed(), offset: (bits % 120).cast_signed() - 60 };
    if let Ok(ladder) = program.ladder().with_columns(if bit(12) { 5 } else { 3 }) {
        program.logic = Logic::Ladder(ladder);
    }
    let (output, time) = (at("Q01"), Duration::from_micros(u64::from(bits >> 8) * 500));
    let actuator = match bits % 5 {
        0 => Actuator::Latching,
        1 => Actuator::Momentary,
        2 => Actuator::Pattern(vec![time + Duration::from_secs(60), Duration::from_secs(7200)]),
        3 => Actuator::Follows { output, delay: time },
        _ => Actuator::Limit { towards: output, away: at("M01"), travel: time, starts_there: bit(13) },
    };
    project.as_relay_mut().set_switch(at("I02"), Switch { actuator, normally_closed: bit(14) });
    project.as_relay_mut().current_inputs.extend(bit(16).then(|| at("A06")));
    project.as_relay_mut().set_watched(at("T01"), bit(15));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn undoing_everything_gives_the_first_bytes_and_redoing_the_last(edits in prop::collection::vec((edit(), 0..8), 1..40)) {
        let mut history = History::<()>::new(project("symbol I01 Start; ladder; I01 i02 --- (Q01); Q01 +"));
        let first = to_ron(history.project());
        for (edit, dice) in edits {
            if dice == 0 {
                history.undo();
            }
            let mut project = history.project().clone();
            apply(&mut project, edit);
            history.commit(project, ((), ()));
        }
        while history.redo().is_some() {}
        let last = to_ron(history.project());
        while history.undo().is_some() {}
        prop_assert_eq!(to_ron(history.project()), first);
        prop_assert!(!history.is_modified());
        while history.redo().is_some() {}
        prop_assert_eq!(to_ron(history.project()), last);
    }

    #[test]
    fn every_state_survives_both_formats(edits in prop::collection::vec(edit(), 1..30)) {
        let mut project = project("");
        for edit in edits {
            apply(&mut project, edit);
            prop_assert_eq!(&from_ron(&to_ron(&project)).unwrap().project, &project);
            let text = listing::format(&project);
            prop_assert_eq!(&listing::parse(&text).unwrap().project, &project, "{}", text);
        }
        let folder = tempfile::tempdir().unwrap();
        for path in ["a.ron", "a.lad"].map(|name| folder.path().join(name)) {
            save(&project, &path).unwrap();
            prop_assert_eq!(&load(&path).unwrap().project, &project);
        }
    }
}

#[test]
fn a_rename_reaches_tests_and_rules_but_no_other_word() {
    let mut project =
        project("symbol I02 stop; never stop & Q01; ladder; test t; set STOP on; stop; expect stop on");
    project.as_relay_mut().rename(at("I02"), "Red button");
    assert_eq!(project.checks().rules, ["\"Red button\" & Q01"]);
    assert_eq!(
        *project.checks().tests[0].steps,
        ["set \"Red button\" on", "stop", "expect \"Red button\" on"]
    );
    project.as_relay_mut().rename(at("I02"), "");
    assert_eq!(project.checks().rules, ["I02 & Q01"]);
}

#[test]
fn taking_the_name_of_another_address_does_not_redirect_its_tests() {
    let mut project = project("symbol I01 Start; symbol I02 Stop; ladder; test t; set Start on; set Stop on");
    project.as_relay_mut().rename(at("I02"), "Start");
    project.as_relay_mut().rename(at("I01"), "Stop");
    let resolved = project.checks().tests[0]
        .steps
        .iter()
        .map(|step| project.as_relay().symbols.resolve(step.split(' ').nth(1).unwrap()));
    assert_eq!(resolved.collect::<Vec<_>>(), [Ok(at("I01")), Ok(at("I02"))]);
}
