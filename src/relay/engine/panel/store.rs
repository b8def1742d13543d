//! How a value that is keyed in takes effect.

use super::Machine;
use crate::relay::keypad::{Entry, Slot, Target, setup, values};
use crate::relay::{Command, Password, Program, Value, parse_date_time};

/// A password is never shown, so it is entered from nothing. So is a digit that is not known.
pub fn opened(slot: &Slot) -> Slot {
    let text = slot.entry.text.replace(['*', '#', setup::UNKNOWN_DIGIT], "0");
    Slot { entry: Entry::new(text, slot.entry.wheel), ..slot.clone() }
}

impl Machine {
    /// What SEL makes of a value that is open.
    pub(super) fn next_sort(&self, target: Target, present: &Entry) -> Option<Entry> {
        match target {
            Target::Param(address, param) => values::next_sort(&self.program, address, param, present),
            Target::Daylight => {
                let mut next = present.clone();
                next.turn(0, true);
                Some(next)
            }
            _ => None,
        }
    }

    /// `None` if it is refused.
    pub(super) fn store(&mut self, target: Target, entry: &Entry) -> Option<()> {
        let (text, now) = (&entry.text, self.clock().now());
        let mut set_clock = |text: String| self.apply(Command::SetClock(parse_date_time(&text).ok()?)).ok();
        match target {
            Target::Date => set_clock(format!("20{} {}", text.replace('.', "-"), now.strftime("%H:%M:%S"))),
            Target::Time => set_clock(format!("{} {text}:00", now.date())),
            Target::Relay(relay) => self.apply(Command::Write(relay, Value::Bit(text == "ON"))).ok(),
            Target::Setting(number, set) => self.change(|program| set(program, number, entry)),
            Target::Daylight => self.change(|program| setup::store_daylight(program, entry)),
            Target::Password => self.change(|program| {
                let typed = Password::new(entry.number()? as u16);
                // The right password takes the protection off.
                program.settings.password = match program.settings.password {
                    None => typed,
                    present => (typed == present).then_some(None)?,
                };
                Some(())
            }),
            _ => self.change(|program| values::store(program, target, entry)),
        }
    }

    /// A program that is being keyed in has errors most of the time, so only RUN refuses a change that makes one.
    pub(super) fn change(&mut self, edit: impl FnOnce(&mut Program) -> Option<()>) -> Option<()> {
        let mut program = (*self.program).clone();
        edit(&mut program)?;
        if self.is_running() {
            self.amend(program).then_some(())
        } else {
            self.hold(program);
            Some(())
        }
    }
}
