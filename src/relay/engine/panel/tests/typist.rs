//! Keys the sheet into an empty relay as a person would: from what the sheet prints, and what the display shows.

use proptest::prelude::*;

use super::Front;
use crate::project::EXAMPLES;
use crate::relay::blocks::{self, BitSource, Block, Form, MomentForm, Param};
use crate::relay::hmi::Cursor;
use crate::relay::keypad::{self, KeypadSheet, Step, Target, block_kinds};
use crate::relay::{Address, Coil, CoilAction, Expansion, Kind, Logic, Machine, Program};
use crate::testing::{SeededRandom, project, random, seeded};

impl Front {
    fn cursor(&mut self) -> Cursor {
        self.press("").cursor.unwrap()
    }

    fn text_at(&mut self, row: usize, column: usize, length: usize) -> String {
        self.press("").cells[row].iter().skip(column).take(length).collect()
    }

    #[track_caller]
    fn press_until(&mut self, key: &str, mut is_there: impl FnMut(&mut Self) -> bool) {
        assert!(self.try_until(key, &mut is_there), "{key} does not lead there: {:#?}", self.rows(""));
    }

    fn try_until(&mut self, key: &str, is_there: &mut impl FnMut(&mut Self) -> bool) -> bool {
        (0..if key == "UP" { 24 } else { 250 })
            .any(|_| is_there(self) || self.press(key).is_lit && is_there(self))
    }

    /// Makes the value under the cursor, which begins at `column`, read `text`.
    fn key_value(&mut self, column: usize, text: &str) {
        let (row, wanted): (_, Vec<_>) = (self.cursor().row, text.chars().collect());
        let reads = |front: &mut Self, length| {
            front.text_at(row, column, length).chars().eq(wanted[..length].iter().copied())
        };
        self.press("SEL");
        for _ in 0..20 {
            self.press_until("LEFT", |front| front.cursor() == front.press("LEFT").cursor.unwrap());
            loop {
                let here = self.cursor();
                let next = self.press("RIGHT").cursor.filter(|&next| next != here);
                // What one place of the cursor turns reaches to the next.
                let end = next.map_or(wanted.len(), |next| (next.column - column).min(wanted.len()));
                self.press(if next.is_some() { "LEFT" } else { "" });
                if !self.try_until("UP", &mut |front| reads(front, end)) || next.is_none() {
                    break;
                }
                self.press("RIGHT");
            }
            let after = self.text_at(row, column + wanted.len(), 1);
            if reads(self, wanted.len()) && !after.starts_with(|letter: char| letter.is_ascii_digit()) {
                return assert!(
                    !self.press("OK").cursor.unwrap().is_editing,
                    "{text} is refused: {:#?}",
                    self.rows("")
                );
            }
            self.press("SEL");
        }
        panic!("{text} cannot be keyed in: {:#?}", self.rows(""));
    }

    fn key_setting(&mut self, item: &str, label: &str, value: &str) {
        self.open(item);
        self.press_until("DOWN", |front| {
            let row = front.cursor().row;
            front.rows("")[row].trim_start().starts_with(&format!("{label} ")) || label.is_empty()
        });
        let width = match label {
            "DAYLIGHT" => 6,
            _ if label.starts_with("DR") => 5 + usize::from(self.0.program().settings.signed_registers),
            _ => value.chars().count(),
        };
        self.key_value(16 - width, value);
        self.press("ESC ESC");
    }

    /// Turns the characters of an open contact or coil, from the one that the cursor is on.
    fn key_name(&mut self, column: usize, name: &str) {
        let row = self.cursor().row;
        let (letters, digits) = name.split_at(name.len() - 2);
        self.press_until("UP", |front| {
            let shown = front.text_at(row, column, name.len() + 1).to_uppercase();
            shown.starts_with(&letters.to_uppercase()) && shown[letters.len()..].starts_with('0')
        });
        for digit in digits.chars() {
            let at = self.press("RIGHT").cursor.unwrap().column;
            self.press_until("UP", |front| front.text_at(row, at, 1).starts_with(digit));
        }
    }

