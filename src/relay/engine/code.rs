//! Compiled code: runs of like steps, so that a scan is a few tight loops.

use super::call::{Call, Pass};
use super::logic::{Hold, Lookup, Term};
use super::memory::{Memory, Slot};
use crate::relay::{Address, Operation};

#[derive(Debug)]
enum Run {
    Holds(Vec<Hold>),
    Threes(Vec<Lookup<3>>),
    Fours(Vec<Lookup<4>>),
    Calls(Vec<Call>),
}

/// Steps are given in program order. Each joins the first run of its sort that comes no earlier than any step it
/// depends on, or that depends on what it overwrites, so the result is that of program order.
#[derive(Debug, Default)]
pub struct Code {
    runs: Vec<Run>,
    /// For each slot, the last run that reads it and the last that writes it.
    last_use: Vec<(usize, usize)>,
    /// Calls keep their order, because they also pass numbers and the clock to one another.
    last_call: usize,
}

impl Code {
    pub fn add_lookup(&mut self, term: Term, target: Slot) {
        let earliest = self.earliest(term.slots(), [target]);
        let run = if let Some(hold) = term.as_hold(target) {
            self.join(earliest, Run::Holds(vec![hold]))
        } else if term.width() <= 3 {
            self.join(earliest, Run::Threes(vec![term.lookup(target)]))
        } else {
            self.join(earliest, Run::Fours(vec![term.lookup(target)]))
        };
        self.record(run, term.slots(), [target]);
    }

    pub fn add_call(&mut self, call: Call) {
        let (read, written): (Vec<_>, Vec<_>) = (call.bits_read().collect(), call.bits_written().collect());
        let earliest = self.earliest(read.clone(), written.clone()).max(self.last_call);
        self.last_call = self.join(earliest, Run::Calls(vec![call]));
        self.record(self.last_call, read, written);
    }

    /// How many slots the code touches, counted from the first.
    pub fn slots(&self) -> usize {
        self.last_use.len()
    }

    #[inline]
    pub fn run<const PROBE: bool>(&self, memory: &mut Memory, pass: &mut Pass) {
        for run in &self.runs {
            match run {
                Run::Holds(holds) => memory.run_all(holds, Hold::run),
                Run::Threes(lookups) => memory.run_all(lookups, Lookup::run),
                Run::Fours(lookups) => memory.run_all(lookups, Lookup::run),
                Run::Calls(calls) => calls.iter().for_each(|call| call.run::<PROBE>(memory, pass)),
            }
        }
    }

    /// `blocks` are the owners of the states.
    pub fn operations(&self, blocks: &[Address]) -> Vec<Operation> {
        let of_run = |run: &Run| -> Vec<_> {
            match run {
                Run::Holds(holds) => holds.iter().map(Hold::operation).collect(),
                Run::Threes(lookups) => lookups.iter().map(Lookup::operation).collect(),
                Run::Fours(lookups) => lookups.iter().map(Lookup::operation).collect(),
                Run::Calls(calls) => calls.iter().map(|call| call.operation(blocks)).collect(),
            }
        };
        self.runs.iter().flat_map(of_run).collect()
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
        for (index, run) in self.runs.iter_mut().enumerate().skip(earliest) {
            match (run, &mut step) {
                (Run::Holds(run), Run::Holds(step)) => run.append(step),
                (Run::Threes(run), Run::Threes(step)) => run.append(step),
                (Run::Fours(run), Run::Fours(step)) => run.append(step),
                (Run::Calls(run), Run::Calls(step)) => run.append(step),
                _ => continue,
            }
            return index;
        }
        self.runs.push(step);
        self.runs.len() - 1
    }
}
