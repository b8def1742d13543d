//! Values over time, kept as their changes. When it is full, the oldest part goes.

mod time;
mod trigger;

pub use time::{format_moment, format_time};
pub use trigger::Trigger;

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use crate::channel::Channel;

/// Of 16 bytes each.
const MOST_CHANGES: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Lane {
    pub channel: Channel,
    /// Microseconds, and the value from then on. `None` is unknown.
    changes: VecDeque<(u64, Option<i32>)>,
}

fn micros(time: Duration) -> u64 {
    time.as_micros().try_into().unwrap_or(u64::MAX)
}

impl Lane {
    /// How many changes there are up to and at `time`.
    pub fn count_until(&self, time: Duration) -> usize {
        self.changes.partition_point(|&(at, _)| at <= micros(time))
    }

    pub fn len(&self) -> usize {
        self.changes.len()
    }

    pub fn changes(&self, which: Range<usize>) -> impl DoubleEndedIterator<Item = (Duration, Option<i32>)> {
        self.changes.range(which).map(|&(at, value)| (Duration::from_micros(at), value))
    }

    pub fn value_at(&self, time: Duration) -> Option<i32> {
        self.changes.get(self.count_until(time).checked_sub(1)?)?.1
    }

    /// When it took the value that it has at `time`, unless it has had that all along.
    pub fn changed_before(&self, time: Duration) -> Option<Duration> {
        let last = self
            .count_until(time)
            .checked_sub(1)
            .filter(|&last| last > 0 && self.changes[last - 1].1.is_some())?;
        Some(Duration::from_micros(self.changes[last].0))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// In the order of their channels.
    lanes: Vec<Lane>,
    /// Of a device: when each reading came, and when its oldest value was asked for. Nothing is known between them.
    readings: VecDeque<[Duration; 2]>,
    size: usize,
    /// It lacks its beginning, which had to make room.
    pub is_cut: bool,
    pub start: Duration,
    pub end: Duration,
}

impl Trace {
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    pub fn lane(&self, channel: Channel) -> Option<&Lane> {
        self.lanes.binary_search_by_key(&channel, |lane| lane.channel).ok().map(|at| &self.lanes[at])
    }

    pub fn channels(&self) -> impl Iterator<Item = Channel> {
        self.lanes.iter().map(|lane| lane.channel)
    }

    pub fn readings(&self) -> &VecDeque<[Duration; 2]> {
        &self.readings
    }

    /// Those that are new are unknown until now.
    pub fn follow(&mut self, channels: impl IntoIterator<Item = Channel>) {
        for channel in channels {
            if let Err(at) = self.lanes.binary_search_by_key(&channel, |lane| lane.channel) {
                self.lanes.insert(at, Lane { channel, changes: VecDeque::new() });
            }
        }
    }

    #[inline]
    pub fn sample(&mut self, time: Duration, value: impl Fn(Channel) -> Option<i32>) {
        self.end = time;
        for Lane { channel, changes } in &mut self.lanes {
            let now = value(*channel);
            if changes.back().and_then(|&(_, last)| last) != now {
                changes.push_back((micros(time), now));
                self.size += 1;
            }
        }
        if self.size > MOST_CHANGES {
            self.make_room();
        }
    }

    /// A sample from a device, whose oldest value was asked for at `asked`.
    pub fn read(&mut self, time: Duration, asked: Duration, value: impl Fn(Channel) -> Option<i32>) {
        self.readings.push_back([time, asked]);
        self.size += 2;
        self.sample(time, value);
    }

    /// In changes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// What the user must know before taking it for the whole run.
    pub fn warning(&self) -> Option<String> {
        let start = time::format_moment(self.start);
        self.is_cut.then(|| {
            format!("the trace lacks its beginning. It starts at {start}, because no more changes fit")
        })
    }

    /// Gives up its beginning, as far as that helps.
    pub fn shrink_to(&mut self, changes: usize) {
        while self.size > changes && self.start < self.end {
            self.make_room();
        }
    }

    /// Gives up the oldest quarter of its time.
    fn make_room(&mut self) {
        self.is_cut = true;
        self.start += (self.end - self.start) / 4 + Duration::from_micros(1);
        for lane in &mut self.lanes {
            lane.changes.drain(..lane.count_until(self.start).saturating_sub(1));
            lane.changes.shrink_to_fit();
        }
        self.readings.retain(|&[time, _]| time >= self.start);
        self.start = self.start.min(self.end);
        self.count();
    }

    fn count(&mut self) {
        self.size = self.lanes.iter().map(Lane::len).sum::<usize>() + 2 * self.readings.len();
    }

    pub fn forget_after(&mut self, time: Duration) {
        self.lanes.iter_mut().for_each(|lane| lane.changes.truncate(lane.count_until(time)));
        (self.start, self.end) = (self.start.min(time), time);
        self.count();
    }
}
