//! A simulation as the steps of a test.

use std::time::Duration;

use super::Timeline;
use crate::project::listing::{format_duration, word};

/// A flasher would fill the test.
const MOST_CHANGES_OF_AN_OUTPUT: usize = 20;

impl Timeline {
    pub fn can_be_recorded(&self) -> bool {
        self.is_whole && self.trace.start == Duration::ZERO
    }
}

pub fn steps(timeline: &Timeline) -> Result<Vec<String>, String> {
    if !timeline.can_be_recorded() {
        return Err("this simulation cannot be replayed from its start, since it was changed meanwhile or has run too long. Simulate again".to_owned());
    }
    let (sim_state, now) = (&timeline.sim_state, timeline.time());
    let (project, mut timed) = (sim_state.project.station(sim_state.own), Vec::new());
    for lane in timeline.trace.lanes().iter().filter(|lane| lane.channel.is_output()) {
        let changes: Vec<_> =
            lane.changes(0..lane.count_until(now)).skip(1).take(MOST_CHANGES_OF_AN_OUTPUT).collect();
        let expectation =
            |raw| format!("expect {} {}", lane.channel.word(project), lane.channel.format(project, raw));
        timed.extend(changes.iter().filter_map(|&(time, value)| Some((time, expectation(value?)))));
        timed.extend(
            lane.value_at(now)
                .filter(|_| changes.last().is_none_or(|&(time, _)| time < now))
                .map(|raw| (now, expectation(raw))),
        );
    }
    for entry in timeline.entries().filter(|entry| entry.time < now) {
        let station = sim_state.project.station(entry.station);
        let prefix = if entry.station == sim_state.own {
            String::new()
        } else {
            format!("at {} ", word(station.station_name()))
        };
        timed.push((entry.time, prefix + &entry.stimulus.step(station)));
    }
    timed.sort_by_key(|&(time, _)| time);
    let (mut steps, mut reached) = (Vec::new(), Duration::ZERO);
    for (time, step) in timed {
        steps.extend((time > reached).then(|| format!("wait {}", format_duration(time - reached))));
        steps.push(step);
        reached = time;
    }
    Ok(steps)
}
