//! The PID controller.

use super::step::Stopwatch;
use super::{Answer, Step, WORD};

/// The output is summed in billionths, so that fractions accumulate.
const FINE: i128 = 1_000_000_000;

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
    N: Copy + core::ops::Add<Output = N> + core::ops::Div<Output = N> + core::ops::Rem<Output = N>,
{
    let rest = dividend % divisor;
    dividend / divisor + (rest + rest) / divisor
}
