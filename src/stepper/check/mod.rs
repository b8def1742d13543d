//! Finds what is wrong with a program's steps.

mod paths;
mod values;

use std::collections::BTreeMap;

use super::machine::{DEPTH, Stacks};
use super::table::{Action, Frame, Join, Output};
use super::{Assembly, Fault, Kind, Model};
use crate::relay::{Finding, Place};

impl Assembly {
    pub fn findings(&self, model: Model) -> Vec<Finding> {
        let mut checker = self.checked_for_form();
        if !checker.findings.iter().any(Finding::is_error) {
            checker.paths();
        }
        checker.values(model);
        checker.findings.extend(self.ambiguous.iter().cloned());
        checker.findings
    }

    /// The first reason why these steps are no well-formed program, whatever they would do.
    pub fn flaw(&self) -> Option<Finding> {
        self.checked_for_form().findings.into_iter().find(Finding::is_error)
    }

    fn checked_for_form(&self) -> Checker<'_> {
        let mut checker = Checker { assembly: self, findings: self.unreadable.clone() };
        // With steps missing, their structure would only mislead.
        if self.unreadable.is_empty() {
            checker.stacks();
            checker.parts();
        }
        checker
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
}
