//! Pulse outputs: PWM, and trains of pulses. An output bit shows the waveform at the moment of each scan.

use super::{Answer, FOR_EVER, Mode, ParamSpec, Spec, Step, Unit};
use crate::relay::Kind;

const PWM: &[u8] = &[1, 3];
const TRAIN: &[u8] = &[2, 4, 5];
const MILLISECONDS: Unit = Unit::of(0, "ms");
/// One pulse of a train, in hertz times microseconds.
const CYCLE: u64 = 1_000_000;

const fn width(key: &'static str, label: &'static str) -> ParamSpec {
    ParamSpec::number(key, label, 0..=32767, MILLISECONDS).modes(PWM).usual("")
}

const fn period(key: &'static str, label: &'static str) -> ParamSpec {
    ParamSpec::number(key, label, 1..=32767, MILLISECONDS).modes(PWM).usual("").omitted(1)
}

pub static SPEC: Spec = Spec::new(
    Kind::P,
    &[
        Mode::new(1, "PWM", "P01 pulses Q01 and P02 pulses Q02, with the width and period of the stage that three bits choose.")
            .caption("{width1} of {period1}")
            .sketch(&[("Coil", "_##############_"), ("Output", "_#___#___#___#__")]),
        Mode::new(2, "Pulse train", "Sends a number of pulses on Q01 or Q02 each time the coil comes on. DRC9 counts them from 0.")
            .caption("{pulses} at {frequency}")
            .sketch(&[("Coil", "_##############_"), ("Output", "_#_#_#_#________")]),
        Mode::new(3, "PWM on both", "Like mode 1, on Q01 and Q02 together. P01 only.").caption("{width1} of {period1}").ismart_only(),
        Mode::new(4, "Train on both", "Like mode 2, on Q01 and Q02 together. DRC9 counts on. P01 only.")
            .caption("{pulses} at {frequency}")
            .ismart_only(),
        Mode::new(5, "A/B train", "Like mode 4, with Q02 a quarter of a pulse behind Q01. P01 only.")
            .caption("{pulses} at {frequency}")
            .sketch(&[("Q01", "_##__##__##_____"), ("Q02", "__##__##__##____")])
            .ismart_only(),
    ],
    &[
        ParamSpec::number("frequency", "Frequency", 1..=1000, Unit::of(0, "Hz")).modes(TRAIN).usual("100").omitted(1),
        ParamSpec::number("pulses", "Pulses", 0..=32767, Unit::PLAIN).help("0 for no end.").modes(TRAIN).usual("100"),
        ParamSpec::bit("s1", "Select 1").help("Adds 1 to the stage.").modes(PWM),
        ParamSpec::bit("s2", "Select 2").help("Adds 2 to the stage.").modes(PWM),
        ParamSpec::bit("s3", "Select 3").help("Adds 4 to the stage.").modes(PWM),
        width("width1", "Width 1").usual("500"),
        period("period1", "Period 1").usual("1000"),
        width("width2", "Width 2"),
        period("period2", "Period 2"),
        width("width3", "Width 3"),
        period("period3", "Period 3"),
        width("width4", "Width 4"),
        period("period4", "Period 4"),
        width("width5", "Width 5"),
        period("period5", "Period 5"),
        width("width6", "Width 6"),
        period("period6", "Period 6"),
        width("width7", "Width 7"),
        period("period7", "Period 7"),
        width("width8", "Width 8"),
        period("period8", "Period 8"),
    ],
);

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
        let new = begun - std::mem::replace(&mut self.sent, begun).min(begun);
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
