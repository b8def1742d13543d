//! What happens outside the program: inputs, hardware counters, PWM, the motor and the switches along its axis.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Machine, Outcome};
use crate::stepper::motor::MoveRequest;
use crate::stepper::table::Drive;
use crate::stepper::{Address, Instruction, Kind, Switch, special};

const FASTEST_FEED: i32 = 1_000_000;
const MICROS: u64 = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Terminals {
    pub inputs: [bool; 128],
    pub potentiometers: [i32; 3],
    /// D355 and D356, as they were when M108 last rose.
    pub setup: [i32; 2],
    pub pwm: [Option<[i32; 2]>; 2],
    /// Hertz, and hertz times microseconds into the present pulse.
    pub feeds: [(i32, u64); 2],
    /// The input, the first and last microstep, and its level when operated.
    limits: Vec<(usize, f64, f64, bool)>,
    /// The motor's status, as its interrupt knows it.
    told: i32,
}

impl Default for Terminals {
    fn default() -> Self {
        Self {
            inputs: [false; 128],
            potentiometers: [0; 3],
            setup: [0; 2],
            pwm: [None; 2],
            feeds: [(0, 0); 2],
            limits: Vec::new(),
            told: 1,
        }
    }
}

impl Terminals {
    pub fn restarted(&self) -> Self {
        Self {
            inputs: self.inputs,
            potentiometers: self.potentiometers,
            feeds: self.feeds,
            limits: self.limits.clone(),
            ..Self::default()
        }
    }
}

impl Machine {
    /// Puts the limit switches along the axis.
    pub fn wire(&mut self, switches: &BTreeMap<Address, Switch>) {
        let limit = |(input, switch): (&Address, &Switch)| match *switch {
            Switch::Limit { from, to, normally_closed } => {
                Some((input.number().into(), from.min(to).into(), from.max(to).into(), !normally_closed))
            }
            Switch::Momentary => None,
        };
        self.terminals.limits = switches.iter().filter_map(limit).collect();
        self.follow_axis();
    }

    fn follow_axis(&mut self) {
        for index in 0..self.terminals.limits.len() {
            let ((input, from, to, level), axis) = (self.terminals.limits[index], self.motor.axis);
            // Between two microsteps it stays as it is.
            if (from..=to).contains(&axis) || axis <= from - 1.0 || axis >= to + 1.0 {
                self.set_input(input, (from..=to).contains(&axis) == level);
            }
        }
    }

    /// While interrupts are kept out or the program is suspended, one of each source waits.
    fn raise(&mut self, source: i32, times: u32) {
        if let Some(handler) =
            self.code.handlers.iter().position(|&(own, _)| own == source).filter(|_| self.is_running)
        {
            let is_taken = self.takes_interrupts && !self.is_suspended && !self.is_halted;
            self.due[handler] =
                self.due[handler].saturating_add(times).min(if is_taken { u32::MAX } else { 1 });
        }
    }

    pub fn note_request(&mut self) {
        self.raise(0, 1);
    }

    pub(super) fn set_input(&mut self, input: usize, level: bool) {
        if std::mem::replace(&mut self.terminals.inputs[input], level) == level || input >= 8 {
            return;
        }
        self.raise(1000 + input as i32, 1);
        self.motor.sense(input, level);
        match (input, self.terminals.setup[0]) {
            (0 | 1, 12) => self.add_counts(
                0,
                if (self.terminals.inputs[0] != self.terminals.inputs[1]) == (input == 0) { 1 } else { -1 },
            ),
            (0 | 1, _) => self.add_counts(input, self.counted_edges(input)[usize::from(level)].into()),
            _ => {}
        }
    }

    /// Whether its falling and its rising edges count.
    fn counted_edges(&self, input: usize) -> [bool; 2] {
        let setups: [[&[i32]; 2]; 2] =
            [[&[2, 3, 7, 8, 10, 11], &[1, 3, 6, 8, 9, 11]], [&[5, 9, 10, 11], &[4, 6, 7, 8]]];
        setups[input].map(|counting| counting.contains(&self.terminals.setup[0]))
    }

    fn add_counts(&mut self, counter: usize, counts: i32) {
        self.set_word(
            special::FAST_COUNTERS[counter],
            self.word(special::FAST_COUNTERS[counter]).wrapping_add(counts),
        );
    }

    pub(super) fn feed(&mut self, input: Address, hertz: i32) -> Result<(), String> {
        let feed = self
            .terminals
            .feeds
            .get_mut(usize::from(input.number()))
            .filter(|_| input.kind() == Kind::X && hertz.unsigned_abs() <= FASTEST_FEED as u32);
        feed.map(|feed| *feed = (hertz, 0))
            .ok_or_else(|| format!("only X0 and X1 count pulses, at up to {FASTEST_FEED} a second"))
    }

    pub(super) fn read_inputs(&mut self) {
        Kind::X
            .addresses()
            .zip(self.terminals.inputs)
            .for_each(|(address, level)| self.set_bit(address, level));
        special::POTENTIOMETERS
            .into_iter()
            .zip(self.terminals.potentiometers)
            .for_each(|(register, level)| self.set_word(register, level));
        self.show_motor();
    }