    /// Ends on the coil, or on its block's first page.
    fn key_line(&mut self, text: &str, columns: usize) {
        let letters: Vec<_> = format!("{text:24}").chars().collect();
        for cell in letters.chunks(4).take(columns) {
            let (name, Cursor { row, column, .. }): (String, _) = (cell[..3].iter().collect(), self.cursor());
            match &*name {
                "   " => _ = self.press("RIGHT*2"),
                "───" => _ = self.press("SEL*3 RIGHT*2"),
                _ => {
                    self.press("SEL");
                    if name.starts_with('─') {
                        self.press_until("UP", |front| front.text_at(row, column, 3) == "─D─");
                        self.press("RIGHT*2");
                    } else {
                        self.key_name(column, &name);
                    }
                    self.press(if name.contains(char::is_lowercase) { "SEL" } else { "" });
                }
            }
            self.press(if "┴┼".contains(cell[3]) { "RIGHT SEL RIGHT" } else { "RIGHT*2" });
        }
        let coil = letters[4 * columns..].iter().collect::<String>().trim().to_owned();
        let Some((sign, name)) = coil.split_at_checked(1) else { return };
        let Cursor { row, column, .. } = self.press("RIGHT SEL").cursor.unwrap();
        self.key_name(column + 3 - name.len(), name);
        self.press("LEFT*3");
        self.press_until("UP", |front| name.len() > 3 || front.text_at(row, column - 1, 1) == sign);
        self.press("OK");
    }

    fn key_page(&mut self, address: Address, page: usize, form: &keypad::Form) {
        self.press_until("SEL+UP", |front| front.rows("")[2].ends_with(&address.to_string()));
        self.press_until("SEL+RIGHT", |front| {
            page == 0 || front.rows("")[3].ends_with(&(page + 1).to_string())
        });
        let mut values: Vec<_> =
            form.slots.iter().filter(|slot| !matches!(slot.target, Target::Block)).collect();
        values.sort_by_key(|slot| !matches!(slot.target, Target::Mode(_)));
        for slot in values {
            self.press_until("LEFT", |front| front.cursor() == front.press("LEFT").cursor.unwrap());
            self.press_until("RIGHT", |front| {
                (front.cursor().row, front.cursor().column) >= (slot.row, slot.column)
            });
            self.key_value(slot.column, &slot.entry.text);
        }
        assert_eq!(self.press("").cells, form.page(0).cells);
    }
}

/// What a relay of the same model, with the same analog modules, holds afterwards.
fn keyed(program: &Program) -> Program {
    let mut empty = Program::new(program.model, program.ladder().columns());
    empty.expansion = Expansion { digital: 0, ..program.expansion };
    let (mut front, mut is_in_ladder) = (Front(Machine::unchecked(&empty)), false);
    let leave_block = |front: &mut Front| {
        let is_in_block = front.rows("")[0].contains('┌');
        front.press(if is_in_block { "ESC" } else { "" });
    };
    for step in KeypadSheet::of(program).steps {
        match step {
            Step::Setting { item, label, value } => {
                front.key_setting(item.name(program.model.family), &label, &value)
            }
            Step::Line { text, .. } => {
                if std::mem::replace(&mut is_in_ladder, true) {
                    leave_block(&mut front);
                    front.press_until("RIGHT", |front| front.cursor().column == 0);
                } else {
                    front.open("LADDER");
                }
                front.key_line(&text, program.ladder().columns());
            }
            Step::Block { address, page, form, .. } => front.key_page(address, page, &form),
            Step::Language(language) => {
                if std::mem::take(&mut is_in_ladder) {
                    leave_block(&mut front);
                    front.press("ESC ESC");
                }
                front.open("LANGUAGE");
                front.press_until("DOWN", |front| {
                    front.rows("").concat().contains(&format!(">{}", language.own_name()))
                });
                front.press("OK ESC");
            }
        }
    }
    front.0.program().clone()
}

/// Everything that the blocks do. An analog output's constant preset is its register's.
fn effects(program: &Program) -> Vec<String> {
    let effect = |(address, block): (Address, &Block)| {
        let values: Vec<_> =
            block.shown_params().map(|param| format!("{}={}", param.key, block.text_of(param))).collect();
        let owner = if address.kind() == Kind::AQ { block.driven_numbers(address)[0] } else { address };
        format!("{owner} {} {}", block.mode(), values.join(" "))
    };
    let has_coil = |address| program.coils().any(|(_, coil)| coil.address == address);
    let is_keyable = |&(address, block): &(Address, &Block)| match address.kind() {
        Kind::H => has_coil(address),
        Kind::AQ => block.constant("preset").is_some(),
        kind => kind != Kind::NQ,
    };
    let mut effects: Vec<_> = program.active_blocks().into_iter().filter(is_keyable).map(effect).collect();
    effects.sort();
    effects
}

#[track_caller]
fn comes_back(program: &Program) {
    let held = keyed(program);
    assert!(held.same_drawing(program), "{}", crate::testing::lines(held.ladder()));
    assert_eq!(effects(&held), effects(program));
    let setup = |program: &Program| {
        let network = &program.network;
        let port = (
            network.id,
            network.remote_io,
            network.line_settings(),
            network.ethernet,
            network.is_ethernet_master(),
        );
        (program.settings, program.expansion, program.analog, port)
    };
    assert_eq!(setup(&held), setup(program));
}

