//! The trace of a device: what was read, and when.

use std::time::{Duration, Instant};

use super::LiveView;
use crate::channel::Channel;
use crate::sim::Timeline;
use crate::trace::Trace;

/// What has been recorded of what runs.
#[derive(Clone, Copy, Default)]
pub struct Recording<'a> {
    pub trace: Option<&'a Trace>,
    /// Only the simulator has one.
    pub timeline: Option<&'a Timeline>,
}

impl Recording<'_> {
    /// The moment that the window shows.
    pub fn now(self) -> Duration {
        self.timeline.map(Timeline::time).or(self.trace.map(|trace| trace.end)).unwrap_or_default()
    }
}

pub struct Recorder {
    pub trace: Trace,
    started: Instant,
    /// The age of the last reading that was taken down.
    last: Option<Instant>,
    /// Of the document whose channels are followed.
    pub version: Option<(u64, usize)>,
}

impl Recorder {
    pub fn new() -> Self {
        Self { trace: Trace::default(), started: Instant::now(), last: None, version: None }
    }

    /// A reading counts once all its values are newer than those of the last.
    pub fn take_down(&mut self, view: &LiveView) {
        let value = |channel| match channel {
            Channel::Bit(address) => view.snapshot.as_ref()?.bit(address).map(i32::from),
            Channel::Number(address) => view.snapshot.as_ref()?.number(address),
            Channel::Stepper(probe) => view.stepper.as_ref()?.value(probe),
        };
        match view.status().and_then(|status| status.reading.as_ref()).filter(|_| view.is_current()) {
            Some(reading) if self.last.replace(reading.oldest) != self.last => {
                let [time, asked] =
                    [reading.heard, reading.oldest].map(|at| at.saturating_duration_since(self.started));
                self.trace.read(time.max(self.trace.end), asked, value);
            }
            Some(_) => {}
            None => {
                self.trace.sample(self.trace.end, |_| None);
                self.trace.end = self.started.elapsed();
            }
        }
    }
}
