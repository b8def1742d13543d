//! The steps of the test language.

use std::time::Duration;

use super::expectation::Expectation;
use crate::channel::Channel;
use crate::relay::Keystroke;
use crate::sim::Stimulus;

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Act(Stimulus),
    Scan(u64),
    Wait(Duration),
    Pulse(Channel, u64),
    Key(Keystroke),
    Expect(Expectation),
}

/// Each step's name, and an example for when it is written wrongly.
pub(super) const STEPS: [(&str, &str); 22] = [
    ("set", "set I01 on"),
    ("scan", "scan 5"),
    ("wait", "wait 2.5s"),
    ("pulse", "pulse I01 20"),
    ("expect", "expect Q01 on"),
    ("stop", "stop"),
    ("run", "run"),
    ("power-cycle", "power-cycle"),
    ("force", "force Q01 on"),
    ("release", "release Q01"),
    ("key", "key UP"),
    ("press", "press OK"),
    ("motor", "motor SSTOP"),
    ("period", "period 5ms"),
    ("clock", "clock 2026-06-21 04:00:00"),
    ("frequency", "frequency I01 500"),
    ("break", "break AT01"),
    ("mend", "mend AT01"),
    ("error", "error EXT"),
    ("wire", "wire"),
    ("device", "device 2 register 0x0003 1234"),
    ("at", "at Pump expect Q01 on"),
];

pub(super) fn misspelt(name: &str) -> String {
    match STEPS.iter().find(|(known, _)| *known == name) {
        Some((_, example)) => {
            let quotes = if example.contains("01") { ". A name with spaces goes in quotes" } else { "" };
            format!("this `{name}` step cannot be read. Write it like `{example}`{quotes}")
        }
        None => format!("`{name}` is not a step. Use one of {}", STEPS.map(|(name, _)| name).join(", ")),
    }
}
