//! The parameters of one block.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use super::timer::{self, TimeBase};
use super::{BitSource, Form, Mode, Param, ParamSpec, Spec};
use crate::relay::hmi::Screen;
use crate::relay::{Address, Kind};

/// Holds whatever was entered, valid or not. What was entered for another mode is kept,
/// so changing the mode and back loses nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    spec: &'static Spec,
    mode: u8,
    params: BTreeMap<&'static str, Param>,
    /// Of an H block.
    screen: Option<Arc<Screen>>,
}

impl Block {
    /// A block of this kind with nothing given, if the kind is a block.
    pub fn bare(kind: Kind) -> Option<Self> {
        super::spec(kind).map(|spec| Self::empty(spec, 1))
    }

    fn empty(spec: &'static Spec, mode: u8) -> Self {
        Self { spec, mode, params: BTreeMap::new(), screen: (spec.kind == Kind::H).then(Arc::default) }
    }

    /// A newly drawn block.
    pub fn starter(kind: Kind) -> Option<Self> {
        let mut block = Self::bare(kind)?;
        block.set_mode(1);
        Some(block)
    }

    pub fn parse(spec: &'static Spec, pairs: &[(&str, &str)]) -> Result<Self, String> {
        let mode = match pairs.iter().find(|(key, _)| *key == "mode") {
            Some((_, text)) => text.parse().map_err(|_| format!("`mode={text}` needs a mode's number"))?,
            None => 1,
        };
        let mut block = Self::empty(spec, mode);
        for (index, &(key, text)) in pairs.iter().enumerate() {
            if pairs[..index].iter().any(|(earlier, _)| *earlier == key) {
                return Err(format!("`{key}` is given twice. Remove one"));
            }
            if block.screen_mut().map_or(Ok(false), |screen| screen.declare(key, text))? {
                continue;
            }
            let others = || spec.params.iter().filter(|param| param.key == key);
            match block
                .param(key)
                .or_else(|| others().find(|param| param.parse(text).is_ok()))
                .or_else(|| others().next())
            {
                Some(param) => block.set(param, param.parse(text)?),
                None if key == "mode" => {}
                None if spec.kind == Kind::H => {
                    return Err(format!(
                        "`{key}` is not a parameter of a screen. It has mode, line1 to line4, and phone"
                    ));
                }
                None => {
                    let keys: Vec<_> = block.params().map(|param| param.key).collect();
                    return Err(format!(
                        "`{key}` is not a parameter of this block. In mode {mode} it has {}",
                        keys.join(", ")
                    ));
                }
            }
        }
        Ok(block)
    }

