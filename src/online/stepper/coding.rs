//! The picture of how instructions are coded is missing from the manual. The factory's service program shows whether it was guessed right.

use super::stored::Stored;
use crate::stepper::table::{Action, Output};
use crate::stepper::{Address, Assembly, Decoded, Instruction, Kind, Model};

/// The service program of the manual's appendix D moves this to Y10.
const WITNESS: Address = Address::fixed(Kind::D, 321);
/// Y10 as it is assumed to be stored; and as it would be with its digits taken for decimal, or for hexadecimal.
const Y10: i32 = 8;
const OTHER_Y10: [i32; 2] = [10, 0x10];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coding {
    /// No whole service program can be read.
    Unchecked,
    /// It reads as a program, but does not show how X10, Y10 and those above are numbered.
    Plausible,
    Confirmed,
    /// With what shows that.
    Different(String),
}

/// Whether it depends on how X10, Y10 and those above are numbered.
pub fn names_high_terminals(steps: &[Instruction]) -> bool {
    steps
        .iter()
        .flat_map(Instruction::operands)
        .any(|operand| matches!(operand.kind, Kind::X | Kind::Y) && operand.value >= Y10)
}

impl Coding {
    pub fn shown_by(service: &Stored, model: Model) -> Self {
        let witnessed = |line| match line {
            Decoded::Known(step) if step.action() == Action::Output(Output::Move) => {
                let [source, target, ..] = *step.padded();
                (source.fixed() == Some(WITNESS) && target.kind == Kind::Y).then_some(target.value)
            }
            _ => None,
        };
        let numbers: Vec<_> = service.decoded().filter_map(witnessed).collect();
        if let Some(number) =
            numbers.iter().find(|number| OTHER_Y10.contains(number) && !numbers.contains(&Y10))
        {
            return Self::Different(format!(
                "if its service program has the factory's line `MOV D321 Y10`, it stores Y10 as {number}, and not as {Y10}"
            ));
        }
        // A download that is cut leaves sound lines, of which only the last may be half written.
        let (count, is_unfinished) = (service.lines.len(), service.is_unfinished());
        let sound = service.decoded().take_while(|line| matches!(line, Decoded::Known(_))).count();
        let flaw = match service.decoded().nth(sound) {
            _ if count == 0 || (is_unfinished && sound >= 1.max(count - 1)) => return Self::Unchecked,
            Some(Decoded::Strange(why)) => Some(format!("step {sound}: {why}")),
            _ => Assembly::of(&service.project(model).program)
                .flaw()
                .map(|flaw| format!("{}: {}", flaw.place, flaw.message)),
        };
        match flaw {
            Some(flaw) => Self::Different(format!(
                "its service program does not read as a well-formed program ({flaw})"
            )),
            None if numbers.contains(&Y10) => Self::Confirmed,
            None => Self::Plausible,
        }
    }

    /// What is in doubt about `steps`, going to or coming from the controller.
    pub fn doubt(&self, steps: &[Instruction]) -> Option<String> {
        match self {
            Self::Unchecked => Some("no whole service program could be read to check the coding of instructions against".to_owned()),
            Self::Plausible if names_high_terminals(steps) => {
                Some("the service program does not show how X10, Y10 and those above are numbered. Check those at the machine".to_owned())
            }
            Self::Plausible | Self::Confirmed => None,
            Self::Different(why) => Some(format!("this controller seems to code instructions in another way than Rungsmith assumes: {why}")),
        }
    }
}
