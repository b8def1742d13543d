//! PWM and pulse trains.

use super::{Answer, FOR_EVER, Step};

/// The modes that send PWM, and not a train.
pub const PWM: &[u8] = &[1, 3];

/// One pulse of a train, in hertz times microseconds.
const CYCLE: u64 = 1_000_000;

/// Where the engine adds the register that counts the pulses.
pub const SENT_SO_FAR: usize = super::MAX_PARAMS - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pulse {
    /// Microseconds into a PWM period, or [`CYCLE`]s since a train began. `None` while the coil is off.
    phase: Option<u64>,
    /// The pulses of the present train.
    sent: u64,
    /// The number, width and period of the PWM stage that is being sent.
    pub stage: Option<[i32; 3]>,
}

impl Pulse {
    /// Once it has turned its outputs off, it leaves them to the rest of the program.
    pub fn step(&mut self, step: &Step) -> Answer {
        match (step.power, PWM.contains(&step.mode)) {
            (true, true) => self.modulate(step),
            (true, false) => self.send(step),
            (false, _) if self.phase.take().is_some() => {
                (self.stage, self.sent) = (None, 0);
                Answer { bits: Some(0), quiet: 0, ..Answer::contact(false) }
            }
            (false, _) => Answer::contact(false),
        }
    }

    fn modulate(&mut self, step: &Step) -> Answer {
        let [.., s1, s2, s3] = step.params::<5>();
        let stage = (s1 + 2 * s2 + 4 * s3) & 7;
        let [width, period] = [5, 6].map(|first| step.params[first + 2 * stage as usize]);
        self.stage = Some([stage + 1, width, period]);
        let [width, period] = [width, period].map(|millis| u64::from(millis.unsigned_abs()) * 1000);
        let phase = self.phase.map_or(0, |phase| (phase + step.micros) % period.max(1));
        self.phase = Some(phase);
        let quiet = match phase < width {
            _ if width == 0 || width >= period => FOR_EVER,
            true => width - phase,
            false => period - phase,
        };
        Answer { bits: Some(if phase < width { 0b11 } else { 0 }), quiet, ..Answer::contact(true) }
    }

    /// A pulse is counted as it begins.
    fn send(&mut self, step: &Step) -> Answer {
        let [hertz, wanted] = step.params().map(|number: i32| u64::from(number.unsigned_abs()));
        let end = if wanted == 0 { u64::MAX } else { wanted * CYCLE };
        let phase = self
            .phase
            .map_or(0, |phase| phase.saturating_add(hertz.saturating_mul(step.micros)).min(end.max(phase)));
        let begun = if phase < end { phase / CYCLE + 1 } else { phase.div_ceil(CYCLE) };
        let new = begun - core::mem::replace(&mut self.sent, begun).min(begun);
        let total =
            if step.mode == 2 { begun } else { u64::from(step.params[SENT_SO_FAR].unsigned_abs()) + new };
        self.phase = Some(phase);
        let is_high = |lag: u64| phase < end && phase >= lag && (phase - lag) % CYCLE < CYCLE / 2;
        let lag = if step.mode == 5 { CYCLE / 4 } else { 0 };
        Answer {
            bits: Some(u8::from(is_high(0)) | u8::from(is_high(lag)) << 1),
            numbers: [(new > 0).then(|| i32::try_from(total).unwrap_or(i32::MAX)), None],
            quiet: if phase < end { 0 } else { FOR_EVER },
            ..Answer::contact(true)
        }
    }
}
