//! The standard function blocks, built from what a relay has.

use std::time::Duration;

use super::literal;
use crate::exchange::expression::Expression;
use crate::exchange::rungs::RungBuilder;
use crate::relay::blocks::{self, Block, counter, timer};
use crate::relay::{Address, Contact, Kind};

pub const FIRST_FALL: &str = "F_TRIG of IEC 61131-3 also fires in the first scan if its input is off, and a relay's falling edge does not";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    OnDelay,
    OffDelay,
    Pulse,
    CountUp,
    CountDown,
    SetWins,
    ResetWins,
    Rising,
    Falling,
}

impl Standard {
    const ALL: [Self; 9] = [
        Self::OnDelay,
        Self::OffDelay,
        Self::Pulse,
        Self::CountUp,
        Self::CountDown,
        Self::SetWins,
        Self::ResetWins,
        Self::Rising,
        Self::Falling,
    ];

    pub fn name(self) -> &'static str {
        ["TON", "TOF", "TP", "CTU", "CTD", "SR", "RS", "R_TRIG", "F_TRIG"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|standard| standard.name().eq_ignore_ascii_case(name))
    }

    /// Its Boolean inputs, and that of its preset.
    pub fn inputs(self) -> (&'static [&'static str], Option<&'static str>) {
        match self {
            Self::OnDelay | Self::OffDelay | Self::Pulse => (&["IN"], Some("PT")),
            Self::CountUp => (&["CU", "R"], Some("PV")),
            Self::CountDown => (&["CD", "LD"], Some("PV")),
            Self::SetWins => (&["S1", "R"], None),
            Self::ResetWins => (&["S", "R1"], None),
            Self::Rising | Self::Falling => (&["CLK"], None),
        }
    }

    /// The Boolean one first.
    pub fn outputs(self) -> &'static [&'static str] {
        match self {
            Self::OnDelay | Self::OffDelay | Self::Pulse => &["Q", "ET"],
            Self::CountUp | Self::CountDown => &["Q", "CV"],
            Self::SetWins | Self::ResetWins => &["Q1"],
            Self::Rising | Self::Falling => &["Q"],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Instance {
    pub standard: Standard,
    pub address: Address,
    /// CTD is at 0, and so on, until it is first loaded.
    loaded: Option<Address>,
}

impl Instance {
    pub fn new(standard: Standard, rungs: &mut RungBuilder) -> Self {
        let kind = match standard.inputs().1 {
            Some("PT") => Kind::T,
            Some(_) => Kind::C,
            None => Kind::N,
        };
        let loaded = (standard == Standard::CountDown).then(|| rungs.helper("A CTD has been loaded"));
        Self { standard, address: rungs.take(kind), loaded }
    }

    pub fn output(self, pin: &str) -> Result<Expression, String> {
        if !pin.is_empty() && !pin.eq_ignore_ascii_case(self.standard.outputs()[0]) {
            return Err(format!("the output {pin} of {} is no BOOL", self.standard.name()));
        }
        Ok(Expression::from(self.address)
            | self.loaded.map_or(Expression::OFF, |loaded| Expression::Bit(loaded, false)))
    }

    /// Draws one call. Returns in what the rungs differ from the standard.
    pub fn call(
        self,
        [first, second]: [Expression; 2],
        preset: &str,
        rungs: &mut RungBuilder,
    ) -> Result<Vec<String>, String> {
        let (own, mut differences) = (Expression::from(self.address), Vec::new());
        match self.standard {
            Standard::SetWins => rungs.assign(self.address, first | (own & !second)),
            Standard::ResetWins => rungs.assign(self.address, (first | own) & !second),
            Standard::Rising => rungs.rung(first, Some(Contact::Rising), self.address),
            Standard::Falling => {
                rungs.rung(first, Some(Contact::Falling), self.address);
                differences.push(FIRST_FALL.to_owned());
            }
            Standard::CountUp | Standard::CountDown => {
                let count = literal::whole(preset).filter(|count| (1..=counter::MAX.into()).contains(count));
                let count = count
                    .ok_or_else(|| format!("its PV `{preset}` is no constant from 1 to {}", counter::MAX))?;
                let reset = match (second != Expression::OFF).then(|| rungs.contact(second)) {
                    Some(reset @ Expression::Bit(address, level)) => {
                        self.loaded
                            .into_iter()
                            .for_each(|loaded| rungs.assign(loaded, reset.clone() | loaded.into()));
                        if level { Contact::Open(address) } else { Contact::Closed(address) }.to_string()
                    }
                    _ => "Lo".to_owned(),
                };
                self.declare(&[("mode", "1"), ("preset", &count.to_string()), ("reset", &reset)], rungs)?;
                rungs.assign(self.address, first);
            }
            Standard::OnDelay | Standard::OffDelay | Standard::Pulse => {
                let time =
                    literal::time(preset).ok_or_else(|| format!("its PT `{preset}` is no constant time"))?;
                let ((base, micros), steps) =
                    steps_of(time).ok_or_else(|| format!("its PT `{preset}` is longer than 9999 min"))?;
                differences.extend(
                    (steps * micros != time.as_micros())
                        .then(|| format!("its PT {preset} is rounded to {steps} steps of {base}")),
                );
                let (mode, power) = match self.standard {
                    Standard::OnDelay => ("1", first),
                    Standard::OffDelay => ("3", first),
                    _ if steps == 0 => ("1", Expression::OFF),
                    // A flasher that holds itself for its first half.
                    _ => {
                        differences.push("TP misses an edge in the one scan after its pulse ends".to_owned());
                        ("5", edge(first, Contact::Rising, rungs) | own)
                    }
                };
                self.declare(&[("mode", mode), ("base", base), ("preset", &steps.to_string())], rungs)?;
                rungs.assign(self.address, power);
            }
        }
        Ok(differences)
    }

    fn declare(self, pairs: &[(&str, &str)], rungs: &mut RungBuilder) -> Result<(), String> {
        let spec = blocks::spec(self.address.kind()).ok_or("the relay has too few of these")?;
        rungs.project.program.blocks.insert(self.address, Block::parse(spec, pairs)?);
        Ok(())
    }
}

pub fn edge(power: Expression, edge: Contact, rungs: &mut RungBuilder) -> Expression {
    let relay = rungs.helper(&format!("A {}", edge.noun()));
    rungs.rung(power, Some(edge), relay);
    relay.into()
}

/// Exact if that can be, and else in the finest base that reaches it.
fn steps_of(time: Duration) -> Option<((&'static str, u128), u128)> {
    let bases = || timer::BASE_WORDS.into_iter().zip(timer::BASES.iter().map(|base| u128::from(base.micros)));
    let fitting = || {
        bases()
            .map(|base| (base, (time.as_micros() + base.1 / 2) / base.1))
            .filter(|&(_, steps)| steps <= 9999)
    };
    let is_exact = |&((_, micros), steps): &((_, u128), u128)| steps * micros == time.as_micros();
    fitting()
        .filter(is_exact)
        .find(|((base, _), _)| *base != "0.01s")
        .or_else(|| fitting().find(is_exact))
        .or_else(|| fitting().next())
}
