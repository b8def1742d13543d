//! Where the program can go from each handler, call and jump.

use std::collections::{BTreeMap, BTreeSet};

use super::Checker;
use crate::stepper::table::{Action, Frame, Join, Output, Test};
use crate::stepper::{Instruction, special};

struct Paths<'a> {
    steps: &'a [Instruction],
    /// The step of each.
    labels: BTreeMap<i32, usize>,
    /// The first steps of handlers and of subroutines that are called.
    entries: BTreeSet<usize>,
}

/// All that can follow from one step.
#[derive(Default)]
struct Reach {
    /// The END, FEND, SRET and IRET steps that it can come to.
    exits: Vec<usize>,
    /// The first other handler or subroutine that it runs on into, after doing something of its own.
    overrun: Option<usize>,
    /// A jump with an index may lead anywhere.
    is_open: bool,
    enables_interrupts: bool,
    does_something: bool,
}

impl Paths<'_> {
    fn target(&self, step: usize) -> Option<usize> {
        let label = self.steps[step].padded()[0];
        self.labels.get(&label.value).copied().filter(|_| label.index.is_none())
    }

    fn is_unconditional(&self, step: usize) -> bool {
        let before = &self.steps[step.saturating_sub(1)];
        !self.steps[step].op().is_pulse
            && before.action() == Action::Contact(Join::Load, Test::Open)
            && before.padded()[0].fixed() == Some(special::READY)
    }

    fn reach(&self, start: usize) -> Reach {
        let (mut reach, mut is_seen, mut pending) =
            (Reach::default(), vec![false; self.steps.len()], vec![start]);
        while let Some(step) = pending.pop() {
            if is_seen.get_mut(step).is_none_or(|is_seen| std::mem::replace(is_seen, true)) {
                continue;
            }
            match self.steps[step].action() {
                Action::Frame(Frame::End | Frame::EndOfMain | Frame::Return | Frame::Resume) => {
                    reach.exits.push(step);
                    continue;
                }
                Action::Frame(Frame::Enable) => reach.enables_interrupts = true,
                Action::Output(output) => {
                    reach.does_something = true;
                    if output == Output::Jump {
                        reach.is_open |= self.target(step).is_none();
                        pending.extend(self.target(step));
                        if self.is_unconditional(step) {
                            continue;
                        }
                    }
                }
                _ => {}
            }
            if reach.does_something && self.entries.contains(&(step + 1)) {
                reach.overrun.get_or_insert(step + 1);
            }
            pending.push(step + 1);
        }
        reach
    }
}

impl Checker<'_> {
    /// For a well-formed program.
    pub(super) fn paths(&mut self) {
        let steps = self.assembly.stored();
        let all = |action| (0..steps.len()).filter(move |&step| steps[step].action() == action);
        let labels =
            all(Action::Frame(Frame::Label)).map(|step| (steps[step].padded()[0].value, step)).collect();
        let mut paths = Paths { steps, labels, entries: BTreeSet::new() };
        let subroutines: BTreeSet<_> =
            all(Action::Output(Output::Call)).filter_map(|step| paths.target(step)).collect();
        paths.entries = all(Action::Frame(Frame::Handler)).chain(subroutines.iter().copied()).collect();

        let main = paths.reach(0);
        let has_indexed_call = all(Action::Output(Output::Call)).any(|step| paths.target(step).is_none());
        let mut is_enabled = main.enables_interrupts
            || ((main.is_open || has_indexed_call) && self.assembly.position(Frame::Enable).is_some());
        for &start in &subroutines {
            let reach = paths.reach(start);
            is_enabled |= reach.enables_interrupts;
            self.ending(start, &reach, Frame::Return, true);
        }
        for start in all(Action::Frame(Frame::Handler)) {
            let reach = paths.reach(start);
            // An empty handler only declares the motor's sensor, which needs no EI.
            if !is_enabled && (reach.does_something || steps[start].padded()[0].value < 1000) {
                self.warn(start, "without EI this handler never runs. Add EI to the main program");
            }
            self.ending(start, &reach, Frame::Resume, is_enabled);
        }
        let is_return =
            |&step: &usize| matches!(steps[step].action(), Action::Frame(Frame::Return | Frame::Resume));
        if let Some(exit) = main.exits.into_iter().find(is_return) {
            let why = format!(
                "the main program can jump to this {}, which stops it with an error. Use CALL, or end this part with END",
                steps[exit]
            );
            self.warn(exit, why);
        }
        self.jumps(&paths);
    }

    /// Of the handler or subroutine at `start`. It is an error only if it `can_run`, and then always stops the program.
    fn ending(&mut self, start: usize, reach: &Reach, proper: Frame, can_run: bool) {
        let steps = self.assembly.stored();
        let (what, word, code) = if proper == Frame::Resume {
            ("handler", "IRET", "2004H")
        } else {
            ("subroutine", "SRET", "2059H")
        };
        let (good, bad): (Vec<usize>, Vec<_>) =
            reach.exits.iter().partition(|&&exit| steps[exit].action() == Action::Frame(proper));
        let named = |step: usize| format!("{} at {}", steps[step], self.place(step));
        match (bad.first(), reach.overrun) {
            (Some(&exit), _) => {
                let is_end = matches!(steps[exit].action(), Action::Frame(Frame::End | Frame::EndOfMain));
                let error = if is_end { format!("error {code}") } else { "an error".to_owned() };
                let why = format!(
                    "this {what} runs into {}, and the controller then stops the program with {error}, but not the motor. End it with {word}",
                    named(exit)
                );
                if can_run && good.is_empty() && !reach.is_open {
                    self.error(start, why)
                } else {
                    self.warn(start, why)
                }
            }
            (None, Some(next)) => {
                let why = format!("this {what} runs on into {}. End it with {word}", named(next));
                self.warn(start, why);
            }
            (None, None) => {}
        }
    }

    /// A jump leaves the stacks of branches and loops as they are.
    fn jumps(&mut self, paths: &Paths) {
        let depths: Vec<_> = paths
            .steps
            .iter()
            .scan([0; 2], |depth, step| {
                match step.action() {
                    Action::Push => depth[0] += 1,
                    Action::Pop => depth[0] -= 1,
                    Action::Frame(Frame::For) => depth[1] += 1,
                    Action::Frame(Frame::Next) => depth[1] -= 1,
                    _ => {}
                }
                Some(*depth)
            })
            .collect();
        for step in
            (0..paths.steps.len()).filter(|&step| paths.steps[step].action() == Action::Output(Output::Jump))
        {
            let [branches, loops]: [i32; 2] =
                paths.target(step).map_or([0, depths[step][1]], |target| depths[target]);
            if branches != depths[step][0] {
                self.warn(step, "this jump leaves a branch open, so taking it stops the program with error 2057H. Make it the last output of its rung, or give it a rung of its own");
            } else if loops != depths[step][1] {
                self.warn(step, "this jump leads into or out of a FOR loop, so taking it stops the program with an error. Jump to a label just above NEXT instead");
            }
        }
    }
}
