//! The PID controller.

use super::step::Stopwatch;
use super::{Answer, Mode, ParamSpec, Spec, Step, Unit, WORD};
use crate::relay::Kind;

/// The output is summed in billionths, so that fractions accumulate.
const FINE: i128 = 1_000_000_000;

pub static SPEC: Spec = Spec::new(
    Kind::PI,
    &[Mode::new(1, "PID controller", "Changes its value once a sample to bring the feedback to the set value. It keeps its value while the coil is off.")
        .caption("{pv} to {sv}")],
    &[
        ParamSpec::number("sv", "Set value", WORD, Unit::Like("pv")),
        ParamSpec::number("pv", "Feedback", WORD, Unit::PLAIN).help("The measured value."),
        ParamSpec::number("ts", "Sample Ts", 0..=32767, Unit::of(2, "s")).usual("100").omitted(100),
        ParamSpec::number("kp", "Gain Kp", 0..=32767, Unit::of(0, "%")).help("More is quicker, and less stable.").usual("100").omitted(100),
        ParamSpec::number("ti", "Integral Ti", 1..=32767, Unit::of(1, "s")).help("Less removes a lasting error sooner.").usual("100").omitted(32767),
        ParamSpec::number("td", "Derivative Td", 1..=32767, Unit::of(2, "s")).help("More reacts harder to a moving feedback.").usual("1").omitted(1),
        ParamSpec::ERROR_COIL.help("On while Ts or Kp is 0, which stops the controller."),
    ],
);

/// A starting point from the SG2 manual, to be tuned on the plant.
pub struct Tuning {
    pub name: &'static str,
    pub values: [(&'static str, i32); 4],
}

const fn tuning(name: &'static str, kp: i32, ti: i32, td: i32, ts: i32) -> Tuning {
    Tuning { name, values: [("kp", kp), ("ti", ti), ("td", td), ("ts", ts)] }
}

pub static TUNINGS: [Tuning; 4] = [
    tuning("Temperature, small space", 625, 30, 100, 50),
    tuning("Temperature, large space", 1250, 120, 800, 100),
    tuning("Pressure, slow", 1500, 5, 400, 100),
    tuning("Pressure, fast", 3750, 2, 1000, 100),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pid {
    output: i64,
    watch: Stopwatch,
    /// The last error, and the last two feedbacks.
    past: Option<[i32; 3]>,
}

impl Pid {
    pub fn take_value(&mut self, value: i32) {
        self.output = i64::from(value) * FINE as i64;
    }

    pub fn step(&mut self, step: &Step) -> Answer {
        let [.., ts, kp] = step.params::<4>();
        if !step.power || ts == 0 || kp == 0 {
            *self = Self { output: self.output, ..Self::default() };
            return Answer::result(None, step.power);
        }
        let interval = u64::from(ts.unsigned_abs()) * 10_000;
        self.watch.run(step.micros);
        if self.watch.lap(interval) {
            self.sample(step.params());
        }
        Answer::result(Some(rounded(self.output, FINE as i64) as i32), false)
            .quiet(self.watch.until(interval))
    }

    fn sample(&mut self, params: [i32; 6]) {
        let [set, feedback, ..] = params;
        let past = self.past.unwrap_or([0, feedback, feedback]);
        self.past = Some([set - feedback, feedback, past[1]]);
        let ([set, feedback, ts, kp, ti, td], [last_error, last, last_but_one]) =
            (params.map(i128::from), past.map(i128::from));
        // All three times in hundredths of a second, over the common denominator Ts x Ti.
        let (error, ti) = (set - feedback, 10 * ti);
        let terms =
            (error - last_error) * ts * ti + ts * ts * error + td * ti * (2 * last - feedback - last_but_one);
        let change = rounded(kp * terms * FINE, 100 * ts * ti);
        let limit = |end: &i32| i128::from(*end) * FINE;
        self.output = (i128::from(self.output) + change).clamp(limit(WORD.start()), limit(WORD.end())) as i64;
    }
}

/// Halves go away from 0.
fn rounded<N>(dividend: N, divisor: N) -> N
where
    N: Copy + std::ops::Add<Output = N> + std::ops::Div<Output = N> + std::ops::Rem<Output = N>,
{
    let rest = dividend % divisor;
    dividend / divisor + (rest + rest) / divisor
}
