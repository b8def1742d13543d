//! A world with its past. Any moment is reached by replaying from the checkpoint before it.

use std::collections::VecDeque;
use std::time::Duration;

use super::world::{Observer, World};
use super::{Act, Channel, Trace};
use crate::stepper::Debugger;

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
    pub act: Act,
}

#[derive(Clone)]
pub struct Timeline {
    pub(super) world: World,
    pub trace: Trace,
    /// Each with the entries that follow it. There is always one.
    past: VecDeque<(World, Vec<Entry>)>,
    work: u32,
    /// The world has been put back, and its future is still kept.
    is_rewound: bool,
    /// The past reaches back to a factory-fresh device.
    pub(super) is_whole: bool,
}

impl Timeline {
    pub(super) fn new(world: World, channels: impl IntoIterator<Item = Channel>) -> Self {
        let mut timeline = Self {
            past: [(world.clone(), Vec::new())].into(),
            world,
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
        self.world.observe(self.trace.channels());
        if !self.is_rewound {
            self.trace.sample(self.world.time(), |channel| Some(self.world.sample(channel)));
        }
    }

    pub fn time(&self) -> Duration {
        self.world.time()
    }

    pub fn period(&self) -> Duration {
        self.world.period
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
        self.world.stepper()
    }

    /// Something has happened that cannot be replayed.
    pub(super) fn forget_past(&mut self) {
        self.branch();
        (self.past, self.work, self.is_whole) = ([(self.world.clone(), Vec::new())].into(), 0, false);
    }

    /// Gives up the future that was gone back from.
    fn branch(&mut self) {
        if std::mem::take(&mut self.is_rewound) {
            let now = self.time();
            self.past.retain(|(world, _)| world.time() <= now);
            self.past.iter_mut().for_each(|(_, entries)| entries.retain(|entry| entry.time <= now));
            self.trace.forget_after(now);
        }
    }

    fn checkpoint_if(&mut self, is_needed: bool) {
        if (is_needed || self.work >= WORK_A_CHECKPOINT) && !self.world.is_suspended() {
            self.work = 0;
            self.past.push_back((self.world.clone(), Vec::new()));
            if self.past.len() * self.world.project.stations().count() > MOST_CHECKPOINTS {
                self.past.pop_front();
                self.is_whole = false;
            }
        }
    }

    pub(super) fn act(&mut self, station: usize, act: Act) -> Result<(), String> {
        self.world.act(station, act)?;
        self.branch();
        // In the middle of a scan, only the next checkpoint can hold it.
        self.is_whole &= !self.world.is_suspended();
        let entry = Entry { time: self.time(), station, act };
        self.past.back_mut().into_iter().for_each(|(_, entries)| entries.push(entry));
        self.work += WORK_AN_ACT;
        self.checkpoint_if(false);
        Ok(())
    }

    /// Like [`World::run`].
    pub(super) fn run(&mut self, scans: u64, debugger: &Debugger, observer: Observer) -> bool {
        self.branch();
        let (mut left, mut goes_on) = (scans, true);
        while left > 0 && goes_on {
            let (before, resumes) = (self.time(), self.world.is_suspended());
            let is_halted = self.world.run(if resumes { 1 } else { left }, debugger, &mut |time, value| {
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
        let (start, entries) = &self.past[self.past.partition_point(|(world, _)| world.time() <= time) - 1];
        let mut world = start.clone();
        let catch_up = |world: &mut World, time: Duration| {
            while let scans @ 1.. =
                (time.saturating_sub(world.time()).as_micros() / world.period.as_micros()) as u64
            {
                world.run(scans, &Debugger::default(), &mut |_, _| true);
            }
        };
        for entry in entries.iter().take_while(|entry| entry.time <= time) {
            catch_up(&mut world, entry.time);
            let _it_was_taken_before = world.act(entry.station, entry.act);
        }
        catch_up(&mut world, time);
        (world.project, world.own) = (self.world.project.clone(), self.world.own);
        world.observe(self.trace.channels());
        (self.world, self.is_rewound) = (world, true);
    }
}
