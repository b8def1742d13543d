//! Turns either language into steps, and finds what is wrong with them.

use std::collections::BTreeMap;

use super::machine::{DEPTH, Stacks};
use super::table::{Action, Frame, Join, Output, Size, Sum};
use super::{Address, Fault, Instruction, Kind, Model, Program, Source, ladder, list, special};
use crate::relay::{Finding, Place};

#[derive(Clone, Debug, Default)]
pub struct Assembly {
    pub steps: Vec<Instruction>,
    /// Where each step comes from.
    pub places: Vec<Place>,
    /// What could not be made into steps. Other errors can still be run into in the simulator.
    pub unreadable: Vec<Finding>,
}

impl Assembly {
    pub const MOST_STEPS: usize = 59_752;

    pub fn of(program: &Program) -> Self {
        let lines = match &program.source {
            Source::Ladder(ladder) => return ladder::compile(ladder),
            Source::List(lines) => lines,
        };
        let mut assembly = Self::default();
        for (line, text) in lines.iter().enumerate() {
            match list::parse(text, &program.symbols) {
                Ok(step) => step.into_iter().for_each(|step| assembly.push(step, Place::Line(line))),
                Err(errors) => assembly
                    .unreadable
                    .extend(errors.into_iter().map(|why| Finding::error(Place::Line(line), why))),
            }
        }
        assembly
    }

    pub fn push(&mut self, step: Instruction, place: Place) {
        self.steps.push(step);
        self.places.push(place);
    }

    /// Up to END, which is all that a controller keeps.
    pub fn stored(&self) -> &[Instruction] {
        &self.steps[..self.position(Frame::End).map_or(self.steps.len(), |end| end + 1)]
    }

    /// Each use of an address, with its place and whether it is written there.
    pub fn each_use(&self) -> impl Iterator<Item = (Address, (Place, bool))> {
        let steps = self.steps.iter().zip(&self.places);
        steps.flat_map(|(step, &place)| {
            step.addresses().map(move |(address, writes)| (address, (place, writes)))
        })
    }

    /// The same, by address.
    pub fn uses(&self) -> BTreeMap<Address, Vec<(Place, bool)>> {
        let mut uses = BTreeMap::<_, Vec<_>>::new();
        self.each_use().for_each(|(address, found)| uses.entry(address).or_default().push(found));
        uses
    }

    fn position(&self, frame: Frame) -> Option<usize> {
        self.steps.iter().position(|step| step.action() == Action::Frame(frame))
    }

    pub fn findings(&self, model: Model) -> Vec<Finding> {
        let mut checker = Checker { assembly: self, findings: self.unreadable.clone() };
        // With steps missing, their structure would only mislead.
        if self.unreadable.is_empty() {
            checker.stacks();
            checker.parts();
        }
        checker.values(model);
        checker.findings
    }
}

struct Checker<'a> {
    assembly: &'a Assembly,
    findings: Vec<Finding>,
}

