//! The main menu, and the form behind each item.

use super::Machine;
use super::form::{Entry, Form, Wheel};
use super::store::{OFF_ON, Target};
use crate::relay::blocks::{self, Scale};
use crate::relay::hmi::{Digits, Field, ROWS, Source};
use crate::relay::{AnalogScale, Daylight, Kind, Password, Program, display_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Ladder,
    Parameters,
    /// RUN, or STOP.
    Mode,
    Registers,
    Settings,
    Clock,
    Analog,
    Password,
}

impl Item {
    pub fn name(self, machine: &Machine) -> &'static str {
        match self {
            Self::Ladder => "LADDER",
            Self::Parameters => "PARAMETER",
            Self::Mode if machine.is_running() => "STOP",
            Self::Mode => "RUN",
            Self::Registers => "DATA REGISTER",
            Self::Settings => "SET",
            Self::Clock => "RTC SET",
            Self::Analog => "ANALOG SET",
            Self::Password => "PASSWORD",
        }
    }

    /// Class A hides the program. Class B shuts everything.
    pub fn is_locked(self, password: Option<Password>) -> bool {
        password
            .is_some_and(|password| self == Self::Ladder || (password.is_class_b() && self != Self::Password))
    }
}

impl Machine {
    pub(super) fn menu(&self) -> Vec<Item> {
        use Item::*;
        let is_there = |item: &Item| match item {
            Ladder => self.program.fbd.is_none(),
            Settings | Analog => !self.is_running(),
            _ => true,
        };
        [Ladder, Parameters, Mode, Registers, Settings, Clock, Analog, Password]
            .into_iter()
            .filter(is_there)
            .collect()
    }

    pub(super) fn form(&self, item: Item) -> Form {
        let (mut form, program) = (Form::default(), &*self.program);
        match item {
            Item::Ladder => {
                form.lines =
                    (0..program.ladder.len()).map(|line| display_line(&program.ladder, line)).collect()
            }
            Item::Parameters => self.parameters(&mut form),
            Item::Registers => self.registers(&mut form),
            Item::Settings => settings(program, &mut form),
            Item::Clock => self.clock_form(&mut form),
            Item::Analog => {
                for input in program.available(Kind::A) {
                    let (index, plain) = (input.offset(), |range| Digits { scale: Scale::PLAIN, range });
                    let AnalogScale { gain, offset } = program.analog[index];
                    let [gain, offset] = [(AnalogScale::GAIN, gain), (AnalogScale::OFFSET, offset)]
                        .map(|(range, raw)| Entry::new(plain(range).text(raw), Wheel::Decimal));
                    form.add(&format!("{input} GAIN"), Target::Gain(index), gain, 3, "");
                    form.add("    OFFSET", Target::Offset(index), offset, 3, "");
                }
            }
            Item::Password => {
                let (state, shown) =
                    if program.settings.password.is_some() { ("ON", "****") } else { ("OFF", "0000") };
                form.lines.push(format!("PASSWORD {state}"));
                form.add("", Target::Password, Entry::new(shown, Wheel::Hex(4)), 4, "");
            }
            Item::Mode => {}
        }
        form
    }

    /// A page for each block, or several, each under its address and value.
    fn parameters(&self, form: &mut Form) {
        for (address, block) in self.program.active_blocks() {
            let value = Field { source: Source::Value(address), has_unit: true };
            let value =
                value.text(&self.program, self).filter(|_| address.kind().has_value()).unwrap_or_default();
            for (param, (entry, width, unit)) in
                block.shown_params().filter_map(|param| Some((param, self.param_entry(address, param)?)))
            {
                if form.lines.len().is_multiple_of(ROWS) {
                    form.lines.push(format!("{address:5}{value:>11}"));
                }
                form.add(&param.label.to_uppercase(), Target::Param(address, param), entry, width, unit);
            }
            form.end_page();
        }
    }

    /// Their values in RUN, and their presets in STOP.
    fn registers(&self, form: &mut Form) {
        let Some(preset) = blocks::spec(Kind::DR).and_then(|spec| spec.params.first()) else { return };
        for register in Kind::DR.addresses() {
            match self.param_entry(register, preset).filter(|_| !self.is_running()) {
                Some((entry, width, _)) => {
                    form.add(&register.to_string(), Target::Param(register, preset), entry, width, "")
                }
                None => form.lines.push(format!(
                    "{register}{:>12}",
                    Digits::of_value(&self.program, register, self).text(self.number(register))
                )),
            }
        }
    }

    fn clock_form(&self, form: &mut Form) {
        const RULES: &[&str] = &["NO", "EUROPE", "USA", "OTHER"];
        let (now, daylight) = (self.clock.now(), self.program.settings.daylight);
        let digits = |pattern| Entry::new(now.strftime(pattern).to_string(), Wheel::Decimal);
        let rule = [Daylight::Off, Daylight::Europe, Daylight::Usa]
            .iter()
            .position(|&rule| rule == daylight)
            .unwrap_or(3);
        form.lines.push(format!("RTC SET{:>9.2}", now.strftime("%^a").to_string()));
        form.add("DATE", Target::Date, digits("%y.%m.%d"), 8, "");
        form.add("TIME", Target::Time, digits("%H:%M"), 5, "");
        // A custom rule is made in the project.
        form.add(
            "DAYLIGHT",
            Target::Daylight,
            Entry::new(RULES[rule], Wheel::Words(&RULES[..=rule.max(2)])),
            6,
            "",
        );
    }
}

fn settings(program: &Program, form: &mut Form) {
    let mut present = program.clone();
    let mut flag = |form: &mut Form, label, words: &'static [&str], flag: fn(&mut Program) -> &mut bool| {
        form.add(
            label,
            Target::Flag(flag),
            Entry::new(words[usize::from(*flag(&mut present))], Wheel::Words(words)),
            3,
            "",
        );
    };
    flag(form, "BACK LIGHT", OFF_ON, |program| &mut program.settings.backlight);
    flag(form, "M KEEP", OFF_ON, |program| &mut program.settings.m_keep);
    form.add(
        "I/O NUMBER",
        Target::Modules,
        Entry::new(program.expansion.digital.to_string(), Wheel::Words(&["0", "1", "2", "3"])),
        3,
        "",
    );
    flag(form, "I/O ALARM", OFF_ON, |program| &mut program.settings.io_alarm);
    flag(form, "C KEEP", OFF_ON, |program| &mut program.settings.c_keep);
    if program.model.z_keys {
        flag(form, "Z SET", OFF_ON, |program| &mut program.settings.z_keys);
    }
    flag(form, "DATA REG.", &["U", "S"], |program| &mut program.settings.signed_registers);
}
