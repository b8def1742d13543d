//! The shift output.

use super::{Answer, FOR_EVER, Step};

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
        let rose = !core::mem::replace(&mut self.input, input != 0) && input != 0;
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