impl Checker<'_> {
    fn place(&self, step: usize) -> Place {
        self.assembly.places.get(step).copied().unwrap_or(Place::Line(0))
    }

    fn error(&mut self, step: usize, why: impl Into<String>) {
        self.findings.push(Finding::error(self.place(step), why));
    }

    fn warn(&mut self, step: usize, why: impl Into<String>) {
        self.findings.push(Finding::warning(self.place(step), why));
    }

    /// On the machine's own stacks.
    fn stacks(&mut self) {
        let (mut stacks, mut is_broken, steps) = (Stacks::default(), false, self.assembly.stored());
        for (step, instruction) in steps.iter().enumerate() {
            // One mistake gives one finding, so the rest of its rung is passed over.
            is_broken &= !matches!(
                (steps[step.saturating_sub(1)].action(), instruction.action()),
                (_, Action::Frame(_))
                    | (Action::Output(_) | Action::Frame(_), Action::Contact(Join::Load, _))
            );
            if is_broken {
                continue;
            }
            let outcome = match instruction.action() {
                Action::Frame(Frame::End | Frame::EndOfMain | Frame::Return | Frame::Resume) => {
                    stacks.close()
                }
                action => stacks.carry(action, true).map(drop),
            };
            if let Err(code) = outcome {
                let remedy =
                    if code >= 0x2056 && code != 0x3000 { "Finish each rung above" } else { "Mend the rung" };
                self.error(
                    step,
                    format!("the controller would stop with {}. {remedy}", Fault { code: Some(code), step }),
                );
                (stacks, is_broken) = (Stacks::default(), true);
            }
        }
    }

    fn parts(&mut self) {
        let (assembly, steps) = (self.assembly, self.assembly.stored());
        let end_of_main = assembly.position(Frame::EndOfMain).unwrap_or(steps.len());
        match assembly.position(Frame::End) {
            None => {
                self.error(steps.len().saturating_sub(1), "the program has no END. Add it as the last line")
            }
            Some(end) if end + 1 < assembly.steps.len() => {
                self.warn(end + 1, "nothing after END is stored or run. Move END down, or make it FEND")
            }
            Some(_) => {}
        }
        if steps.len() > Assembly::MOST_STEPS {
            self.error(
                Assembly::MOST_STEPS,
                format!(
                    "the controller holds {} steps. Remove {}",
                    Assembly::MOST_STEPS,
                    steps.len() - Assembly::MOST_STEPS
                ),
            );
        }
        let (mut labels, mut loops) = (BTreeMap::new(), Vec::new());
        for (step, instruction) in steps.iter().enumerate() {
            let (Action::Frame(frame), label) = (instruction.action(), instruction.padded()[0]) else {
                continue;
            };
            match frame {
                Frame::Handler | Frame::Return | Frame::Resume if step < end_of_main => self
                    .error(step, "subroutines and handlers belong between FEND and END. Put FEND above them"),
                Frame::Label | Frame::Handler if labels.insert((label.kind, label.value), step).is_some() => {
                    self.error(step, format!("{label} is there twice. Give one another number"))
                }
                Frame::Handler
                    if (1..=100).contains(&label.value)
                        && labels.range((Kind::I, 1)..=(Kind::I, 100)).count() > 4 =>
                {
                    self.error(step, "the controller has four timed interrupts. Remove one")
                }
                Frame::Handler if label.value < 1000 && assembly.position(Frame::Enable).is_none() => {
                    self.warn(step, "without EI this handler never runs. Add EI to the main program")
                }
                Frame::EndOfMain if step > end_of_main => {
                    self.error(step, "a program has one FEND. Remove this one")
                }
                Frame::For if loops.len() == DEPTH => {
                    self.error(step, "loops go at most 8 deep. Move the inner ones")
                }
                Frame::For => loops.push(step),
                Frame::Next if loops.pop().is_none() => {
                    self.error(step, "this NEXT has no FOR. Add one above")
                }
                _ => {}
            }
        }
        loops.into_iter().for_each(|step| self.error(step, "this FOR has no NEXT. Add one below"));
        for (step, instruction) in steps.iter().enumerate() {
            let (Action::Output(output @ (Output::Jump | Output::Call)), label) =
                (instruction.action(), instruction.padded()[0])
            else {
                continue;
            };
            match labels.get(&(Kind::P, label.value)) {
                _ if label.index.is_some() => {}
                None => {
                    self.error(step, format!("there is no label {label}. Add a line `P {}`", label.value))
                }
                Some(&at) if output == Output::Call && at < end_of_main => self
                    .error(step, format!("{label} is in the main program. Move the subroutine below FEND")),
                Some(_) => {}
            }
        }
    }

    fn values(&mut self, model: Model) {
        let (steps, mut coils) = (self.assembly.stored(), BTreeMap::new());
        let has_handler = |source| {
            steps.iter().any(|step| {
                step.action() == Action::Frame(Frame::Handler) && step.padded()[0].value == source
            })
        };
        let resets_ready =
            steps.iter().any(|step| step.addresses().any(|written| written == (special::READY, true)));
        for (step, instruction) in steps.iter().enumerate() {
            if let Some(half) = instruction
                .operands()
                .iter()
                .find(|operand| operand.kind == Kind::B && instruction.op().is_wide)
            {
                self.warn(
                    step,
                    format!("{half} has only 16 bits. Name A{}, which pairs with it", half.value),
                );
            }
            let (Action::Output(output), &[a, b, c, _]) = (instruction.action(), instruction.padded()) else {
                continue;
            };
            let moved = a.known().zip(b.fixed()).filter(|_| matches!(output, Output::Move | Output::Fill));
            let current = moved
                .and_then(|(_, target)| special::CURRENTS.iter().position(|&register| register == target))
                .map(|phase| model.currents(phase < 2));
            let written = instruction
                .slots()
                .filter(|(slot, _)| slot.is_written)
                .find_map(|(slot, operand)| Some((slot, operand.fixed()?)));
            match (output, moved, written) {
                (Output::Clear, ..) if a.kind != b.kind => self.error(step, "the first and the last must be of one kind. Use two ZRST"),
                (Output::Clear, ..) if a.value > b.value => self.warn(step, format!("only {a} is cleared. Put the lower address first")),
                (Output::Pwm, ..) if c.fixed().is_some_and(|output| !matches!(output.number(), 6 | 7)) => self.error(step, "only Y6 and Y7 send PWM. Use one of them"),
                (Output::Whole(Sum::Divide | Sum::Remainder) | Output::Float(Sum::Divide), ..) if b.known() == Some(0) => self.warn(step, "this divides by zero, which stops the program. Change the divisor"),
                (Output::Float(_) | Output::FloatRoot | Output::FloatCompare | Output::FloatZone, ..) if instruction.operands().iter().any(|operand| operand.kind == Kind::K && operand.value != 0) => {
                    self.warn(step, "a K constant is not converted, but taken for the bits of a float. Write it with F")
                }
                (Output::Coil, _, Some((_, bit))) if *coils.entry(bit).or_insert(step) != step => self.warn(step, format!("{bit} has a coil at {} too, and the last one wins. Use SET and RST, or join the rungs", self.place(coils[&bit]))),
                (_, Some((milliamps, _)), _) if current.as_ref().is_some_and(|range| !range.contains(&milliamps)) => {
                    let (least, most) = current.map(|range| range.into_inner()).unwrap_or_default();
                    self.warn(step, format!("the {} gives {least} to {most} mA here. Change the current", model.name()));
                }
                (_, Some((input @ 0..8, special::SENSOR)), _) if !has_handler(1000 + input) => self.warn(step, format!("the motor sees this sensor only if the program has its handler. Add `I {}` and IRET below FEND", 1000 + input)),
                (_, Some((1.., special::INPUT_SETUP | special::OUTPUT_SETUP)), _) if !resets_ready => self.warn(step, "this takes effect only once M108 is reset. Add `RST M108`, to run once"),
                (.., Some((_, register))) if special::is_read_only(register) => self.warn(step, format!("{register} shows the {}, and is overwritten. Use another register", special::description(register))),
                (.., Some((slot, register))) if slot.size == Size::Number && !instruction.op().is_wide && special::usual_probe(register) != super::Probe::of(register) => {
                    self.warn(step, format!("{register} has 32 bits, and this leaves its upper word as it is. Use the D form of the instruction"))
                }
                _ => {}
            }
        }
    }
}
