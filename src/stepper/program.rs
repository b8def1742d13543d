//! A controller's program in either language, with its names and what the simulator has wired to it.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::ladder::{self, Ladder};
use super::symbols::Symbols;
use super::{Address, Probe, list};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Small,
    Medium,
    Large,
}

impl Model {
    pub const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub fn name(self) -> &'static str {
        ["SMSD-1.5Modbus", "SMSD-4.2Modbus", "SMSD-8.0Modbus"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name))
    }

    /// In mA. It gives more while the speed changes.
    pub fn currents(self, is_ramping: bool) -> RangeInclusive<i32> {
        let [least, steady, ramping] =
            [[150, 1500, 1500], [1000, 4200, 5000], [2800, 8000, 10000]][self as usize];
        least..=if is_ramping { ramping } else { steady }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// The lines as they were typed, mistakes included.
    List(Arc<[Arc<str>]>),
    Ladder(Ladder),
}

impl Source {
    pub fn list<T: AsRef<str>>(lines: impl IntoIterator<Item = T>) -> Self {
        Self::List(lines.into_iter().map(|line| line.as_ref().into()).collect())
    }
}

/// What the simulator has wired to an input, in place of a plain switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Momentary,
    /// Operated while the axis is between these microsteps, both included.
    Limit {
        from: i32,
        to: i32,
        normally_closed: bool,
    },
}

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Momentary => f.pad("momentary"),
            Self::Limit { from, to, normally_closed } => {
                write!(f, "{}from={from} to={to}", if normally_closed { "normally-closed " } else { "" })
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub model: Model,
    pub source: Source,
    pub symbols: Symbols,
    pub switches: BTreeMap<Address, Switch>,
    pub watch: Vec<Probe>,
}

impl Program {
    pub fn new(model: Model, source: Source) -> Self {
        Self { model, source, symbols: Symbols::default(), switches: BTreeMap::new(), watch: Vec::new() }
    }

    pub fn blank(model: Model, is_ladder: bool) -> Self {
        Self::new(
            model,
            if is_ladder {
                Source::Ladder(Ladder::new(ladder::USUAL_COLUMNS))
            } else {
                Source::list(["", "END"])
            },
        )
    }

    pub fn ladder(&self) -> Option<&Ladder> {
        if let Source::Ladder(ladder) = &self.source { Some(ladder) } else { None }
    }

    pub fn lines(&self) -> Option<&Arc<[Arc<str>]>> {
        if let Source::List(lines) = &self.source { Some(lines) } else { None }
    }

    /// Changes the words that stand for addresses in a list.
    pub fn respell(&mut self, respelt: impl Fn(&str) -> Option<String> + Copy) {
        if let Some(lines) = self.lines() {
            self.source = Source::list(lines.iter().map(|line| list::replace_operands(line, respelt)));
        }
    }
}
