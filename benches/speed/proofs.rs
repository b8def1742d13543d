//! The prover.

use std::time::Instant;

use rungsmith::bench::Listing;

use crate::{Outcome, report};

const STEPS: usize = 64;

/// A ring of steps, each ended by an input or one of ten timers. Nothing but the order of the steps keeps the outputs apart.
fn sequence() -> String {
    let mut text = "model SMT-CD-R20-V4\nnever Q01 & Q02\n".to_owned();
    (1..=10).for_each(|timer| text += &format!("T{timer:02X} mode=1 base=1s preset={}\n", 30 * timer));
    text += "ladder\nM31 --- --- (S N01)\n";
    for step in 1..=STEPS {
        let (next, timer) = (step % STEPS + 1, (step % 6 == 0).then_some(step / 6));
        let end =
            timer.map_or(format!("I{:02X}", (step - step / 6) % 12 + 1), |timer| format!("T{timer:02X}"));
        text += &timer.map_or(String::new(), |timer| format!("N{step:02X} --- --- (T{timer:02X})\n"));
        text += &format!("N{step:02X} {end} --- (S N{next:02X})\n... ... ... + (R N{step:02X})\n");
    }
    for (output, steps) in [("Q01", 1..=30), ("Q02", 32..=62)] {
        let first = *steps.start();
        steps.for_each(|step| {
            text += &if step == first {
                format!("N{step:02X} --- --- ({output})\n")
            } else {
                format!("N{step:02X} +\n")
            }
        });
    }
    text
}

fn seconds_to_prove(text: &str) -> Result<f64, String> {
    let started = Instant::now();
    Listing::parse(text)?.prove().map(|()| started.elapsed().as_secs_f64())
}

pub fn examples_and_a_sequence() -> Outcome {
    let mut slowest = 0.0_f64;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/projects"))? {
        slowest = slowest.max(seconds_to_prove(&std::fs::read_to_string(file?.path())?)?);
    }
    let text = sequence();
    let lines = text.lines().skip_while(|line| *line != "ladder").count() - 1;
    let met = [
        report("Proof of the slowest example", slowest * 1e3, "ms", Some(1000.0)),
        report(&format!("Proof of a sequence of {lines} lines"), seconds_to_prove(&text)?, "s", Some(10.0)),
    ];
    Ok(!met.contains(&false))
}
