//! The motor: trapezoidal speed profiles, worked out exactly for any length of time.

use super::table::Drive;
use super::{Command, special};

/// The bits of the status register, lowest first.
pub const STATUS_WORDS: [&str; 7] =
    ["released", "holding", "accelerating", "braking", "steady", "busy for moves", "busy for runs"];
/// Likewise those of the error register.
pub const ERROR_WORDS: [&str; 10] = [
    "too hot, or too much current",
    "internal fault",
    "command refused",
    "bad acceleration, microstepping or distance",
    "speed too low",
    "speed too high",
    "full-step speed out of reach",
    "full steps changed in motion",
    "internal voltage out of range",
    "supply out of range",
];
pub const COMMANDS: [(&str, &str); 11] = [
    ("RUN", "Turns until it is stopped"),
    ("MOVE", "Goes the distance in D372"),
    ("GOTO", "Goes to the position in D372"),
    ("GOTO_DIR", "The same, but only in the direction of D374"),
    ("GOHOME", "Goes to position 0"),
    ("GOUNTIL_SLOWSTOP", "Turns until the sensor is on, then brakes"),
    ("GOUNTIL_FRONT_SLOWSTOP", "Turns until the sensor comes on, then brakes"),
    ("GOUNTIL_HARDSTOP", "Turns until the sensor is on, then stops at once"),
    ("GOUNTIL_FRONT_HARDSTOP", "Turns until the sensor comes on, then stops at once"),
    ("RELEASE", "Turns until the sensor is off, then stops at once"),
    ("FRONT_RELEASE", "Turns until the sensor goes off, then stops at once"),
];
pub const BUSY_FOR_MOVES: i32 = 1 << 5;
pub(super) const SLOWEST: i32 = 8;
pub(super) const FASTEST: i32 = 120_000;

/// Which of `words` are on.
pub fn in_words(bits: i32, words: &[&str]) -> String {
    (0..)
        .zip(words)
        .filter(|(bit, _)| bits >> bit & 1 != 0)
        .map(|(_, word)| *word)
        .collect::<Vec<_>>()
        .join(", ")
}

/// A move by hand. It has an end, so a lost link cannot leave the motor turning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jog {
    /// In microsteps, and below 0 backwards.
    pub distance: i32,
    pub speed: i32,
    pub acceleration: i16,
}

impl Jog {
    /// MOVE.
    pub const COMMAND: u16 = 1;
    pub fn commands(self) -> Vec<Command> {
        let settings = [
            (special::SPEED, self.speed),
            (special::ACCELERATION, self.acceleration.into()),
            (special::DECELERATION, self.acceleration.into()),
            (special::AUTO_MIN_SPEED, 1),
            (special::TARGET, self.distance.saturating_abs()),
            (special::DIRECTION, (self.distance > 0).into()),
            (special::COMMAND, Self::COMMAND.into()),
        ];
        let write = |(register, number)| Command::Write(special::usual_probe(register), number);
        settings.into_iter().map(write).chain([Command::Motor(Drive::Spin)]).collect()
    }
}

/// The discriminant is its bit in the error register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Command = 2,
    Data,
    TooSlow,
    TooFast,
    FullStepOutOfReach,
    FullStepChanged,
}

