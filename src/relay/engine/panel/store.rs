//! What the keypad can change, and how a change takes effect.

use super::Machine;
use super::form::{Entry, Slot, Wheel};
use crate::relay::blocks::{Block, Form, MomentForm, Param, ParamSpec};
use crate::relay::hmi::Digits;
use crate::relay::{
    Address, AnalogScale, Command, Daylight, Kind, Password, Program, Value, parse_date_time,
};

pub const OFF_ON: &[&str] = &["OFF", "ON"];
/// In the order in which SEL offers them.
const PRESET_TYPES: [Kind; 12] = [
    Kind::V,
    Kind::A,
    Kind::T,
    Kind::C,
    Kind::AT,
    Kind::AQ,
    Kind::DR,
    Kind::AS,
    Kind::MD,
    Kind::PI,
    Kind::MX,
    Kind::AR,
];

#[derive(Clone, Copy, Debug)]
pub enum Target {
    Relay(Address),
    Param(Address, &'static ParamSpec),
    /// A setting that is one of two words.
    Flag(fn(&mut Program) -> &mut bool),
    Modules,
    Gain(usize),
    Offset(usize),
    Date,
    Time,
    Daylight,
    Password,
}

impl Machine {
    /// A register has a preset whether or not it has a coil.
    fn block_or_bare(&self, address: Address) -> Option<Block> {
        self.program.blocks.get(&address).cloned().or_else(|| Block::bare(address.kind()))
    }

    /// A parameter as it is entered, the room for it, and its unit.
    pub(super) fn param_entry(
        &self,
        address: Address,
        param: &'static ParamSpec,
    ) -> Option<(Entry, usize, &'static str)> {
        let block = self.block_or_bare(address)?;
        if let Form::Moment(form) = param.form {
            let wheel = if matches!(form, MomentForm::Day | MomentForm::Days) {
                Wheel::Weekdays
            } else {
                Wheel::Decimal
            };
            return Some((Entry::new(block.text_of(param), wheel), block.text_of(param).len(), ""));
        }
        let digits = Digits::of_param(&self.program, address, &block, param)?;
        let entry = match block.get(param) {
            Param::ValueOf(source) => Entry::new(source.to_string(), Wheel::Hex(2)),
            constant => Entry::new(digits.text(constant.code()?), Wheel::Decimal),
        };
        Some((entry, digits.text(0).len(), digits.unit()))
    }

    /// A password is never shown, so it is entered from nothing.
    pub(super) fn opened(&self, slot: Slot) -> Slot {
        if matches!(slot.target, Target::Password) {
            Slot { entry: Entry::new("0000", Wheel::Hex(4)), ..slot }
        } else {
            slot
        }
    }

    /// From a constant through each kind of value, and back.
    pub(super) fn next_preset_type(&self, target: Target, present: &Entry) -> Option<Entry> {
        let Target::Param(address, param @ ParamSpec { form: Form::Number { follows: true, .. }, .. }) =
            target
        else {
            return None;
        };
        let kind = PRESET_TYPES.iter().rposition(|kind| {
            present.text.strip_prefix(kind.prefix()).is_some_and(|digits| digits.len() == 2)
        });
        let mut later = PRESET_TYPES[kind.map_or(0, |at| at + 1)..]
            .iter()
            .filter_map(|&kind| self.program.available(kind).next());
        let block = self.block_or_bare(address)?;
        let digits = Digits::of_param(&self.program, address, &block, param)?;
        let constant = Entry::new(digits.text(block.get(param).code().unwrap_or(0)), Wheel::Decimal);
        Some(later.next().map_or(constant, |source| Entry::new(source.to_string(), Wheel::Hex(2))))
    }

    /// Returns whether `text` was taken.
    pub(super) fn store(&mut self, target: Target, text: &str) -> bool {
        self.try_store(target, text).is_some()
    }

    fn try_store(&mut self, target: Target, text: &str) -> Option<()> {
        let (mut program, now) = ((*self.program).clone(), self.clock.now());
        let mut set_clock = |text: String| self.apply(Command::SetClock(parse_date_time(&text).ok()?)).ok();
        match target {
            Target::Date => {
                return set_clock(format!("20{} {}", text.replace('.', "-"), now.strftime("%H:%M:%S")));
            }
            Target::Time => return set_clock(format!("{} {text}:00", now.date())),
            Target::Relay(relay) => return self.apply(Command::Write(relay, Value::Bit(text == "ON"))).ok(),
            Target::Param(address, param) => {
                let mut block = self.block_or_bare(address)?;
                let digits = Digits::of_param(&program, address, &block, param)
                    .filter(|_| !text.starts_with(char::is_alphabetic));
                let value = match digits {
                    Some(digits) => Param::Number(
                        digits.scale.parse(text).filter(|number| digits.range.contains(number))?,
                    ),
                    None => param
                        .parse(text)
                        .ok()
                        .filter(|value| value.source().is_none_or(|source| program.has(source)))?,
                };
                block.set(param, value);
                program.blocks.insert(address, block);
            }
            Target::Flag(flag) => *flag(&mut program) = matches!(text, "ON" | "S"),
            Target::Modules => program.expansion.digital = text.parse().ok()?,
            Target::Gain(input) => {
                program.analog[input].gain =
                    text.parse().ok().filter(|gain| AnalogScale::GAIN.contains(gain))?
            }
            Target::Offset(input) => program.analog[input].offset = text.parse().ok()?,
            Target::Daylight => {
                program.settings.daylight = match text {
                    "NO" => Daylight::Off,
                    "EUROPE" => Daylight::Europe,
                    "USA" => Daylight::Usa,
                    _ => program.settings.daylight,
                }
            }
            Target::Password => {
                let typed = Password::new(u16::from_str_radix(text, 16).ok()?);
                // The right password takes the protection off.
                program.settings.password = match program.settings.password {
                    None => typed,
                    present => (typed == present).then_some(None)?,
                };
            }
        }
        self.amend(program).then_some(())
    }
}
