//! The other blocks in the circuit. What is not worked out here may be anything, which is always safe to assume.

use super::circuit::{Wire, constant_number};
use super::model::CircuitModel;
use crate::relay::{Argument, BlockCall, Kind};

/// Once the model is refined, counts up to this are counted out.
const HIGHEST_EXACT: i32 = 32;

impl CircuitModel<'_> {
    pub fn bit(&mut self, argument: Argument) -> Wire {
        match argument {
            Argument::Constant(level) => Wire::constant(level != 0),
            Argument::Bit { slot, inverted: false } => self.read(slot),
            Argument::Bit { slot, inverted: true } => !self.read(slot),
            Argument::Number(_) => self.circuit.choice(),
        }
    }

    /// Anything, while `allowed`.
    fn guess(&mut self, call: &BlockCall, allowed: Wire) -> Wire {
        let choice = self.circuit.choice();
        let contact = self.circuit.and(choice, allowed);
        self.guessed.push((call.address, contact, choice));
        contact
    }

    pub fn call(&mut self, call: &BlockCall) {
        let (power, mut pulse) = (self.read(call.power), None);
        let contact = match (call.address.kind(), call.mode) {
            (Kind::T, _) => {
                let (contact, next) = self.timer(call, power);
                pulse = Some(next);
                contact
            }
            (Kind::C | Kind::G | Kind::R, 0) | (Kind::H | Kind::MU | Kind::L, _) => power,
            (Kind::C, 1..=6) => self.counter(call, power),
            (Kind::C, 7 | 9) => {
                let reset = self.bit(call.arguments[2]);
                self.guess(call, !reset)
            }
            (Kind::G, _) => match self.comparison(call) {
                Some(holds) => self.circuit.and(power, holds),
                None => self.guess(call, power),
            },
            (Kind::R, _) => self.guess(call, power),
            _ => self.guess(call, Wire::ON),
        };
        [call.contact].into_iter().chain(call.output).for_each(|slot| self.write(slot, contact));
        for &slot in call.bits.iter().filter(|_| call.address.kind() != Kind::L) {
            let level = pulse.unwrap_or_else(|| self.guess(call, Wire::ON));
            self.write(slot, level);
        }
    }

    /// Follows `Counter::count_scans`.
    fn counter(&mut self, call: &BlockCall, power: Wire) -> Wire {
        let (preset, down, reset) =
            (call.arguments[0], self.bit(call.arguments[1]), self.bit(call.arguments[2]));
        let (was_on, was_powered, survives) =
            (self.read(call.contact), self.before(power), self.survives(Some(call.address)));
        let rose = self.circuit.and(power, !was_powered);
        let may_change = match (preset, down) {
            (Argument::Constant(0), Wire::OFF) => return !reset,
            (Argument::Constant(preset), Wire::OFF) => {
                let counts = self.circuit.all([rose, !was_on, !reset]);
                let is_exact = preset == 1 || (preset <= HIGHEST_EXACT && self.precision.refined.is_some());
                let is_reached = if is_exact {
                    self.tally(preset as u64, [counts, reset, survives])
                } else {
                    self.guess(call, counts)
                };
                let stays = self.circuit.and(was_on, !reset);
                return self.circuit.or(stays, is_reached);
            }
            (Argument::Constant(_), _) => {
                let (was_down, was_reset) = (self.before(down), self.before(reset));
                let turned = self.circuit.differ(down, was_down);
                self.circuit.any([rose, turned, was_reset, self.is_first])
            }
            _ => Wire::ON,
        };
        let guess = self.guess(call, may_change);
        let contact = self.circuit.select(may_change, guess, was_on);
        self.circuit.and(contact, !reset)
    }

    /// An analog input is one number for the whole scan, so its comparators agree with one another.
    fn level(&mut self, argument: Argument) -> Option<Vec<Wire>> {
        let (address, highest) = match argument {
            Argument::Constant(number) => return Some(constant_number(number)),
            Argument::Number(address) if address.kind() == Kind::A => (address, 999),
            Argument::Number(address) if matches!(address.kind(), Kind::V | Kind::AT) => (address, 9999),
            _ => return None,
        };
        if !self.levels.contains_key(&address) {
            let bits: Vec<_> = constant_number(highest).iter().map(|_| self.circuit.choice()).collect();
            let fact = self.circuit.at_most(&bits, &constant_number(highest));
            self.facts.push(fact);
            self.levels.insert(address, bits);
        }
        self.levels.get(&address).cloned()
    }

    fn comparison(&mut self, call: &BlockCall) -> Option<Wire> {
        let (x, other) = (self.level(call.arguments[0])?, call.arguments[if call.mode <= 3 { 1 } else { 2 }]);
        let [low, high] = match (call.mode, other, call.arguments[2]) {
            (1, Argument::Constant(y), Argument::Constant(reach)) => {
                [y - reach, y + reach].map(constant_number)
            }
            (1, ..) => return None,
            _ => [self.level(other)?, self.level(other)?],
        };
        let (at_least, at_most) = (self.circuit.at_most(&low, &x), self.circuit.at_most(&x, &high));
        Some(match call.mode {
            2 | 4 => at_most,
            3 | 5 => at_least,
            7 => !self.circuit.and(at_least, at_most),
            _ => self.circuit.and(at_least, at_most),
        })
    }
}
