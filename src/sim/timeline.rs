//! A world with its past. Any moment is reached by replaying from the checkpoint before it.

use std::collections::VecDeque;
use std::time::Duration;

use super::Stimulus;
use super::sim_state::{Observer, SimState};
use crate::channel::Channel;
use crate::stepper::Debugger;
use crate::trace::Trace;

/// Scans between checkpoints. Skipped ones are free.
const WORK_A_CHECKPOINT: u32 = 3000;
/// Forcing compiles the program again.
const WORK_AN_ACT: u32 = 100;
/// For one station.
const MOST_CHECKPOINTS: usize = 200;

#[derive(Clone, Copy)]
pub struct Entry {
    pub time: Duration,
    pub station: usize,
    pub stimulus: Stimulus,
}

#[derive(Clone)]
pub struct Timeline {
    pub sim_state: SimState,
    pub trace: Trace,
    /// Each with the entries that follow it. There is always one.
    past: VecDeque<(SimState, Vec<Entry>)>,
    work: u32,
    /// The world has been put back, and its future is still kept.
    is_rewound: bool,
    /// The past reaches back to a factory-fresh device.
    pub(super) is_whole: bool,
}

impl Timeline {
    pub fn new(sim_state: SimState, channels: impl IntoIterator<Item = Channel>) -> Self {
        let mut timeline = Self {
            past: [(sim_state.clone(), Vec::new())].into(),
            sim_state,
            trace: Trace::default(),
            work: 0,
            is_rewound: false,
            is_whole: true,
        };
        timeline.follow(channels);
        timeline
    }

    pub(super) fn follow(&mut self, channels: impl IntoIterator<Item = Channel>) {
        self.trace.follow(channels);
        self.sim_state.observe(self.trace.channels());
        if !self.is_rewound {
            self.trace.sample(self.sim_state.time(), |channel| Some(self.sim_state.sample(channel)));
        }
    }

    pub fn time(&self) -> Duration {
        self.sim_state.time()
    }

    pub fn period(&self) -> Duration {
        self.sim_state.period
    }

    /// The first moment that can be gone back to.
    pub fn earliest(&self) -> Duration {
        self.past[0].0.time()
    }

    pub fn is_rewound(&self) -> bool {
        self.is_rewound
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.past.iter().flat_map(|(_, entries)| entries)
    }

    pub fn stepper(&self) -> Option<&crate::stepper::Machine> {
        self.sim_state.stepper()
    }

    /// Something has happened that cannot be replayed.
    pub(super) fn forget_past(&mut self) {
        self.branch();
        (self.past, self.work, self.is_whole) = ([(self.sim_state.clone(), Vec::new())].into(), 0, false);
    }

    /// Gives up the future that was gone back from.
    fn branch(&mut self) {
        if std::mem::take(&mut self.is_rewound) {
            let now = self.time();
            self.past.retain(|(sim_state, _)| sim_state.time() <= now);
            self.past.iter_mut().for_each(|(_, entries)| entries.retain(|entry| entry.time <= now));
            self.trace.forget_after(now);
        }
    }

    fn checkpoint_if(&mut self, is_needed: bool) {
        if (is_needed || self.work >= WORK_A_CHECKPOINT) && !self.sim_state.is_suspended() {
            self.work = 0;
            self.past.push_back((self.sim_state.clone(), Vec::new()));
            if self.past.len() * self.sim_state.project.stations().count() > MOST_CHECKPOINTS {
                self.past.pop_front();
                self.is_whole = false;
            }
        }
    }

    pub fn stimulate(&mut self, station: usize, stimulus: Stimulus) -> Result<(), String> {
        self.sim_state.stimulate(station, stimulus)?;
        self.branch();
        // In the middle of a scan, only the next checkpoint can hold it.
        self.is_whole &= !self.sim_state.is_suspended();
        let entry = Entry { time: self.time(), station, stimulus };
        self.past.back_mut().into_iter().for_each(|(_, entries)| entries.push(entry));
        self.work += WORK_AN_ACT;
        self.checkpoint_if(false);
        Ok(())
    }

    /// Like [`World::run`].
    pub fn run(&mut self, scans: u64, debugger: &Debugger, observer: Observer) -> bool {
        self.branch();
        let (mut left, mut goes_on) = (scans, true);
        while left > 0 && goes_on {
            let (before, resumes) = (self.time(), self.sim_state.is_suspended());
            let is_halted =
                self.sim_state.run(if resumes { 1 } else { left }, debugger, &mut |time, value| {
                    self.trace.sample(time, |channel| Some(value(channel)));
                    self.work += 1;
                    goes_on = observer(time, value);
                    goes_on && self.work < WORK_A_CHECKPOINT
                });
            self.checkpoint_if(resumes);
            if is_halted {
                return true;
            }
            left -=
                u64::from(resumes) + ((self.time() - before).as_micros() / self.period().as_micros()) as u64;
        }
        false
    }

    /// To the end of the last scan by `time`, with all that was done before the next.
    pub(super) fn seek(&mut self, time: Duration) {
        let time = time.clamp(self.earliest(), self.trace.end.max(self.earliest()));
        let (start, entries) =
            &self.past[self.past.partition_point(|(sim_state, _)| sim_state.time() <= time) - 1];
        let mut sim_state = start.clone();
        let catch_up = |sim_state: &mut SimState, time: Duration| {
            while let scans @ 1.. =
                (time.saturating_sub(sim_state.time()).as_micros() / sim_state.period.as_micros()) as u64
            {
                sim_state.run(scans, &Debugger::default(), &mut |_, _| true);
            }
        };
        for entry in entries.iter().take_while(|entry| entry.time <= time) {
            catch_up(&mut sim_state, entry.time);
            let _it_was_taken_before = sim_state.stimulate(entry.station, entry.stimulus);
        }
        catch_up(&mut sim_state, time);
        (sim_state.project, sim_state.own) = (self.sim_state.project.clone(), self.sim_state.own);
        sim_state.observe(self.trace.channels());
        (self.sim_state, self.is_rewound) = (sim_state, true);
    }
}
