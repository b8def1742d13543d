//! Finds the moment in a trace at which a condition comes true.

use std::collections::BTreeSet;
use std::time::Duration;

use super::Trace;
use crate::project::Project;
use crate::rule::Expression;

pub struct Trigger(Expression);

impl Trigger {
    /// Such as `Q01 & T01 > 25`.
    pub fn check(text: &str, project: &Project) -> Result<(), String> {
        Expression::condition(text, project).map(drop)
    }

    pub fn new(text: &str, project: &Project, trace: &Trace) -> Result<Self, String> {
        let condition = Expression::condition(text, project)?;
        let lacking = condition.channels().into_iter().find(|&channel| trace.lane(channel).is_none());
        lacking.map_or(Ok(Self(condition)), |channel| {
            Err(format!("{} is not recorded. Add it to the trace first", channel.label(project)))
        })
    }

    /// After `from`. It must have been known to be false just before.
    pub fn first_rise(&self, trace: &Trace, from: Duration) -> Option<Duration> {
        let lanes: Vec<_> = self.0.channels().into_iter().filter_map(|channel| trace.lane(channel)).collect();
        let is_true = |time| {
            lanes.iter().all(|lane| lane.value_at(time).is_some()).then(|| {
                self.0
                    .is_true(&|channel| trace.lane(channel).and_then(|lane| lane.value_at(time)).unwrap_or(0))
            })
        };
        let changes: BTreeSet<_> = lanes
            .iter()
            .flat_map(|lane| lane.changes(lane.count_until(from)..lane.len()))
            .map(|(time, _)| time)
            .collect();
        let mut last = is_true(from);
        changes
            .into_iter()
            .find(|&time| (std::mem::replace(&mut last, is_true(time)), last) == (Some(false), Some(true)))
    }
}
