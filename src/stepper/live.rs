//! What a running controller shows and what it can be told, whether it is simulated or on a wire.

use jiff::civil::DateTime;

use super::table::{Action, Drive, Test};
use super::{Address, Fault, Instruction, Kind, Operand, Probe, Width};

pub const BREAKPOINTS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Moves the RUN/STOP switch.
    Switch(bool),
    /// An input or a potentiometer stays as written. Anything else is written once.
    Write(Probe, i32),
    Motor(Drive),
    SetClock(DateTime),
    /// Pulses a second into X0 or X1; below 0, an encoder turns backwards.
    Feed(Address, i32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Debugger {
    /// The steps before which the program is suspended.
    pub breakpoints: [Option<u16>; BREAKPOINTS],
    /// Before every step.
    pub is_stepping: bool,
}

/// The discriminant is the debugger's code for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Low = 0,
    High = 2,
    Rising = 3,
    Falling = 4,
}

impl Level {
    pub fn is_on(self) -> bool {
        matches!(self, Self::High | Self::Rising)
    }

    pub fn coded(code: u16) -> Option<Self> {
        [Self::Low, Self::High, Self::Rising, Self::Falling].into_iter().find(|&level| level as u16 == code)
    }

    #[inline]
    pub fn passes(self, test: Test) -> bool {
        match test {
            Test::Rising => self == Self::Rising,
            Test::Falling => self == Self::Falling,
            _ => self.is_on() == (test == Test::Open),
        }
    }
}

/// What the source did not report is unknown, never off.
#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    /// The switch is at RUN.
    pub running: bool,
    levels: Vec<Option<Level>>,
    numbers: Vec<Option<i32>>,
    pub fault: Option<Fault>,
    /// The step before which the program is suspended.
    pub suspended: Option<usize>,
    /// It is suspended because the user has stopped the motor.
    pub is_halted: bool,
    pub clock: Option<DateTime>,
    /// Only the simulator knows these: where the axis really is, the width and period on Y6 and Y7,
    /// the feeds of X0 and X1, and for each step its power, if it ran in the last scan.
    pub axis: Option<f64>,
    pub pwm: [Option<[i32; 2]>; 2],
    pub feeds: [i32; 2],
    pub powers: Vec<Option<bool>>,
}

impl Snapshot {
    pub fn unknown(running: bool) -> Self {
        Self {
            running,
            levels: vec![None; Address::COUNT],
            numbers: vec![None; Address::COUNT],
            fault: None,
            suspended: None,
            is_halted: false,
            clock: None,
            axis: None,
            pwm: [None; 2],
            feeds: [0; 2],
            powers: Vec::new(),
        }
    }

    pub fn is_executing(&self) -> bool {
        self.running && self.fault.is_none()
    }

    pub fn record_level(&mut self, address: Address, level: Level) {
        self.levels[address.index()] = Some(level);
    }

    pub fn record(&mut self, Probe { address, width }: Probe, raw: i32) {
        match (width, address.upper()) {
            (Width::Bit, _) => self.record_level(address, if raw == 0 { Level::Low } else { Level::High }),
            (Width::Long | Width::Float, Some(upper)) => {
                (self.numbers[address.index()], self.numbers[upper.index()]) =
                    (Some((raw as i16).into()), Some(raw >> 16))
            }
            (Width::Word, _) => self.numbers[address.index()] = Some((raw as i16).into()),
            _ => self.numbers[address.index()] = Some(raw),
        }
    }

    pub fn level(&self, address: Address) -> Option<Level> {
        self.levels[address.index()]
    }

    pub fn value(&self, Probe { address, width }: Probe) -> Option<i32> {
        match (width, address.upper()) {
            (Width::Bit, _) => Some(self.level(address)?.is_on().into()),
            (Width::Long | Width::Float, Some(upper)) => {
                Some(self.numbers[upper.index()]? << 16 | self.numbers[address.index()]? & 0xFFFF)
            }
            _ => self.numbers[address.index()],
        }
    }

    /// Whether a contact would pass power now. `value` reads what that takes.
    pub fn is_closed(&self, contact: &Instruction, value: &dyn Fn(Probe) -> Option<i32>) -> Option<bool> {
        let (Action::Contact(_, test), [a, b, ..], is_wide) =
            (contact.action(), *contact.padded(), contact.op().is_wide)
        else {
            return None;
        };
        let offset = |operand: Operand| operand.index.map_or(Some(0), |index| value(Probe::of(index)));
        let number = |operand: Operand| {
            let address = || operand.base()?.plus(offset(operand)?);
            let raw = match operand.kind {
                kind if kind.is_constant() => {
                    let pair = operand.index.filter(|index| is_wide && index.upper().is_some());
                    operand
                        .value
                        .wrapping_add(pair.map_or_else(|| offset(operand), |pair| value(Probe::long(pair)))?)
                }
                Kind::X | Kind::Y | Kind::M => {
                    let bits: Vec<_> = (0..if is_wide { 32 } else { 16 })
                        .map(|bit| Some(value(Probe::bit(address()?.plus(bit)?))? << bit))
                        .collect();
                    bits.into_iter().try_fold(0, |sum, bit| Some(sum | bit?))?
                }
                Kind::D | Kind::A if is_wide => value(Probe::long(address()?))?,
                _ => value(Probe::of(address()?))?,
            };
            Some(if is_wide { raw } else { (raw as i16).into() })
        };
        if test.sign().is_some() {
            return number(a).zip(number(b)).map(|(a, b)| test.holds(a, b));
        }
        let address = a.base()?.plus(offset(a)?)?;
        value(Probe::bit(address))?;
        // Over a wire, an edge is gone before it can be read.
        let is_known = matches!(test, Test::Open | Test::Closed) || self.axis.is_some();
        self.level(address).filter(|_| is_known).map(|level| level.passes(test))
    }
}