/// The driver's registers, as SPIN finds them.
pub struct MoveRequest {
    pub command: i32,
    pub speed: i32,
    pub min_speed: i32,
    pub auto_min_speed: bool,
    pub acceleration: u16,
    pub deceleration: u16,
    pub microstepping: i32,
    /// In full steps a second, if full steps are allowed.
    pub full_step_speed: Option<i32>,
    pub is_forward: bool,
    pub position: i32,
    pub target: i32,
    /// The input and its level, if the program has the handler that it needs.
    pub sensor: Option<(usize, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Until {
    input: usize,
    level: bool,
    brakes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Goal {
    /// In the direction of `sign`.
    Speed {
        speed: f64,
        sign: f64,
        until: Option<Until>,
    },
    /// It speeds up to `peak`, and brakes from `turn` on.
    Place {
        end: f64,
        peak: f64,
        turn: f64,
        is_braking: bool,
    },
    Halt {
        releases: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Motion {
    goal: Goal,
    sign: f64,
    speed: f64,
    /// What it starts from and stops from.
    floor: f64,
    acceleration: f64,
    deceleration: f64,
    /// Above this speed it makes full steps.
    full_steps: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Released,
    Holding,
    Moving(Motion),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motor {
    /// In microsteps from where the axis began. Setting the position register does not move it.
    pub axis: f64,
    state: State,
}

impl Motion {
    /// The acceleration from now on, and for how long.
    fn segment(&self, axis: f64) -> (f64, f64) {
        let towards = |speed: f64| {
            let rate = if speed > self.speed { self.acceleration } else { -self.deceleration };
            (rate, (speed - self.speed) / rate)
        };
        match self.goal {
            Goal::Speed { speed, sign, .. } if sign == self.sign => {
                if speed == self.speed {
                    (0.0, f64::INFINITY)
                } else {
                    towards(speed)
                }
            }
            Goal::Place { peak, is_braking: false, .. } if self.speed < peak => towards(peak),
            Goal::Place { turn, is_braking: false, .. } => {
                (0.0, ((turn - axis) * self.sign / self.speed).max(0.0))
            }
            _ => towards(self.floor.min(self.speed)),
        }
    }
}

impl Motor {
    pub fn is_moving(&self) -> bool {
        matches!(self.state, State::Moving(_))
    }

    /// Below 0 backwards.
    pub fn velocity(&self) -> f64 {
        if let State::Moving(motion) = self.state { motion.speed * motion.sign } else { 0.0 }
    }

    pub fn status(&self) -> i32 {
        let State::Moving(motion) = self.state else {
            return if self.state == State::Released { 1 } else { 2 };
        };
        let phase = match motion.segment(self.axis).0 {
            0.0 => 16,
            ..0.0 => 8,
            _ => 4,
        };
        phase | BUSY_FOR_MOVES | if matches!(motion.goal, Goal::Speed { .. }) { 0 } else { 64 }
    }

    pub fn spin(&mut self, order: &MoveRequest) -> Result<(), Refusal> {
        let (is_move, present) = (
            (1..=4).contains(&order.command),
            if let State::Moving(motion) = self.state { Some(motion) } else { None },
        );
        let (floor, full_steps) = self.admit(order, is_move, present)?;
        let (speed, acceleration, deceleration) =
            (f64::from(order.speed), f64::from(order.acceleration), f64::from(order.deceleration));
        let sign = if order.is_forward { 1.0 } else { -1.0 };
        let distance = match order.command {
            1 => Some(sign * f64::from(order.target)),
            2 => Some(f64::from(order.target) - f64::from(order.position)),
            // The position wraps, so a target behind it is reached the long way round.
            3 => Some(
                sign * (sign * (f64::from(order.target) - f64::from(order.position)))
                    .rem_euclid(2_f64.powi(32)),
            ),
            4 => Some(-f64::from(order.position)),
            _ => None,
        };
        let (level, checks_first) = (order.command < 9, order.command % 2 == 1);
        let sensor = order.sensor.filter(|_| order.command >= 5);
        let goal = match distance {
            Some(distance) => {
                let peak = (floor * floor
                    + 2.0 * distance.abs() * acceleration * deceleration / (acceleration + deceleration))
                    .sqrt()
                    .min(speed);
                let end = self.axis + distance;
                Goal::Place {
                    end,
                    peak,
                    turn: end - distance.signum() * (peak * peak - floor * floor) / (2.0 * deceleration),
                    is_braking: false,
                }
            }
            None => Goal::Speed {
                speed,
                sign,
                until: sensor.map(|(input, _)| Until { input, level, brakes: order.command < 7 }),
            },
        };
        let (sign, speed) =
            present.map_or((distance.map_or(sign, f64::signum), floor), |motion| (motion.sign, motion.speed));
        self.state =
            State::Moving(Motion { goal, sign, speed, floor, acceleration, deceleration, full_steps });
        match sensor {
            _ if distance == Some(0.0) => self.rest(false),
            Some((_, is_on)) if checks_first && is_on == level && present.is_none() => self.rest(false),
            Some((input, is_on)) if checks_first => self.sense(input, is_on),
            _ => {}
        }
        Ok(())
    }

    /// Returns the speed to start from, and that above which it makes full steps.
    fn admit(
        &self,
        order: &MoveRequest,
        is_move: bool,
        present: Option<Motion>,
    ) -> Result<(f64, Option<f64>), Refusal> {
        let is_busy = present.is_some_and(|motion| is_move || !matches!(motion.goal, Goal::Speed { .. }));
        let require = |is_met: bool, refusal| if is_met { Ok(()) } else { Err(refusal) };
        require((0..=10).contains(&order.command) && !is_busy, Refusal::Command)?;
        require(
            order.acceleration > 0
                && order.deceleration > 0
                && matches!(order.microstepping, 0..=5 | 7 | 8)
                && (order.command != 1 || order.target >= 0),
            Refusal::Data,
        )?;
        let is_automatic = is_move && order.auto_min_speed;
        require(
            order.speed >= SLOWEST && (is_automatic || order.speed >= order.min_speed),
            Refusal::TooSlow,
        )?;
        let full_steps =
            order.full_step_speed.map(|speed| f64::from(speed) * f64::from(1 << order.microstepping));
        require(
            order.speed <= FASTEST << if full_steps.is_some() { order.microstepping } else { 0 },
            Refusal::TooFast,
        )?;
        require(order.speed <= FASTEST || full_steps <= Some(FASTEST.into()), Refusal::FullStepOutOfReach)?;
        require(
            present.is_none_or(|motion| {
                motion.full_steps == full_steps || motion.full_steps.is_none_or(|from| motion.speed < from)
            }),
            Refusal::FullStepChanged,
        )?;
        // Automatic is the speed after one microstep.
        let floor = if is_automatic {
            (2.0 * f64::from(order.acceleration)).sqrt().min(order.speed.into())
        } else {
            order.min_speed.into()
        };
        Ok((floor.max(SLOWEST.into()), full_steps))
    }

    /// One of the four stops. A slow one brakes at `deceleration`, unless that is 0.
    pub fn stop(&mut self, how: Drive, deceleration: u16) {
        let releases = matches!(how, Drive::HardRelease | Drive::SlowRelease);
        match &mut self.state {
            State::Moving(motion) if matches!(how, Drive::SlowStop | Drive::SlowRelease) => {
                motion.goal = Goal::Halt { releases };
                motion.deceleration =
                    if deceleration > 0 { deceleration.into() } else { motion.deceleration };
            }
            _ => self.rest(releases),
        }
    }

    fn rest(&mut self, releases: bool) {
        (self.axis, self.state) =
            (self.axis.round(), if releases { State::Released } else { State::Holding });
    }

    /// An input has changed to `level`.
    pub fn sense(&mut self, input: usize, level: bool) {
        if let State::Moving(Motion { goal: Goal::Speed { until: Some(until), .. }, .. }) = self.state
            && (until.input, until.level) == (input, level)
        {
            self.stop(if until.brakes { Drive::SlowStop } else { Drive::HardStop }, 0);
        }
    }

    /// Moves for at most `seconds`, and not past `mark`, which lies ahead. Returns the time that it took.
    pub fn advance(&mut self, seconds: f64, mark: Option<f64>) -> f64 {
        let State::Moving(motion) = &mut self.state else { return seconds };
        let (rate, lasts) = motion.segment(self.axis);
        let time = seconds.min(lasts);
        let way = (motion.speed + rate * time / 2.0) * time;
        let room = mark.map(|mark| (mark, (mark - self.axis) * motion.sign)).filter(|&(_, room)| room < way);
        if let Some((mark, room)) = room {
            let speed = (motion.speed * motion.speed + 2.0 * rate * room).max(0.0).sqrt();
            self.axis = mark;
            return 2.0 * room / (std::mem::replace(&mut motion.speed, speed) + speed);
        }
        self.axis += motion.sign * way;
        motion.speed += rate * time;
        match &mut motion.goal {
            _ if time < lasts => {}
            Goal::Speed { speed, sign, .. } if *sign == motion.sign => motion.speed = *speed,
            Goal::Speed { sign, .. } => (motion.sign, motion.speed) = (*sign, motion.floor),
            Goal::Place { peak, is_braking: false, .. } if rate > 0.0 => motion.speed = *peak,
            Goal::Place { is_braking: is_braking @ false, .. } => *is_braking = true,
            &mut Goal::Place { end, .. } => (self.axis, self.state) = (end, State::Holding),
            &mut Goal::Halt { releases } => self.rest(releases),
        }
        time
    }
}
