//! The shift output.

use super::{Answer, FOR_EVER, Form, Mode, ParamSpec, Spec, Step};
use crate::relay::Kind;

pub static SPEC: Spec = Spec::new(
    Kind::S,
    &[Mode::new(1, "Shift output", "While the coil is on, one of a row of bits is on. Each pulse moves to the next, and from the last to the first.")
        .caption("{count} from {first}")
        .sketch(&[("Pulse", "___#___#___#___#"), ("First", "_##________####_"), ("Second", "___####________#"), ("Third", "_______####_____")])],
    &[
        ParamSpec::new("count", "Bits", Form::Choice(&["1", "2", "3", "4", "5", "6", "7", "8"])).usual("3"),
        ParamSpec::bit("input", "Pulse").help("Shifts as it comes on."),
        ParamSpec::new("first", "First bit", Form::Coil(&[Kind::Q, Kind::Y, Kind::M, Kind::N])),
    ],
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shift {
    /// `None` while the coil is off.
    position: Option<i32>,
    input: bool,
}

impl Shift {
    /// Once it has turned its bits off, it leaves them to the rest of the program.
    pub fn step(&mut self, step: &Step) -> Answer {
        let [last, input] = step.params();
        let rose = !std::mem::replace(&mut self.input, input != 0) && input != 0;
        let before = self.position;
        self.position =
            step.power.then(|| before.map_or(0, |position| (position + i32::from(rose)) % (last + 1)));
        let bits = self.position.map(|position| 1 << position).or(before.map(|_| 0));
        Answer {
            bits,
            quiet: if before == self.position { FOR_EVER } else { 0 },
            ..Answer::contact(step.power)
        }
    }
}
