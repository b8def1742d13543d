//! The main menu, and what each item opens.

use super::blocks::{BlockView, Purpose};
use super::editor::Editor;
use super::ladder::LadderView;
use super::{Machine, View};
use crate::relay::fbd::{Fbd, Part};
use crate::relay::hmi::{COLUMNS, Digits, Lcd, ROWS};
use crate::relay::keypad::{Entry, Form, MenuItem, Target, Wheel, setup};
use crate::relay::{Command, Kind, Ladder, Logic, MenuLanguage, Retained};

/// A question, or a list to choose from.
pub struct Choices {
    title: Option<String>,
    pub names: Vec<String>,
}

impl Choices {
    pub fn show(&self, chosen: usize) -> Lcd {
        let line = |(index, name)| format!("{}{name}", if index == chosen { '>' } else { ' ' });
        let first = chosen.saturating_sub(ROWS - 1 - usize::from(self.title.is_some()));
        Lcd::of_lines(
            self.title.clone().into_iter().chain(self.names.iter().enumerate().map(line).skip(first)),
        )
    }
}

fn ticked(name: &str, is_ticked: bool) -> String {
    format!("{name:0$}{1}", COLUMNS - 3, if is_ticked { '✓' } else { ' ' })
}

impl Machine {
    pub(super) fn menu(&self) -> Vec<MenuItem> {
        MenuItem::all(&self.program, self.is_running())
    }

    pub(super) fn main_menu(&self) -> Choices {
        let names = self.menu().into_iter().map(|item| item.name(self.program.model.family).to_owned());
        Choices { title: None, names: names.collect() }
    }

    /// The menu, with the cursor on `item`.
    pub(super) fn back_to(&self, item: MenuItem) -> View {
        View::Menu(self.menu().iter().position(|&other| other == item).unwrap_or(0))
    }

    /// Class B shuts everything, unless a screen is on.
    pub(super) fn is_locked(&self, item: MenuItem) -> bool {
        self.program.settings.password.is_some_and(|password| {
            item.reaches_the_program()
                || (password.is_class_b() && self.panel.enabled == 0 && item != MenuItem::Password)
        })
    }

    pub(super) fn open(&self, item: MenuItem) -> View {
        use MenuItem::*;
        match item {
            _ if self.is_locked(item) => View::Notice(item, "PASSWORD ON"),
            Ladder => View::Ladder(LadderView::default()),
            Blocks => BlockView::first(self, Purpose::Blocks).map_or(self.back_to(item), View::Block),
            Parameters => BlockView::first(self, Purpose::Parameters)
                .map_or(View::Notice(item, "NO BLOCK"), View::Block),
            Run | Stop | Clear => View::Choosing(item, 1),
            Language => View::Choosing(item, self.program.settings.language as usize),
            Initial => View::Choosing(item, self.program.is_fbd().into()),
            WriteCard | ReadCard | OutputRecord | FormatCard => View::Notice(item, "NO CARD"),
            Update => View::Notice(item, "NO FIRMWARE"),
            _ => View::Item(item, Editor::on(&self.form(item))),
        }
    }

    pub(super) fn choices(&self, item: MenuItem) -> Choices {
        let (name, settings) = (item.name(self.program.model.family), self.program.settings);
        match item {
            MenuItem::Language => {
                let line = |language: MenuLanguage| {
                    let has_characters = language.character_set() == Some(settings.character_set);
                    ticked(language.own_name(), language == settings.language)
                        + if has_characters { "*" } else { "" }
                };
                Choices { title: None, names: MenuLanguage::ALL.map(line).into() }
            }
            MenuItem::Initial => {
                let is_fbd = self.program.is_fbd();
                Choices {
                    title: Some(name.to_owned()),
                    names: vec![ticked("LADDER", !is_fbd), ticked("FBD", is_fbd)],
                }
            }
            _ => Choices {
                title: Some(format!("{} PROG.", name.trim_end_matches(" PROG."))),
                names: ["YES", "NO"].map(str::to_owned).into(),
            },
        }
    }

    pub(super) fn choose(&mut self, item: MenuItem, chosen: usize) {
        match (item, chosen) {
            (MenuItem::Run | MenuItem::Stop, 0) => {
                let command = if item == MenuItem::Run { Command::Run } else { Command::Stop };
                self.panel.fault_is_seen &= self.apply(command).is_ok();
            }
            (MenuItem::Clear, 0) => self.clear(self.program.is_fbd()),
            (MenuItem::Initial, _) if (chosen == 1) != self.program.is_fbd() => self.clear(chosen == 1),
            (MenuItem::Language, _) => {
                let language = MenuLanguage::ALL[chosen];
                self.change(|program| {
                    program.settings.language = language;
                    program.settings.character_set =
                        language.character_set().unwrap_or(program.settings.character_set);
                    Some(())
                });
            }
            _ => {}
        }
    }

    fn clear(&mut self, is_fbd: bool) {
        self.change(|program| {
            program.blocks.clear();
            program.characters.clear();
            program.logic = if is_fbd {
                Logic::Fbd(Fbd::default())
            } else {
                Logic::Ladder(Ladder::new(program.ladder().columns()))
            };
            program.settings.password = None;
            Some(())
        });
        self.restore(&Retained::default());
    }

    pub(super) fn form(&self, item: MenuItem) -> Form {
        let program = &*self.program;
        let value_line = |address| {
            format!("{address}{:>12}", Digits::of_value(program, address, self).text(self.number(address)))
        };
        match item {
            MenuItem::Diagram => Form::of_lines(program.nodes().filter_map(|(id, node)| {
                let name = match &node.part {
                    Part::Gate(gate) => gate.name().to_uppercase(),
                    part => part.written()?.to_string(),
                };
                Some(format!("{:5}{name}", id.block().map(|block| block.to_string()).unwrap_or_default()))
            })),
            MenuItem::Registers if self.is_running() => Form::of_lines(Kind::DR.addresses().map(value_line)),
            MenuItem::Registers => setup::registers(program, Kind::DR.addresses()),
            MenuItem::Settings => setup::settings(program),
            MenuItem::Clock => self.clock_form(),
            MenuItem::Analog => setup::analog(program, program.available(Kind::A)),
            MenuItem::Ethernet(place) => setup::ethernet(program, place, item.name(program.model.family)),
            MenuItem::NetworkStatus => {
                let bit_line = |bit| format!("{bit}{:>13}", if self.bit(bit) { "ON" } else { "OFF" });
                let links = program.network.links.iter();
                let lines =
                    links.map(|link| if link.is_bit() { bit_line(link.own) } else { value_line(link.own) });
                Form::of_lines([item.name(program.model.family).to_owned()].into_iter().chain(lines))
            }
            _ => {
                let (state, shown) =
                    if program.settings.password.is_some() { ("ON", "****") } else { ("OFF", "0000") };
                let mut form = Form::of_lines([format!("PASSWORD {state}")]);
                form.add("", Target::Password, Entry::new(shown, Wheel::Hex), 4);
                form
            }
        }
    }

    fn clock_form(&self) -> Form {
        let now = self.clock().now();
        let digits = |pattern| Entry::new(now.strftime(pattern).to_string(), Wheel::Decimal);
        let mut form = Form::of_lines([format!("RTC SET{:>9.2}", now.strftime("%^a").to_string())]);
        form.add("DATE", Target::Date, digits("%y.%m.%d"), 8);
        form.add("TIME", Target::Time, digits("%H:%M"), 5);
        setup::daylight(&mut form, &self.program);
        form
    }
}
