//! Timers in the circuit. A long one runs out whenever a choice says so, so its length costs nothing.

use super::circuit::{Wire, constant_number};
use super::model::{CircuitModel, TimerModel};
use crate::relay::blocks::timer::{BASES, CASCADE};
use crate::relay::{Argument, BlockCall};
use crate::sim::SCAN_PERIOD;

/// In scans. Once the model is refined, times up to this are counted out.
const LONGEST_EXACT: u64 = 32;

/// In scans. `None` if it follows an address.
fn length(base: Argument, preset: Argument) -> Option<u64> {
    let (Argument::Constant(base), Argument::Constant(steps)) = (base, preset) else { return None };
    Some(BASES[base as usize & 3].micros * u64::from(steps.unsigned_abs()) / SCAN_PERIOD.as_micros() as u64)
}

impl CircuitModel<'_> {
    /// A latch that is cleared unless it `survives`: the latch, and its value.
    pub fn memory(&mut self, survives: Wire) -> (Wire, Wire) {
        let latch = self.circuit.latch();
        (latch, self.circuit.and(latch, survives))
    }

    /// What `wire` was in the scan before, unless the relay has been restarted.
    pub fn before(&mut self, wire: Wire) -> Wire {
        let delayed = self.circuit.delayed(wire);
        self.circuit.and(delayed, !self.is_first)
    }

    /// Counts the scans in which `counts` is on, and returns whether this one makes it `limit`, at which it starts again.
    pub fn tally(&mut self, limit: u64, [counts, clears, survives]: [Wire; 3]) -> Wire {
        let bits: Vec<_> = (0..(limit - 1).checked_ilog2().map_or(0, |top| top + 1))
            .map(|_| self.memory(survives))
            .collect();
        let is_last = self.circuit.at_most(
            &constant_number(limit as i32 - 1),
            &bits.iter().map(|&(_, bit)| bit).collect::<Vec<_>>(),
        );
        let (is_reached, mut carry) = (self.circuit.and(counts, is_last), counts);
        for (latch, bit) in bits {
            let sum = self.circuit.differ(bit, carry);
            let next = self.circuit.all([sum, !is_reached, !clears]);
            self.circuit.feed(latch, next);
            carry = self.circuit.and(bit, carry);
        }
        is_reached
    }

    /// Whether a time of `scans` runs out in this scan. Adds the choice that decides it to `choices`, if one does.
    fn runs_out(&mut self, scans: u64, wires: [Wire; 3], choices: &mut Vec<Wire>) -> Wire {
        if scans == 1 || (scans <= LONGEST_EXACT && self.precision.refined.is_some()) {
            return self.tally(scans, wires);
        }
        choices.push(self.circuit.choice());
        self.circuit.and(wires[0], choices[choices.len() - 1])
    }

    /// Follows `Timer::step`. Returns the contact, and the pulse of mode 7.
    pub fn timer(&mut self, call: &BlockCall, power: Wire) -> (Wire, Wire) {
        let ([base, preset, reset, _, next_base, next_preset], survives) =
            (std::array::from_fn(|index| call.arguments[index]), self.survives(Some(call.address)));
        let (reset, scans, mut choices) = (self.bit(reset), length(base, preset), Vec::new());
        let (contact, pulse) = match call.mode {
            0 => (power, Wire::OFF),
            5 | 6 => {
                let (was_on, runs) = (self.read(call.contact), self.circuit.and(power, !reset));
                let was_running = self.before(runs);
                let counts = self.circuit.and(runs, was_running);
                let toggles = self.runs_out(
                    scans.map_or(u64::MAX, |scans| scans.max(1)),
                    [counts, !runs, survives],
                    &mut choices,
                );
                let toggled = self.circuit.differ(was_on, toggles);
                (self.circuit.select(counts, toggled, runs), Wire::OFF)
            }
            CASCADE => {
                let (was_on, was_running) = (self.read(call.contact), self.before(power));
                let [rises, falls] =
                    [(scans, !was_on), (length(next_base, next_preset), was_on)].map(|(own, is_its_turn)| {
                        // With a time of 0, the scan that is left over from it shortens the other.
                        let is_regular = scans
                            .zip(length(next_base, next_preset))
                            .is_some_and(|(first, second)| first.min(second) > 0);
                        let counts = self.circuit.all([
                            power,
                            is_its_turn,
                            if is_regular { was_running } else { Wire::ON },
                        ]);
                        self.runs_out(
                            own.filter(|_| is_regular).unwrap_or(u64::MAX),
                            [counts, !power, survives],
                            &mut choices,
                        )
                    });
                let stays = self.circuit.all([was_on, power, !falls]);
                (self.circuit.or(stays, rises), falls)
            }
            _ => (self.delay(call, [power, reset, survives], scans, &mut choices), Wire::OFF),
        };
        self.guessed.extend(choices.into_iter().map(|choice| (call.address, contact, choice)));
        (contact, pulse)
    }

    /// Modes 1 to 4, and 8.
    fn delay(
        &mut self,
        call: &BlockCall,
        [power, reset, survives]: [Wire; 3],
        scans: Option<u64>,
        choices: &mut Vec<Wire>,
    ) -> Wire {
        let (mode, was_on, was_powered) = (call.mode, self.read(call.contact), self.before(power));
        let (is_off_delay, adds_up) = (matches!(mode, 3 | 4), matches!(mode, 2 | 8));
        let is_started = if mode == 4 { self.circuit.or(was_on, was_powered) } else { was_on };
        let runs = if is_off_delay {
            self.circuit.all([!power, is_started, !reset])
        } else {
            self.circuit.and(power, !reset)
        };
        let clears = self.circuit.or(
            reset,
            if adds_up {
                Wire::OFF
            } else if is_off_delay {
                power
            } else {
                !power
            },
        );
        // One that adds up also counts the scan that enables it again.
        let (latch, had_run) = self.memory(!self.is_first);
        let paused = self.circuit.all([had_run, !reset, Wire::constant(adds_up)]);
        let has_run = self.circuit.or(runs, paused);
        self.circuit.feed(latch, has_run);
        let is_full = match scans {
            Some(0) => Wire::ON,
            Some(scans) => {
                let (latch, was_full) = self.memory(survives);
                let counts = self.circuit.all([runs, had_run, !was_full]);
                let runs_out = self.runs_out(scans, [counts, clears, survives], choices);
                let stays_full = self.circuit.and(was_full, !clears);
                let is_full = self.circuit.or(stays_full, runs_out);
                self.circuit.feed(latch, is_full);
                self.watches.push(TimerModel {
                    address: call.address,
                    scans,
                    was_full,
                    is_full,
                    counts,
                    clears,
                    runs_out,
                    survives,
                });
                is_full
            }
            None => {
                choices.push(self.circuit.choice());
                choices[0]
            }
        };
        let (while_running, otherwise) = match mode {
            1 => (is_full, Wire::OFF),
            3 => (!is_full, self.circuit.and(power, !reset)),
            4 => (!is_full, Wire::OFF),
            _ => (
                is_full,
                self.circuit.all([is_full, !reset, if scans == Some(0) { was_on } else { Wire::ON }]),
            ),
        };
        self.circuit.select(runs, while_running, otherwise)
    }

    /// A timer that is no longer than another and no less far on runs out no later.
    pub fn order_timers(&mut self) {
        let Some(ordered) = &self.precision.refined else { return };
        let watches: Vec<_> =
            self.watches.iter().copied().filter(|watch| ordered.contains(&watch.address)).collect();
        for long in &watches {
            let (latch, had_begun) = self.memory(long.survives);
            let goes_on = self.circuit.and(had_begun, !long.clears);
            let has_begun = self.circuit.or(goes_on, long.counts);
            self.circuit.feed(latch, has_begun);
            for short in
                watches.iter().filter(|short| short.address != long.address && short.scans <= long.scans)
            {
                // Off promises that the short one is full, or at least as far on.
                let latch = self.circuit.latch();
                let is_in_doubt = self.circuit.or(latch, !short.survives);
                let may_lag = self.circuit.and(is_in_doubt, had_begun);
                let is_in_time = if short.scans < long.scans {
                    short.was_full
                } else {
                    self.circuit.any([short.was_full, short.runs_out, !short.counts])
                };
                let fact = self.circuit.any([!long.runs_out, may_lag, is_in_time]);
                self.facts.push(fact);
                let falls_behind = self.circuit.and(long.counts, !short.counts);
                let is_in_doubt = self.circuit.any([may_lag, short.clears, falls_behind]);
                let next = self.circuit.all([is_in_doubt, has_begun, !short.is_full]);
                self.circuit.feed(latch, next);
            }
        }
    }
}
