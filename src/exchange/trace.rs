//! Traces as CSV, and as VCD for waveform viewers. Only what was recorded is written.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::time::Duration;

use super::table;
use crate::channel::Channel;
use crate::project::Project;
use crate::trace::Trace;

/// A trace, and what it is a trace of.
pub type Named<'a> = (&'a str, &'a Trace);

/// Each moment at which something changed, or was read from a device.
fn moments(trace: &Trace, channels: &[Channel]) -> BTreeSet<Duration> {
    let changes = channels
        .iter()
        .filter_map(|&channel| trace.lane(channel))
        .flat_map(|lane| lane.changes(0..lane.len()))
        .map(|(time, _)| time.max(trace.start));
    changes.chain(trace.readings().iter().map(|&[time, _]| time)).chain([trace.end]).collect()
}

fn value(trace: &Trace, channel: Channel, time: Duration) -> Option<f64> {
    trace.lane(channel)?.value_at(time).map(|raw| channel.number(raw))
}

/// Numbers are raw, and an empty cell is unknown.
pub fn csv(project: &Project, channels: &[Channel], runs: &[Named]) -> Vec<u8> {
    let headings = ["Run".to_owned(), "Seconds".to_owned()]
        .into_iter()
        .chain(channels.iter().map(|channel| channel.label(project)));
    let rows = runs.iter().flat_map(|&(name, trace)| {
        moments(trace, channels).into_iter().map(move |time| {
            let values = channels.iter().map(move |&channel| {
                value(trace, channel, time).map(|number| number.to_string()).unwrap_or_default()
            });
            [name.to_owned(), format!("{:.6}", time.as_secs_f64())].into_iter().chain(values).collect()
        })
    });
    table::write_rows([headings.collect()].into_iter().chain(rows))
}

fn identifier(text: &str) -> String {
    let words: Vec<_> =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "_".to_owned() } else { words.join("_") }
}

/// Each run is a scope of its own, and all begin at time 0. The readings of a device are events, between which nothing is known.
pub fn vcd(project: &Project, channels: &[Channel], runs: &[Named]) -> Vec<u8> {
    let (mut text, mut changes) = ("$version Rungsmith $end\n$timescale 1 us $end\n".to_owned(), Vec::new());
    for (run, &(name, trace)) in runs.iter().enumerate() {
        text.extend(trace.warning().map(|warning| format!("$comment {warning} $end\n")));
        let _ = writeln!(text, "$scope module {}_{} $end", identifier(name), run + 1);
        for (index, (channel, lane)) in
            channels.iter().filter_map(|&channel| Some((channel, trace.lane(channel)?))).enumerate()
        {
            let code = format!("r{run}c{index}");
            let _ = writeln!(
                text,
                "$var {} {code} {} $end",
                if channel.is_bit() { "wire 1" } else { "real 64" },
                identifier(&channel.label(project))
            );
            changes.extend(lane.changes(0..lane.len()).map(|(time, raw)| {
                (
                    time.max(trace.start),
                    match raw {
                        None if channel.is_bit() => format!("x{code}"),
                        None => format!("rNaN {code}"),
                        Some(level) if channel.is_bit() => format!("{level}{code}"),
                        Some(raw) => format!("r{} {code}", channel.number(raw)),
                    },
                )
            }));
        }
        if !trace.readings().is_empty() {
            let _ = writeln!(text, "$var event 1 r{run} reading $end");
            changes.extend(trace.readings().iter().map(|&[time, _]| (time, format!("1r{run}"))));
        }
        text += "$upscope $end\n";
        changes.push((trace.end, String::new()));
    }
    text += "$enddefinitions $end\n";
    changes.sort_by_key(|&(time, _)| time);
    for moment in changes.chunk_by(|a, b| a.0 == b.0) {
        let _ = writeln!(text, "#{}", moment[0].0.as_micros());
        moment
            .iter()
            .filter(|(_, change)| !change.is_empty())
            .for_each(|(_, change)| _ = writeln!(text, "{change}"));
    }
    text.into_bytes()
}