    /// The motor and the clocks go on while the program is suspended.
    pub fn pass_time(&mut self, period: Duration) {
        let micros = period.as_micros().min(1 << 40) as u64;
        self.clock = self.clock.saturating_add(micros.cast_signed());
        let before = self.uptime;
        self.period = micros;
        self.uptime += if self.is_running { micros } else { 0 };
        for handler in 0..self.due.len() {
            if let (tens @ 1..=100, _) = self.code.handlers[handler] {
                let every = tens as u64 * 10_000;
                self.raise(tens, (self.uptime / every - before / every) as u32);
            }
        }
        for input in 0..2 {
            let (hertz, phase) = self.terminals.feeds[input];
            let phase = phase + micros * u64::from(hertz.unsigned_abs());
            self.terminals.feeds[input].1 = phase % MICROS;
            let each = if (input, self.terminals.setup[0]) == (0, 12) {
                4 * hertz.signum()
            } else {
                self.counted_edges(input).map(i32::from).iter().sum()
            };
            self.add_counts(input, ((phase / MICROS) as i32).wrapping_mul(each));
        }
        self.turn(period.as_secs_f64());
        let told = std::mem::replace(&mut self.terminals.told, self.motor.status());
        self.raise(2001, (told != self.motor.status()).into());
    }

    /// The motor is halted at each switch, so that a sensor ends a motion on its very microstep.
    fn turn(&mut self, mut seconds: f64) {
        let start = self.motor.axis.round();
        while seconds > 0.0 && self.motor.is_moving() {
            let (axis, sign) = (self.motor.axis, self.motor.velocity().signum());
            let marks =
                self.terminals.limits.iter().flat_map(|&(_, from, to, _)| {
                    if sign > 0.0 { [from, to + 1.0] } else { [to, from - 1.0] }
                });
            let next = marks
                .filter(|mark| (mark - axis) * sign > 0.0)
                .min_by(|a, b| (a * sign).total_cmp(&(b * sign)));
            seconds -= self.motor.advance(seconds, next);
            self.follow_axis();
        }
        let moved = (self.motor.axis.round() - start) as i64 as i32;
        self.set_long(special::POSITION, self.long(special::POSITION).wrapping_add(moved));
        self.show_motor();
    }

    fn long(&self, register: Address) -> i32 {
        self.fetch(register, true).unwrap_or(0)
    }

    fn set_long(&mut self, register: Address, number: i32) {
        let _always_a_pair = self.store(register, true, number);
    }

    pub(super) fn show_motor(&mut self) {
        self.set_word(special::STATUS, self.motor.status());
        self.set_long(special::PRESENT_SPEED, self.motor.velocity().abs().round() as i32);
        self.set_word(
            special::PHASE,
            (self.motor.axis.round() as i64).rem_euclid(4 << self.word(special::MICROSTEPPING).clamp(0, 8))
                as i32,
        );
    }

    /// It acts at once, unless a stronger stop came before it in this scan.
    pub(super) fn drive(&mut self, drive: Drive) {
        let rank = match drive {
            // The simulated motor never stalls, so its current changes nothing.
            Drive::Torque => return,
            Drive::Spin => 0,
            Drive::SlowStop | Drive::SlowRelease => 1,
            Drive::HardStop | Drive::HardRelease => 2,
        };
        if rank < self.stopped_by {
            return;
        }
        self.stopped_by = rank;
        if drive != Drive::Spin {
            self.motor.stop(drive, self.word(special::DECELERATION) as u16);
        } else if let Err(refusal) = self.motor.spin(&self.order()) {
            let bit = 1 << refusal as u8;
            self.raise(2000, (self.word(special::ERRORS) & bit == 0).into());
            self.set_word(special::ERRORS, self.word(special::ERRORS) | bit);
            if self.word(special::RELEASE_ON) & bit != 0 {
                self.motor.stop(Drive::HardRelease, 0);
            }
        }
        self.show_motor();
    }

    fn order(&self) -> MoveRequest {
        let input = self.word(special::SENSOR);
        let has_handler =
            (0..8).contains(&input) && self.code.handlers.iter().any(|&(source, _)| source == 1000 + input);
        MoveRequest {
            command: self.word(special::COMMAND),
            speed: self.long(special::SPEED),
            min_speed: self.long(special::MIN_SPEED),
            auto_min_speed: self.word(special::AUTO_MIN_SPEED) != 0,
            acceleration: self.word(special::ACCELERATION) as u16,
            deceleration: self.word(special::DECELERATION) as u16,
            microstepping: self.word(special::MICROSTEPPING),
            full_step_speed: (self.word(special::FULL_STEP_ENABLE) != 0)
                .then(|| self.long(special::FULL_STEP_SPEED)),
            is_forward: self.word(special::DIRECTION) != 0,
            position: self.long(special::POSITION),
            target: self.long(special::TARGET),
            sensor: has_handler.then(|| (input as usize, self.terminals.inputs[input as usize])),
        }
    }

    pub(super) fn pulse(&mut self, instruction: &Instruction, power: bool) -> Outcome {
        let &[width, period, output, _] = instruction.padded();
        let channel = match (self.place(output)?.number(), self.terminals.setup[1]) {
            (6, 1 | 2 | 5 | 6) => 0,
            (7, 3..=6) => 1,
            _ => return if power { Err(0x203E) } else { Ok(()) },
        };
        let period = self.read(period, false)?.max(1);
        self.terminals.pwm[channel] = power.then_some([self.read(width, false)?.clamp(0, period), period]);
        Ok(())
    }
}