#[test]
fn every_ladder_example_comes_back() {
    let projects: Vec<_> = EXAMPLES.iter().map(|example| example.load().unwrap().project).collect();
    let ladders = projects
        .iter()
        .flat_map(|whole| whole.stations())
        .filter(|own| own.relay().is_some_and(|own| !own.program.is_fbd()));
    assert!(ladders.map(|own| comes_back(&own.as_relay().program)).count() >= 8);
}

#[test]
fn every_setting_comes_back() {
    let listing = "expansion 4ai=1 2ao=1; setting m-keep=off c-keep=on z-keys=on dr=signed last-on=N05-N2F backlight=on io-alarm=off;
        setting language=german characters=turkish; daylight summer=10-1 winter=04-last hour=3; analog A06 gain=995 offset=-17;
        rs485 id=57 remote-io=master baud=115200 format=8O1; ethernet ip=192.168.0.3 mask=255.255.255.0 gateway=10.0.0.1 master=1.2.3.4 role=master;
        AQ02 preset=4000; DRD8 preset=60; DR03 preset=-1234; DR04 preset=AS01; ladder; X01 --- --- (DR03); X02 --- --- (DR04)";
    comes_back(&project(listing).as_relay().program.clone());
}

/// In any mode, with any values that its parameters take.
fn random_block(program: &Program, kind: Kind, dice: &mut SeededRandom) -> Block {
    let (spec, mut block) = (blocks::spec(kind).unwrap(), Block::bare(kind).unwrap());
    block.set_mode(spec.modes[dice.below(spec.modes.len())].number);
    let any = |kinds: &[Kind], dice: &mut SeededRandom| {
        let kind = kinds[dice.below(kinds.len())];
        Address::fixed(kind, 1 + dice.below(program.count(kind).into()) as u16)
    };
    for param in block.params().filter(|param| param.key != "zone") {
        let mut two = |limit: usize| dice.below(limit);
        let value = match &param.form {
            Form::Number { follows: true, .. } if two(4) == 0 => Param::ValueOf(any(
                if kind == Kind::MU {
                    &[Kind::DR]
                } else {
                    &[Kind::A, Kind::T, Kind::AT, Kind::DR, Kind::AR]
                },
                dice,
            )),
            Form::Number { range, .. } => Param::Number(range.start() + two(range.clone().count()) as i32),
            Form::Bit => {
                let contact = any(&[Kind::I, Kind::M, Kind::C, Kind::F], dice);
                [Param::Nothing, Param::Bit(BitSource::Open(contact)), Param::Bit(BitSource::Closed(contact))]
                    [dice.below(3)]
            }
            Form::Coil(kinds) => Param::Coil(any(kinds, dice)),
            Form::Choice(words) => Param::Choice(two(words.len()) as u8),
            &Form::Moment(form) => {
                let text = match form {
                    MomentForm::Minute => format!("{}:{}", two(24), two(60)),
                    MomentForm::Second => format!("{}:{}:{}", two(24), two(60), two(60)),
                    MomentForm::Date => format!("{}-{}-{}", 2000 + two(100), 1 + two(12), 1 + two(28)),
                    MomentForm::Day => blocks::WEEKDAYS[two(7)].to_owned(),
                    MomentForm::Days => format!("{}-{}", blocks::WEEKDAYS[two(7)], blocks::WEEKDAYS[two(7)]),
                };
                param.parse(&text).unwrap()
            }
        };
        block.set(param, value);
    }
    block
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(12) })]

    #[test]
    fn a_random_program_comes_back(ladder in random::ladder(&["I01", "X0C", "Z04", "Q08", "M7F", "N1A", "J3F", "T1F", "C0B", "R10", "G01", "F02"]), seed: u64) {
        let (mut program, mut dice) = (project("model SMT-CD-T20-V4").as_relay().program.clone(), SeededRandom::new(seed));
        let mut lines: Vec<_> = ladder.lines().cloned().collect();
        lines.iter_mut().take(1).flat_map(|line| &mut line.cells).for_each(|cell| cell.link = false);
        for &kind in block_kinds(program.model.family) {
            let (address, block) = (Address::fixed(kind, program.count(kind).div_ceil(2)), random_block(&program, kind, &mut dice));
            let action = if block.is_cascade() { CoilAction::FlipFlop } else { CoilAction::Output };
            program.blocks.extend(block.is_cascade().then(|| (address.plus(1).unwrap(), block.clone())));
            program.blocks.insert(address, block);
            lines.push(crate::grid::Line { coil: Some(Coil { action, address }), ..crate::grid::Line::blank(ladder.columns()) });
        }
        program.logic = Logic::Ladder(crate::relay::Ladder::from_lines(ladder.columns(), lines));
        comes_back(&program);
    }
}
