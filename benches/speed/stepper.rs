//! The stepper controller's machine, and the longest list that it holds.

use rungsmith::bench::Listing;

use crate::{Outcome, medians, repeated, report, window};

/// Every output has power, so none is skipped.
const RUNG: &str =
    "LD M108\nANI X1\nOR M3\nOUT Y1\nLD>= D0 K-32768\nADD D0 K3 D0\nDMOV D0 D2\nTMR T1 K50\nINC D4\nSET M7\n";
const FULL: usize = 59_752;

pub fn list(steps: usize) -> String {
    format!(
        "model SMSD-8.0Modbus\nil\n{}{}END\n",
        RUNG.repeat((steps - 1) / 10),
        "NOP\n".repeat((steps - 1) % 10)
    )
}

pub fn longest_list() -> Outcome {
    let text = list(FULL);
    let listing = Listing::parse(&text)?;
    let mut controller = listing.controller()?;
    let [scan, open] = medians(
        3,
        [
            &mut repeated(|| controller.scan()),
            &mut repeated(|| Listing::parse(&text).map(|listing| listing.count_findings())),
        ],
    );
    controller.scan()?;
    let met = [
        report("One instruction of a stepper controller", scan * 1e9 / FULL as f64, "ns", Some(20.0)),
        report("Open and check a list of 59,752 lines", open * 1e3, "ms", Some(1000.0)),
        report(
            "Frame while that list scrolls",
            window::scrolling_frame(&listing, false)? * 1e3,
            "ms",
            Some(8.0),
        ),
    ];
    Ok(!met.contains(&false))
}
