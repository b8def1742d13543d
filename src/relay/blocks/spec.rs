//! The vocabulary in which blocks describe themselves.

use std::ops::RangeInclusive;

use super::{MomentForm, Scale};
use crate::relay::{Family, Kind, Model};

#[derive(Debug, PartialEq, Eq)]
pub struct Spec {
    pub kind: Kind,
    pub modes: &'static [Mode],
    /// In the order in which the block's `step` receives them. Two may share a key if no mode has both.
    pub params: &'static [ParamSpec],
    /// Of the current value.
    pub value_unit: Unit,
}

impl Spec {
    pub const fn new(kind: Kind, modes: &'static [Mode], params: &'static [ParamSpec]) -> Self {
        Self { kind, modes, params, value_unit: Unit::PLAIN }
    }

    pub const fn valued(self, value_unit: Unit) -> Self {
        Self { value_unit, ..self }
    }

    pub fn mode(&self, number: u8) -> Option<&'static Mode> {
        self.modes.iter().find(|mode| mode.number == number)
    }
}

/// A timing sketch: named traces, one character a step. `_` is off or 0, `#` is on or 9, and digits are levels.
pub type Sketch = &'static [(&'static str, &'static str)];

#[derive(Debug, PartialEq, Eq)]
pub struct Mode {
    pub number: u8,
    pub name: &'static str,
    pub help: &'static str,
    /// What the diagram shows in the block. `{key}` stands for a parameter.
    pub caption: &'static str,
    pub sketch: Sketch,
    pub needs_ismart: bool,
    pub needs_fast_inputs: bool,
}

impl Mode {
    pub const PLAIN_RELAY: Self = Self::new(0, "Plain relay", "The contact follows the coil.")
        .caption("relay")
        .sketch(&[("Coil", "__####___######_"), ("Contact", "__####___######_")]);

    pub const fn new(number: u8, name: &'static str, help: &'static str) -> Self {
        Self {
            number,
            name,
            help,
            caption: "{preset}",
            sketch: &[],
            needs_ismart: false,
            needs_fast_inputs: false,
        }
    }

    pub const fn caption(self, caption: &'static str) -> Self {
        Self { caption, ..self }
    }

    pub const fn sketch(self, sketch: Sketch) -> Self {
        Self { sketch, ..self }
    }

    pub const fn ismart_only(self) -> Self {
        Self { needs_ismart: true, ..self }
    }

    pub const fn fast(self) -> Self {
        Self { needs_fast_inputs: true, ..self }
    }

    /// What the mode needs and `model` lacks.
    pub fn unmet_need(&self, model: &Model) -> Option<&'static str> {
        if self.needs_ismart && model.family != Family::ISmart {
            Some("an iSmart V4")
        } else {
            (self.needs_fast_inputs && !model.has_fast_inputs()).then_some("a DC model")
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct ParamSpec {
    pub key: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub form: Form,
    /// The modes that use it; empty for all.
    pub modes: &'static [u8],
    /// What a newly drawn block has, as listing text. Empty for a parameter that may well be left out.
    pub usual: &'static str,
    /// The number, or the index of the word, that applies when it is left out.
    pub omitted: i32,
}

impl ParamSpec {
    pub const ERROR_COIL: Self = Self::new("error", "Error coil", Form::Coil(&[Kind::M, Kind::N]));

    pub const fn new(key: &'static str, label: &'static str, form: Form) -> Self {
        Self { key, label, help: "", form, modes: &[], usual: "", omitted: 0 }
    }

    pub const fn number(
        key: &'static str,
        label: &'static str,
        range: RangeInclusive<i32>,
        unit: Unit,
    ) -> Self {
        Self::new(key, label, Form::Number { range, unit, follows: true }).usual("0")
    }

    pub const fn constant(
        key: &'static str,
        label: &'static str,
        range: RangeInclusive<i32>,
        scale: Scale,
    ) -> Self {
        Self::new(key, label, Form::Number { range, unit: Unit::Fixed(scale), follows: false })
    }

    pub const fn bit(key: &'static str, label: &'static str) -> Self {
        Self::new(key, label, Form::Bit)
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub const fn modes(self, modes: &'static [u8]) -> Self {
        Self { modes, ..self }
    }

    pub const fn usual(self, usual: &'static str) -> Self {
        Self { usual, ..self }
    }

    pub const fn omitted(self, omitted: i32) -> Self {
        Self { omitted, ..self }
    }

    pub fn is_in_mode(&self, mode: u8) -> bool {
        self.modes.is_empty() || self.modes.contains(&mode)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Form {
    /// A constant or, if it `follows`, the current value of an address clamped to the range.
    Number {
        range: RangeInclusive<i32>,
        unit: Unit,
        follows: bool,
    },
    /// A contact, `Lo` or `Hi`.
    Bit,
    /// A bit that the block writes, of one of these kinds.
    Coil(&'static [Kind]),
    Choice(&'static [&'static str]),
    Moment(MomentForm),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Fixed(Scale),
    /// Multiples of the block's `base` parameter.
    TimeBase,
    /// That of the address which the parameter with this key follows.
    Like(&'static str),
}

impl Unit {
    pub const PLAIN: Self = Self::Fixed(Scale::PLAIN);

    pub const fn of(decimals: u8, unit: &'static str) -> Self {
        Self::Fixed(Scale::new(decimals, unit))
    }
}

impl ParamSpec {
    /// What can be entered, for the reference.
    pub fn takes_in_words(&self) -> String {
        match &self.form {
            Form::Number { range, unit, follows } => {
                let unit = match unit {
                    Unit::Fixed(scale) if scale.format(1) != "1" => format!(" × {}", scale.format(1)),
                    Unit::TimeBase => " × `base`".to_owned(),
                    _ => String::new(),
                };
                format!(
                    "{} to {}{unit}{}",
                    range.start(),
                    range.end(),
                    if *follows { "" } else { ", constant" }
                )
            }
            Form::Bit => "A contact".to_owned(),
            Form::Coil(kinds) => kinds.iter().map(|kind| kind.prefix()).collect::<Vec<_>>().join(" or "),
            Form::Choice(words) => words.join(", "),
            Form::Moment(form) => format!("Like {}", form.example()),
        }
    }
}
