//! Sorts the steps of a program into runs.

use super::logic::Term;
use crate::runtime::Slot;
use crate::runtime::code::{Call, Code, Operand, Run};

/// Steps are given in program order. Each joins the first run of its sort that comes no earlier than any step it
/// depends on, or that depends on what it overwrites, so the result is that of program order.
#[derive(Debug, Default)]
pub struct Schedule {
    pub code: Code,
    /// For each slot, the last run that reads it and the last that writes it.
    last_use: Vec<(usize, usize)>,
    /// Calls keep their order, because they also pass numbers and the clock to one another.
    last_call: usize,
}

impl Schedule {
    /// A latch reads `target` as its own state.
    pub fn add_lookup(&mut self, term: Term, target: Slot, is_latch: bool) {
        let earliest = self.earliest(term.slots(), [target]);
        let run = if let Some(hold) = term.as_hold(target) {
            self.join(earliest, Run::Holds(vec![hold]))
        } else if term.width() <= 3 {
            self.join(earliest, Run::Threes(vec![term.lookup(target)]))
        } else {
            self.join(earliest, Run::Fours(vec![term.lookup(target)]))
        };
        self.record(run, term.slots(), [target]);
        let steps = match &self.code.runs[run] {
            Run::Holds(steps) => steps.len(),
            Run::Threes(steps) => steps.len(),
            Run::Fours(steps) => steps.len(),
            Run::Calls(steps) => steps.len(),
        };
        self.code.latches.extend(is_latch.then_some((run, steps - 1)));
    }

    pub fn add_call(&mut self, call: Call) {
        let bit_of = |&(_, operand): &(u8, Operand)| {
            if let Operand::Bit { slot, .. } = operand { Some(slot) } else { None }
        };
        let read: Vec<_> = call.operands.iter().filter_map(bit_of).chain([call.power]).collect();
        let written: Vec<_> =
            call.bits.iter().copied().chain([call.contact]).chain(call.output.map(|copy| copy.to)).collect();
        let earliest = self.earliest(read.clone(), written.clone()).max(self.last_call);
        self.last_call = self.join(earliest, Run::Calls(vec![call]));
        self.record(self.last_call, read, written);
    }

    fn uses(&mut self, slot: Slot) -> &mut (usize, usize) {
        self.last_use.resize(self.last_use.len().max(slot.index() + 1), (0, 0));
        &mut self.last_use[slot.index()]
    }

    fn earliest(
        &mut self,
        read: impl IntoIterator<Item = Slot>,
        written: impl IntoIterator<Item = Slot>,
    ) -> usize {
        let after_writers = read.into_iter().fold(0, |run, slot| run.max(self.uses(slot).1));
        written.into_iter().fold(after_writers, |run, slot| run.max(self.uses(slot).0).max(self.uses(slot).1))
    }

    fn record(
        &mut self,
        run: usize,
        read: impl IntoIterator<Item = Slot>,
        written: impl IntoIterator<Item = Slot>,
    ) {
        read.into_iter().for_each(|slot| self.uses(slot).0 = self.uses(slot).0.max(run));
        written.into_iter().for_each(|slot| self.uses(slot).1 = run);
    }

    /// Returns the run that the step went into.
    fn join(&mut self, earliest: usize, mut step: Run) -> usize {
        for (index, run) in self.code.runs.iter_mut().enumerate().skip(earliest) {
            match (run, &mut step) {
                (Run::Holds(run), Run::Holds(step)) => run.append(step),
                (Run::Threes(run), Run::Threes(step)) => run.append(step),
                (Run::Fours(run), Run::Fours(step)) => run.append(step),
                (Run::Calls(run), Run::Calls(step)) => run.append(step),
                _ => continue,
            }
            return index;
        }
        self.code.runs.push(step);
        self.code.runs.len() - 1
    }
}