    pub fn spec(&self) -> &'static Spec {
        self.spec
    }

    pub fn screen(&self) -> Option<&Screen> {
        self.screen.as_deref()
    }

    pub fn screen_mut(&mut self) -> Option<&mut Screen> {
        self.screen.as_mut().map(Arc::make_mut)
    }

    pub fn mode(&self) -> u8 {
        self.mode
    }

    pub fn mode_spec(&self) -> Option<&'static Mode> {
        self.spec.mode(self.mode)
    }

    /// Parameters that the new mode needs get their usual values. Those that it does not need go,
    /// if they were never changed.
    pub fn set_mode(&mut self, mode: u8) {
        self.mode = mode;
        let usual = |param: &ParamSpec| param.parse(param.usual).unwrap_or(Param::Nothing);
        for param in self.spec.params {
            if self.param(param.key).is_none() && self.get(param) == usual(param) {
                self.set(param, Param::Nothing);
            }
        }
        for param in self.params().filter(|param| !self.is_given(param)).collect::<Vec<_>>() {
            self.set(param, usual(param));
        }
    }

    /// The parameters of the present mode.
    pub fn params(&self) -> impl Iterator<Item = &'static ParamSpec> + use<> {
        let mode = self.mode;
        self.spec.params.iter().filter(move |param| param.is_in_mode(mode))
    }

    /// Those that a form or a diagram shows. A contact that the mode ignores stays in view, so that its
    /// warning can be dealt with, and a PWM stage appears once the select bits that it needs are connected.
    pub fn shown_params(&self) -> impl Iterator<Item = &'static ParamSpec> {
        let can_be_selected = |param: &ParamSpec| {
            let stage = param.key.strip_prefix("width").or(param.key.strip_prefix("period"));
            let is_connected = |key| self.active(key) != Some(Param::Nothing);
            stage.and_then(|digit| digit.parse::<u8>().ok()).is_none_or(|stage| {
                (0..)
                    .zip(["s1", "s2", "s3"])
                    .all(|(bit, key)| (stage - 1) >> bit & 1 == 0 || is_connected(key))
            })
        };
        self.spec.params.iter().filter(move |param| match param.is_in_mode(self.mode) {
            true => self.is_given(param) || can_be_selected(param),
            false => param.form == Form::Bit && self.is_given(param),
        })
    }

    /// Makes the parameters of every mode name other addresses, or nothing.
    pub fn redirect(&mut self, moves: &BTreeMap<Address, Option<Address>>) {
        self.screen_mut().into_iter().for_each(|screen| screen.redirect(moves));
        self.params.retain(|_, value| match value {
            Param::Coil(source)
            | Param::ValueOf(source)
            | Param::Bit(BitSource::Open(source) | BitSource::Closed(source)) => {
                moves.get(source).copied().unwrap_or(Some(*source)).map(|moved| *source = moved).is_some()
            }
            _ => true,
        });
    }

    pub fn param(&self, key: &str) -> Option<&'static ParamSpec> {
        self.params().find(|param| param.key == key)
    }

    pub fn is_given(&self, param: &ParamSpec) -> bool {
        self.params.get(param.key).is_some_and(|&value| param.takes(value))
    }

    pub fn get(&self, param: &ParamSpec) -> Param {
        self.params.get(param.key).copied().filter(|&value| param.takes(value)).unwrap_or(match param.form {
            Form::Number { .. } => Param::Number(param.omitted),
            Form::Choice(_) => Param::Choice(param.omitted as u8),
            _ => Param::Nothing,
        })
    }

    /// A value of another form counts as none.
    pub fn set(&mut self, param: &'static ParamSpec, value: Param) {
        if self.param(param.key).unwrap_or(param).takes(value) {
            self.params.insert(param.key, value);
        } else {
            self.params.remove(param.key);
        }
    }

    /// The parameter called `key`, if the present mode uses it.
    pub fn active(&self, key: &str) -> Option<Param> {
        self.param(key).map(|param| self.get(param))
    }

    /// Likewise as a number, unless it depends on an address.
    pub fn constant(&self, key: &str) -> Option<i32> {
        self.active(key)?.code()
    }

    pub fn time_base(&self) -> &'static TimeBase {
        &timer::BASES[self.constant("base").unwrap_or(0) as usize]
    }

    /// Whether it is a timer that takes turns with the next one.
    pub fn is_cascade(&self) -> bool {
        (self.spec.kind, self.mode) == (Kind::T, timer::CASCADE)
    }

    /// The bits of a shift output or an IO Link.
    pub fn row(&self) -> impl Iterator<Item = Address> + use<> {
        let count = self.constant("count").unwrap_or(0) as usize + 1;
        self.active("first").and_then(Param::address).into_iter().flat_map(Address::onwards).take(count)
    }

    /// The data register of an MU block, if the block `reads` into it or else sends it.
    pub fn data(&self, reads: bool) -> Option<Address> {
        self.active("data")?.address().filter(|_| matches!(self.mode, 1 | 4) == reads)
    }

    /// The addresses that the block reads in its present mode.
    pub fn reads(&self) -> impl Iterator<Item = Address> {
        let fast = match (self.spec.kind, self.mode) {
            (Kind::C, 7 | 8) => &Address::FAST_INPUTS[self.constant("input").unwrap_or(0) as usize..][..1],
            (Kind::C, 9) => &Address::FAST_INPUTS[..],
            _ => &[],
        };
        self.params()
            .filter_map(|param| self.get(param).source())
            .chain(fast.iter().copied())
            .chain(self.row().filter(|_| (self.spec.kind, self.mode) == (Kind::L, 1)))
            .chain(self.data(false))
            .chain(self.screen().into_iter().flat_map(Screen::reads))
    }

    /// The addresses whose current value it takes as a parameter.
    pub fn followed(&self) -> impl Iterator<Item = Address> {
        self.params().filter_map(|param| {
            if let Param::ValueOf(source) = self.get(param) { Some(source) } else { None }
        })
    }

    /// The bits that the block at `own` writes besides its contact, in the order of [`super::Answer::bits`].
    pub fn driven_bits(&self, own: Address) -> Vec<Address> {
        let coil = |key| self.active(key).and_then(Param::address);
        match (self.spec.kind, self.mode) {
            _ if self.is_cascade() => own.plus(1).into_iter().collect(),
            (Kind::C, 9) => vec![Address::COUNTING_DOWN],
            (Kind::P, 1 | 2) => vec![Address::PULSE_OUTPUTS[own.offset()]],
            (Kind::P, _) => Address::PULSE_OUTPUTS.into(),
            (Kind::S, _) | (Kind::L, 2) => self.row().filter(|bit| !bit.kind().is_input()).collect(),
            _ => coil("error").into_iter().collect(),
        }
    }

    /// The numbers that it writes besides its value, in the order of [`super::Answer::numbers`].
    pub fn driven_numbers(&self, own: Address) -> Vec<Address> {
        match (self.spec.kind, self.mode) {
            _ if self.is_cascade() => own.plus(1).into_iter().collect(),
            (Kind::R, 5) => vec![Address::SUNRISE, Address::SUNSET],
            (Kind::P, 2 | 4 | 5) => vec![Address::PULSES_SENT],
            (Kind::AQ, _) => Address::OUTPUT_LEVELS.plus(own.number() - 1).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// A parameter as the listing writes it.
    pub fn text_of(&self, param: &ParamSpec) -> String {
        param.format(self.get(param))
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = (self.spec.modes.len() > 1 || self.mode != 1).then(|| format!("mode={}", self.mode));
        let mut written = BTreeSet::new();
        let given = self.spec.params.iter().filter(|param| self.is_given(param) && written.insert(param.key));
        let pairs = given.map(|param| format!("{}={}", param.key, self.text_of(param)));
        f.write_str(
            &mode
                .into_iter()
                .chain(pairs)
                .chain(self.screen().into_iter().flat_map(Screen::pairs))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}
